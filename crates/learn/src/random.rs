//! The draws that training episodes are made from.

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

/// Uniform in the logarithm: halving is as likely as doubling.
pub(crate) fn log_uniform(low: f64, high: f64, rng: &mut ChaCha8Rng) -> f64 {
    rng.random_range(low.ln()..high.ln()).exp()
}

pub(crate) fn either_sign(size: f64, rng: &mut ChaCha8Rng) -> f64 {
    if rng.random() { size } else { -size }
}

pub(crate) fn pick<'a, T>(items: &'a [T], rng: &mut ChaCha8Rng) -> &'a T {
    &items[rng.random_range(0..items.len())]
}

/// White, with a deviation of 1.
pub(crate) fn noise(len: usize, rng: &mut ChaCha8Rng) -> Vec<f32> {
    rng.sample_iter(StandardNormal).take(len).collect()
}

/// For playing samples at a drawn speed.
pub(crate) fn interpolated(samples: &[f32], position: f64) -> f32 {
    let index = position as usize;
    samples[index] + (position - index as f64) as f32 * (samples[index + 1] - samples[index])
}
