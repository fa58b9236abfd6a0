//! Cutting and reshaping real EEG.

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use wakeful_dsp::{Filter, upper_median};

use crate::{
    eye_state::corpus::{RATE_HZ, Stretch},
    random::{interpolated, noise},
};

const CROSSFADE_SAMPLES: usize = 32;
const LONGEST_EXCERPT_S: f64 = 55.0;

/// Which channels to play and how fast; the speed moves the alpha frequency with everything else.
#[derive(Clone, Copy)]
pub(super) struct Player {
    pub first_channel: usize,
    pub channels: usize,
    pub speed: f64,
}

impl Player {
    pub fn random(rng: &mut ChaCha8Rng) -> Self {
        Self {
            first_channel: rng.random_range(0..6),
            channels: rng.random_range(1..=2),
            speed: rng.random_range(0.83..1.15),
        }
    }

    /// Random excerpts, faded into each other, `len` samples in all.
    pub fn play(self, stretches: &[Stretch], len: usize, rng: &mut ChaCha8Rng) -> Stretch {
        let mut tracks = vec![Vec::<f32>::with_capacity(len); self.channels];
        while tracks[0].len() < len {
            let stretch = pick_by_length(stretches, rng);
            let available = (stretch[0].len() - 2) as f64;
            let span = (available * rng.random_range(0.6..0.99)).min(LONGEST_EXCERPT_S * RATE_HZ);
            let start = rng.random_range(0.0..available - span);
            for (index, track) in tracks.iter_mut().enumerate() {
                let source = &stretch[(self.first_channel + index) % stretch.len()];
                let positions =
                    (0..(span / self.speed) as usize).map(|i| start + i as f64 * self.speed);
                fade_in(track, positions.map(|position| interpolated(source, position)));
            }
        }
        tracks.iter_mut().for_each(|track| track.truncate(len));
        tracks
    }

    /// The alpha band of a played track, filtered both ways so that it stays in phase with it.
    pub fn alpha_of(self, track: &[f32]) -> Vec<f32> {
        let mut filter = Filter::band_pass(4, 6.8 * self.speed, 14.5 * self.speed, RATE_HZ);
        let mut band = filtered(track, &mut filter);
        filter.reset();
        band.iter_mut().rev().for_each(|x| *x = filter.step(f64::from(*x)) as f32);
        band
    }

    /// Multiplies the alpha band by `gain(sample index)`.
    pub fn scale_alpha(self, track: &mut [f32], gain: impl Fn(usize) -> f32) {
        for (i, alpha) in self.alpha_of(track).into_iter().enumerate() {
            track[i] += (gain(i) - 1.0) * alpha;
        }
    }
}

fn pick_by_length<'a>(stretches: &'a [Stretch], rng: &mut ChaCha8Rng) -> &'a Stretch {
    let mut place = rng.random_range(0..stretches.iter().map(|it| it[0].len()).sum::<usize>());
    let holds_place = |stretch: &&Stretch| match place.checked_sub(stretch[0].len()) {
        Some(later) => {
            place = later;
            false
        }
        None => true,
    };
    stretches.iter().find(holds_place).unwrap_or(&stretches[0])
}

fn fade_in(track: &mut Vec<f32>, mut excerpt: impl Iterator<Item = f32>) {
    let start = track.len().saturating_sub(CROSSFADE_SAMPLES);
    for (i, (old, new)) in track[start..].iter_mut().zip(&mut excerpt).enumerate() {
        *old = blend(*old, new, i as f32 / CROSSFADE_SAMPLES as f32);
    }
    track.extend(excerpt);
}

/// Mixes two unrelated signals without a dip in power.
pub(super) fn blend(from: f32, to: f32, share: f32) -> f32 {
    (1.0 - share).max(0.0).sqrt() * from + share.sqrt() * to
}

pub(super) fn filtered(samples: &[f32], filter: &mut Filter) -> Vec<f32> {
    samples.iter().map(|&x| filter.step(f64::from(x)) as f32).collect()
}

/// A typical size that artefacts do not inflate; never zero.
pub(super) fn amplitude(samples: &[f32]) -> f32 {
    let mut sizes: Vec<f32> = samples.iter().step_by(7).map(|x| x.abs()).collect();
    (1.5 * upper_median(&mut sizes).unwrap_or(0.0)).max(1e-12)
}

/// A gain around 1 whose logarithm has deviation `depth` and changes every `period_s`.
pub(super) fn wander(len: usize, period_s: f64, depth: f32, rng: &mut ChaCha8Rng) -> Vec<f32> {
    let period = period_s * RATE_HZ;
    let knots = noise((len as f64 / period) as usize + 2, rng);
    let knots: Vec<f32> = knots.into_iter().map(|knot| (depth * knot).exp()).collect();
    (0..len).map(|i| interpolated(&knots, i as f64 / period)).collect()
}
