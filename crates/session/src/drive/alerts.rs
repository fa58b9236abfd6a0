//! Gives the [`Policy`](wakeful_detect::Policy) its facts, and follows up on what it decides.

use wakeful_detect::{Acknowledgement, Alert, Cause, Level, Listener};
use wakeful_recording::{
    Role,
    log::{Mark, MarkKind},
};
use wakeful_study::mark_from_alert;

use super::{Drive, Origin, Verdict, after};
use crate::{Activity, Announcement, Note, announcer::Occasion};

/// A press this soon after an alert has ended by itself was meant for that alert.
const LATE_ANSWER_S: f64 = 2.0;

impl Drive {
    /// Answers whatever sounds, at once and whatever has become of the worker.
    pub(super) fn acknowledge(&mut self, how: Acknowledgement) {
        let sounding = self.verdict.status.sounding;
        self.accepts_blindness |= sounding == Some(Cause::NoUsableChannel) && self.has_no_eyes();
        self.policy.acknowledge(how);
        self.judge();
        if let Some(cause) = sounding.filter(|_| self.verdict.status.sounding != sounding) {
            let level = cause.level().name();
            self.record(Mark::new(MarkKind::Acknowledgement, self.time_s(), 0.0, level, None));
        }
    }

    pub(super) fn judge(&mut self) {
        if matches!(self.activity, Activity::Idle | Activity::Resting | Activity::Ended) {
            self.verdict = Verdict::default();
            return;
        }
        let (now_s, before) = (self.now.steady_s, self.sounding_level());
        let is_called = matches!(before, Some(Level::Alarm | Level::Fault));
        let watch = self.supervisor.poll(now_s, is_called, self.accepts_blindness);
        self.policy.listener = self.listener();
        self.policy.expects_blindness = watch.expects_blindness;
        let mut findings = watch.findings;
        if findings.time_s == 0.0 {
            // A worker that carries on a drive has no time of its own until it has samples.
            findings.time_s = self.time_s();
        }
        if let Some(alert) = self.policy.report(findings, watch.fault, now_s) {
            self.raise(alert);
        }
        self.verdict = Verdict {
            status: self.policy.status(),
            unwatched: watch.unwatched,
            strain: watch.strain,
            is_insistent: self.policy.is_insistent(),
        };
        let Some(level) = self.sounding_level() else { return };
        self.alerted_s = Some(now_s);
        if before != Some(level) {
            // The hand may be startled, or asleep.
            self.gestures.spoil();
            self.break_off_dialogue();
        }
    }

    pub(super) fn raise(&mut self, mut alert: Alert) {
        let alerts = self.logbook.history.alerts();
        let alike = alerts.iter().rfind(|earlier| earlier.cause == alert.cause);
        alert.time_s = after(alike.map(|earlier| earlier.time_s), alert.time_s);
        self.logbook.history.add_alert(alert);
        self.record(mark_from_alert(alert));
        if alert.level == Level::Advisory && !self.policy.is_muted() {
            self.say(Announcement::Tiring);
        }
    }

    pub(super) fn listener(&self) -> Listener {
        // An alarm would wake the participant of a vigilance test, and so cut the worst lapses short.
        if self.settings.silent || self.activity == Activity::VigilanceTest {
            Listener::Undisturbed
        } else if self.latest.speed > 1.0 {
            Listener::Nobody
        } else if !self.origin.is_worn() {
            Listener::Onlooker
        } else {
            Listener::Wearer
        }
    }

    pub(super) fn sounding_level(&self) -> Option<Level> {
        self.verdict.status.sounding.map(Cause::level)
    }

    pub(super) fn was_just_alerted(&self) -> bool {
        self.alerted_s.is_some_and(|at_s| self.now.steady_s - at_s < LATE_ANSWER_S)
    }

    pub(super) fn announce(&mut self) {
        if matches!(self.activity, Activity::Resting | Activity::Ended) {
            return;
        }
        let occasion = Occasion {
            is_busy: self.now.is_speaking
                || self.activity != Activity::Watching
                || self.dialogue.is_some()
                || self.gestures.is_under_way()
                || self.prompter.is_open(),
            was_just_alerted: self.was_just_alerted(),
            is_in_study: self.is_blinded || self.settings.silent,
            may_offer_check: self.sequence.is_none() && self.can_test(),
            since_break_s: self.keeper.progress().since_break_s(),
            battery: self.latest.link.as_ref().and_then(|link| link.battery),
        };
        let Some(announcement) = self.announcer.follow(self.verdict, occasion) else { return };
        match announcement {
            // Only a board has a person to speak to, but whoever changes a demo's roles hears this.
            Announcement::CheckOutdated => {}
            _ if self.origin != Origin::Board => return,
            Announcement::CheckDue { .. } => self.offer_check(),
            Announcement::BoardBattery(percent) => self.add_note(Note::BoardBattery(percent)),
            _ => {}
        }
        self.say(announcement);
    }

    fn has_no_eyes(&self) -> bool {
        let roles = || self.latest.channels.iter().map(|channel| channel.role);
        roles().all(|role| matches!(role, Role::Ecg | Role::Emg | Role::Other))
            && roles().any(|role| role != Role::Other)
    }
}
