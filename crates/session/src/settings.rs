use serde::{Deserialize, Serialize};
use wakeful_detect::{Detector, Mains, Sensitivity};

/// What the user sets for a session. A protocol file holds them too.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    /// Which mains frequency to notch.
    pub mains: Mains,
    /// How early drowsiness is warned of.
    pub sensitivity: Sensitivity,
    /// The time between KSS prompts. Zero asks on demand only.
    pub rating_interval_min: u32,
    /// Alerts are logged and not sounded. A fault still sounds.
    pub silent: bool,
    /// What watches the eyes. Taken when a session starts, and kept until it ends.
    pub detector: Detector,
}

impl Settings {
    /// For a session that has started, and so keeps its detector.
    pub(crate) fn change_to(&mut self, other: Self) {
        *self = Self { detector: self.detector, ..other };
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            mains: Mains::Auto,
            sensitivity: Sensitivity::Normal,
            rating_interval_min: 5,
            silent: false,
            detector: Detector::default(),
        }
    }
}
