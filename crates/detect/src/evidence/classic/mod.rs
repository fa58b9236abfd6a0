//! The classic detectors of closed eyes in occipital EEG. Each is a few measures of the signal,
//! taken against their level in calibration, and a rule that turns them into a probability.

mod alpha_envelope;
mod alpha_spectrum;
mod decision_tree;
mod detector;
mod levels;
mod measures;
mod narrow_band;
mod rule;

pub(crate) use alpha_envelope::ALPHA_ENVELOPE;
pub(crate) use alpha_spectrum::ALPHA_SPECTRUM;
pub(crate) use decision_tree::DECISION_TREE;
pub use decision_tree::WINDOW_S;
pub(crate) use detector::ClassicDetector;
pub use levels::LevelMeter;
pub(crate) use levels::reads;
pub use measures::{Levels, MEASURES};
pub(crate) use narrow_band::NARROW_BAND;
pub use rule::{CLASSES, Class, ClassicMethod, DEPTH, Rule, Threshold, Tree};
