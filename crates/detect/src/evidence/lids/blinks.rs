//! The person's typical blink on one channel, which stands in for a board's unknown gain, polarity
//! and high-pass.

use std::collections::VecDeque;

use super::{
    RATE_HZ,
    high_pass::FASTEST_DECAY_PER_S,
    highest, lowest, median,
    pulse::{BEFORE, Pulse, SPAN, restored, with_areas},
    samples_in,
};

const REMEMBERED: usize = 24;
/// Pulses within this factor of each other are of one kind.
pub(super) const ALIKE: f32 = 1.45;
/// Typical blinks of one person on one amplifier differ by less than this, in their own height.
const SAME_SHAPE: f32 = 0.15;
/// This many alike pulses are believed from the first height above the noise, and fewer from the second.
pub(super) const ESTABLISHED: usize = 3;
const BELIEVABLE_SALIENCE: f32 = 11.5;
const UNMISTAKABLE_SALIENCE: f32 = 18.0;
/// The largest waves of plain noise stand about this far above it.
pub(super) const NOISE_SALIENCE: f32 = 8.0;
/// Once blinks are established, much smaller pulses are twitches and get no vote.
const TWITCH_SHARE: f32 = 0.4;
/// An opposite pulse this few steps after another is the amplifier's rebound.
const REBOUND_STEPS: u64 = 2;
/// A heart beats at least this often, in steps.
const HEARTBEAT_STEPS: u64 = 6;
/// A kind of pulse that came this often between known blinks is no new kind of blink.
const FAMILIAR: usize = 3;

/// The median of the commonest large pulses.
#[derive(Clone)]
pub(super) struct TypicalBlink {
    pub votes: usize,
    /// Negative on an inverted channel.
    pub height: f32,
    pub salience: f32,
    pub pattern: Vec<f32>,
    /// Upright, in its own height.
    pub shape: [f32; SPAN],
}

impl TypicalBlink {
    pub fn is_believable(&self) -> bool {
        self.salience
            >= if self.votes >= ESTABLISHED { BELIEVABLE_SALIENCE } else { UNMISTAKABLE_SALIENCE }
    }

    pub fn is_beyond_doubt(&self) -> bool {
        self.votes >= ESTABLISHED && self.salience >= UNMISTAKABLE_SALIENCE
    }

    /// Whether the two have one shape, whatever their size and sign.
    pub fn is_shaped_like(&self, other: &Self) -> bool {
        let squares = self.shape.iter().zip(&other.shape).map(|(a, b)| (a - b).powi(2));
        (squares.sum::<f32>() / SPAN as f32).sqrt() < SAME_SHAPE
    }

    /// How much further it falls than it rose, as a share: the mark of a high-pass.
    pub fn undershoot(&self) -> f32 {
        -lowest(&self.shape[BEFORE..])
    }

    /// Where it has got to at the end of its span.
    pub fn remainder(&self) -> f32 {
        super::mean(&self.shape[SPAN - 8..])
    }

    pub fn width_s(&self) -> f32 {
        self.shape.iter().filter(|&&level| level > 0.5).count() as f32 / RATE_HZ as f32
    }

    /// The time that its rise would take at its greatest speed.
    pub fn closing_s(&self) -> f32 {
        let speeds = self.shape[..=BEFORE].windows(2).map(|pair| pair[1] - pair[0]);
        1.0 / (speeds.fold(0.01, f32::max) * RATE_HZ as f32)
    }

    /// The rate of the high-pass that, undone, lifts the blink's trough to its baseline.
    pub fn decay_per_s(&self) -> f32 {
        let course: Vec<(f32, f32)> = with_areas(&self.shape).collect();
        let largest_area = course.iter().map(|&(_, area)| area).fold(0.01, f32::max);
        let depth = |near: &[(f32, f32)]| -near.iter().map(|&(level, _)| level).sum::<f32>() / 5.0;
        let trough = course[BEFORE..].windows(5).max_by(|a, b| depth(a).total_cmp(&depth(b)));
        // Eyes that rebound can use up the whole area, which no high-pass does.
        let decay_per_s =
            trough.map_or(0.0, |near| depth(near) / near[2].1.max(0.6 * largest_area));
        decay_per_s.clamp(0.0, FASTEST_DECAY_PER_S)
    }

    /// Its height before a high-pass with this decay.
    pub fn restored_height(&self, decay_per_s: f32) -> f32 {
        let early = &restored(&self.shape, decay_per_s)[..BEFORE + samples_in(0.15)];
        self.height * highest(early).max(0.8)
    }
}

/// One channel's latest pulses.
#[derive(Default)]
pub(super) struct Pulses {
    pulses: VecDeque<Pulse>,
    /// Those since the last pulse, on any channel, that was the known blink.
    strangers: Vec<Pulse>,
    /// The heights of earlier strangers, which the known blink outlasted.
    familiar: Vec<f32>,
    typical: Option<TypicalBlink>,
}

impl Pulses {
    pub fn add(&mut self, pulse: Pulse) {
        let is_rebound = self.pulses.back().is_some_and(|last| {
            last.height * pulse.height < 0.0 && pulse.step - last.step <= REBOUND_STEPS
        });
        if is_rebound {
            return;
        }
        if self.strangers.len() == REMEMBERED {
            self.strangers.remove(0);
        }
        self.strangers.push(pulse.clone());
        let is_twitch = self.typical.as_ref().is_some_and(|blink| {
            blink.votes >= ESTABLISHED && (pulse.height / blink.height).abs() < TWITCH_SHARE
        });
        if !is_twitch {
            self.pulses.push_back(pulse);
            if self.pulses.len() > REMEMBERED {
                self.pulses.pop_front();
            }
            self.typical = self.typical_among(|_| true);
        }
    }

    pub fn typical(&self) -> Option<&TypicalBlink> {
        self.typical.as_ref()
    }

    pub fn typical_among(&self, is_fit: impl Fn(&Pulse) -> bool) -> Option<TypicalBlink> {
        elect(&self.pulses.iter().filter(|pulse| is_fit(pulse)).collect::<Vec<_>>())
    }

    pub fn typical_stranger(&self) -> Option<TypicalBlink> {
        elect(&self.strangers.iter().collect::<Vec<_>>())
    }

    /// Whether pulses of this height came while the known blink was still being seen.
    pub fn is_familiar(&self, height: f32) -> bool {
        self.familiar.iter().filter(|&&other| are_alike(other, height)).count() >= FAMILIAR
    }

    pub fn forget_strangers(&mut self) {
        self.familiar.extend(self.strangers.drain(..).map(|pulse| pulse.height));
        self.familiar.drain(..self.familiar.len().saturating_sub(4 * REMEMBERED));
    }

    /// Starts again from the pulses since the last known blink.
    pub fn adopt_strangers(&mut self) {
        self.pulses = std::mem::take(&mut self.strangers).into();
        self.familiar.clear();
        self.typical = self.typical_among(|_| true);
    }

    pub fn forget_since(&mut self, step: u64) {
        self.pulses.retain(|pulse| pulse.step < step);
        self.strangers.clear();
        self.typical = self.typical_among(|_| true);
    }

    /// Whether the pulses come as steadily as the T waves of an ECG.
    pub fn is_heartbeat(&self) -> bool {
        let pairs = self.pulses.iter().zip(self.pulses.iter().skip(1));
        let intervals: Vec<u64> = pairs.map(|(before, after)| after.step - before.step).collect();
        intervals.len() >= 5 && intervals.iter().all(|&steps| steps <= HEARTBEAT_STEPS)
    }
}

fn are_alike(height: f32, other: f32) -> bool {
    (1.0 / ALIKE..ALIKE).contains(&(height / other))
}

/// The commonest kind of pulse wins, and size counts too: blinks are the largest thing that eyes
/// do, but one knock must not outvote several.
fn elect(pulses: &[&Pulse]) -> Option<TypicalBlink> {
    let like = |height: f32| pulses.iter().filter(move |other| are_alike(other.height, height));
    let weight =
        |it: &Pulse| (it.salience - NOISE_SALIENCE).clamp(0.0, 40.0) * it.height.abs().sqrt();
    let support = |one: &Pulse| like(one.height).map(|it| weight(it)).sum::<f32>();
    let supports = pulses.iter().map(|pulse| (support(pulse), pulse));
    let (_, winner) = supports.max_by(|a, b| a.0.total_cmp(&b.0))?;
    let typical = |of: &dyn Fn(&Pulse) -> f32| median(like(winner.height).map(|pulse| of(pulse)));
    Some(TypicalBlink {
        votes: like(winner.height).count(),
        height: winner.height.signum() * typical(&|pulse| pulse.height.abs()),
        salience: typical(&|pulse| pulse.salience),
        pattern: (0..winner.pattern.len()).map(|i| typical(&|pulse| pulse.pattern[i])).collect(),
        shape: std::array::from_fn(|i| typical(&|pulse| pulse.shape[i])),
    })
}
