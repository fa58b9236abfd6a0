//! The speed of a replay or the demo, and how fast what is shown may change with it.

use leptos::prelude::*;
use wakeful_session::StoryReport;

use crate::{browser::now_s, state::read_only::ReadOnly};

/// Two changes make a flash, so this allows two flashes a second, as real time does.
const SHORTEST_SHOWING_S: f64 = 0.25;

/// How a session's time runs. A board's always runs at a speed of 1.
#[derive(Clone, Copy)]
pub struct Playback {
    pub speed: ReadOnly<u32>,
    /// The length of a recording that is replayed.
    pub duration_s: ReadOnly<Option<f64>>,
    /// Present while the demo tells its story.
    pub story: ReadOnly<Option<StoryReport>>,
    pub(in crate::state::monitor) pace: StoredValue<Pace>,
}

/// How often the worker reports, and when the screen last changed.
#[derive(Default)]
pub(in crate::state::monitor) struct Pace {
    /// No samples are on screen.
    pub is_calm: bool,
    status_shown_s: f64,
    decision_shown_s: f64,
}

impl Default for Playback {
    fn default() -> Self {
        Self {
            speed: ReadOnly::new(1),
            duration_s: ReadOnly::default(),
            story: ReadOnly::default(),
            pace: StoredValue::default(),
        }
    }
}

impl Playback {
    /// At speed the state would flash, so each one stays for a moment.
    pub(in crate::state::monitor) fn may_change_status(self) -> bool {
        self.is_due(&mut self.pace.write_value().status_shown_s)
    }

    pub(in crate::state::monitor) fn may_show_decision(self) -> bool {
        self.is_due(&mut self.pace.write_value().decision_shown_s)
    }

    fn is_due(self, shown_s: &mut f64) -> bool {
        let is_due = self.speed.get_untracked() == 1 || now_s() - *shown_s >= SHORTEST_SHOWING_S;
        if is_due {
            *shown_s = now_s();
        }
        is_due
    }
}
