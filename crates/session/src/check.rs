//! The closure check as the person goes through it. The engine judges the closure; this says what
//! to ask for, and when. All times are the engine's.

use serde::{Deserialize, Serialize};
use wakeful_detect::{ClosureCue, Decision, STEP_S, State};

/// Time for a few blinks, which show the engine where the lids are.
const BLINKING_S: f64 = 6.0;
/// The closure is asked for even without a usable signal, so that the check can fail and say why.
const LONGEST_WAIT_S: f64 = 10.0;
pub(crate) const CLOSURE_S: f64 = 6.0;
/// Time to say that it has passed, and that the alarm which follows is a sample.
const ANNOUNCEMENT_S: f64 = 3.0;
const SAMPLE_S: f64 = 1.25;

/// What a closure check is asking for, or telling.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum CheckStage {
    /// A few blinks show the engine where the lids are.
    Blink,
    /// The eyes are to stay closed.
    Close,
    /// The eyes are to open, and the result is awaited.
    Open,
    /// It has passed, and the sample of the alarm comes next.
    Announcement,
    /// The alarm is to be heard. It is no alert, and gives way to any.
    Sample,
    /// It has passed, under a protocol that sounds no alarm.
    PassedSilently,
}

impl CheckStage {
    /// Whether only the telling is left, so that a break in the signal no longer spoils the check.
    pub fn has_passed(self) -> bool {
        matches!(self, Self::Announcement | Self::Sample | Self::PassedSilently)
    }
}

pub(crate) struct CheckScript {
    stage: CheckStage,
    stage_began_s: f64,
    usable_s: f64,
}

impl CheckScript {
    pub fn new(time_s: f64) -> Self {
        Self { stage: CheckStage::Blink, stage_began_s: time_s, usable_s: 0.0 }
    }

    pub fn stage(&self) -> CheckStage {
        self.stage
    }

    /// Takes one step of the engine. Returns whether the check goes on.
    pub fn follow(&mut self, decision: &Decision, is_silent: bool) -> bool {
        let state = decision.findings.state;
        let lasted_s = decision.time_s - self.stage_began_s;
        let next = match (self.stage, &decision.check) {
            (CheckStage::Blink, _) => {
                let is_usable = decision.channels.iter().any(|it| it.quality.is_usable());
                if is_usable && state != State::Alarm {
                    self.usable_s += STEP_S;
                }
                return true;
            }
            (CheckStage::Close, _) if lasted_s >= CLOSURE_S => CheckStage::Open,
            (CheckStage::Open, Some(result)) if !result.passed => return false,
            (CheckStage::Open, Some(_)) if is_silent => CheckStage::PassedSilently,
            (CheckStage::Open, Some(_)) => CheckStage::Announcement,
            (CheckStage::Close | CheckStage::Open, _) => return true,
            // A real alert must never be taken for the sample.
            _ if matches!(state, State::Alarm | State::Fault) => return false,
            (CheckStage::Announcement | CheckStage::Sample, _) if is_silent => return false,
            (CheckStage::Announcement, _) if lasted_s >= ANNOUNCEMENT_S => CheckStage::Sample,
            (CheckStage::Announcement, _) => return true,
            (CheckStage::Sample, _) => return lasted_s < SAMPLE_S,
            (CheckStage::PassedSilently, _) => return lasted_s < ANNOUNCEMENT_S,
        };
        (self.stage, self.stage_began_s) = (next, decision.time_s);
        true
    }

    /// The cue, when its time has come. Call it once the engine has used every sample that it can:
    /// the cue then starts with the next step, so never before the person has been told.
    pub fn take_cue(&mut self, time_s: f64) -> Option<ClosureCue> {
        let is_due = self.usable_s >= BLINKING_S || time_s - self.stage_began_s >= LONGEST_WAIT_S;
        let start_s = (self.stage == CheckStage::Blink && is_due).then_some(time_s + STEP_S)?;
        let cue = ClosureCue::new(start_s, start_s + CLOSURE_S).ok()?;
        (self.stage, self.stage_began_s) = (CheckStage::Close, start_s);
        Some(cue)
    }
}
