//! What lies between the skin and the samples: coupling, bandwidth, rails and a lossy link.

use std::f64::consts::TAU;

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use wakeful_dsp::Filter;

use super::{
    rate::{RATE_HZ, samples_in},
    truth::Truth,
};
use crate::random::{either_sign, log_uniform, pick};

#[derive(Clone, Copy)]
pub(super) enum Coupling {
    Direct,
    FirstOrder {
        decay_per_s: f64,
    },
    /// Two first-order stages, each with half of this decay.
    TwoStages {
        decay_per_s: f64,
    },
    SecondOrder {
        corner_hz: f64,
    },
}

impl Coupling {
    pub fn random(rng: &mut ChaCha8Rng) -> Self {
        match rng.random::<f64>() {
            ..0.4 => Self::Direct,
            ..0.73 => Self::FirstOrder { decay_per_s: TAU * log_uniform(0.07, 2.0, rng) },
            ..0.79 => Self::TwoStages { decay_per_s: TAU * log_uniform(0.2, 1.5, rng) },
            ..0.97 => Self::SecondOrder { corner_hz: log_uniform(0.2, 0.9, rng) },
            _ => Self::SecondOrder { corner_hz: log_uniform(0.9, 2.0, rng) },
        }
    }

    /// Of the first-order high-pass that is most like it.
    pub fn decay_per_s(self) -> f64 {
        match self {
            Self::Direct => 0.0,
            Self::FirstOrder { decay_per_s } | Self::TwoStages { decay_per_s } => decay_per_s,
            Self::SecondOrder { corner_hz } => std::f64::consts::SQRT_2 * TAU * corner_hz,
        }
    }

    /// About the longest closing that leaves an edge to be seen. Asked to find slower ones, the
    /// network would learn to guess at noise.
    pub fn slowest_closing_s(self) -> f64 {
        match self {
            Self::Direct => f64::INFINITY,
            Self::FirstOrder { decay_per_s } => 9.0 / decay_per_s,
            Self::TwoStages { .. } | Self::SecondOrder { .. } => 11.0 / self.decay_per_s(),
        }
    }

    pub fn apply(self, signal: &mut [f32]) {
        match self {
            Self::Direct => {}
            Self::FirstOrder { decay_per_s } => {
                let (share, mut charge) = ((decay_per_s / RATE_HZ) as f32, 0.0);
                for sample in signal {
                    *sample -= charge;
                    charge += share * *sample;
                }
            }
            Self::TwoStages { decay_per_s } => {
                let stage = Self::FirstOrder { decay_per_s: decay_per_s / 2.0 };
                stage.apply(signal);
                stage.apply(signal);
            }
            Self::SecondOrder { corner_hz } => {
                filter(signal, Filter::high_pass(2, corner_hz, RATE_HZ))
            }
        }
    }
}

pub(super) fn filter(signal: &mut [f32], mut filter: Filter) {
    signal.iter_mut().for_each(|sample| *sample = filter.step(f64::from(*sample)) as f32);
}

/// Moments in which every channel is lost, or sits at a rail. Some fall on a closure.
pub(super) fn add_blind_moments(
    channels: &mut [Vec<f32>],
    sizes: &[f32],
    truth: &Truth,
    rng: &mut ChaCha8Rng,
) {
    for _ in 0..rng.random_range(2..7) {
        let start_s = if !truth.closures.is_empty() && rng.random_bool(0.35) {
            pick(&truth.closures, rng).shut_s.start + rng.random_range(-0.6..2.5)
        } else {
            rng.random_range(0.0..channels[0].len() as f64 / RATE_HZ)
        };
        let rail =
            if rng.random() { f64::NAN } else { either_sign(log_uniform(2.0, 10.0, rng), rng) };
        let len = samples_in(log_uniform(0.08, 1.8, rng));
        for (channel, size) in channels.iter_mut().zip(sizes) {
            let Some(rest) = channel.get_mut(samples_in(start_s)..) else { continue };
            let level = rest.first().unwrap_or(&0.0) + size * rail as f32;
            rest.iter_mut().take(len).for_each(|sample| *sample = level);
        }
    }
}
