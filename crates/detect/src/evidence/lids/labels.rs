//! What a detector says about each sixteenth of a second.

use super::{FRAMES_PER_STEP, highest, montage::LidStep};
use crate::{Error, convolution::probability_from_log_odds};

/// The time that one frame of labels covers.
pub const FRAME_S: f64 = crate::STEP_S / FRAMES_PER_STEP as f64;
/// A movement is named this long after it happened, once its shape can be seen.
pub const LABEL_LAG_S: f64 = 0.5;
/// How many kinds of [`Class`] there are.
pub const CLASSES: usize = 6;
/// The classes, then `closed`, `sustained`, `reopened` and `sustained_quickly`.
pub const HEADS: usize = CLASSES + 4;

/// What the eyes are doing in one frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// Nothing.
    Still,
    /// A blink or the start of a closure; only its length says which.
    LidsDown,
    /// A quick shift of the gaze.
    Saccade,
    /// A rolling of the eyes.
    SlowMovement,
    /// Movement that is not the eyes'.
    Artefact,
    /// A yawn.
    Yawn,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Frame {
    /// The probability of each [`Class`], [`LABEL_LAG_S`] ago.
    pub classes: [f32; CLASSES],
    /// The probability that the lids have now been down for longer than a blink, however long.
    pub closed: f32,
    /// The probability that they have just been down for a second.
    pub sustained: f32,
    /// The same for lids that fell quickly. Drift and yawns do not mimic those.
    pub sustained_quickly: f32,
    /// If they were closed, the probability that they have just opened.
    pub reopened: f32,
}

impl Frame {
    /// From a network's [`HEADS`].
    pub(super) fn from_logits(logits: &[f32]) -> Self {
        let top = highest(&logits[..CLASSES]);
        let odds: [f32; CLASSES] = std::array::from_fn(|class| (logits[class] - top).exp());
        let total: f32 = odds.iter().sum();
        let [closed, sustained, reopened, sustained_quickly] =
            std::array::from_fn(|head| probability_from_log_odds(logits[CLASSES + head]));
        let classes = odds.map(|odds| odds / total);
        Self { classes, closed, sustained, sustained_quickly, reopened }
    }
}

/// A detector of lid movements.
pub(crate) trait LidLabeller: Send + Sync {
    /// Forgets the steps so far.
    fn restart(&mut self) -> Result<(), Error>;
    /// Gives [`FRAMES_PER_STEP`] frames for each step.
    fn label(&mut self, steps: &[LidStep]) -> Result<Vec<Frame>, Error>;
}
