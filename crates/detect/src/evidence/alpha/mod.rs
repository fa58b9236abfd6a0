//! Closed eyes from EEG, where closing them brings out the alpha rhythm.
//!
//! Each channel's `rhythms` are taken against the person's own open-eyed spectrum. The `features`
//! add their closed-eyed one, and the `network` says where between the two the present lies.

mod detector;
mod features;
mod front_end;
mod network;
mod rhythms;
mod streaming;
mod tracker;

pub(crate) use detector::AlphaDetector;
pub use features::{Features, PLANES};
pub use front_end::AlphaFrontEnd;
pub use network::{CONTEXT_STEPS, Network};
pub use rhythms::BINS;
pub(crate) use streaming::StreamingNetwork;
pub(super) use tracker::AlphaTracker;
