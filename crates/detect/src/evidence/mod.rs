//! The second stage: what the channels show. The lids, alpha and the classic detectors each give an
//! opinion of the eyes through one trait, and know nothing of one another.

pub mod alpha;
pub mod body;
pub mod classic;
mod cue;
pub mod lids;
mod opinion;

pub use cue::{ClosureCue, PastCue};
pub use opinion::Eyes;
pub(crate) use opinion::{
    Amplifier, Blink, BlinkWait, ByDetector, CheckFinding, Detectors, EyeDetector, Opinion,
    Sighting,
};

/// The past that every channel keeps, to read it again once a blink or a check has shown how.
const KEPT_STEPS: usize = 48;
