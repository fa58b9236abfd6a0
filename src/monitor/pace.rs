//! How often the worker reports, and how fast the state may change in a fast replay.

use leptos::prelude::*;

use super::Monitor;
use crate::{browser::now_s, messages::Command};

/// Two changes make a flash, so this allows two flashes a second, as real time does.
const SHORTEST_SHOWING_S: f64 = 0.25;

#[derive(Default)]
pub(super) struct Pace {
    pub is_calm: bool,
    status_shown_s: f64,
    decision_shown_s: f64,
}

impl Monitor {
    /// Spares the processor while no samples are on screen.
    pub fn set_calm(self, is_calm: bool) {
        self.pace.write_value().is_calm = is_calm;
        self.command(Command::SetCalm(is_calm));
    }

    /// At speed the state would flash, so each one stays for a moment.
    pub(super) fn may_change_status(self) -> bool {
        self.is_due(&mut self.pace.write_value().status_shown_s)
    }

    pub(super) fn may_show_decision(self) -> bool {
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
