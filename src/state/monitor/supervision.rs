//! Gives the [`Supervisor`] its news and its clock, and does as it says.

use gloo_timers::callback::{Interval, Timeout};
use leptos::prelude::*;
use wakeful_detect::{Cause, FAULT_SNOOZE_S};
use wakeful_session::{Repair, Request, Supervisor, Unwatched, Update, Verdict};

use super::{Log, Monitor, Origin, Phase};
use crate::browser::{now_s, tones::Tone};

const POLL_MS: u32 = 250;
/// Just after an acknowledged fault is due again.
const SNOOZE_MS: u32 = (FAULT_SNOOZE_S * 1000.0) as u32 + 100;

impl Monitor {
    pub fn acknowledge(self) {
        self.supervision.tell(|supervisor| supervisor.acknowledge(now_s()));
        self.send(Request::Acknowledge);
        self.supervise();
        // A hidden tab may run a repeating timer only once a minute, but is on time with this one.
        Timeout::new(SNOOZE_MS, move || self.supervise()).forget();
    }

    pub(super) fn begin_supervision(self) {
        self.begin_announcements();
        let is_live = !matches!(self.lifecycle.origin.get_untracked(), Origin::File(_));
        let supervisor = Supervisor::new(is_live, now_s());
        let timer = Interval::new(POLL_MS, move || self.supervise());
        self.supervision.supervisor.set_value(Some((supervisor, timer)));
    }

    pub(super) fn end_supervision(self) {
        self.supervision.supervisor.set_value(None);
        self.supervision.follow_verdict(Verdict::default());
        self.show_status(Verdict::default().status);
    }

    /// Puts the supervisor's status in the place of the worker's.
    pub(super) fn judge(self, update: &mut Update) -> Option<Verdict> {
        let heard = self.supervision.tell(|it| (it.hear(update, now_s()), it.poll(now_s())));
        let (incident, verdict) = heard?;
        incident.into_iter().for_each(|incident| self.send(Request::Report(incident)));
        update.status = verdict.status;
        self.supervision.follow_verdict(verdict);
        Some(verdict)
    }

    pub(super) fn lose_worker(self, cause: &str) {
        if self.lifecycle.phase.get_untracked() == Phase::Starting {
            return self.refuse(match self.lifecycle.origin.get_untracked() {
                Origin::File(name) => format!("Cannot replay {name}: {cause}."),
                _ => format!("Wakeful could not start: {cause}."),
            });
        }
        if self.playback.story.read_untracked().is_some() {
            return self.refuse(format!("The demo has stopped, because {cause}."));
        }
        self.log.update(Log::add_crash);
        match self.supervision.tell(|supervisor| supervisor.lose_worker(now_s())) {
            Some(Repair::Restart) => self.restart_worker(true),
            Some(Repair::RestartAfresh) => self.restart_worker(false),
            Some(Repair::GiveUp) | None => {
                self.shut_down();
                self.lifecycle.phase.set(Phase::Crashed(cause.into()));
            }
        }
        self.supervise();
    }

    /// For the time between updates, and for when there are none.
    fn supervise(self) {
        let Some(verdict) = self.supervision.tell(|it| it.poll(now_s())) else { return };
        self.supervision.follow_verdict(verdict);
        self.sound_verdict(verdict);
        self.announce(verdict);
        self.tend_prompt();
    }

    fn sound_verdict(self, verdict: Verdict) {
        let (before, now) = (self.readings.status.get_untracked(), verdict.status);
        if now == before || !self.playback.may_change_status() {
            return;
        }
        self.show_status(now);
        let has_no_worker =
            matches!(verdict.unwatched, Some(Unwatched::Restarting | Unwatched::Stopped));
        if has_no_worker && now.sounding.is_none() {
            // Without a heartbeat, the unit would go on sounding a fault that has been heard.
            self.buzzer.stand_down();
        } else if now.sounding != before.sounding && self.buzzer.mirror(now.sounding, false) {
            self.speaker.say(&Tone::of(Cause::NoData), &["say-buzzer"]);
        }
    }
}
