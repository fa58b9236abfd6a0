//! What alert blinks are like. Today's calibration may already be tired, so it is held against what
//! is usual for people on such an amplifier, and against the wearer's own best.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::evidence::{Amplifier, Blink};

/// The [`slowness_s`] that alert blinks seldom pass by more than the signs allow. A Muse cuts blinks
/// short, and they vary little. On the forehead and on EOG they vary with the place and the filter.
const USUAL_ON_MUSE_S: f32 = 0.069;
const USUAL_ELSEWHERE_S: f32 = 0.112;
/// One person's alert blinks differ by this factor from day to day.
const DAY_TO_DAY: f32 = 1.1;
/// High-passes whose decays, each plus one, are within this factor shape a blink alike.
const ALIKE_DECAYS: f32 = 2.5;

/// A person's typical blink during one calibration.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct BlinkBaseline {
    pub(super) blink: Blink,
    pub(super) amplifier: Amplifier,
}

impl BlinkBaseline {
    /// The one to keep: this if its blinks are the quicker, and `later` if not or if it is from
    /// another kind of amplifier.
    #[must_use]
    pub fn most_alert(self, later: Self) -> Self {
        let is_quicker = slowness_s(self.blink) < slowness_s(later.blink);
        if is_quicker && self.compares_with(later) { self } else { later }
    }

    /// This blink, sped up as far as it is slower than an alert one can be. Its proportions, which
    /// belong to the person and the set-up, stay.
    pub(super) fn alert_blink(self, stored: Option<Self>) -> Blink {
        let usual_s = if self.amplifier.is_muse { USUAL_ON_MUSE_S } else { USUAL_ELSEWHERE_S };
        let stored = stored.filter(|stored| stored.compares_with(self));
        let alert_s = stored.map_or(usual_s, |it| usual_s.min(DAY_TO_DAY * slowness_s(it.blink)));
        let excess = (slowness_s(self.blink) / alert_s).max(1.0);
        Blink {
            duration_s: self.blink.duration_s / excess,
            closing_speed: self.blink.closing_speed * excess,
            opening_speed: self.blink.opening_speed * excess,
        }
    }

    fn compares_with(self, other: Self) -> bool {
        let (ours, theirs) = (self.amplifier, other.amplifier);
        let ratio = (1.0 + ours.decay_per_s) / (1.0 + theirs.decay_per_s);
        ours.is_muse == theirs.is_muse && (ours.is_muse || ratio.max(1.0 / ratio) < ALIKE_DECAYS)
    }
}

impl fmt::Display for BlinkBaseline {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Blink { duration_s, closing_speed, opening_speed } = self.blink;
        write!(
            out,
            "{duration_s:.3} s, closing at {closing_speed:.1}/s, reopening at {opening_speed:.1}/s"
        )
    }
}

/// The geometric mean of the blink's duration, and of the times that its lids take each way.
fn slowness_s(blink: Blink) -> f32 {
    (blink.duration_s / (blink.closing_speed * blink.opening_speed)).cbrt()
}
