//! What the policy can say: alerts, and the state that the driver is shown.

use serde::{Deserialize, Serialize};

use crate::{eyes::CheckState, rules};

/// The kind of an alert, each with a sound of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Level {
    /// There is no fresh proof of open eyes: one soft tick, which a blink answers.
    Nudge,
    /// Drowsiness is rising: one soft chime.
    Advisory,
    /// Drowsy: repeats until acknowledged.
    Warning,
    /// The eyes are closed.
    Alarm,
    /// The eyes cannot be watched.
    Fault,
}

/// Why there is an alert.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Cause {
    /// The index has passed its first threshold.
    DrowsinessRising,
    /// The index has passed its second.
    Drowsy,
    /// The eyes have been closed for a second.
    EyesClosed,
    /// They have been closed for 3 s.
    #[serde(rename = "eyes_closed_3s")]
    EyesClosed3s,
    /// Only an acknowledgement ends this alarm.
    #[serde(rename = "eyes_closed_6s")]
    EyesClosed6s,
    /// No samples come.
    NoData,
    /// Samples come, but none shows the eyes.
    NoUsableChannel,
    /// The eyes have neither blinked nor moved for too long.
    NoProof,
    /// Neither a blink nor a key press followed the nudge.
    NudgeUnanswered,
}

impl Cause {
    /// The kind of alert that it raises.
    pub fn level(self) -> Level {
        match self {
            Self::NoProof => Level::Nudge,
            Self::DrowsinessRising => Level::Advisory,
            Self::Drowsy => Level::Warning,
            Self::EyesClosed | Self::EyesClosed3s | Self::EyesClosed6s | Self::NudgeUnanswered => {
                Level::Alarm
            }
            Self::NoData | Self::NoUsableChannel => Level::Fault,
        }
    }

    /// For people to read.
    pub fn description(self) -> &'static str {
        match self {
            Self::DrowsinessRising => "drowsiness is rising",
            Self::Drowsy => "drowsy",
            Self::EyesClosed => "eyes closed",
            Self::EyesClosed3s => "eyes closed for 3 s",
            Self::EyesClosed6s => "eyes closed for 6 s",
            Self::NoData => "no data",
            Self::NoUsableChannel => "no usable channel",
            Self::NoProof => "no proof of open eyes",
            Self::NudgeUnanswered => "no answer to the nudge",
        }
    }
}

impl Level {
    /// The name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Nudge => "nudge",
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
    /// When the engine raised it.
    pub time_s: f64,
    /// That of its cause.
    pub level: Level,
    /// Why it was raised.
    pub cause: Cause,
}

impl Alert {
    /// At the level of its cause.
    pub fn new(time_s: f64, cause: Cause) -> Self {
        Self { time_s, level: cause.level(), cause }
    }
}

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
    /// The eyes are closed, or the alarm for that still sounds.
    Alarm,
    /// The eyes have not been watched for too long.
    Fault,
    /// The eyes seem open, but nothing has shown that this set-up would see them close.
    Unchecked,
    /// The check has passed by alpha alone, and there is none now. That does not prove open eyes.
    NoClosureSeen,
}

/// What to show and sound now.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Status {
    /// What is to be shown.
    pub state: State,
    /// What must be heard now. An advisory is a single chime, so it never appears here. A nudge is
    /// heard once, and stays here for as long as it waits for its answer.
    pub sounding: Option<Cause>,
    /// A fault that stands, even if it is acknowledged or hidden by an alarm.
    pub fault: Option<Cause>,
    /// Whether the set-up has been shown to see closed eyes.
    #[serde(default)]
    pub check: CheckState,
}

impl Status {
    /// What may be shown of it when it is old: bad news stands, and good news does not.
    #[must_use]
    pub fn out_of_date(self) -> Self {
        let is_reassuring = matches!(
            self.state,
            State::Awake
                | State::NoClosureSeen
                | State::Unchecked
                | State::Calibrating
                | State::Advisory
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
