//! The one owner of alerts: it is told the engine's findings, other faults and the driver's
//! answers, and decides what sounds.

mod alarm;
mod alert;
mod nudge;
#[cfg(test)]
mod stories;
mod warning;

pub use alert::{Alert, Cause, Level, Status};

use self::{alarm::AlarmRule, nudge::NudgeRule, warning::WarningRule};
use crate::{Drowsiness, Eyes, Findings, State, rules::FAULT_SNOOZE_S};

/// Who there is to hear an alert.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Listener {
    /// The wearer, who can answer.
    #[default]
    Wearer,
    /// Someone who can acknowledge but not answer a nudge, which is therefore only listed.
    Onlooker,
    /// Nobody, as for a file. Each alert also ends with its cause.
    Nobody,
    /// A participant who must not be woken. As for nobody, and only a fault sounds.
    Undisturbed,
}

/// How the driver has answered an alert.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Acknowledgement {
    /// A press.
    Press,
    /// One of an endless run of presses, which a sleeping hand can keep up.
    Reflex,
    /// A key that was held and then let go, which it cannot.
    Hold,
}

/// Decides on the alarm, the nudge, the drowsiness alerts and the fault.
#[derive(Default)]
pub struct Policy {
    /// It may change at any time.
    pub listener: Listener,
    /// Nobody's eyes are meant to be seen, so the lack of a usable channel is shown and not sounded.
    pub expects_blindness: bool,
    latest: Findings,
    alarm: AlarmRule,
    nudge: NudgeRule,
    warning: WarningRule,
    /// A fault that was found outside the engine.
    reported_fault: Option<Cause>,
    fault: Option<Cause>,
    /// A fault can outlast the signal, so its snooze runs on the caller's clock.
    fault_quiet_until_s: f64,
    now_s: f64,
}

impl Policy {
    /// For this listener.
    pub fn new(listener: Listener) -> Self {
        Self { listener, ..Self::default() }
    }

    /// Takes one step's findings. Returns the alerts that start or escalate.
    pub fn update(&mut self, findings: Findings) -> Vec<Alert> {
        self.latest = findings;
        let findings = self.alarm.as_judged(findings);
        let (alarm, warning) = (self.alarm.update(&findings), self.warning.update(&findings));
        let fault = self.follow_fault();
        let is_superfluous = self.alarm.sounding().is_some() || self.fault.is_some();
        let nudge = self.nudge.update(&findings, self.listener == Listener::Wearer, is_superfluous);
        if self.is_muted() || self.listener == Listener::Nobody {
            self.end_outlived_alerts();
        }
        let causes = [alarm, warning, fault, nudge].into_iter().flatten();
        causes.map(|cause| Alert::new(findings.time_s, cause)).collect()
    }

    /// For the time between steps: how the findings stand at `now_s`, by any steady clock, and a
    /// fault that outranks theirs. Returns a fault that starts.
    pub fn report(
        &mut self,
        findings: Findings,
        fault: Option<Cause>,
        now_s: f64,
    ) -> Option<Alert> {
        self.latest = Findings { time_s: findings.time_s.max(self.latest.time_s), ..findings };
        self.reported_fault = fault;
        self.now_s = now_s;
        let started = self.follow_fault();
        // The quiet outlasts the blindness, so that the eyes have time to be seen again.
        if self.expects_blindness && self.fault == Some(Cause::NoUsableChannel) {
            self.fault_quiet_until_s = now_s + FAULT_SNOOZE_S;
        }
        started.map(|cause| Alert::new(self.latest.time_s, cause))
    }

    /// The fault that is reported next is a new one, even if its cause is that of the last.
    pub fn forget_fault(&mut self) {
        self.fault = None;
    }

    /// Answers whatever sounds. A fault that an alarm has drowned out has not been heard, so it
    /// sounds next.
    pub fn acknowledge(&mut self, how: Acknowledgement) {
        if self.sounding().is_some_and(|cause| cause.level() == Level::Fault) {
            self.fault_quiet_until_s = self.now_s + FAULT_SNOOZE_S;
        }
        let Findings { time_s, eyes, .. } = self.latest;
        self.warning.acknowledge(time_s);
        if how != Acknowledgement::Reflex || eyes == Eyes::Open {
            self.alarm.acknowledge(time_s, eyes, how);
            self.nudge.acknowledge(time_s);
        }
    }

    /// Whether the eyes have stayed closed since an alarm was acknowledged. If it sounds again, a
    /// press will not end it.
    pub fn is_insistent(&self) -> bool {
        self.alarm.insists(self.latest.eyes) && !self.is_muted()
    }

    /// Whether only a fault may sound.
    pub fn is_muted(&self) -> bool {
        self.listener == Listener::Undisturbed || self.latest.is_cued
    }

    /// What is to be shown and heard now.
    pub fn status(&self) -> Status {
        let state = match self.latest.state {
            _ if self.sounding_alarm().is_some() => State::Alarm,
            // A failed check or a missing blink has its own cause and remedy under "Cannot tell".
            _ if self.fault.is_some_and(|cause| cause != Cause::NoUsableChannel) => State::Fault,
            State::Alarm if self.alarm.is_dismissed() => State::CannotTell,
            state @ (State::Alarm | State::Fault) => state,
            _ if self.warning.sounding().is_some() => State::Warning,
            state => state,
        };
        Status { state, sounding: self.sounding(), fault: self.fault, check: self.latest.check }
    }

    fn sounding(&self) -> Option<Cause> {
        let fault = self.fault.filter(|_| self.now_s >= self.fault_quiet_until_s);
        if self.is_muted() {
            return fault;
        }
        self.sounding_alarm().or(fault).or(self.warning.sounding()).or(self.nudge.nudge())
    }

    fn sounding_alarm(&self) -> Option<Cause> {
        self.alarm.sounding().or(self.nudge.alarm())
    }

    fn follow_fault(&mut self) -> Option<Cause> {
        let fault = self.reported_fault.or(self.latest.fault);
        if std::mem::replace(&mut self.fault, fault) == fault {
            return None;
        }
        self.fault_quiet_until_s = f64::NEG_INFINITY;
        fault
    }

    fn end_outlived_alerts(&mut self) {
        let Findings { time_s, eyes, drowsiness, .. } = self.latest;
        if eyes == Eyes::Open {
            self.alarm.acknowledge(time_s, eyes, Acknowledgement::Press);
            self.nudge = NudgeRule::default();
        }
        if drowsiness != Drowsiness::High {
            self.warning.acknowledge(time_s);
        }
    }
}
