//! What cheap boards and moving people add to EEG, whatever the eyes do.

use std::f64::consts::{PI, TAU};

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;
use wakeful_dsp::Filter;

use super::track::{amplitude, filtered, wander};
use crate::{
    eye_state::corpus::{RATE_HZ, Stretch},
    random::{log_uniform, noise},
};

/// Each adds to a signal whose typical amplitude is `size`.
type Nuisance = fn(&mut [f32], f32, &mut ChaCha8Rng);

/// With the share of episodes that get each.
const NUISANCES: [(f64, Nuisance); 7] = [
    (0.4, add_slow_background),
    (0.3, add_amplifier_noise),
    (0.4, add_muscle),
    (0.4, add_blinks),
    (0.25, add_knocks),
    (0.2, add_mains),
    (0.25, add_other_rhythm),
];

pub(super) fn spoil(channels: &mut Stretch, rng: &mut ChaCha8Rng) {
    let present: Vec<Nuisance> = NUISANCES
        .iter()
        .filter(|(share, _)| rng.random_bool(*share))
        .map(|&(_, add)| add)
        .collect();
    let amplifier = random_amplifier(rng);
    let contact_drift = rng.random_range(0.0..0.3);
    for channel in channels {
        let size = amplitude(&filtered(channel, &mut Filter::band_pass(2, 4.0, 24.0, RATE_HZ)));
        for add in &present {
            add(channel, size, rng);
        }
        let polarity = if rng.random() { 1.0 } else { -1.0 };
        let gain = polarity * log_uniform(0.01, 100.0, rng) as f32;
        let contact = wander(channel.len(), rng.random_range(10.0..50.0), contact_drift, rng);
        *channel = filtered(channel, &mut amplifier.clone());
        channel.iter_mut().zip(contact).for_each(|(sample, contact)| *sample *= gain * contact);
    }
}

fn random_amplifier(rng: &mut ChaCha8Rng) -> Filter {
    Filter::high_pass(2, log_uniform(0.2, 5.0, rng), RATE_HZ).then(Filter::low_pass(
        2,
        log_uniform(15.0, 60.0, rng),
        RATE_HZ,
    ))
}

fn add_slow_background(signal: &mut [f32], size: f32, rng: &mut ChaCha8Rng) {
    let kept = rng.random_range(0.85..0.99);
    let step = size * log_uniform(0.05, 0.35, rng) as f32;
    let restlessness = wander(signal.len(), rng.random_range(2.0..20.0), 0.4, rng);
    let mut level = 0.0;
    for (i, kick) in noise(signal.len(), rng).into_iter().enumerate() {
        level = kept * level + step * restlessness[i] * kick;
        signal[i] += level;
    }
}

fn add_amplifier_noise(signal: &mut [f32], size: f32, rng: &mut ChaCha8Rng) {
    let level = size * log_uniform(0.1, 1.0, rng) as f32;
    signal.iter_mut().for_each(|sample| *sample += level * rng.sample::<f32, _>(StandardNormal));
}

fn add_muscle(signal: &mut [f32], size: f32, rng: &mut ChaCha8Rng) {
    let mut colour = Filter::high_pass(2, rng.random_range(8.0..30.0), RATE_HZ);
    let activity = filtered(&noise(signal.len(), rng), &mut colour);
    let tension = wander(signal.len(), log_uniform(0.5, 20.0, rng), 1.0, rng);
    let level = size * log_uniform(0.1, 0.8, rng) as f32;
    for (i, sample) in signal.iter_mut().enumerate() {
        *sample += level * tension[i] * activity[i];
    }
}

fn add_blinks(signal: &mut [f32], size: f32, rng: &mut ChaCha8Rng) {
    let height = f64::from(size) * log_uniform(1.0, 10.0, rng);
    scatter(signal, 5.0, rng, |rng| {
        let len = (rng.random_range(0.15..0.5) * RATE_HZ) as usize;
        (0..len).map(|i| height * (PI * i as f64 / len as f64).sin().powi(2)).collect()
    });
}

/// A tugged lead: a jump that rings down through the amplifier.
fn add_knocks(signal: &mut [f32], size: f32, rng: &mut ChaCha8Rng) {
    scatter(signal, 15.0, rng, |rng| {
        let height = f64::from(size) * log_uniform(2.0, 25.0, rng);
        let (decay_s, ringing_hz) = (log_uniform(0.03, 0.4, rng), log_uniform(0.5, 9.0, rng));
        let times_s = (0..(5.0 * decay_s * RATE_HZ) as usize).map(|i| i as f64 / RATE_HZ);
        times_s.map(|t| height * (-t / decay_s).exp() * (TAU * ringing_hz * t).cos()).collect()
    });
}

/// Theta comes with drowsiness and beta with effort, while the eyes are still open.
fn add_other_rhythm(signal: &mut [f32], size: f32, rng: &mut ChaCha8Rng) {
    let band_hz = if rng.random_bool(0.7) { 3.5..6.5 } else { 15.0..22.0 };
    let mut resonance =
        Filter::resonator(rng.random_range(band_hz), log_uniform(0.1, 1.0, rng), RATE_HZ);
    let rhythm = filtered(&noise(signal.len(), rng), &mut resonance);
    let level = size / amplitude(&rhythm) * log_uniform(0.3, 2.5, rng) as f32;
    let swell = wander(signal.len(), log_uniform(5.0, 60.0, rng), 0.9, rng);
    for (i, sample) in signal.iter_mut().enumerate() {
        *sample += level * swell[i].min(2.0) * rhythm[i];
    }
}

fn add_mains(signal: &mut [f32], size: f32, rng: &mut ChaCha8Rng) {
    let hz = if rng.random() { 50.0 } else { 60.0 } * rng.random_range(0.98..1.02);
    let height = f64::from(size) * log_uniform(0.5, 15.0, rng);
    for (i, sample) in signal.iter_mut().enumerate() {
        *sample += (height * (TAU * hz * i as f64 / RATE_HZ).sin()) as f32;
    }
}

fn scatter(
    signal: &mut [f32],
    mean_interval_s: f64,
    rng: &mut ChaCha8Rng,
    shape: impl Fn(&mut ChaCha8Rng) -> Vec<f64>,
) {
    for _ in 0..(signal.len() as f64 / RATE_HZ / mean_interval_s) as usize {
        let start = rng.random_range(0..signal.len());
        signal[start..].iter_mut().zip(shape(rng)).for_each(|(sample, x)| *sample += x as f32);
    }
}
