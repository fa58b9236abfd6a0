//! Plays a real recording with some stretches taken from elsewhere in it: from its closed eyes, or
//! from the pauses between its blinks. Stares are made so too, so a join says nothing of the eyes.

use std::ops::Range;

use rand::Rng;
use rand_chacha::ChaCha8Rng;

use super::rate::{RATE_HZ, samples_in};
use crate::random::{interpolated, pick};

/// Long enough that hum, which is out of phase after a join, leaves no click.
const CROSSFADE: usize = 16;
/// A source must have this many samples to spare at its end, for the crossfade.
const SPARE: usize = 3 * CROSSFADE;
pub(super) const SHORTEST_SOURCE: usize = 3 * SPARE;

/// From sample `at` on, the recording is played from its sample `from`.
struct Join {
    at: usize,
    from: f64,
}

pub(super) struct Splice {
    speed: f64,
    len: usize,
    /// In order. The first is at zero.
    joins: Vec<Join>,
}

impl Splice {
    /// `len` samples, from the recording's sample `first` on.
    pub fn new(first: f64, speed: f64, len: usize) -> Self {
        Self { speed, len, joins: vec![Join { at: 0, from: first }] }
    }

    /// Fills this span, which follows all earlier ones, from `sources`.
    pub fn replace(&mut self, span_s: &Range<f64>, sources: &[Range<usize>], rng: &mut ChaCha8Rng) {
        let (mut at, end) = (samples_in(span_s.start).max(1), samples_in(span_s.end).min(self.len));
        self.joins.retain(|join| join.at < at);
        while at < end {
            let source = pick(sources, rng);
            let usable = ((source.len() - SPARE) as f64 / self.speed) as usize;
            let taken = usable.min(end - at);
            let skipped = rng.random_range(0..=usable - taken) as f64 * self.speed;
            self.joins.push(Join { at, from: source.start as f64 + skipped });
            at += taken;
        }
        self.joins.push(Join { at, from: self.joins[0].from + at as f64 * self.speed });
    }

    /// The level runs on through each join, and then settles as the amplifier's high-pass lets it.
    pub fn play(&self, recorded: &[f32], decay_per_s: f64) -> Vec<f32> {
        let last = (recorded.len() - 2) as f64;
        let read = |join: &Join, i: usize| {
            interpolated(recorded, (join.from + (i - join.at) as f64 * self.speed).min(last))
        };
        let kept = (-decay_per_s.max(0.2) / RATE_HZ).exp() as f32;
        let (mut played, mut offset) = (Vec::with_capacity(self.len), 0.0);
        for (index, join) in self.joins.iter().enumerate() {
            let before = &self.joins[index.saturating_sub(1)];
            let differences =
                (join.at..join.at + CROSSFADE).map(|i| read(before, i) - read(join, i));
            let jump = differences.sum::<f32>() / CROSSFADE as f32;
            offset += jump;
            for i in join.at..self.joins.get(index + 1).map_or(self.len, |next| next.at) {
                let mut sample = read(join, i);
                if i < join.at + CROSSFADE {
                    let faded = (i - join.at) as f32 / CROSSFADE as f32;
                    sample += (1.0 - faded) * (read(before, i) - jump - sample);
                }
                played.push(sample + offset);
                offset *= kept;
            }
        }
        played.truncate(self.len);
        played
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;

    #[test]
    fn a_join_between_two_levels_leaves_no_edge() {
        let recorded = [vec![0.0; 2000], vec![100.0; 2000]].concat();
        let mut splice = Splice::new(0.0, 1.0, 1500);
        splice.replace(&(2.0..9.0), &[2100..2400, 3000..3900], &mut ChaCha8Rng::seed_from_u64(1));
        let played = splice.play(&recorded, 0.0);
        assert_eq!(played.len(), 1500);
        assert!(played[samples_in(8.9)] > 50.0);
        assert!(played.windows(2).all(|pair| (pair[1] - pair[0]).abs() < 0.5));
    }
}
