//! The last stage: the models give evidence, and the policy decides what the driver sees and hears.

mod alert;
mod nudge;
#[cfg(test)]
mod stories;

pub use alert::{Alert, Cause, Level, State, Status};

use self::nudge::NudgeRule;
use crate::{STEP_S, evidence::Eyes, eyes::CheckState, rules::*};

/// What the engine knows at the end of one step.
#[derive(Clone, Copy, Default)]
pub(crate) struct Evidence {
    pub time_s: f64,
    pub eyes: Eyes,
    /// Open eyes are no more than a lack of alpha.
    pub is_by_alpha_alone: bool,
    /// The signal is clear, and has shown no proof of open eyes for too long.
    pub is_proof_stale: bool,
    pub is_nudge_heard: bool,
    /// The eyes do what a test tells them to.
    pub is_cued: bool,
    pub check: CheckState,
    pub drowsiness: Option<f32>,
    /// Whether some channel gave the model something to read.
    pub has_signal: bool,
    pub gap_s: f64,
    pub calibrating: bool,
    /// A drowsiness model is in use, and lacks the signal that it reads.
    pub is_model_blind: bool,
    /// It has no answer, perhaps only because its window has yet to fill.
    pub is_model_undecided: bool,
}

/// Decides on the alarm, the nudge, the drowsiness alerts and the fault.
#[derive(Default)]
pub(crate) struct Policy {
    pub is_muted: bool,
    latest: Evidence,
    alarm: AlarmRule,
    nudge: NudgeRule,
    drowsiness: DrowsinessRule,
    fault: FaultRule,
}

impl Policy {
    pub fn new(sensitivity: Sensitivity) -> Self {
        Self {
            drowsiness: DrowsinessRule { sensitivity, ..DrowsinessRule::default() },
            ..Self::default()
        }
    }

    pub fn set_sensitivity(&mut self, sensitivity: Sensitivity) {
        self.drowsiness.sensitivity = sensitivity;
    }

    /// Returns the alerts that start or escalate.
    pub fn update(&mut self, evidence: Evidence) -> Vec<Alert> {
        // Eyes that close on a cue start no alert, and end none.
        let mut evidence = evidence;
        if evidence.check == CheckState::Running {
            evidence.drowsiness = None;
            if evidence.eyes.are_closed() && self.alarm.sounding.is_none() {
                (evidence.eyes, self.alarm.just_ended) = (Eyes::Unknown, None);
            }
        }
        self.latest = evidence;
        let causes = [
            self.alarm.update(&evidence),
            self.drowsiness.update(&evidence),
            self.fault.update(&evidence),
            self.nudge
                .update(&evidence, self.alarm.sounding.is_some() || self.fault.cause.is_some()),
        ];
        causes.into_iter().flatten().map(|cause| Alert::new(evidence.time_s, cause)).collect()
    }

    /// A fault that an alarm has drowned out has not been heard, so it sounds next.
    pub fn acknowledge(&mut self) {
        let time_s = self.latest.time_s;
        if self.sounding_alarm().is_none() || self.is_muted {
            self.fault.acknowledge(time_s);
        }
        self.alarm.acknowledge(time_s);
        self.nudge.acknowledge(time_s);
        self.drowsiness.acknowledge(time_s);
    }

    /// For a change between steps.
    pub fn set_check(&mut self, check: CheckState) {
        self.latest.check = check;
    }

    pub fn lose_link(&mut self) {
        self.fault.lose_link();
    }

    /// Acknowledges only what has outlived its cause.
    pub fn acknowledge_ended(&mut self) {
        if self.latest.eyes == Eyes::Open {
            self.alarm.acknowledge(self.latest.time_s);
            self.nudge = NudgeRule::default();
        }
        if !self.drowsiness.drowsy {
            self.drowsiness.acknowledge(self.latest.time_s);
        }
    }

    fn sounding_alarm(&self) -> Option<Cause> {
        self.alarm.sounding.map(|alarm| alarm.cause).or(self.nudge.alarm())
    }

    pub fn status(&self) -> Status {
        let alarm = self.sounding_alarm();
        let fault = self.fault.cause.filter(|_| self.latest.time_s >= self.fault.quiet_until_s);
        let warning = self.drowsiness.sounding.then_some(Cause::Drowsy);
        let check = self.latest.check;
        let state = if alarm.is_some() || self.latest.eyes.are_closed() {
            State::Alarm
        } else if self.fault.cause.is_some() {
            State::Fault
        } else if warning.is_some() {
            State::Warning
        } else if check == CheckState::Running {
            State::Unchecked
        } else if self.latest.eyes == Eyes::Unknown
            || self.latest.is_model_blind
            || matches!(check, CheckState::Failed(_))
        {
            State::CannotTell
        } else if self.latest.calibrating {
            State::Calibrating
        } else if self.drowsiness.drowsy {
            State::Warning
        } else if self.drowsiness.rising {
            State::Advisory
        } else if self.latest.is_model_undecided {
            State::CannotTell
        } else if check != CheckState::Passed {
            State::Unchecked
        } else if self.latest.is_by_alpha_alone {
            State::NoClosureSeen
        } else {
            State::Awake
        };
        let sounding =
            if self.is_muted { fault } else { alarm.or(fault).or(warning).or(self.nudge.nudge()) };
        Status { state, sounding, fault: self.fault.cause, check }
    }
}

#[derive(Clone, Copy)]
struct Alarm {
    since_s: f64,
    cause: Cause,
}

#[derive(Default)]
struct AlarmRule {
    sounding: Option<Alarm>,
    /// An alarm that open eyes ended, and when.
    just_ended: Option<(Alarm, f64)>,
    /// When the present closure was acknowledged.
    acknowledged_s: Option<f64>,
}

impl AlarmRule {
    fn update(&mut self, &Evidence { time_s, eyes, .. }: &Evidence) -> Option<Cause> {
        let before = self.sounding.map(|alarm| alarm.cause);
        let since_s = match (eyes, self.sounding) {
            (_, Some(Alarm { cause: Cause::EyesClosed6s, .. })) => return None,
            (Eyes::Open, sounding) => {
                self.just_ended = sounding.map(|alarm| (alarm, time_s)).or(self.just_ended);
                (self.sounding, self.acknowledged_s) = (None, None);
                return None;
            }
            (_, Some(alarm)) => alarm.since_s,
            (Eyes::Closed { since_s }, None) => match self.acknowledged_s {
                Some(at_s) if time_s < at_s + ALARM_SNOOZE_S => return None,
                acknowledged_s => since_s.max(acknowledged_s.unwrap_or(since_s)),
            },
            (Eyes::Unknown, None) => {
                let (alarm, ended_s) = self.just_ended.take()?;
                (time_s - ended_s <= DOUBTFUL_REOPENING_S).then_some(alarm.since_s)?
            }
        };
        let cause = match time_s - since_s {
            closed_s if closed_s >= LATCH_S => Cause::EyesClosed6s,
            closed_s if closed_s >= URGENT_S => Cause::EyesClosed3s,
            _ => Cause::EyesClosed,
        };
        self.sounding = Some(Alarm { since_s, cause });
        (before != Some(cause)).then_some(cause)
    }

    fn acknowledge(&mut self, time_s: f64) {
        if self.sounding.take().is_some() {
            self.acknowledged_s = Some(time_s);
            self.just_ended = None;
        }
    }
}

#[derive(Default)]
struct DrowsinessRule {
    sensitivity: Sensitivity,
    rising: bool,
    drowsy: bool,
    sounding: bool,
    next_advisory_s: f64,
    next_warning_s: f64,
}

impl DrowsinessRule {
    fn update(&mut self, &Evidence { time_s, drowsiness, .. }: &Evidence) -> Option<Cause> {
        let index = drowsiness?;
        let exceeds = |threshold: f32, already: bool| {
            index >= if already { threshold - INDEX_HYSTERESIS } else { threshold }
        };
        let [advisory, warning] = index_thresholds(self.sensitivity);
        let was_rising = self.rising;
        self.rising = exceeds(advisory, self.rising);
        self.drowsy = exceeds(warning, self.drowsy);
        if self.drowsy && !self.sounding && time_s >= self.next_warning_s {
            self.sounding = true;
            Some(Cause::Drowsy)
        } else if self.rising && !was_rising && time_s >= self.next_advisory_s {
            self.next_advisory_s = time_s + ADVISORY_INTERVAL_S;
            Some(Cause::DrowsinessRising)
        } else {
            None
        }
    }

    fn acknowledge(&mut self, time_s: f64) {
        if std::mem::take(&mut self.sounding) {
            self.next_warning_s = time_s + WARNING_SNOOZE_S;
        }
    }
}

#[derive(Default)]
struct FaultRule {
    cause: Option<Cause>,
    blind_s: f64,
    usable_s: f64,
    quiet_until_s: f64,
    /// Raised between steps, and not yet listed as an alert.
    is_unlisted: bool,
}

impl FaultRule {
    fn update(&mut self, evidence: &Evidence) -> Option<Cause> {
        if evidence.has_signal && !evidence.is_model_blind {
            self.usable_s += STEP_S;
        } else {
            self.usable_s = 0.0;
            self.blind_s += STEP_S;
        }
        let before = self.cause;
        if evidence.gap_s >= NO_DATA_S {
            // Data that returns gets its full time to become usable.
            (self.cause, self.blind_s) = (Some(Cause::NoData), 0.0);
        } else if self.usable_s >= SIGNAL_RESTORED_S {
            (self.cause, self.blind_s) = (None, 0.0);
        } else if self.blind_s >= BLIND_S {
            self.cause = Some(Cause::NoUsableChannel);
        }
        let is_unlisted = std::mem::take(&mut self.is_unlisted);
        if self.cause == before {
            return self.cause.filter(|_| is_unlisted);
        }
        self.quiet_until_s = 0.0;
        self.cause
    }

    fn lose_link(&mut self) {
        (self.blind_s, self.usable_s) = (0.0, 0.0);
        if self.cause.replace(Cause::NoData) != Some(Cause::NoData) {
            (self.quiet_until_s, self.is_unlisted) = (0.0, true);
        }
    }

    fn acknowledge(&mut self, time_s: f64) {
        if self.cause.is_some() && time_s >= self.quiet_until_s {
            self.quiet_until_s = time_s + FAULT_SNOOZE_S;
        }
    }
}
