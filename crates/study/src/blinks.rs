//! Each blink that the engine found, measured on the recorded signal.
//!
//! The landmarks are those of BLINKER (Kleifges, Bigdely-Shamlo, Kerick and Robbins, Front Neurosci
//! 2017, 11: 12). Its zero line is here the level just before the blink, since a high-pass would
//! change the blink's shape.

use std::ops::Range;

use serde::{Deserialize, Serialize};
use wakeful_dsp::{median, upper_median};
use wakeful_recording::{
    ChannelInfo, Role,
    import::{Error, Source},
};

use crate::trace_filter::TraceFilter;

/// As in BLINKER. Without it, the steepest step would be one of noise.
const LOW_PASS_HZ: f64 = 20.0;
/// The engine times a blink to within this.
const SLACK_S: f64 = 0.1;
/// A trace that has not come down by then holds a shift of gaze too.
const REACH_S: f64 = 0.3;
/// The stretch before the blink that gives the zero line.
const BASELINE_S: Range<f64> = -0.35..-0.15;
/// Read on each side of a blink.
const MARGIN_S: f64 = 0.75;
const BLOCK_S: f64 = 60.0;
/// So many blinks show which channel has them best, and which way up.
const SURVEYED: usize = 60;

/// One blink.
#[derive(Clone, Debug)]
pub(crate) struct Blink {
    /// Where the lids pass half of their way down or, without a shape, where the engine put it.
    pub onset_s: f64,
    /// `None` if it has a gap, or does not come back to half of its height.
    pub shape: Option<BlinkShape>,
}

/// The measures of a blink, or their means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct BlinkShape {
    /// Its width at half of its height.
    pub duration_s: f64,
    /// Its height above the zero line, in the channel's unit.
    pub amplitude: f64,
    /// The steepest rise, in the channel's unit a second.
    pub closing_speed: f64,
    /// The steepest fall, likewise.
    pub opening_speed: f64,
    /// The amplitude over the closing speed. It grows with drowsiness, and does not depend on gain.
    pub closing_ratio_s: f64,
    /// The amplitude over the opening speed.
    pub opening_ratio_s: f64,
}

impl BlinkShape {
    pub(crate) fn mean(shapes: &[Self]) -> Option<Self> {
        let mean = |of: fn(&Self) -> f64| shapes.iter().map(of).sum::<f64>() / shapes.len() as f64;
        (!shapes.is_empty()).then(|| Self {
            duration_s: mean(|shape| shape.duration_s),
            amplitude: mean(|shape| shape.amplitude),
            closing_speed: mean(|shape| shape.closing_speed),
            opening_speed: mean(|shape| shape.opening_speed),
            closing_ratio_s: mean(|shape| shape.closing_ratio_s),
            opening_ratio_s: mean(|shape| shape.opening_ratio_s),
        })
    }
}

/// The channel that shows the lids.
#[derive(Clone, Copy)]
pub(crate) struct LidChannel {
    pub index: usize,
    /// Negative if closing lids lower the signal.
    sign: f64,
}

/// A stretch of one channel, low-passed.
struct Trace {
    samples: Vec<f32>,
    start_s: f64,
    rate_hz: f64,
}

impl LidChannel {
    /// By its role if one has that, and by how alike its blinks are.
    pub fn find(source: &mut Source<'_>, events: &[Range<f64>]) -> Result<Option<Self>, Error> {
        let channels = source.description().channels.clone();
        let mut heights = vec![Vec::new(); channels.len()];
        for event in events.iter().step_by(events.len().div_ceil(SURVEYED).max(1)) {
            let start_s = (event.start - MARGIN_S).max(0.0);
            let read = source.read(start_s, event.end + MARGIN_S)?;
            for ((heights, samples), info) in heights.iter_mut().zip(read).zip(&channels) {
                let trace = Trace::new(samples, start_s, info);
                let height = trace.level(event.clone()).zip(trace.zero_line(event));
                heights.extend(height.map(|(during, before)| during - before));
            }
        }
        let candidate = |(index, heights): (usize, &mut Vec<f64>)| {
            let usual = median(heights).filter(|height| height.is_normal())?;
            let mut deviations: Vec<f64> = heights.iter().map(|it| (it - usual).abs()).collect();
            let likeness = usual.abs() / (usual.abs() + median(&mut deviations)?);
            let rank = match channels[index].role {
                Role::EogV => 2.0,
                Role::EegFrontal => 1.0,
                _ => 0.0,
            };
            Some((rank + likeness, Self { index, sign: usual.signum() }))
        };
        let candidates = heights.iter_mut().enumerate().filter_map(candidate);
        Ok(candidates.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, channel)| channel))
    }

    /// `events` are by onset.
    pub fn measure(
        self,
        source: &mut Source<'_>,
        events: &[Range<f64>],
    ) -> Result<Vec<Blink>, Error> {
        let mut blinks = Vec::new();
        for block in
            events.chunk_by(|a, b| (a.start / BLOCK_S) as i64 == (b.start / BLOCK_S) as i64)
        {
            let start_s = (block[0].start - MARGIN_S).max(0.0);
            let end_s = block[block.len() - 1].end + MARGIN_S;
            let mut samples = source.read(start_s, end_s)?.swap_remove(self.index);
            samples.iter_mut().for_each(|sample| *sample *= self.sign as f32);
            let trace = Trace::new(samples, start_s, &source.description().channels[self.index]);
            let unmeasured = |event: &Range<f64>| Blink { onset_s: event.start, shape: None };
            blinks.extend(block.iter().map(|it| trace.blink(it).unwrap_or_else(|| unmeasured(it))));
        }
        Ok(blinks)
    }
}

impl Trace {
    fn new(mut samples: Vec<f32>, start_s: f64, info: &ChannelInfo) -> Self {
        let low_pass_hz = Some(LOW_PASS_HZ).filter(|hz| 2.0 * hz < info.rate_hz);
        TraceFilter { low_pass_hz, ..TraceFilter::default() }.apply(&mut samples, info.rate_hz);
        let start_s = info.samples_before(start_s) as f64 / info.rate_hz;
        Self { samples, start_s, rate_hz: info.rate_hz }
    }

    fn indices(&self, span_s: Range<f64>) -> Range<usize> {
        let index = |time_s: f64| ((time_s - self.start_s) * self.rate_hz).round() as usize;
        let end = (index(span_s.end) + 1).min(self.samples.len());
        index(span_s.start).min(end)..end
    }

    fn level(&self, span_s: Range<f64>) -> Option<f64> {
        let mut samples = self.samples[self.indices(span_s)].to_vec();
        samples.retain(|sample| sample.is_finite());
        upper_median(&mut samples).map(f64::from)
    }

    fn zero_line(&self, event: &Range<f64>) -> Option<f64> {
        self.level(event.start + BASELINE_S.start..event.start + BASELINE_S.end)
    }

    fn blink(&self, event: &Range<f64>) -> Option<Blink> {
        let zero = self.zero_line(event)?;
        let height = |index: usize| f64::from(self.samples[index]) - zero;
        let reach = self.indices(event.start - REACH_S..event.end + REACH_S);
        let near = self.indices(event.start - SLACK_S..event.end + SLACK_S);
        let peak = near.max_by(|&a, &b| height(a).total_cmp(&height(b)))?;
        let amplitude = Some(height(peak)).filter(|&amplitude| amplitude > 0.0)?;

        let is_low = |index: &usize| height(*index) <= amplitude / 2.0;
        let before = (reach.start..peak).rfind(is_low)?;
        let after = (peak..reach.end).find(is_low)?;
        if (before..after).any(|index| height(index).is_nan()) {
            return None;
        }
        let slope = |index: usize| height(index + 1) - height(index);
        let crossing_s = |index: usize| {
            let place = index as f64 + (amplitude / 2.0 - height(index)) / slope(index);
            self.start_s + place / self.rate_hz
        };
        // Each stroke reaches to the zero line, or to where the trace turns short of it.
        let left = (reach.start..before).rfind(|&it| height(it + 1) <= 0.0 || slope(it) <= 0.0);
        let right = (after..reach.end - 1).find(|&it| height(it) <= 0.0 || slope(it) >= 0.0);
        let closing = (left.unwrap_or(reach.start)..peak).map(slope);
        let opening = (peak..right.unwrap_or(after)).map(|index| -slope(index));
        let closing_speed = self.rate_hz * closing.fold(0.0, f64::max);
        let opening_speed = self.rate_hz * opening.fold(0.0, f64::max);
        let onset_s = crossing_s(before);
        let shape = BlinkShape {
            duration_s: crossing_s(after - 1) - onset_s,
            amplitude,
            closing_speed,
            opening_speed,
            closing_ratio_s: amplitude / closing_speed,
            opening_ratio_s: amplitude / opening_speed,
        };
        Some(Blink { onset_s, shape: Some(shape) })
    }
}
