//! A rest within a drive, and its end. Nothing runs in a rest: the worker and the link are ended,
//! so the board may be switched off and the computer may sleep.

use wakeful_detect::Policy;

use super::{Drive, Effect, Origin, gesture::Gestures};
use crate::{
    Activity, Announcement, Announcer, Incident, IncidentKind, Strain, Supervisor, Unwatched,
};

/// Someone who drives off without resuming does not look at the screen.
const REMINDER_S: f64 = 120.0;

impl Drive {
    /// There must be a signal to go on from.
    pub fn can_pause(&self) -> bool {
        self.activity.is_running() && self.latest.decision.is_some() && self.has_wearer()
    }

    /// Begins a rest, if it can.
    pub fn pause(&mut self) {
        if self.can_pause() {
            self.begin_rest(Announcement::Paused);
        }
    }

    /// Ends a rest. The closure check is offered, and not begun: the car may be moving.
    pub fn resume(&mut self) {
        if self.activity == Activity::Resting {
            self.supervisor = Supervisor::new(true, self.now.steady_s);
            self.policy = Policy::default();
            self.announcer = Announcer::after_gap();
            self.set_activity(Activity::Resuming);
            self.effects.extend([Effect::Hush, Effect::Reopen]);
        }
    }

    /// The link or the worker could not be started again.
    pub fn stay_paused(&mut self) {
        if self.activity == Activity::Resuming {
            self.begin_rest(Announcement::StillPaused);
        }
    }

    /// Ends the drive, and leaves its logbook.
    pub fn end(&mut self) {
        if matches!(self.activity, Activity::Idle | Activity::Ended) {
            return;
        }
        let progress = self.keeper.progress();
        let (onset_s, duration_s) =
            (self.time_s(), (self.now.calendar_s - progress.calendar_s()).max(0.0));
        if progress.is_resting && self.activity != Activity::Starting {
            let rest = Incident { kind: IncidentKind::Rest, onset_s, duration_s };
            self.record(rest.mark());
            self.add_incident(rest);
        }
        let was_behind = self.verdict.strain > Strain::None
            || self.verdict.unwatched.is_some_and(Unwatched::is_of_worker)
            || self.logbook.tally.has_computer_failed();
        let is_heard = self.activity != Activity::Starting
            && (self.origin == Origin::Board || self.is_protocol_finished());
        self.effects.push(Effect::Hush);
        self.suspend(Activity::Ended);
        if is_heard {
            self.say(Announcement::Ended);
        }
        self.effects.push(Effect::End);
        if was_behind && self.logbook.is_recorded && self.origin == Origin::Board {
            self.effects.push(Effect::ReadLength);
        }
    }

    /// Whether a person, or a simulated one who is not in the story, can pause and end it by key.
    pub(super) fn has_wearer(&self) -> bool {
        self.origin.is_worn() && self.latest.story.is_none()
    }

    pub(super) fn remind_of_rest(&mut self) {
        let is_due = self.now.steady_s >= self.reminder_s && self.dialogue.is_none();
        if self.activity == Activity::Resting && is_due {
            self.reminder_s = self.now.steady_s + REMINDER_S;
            self.say(Announcement::Paused);
        }
    }

    /// For an activity that has no worker.
    pub(super) fn suspend(&mut self, activity: Activity) {
        self.close_prompt();
        self.effects.extend(self.unstored(self.now.calendar_s).map(Effect::Salvage));
        self.unstored_marks.clear();
        self.keeper.break_link();
        self.has_worker = false;
        self.dialogue = None;
        self.gestures = Gestures::default();
        if let Some(link) = &mut self.latest.link {
            link.problem = None;
        }
        self.set_activity(activity);
        self.judge();
    }

    fn begin_rest(&mut self, announcement: Announcement) {
        self.interrupt_sequence();
        self.suspend(Activity::Resting);
        self.keeper.rest();
        self.reminder_s = self.now.steady_s + REMINDER_S;
        self.say(announcement);
        self.effects.push(Effect::Suspend);
    }
}
