//! The computer's time, as a log notes it now and then. A board's own clock may be some percent off.

use serde::{Deserialize, Serialize};
use wakeful_dsp::median;

/// No board is further off, or it would have been given its measured rate.
const PLAUSIBLE: std::ops::Range<f64> = 0.75..1.33;
/// How late a sample may be noted. Two readings that disagree by more have a rest between them, or
/// a calendar that was set.
const JITTER_S: f64 = 0.25;
const SHORTEST_MEASUREMENT_S: f64 = 60.0;

/// When the sample at `time_s` reached the computer.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct ClockReading {
    /// By the sample index.
    pub time_s: f64,
    /// Seconds since 1970, in UTC.
    pub unix_s: f64,
}

/// The computer's seconds in one of the board's. `None` unless it is known to differ from 1.
pub(crate) fn time_scale(readings: &[ClockReading]) -> Option<f64> {
    let steps: Vec<(f64, f64)> = readings
        .array_windows()
        .map(|[before, after]| (after.time_s - before.time_s, after.unix_s - before.unix_s))
        .filter(|(board_s, _)| *board_s > 0.0)
        .collect();
    let mut scales: Vec<f64> = steps.iter().map(|(board_s, true_s)| true_s / board_s).collect();
    let usual = median(&mut scales).filter(|scale| PLAUSIBLE.contains(scale))?;
    let (board_s, true_s) = steps
        .iter()
        .filter(|(board_s, true_s)| (true_s - usual * board_s).abs() <= JITTER_S)
        .fold((0.0, 0.0), |sum, step| (sum.0 + step.0, sum.1 + step.1));
    (board_s >= SHORTEST_MEASUREMENT_S && (true_s - board_s).abs() > JITTER_S)
        .then(|| true_s / board_s)
}

/// From the last reading before `time_s`, so that it is right after a rest too.
pub(crate) fn unix_s(readings: &[ClockReading], time_s: f64) -> Option<f64> {
    let earlier = readings.partition_point(|reading| reading.time_s <= time_s);
    let reading = readings.get(earlier.saturating_sub(1))?;
    Some(reading.unix_s + time_s - reading.time_s)
}
