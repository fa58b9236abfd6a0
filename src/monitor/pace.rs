//! Whether the computer keeps up with the board, and the eye with a fast replay.

use leptos::prelude::*;
use wakeful_detect::{Cause, State, Status};
use wakeful_recording::log::MarkKind;
use wakeful_session::{Backlog, Strain, Update as News};

use super::{Monitor, set_if_changed};
use crate::{browser::now_s, messages::Command};

/// Two changes make a flash, so this allows two flashes a second, as real time does.
const SHORTEST_SHOWING_S: f64 = 0.25;

#[derive(Default)]
pub(super) struct Pace {
    backlog: Backlog,
    /// When the fault of a lag was acknowledged.
    acknowledged_s: Option<f64>,
    status_shown_s: f64,
    decision_shown_s: f64,
}

impl Monitor {
    /// Spares the processor while no samples are on screen.
    pub fn set_calm(self, is_calm: bool) {
        self.command(Command::SetCalm(is_calm));
    }

    pub(super) fn send_bytes(self, bytes: Vec<u8>) {
        self.pace.write_value().backlog.add(bytes.len(), now_s());
        self.command(Command::Bytes(bytes, js_sys::Date::now()));
    }

    /// A verdict that comes late is not shown as the present one.
    pub(super) fn follow_strain(self, update: &mut News) {
        let Some(link) = &update.link else { return };
        let (mut pace, now_s) = (self.pace.write_value(), now_s());
        let strain = pace.backlog.settle(link.bytes, now_s);
        if strain >= Strain::Lagging {
            update.status = update.status.out_of_date();
            if self.strain.get_untracked() < Strain::Lagging {
                self.mark(MarkKind::Note, "detection lagged by over 1 s".into());
            }
        }
        if strain < Strain::Failing {
            pace.acknowledged_s = None;
        } else if update.status.state != State::Alarm || update.status.sounding.is_none() {
            update.status =
                Status::fault(Cause::NoData, pace.acknowledged_s.map(|at_s| now_s - at_s));
        }
        set_if_changed(self.strain, strain);
    }

    /// A fault that an alarm has drowned out has not been heard.
    pub(super) fn acknowledge_lag(self) {
        if self.status.get_untracked().sounding == Some(Cause::NoData) {
            self.pace.write_value().acknowledged_s = Some(now_s());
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
