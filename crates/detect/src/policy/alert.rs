//! What the policy can say.

use serde::{Deserialize, Serialize};

use crate::{CheckState, State};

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

/// Why there is an alert. As one alarm goes on, its cause moves down this list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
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
    /// They were closed, and the signal has not shown for sure that they have opened since.
    NotSeenToOpen,
    /// They have been closed for 6 s.
    #[serde(rename = "eyes_closed_6s")]
    EyesClosed6s,
    /// No samples come.
    NoData,
    /// Samples come, but none shows the eyes.
    NoUsableChannel,
    /// The engine is behind the board, or has stopped.
    EngineLate,
    /// The eyes have neither blinked nor moved for too long.
    NoProof,
    /// Neither a blink nor a key press followed the nudge.
    NudgeUnanswered,
}

impl Cause {
    /// Every one.
    pub const ALL: [Self; 11] = [
        Self::DrowsinessRising,
        Self::Drowsy,
        Self::EyesClosed,
        Self::EyesClosed3s,
        Self::NotSeenToOpen,
        Self::EyesClosed6s,
        Self::NoData,
        Self::NoUsableChannel,
        Self::EngineLate,
        Self::NoProof,
        Self::NudgeUnanswered,
    ];

    /// The kind of alert that it raises.
    pub fn level(self) -> Level {
        match self {
            Self::NoProof => Level::Nudge,
            Self::DrowsinessRising => Level::Advisory,
            Self::Drowsy => Level::Warning,
            Self::EyesClosed
            | Self::EyesClosed3s
            | Self::NotSeenToOpen
            | Self::EyesClosed6s
            | Self::NudgeUnanswered => Level::Alarm,
            Self::NoData | Self::NoUsableChannel | Self::EngineLate => Level::Fault,
        }
    }

    /// For people to read. Logs store it, so it never changes.
    pub fn description(self) -> &'static str {
        match self {
            Self::DrowsinessRising => "drowsiness is rising",
            Self::Drowsy => "drowsy",
            Self::EyesClosed => "eyes closed",
            Self::EyesClosed3s => "eyes closed for 3 s",
            Self::EyesClosed6s => "eyes closed for 6 s",
            Self::NotSeenToOpen => "eyes not seen to open",
            Self::EngineLate => "engine late or stopped",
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
pub struct Alert {
    /// When it was raised.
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

/// What to show and sound now.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Status {
    /// What is to be shown.
    pub state: State,
    /// What must be heard now. An advisory is a single chime, so it never appears here. A nudge is
    /// heard once, and stays here for as long as it waits for its answer.
    pub sounding: Option<Cause>,
    /// A fault that stands, even if it is acknowledged or hidden by an alarm.
    pub fault: Option<Cause>,
    /// Whether the set-up has been shown to see closed eyes.
    pub check: CheckState,
}
