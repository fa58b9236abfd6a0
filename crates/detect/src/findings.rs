//! What the engine has found, as facts. None depends on who is listening, or on what they have
//! acknowledged: that is the [`Policy`](crate::Policy)'s business.

use serde::{Deserialize, Serialize};

use crate::{
    Cause, CheckState, Eyes, STEP_S, Sensitivity, index_thresholds,
    rules::{BLIND_S, INDEX_HYSTERESIS, NO_DATA_S, SIGNAL_RESTORED_S},
};

/// The one thing that the driver is shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum State {
    /// Nothing shows whether the eyes are open or closed.
    #[default]
    CannotTell,
    /// The engine is learning the person's open eyes.
    Calibrating,
    /// The closure check has passed, and the eyes have been shown to be open.
    Awake,
    /// Drowsiness is rising.
    Advisory,
    /// The person is drowsy.
    Warning,
    /// The eyes are closed, or the alarm still sounds.
    Alarm,
    /// The eyes have not been watched for too long.
    Fault,
    /// The eyes seem open, but nothing has shown that this set-up would see them close.
    Unchecked,
    /// The check has passed by alpha alone, and there is none now. That does not prove open eyes.
    NoClosureSeen,
}

impl State {
    /// What may be shown of it when it is old: bad news stands, and good news does not.
    #[must_use]
    pub fn out_of_date(self) -> Self {
        match self {
            Self::Warning | Self::Alarm | Self::Fault => self,
            _ => Self::CannotTell,
        }
    }
}

/// Where the drowsiness score stands against its thresholds.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd, Serialize, Deserialize)]
pub enum Drowsiness {
    /// Below the advisory's.
    #[default]
    Low,
    /// Between the two.
    Rising,
    /// Above the warning's.
    High,
}

/// How things stand at the end of a step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Findings {
    /// The end of the step.
    pub time_s: f64,
    /// What the signal alone gives. An alert that outlasts its cause is not in it.
    pub state: State,
    /// Open, closed or unknown.
    pub eyes: Eyes,
    /// The signal is clear, and has shown no proof of open eyes for too long.
    pub is_proof_stale: bool,
    /// The step ends in lost samples.
    pub has_gap: bool,
    /// Why the eyes cannot be watched, once that has lasted long enough to be a fault.
    pub fault: Option<Cause>,
    /// As of the latest score.
    pub drowsiness: Drowsiness,
    /// Whether the set-up has been shown to see closed eyes.
    pub check: CheckState,
    /// The step belongs to a closure check, if only as its last.
    pub is_checking: bool,
    /// The eyes do what a test tells them to.
    pub is_cued: bool,
}

/// What the stages of the engine have made of one step.
#[derive(Clone, Copy, Default)]
pub(crate) struct Evidence {
    pub time_s: f64,
    pub eyes: Eyes,
    /// Open eyes are no more than a lack of alpha.
    pub is_by_alpha_alone: bool,
    pub is_proof_stale: bool,
    pub is_checking: bool,
    pub is_cued: bool,
    pub drowsiness: Option<f32>,
    /// Whether some channel gave the model something to read.
    pub has_signal: bool,
    pub gap_s: f64,
    pub is_calibrating: bool,
    /// A drowsiness model is in use, and lacks the signal that it reads.
    pub is_model_blind: bool,
    /// It has no answer, perhaps only because its window has yet to fill.
    pub is_model_undecided: bool,
}

/// Turns evidence into findings, with the hysteresis that keeps them from flickering.
#[derive(Default)]
pub(crate) struct Appraisal {
    pub sensitivity: Sensitivity,
    pub signal: SignalWatch,
    latest: Evidence,
    drowsiness: Drowsiness,
}

impl Appraisal {
    pub fn new(sensitivity: Sensitivity) -> Self {
        Self { sensitivity, ..Self::default() }
    }

    pub fn update(&mut self, evidence: Evidence) {
        self.latest = evidence;
        self.signal.update(&evidence);
        if let Some(score) = evidence.drowsiness.filter(|_| !evidence.is_checking) {
            let [rising, high] = index_thresholds(self.sensitivity);
            let reaches = |level: Drowsiness, threshold: f32| {
                score >= threshold - if self.drowsiness >= level { INDEX_HYSTERESIS } else { 0.0 }
            };
            self.drowsiness = if reaches(Drowsiness::High, high) {
                Drowsiness::High
            } else if reaches(Drowsiness::Rising, rising) {
                Drowsiness::Rising
            } else {
                Drowsiness::Low
            };
        }
    }

    pub fn findings(&self, check: CheckState) -> Findings {
        let Evidence { time_s, eyes, is_proof_stale, is_checking, is_cued, gap_s, .. } =
            self.latest;
        Findings {
            time_s,
            state: self.state(check),
            eyes,
            is_proof_stale,
            has_gap: gap_s > 0.0,
            fault: self.signal.fault,
            drowsiness: self.drowsiness,
            check,
            is_checking,
            is_cued,
        }
    }

    fn state(&self, check: CheckState) -> State {
        let latest = &self.latest;
        if latest.eyes.are_closed() && !latest.is_checking {
            State::Alarm
        } else if self.signal.fault.is_some() {
            State::Fault
        } else if check == CheckState::Running {
            State::Unchecked
        } else if latest.eyes != Eyes::Open
            || latest.is_model_blind
            || matches!(check, CheckState::Failed(_))
        {
            State::CannotTell
        } else if latest.is_calibrating {
            State::Calibrating
        } else if self.drowsiness == Drowsiness::High {
            State::Warning
        } else if self.drowsiness == Drowsiness::Rising {
            State::Advisory
        } else if latest.is_model_undecided {
            State::CannotTell
        } else if check != CheckState::Passed {
            State::Unchecked
        } else if latest.is_by_alpha_alone {
            State::NoClosureSeen
        } else {
            State::Awake
        }
    }
}

/// Says when missing or useless signal has become a fault, and when that is over.
#[derive(Default)]
pub(crate) struct SignalWatch {
    fault: Option<Cause>,
    blind_s: f64,
    usable_s: f64,
}

impl SignalWatch {
    pub fn link_lost() -> Self {
        Self { fault: Some(Cause::NoData), ..Self::default() }
    }

    fn update(&mut self, evidence: &Evidence) {
        if evidence.has_signal && !evidence.is_model_blind {
            // Closed eyes are held through a gap, which is not the signal coming back.
            self.usable_s += if evidence.gap_s < STEP_S { STEP_S } else { 0.0 };
        } else {
            self.usable_s = 0.0;
            self.blind_s += STEP_S;
        }
        if evidence.gap_s >= NO_DATA_S {
            // Data that returns gets its full time to become usable.
            *self = Self::link_lost();
        } else if self.usable_s >= SIGNAL_RESTORED_S {
            self.fault = None;
            self.blind_s = 0.0;
        } else if self.blind_s >= BLIND_S {
            self.fault = Some(Cause::NoUsableChannel);
        }
    }
}
