//! What everyday life adds to a real recording, whether the eyes are open or closed: slow waves of
//! several blinks' height, bursts of movement, slipping electrodes and interference.

use std::f64::consts::{PI, TAU};

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use wakeful_dsp::Filter;

use super::{
    amplifier::filter,
    board::{add, coloured_noise},
    closure::Edge,
    rate::{RATE_HZ, samples_in},
};
use crate::random::{either_sign, log_uniform};

/// The shares of scenes with each.
const WAVE_SHARE: f64 = 0.12;
const BURST_SHARE: f64 = 0.25;
const SPINDLE_SHARE: f64 = 0.12;
const TONE_SHARE: f64 = 0.1;
/// The share of channels whose electrode slips now and then.
const POP_SHARE: f64 = 0.3;

/// `sizes` are those of a blink on each channel.
pub(super) fn add_disturbances(channels: &mut [Vec<f32>], sizes: &[f32], rng: &mut ChaCha8Rng) {
    let (len, is_alone) = (channels[0].len(), channels.len() == 1);
    let mut shared = vec![0.0; len];
    if rng.random_bool(WAVE_SHARE) {
        add_slow_waves(&mut shared, rng);
    }
    if rng.random_bool(BURST_SHARE) {
        add_bursts(&mut shared, rng);
    }
    add_spindles(&mut shared, rng);
    if rng.random_bool(TONE_SHARE) {
        let (size, hz) = (log_uniform(0.01, 0.15, rng), rng.random_range(3.0..20.0));
        for (i, sample) in shared.iter_mut().enumerate() {
            *sample += (size * (TAU * hz * i as f64 / RATE_HZ).sin()) as f32;
        }
    }
    // What moves the reference electrode shows alike on every channel.
    let spread = log_uniform(0.03, 1.0, rng) as f32;
    for (signal, &size) in channels.iter_mut().zip(sizes) {
        add(signal, &shared, size * (1.0 + spread * rng.random_range(-1.0..1.0)));
        // Alone, such an electrode could not be told from a closure.
        if !is_alone && rng.random_bool(POP_SHARE) {
            add_pops(signal, size, rng);
        }
    }
}

/// In some scenes. Open eyes give bursts of alpha too.
pub(super) fn add_spindles(signal: &mut [f32], rng: &mut ChaCha8Rng) {
    if !rng.random_bool(SPINDLE_SHARE) {
        return;
    }
    let (size, hz) = (log_uniform(0.015, 0.15, rng), rng.random_range(8.5..12.0));
    for _ in 0..rng.random_range(1..6) {
        let length_s = log_uniform(1.0, 8.0, rng);
        for (time_s, sample) in random_stretch(signal, length_s, rng) {
            let swell = (time_s.min(length_s - time_s) / 0.3).min(1.0);
            *sample += (size * swell * (TAU * hz * time_s).sin()) as f32;
        }
    }
}

fn add_slow_waves(signal: &mut [f32], rng: &mut ChaCha8Rng) {
    let usual_height = log_uniform(0.2, 3.0, rng);
    for _ in 0..rng.random_range(4..18) {
        let height = usual_height * rng.random_range(-0.5..1.3);
        let (rise_s, fall_s) = (log_uniform(0.9, 3.0, rng), log_uniform(0.8, 5.0, rng));
        let (rise, fall) = (Edge::random(rise_s, 0.0, rng), Edge::random(fall_s, 0.0, rng));
        for (time_s, sample) in random_stretch(signal, rise_s + fall_s, rng) {
            *sample += (height * (rise.at(time_s) - fall.at(time_s - rise_s))) as f32;
        }
    }
}

fn add_bursts(signal: &mut [f32], rng: &mut ChaCha8Rng) {
    for _ in 0..rng.random_range(1..7) {
        let (size, length_s) = (log_uniform(0.06, 0.9, rng), log_uniform(0.6, 8.0, rng));
        let mut burst = coloured_noise(samples_in(length_s), log_uniform(0.7, 8.0, rng), rng);
        filter(&mut burst, Filter::low_pass(2, log_uniform(3.0, 40.0, rng), RATE_HZ));
        for ((time_s, sample), noise) in random_stretch(signal, length_s, rng).zip(burst) {
            *sample += (size * (PI * time_s / length_s).sin()) as f32 * noise;
        }
    }
}

/// Jumps that die away.
fn add_pops(signal: &mut [f32], size: f32, rng: &mut ChaCha8Rng) {
    for _ in 0..rng.random_range(1..6) {
        let height = either_sign(log_uniform(0.3, 4.0, rng), rng);
        let (rise_s, decay_s) = (log_uniform(0.008, 0.7, rng), log_uniform(0.08, 1.5, rng));
        for (time_s, sample) in random_stretch(signal, rise_s + 6.0 * decay_s, rng) {
            let left = ((rise_s - time_s).min(0.0) / decay_s).exp();
            *sample += size * (height * (time_s / rise_s).min(1.0) * left) as f32;
        }
    }
}

/// Each sample comes with its time since the stretch began.
fn random_stretch<'a>(
    signal: &'a mut [f32],
    length_s: f64,
    rng: &mut ChaCha8Rng,
) -> impl Iterator<Item = (f64, &'a mut f32)> + use<'a> {
    let start = rng.random_range(0..signal.len());
    let samples = signal[start..].iter_mut().take(samples_in(length_s));
    samples.enumerate().map(|(i, sample)| (i as f64 / RATE_HZ, sample))
}
