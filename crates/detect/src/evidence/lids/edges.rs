//! The closing and opening edges of a cued closure.

use std::ops::Range;

use super::{
    RATE_HZ,
    high_pass::ClosureFit,
    highest, mean,
    pulse::pattern,
    quantile, samples_in,
    trace::{EyeTrace, LATENCY_S},
};
use crate::{evidence::PastCue, rules::CUE_LAG_S};

/// An edge is the step between the means on either side of it, less the trend of longer means.
const NEAR: usize = 12;
const FAR: usize = 3 * NEAR;
/// People who expect a cue, or give it themselves with a key, may be a little ahead of it.
const EARLY_S: f64 = 0.5;
/// In standard deviations of the background. Noise alone reaches about 2.5 in one window.
const LEAST_CLOSING: f32 = 3.5;
const LEAST_OPENING: f32 = 2.0;
/// Of the closing. A smaller fall is only what the measure makes of the moments before a rise.
const LEAST_OPENING_SHARE: f32 = 0.3;
/// A channel whose everyday movements dwarf the closure, as sideways EOG's do, would alarm on them.
const LEAST_SHARE_OF_MOVEMENT: f32 = 0.6;
/// An edge with this share of the largest one may be the lids' too.
const RIVAL_SHARE: f32 = 0.6;
/// A blink rises about as far as it falls. Behind a high-pass, noise before an opening reaches less.
const BLINK_RISE_SHARE: f32 = 0.9;
const SHORTEST_CLOSURE: usize = samples_in(0.8);
const EDGE_START: usize = 16;
const BLINK: usize = samples_in(0.45);

/// A rise on one cue and a fall on the other, in one channel.
#[derive(Clone)]
pub(super) struct ClosureEdges {
    pub channel: usize,
    pub fit: ClosureFit,
    /// Its size on each channel, where its own has 1.
    pub pattern: Vec<f32>,
    /// The share of its height that is left half a second on, and a second on. A second-order
    /// high-pass takes it below zero.
    pub remainders: [f32; 2],
    /// The two edges over the background, which compares across channels of any gain.
    pub clarity: f32,
}

impl ClosureEdges {
    /// On this channel, in blinks of this height. Negative if they go the other way.
    pub fn size_in(&self, channel: usize, blink_height: f32) -> f32 {
        self.fit.height * self.pattern[channel] / blink_height
    }

    /// For each sign with which the channel could have seen the closure.
    pub fn find(traces: &[Option<EyeTrace>], channel: usize, cue: PastCue) -> Vec<Self> {
        let Some(trace) = &traces[channel] else { return Vec::new() };
        let steps = step_sizes(trace);
        let span = |from_ago_s: f64, to_ago_s: f64| {
            PastCue::span(steps.len(), RATE_HZ, from_ago_s - LATENCY_S, to_ago_s - LATENCY_S)
        };
        let around = &steps[span(cue.start_ago_s + 10.0, 0.0)];
        let sizes = around.iter().filter(|step| **step != 0.0).map(|step| step.abs());
        let usual_movement = quantile(sizes.clone(), 0.9);
        // For a normal distribution, a quarter of sizes lie below 0.32 deviations.
        let deviation = (quantile(sizes, 0.25) / 0.32).max(f32::MIN_POSITIVE);
        let [closings, openings] = [cue.start_ago_s, cue.end_ago_s]
            .map(|ago_s| span(ago_s + EARLY_S, ago_s - CUE_LAG_S - 0.3));

        let with_sign = |sign: f32| {
            // A blink may come just before the eyes close, and just after they open.
            let closing = strong_peaks(&steps, closings.clone(), sign, f32::INFINITY).last()?;
            let later =
                openings.start.max(closing + SHORTEST_CLOSURE).min(openings.end)..openings.end;
            // Behind a high-pass, the fall of such a blink can be twice the opening's.
            let (falls, expected) = (without_blink_ends(&steps, sign), steps[closing].abs());
            let opening = strong_peaks(&falls, later, -sign, expected).next()?;
            let [up, down] = [closing, opening].map(|i| steps[i].abs() / deviation);
            if up < LEAST_CLOSING.max(LEAST_SHARE_OF_MOVEMENT * usual_movement / deviation)
                || down < LEAST_OPENING.max(LEAST_OPENING_SHARE * up)
            {
                return None;
            }
            let fit = ClosureFit::new(&trace.samples, closing, opening, sign)?;
            Some(Self {
                channel,
                fit,
                remainders: [0.5, 1.0].map(|after_s| {
                    // A steady drift adds to one edge what it takes from the other.
                    let [up, down] = [closing, opening].map(|i| change(&trace.samples, i, after_s));
                    ((up - down) / 2.0 / fit.height).clamp(-1.0, 1.5)
                }),
                pattern: pattern_of_both(traces, channel, [closing, opening]),
                clarity: (up * down).sqrt(),
            })
        };
        [1.0, -1.0].into_iter().filter_map(with_sign).collect()
    }
}

/// A knock on one edge shows on every channel, so each counts only as far as both edges bear out.
fn pattern_of_both(traces: &[Option<EyeTrace>], channel: usize, edges: [usize; 2]) -> Vec<f32> {
    let [closing, opening] = edges.map(|edge| pattern(traces, channel, edge - NEAR..edge + NEAR));
    let lesser =
        |(a, b): (f32, f32)| if a * b > 0.0 { a.signum() * a.abs().min(b.abs()) } else { 0.0 };
    closing.into_iter().zip(opening).map(lesser).collect()
}

/// For each sample, the size of a step there; zero where that cannot be told.
fn step_sizes(trace: &EyeTrace) -> Vec<f32> {
    let samples = &trace.samples;
    let size = |i: usize| {
        // The newest samples have less after them.
        let far = FAR.min(samples.len() - i);
        if i < 2 * FAR
            || far < NEAR + 4
            || !trace.is_throughout(i - far..i + far, |it| it.is_followed)
        {
            return 0.0;
        }
        let step = |len: usize| mean(&samples[i..i + len]) - mean(&samples[i - len..i]);
        step(NEAR) - step(far) * NEAR as f32 / far as f32
    };
    (0..samples.len()).map(size).collect()
}

/// A fall that closely follows a rise is the end of a blink.
fn without_blink_ends(steps: &[f32], sign: f32) -> Vec<f32> {
    let kept = |(i, &step): (usize, &f32)| {
        let rise =
            steps[i.saturating_sub(BLINK)..i].iter().map(|step| sign * step).fold(0.0, f32::max);
        if rise > BLINK_RISE_SHARE * step.abs() { 0.0 } else { step }
    };
    steps.iter().enumerate().map(kept).collect()
}

/// The peaks that rival the largest one in the window, or the `expected` size if that is less.
fn strong_peaks(
    steps: &[f32],
    window: Range<usize>,
    sign: f32,
    expected: f32,
) -> impl Iterator<Item = usize> + use<> {
    let upright: Vec<f32> = steps.iter().map(|step| sign * step).collect();
    let least =
        (RIVAL_SHARE * highest(&upright[window.clone()]).min(expected)).max(f32::MIN_POSITIVE);
    window.filter(move |&i| {
        let near = &upright[i.saturating_sub(NEAR)..upright.len().min(i + NEAR)];
        upright[i] >= least && upright[i] >= highest(near)
    })
}

/// From just before an edge to some time after it.
fn change(samples: &[f32], edge: usize, after_s: f64) -> f32 {
    let (start, end) =
        (edge - EDGE_START, samples.len().min(edge + samples_in(after_s) + NEAR / 2));
    mean(&samples[end - NEAR..end]) - mean(&samples[start - NEAR / 2..start])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_opening_of_the_expected_size_is_not_outdone_by_a_blink_after_it() {
        let mut steps = [0.0; 150];
        (steps[20], steps[60], steps[110]) = (-2.0, -9.0, -20.0);
        assert_eq!(strong_peaks(&steps, 0..150, -1.0, 10.0).next(), Some(60));
    }
}
