//! Lid and eye movements, from EOG or from any electrode near enough to the eyes.
//!
//! Each channel becomes a `trace` at one rate. The person's `blinks`, and the `edges` of a cued
//! closure with the `high_pass` that explains them, give a `profile` of the set-up. By that the
//! `montage` joins the channels into one signal of known sign, size and decay, which a labeller
//! reads: the `network`, or `velocity`. The `tracker` turns its frames into `movements` and a
//! state of the eyes, and the `detector` runs all of these.

mod band_power;
mod blinks;
mod change;
mod closing;
mod detector;
mod earlier_formats;
mod edges;
mod front_end;
mod high_pass;
mod inputs;
mod labels;
mod loose_contact;
mod matched_filter;
mod montage;
mod movements;
mod near_misses;
mod network;
mod profile;
mod proof;
mod pulse;
mod saccades;
mod streaming;
mod trace;
mod tracker;
mod velocity;

pub(crate) use detector::LidDetector;
pub(crate) use earlier_formats::EarlierNetwork;
pub use front_end::{LidFrontEnd, Reading};
pub use inputs::FRAME_INPUTS;
pub use labels::{CLASSES, Class, FRAME_S, HEADS, LABEL_LAG_S};
pub(crate) use labels::{Frame, LidLabeller};
pub use montage::LidStep;
pub use network::{CONTEXT_FRAMES, Network};
pub use profile::Adaptation;
pub use streaming::StreamingNetwork;
pub use trace::{LATENCY_S, Visibility};
pub(crate) use velocity::VelocityThreshold;

/// The rate at which eye movements are analysed.
pub const RATE_HZ: f64 = 64.0;
/// How many frames of labels a step has.
pub const FRAMES_PER_STEP: usize = 4;
const SAMPLES_PER_FRAME: usize = 4;
const SAMPLES_PER_STEP: usize = FRAMES_PER_STEP * SAMPLES_PER_FRAME;
/// A mean over this many samples has no alpha in it.
const ALPHA_PERIOD: usize = 6;

const fn samples_in(seconds: f64) -> usize {
    (seconds * RATE_HZ) as usize
}

fn lowest(samples: &[f32]) -> f32 {
    samples.iter().copied().fold(f32::INFINITY, f32::min)
}

fn highest(samples: &[f32]) -> f32 {
    samples.iter().copied().fold(f32::NEG_INFINITY, f32::max)
}

fn mean(samples: &[f32]) -> f32 {
    samples.iter().sum::<f32>() / samples.len() as f32
}

/// Zero for no values.
fn quantile(values: impl Iterator<Item = f32>, share: f32) -> f32 {
    let mut values: Vec<f32> = values.collect();
    let place = (share * values.len() as f32) as usize;
    wakeful_dsp::nth_smallest(&mut values, place).unwrap_or(0.0)
}

fn median(values: impl Iterator<Item = f32>) -> f32 {
    quantile(values, 0.5)
}
