//! The demo as a story: a simulated driver grows sleepy, and then the visitor takes over. The story
//! steers only the driver and the pace. What is shown and heard is decided by the engine.

mod script;

pub(crate) use script::{Direction, Script};
use serde::{Deserialize, Serialize};

/// The parts of the story, in the order in which they come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Scene {
    /// The closure check and calibration.
    SettingUp,
    /// The driver is wide awake, in real time.
    Alert,
    /// Time runs fast until the advisory.
    GrowingTired,
    /// The advisory stands, in real time.
    Tiring,
    /// A KSS prompt is shown and answered.
    Rating,
    /// Time runs fast until the warning.
    GrowingDrowsy,
    /// The warning sounds, and is acknowledged.
    Warning,
    /// The eyes close, until the alarm.
    Microsleep,
    /// The alarm sounds, and the eyes open.
    Alarm,
    /// Time runs fast until the driver is alert again.
    Resting,
    /// The visitor has the controls.
    HandsOn,
}

/// What the visitor does to the simulated driver.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Controls {
    /// Holds them shut.
    pub eyes_closed: bool,
    /// From 0, fully alert, to 1, falling asleep.
    pub sleepiness: f64,
    /// Puts the signal at the amplifier's rail.
    pub electrode_off: bool,
    /// Turns the samples into a gap, as a pulled cable does.
    pub link_down: bool,
}

/// How the story stands.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct StoryReport {
    /// Decides the caption.
    pub scene: Scene,
    /// Times real time.
    pub speed: f64,
    /// From 0, fully alert, to 1, falling asleep.
    pub sleepiness: f64,
    /// From 0, open, to 1, shut.
    pub lids: f64,
    /// Degrees up, and to the right.
    pub gaze: [f64; 2],
}

/// What the simulated driver does in the visitor's place.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum StoryAct {
    /// Opens a KSS prompt.
    AskRating,
    /// Answers it, if the visitor has not.
    Rate(u8),
    /// Answers whatever sounds.
    Acknowledge,
}
