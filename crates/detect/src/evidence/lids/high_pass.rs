//! The amplifier's high-pass, found from the two edges of a cued closure.

use std::ops::Range;

use super::{ALPHA_PERIOD, RATE_HZ, mean, median, samples_in};

/// From none to a first-order high-pass at 2.5 Hz.
const DECAYS_PER_S: [f32; 12] = [0.0, 0.4, 0.7, 1.1, 1.6, 2.3, 3.2, 4.4, 6.0, 8.3, 11.5, 16.0];
pub(super) const FASTEST_DECAY_PER_S: f32 = DECAYS_PER_S[DECAYS_PER_S.len() - 1];
/// One stage, two alike stages in a row, and a second-order Butterworth filter.
const RESONANCES: [f32; 3] = [0.0, 0.25, 0.5];
/// With a slower decay, the swing of a second order comes too late to be seen.
const SLOWEST_RESONANT_DECAY_PER_S: f32 = 1.5;
/// Drift can mimic a decay and a swing, so each must improve the fit by this much.
const DECAY_PENALTY: f32 = 1.0;
const RESONANCE_PENALTY: f32 = 2.0;

/// The lids' travel is tried at these lengths, and its middle this far from the edge, in samples.
const TRAVELS: [usize; 5] = [7, 12, 19, 30, 48];
const LARGEST_SHIFT: usize = 10;
/// How much of the signal before and after an edge is fitted.
const BEFORE: usize = samples_in(0.7);
const AFTER: usize = samples_in(1.4);
const STRIDE: usize = ALPHA_PERIOD / 2;
/// No two closures have the same shape, so a misfit below this share of an edge's speed is usual.
const USUAL_MISFIT: f32 = 0.05;

/// What went in is the output, plus `decay_per_s` times its integral, plus
/// `resonance * decay_per_s²` times the integral of that.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct HighPass {
    pub decay_per_s: f32,
    /// Zero for a first-order filter.
    pub resonance: f32,
}

/// A cued closure as it was before the amplifier.
#[derive(Clone, Copy)]
pub(super) struct ClosureFit {
    pub high_pass: HighPass,
    /// Negative on an inverted channel.
    pub height: f32,
    pub closing_s: f32,
}

impl HighPass {
    /// The rate at which the restored signal moves beyond the output's own change.
    pub fn lost_per_s(self, level: f32, area: f32) -> f32 {
        self.decay_per_s * (level + self.resonance * self.decay_per_s * area)
    }

    fn all() -> impl Iterator<Item = Self> {
        let with = |decay_per_s| RESONANCES.map(|resonance| Self { decay_per_s, resonance });
        let all = DECAYS_PER_S.into_iter().flat_map(with);
        all.filter(|it| it.resonance == 0.0 || it.decay_per_s > SLOWEST_RESONANT_DECAY_PER_S)
    }

    fn penalty(self) -> f32 {
        DECAY_PENALTY * f32::from(self.decay_per_s > 0.0)
            + RESONANCE_PENALTY * f32::from(self.resonance > 0.0)
    }

    /// The output for lids that move by 1 in `travel` samples, half of it by sample `middle`.
    fn response(self, travel: usize, middle: usize, len: usize) -> Vec<f32> {
        let (mut lost, mut area) = (0.0, 0.0);
        let output = |i: usize| {
            let done = ((i as f32 - middle as f32) / travel as f32 + 0.5).clamp(0.0, 1.0);
            let level = done * done * (3.0 - 2.0 * done) - lost;
            area += level / RATE_HZ as f32;
            lost += self.lost_per_s(level, area) / RATE_HZ as f32;
            level
        };
        (0..len).map(output).collect()
    }
}

impl ClosureFit {
    /// The high-pass that best explains the edges at these two samples, whose first has this sign.
    pub fn new(samples: &[f32], closing: usize, opening: usize, sign: f32) -> Option<Self> {
        let held = (opening - closing).saturating_sub(samples_in(0.35));
        let edges = [
            Edge::new(samples, closing, closing + held.min(AFTER), sign),
            Edge::new(samples, opening, samples.len().min(opening + AFTER), -sign),
        ];
        let fit = |high_pass: HighPass| {
            let (middle, len) = (BEFORE + LARGEST_SHIFT, BEFORE + AFTER + 2 * LARGEST_SHIFT);
            let shapes = TRAVELS.map(|travel| speeds(&high_pass.response(travel, middle, len)));
            let [closing, opening] = edges.each_ref().map(|edge| edge.best_fit(&shapes));
            let (closing, opening) = (closing?, opening?);
            let fit = Self {
                high_pass,
                height: sign * closing.height,
                closing_s: closing.travel as f32 / RATE_HZ as f32,
            };
            Some((closing.misfit + opening.misfit + high_pass.penalty(), fit))
        };
        HighPass::all().filter_map(fit).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, fit)| fit)
    }
}

/// Speeds are fitted, because drift piles up in levels.
struct Edge {
    /// Upright, every [`STRIDE`] samples from [`BEFORE`] the edge.
    speeds: Vec<f32>,
    usual_misfit: f32,
}

struct EdgeFit {
    misfit: f32,
    height: f32,
    travel: usize,
}

impl Edge {
    fn new(samples: &[f32], at: usize, end: usize, sign: f32) -> Self {
        let span: Range<usize> = at.saturating_sub(BEFORE)..end;
        let speeds: Vec<f32> =
            speeds(&samples[span]).into_iter().step_by(STRIDE).map(|it| sign * it).collect();
        let noise = median(speeds.windows(3).map(|near| (near[2] - near[0]).abs()));
        let fastest = speeds.iter().map(|speed| speed.abs()).fold(0.0, f32::max);
        Self { speeds, usual_misfit: noise.hypot(USUAL_MISFIT * fastest) }
    }

    fn best_fit(&self, shapes: &[Vec<f32>; TRAVELS.len()]) -> Option<EdgeFit> {
        let shifts = || (0..=2 * LARGEST_SHIFT).step_by(2);
        let tries = shapes.iter().zip(TRAVELS).flat_map(|(shape, travel)| {
            shifts().filter_map(move |shift| self.fit(&shape[shift..], travel))
        });
        tries.min_by(|a, b| a.misfit.total_cmp(&b.misfit))
    }

    /// Least squares for the height and a steady drift.
    fn fit(&self, shape: &[f32], travel: usize) -> Option<EdgeFit> {
        let pairs = || shape.iter().step_by(STRIDE).zip(&self.speeds);
        let count = self.speeds.len() as f32;
        let [x, y, xx, xy] = pairs().fold([0.0; 4], |[x, y, xx, xy], (shape, speed)| {
            [x + shape, y + speed, xx + shape * shape, xy + shape * speed]
        });
        let height = (xy - x * y / count) / (xx - x * x / count);
        let drift = (y - height * x) / count;
        // Large errors count for less than their square: a blink beside the edge must not decide.
        let misfit = |(shape, speed): (&f32, &f32)| {
            let error = (speed - height * shape - drift) / self.usual_misfit;
            (1.0 + error * error).sqrt()
        };
        (height > 0.0).then(|| EdgeFit { misfit: pairs().map(misfit).sum(), height, travel })
    }
}

fn speeds(levels: &[f32]) -> Vec<f32> {
    let speed = |near: &[f32]| mean(&near[ALPHA_PERIOD..]) - mean(&near[..ALPHA_PERIOD]);
    levels.windows(2 * ALPHA_PERIOD).map(speed).collect()
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use wakeful_dsp::Filter;

    use super::*;

    /// A closure of 300 from 2 s to 5 s, upside down and on a drift of 100 a second.
    fn fit_through(amplifier: &mut dyn FnMut(f64) -> f64) -> ClosureFit {
        let sample = |i: usize| {
            let time_s = i as f64 / RATE_HZ;
            let edge = |at_s: f64| 0.5 + 0.5 * ((time_s - at_s) / 0.06).tanh();
            (amplifier(-300.0 * (edge(2.0) - edge(5.0))) + 100.0 * time_s) as f32
        };
        let samples: Vec<f32> = (0..samples_in(6.5)).map(sample).collect();
        ClosureFit::new(&samples, samples_in(2.0), samples_in(5.0), -1.0).unwrap()
    }

    #[test]
    fn the_amplifier_and_the_height_before_it_are_found_under_drift() {
        let (mut charge, mut butterworth) = (0.0, Filter::high_pass(2, 0.5, RATE_HZ));
        let first_order = &mut |input| {
            let output = input - charge;
            charge += TAU * 0.5 / RATE_HZ * output;
            output
        };
        for (fit, decay_per_s, resonance) in [
            (fit_through(&mut |input| input), 0.0, 0.0),
            (fit_through(first_order), 3.2, 0.0),
            (fit_through(&mut |input| butterworth.step(input)), 4.4, 0.5),
        ] {
            assert_eq!(fit.high_pass, HighPass { decay_per_s, resonance });
            assert!((fit.height + 300.0).abs() < 30.0, "{}", fit.height);
        }
    }
}
