//! What can come of a closure check.

use serde::{Deserialize, Serialize};

use crate::evidence::ClosureCue;

/// Whether this set-up has been shown to see closed eyes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum CheckState {
    /// There has been no check.
    #[default]
    Unchecked,
    /// From the cue to close until the result.
    Running,
    /// The last check passed, and still holds.
    Passed,
    /// The last check failed, for this reason.
    Failed(CheckFailure),
    /// It had passed, but the gain, the polarity, the contact or the channels have changed since.
    Outdated,
}

/// Why a closure check failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum CheckFailure {
    /// No channel is of a kind or a rate that could show the eyes.
    NoChannel,
    /// The signal was unusable for part of the check.
    BadSignal,
    /// No channel changed on the cues.
    NothingSeen,
    /// Blinks show, but the closure did not.
    OnlyBlinks,
    /// The closure shows, but would raise no alarm.
    TooFaint,
    /// The check did not run to its end.
    Interrupted,
    /// Movement or muscle drowned the EEG while the eyes were closed.
    Movement,
    /// The signal is so noisy that a blink could not be told from it.
    Noise,
}

impl CheckFailure {
    /// The likely cause, as a sentence.
    pub fn cause(self) -> &'static str {
        self.words()[0]
    }

    /// What to do about it, as a sentence.
    pub fn remedy(self) -> &'static str {
        self.words()[1]
    }

    fn words(self) -> [&'static str; 2] {
        match self {
            Self::NoChannel => [
                "No channel could show the eyes.",
                "Connect an EOG or EEG channel that is sampled at 45 Hz or more.",
            ],
            Self::BadSignal => [
                "The signal was lost, flat, clipped or swamped during the check.",
                "Press the electrodes on, check the leads, and lower the gain if it clips.",
            ],
            Self::NothingSeen => [
                "No channel changed when the eyes closed.",
                "Move one electrode just above an eyebrow, and the other below that eye or behind the ear.",
            ],
            Self::OnlyBlinks => [
                "Blinks show, but the closure did not.",
                "Hold still, close the eyes at once on the cue, and keep them closed until told.",
            ],
            Self::TooFaint => [
                "The closure shows, but too faintly to raise the alarm.",
                "Move an electrode nearer to an eyebrow, clean the skin under it, and hold still.",
            ],
            Self::Movement => [
                "Movement or muscle drowned the signal while the eyes were closed.",
                "Sit still, relax the jaw and the neck, and see that no lead pulls on an electrode.",
            ],
            Self::Noise => [
                "The signal is too noisy to tell a blink from it.",
                "Clean and moisten the skin, press each electrode on, and hold still.",
            ],
            Self::Interrupted => ["The check was cut short.", "Do it again."],
        }
    }
}

/// What one closure check found.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CheckResult {
    /// Whether the detector, adapted to this closure, would have raised the alarm for it.
    pub passed: bool,
    /// The names of the channels that showed it.
    pub channels: Vec<String>,
    /// What was seen, or the cause and the remedy, for people to read.
    pub reason: String,
    /// `None` if it passed.
    pub failure: Option<CheckFailure>,
    /// How long after the cue to close the alarm would have sounded.
    pub alarm_after_s: Option<f64>,
    /// When the eyes were told to close and to open.
    pub cue: ClosureCue,
}

impl CheckResult {
    pub(super) fn passed(
        cue: ClosureCue,
        channels: Vec<String>,
        signs: &str,
        alarm_s: f64,
    ) -> Self {
        let after_s = alarm_s - cue.start_s();
        let reason = format!(
            "The closure showed in {signs}. The alarm would have sounded {after_s:.1} s after the cue."
        );
        Self { passed: true, channels, reason, failure: None, alarm_after_s: Some(after_s), cue }
    }

    pub(crate) fn failed(cue: ClosureCue, failure: CheckFailure) -> Self {
        let (channels, reason) = (Vec::new(), format!("{} {}", failure.cause(), failure.remedy()));
        Self { passed: false, channels, reason, failure: Some(failure), alarm_after_s: None, cue }
    }
}

/// A channel that the eyes are being read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct WatchedChannel {
    /// Its place among the engine's channels.
    pub channel: usize,
    /// Whether the lids are read from it.
    pub lids: bool,
    /// Whether the alpha rhythm is.
    pub alpha: bool,
    /// Neither its role nor a closure check says so: it was chosen because it shows blinks.
    pub is_guess: bool,
}
