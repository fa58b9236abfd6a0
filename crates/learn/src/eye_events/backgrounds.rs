//! Real EOG with its blinks and saccades cut out: true electrode noise, drift and muscle.

use std::collections::BTreeSet;

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use wakeful_detect::MIN_RATE_HZ;
use wakeful_dsp::{Filter, Resampler, upper_median};
use wakeful_recording::{Channel, Recording, Role};
use wakeful_simulate::RATE_HZ;

use crate::{Error, score::person_of};

/// A speed this many times the median is an eye movement.
const MOVEMENT_SPEED: f64 = 5.0;
const MARGIN_SAMPLES: usize = (0.25 * RATE_HZ) as usize;
const SHORTEST_S: f64 = 10.0;

pub(crate) struct Backgrounds {
    /// Steps from one sample to the next, so that pieces join without a jump. Their unit is the
    /// median speed below 8 Hz.
    steps: Vec<Vec<f32>>,
    pub people: BTreeSet<String>,
}

impl Backgrounds {
    pub fn new(recordings: &[&Recording]) -> Result<Self, Error> {
        let mut backgrounds = Self { steps: Vec::new(), people: BTreeSet::new() };
        for recording in recordings {
            let eog = recording
                .channels
                .iter()
                .filter(|c| matches!(c.info.role, Role::EogV | Role::EogH));
            for steps in
                eog.filter(|channel| channel.info.rate_hz >= MIN_RATE_HZ).filter_map(quiet_steps)
            {
                backgrounds.steps.push(steps);
                backgrounds.people.insert(person_of(recording).into());
            }
        }
        if backgrounds.steps.is_empty() {
            return Err(Error::MissingData("EOG with 10 s of rest between its eye movements"));
        }
        Ok(backgrounds)
    }

    /// Adds a random stretch, as a random share of `blink_height`.
    pub(super) fn add_to(&self, signal: &mut [f32], blink_height: f32, rng: &mut ChaCha8Rng) {
        let steps = &self.steps[rng.random_range(0..self.steps.len())];
        let gain = blink_height * rng.random_range(-0.0015..0.0015);
        let mut level = 0.0;
        for (sample, step) in
            signal.iter_mut().zip(steps.iter().cycle().skip(rng.random_range(0..steps.len())))
        {
            // The leak keeps the joins from adding up to a drift of their own.
            level = 0.999 * level + gain * step;
            *sample += level;
        }
    }
}

fn quiet_steps(channel: &Channel) -> Option<Vec<f32>> {
    let mut resampler = Resampler::new(channel.info.rate_hz, RATE_HZ)?;
    let mut signal = Vec::new();
    let mut known = channel.samples.iter().copied().filter(|x| x.is_finite()).peekable();
    let offset = *known.peek()?;
    known.for_each(|sample| resampler.step((sample - offset).into(), |y| signal.push(y)));

    let steps: Vec<f64> = signal.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let mut slow = Filter::low_pass(4, 8.0, RATE_HZ);
    let speeds: Vec<f64> = steps.iter().map(|&step| slow.step(step).abs()).collect();
    let median = upper_median(&mut speeds.clone()).filter(|median| median.is_normal())?;

    let mut is_quiet = vec![true; steps.len()];
    for i in (0..steps.len()).filter(|&i| speeds[i] > MOVEMENT_SPEED * median) {
        is_quiet[i.saturating_sub(MARGIN_SAMPLES)..steps.len().min(i + MARGIN_SAMPLES)].fill(false);
    }
    let quiet: Vec<f32> = steps
        .iter()
        .zip(is_quiet)
        .filter(|(_, quiet)| *quiet)
        .map(|(step, _)| (step / median) as f32)
        .collect();
    (quiet.len() as f64 >= SHORTEST_S * RATE_HZ).then_some(quiet)
}
