//! Each sign's value over the last minutes, and its baseline from the start of the session.

use std::collections::VecDeque;

use super::{BlinkBaseline, Sign};
use crate::{
    CALIBRATION_S, EventKind, STEP_S,
    evidence::{Blink, Eyes},
    eyes::EyeReport,
};

/// Long enough that one closure, which has its own alarm, does not make a drowsy driver.
const PERCLOS_WINDOW_S: f64 = 180.0;
const WINDOW_S: f64 = 90.0;
/// Medians of this many blinks. Someone who blinks little takes longer than calibration over it.
const BASELINE_BLINKS: usize = 10;
const RECENT_BLINKS: usize = 15;
/// A rate counted over calibration alone is too rough to be a baseline below this.
const LOWEST_BASELINE_PER_MIN: f32 = 8.0;

#[derive(Clone, Default)]
pub(super) struct Measures {
    closed_s: Tally<{ steps(PERCLOS_WINDOW_S) }>,
    was_closed: bool,
    slow_movement_s: Tally<{ steps(WINDOW_S) }>,
    blink_count: Tally<{ steps(WINDOW_S) }>,
    slowing: Tally<{ steps(WINDOW_S) }>,
    calibration_blinks: Vec<Blink>,
    /// `None` until calibration is over.
    pub blink_baseline: Option<BlinkBaseline>,
    recent_blinks: VecDeque<Blink>,
}

const fn steps(seconds: f64) -> usize {
    (seconds / STEP_S) as usize
}

impl Measures {
    /// Each sign that can be measured now, with its value and baseline.
    pub fn update(
        &mut self,
        time_s: f64,
        seen: &EyeReport,
        eeg_slowing: Option<f32>,
        stored: Option<BlinkBaseline>,
    ) -> Vec<(Sign, f32, f32)> {
        let seconds_of =
            |kind| seen.events.iter().filter(|e| e.kind == kind).map(|e| e.duration_s).sum::<f64>();
        let mut signs = Vec::new();
        if seen.eyes != Eyes::Unknown {
            self.closed_s.push(match seen.eyes {
                Eyes::Closed { .. } if self.was_closed => STEP_S,
                Eyes::Closed { since_s } => time_s - since_s,
                _ if self.was_closed => 0.0,
                _ => seconds_of(EventKind::Closure),
            });
            signs.push((
                Sign::Perclos,
                (100.0 * self.closed_s.sum() / PERCLOS_WINDOW_S) as f32,
                0.0,
            ));
        }
        self.was_closed = seen.eyes.are_closed();
        if seen.sees_lids {
            self.add_blinks(seen);
            signs.extend(self.blink_signs(stored));
            self.slow_movement_s.push(seconds_of(EventKind::SlowEyeMovement));
            signs.push((
                Sign::SlowEyeMovements,
                (100.0 * self.slow_movement_s.sum() / WINDOW_S) as f32,
                0.0,
            ));
        }
        if let Some(slowing) = eeg_slowing {
            self.slowing.push(slowing.into());
            let ratios =
                self.slowing.mean_and_baseline().map(|(now, then)| (now.exp(), then.exp()));
            signs.extend(ratios.map(|(now, then)| (Sign::EegSlowing, now, then)));
        }
        signs
    }

    fn add_blinks(&mut self, seen: &EyeReport) {
        self.blink_count
            .push(seen.events.iter().filter(|event| event.kind == EventKind::Blink).count() as f64);
        for &blink in &seen.blinks {
            self.recent_blinks.push_back(blink);
            if self.recent_blinks.len() > RECENT_BLINKS {
                self.recent_blinks.pop_front();
            }
        }
        if self.blink_baseline.is_some() {
            return;
        }
        self.calibration_blinks.extend(&seen.blinks);
        if self.calibration_blinks.len() >= BASELINE_BLINKS && self.blink_count.baseline.is_some() {
            let blink = typical(self.calibration_blinks.iter());
            self.blink_baseline =
                seen.amplifier.map(|amplifier| BlinkBaseline { blink, amplifier });
        }
    }

    fn blink_signs(&self, stored: Option<BlinkBaseline>) -> Vec<(Sign, f32, f32)> {
        let Some((count, baseline_count)) = self.blink_count.mean_and_baseline() else {
            return Vec::new();
        };
        let per_min = |per_step: f32| per_step * (60.0 / STEP_S) as f32;
        let mut signs = vec![(
            Sign::BlinkRate,
            per_min(count),
            per_min(baseline_count).max(LOWEST_BASELINE_PER_MIN),
        )];
        if let Some(calibrated) = self.blink_baseline {
            let (recent, alert) =
                (typical(self.recent_blinks.iter()), calibrated.alert_blink(stored));
            signs.extend([
                (Sign::BlinkDuration, 1000.0 * recent.duration_s, 1000.0 * alert.duration_s),
                (Sign::ClosingSpeed, recent.closing_speed, alert.closing_speed),
                (Sign::ReopeningSpeed, recent.opening_speed, alert.opening_speed),
            ]);
        }
        signs
    }
}

fn typical<'a>(blinks: impl Iterator<Item = &'a Blink> + Clone) -> Blink {
    let middle_of = |measure: fn(&Blink) -> f32| middle(blinks.clone().map(measure));
    Blink {
        duration_s: middle_of(|blink| blink.duration_s),
        closing_speed: middle_of(|blink| blink.closing_speed),
        opening_speed: middle_of(|blink| blink.opening_speed),
    }
}

/// The mean of the middle half: as robust as a median, and finer than one sample's time.
fn middle(values: impl Iterator<Item = f32>) -> f32 {
    let values = wakeful_dsp::sorted(values, |a, b| a.total_cmp(b).is_lt());
    let middle = &values[values.len() / 4..values.len() - values.len() / 4];
    middle.iter().sum::<f32>() / middle.len() as f32
}

/// One value a step, for the last `STEPS` steps on which there was one.
#[derive(Clone, Default)]
struct Tally<const STEPS: usize> {
    values: VecDeque<f64>,
    /// The mean over calibration.
    baseline: Option<f64>,
}

impl<const STEPS: usize> Tally<STEPS> {
    fn push(&mut self, value: f64) {
        self.values.push_back(value);
        if self.values.len() > STEPS {
            self.values.pop_front();
        }
        if self.baseline.is_none() && self.values.len() == steps(CALIBRATION_S) {
            self.baseline = Some(self.sum() / self.values.len() as f64);
        }
    }

    fn sum(&self) -> f64 {
        self.values.iter().fold(0.0, |sum, value| sum + value)
    }

    fn mean_and_baseline(&self) -> Option<(f32, f32)> {
        Some(((self.sum() / self.values.len() as f64) as f32, self.baseline? as f32))
    }
}
