//! What is known of the eyes after a step.

use crate::Event;

/// Open and closed each need evidence. Without any, the state is unknown.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Eyes {
    #[default]
    Unknown,
    Open,
    Closed {
        since_s: f64,
    },
}

impl Eyes {
    pub fn closed_since_s(self) -> Option<f64> {
        if let Self::Closed { since_s } = self { Some(since_s) } else { None }
    }

    pub fn are_closed(self) -> bool {
        self.closed_since_s().is_some()
    }
}

/// One blink's course, at half its height.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Blink {
    pub duration_s: f32,
    /// Peak speeds, in the blink's own height a second, so that gain cancels.
    pub closing_speed: f32,
    pub opening_speed: f32,
}

/// The state of the eyes, and what was seen of them in one step.
pub(crate) struct EyeReport {
    pub eyes: Eyes,
    pub eyes_closed: Option<f32>,
    /// There is an answer, or a good channel that has not waited long for a blink.
    pub has_signal: bool,
    pub awaits_blink: bool,
    /// The lids are being followed, so a lack of their events means something.
    pub sees_lids: bool,
    pub events: Vec<Event>,
    pub blinks: Vec<Blink>,
}
