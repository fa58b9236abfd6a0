//! Clear saccades that are too small for the network to name: lone, abrupt steps far above the
//! noise. Readers and players make them for as long as they go without blinking.

use super::{SAMPLES_PER_STEP, mean, median, quantile, samples_in, trace::EyeTrace};

/// A step is the difference between the means of this many samples on either side.
const SIDE: usize = 3;
/// It is set against the steps of the last seconds, and against those just before and after it, so
/// that no wave of alpha, flutter or muscle stands out.
const BACKGROUND: usize = samples_in(4.0);
const NEIGHBOURS: usize = samples_in(0.375);
/// How long before the end of the signal the step that is examined ended.
pub(super) const SACCADE_LAG_S: f64 = 0.45;

/// In deviations of the background: up or down, and sideways in two pairs of electrodes at once.
const VERTICAL_SALIENCE: f32 = 5.0;
const SIDEWAYS_SALIENCE: f32 = 2.7;
/// In blinks. A pair with more noise has a poor contact, whose jolts agree with another's by chance.
const NOISIEST_PAIR: f32 = 0.12;
/// In blinks. On a clean signal, anything smaller is a ripple.
const SMALLEST_VERTICAL: f32 = 0.15;

/// Takes the joined signal, in blinks.
pub(super) fn has_vertical_saccade(samples: &[f32]) -> bool {
    let Some(steps) = Steps::of(samples) else { return false };
    let least = (VERTICAL_SALIENCE * steps.deviation).max(SMALLEST_VERTICAL);
    steps.sizes.iter().any(|size| size.abs() > least)
}

/// Eyes that move sideways raise one side of the head and lower the other, while a poor contact
/// jolts only one electrode. So it takes two pairs of channels that agree.
pub(super) fn has_sideways_saccade(
    traces: &[Option<EyeTrace>],
    pairs: &[[usize; 2]],
    blink_size: f32,
) -> bool {
    let steps_of = |&[left, right]: &[usize; 2]| {
        let (left, right) = (traces[left].as_ref()?, traces[right].as_ref()?);
        let recent = |trace: &EyeTrace| trace.samples.len() - BACKGROUND - 2 * SIDE;
        let samples = left.samples[recent(left)..].iter().zip(&right.samples[recent(right)..]);
        Steps::of(&samples.map(|(left, right)| left - right).collect::<Vec<_>>())
    };
    let is_clean = |steps: &Steps| steps.deviation < NOISIEST_PAIR * blink_size;
    let all: Vec<Steps> = pairs.iter().filter_map(steps_of).filter(is_clean).collect();
    let agree = |i: usize, sign: f32| {
        let is_clear = |steps: &&Steps| sign * steps.sizes[i] > SIDEWAYS_SALIENCE * steps.deviation;
        all.iter().filter(is_clear).count() >= 2
    };
    (0..SAMPLES_PER_STEP).any(|i| agree(i, 1.0) || agree(i, -1.0))
}

/// The channels that lie opposite one another at the front and sides of the head, by their names in
/// the 10-20 system, in which an odd number on the left has the next even one on the right.
pub(super) fn left_right_pairs<'a>(names: impl Iterator<Item = &'a str>) -> Vec<[usize; 2]> {
    let site = |name: &str| {
        let word = name.rsplit(' ').next()?.to_lowercase();
        let (row, number) = word.split_at(word.find(|c: char| c.is_ascii_digit())?);
        let number: u8 = number.parse().ok()?;
        ["fp", "af", "f", "ft", "t", "tp"]
            .into_iter()
            .find(|&it| it == row)
            .map(|row| (row, u16::from(number)))
    };
    let sites: Vec<_> = names.map(site).collect();
    let pair = |left: usize| {
        let (row, number) = sites[left].filter(|(_, number)| number % 2 == 1)?;
        Some([left, sites.iter().position(|&site| site == Some((row, number + 1)))?])
    };
    (0..sites.len()).filter_map(pair).collect()
}

/// The size of a step at each sample of one engine step, less any drift.
struct Steps {
    sizes: [f32; SAMPLES_PER_STEP],
    deviation: f32,
}

impl Steps {
    fn of(samples: &[f32]) -> Option<Self> {
        let recent = &samples[samples.len().checked_sub(BACKGROUND + 2 * SIDE)?..];
        let step = |near: &[f32]| mean(&near[SIDE + 1..]) - mean(&near[..SIDE]);
        let steps: Vec<f32> = recent.windows(2 * SIDE + 1).map(step).collect();
        let near = &steps[steps.len() - SAMPLES_PER_STEP - 2 * NEIGHBOURS..];
        let spread = |steps: &[f32], share: f32| {
            let drift = median(steps.iter().copied());
            quantile(steps.iter().map(|step| (step - drift).abs()), share)
        };
        let drift = median(near.iter().copied());
        Some(Self {
            sizes: std::array::from_fn(|i| near[NEIGHBOURS + i] - drift),
            // Three quarters of a normal distribution lie within 1.15 deviations.
            deviation: spread(&steps, 0.75).max(spread(near, 0.6)) / 1.15,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn channels_are_paired_by_their_sites() {
        let names = ["TP9", "EEG AF7", "af8", "TP10", "A1", "A2", "F7", "O1", "O2"];
        assert_eq!(left_right_pairs(names.into_iter()), [[0, 3], [1, 2]]);
    }

    #[test]
    fn a_lone_step_is_a_saccade_and_neither_a_ripple_nor_a_burst_of_waves_is() {
        let shows_saccade = |added: &dyn Fn(f32) -> f32| {
            let sample = |i: usize| 0.01 * ((i * i) as f32).sin() + added(i as f32 - 400.0);
            let samples: Vec<f32> = (0..600).map(sample).collect();
            (0..=600).step_by(SAMPLES_PER_STEP).any(|end| has_vertical_saccade(&samples[..end]))
        };
        assert!(shows_saccade(&|at| 0.2 * (at / 3.0).clamp(0.0, 1.0)));
        assert!(!shows_saccade(&|at| 0.07 * (at / 3.0).clamp(0.0, 1.0)));
        assert!(!shows_saccade(&|at| 0.2 * at.clamp(0.0, 150.0).sin()));
    }
}
