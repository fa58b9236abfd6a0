//! What the policy can say: alerts, and the state that the driver is shown.

use serde::{Deserialize, Serialize};

use crate::{eyes::CheckState, rules};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Level {
    Advisory,
    Warning,
    Alarm,
    Fault,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Cause {
    DrowsinessRising,
    Drowsy,
    EyesClosed,
    #[serde(rename = "eyes_closed_3s")]
    EyesClosed3s,
    /// Only an acknowledgement ends this alarm.
    #[serde(rename = "eyes_closed_6s")]
    EyesClosed6s,
    NoData,
    NoUsableChannel,
}

impl Cause {
    pub fn level(self) -> Level {
        match self {
            Self::DrowsinessRising => Level::Advisory,
            Self::Drowsy => Level::Warning,
            Self::EyesClosed | Self::EyesClosed3s | Self::EyesClosed6s => Level::Alarm,
            Self::NoData | Self::NoUsableChannel => Level::Fault,
        }
    }

    pub fn description(self) -> &'static str {
        match self {
            Self::DrowsinessRising => "drowsiness is rising",
            Self::Drowsy => "drowsy",
            Self::EyesClosed => "eyes closed",
            Self::EyesClosed3s => "eyes closed for 3 s",
            Self::EyesClosed6s => "eyes closed for 6 s",
            Self::NoData => "no data",
            Self::NoUsableChannel => "no usable channel",
        }
    }
}

impl Level {
    pub fn name(self) -> &'static str {
        match self {
            Self::Advisory => "advisory",
            Self::Warning => "warning",
            Self::Alarm => "alarm",
            Self::Fault => "fault",
        }
    }
}

/// An alert starting or escalating.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Alert {
    pub time_s: f64,
    pub level: Level,
    pub cause: Cause,
}

impl Alert {
    pub fn new(time_s: f64, cause: Cause) -> Self {
        Self { time_s, level: cause.level(), cause }
    }
}

/// The one thing that the driver is shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum State {
    #[default]
    CannotTell,
    Calibrating,
    /// The closure check has passed, and the eyes have been shown to be open.
    Awake,
    Advisory,
    Warning,
    Alarm,
    Fault,
    /// The eyes seem open, but nothing has shown that this set-up would see them close.
    Unchecked,
}

/// What to show and sound now.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Status {
    pub state: State,
    /// What must be heard now. An advisory is a single chime, so it never appears here.
    pub sounding: Option<Cause>,
    /// A fault that stands, even if it is acknowledged or hidden by an alarm.
    pub fault: Option<Cause>,
    #[serde(default)]
    pub check: CheckState,
}

impl Status {
    /// What may be shown of it when it is old: bad news stands, and good news does not.
    #[must_use]
    pub fn out_of_date(self) -> Self {
        let is_reassuring = matches!(
            self.state,
            State::Awake | State::Unchecked | State::Calibrating | State::Advisory
        );
        Self { state: if is_reassuring { State::CannotTell } else { self.state }, ..self }
    }

    /// A fault found where there is no engine to raise it, such as a port that never speaks.
    pub fn fault(cause: Cause, acknowledged_ago_s: Option<f64>) -> Self {
        let sounding = acknowledged_ago_s.is_none_or(|ago_s| ago_s >= rules::FAULT_SNOOZE_S);
        let (sounding, fault) = (sounding.then_some(cause), Some(cause));
        Self { state: State::Fault, sounding, fault, check: CheckState::Unchecked }
    }
}
