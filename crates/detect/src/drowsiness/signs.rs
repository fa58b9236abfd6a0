//! What each sign of drowsiness counts for. The weights are judgement, guided by which measures
//! studies of sleepy drivers find most telling; none is fitted to ratings.

use serde::{Deserialize, Serialize};

/// A measure that speaks for drowsiness.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Sign {
    /// The share of time with closed eyes, blinks excluded.
    Perclos,
    /// How long the lids stay down in a blink.
    BlinkDuration,
    /// How fast they come up, for the blink's size.
    ReopeningSpeed,
    /// How fast they go down, for the blink's size.
    ClosingSpeed,
    /// How often the person blinks.
    BlinkRate,
    /// Rolling of the eyes.
    SlowEyeMovements,
    /// Theta / beta. Alpha is left out: it comes with closed eyes, and goes as sleep begins.
    EegSlowing,
}

impl Sign {
    /// For people to read.
    pub fn name(self) -> &'static str {
        match self {
            Self::Perclos => "Eyes closed (PERCLOS)",
            Self::BlinkDuration => "Blink duration",
            Self::ReopeningSpeed => "Lid reopening speed",
            Self::ClosingSpeed => "Lid closing speed",
            Self::BlinkRate => "Blink rate",
            Self::SlowEyeMovements => "Slow eye movements",
            Self::EegSlowing => "EEG θ / β",
        }
    }

    /// Lid speeds are in full travels a second.
    pub fn unit(self) -> &'static str {
        match self {
            Self::Perclos | Self::SlowEyeMovements => "%",
            Self::BlinkDuration => "ms",
            Self::ReopeningSpeed | Self::ClosingSpeed => "/s",
            Self::BlinkRate => "/min",
            Self::EegSlowing => "",
        }
    }

    /// Nothing up to an alert person's own variation, then rising to the sign's full weight.
    pub(super) fn contribution(self, value: f32, baseline: f32) -> f32 {
        let (measure, harmless, severe, weight) = match self {
            // Enough alone: 15% reaches the warning, above the 10% at which drivers microsleep.
            Self::Perclos => (value, 0.0, 20.0, 1.0),
            // The earliest and surest sign; blinks nearly double in length on the way to sleep.
            Self::BlinkDuration => (value / baseline, 1.12, 1.7, 0.45),
            Self::ReopeningSpeed => (baseline / value, 1.1, 1.5, 0.25),
            Self::ClosingSpeed => (baseline / value, 1.1, 1.4, 0.2),
            // Talking and dry air raise it too, and some people's falls.
            Self::BlinkRate => (value / baseline, 1.3, 2.2, 0.1),
            // They belong to sleep onset itself.
            Self::SlowEyeMovements => (value, 3.0, 25.0, 0.25),
            // Muscle moves it a great deal, so alone it stays below every alert.
            Self::EegSlowing => (value / baseline, 1.0, 3.0, 0.15),
        };
        let severity = (measure - harmless) / (severe - harmless);
        if severity.is_nan() { 0.0 } else { weight * severity.clamp(0.0, 1.0) }
    }
}
