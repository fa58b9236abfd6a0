//! Blinks as DC amplifiers show them in life: with a long tail, of very mixed sizes, and in bursts.

use std::ops::Range;

use rand::Rng;
use rand_chacha::ChaCha8Rng;

use super::{
    board::add,
    closure::Edge,
    rate::{RATE_HZ, samples_in},
    truth::Truth,
};
use crate::random::log_uniform;

/// The lids count as down beyond this share of a blink, as in the simulator.
pub(super) const DOWN: f32 = 0.4;
const BURST_SHARE: f64 = 0.08;
const FORCED_SHARE: f64 = 0.05;
/// Some people seldom close the lids all the way.
const PARTIAL_SHARES: Range<f64> = 0.03..0.55;

/// Adds one person's blinks to a vertical potential, wherever the eyes are open.
pub(super) fn add_blinking(potential: &mut [f32], truth: &mut Truth, rng: &mut ChaCha8Rng) {
    let (interval_s, slowness) = (log_uniform(1.0, 40.0, rng), log_uniform(0.7, 1.7, rng));
    let tail_s = log_uniform(0.045, 0.2, rng);
    let spread = rng.random_range(1.15..1.7);
    let partial_share = log_uniform(PARTIAL_SHARES.start, PARTIAL_SHARES.end, rng);
    let mut time_s = rng.random_range(1.5..6.0);
    while samples_in(time_s) < potential.len() {
        let (count, height) = match rng.random::<f64>() {
            share if share < BURST_SHARE => (rng.random_range(2..7), log_uniform(1.0, 2.8, rng)),
            share if share < BURST_SHARE + FORCED_SHARE => (1, log_uniform(1.3, 2.5, rng)),
            share if share > 1.0 - partial_share => (1, rng.random_range(0.45..0.75)),
            _ => (1, log_uniform(1.0 / spread, spread, rng)),
        };
        for _ in 0..count {
            let shape = blink(
                slowness * log_uniform(0.8, 1.3, rng),
                tail_s * log_uniform(0.75, 1.4, rng),
                rng,
            );
            let Some(down_s) = down_s(&shape, time_s) else { continue };
            if truth.may_blink_in(time_s..down_s.end + 0.15) {
                add_at(potential, time_s, &shape, height);
                truth.blinks_s.push(down_s.clone());
            }
            time_s = down_s.end + rng.random_range(0.03..0.2);
        }
        time_s -= interval_s * rng.random_range(0.02..1.0_f64).ln();
    }
}

/// Adds an ordinary blink that begins at `time_s`, and gives the time for which its lids are down.
pub(super) fn add_blink(
    potential: &mut [f32],
    time_s: f64,
    rng: &mut ChaCha8Rng,
) -> Option<Range<f64>> {
    let shape = blink(log_uniform(0.8, 2.0, rng), log_uniform(0.045, 0.15, rng), rng);
    add_at(potential, time_s, &shape, log_uniform(0.7, 1.5, rng));
    down_s(&shape, time_s)
}

fn add_at(potential: &mut [f32], time_s: f64, shape: &[f32], height: f64) {
    add(potential.get_mut(samples_in(time_s)..).unwrap_or_default(), shape, height as f32);
}

fn blink(slowness: f64, tail_s: f64, rng: &mut ChaCha8Rng) -> Vec<f32> {
    let closing_s = 0.11 * slowness;
    let closing = Edge::random(closing_s, 0.0, rng);
    let opens_s = closing_s + slowness * slowness * rng.random_range(-0.06..0.05_f64).max(0.0);
    let level = |i: usize| {
        let time_s = i as f64 / RATE_HZ;
        // Lids begin to rise gently, and then ever more slowly near their rest.
        let open_s = (time_s - opens_s).max(0.0).hypot(0.05 * slowness) - 0.05 * slowness;
        (closing.at(time_s) * (-open_s / tail_s).exp()) as f32
    };
    (0..samples_in(opens_s + 0.1 + 6.0 * tail_s)).map(level).collect()
}

fn down_s(shape: &[f32], start_s: f64) -> Option<Range<f64>> {
    let time_s = |i: usize| start_s + i as f64 / RATE_HZ;
    Some(
        time_s(shape.iter().position(|&lids| lids > DOWN)?)
            ..time_s(shape.iter().rposition(|&lids| lids > DOWN)?),
    )
}
