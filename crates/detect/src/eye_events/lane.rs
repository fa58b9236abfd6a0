//! One channel, brought to the eye detectors' rate with the same delay whatever its own.

use std::{collections::VecDeque, f64::consts::PI};

use wakeful_dsp::{Filter, Resampler, upper_median};

use super::{
    RATE_HZ, SAMPLES_PER_STEP,
    gauge::{AFTER, Gauge, Pulse, SPAN},
    samples_in,
};
use crate::{CALIBRATION_S, MIN_RATE_HZ, Quality, STEP_S};

/// How far a lane lags its channel: resampling, padded to that of the slowest board, and the
/// low-pass.
pub const LATENCY_S: f64 = RESAMPLING_LAG_S + 0.037;
const RESAMPLING_LAG_S: f64 = 2.0 / MIN_RATE_HZ;
/// Filtering at one fixed rate gives every board the same response.
const OVERSAMPLING: usize = 4;
const FINE_HZ: f64 = RATE_HZ * OVERSAMPLING as f64;
/// Keeps the edge of a saccade, and takes 57 dB off mains.
const TOP_HZ: f64 = 22.0;
pub(super) const HISTORY: usize = samples_in(6.0);
/// A closure can drive a cheap amplifier to its rail; that is borne for as long as an alarm takes.
const RAILED_STEPS: u32 = 6;
/// Slow enough that the end of a glance or a yawn reads as a return, and not as a rise.
const BASELINE_S: f64 = 5.0;

/// Gaps are bridged up to this many steps, after which the link's own fault sounds. Or a moment's
/// loss would wipe out the edge by which a closure is known.
const BRIDGED_STEPS: f32 = 8.0;
/// Good steps that make up for one lost, so that a link that is mostly gaps is not believed.
const STEPS_TO_MAKE_UP: f32 = 4.0;
/// After a gap the trace glides to its new level at a lid's pace; a jump would read as a saccade.
const GLIDE_S: f64 = 0.2;
/// This many alike pulses with no known blink among them mean that the electrodes have changed.
const PULSES_TO_CHANGE: usize = 5;
const FAINT_PULSES_TO_CHANGE: usize = 16;

pub(crate) struct Lane {
    resampler: Resampler,
    low_pass: Filter,
    offset: Option<f64>,
    held: f64,
    rate_hz: f64,
    gap_samples: f64,
    /// The distance to go, and the samples left and in all.
    glide: (f64, f64, f64),
    lost_steps: f32,
    /// The quality of the latest step, if a gap or the second after it is being bridged.
    bridged: Option<Quality>,
    fine: VecDeque<f32>,
    /// The latest [`HISTORY`] samples. There is no high-pass, which would erase a closure.
    history: Vec<f32>,
    /// The same samples, less a baseline that follows them slowly.
    levels: Vec<f32>,
    baseline: f32,
    gauge: Gauge,
    /// Has seen only what came after the last blink that `gauge` knew.
    second_gauge: Gauge,
    /// Steps since each of the latest blinks, newest first.
    blink_ages: Vec<u32>,
    /// The median step between samples, over the samples since the signal was last unusable.
    noise: f32,
    usable_samples: usize,
    railed_steps: u32,
    good_steps: u16,
    blink_ago_s: Option<f64>,
}

impl Lane {
    pub fn new(rate_hz: f64) -> Option<Self> {
        let resampler = Resampler::new(rate_hz, FINE_HZ)?;
        let padding = ((RESAMPLING_LAG_S - resampler.lag_s()) * FINE_HZ).round() as usize;
        Some(Self {
            resampler,
            low_pass: Filter::low_pass(8, TOP_HZ, FINE_HZ),
            offset: None,
            held: 0.0,
            rate_hz,
            gap_samples: 0.0,
            glide: (0.0, 0.0, 1.0),
            lost_steps: 0.0,
            bridged: None,
            fine: vec![0.0; padding].into(),
            history: vec![0.0; HISTORY],
            levels: vec![0.0; HISTORY],
            baseline: 0.0,
            gauge: Gauge::default(),
            second_gauge: Gauge::default(),
            blink_ages: Vec::new(),
            noise: 0.0,
            usable_samples: 0,
            railed_steps: 0,
            good_steps: 0,
            blink_ago_s: None,
        })
    }

    pub fn push(&mut self, raw: f32) {
        if raw.is_finite() {
            let level = f64::from(raw) - *self.offset.get_or_insert(raw.into());
            if self.gap_samples > 0.0 {
                let samples = std::mem::take(&mut self.gap_samples).min(GLIDE_S * self.rate_hz);
                self.glide = (self.held - level, samples, samples + 1.0);
            }
            let (distance, left, samples) = &mut self.glide;
            self.held = level;
            if *left > 0.0 {
                self.held += *distance * (0.5 - 0.5 * (PI * *left / *samples).cos());
                *left -= 1.0;
            }
        } else {
            self.gap_samples += 1.0;
        }
        self.resampler
            .step(self.held, |sample| self.fine.push_back(self.low_pass.step(sample) as f32));
    }

    /// `lids_may_be_down` is what the detector made of the step before.
    pub fn end_step(&mut self, quality: Quality, lids_may_be_down: bool) {
        self.history.drain(..SAMPLES_PER_STEP);
        for _ in 0..SAMPLES_PER_STEP {
            let sample = self.fine.drain(..OVERSAMPLING.min(self.fine.len())).next();
            self.history.extend(sample.or(self.history.last().copied()));
        }
        let is_railed =
            matches!(quality, Quality::Clipped | Quality::Flat) && self.usable_samples > 0;
        self.railed_steps = if is_railed { self.railed_steps + 1 } else { 0 };
        let is_borne = is_railed && lids_may_be_down && self.railed_steps <= RAILED_STEPS;
        self.blink_ago_s = None;
        self.bridge(quality);
        if quality.is_usable() || is_borne || self.bridged.is_some() {
            self.examine_step();
        } else {
            // Whatever jump the signal makes on its way back is not the eyes'.
            self.usable_samples = 0;
            let latest = self.history[HISTORY - 1];
            self.history.fill(latest);
            self.levels.fill(0.0);
            self.baseline = latest;
        }
    }

    fn bridge(&mut self, quality: Quality) {
        let change = if quality == Quality::NoData { 1.0 } else { -1.0 / STEPS_TO_MAKE_UP };
        self.lost_steps = (self.lost_steps + change).clamp(0.0, BRIDGED_STEPS + 1.0);
        let is_gap =
            quality == Quality::NoData || (quality == Quality::Starting && self.bridged.is_some());
        let can_bridge = self.is_usable() && self.lost_steps <= BRIDGED_STEPS;
        self.bridged = (is_gap && can_bridge).then_some(quality);
    }

    fn examine_step(&mut self) {
        self.usable_samples = (self.usable_samples + SAMPLES_PER_STEP).min(HISTORY);
        self.levels.drain(..SAMPLES_PER_STEP);
        for sample in &self.history[HISTORY - SAMPLES_PER_STEP..] {
            self.baseline += (sample - self.baseline) / samples_in(BASELINE_S) as f32;
            self.levels.push(sample - self.baseline);
        }
        self.good_steps = self.good_steps.saturating_add(1);
        let usable = &self.history[HISTORY - self.usable_samples..];
        let mut steps: Vec<f32> = usable.windows(2).map(|pair| (pair[1] - pair[0]).abs()).collect();
        self.noise = upper_median(&mut steps).unwrap_or(0.0);
        // A converter too coarse to show any noise still has the size of its last bit.
        let floor = steps.iter().sum::<f32>() / steps.len() as f32 / 4.0;
        self.noise = self.noise.max(floor);
        let spans =
            usable[usable.len().saturating_sub(SPAN + SAMPLES_PER_STEP - 1)..].windows(SPAN);
        for (later_spans, span) in (0..spans.len()).rev().zip(spans) {
            if self.gauge.examine(span, self.noise) {
                self.blink_ago_s = Some((AFTER + later_spans) as f64 / RATE_HZ);
                self.second_gauge = Gauge::default();
            } else {
                self.second_gauge.examine(span, self.noise);
            }
        }
    }

    pub fn is_usable(&self) -> bool {
        self.usable_samples > 0
    }

    pub(super) fn is_in_gap(&self) -> bool {
        self.bridged == Some(Quality::NoData)
    }

    /// Call after each step to follow a change of gain, polarity or leads, which would otherwise
    /// hide every closure.
    pub fn follow_blinks(&mut self) {
        self.blink_ages.iter_mut().for_each(|age| *age = age.saturating_add(1));
        self.blink_ages.splice(..0, self.blink_ago_s.map(|_| 0));
        self.blink_ages.truncate(PULSES_TO_CHANGE);
        // Gain and polarity leave a blink as far above the noise as it was; a twitch is not.
        let is_as_clear = self.second_gauge.salience() > 0.6 * self.gauge.salience();
        let needed = if is_as_clear { PULSES_TO_CHANGE } else { FAINT_PULSES_TO_CHANGE };
        if self.gauge.is_established() && self.second_gauge.votes() >= needed {
            self.gauge = std::mem::take(&mut self.second_gauge);
        }
    }

    /// Whether the blinks are so much clearer here, or have so plainly moved here, that this must
    /// be the vertical channel of the two.
    pub fn outblinks(&self, other: &Self) -> bool {
        let ages = self.blink_ages.get(PULSES_TO_CHANGE - 1).zip(other.blink_ages.first());
        let margin = if ages.is_some_and(|(own, theirs)| own < theirs) { 0.5 } else { 1.5 };
        self.gauge.is_established() && self.gauge.salience() > margin * other.gauge.salience()
    }

    pub(super) fn blink(&self) -> Option<Pulse> {
        self.gauge.blink()
    }

    /// Done after [`CALIBRATION_S`] of good signal with at least one blink in it.
    pub fn calibration_progress(&self) -> f32 {
        let limit = if self.blink().is_some() { 1.0 } else { 0.99 };
        (f64::from(self.good_steps) * STEP_S / CALIBRATION_S).min(limit) as f32
    }

    pub fn recalibrate(&mut self) {
        (self.gauge, self.good_steps) = (Gauge::default(), 0);
    }

    pub(super) fn history(&self) -> &[f32] {
        &self.history
    }

    pub(super) fn levels(&self) -> &[f32] {
        &self.levels
    }

    pub(super) fn noise(&self) -> f32 {
        self.noise
    }

    /// The age of a pulse with the shape and size of a blink, if this step found one.
    pub(super) fn blink_ago_s(&self) -> Option<f64> {
        self.blink_ago_s
    }
}
