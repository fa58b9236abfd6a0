//! The thresholds of the alerts and of the state, each with its reason.

use std::ops::{Range, RangeInclusive};

use serde::{Deserialize, Serialize};

/// Lids that stay down longer than this have not blinked but closed.
pub const LONGEST_BLINK_S: f64 = 0.6;
/// A closure of this length is a microsleep. The eye-event network is trained to it.
pub const ALARM_AFTER_S: f64 = 1.0;

/// How sure a lid detector must be of such a closure. Either probability is enough.
#[derive(Clone, Copy)]
pub struct Certainty {
    /// That the lids are down, however they got there.
    pub any_lids: f32,
    /// That they fell quickly, and are down.
    pub quick_lids: f32,
}

/// These trade misses against false alarms, and docs/accuracy.md has both. Behind a high-pass that
/// decays faster than this, an edge is a mere pulse, which knocks and glances give too.
pub const FAST_DECAY_PER_S: f32 = 2.0;
pub const HIGH_PASSED_CLOSURE: Certainty = Certainty { any_lids: 0.85, quick_lids: 0.75 };
pub const CLOSURE: Certainty = Certainty { any_lids: 0.75, quick_lids: 0.45 };
/// On EOG, the gaze is told by its marks and its near misses, so less will do for other edges.
pub const EOG_QUICK_LIDS: f32 = 0.3;
/// Someone who fights sleep closes their eyes again within this time, and less certainty will do.
pub const REPEATS_WITHIN_S: f64 = 5.0;
pub const REPEATED_QUICK_LIDS: f32 = 0.25;
/// Behind a fast high-pass, an opening and a closing together look like a glance down.
pub const REPEATED_HIGH_PASSED_LIDS: f32 = 0.1;
/// For a rise on EOG with the marks of the gaze or a yawn, and in what may be a loose lead's noise.
pub const DOUBTFUL_CLOSURE: Certainty = Certainty { any_lids: 0.995, quick_lids: 0.95 };
/// A rise beyond this that comes to nothing is a near miss. On EOG with no check, each multiplies
/// the odds that a closure needs, and fades. The limit is one that a plain closure passes easily.
pub const NEAR_MISS_PROBABILITY: f32 = 0.08;
pub const NEAR_MISS_ODDS: f32 = 40.0;
pub const RESTLESS_PROBABILITY: f32 = 0.997;
pub const NEAR_MISS_MEMORY_S: f64 = 40.0;
/// After a check, quick lids need no more than the first of these by which the cued closure is
/// found. A set-up that shows closures faintly gets more false alarms, rather than no alarm.
pub const CHECKED_PROBABILITIES: [f32; 3] = [HIGH_PASSED_CLOSURE.quick_lids, 0.5, 0.2];
/// Ending an alarm wrongly is worse than ending it at the next blink.
pub const REOPENED_PROBABILITY: f32 = 0.7;
/// Through a longer blind moment the eyes become unknown. An alarm goes on either way.
pub const CLOSURE_HELD_BLIND_S: f64 = 2.5;

/// Open eyes give bursts of alpha too, so evidence is the running sum of how far the probability
/// lies above this floor, and a closure needs this much. Certainty gets there in 0.75 s, and 0.85
/// in 2 s.
pub const ALPHA_FLOOR: f32 = 0.8;
pub const ALPHA_EVIDENCE: f32 = 0.4;
/// For before calibration, when open-eyed alpha is easily taken for a closure, and for
/// after a check, which has shown that closures reach it.
pub const CAUTIOUS_ALPHA_FLOOR: f32 = 0.9;
/// Alpha wanes for a moment behind closed lids; open eyes keep it away.
pub const ALPHA_GONE_STEPS: u32 = 3;
/// How long alpha may lag the lids, either way.
pub const ALPHA_LAG_S: f64 = 2.5;
/// Where the lids have seen no edge, alpha must last this long with no blink to overrule them.
pub const ALPHA_OVERRULES_S: f64 = 4.5;

/// How long after a spoken cue the eyes may follow it.
pub const CUE_LAG_S: f64 = 1.5;
/// A shorter closure raises no alarm, and a longer one is not kept in memory.
pub const CUE_LENGTHS_S: RangeInclusive<f64> = 1.0..=600.0;
/// A check passes on alpha only if it rises this many times: open eyes vary by nearly as much.
pub const LEAST_ALPHA_RISE: f32 = 1.6;
/// After this long off the skin, electrodes need a new check.
pub const REFITTED_AFTER_S: f64 = 30.0;

/// Proof of open eyes goes stale after this many of the person's long pauses between blinks, within
/// these limits. The upper one leaves time to spare before 20 s, since the jolt of a lead that
/// comes off can pass for a saccade.
pub const STALE_IN_LONG_PAUSES: f64 = 4.0;
pub const STALE_AFTER_S: Range<f64> = 12.0..18.5;
/// Lids that have probably fallen, but not surely enough for the alarm, end the proof. A new one
/// is asked for if none comes in this time.
pub const PROBABLE_CLOSURE: f32 = 0.5;
pub const STALE_AFTER_EDGE_S: f64 = 5.0;
/// Time to hear a nudge and blink, and for that blink to be recognised.
pub const NUDGE_ANSWER_S: f64 = 4.0;
/// A movement is no proof if the lids then seem down with this probability: behind closed lids,
/// flutter and rolling take its shape too.
pub const BLINK_PROOF: f32 = 0.3;
pub const OPENING_PROOF: f32 = 0.2;
pub const SACCADE_PROOF: f32 = 0.15;
/// Eyes move behind closed lids too. For this long after they seemed closed, it takes a blink or an
/// opening to prove that they are not.
pub const SACCADES_DOUBTED_S: f64 = 15.0;
/// When closed eyes have been the likelier state for this long, the eyes no longer count as open.
pub const DOUBT_S: f64 = 1.5;

/// Waking eyes blink or move within this time. If not, they are closed or the electrodes miss them.
pub const STILLNESS_S: f64 = 60.0;
/// An eye channel that shows no first blink for this long is not going to.
pub const FIRST_BLINK_S: f64 = 60.0;
/// The same for a channel that nothing says is near the eyes.
pub const FIRST_UNEXPECTED_BLINK_S: f64 = 10.0;
/// The eyes may have closed in a blind moment, so after one they get this long to blink.
pub const UNPROVEN_S: f64 = 10.0;

/// At motorway speed, 3 s with closed eyes is 100 m.
pub const URGENT_S: f64 = 3.0;
/// Someone who has been away this long may open their eyes without being back.
pub const LATCH_S: f64 = 6.0;
/// The model needs a few seconds to see open eyes; after that, an acknowledgement was a reflex.
pub const ALARM_SNOOZE_S: f64 = 5.0;
/// A loosening electrode loses alpha before it looks bad, which reads as opening eyes. So an alarm
/// that ended this shortly before the signal went bad comes back.
pub const DOUBTFUL_REOPENING_S: f64 = 3.0;

/// How early drowsiness is warned of. The alarm for closed eyes does not depend on it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Sensitivity {
    /// Later, and less often.
    Low,
    /// The usual thresholds.
    #[default]
    Normal,
    /// Earlier, and more often.
    High,
}

/// The drowsiness index at which the advisory and the warning come. On the normal setting, clearly
/// longer blinks reach the first; the second takes several signs together, or eyes closed for 15%
/// of the time. None is validated against KSS.
pub fn index_thresholds(sensitivity: Sensitivity) -> [f32; 2] {
    match sensitivity {
        Sensitivity::Low => [0.5, 0.9],
        Sensitivity::Normal => [0.4, 0.75],
        Sensitivity::High => [0.3, 0.55],
    }
}
/// The index must fall this far below a threshold to leave it, or the state would flicker.
pub const INDEX_HYSTERESIS: f32 = 0.1;
/// A chime that nags gets the monitor switched off.
pub const ADVISORY_INTERVAL_S: f64 = 300.0;
/// Time enough to find somewhere to stop.
pub const WARNING_SNOOZE_S: f64 = 120.0;

/// Longer than a Bluetooth link holds data back.
pub const NO_DATA_S: f64 = 2.0;
/// Longer than a bump or a scratch of the head spoils the signal.
pub const BLIND_S: f64 = 5.0;
/// Shorter glimpses of signal are too brief to see a closure, so they do not end a fault.
pub const SIGNAL_RESTORED_S: f64 = 2.0;
/// An acknowledged fault sounds again, since the driver may forget that nothing is watching.
pub const FAULT_SNOOZE_S: f64 = 60.0;
