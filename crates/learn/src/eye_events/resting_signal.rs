//! A real channel at rest, to lay under other people: true noise, drift, sweat and muscle, and what
//! comes with closed eyes, such as alpha, flutter and rolling.

use std::ops::Range;

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use wakeful_dsp::{Filter, upper_median};

use super::rate::{RATE_HZ, samples_in};
use crate::random::{log_uniform, pick};

/// A speed this many times the median is an eye movement.
const MOVEMENT_SPEED: f64 = 5.0;
const MARGIN_SAMPLES: usize = (0.25 * RATE_HZ) as usize;
const SHORTEST_S: f64 = 10.0;
/// The share of scenes that get someone who was recorded with closed eyes too, if anyone was.
const SLEEPER_SHARE: f64 = 0.75;

/// Changes from one sample to the next, so that pieces join without a jump. Their unit is the median
/// speed below 8 Hz with open eyes.
pub(super) struct RestingSignal {
    /// With the blinks and saccades cut out.
    open: Vec<f32>,
    /// Empty if the eyes never closed.
    closed: Vec<f32>,
}

impl RestingSignal {
    /// `None` without 10 s of rest between the eye movements.
    pub fn new(open: &[f32], closed: &[f32]) -> Option<Self> {
        let changes = |signal: &[f32]| -> Vec<f32> {
            signal.windows(2).map(|pair| pair[1] - pair[0]).collect()
        };
        let (open, mut slow) = (changes(open), Filter::low_pass(4, 8.0, RATE_HZ));
        let speeds: Vec<f64> = open.iter().map(|&change| slow.step(change.into()).abs()).collect();
        let median = upper_median(&mut speeds.clone()).filter(|median| median.is_normal())?;

        let mut is_quiet = vec![true; open.len()];
        for i in (0..open.len()).filter(|&i| speeds[i] > MOVEMENT_SPEED * median) {
            is_quiet[i.saturating_sub(MARGIN_SAMPLES)..open.len().min(i + MARGIN_SAMPLES)]
                .fill(false);
        }
        let scaled = |change: f32| change / median as f32;
        let quiet = open.into_iter().zip(is_quiet).filter(|(_, is_quiet)| *is_quiet);
        let open: Vec<f32> = quiet.map(|(change, _)| scaled(change)).collect();
        let closed = changes(closed).into_iter().map(scaled).collect();
        (open.len() >= samples_in(SHORTEST_S)).then_some(Self { open, closed })
    }

    /// One of `all`, if there are any.
    pub fn pick<'a>(all: &'a [Self], rng: &mut ChaCha8Rng) -> Option<&'a Self> {
        let wants_sleeper = rng.random_bool(SLEEPER_SHARE);
        let mut fitting: Vec<&Self> =
            all.iter().filter(|signal| signal.closed.is_empty() != wants_sleeper).collect();
        if fitting.is_empty() {
            fitting.extend(all);
        }
        (!fitting.is_empty()).then(|| *pick(&fitting, rng))
    }

    /// Adds a random stretch to a signal in blinks, whose eyes are closed in `closed_s`.
    pub fn add_to(&self, signal: &mut [f32], closed_s: &[Range<f64>], rng: &mut ChaCha8Rng) {
        let gain = log_uniform(0.001, 0.012, rng) as f32;
        let closed = if self.closed.is_empty() { &self.open } else { &self.closed };
        let first = rng.random_range(0..self.open.len() * closed.len());
        let mut level = 0.0;
        for (i, sample) in signal.iter_mut().enumerate() {
            let is_closed = closed_s.iter().any(|span| span.contains(&(i as f64 / RATE_HZ)));
            let changes = if is_closed { closed } else { &self.open };
            // The leak keeps the joins from adding up to a drift of their own.
            level = 0.998 * level + gain * changes[(first + i) % changes.len()];
            *sample += level;
        }
    }
}
