//! How this person's lids show on this amplifier: on which channels, with what sign, size and decay.

use super::{
    blinks::{ESTABLISHED, Pulses, TypicalBlink},
    edges::ClosureEdges,
    high_pass::HighPass,
    pulse::Pulse,
};

/// Closed lids roll the eyes further than a blink does. In blinks.
const USUAL_CLOSURE: f32 = 1.25;
/// The blinks' share in the decay, beside the cued closure's. They show less than all of it.
const BLINKS_SAY: f32 = 0.2;
/// A pulse of this size, in closures, may be a blink; a fast high-pass halves it.
const BLINK_IN_CLOSURES: std::ops::Range<f32> = 0.25..2.2;
/// A pulse of this size, in typical blinks, is one of them.
const KNOWN_BLINK: std::ops::Range<f32> = 0.5..2.0;
/// With a faster decay, nothing is left of an edge but a pulse, which a blink gives too.
pub(super) const PULSE_DECAY_PER_S: f32 = 10.0;

/// One way of reading a cued closure.
#[derive(Clone)]
pub struct Adaptation {
    /// `None` leaves everything to the blinks.
    pub(super) edges: Option<ClosureEdges>,
    /// What was taken for blinks may have been knocks, as while the electrodes were being fitted.
    pub(super) keeps_blinks: bool,
}

impl Adaptation {
    pub(crate) const BY_BLINKS: Self = Self { edges: None, keeps_blinks: true };

    /// Whether the edges could as well be two blinks that happened to fall on the cues.
    pub(crate) fn could_be_blinks(&self) -> bool {
        self.edges.as_ref().is_some_and(|it| it.fit.high_pass.decay_per_s >= PULSE_DECAY_PER_S)
    }

    /// The channel that shows the closure best, and the sign with which it does.
    pub fn channel_and_sign(&self) -> Option<(usize, f32)> {
        self.edges.as_ref().map(|edges| (edges.channel, edges.fit.height.signum()))
    }
}

#[derive(Clone)]
pub(super) struct Profile {
    /// The channel that shows the lids best.
    pub channel: usize,
    /// For each channel, the size of a blink before the high-pass; zero where there is none.
    pub sizes: Vec<f32>,
    pub high_pass: HighPass,
    pub blink: Option<TypicalBlink>,
    pub closure: Option<CuedClosure>,
}

#[derive(Clone, Copy)]
pub(super) struct CuedClosure {
    /// In blinks.
    pub height: f32,
    pub closing_s: f32,
    /// As [`ClosureEdges::remainders`].
    pub remainders: [f32; 2],
}

impl Profile {
    pub fn from_blink(channel: usize, blink: &TypicalBlink) -> Self {
        let decay_per_s = blink.decay_per_s();
        let sizes = scaled(&blink.pattern, blink.restored_height(decay_per_s));
        let high_pass = HighPass { decay_per_s, resonance: 0.0 };
        Self { channel, sizes, high_pass, blink: Some(blink.clone()), closure: None }
    }

    /// The closure settles the channel and the sign. Blinks are many, so they refine the rest.
    pub fn from_closure(edges: &ClosureEdges, pulses: Option<&Pulses>) -> Self {
        let fits = |pulse: &Pulse| {
            BLINK_IN_CLOSURES.contains(&(pulse.height / edges.fit.height))
                && !pulse.is_step(edges.fit.high_pass.decay_per_s)
        };
        let blink =
            pulses.and_then(|it| it.typical_among(fits)).filter(TypicalBlink::is_believable);
        let established = blink.as_ref().filter(|blink| blink.votes >= ESTABLISHED);
        let mut high_pass = edges.fit.high_pass;
        if let Some(blink) = established.filter(|_| high_pass.resonance == 0.0) {
            high_pass.decay_per_s += BLINKS_SAY * (blink.decay_per_s() - high_pass.decay_per_s);
        }
        let by_closure = edges.fit.height / USUAL_CLOSURE;
        let size = established.map_or(by_closure, |blink| {
            by_closure * (blink.restored_height(high_pass.decay_per_s) / by_closure).sqrt()
        });
        Self {
            channel: edges.channel,
            sizes: scaled(established.map_or(&edges.pattern, |blink| &blink.pattern), size),
            high_pass,
            closure: Some(CuedClosure {
                height: edges.fit.height / size,
                closing_s: edges.fit.closing_s,
                remainders: edges.remainders,
            }),
            blink,
        }
    }

    /// The height of a blink as the amplifier gives it, in [`Self::sizes`].
    pub fn blink_peak(&self) -> f32 {
        // A blink's lids take about 60 ms to cover most of their way.
        let usual = 1.0 / (1.0 + 0.06 * self.high_pass.decay_per_s);
        self.blink.as_ref().map_or(usual, |blink| blink.height / self.sizes[self.channel])
    }

    pub fn is_known_blink(&self, channel: usize, pulse: &Pulse) -> bool {
        KNOWN_BLINK.contains(&(pulse.height / (self.blink_peak() * self.sizes[channel])))
    }

    /// Whether the two differ by no more than one person's blinks do.
    pub fn resembles(&self, other: &Self) -> bool {
        KNOWN_BLINK.contains(&(self.sizes[self.channel] / other.sizes[self.channel]))
    }

    /// Whether the signal so far, read by `other`, could be read on by this one.
    pub fn continues(&self, other: &Self) -> bool {
        (0.7..1.4).contains(&(self.sizes[self.channel] / other.sizes[self.channel]))
    }
}

fn scaled(pattern: &[f32], size: f32) -> Vec<f32> {
    pattern.iter().map(|share| share * size).collect()
}
