//! Eye state from occipital EEG, where closing the eyes brings out the alpha rhythm.

mod closure;
mod features;
mod network;
mod rhythms;
mod streaming;

pub(crate) use closure::ClosureTracker;
pub use features::{Features, PLANES};
pub use network::{CONTEXT_STEPS, Network};
pub use rhythms::BINS;
pub(crate) use rhythms::Rhythms;
pub(crate) use streaming::StreamingNetwork;
