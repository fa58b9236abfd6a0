//! Whether the computer keeps up with the board, and the eye with a fast replay.

use leptos::prelude::*;
use wakeful_detect::{Cause, State};
use wakeful_session::{Backlog, Strain, Update as News};

use super::{Monitor, set_if_changed};
use crate::{browser::now_s, messages::Command};

/// How often a driver, who reads no notice, hears that detection lags.
const LAG_REMINDER_S: f64 = 10.0;
/// Two changes make a flash, so this allows two flashes a second, as real time does.
const SHORTEST_SHOWING_S: f64 = 0.25;

#[derive(Default)]
pub(super) struct Pace {
    pub backlog: Backlog,
    next_reminder_s: f64,
    status_shown_s: f64,
    decision_shown_s: f64,
}

impl Monitor {
    /// Spares the processor while no samples are on screen.
    pub fn set_calm(self, is_calm: bool) {
        self.worker.read_value().iter().for_each(|worker| worker.send(Command::SetCalm(is_calm)));
    }

    /// A verdict that comes late is not shown as the present one.
    pub(super) fn follow_strain(self, update: &mut News) {
        let Some(link) = &update.link else { return };
        let (mut pace, now_s) = (self.pace.write_value(), now_s());
        let strain = pace.backlog.settle(link.bytes, now_s);
        set_if_changed(self.strain, strain);
        if strain != Strain::Lagging {
            return;
        }
        if matches!(update.status.state, State::Awake | State::Calibrating | State::Advisory) {
            update.status.state = State::CannotTell;
        }
        if now_s >= pace.next_reminder_s && update.status.sounding.is_none() {
            pace.next_reminder_s = now_s + LAG_REMINDER_S;
            self.speaker.chime(Cause::NoData);
        }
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
