//! The time that a rating is set against, and what the engine and the EEG say of it.

use std::ops::Range;

use wakeful_detect::{Level, STEP_S, State};
use wakeful_dsp::MeanSpectrum;
use wakeful_recording::{
    import::{Error, Source},
    log::{Contents, Mark, MarkKind},
};

use crate::{
    bands::{band_shares, periodogram_for},
    recorder::name_of,
};

/// The scale asks about the last few minutes.
pub const RATED_S: f64 = 300.0;
const BLOCK_S: f64 = 20.0;

/// Each KSS prompt, with the [`RATED_S`] before it or the time since the last answered one.
pub(crate) fn prompts(marks: &[Mark]) -> Vec<(&Mark, Range<f64>)> {
    let (mut prompts, mut answered_s) = (Vec::new(), 0.0_f64);
    for mark in marks.iter().filter(|mark| mark.kind == MarkKind::Kss) {
        let start_s = answered_s.max(mark.onset_s - RATED_S).min(mark.onset_s);
        prompts.push((mark, start_s..mark.onset_s));
        if mark.value.is_some() {
            answered_s = mark.onset_s.max(0.0);
        }
    }
    prompts
}

/// Whether so many steps are half of the span or more.
pub(crate) fn is_enough(steps: usize, span_s: &Range<f64>) -> bool {
    steps > 0 && steps as f64 * STEP_S >= (span_s.end - span_s.start) / 2.0
}

pub(crate) fn mean(values: &[f64]) -> Option<f64> {
    (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64)
}

/// `None` if the engine could not tell for most of the time.
pub(crate) fn mean_index(log: &Contents, span_s: &Range<f64>) -> Option<f64> {
    let outputs = log.outputs(span_s.start, span_s.end);
    let known: Vec<f64> = outputs.filter_map(|output| output.drowsiness.map(f64::from)).collect();
    mean(&known).filter(|_| is_enough(known.len(), span_s))
}

/// `None` if the engine could not tell for most of the time, and gave no warning.
pub(crate) fn was_warned(log: &Contents, span_s: &Range<f64>) -> Option<bool> {
    // An alarm can hide the warning's state, and a warning can stand from before the span.
    let warning = name_of(State::Warning);
    let was_warned = log.outputs(span_s.start, span_s.end).any(|output| output.state == warning)
        || begun_in(&log.marks, span_s).iter().any(|mark| is_alert(mark, Level::Warning));
    (was_warned || mean_index(log, span_s).is_some()).then_some(was_warned)
}

pub(crate) fn is_alert(mark: &Mark, level: Level) -> bool {
    crate::alert_from_mark(mark).is_some_and(|alert| alert.level == level)
}

/// `marks` are by onset.
pub(crate) fn begun_in<'a>(marks: &'a [Mark], span_s: &Range<f64>) -> &'a [Mark] {
    let before = |time_s: f64| marks.partition_point(|mark| mark.onset_s < time_s);
    &marks[before(span_s.start).min(before(span_s.end))..before(span_s.end)]
}

/// Each band's percentage of the power in a channel.
pub(crate) fn bands(
    source: &mut Source<'_>,
    channel: usize,
    span_s: &Range<f64>,
) -> Result<Option<[f64; 4]>, Error> {
    let Some(periodogram) = periodogram_for(&source.description().channels[channel]) else {
        return Ok(None);
    };
    let mut periodogram = periodogram.reproducible();
    let mut mean = MeanSpectrum::default();
    for block in 0..((span_s.end - span_s.start) / BLOCK_S).ceil() as u32 {
        let end_s = span_s.end - f64::from(block) * BLOCK_S;
        let samples = source.read((end_s - BLOCK_S).max(span_s.start), end_s)?;
        if let Some(spectrum) = periodogram.welch(&samples[channel]) {
            mean.add(spectrum);
        }
    }
    Ok(mean.get().and_then(band_shares))
}
