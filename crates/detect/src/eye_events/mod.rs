//! Eye events from EOG, or from frontal EEG in its place.

mod gauge;
mod labels;
mod lane;
mod network;
mod streaming;
mod tracker;
mod velocity;
mod view;

pub use labels::{CLASSES, Class, FRAME_S, FRAMES_PER_STEP, LABEL_LAG_S};
pub use lane::LATENCY_S;
pub(crate) use lane::Lane;
pub use network::{CONTEXT_FRAMES, HEADS, Network};
pub use streaming::{INPUT_SAMPLES, StreamingNetwork};
pub(crate) use tracker::{Blink, Findings, Tracker};
pub(crate) use velocity::VelocityThreshold;
pub use view::{PLANES, View};

/// The rate at which eye movements are analysed.
pub const RATE_HZ: f64 = 64.0;
pub const SAMPLES_PER_FRAME: usize = 4;
const SAMPLES_PER_STEP: usize = FRAMES_PER_STEP * SAMPLES_PER_FRAME;

const fn samples_in(seconds: f64) -> usize {
    (seconds * RATE_HZ) as usize
}

fn lowest(samples: &[f32]) -> f32 {
    samples.iter().copied().fold(f32::INFINITY, f32::min)
}

fn highest(samples: &[f32]) -> f32 {
    samples.iter().copied().fold(f32::NEG_INFINITY, f32::max)
}
