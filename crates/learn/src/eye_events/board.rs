//! Simulated electrodes and their amplifier.

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use wakeful_dsp::Filter;

use super::{
    amplifier::{Coupling, filter},
    closure::Edge,
    rate::{RATE_HZ, samples_in},
};
use crate::random::{either_sign, log_uniform, noise};

/// The shares of boards with the large slow waves of sweat, with rails, with a tense forehead, and
/// with something that repeats about once a second: a pulse under an electrode, or reading.
const SWEAT_SHARE: f64 = 0.3;
const RAIL_SHARE: f64 = 0.1;
const TENSE_SHARE: f64 = 0.3;
const SAWTOOTH_SHARE: f64 = 0.1;

/// Sizes are in blinks.
pub(super) struct Board {
    pub coupling: Coupling,
    white: f32,
    /// Muscle that comes and goes.
    tension: f32,
    /// Brain waves and skin potentials: the size and the corner of each band of noise.
    coloured: [(f32, f64); 3],
    alpha: f32,
    sawtooth: f64,
    slope_per_s: f64,
    sweat: f64,
    /// How much of the sweat is the reference electrode's, and so the same on every channel.
    shared_sweat: f32,
    top_hz: f64,
    rail: f32,
}

impl Board {
    pub fn random(rng: &mut ChaCha8Rng) -> Self {
        let coupling = Coupling::random(rng);
        let has_rail = !matches!(coupling, Coupling::Direct) && rng.random_bool(RAIL_SHARE);
        let mut sometimes = |share: f64, low: f64, high: f64| {
            if rng.random_bool(share) { log_uniform(low, high, rng) } else { 0.0 }
        };
        let coloured = [(0.003, 0.11, 3.0), (0.005, 0.22, 0.25), (0.03, 1.2, 0.01)]
            .map(|(low, high, corner_hz)| (sometimes(1.0, low, high) as f32, corner_hz));
        let [tension, sawtooth, slope_per_s, sweat] = [
            sometimes(TENSE_SHARE, 0.03, 0.3),
            sometimes(SAWTOOTH_SHARE, 0.05, 0.3),
            sometimes(0.5, 0.01, 2.0),
            sometimes(SWEAT_SHARE, 0.3, 14.0),
        ];
        Self {
            coupling,
            white: log_uniform(0.002, 0.08, rng) as f32,
            tension: tension as f32,
            coloured,
            alpha: log_uniform(0.001, 0.1, rng) as f32,
            sawtooth: either_sign(sawtooth, rng),
            slope_per_s: either_sign(slope_per_s, rng),
            sweat,
            shared_sweat: rng.random(),
            top_hz: log_uniform(7.0, 90.0, rng),
            rail: if has_rail { log_uniform(0.8, 2.5, rng) as f32 } else { f32::INFINITY },
        }
    }

    /// `shared_sweat` is one run of [`Self::sweat`], the same for each of the board's channels.
    pub fn record(
        &self,
        signal: &mut [f32],
        muscle: &[f32],
        shared_sweat: &[f32],
        rng: &mut ChaCha8Rng,
    ) {
        let len = signal.len();
        let tensing = coloured_noise(len, 0.05, rng);
        for (i, white) in noise(len, rng).into_iter().enumerate() {
            let size = self.white + 0.7 * muscle[i] + self.tension * tensing[i].clamp(0.0, 1.5);
            signal[i] += size * white + (self.slope_per_s * i as f64 / RATE_HZ) as f32;
        }
        for (size, corner_hz) in self.coloured {
            add(signal, &coloured_noise(len, corner_hz, rng), size);
        }
        let mut alpha = noise(len, rng);
        filter(&mut alpha, Filter::resonator(rng.random_range(8.5..12.0), 1.5, RATE_HZ));
        add(signal, &alpha, 5.0 * self.alpha);
        self.add_sawtooth(signal, rng);
        add(signal, shared_sweat, self.shared_sweat.sqrt());
        add(signal, &self.sweat(len, rng), (1.0 - self.shared_sweat).sqrt());
        self.coupling.apply(signal);
        filter(signal, Filter::low_pass(2, self.top_hz, RATE_HZ));
        signal.iter_mut().for_each(|sample| *sample = sample.clamp(-self.rail, self.rail));
    }

    /// The level heads for somewhere new every few seconds. Empty on a dry skin.
    pub fn sweat(&self, len: usize, rng: &mut ChaCha8Rng) -> Vec<f32> {
        let (mut waves, mut level) = (Vec::new(), 0.0);
        let (pace_s, restless_share) = (log_uniform(1.3, 6.0, rng), rng.random_range(0.25..1.0));
        while self.sweat > 0.0 && waves.len() < len {
            let length_s = pace_s * log_uniform(0.5, 2.5, rng);
            let size = self.sweat * if rng.random_bool(restless_share) { 1.0 } else { 0.15 };
            let change = size * rng.random_range(-1.0..1.0) - 0.3 * level;
            let edge = Edge::random(length_s, 0.0, rng);
            let at = |i: usize| (level + change * edge.at(i as f64 / RATE_HZ)) as f32;
            waves.extend((0..samples_in(length_s)).map(at));
            level += change;
        }
        waves
    }

    fn add_sawtooth(&self, signal: &mut [f32], rng: &mut ChaCha8Rng) {
        if self.sawtooth == 0.0 {
            return;
        }
        let (period_s, return_s) = (log_uniform(0.7, 2.5, rng), log_uniform(0.04, 0.2, rng));
        for (i, sample) in signal.iter_mut().enumerate() {
            let time_s = i as f64 / RATE_HZ % period_s;
            let level = (time_s / return_s).min((period_s - time_s) / (period_s - return_s));
            *sample += (self.sawtooth * level) as f32;
        }
    }
}

pub(super) fn add(signal: &mut [f32], added: &[f32], gain: f32) {
    signal.iter_mut().zip(added).for_each(|(sample, added)| *sample += gain * added);
}

/// With a deviation of 1, and a spectrum that falls above the corner.
pub(super) fn coloured_noise(len: usize, corner_hz: f64, rng: &mut ChaCha8Rng) -> Vec<f32> {
    let kept = (-std::f64::consts::TAU * corner_hz / RATE_HZ).exp() as f32;
    let (kick, mut level) = ((1.0 - kept * kept).sqrt(), 0.0);
    let step = |white: f32| {
        level = kept * level + kick * white;
        level
    };
    noise(len, rng).into_iter().map(step).collect()
}
