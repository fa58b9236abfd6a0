//! One channel, brought to the eye detectors' rate with the same delay whatever its own.

use std::{collections::VecDeque, f64::consts::PI, ops::Range};

use wakeful_dsp::{Filter, Resampler};
use wakeful_recording::{ChannelInfo, Role};

use super::{
    ALPHA_PERIOD, RATE_HZ, SAMPLES_PER_STEP,
    band_power::{BandPowerMeter, BandPowers},
    mean, median, quantile, samples_in,
};
use crate::{MIN_RATE_HZ, Quality, STEP_S, channels::Trace, evidence::KEPT_STEPS};

/// How far a trace lags its channel: resampling, padded to that of the slowest board, and the
/// low-pass.
pub const LATENCY_S: f64 = RESAMPLING_LAG_S + 0.037;
const RESAMPLING_LAG_S: f64 = 2.0 / MIN_RATE_HZ;
/// Filtering at one fixed rate gives every board the same response.
const OVERSAMPLING: usize = 4;
const FINE_HZ: f64 = RATE_HZ * OVERSAMPLING as f64;
/// Keeps the edge of a saccade, and takes 57 dB off mains.
const TOP_HZ: f64 = 22.0;
/// Slow enough that the end of a glance or a yawn reads as a return, and not as a rise.
const BASELINE_S: f64 = 5.0;

/// A spoilt signal is followed for this many steps. Or a moment's loss, or a closure that drives a
/// cheap amplifier to its rail, would wipe out the edge by which the closure is known.
const FOLLOWED_STEPS: u32 = 8;
/// A closing edge can hide in this much lost signal.
const HIDING_S: f64 = 0.2;
/// Good seconds that make up for one lost, so that a link that is mostly gaps is not believed.
const SECONDS_TO_MAKE_UP: f64 = 5.0;
/// After a gap the trace glides to its new level at a lid's pace; a jump would read as a saccade.
const GLIDE_S: f64 = 0.2;
const LID_LIKE_BRIDGE_S: f64 = 0.025;

/// Noise is judged over this many steps, from the quieter ones, which hold no eye movement.
const NOISE_STEPS: usize = 40;
const QUIET_SHARE: f32 = 0.3;
const UNREST_STEPS: usize = 120;
const RESTFUL_SHARE: f32 = 0.85;

/// Whether the lids could be seen in a step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Visibility {
    /// A closure would have shown.
    Clear,
    /// At some time in the last second.
    Clipped,
    /// Samples were lost, or swamped.
    #[default]
    Lost,
}

#[derive(Clone, Copy, Default)]
pub(super) struct StepQuality {
    pub visibility: Visibility,
    /// The samples are worth reading, even if they are spoilt.
    pub is_followed: bool,
    /// Enough samples were lost to bend an edge out of shape.
    pub has_gap: bool,
    /// Enough were lost for the bridge over them to have a lid's shape.
    pub has_bridge: bool,
    /// The usual bend of the trace over a blink's time, and over a second. Neither grows with a
    /// steady drift.
    pub noise: f32,
    pub wander: f32,
    /// The bend over a second that the livelier moments of the last half minute reached.
    pub unrest: f32,
    /// How many times rougher than usual the step is, as with muscle or a loose electrode.
    pub roughness: f32,
    /// These measures rest on enough steps to be trusted.
    pub has_settled: bool,
    pub bands: BandPowers,
}

pub(super) struct EyeTrace {
    pub role: Role,
    /// Oldest first, a whole number of steps. There is no high-pass, which would erase a closure.
    pub samples: Vec<f32>,
    /// The same, less a baseline that follows them slowly.
    pub levels: Vec<f32>,
    pub steps: Vec<StepQuality>,
    /// Mains has swamped the channel while it still showed the lids.
    tolerates_mains: bool,
    steps_since_mains: usize,
    resampling: Resampling,
    baseline: f32,
    baseline_samples: usize,
    lost_s: f64,
    spoilt_steps: u32,
    /// Each recent step's bend at three scales, the finest first.
    bends: VecDeque<[f32; 3]>,
    band_meter: BandPowerMeter,
}

impl EyeTrace {
    pub fn new(channel: &ChannelInfo) -> Option<Self> {
        Some(Self {
            role: channel.role,
            samples: vec![0.0; KEPT_STEPS * SAMPLES_PER_STEP],
            levels: vec![0.0; KEPT_STEPS * SAMPLES_PER_STEP],
            steps: vec![StepQuality::default(); KEPT_STEPS],
            tolerates_mains: true,
            steps_since_mains: usize::MAX,
            resampling: Resampling::new(channel.rate_hz)?,
            baseline: 0.0,
            baseline_samples: 0,
            lost_s: 0.0,
            spoilt_steps: FOLLOWED_STEPS + 1,
            bends: VecDeque::new(),
            band_meter: BandPowerMeter::new(),
        })
    }

    /// Gives a new trace an empty past as long as another's, so that their samples line up.
    pub fn blank_like(&mut self, other: &Self) {
        self.samples.resize(other.samples.len(), 0.0);
        self.levels.resize(other.levels.len(), 0.0);
        self.steps.resize(other.steps.len(), StepQuality::default());
    }

    pub fn latest(&self) -> StepQuality {
        self.steps.last().copied().unwrap_or_default()
    }

    /// Whether every step that these samples lie in passes the test.
    pub fn is_throughout(&self, span: Range<usize>, test: fn(&StepQuality) -> bool) -> bool {
        let steps =
            self.steps.get(span.start / SAMPLES_PER_STEP..span.end.div_ceil(SAMPLES_PER_STEP));
        steps.is_some_and(|steps| steps.iter().all(test))
    }

    /// The lids have just been seen here, so the present level of mains does not hide them.
    pub fn note_lids_seen(&mut self) {
        self.tolerates_mains = self.steps_since_mains < NOISE_STEPS;
        self.band_meter.note_blink();
    }

    /// Adds a step, and keeps `kept_steps` or more.
    pub fn advance(&mut self, trace: &Trace, kept_steps: usize) {
        if self.steps.len() > 2 * kept_steps {
            let old = self.steps.len() - kept_steps;
            self.steps.drain(..old);
            self.samples.drain(..old * SAMPLES_PER_STEP);
            self.levels.drain(..old * SAMPLES_PER_STEP);
        }
        self.resampling.append_step(trace.raw, &mut self.samples);
        let lost_s = trace.raw.iter().filter(|x| x.is_nan()).count() as f64 / trace.info.rate_hz;
        let visibility = self.judge(trace, lost_s);
        let is_followed = self.spoilt_steps <= FOLLOWED_STEPS;
        let first = self.samples.len() - SAMPLES_PER_STEP;
        if !is_followed {
            // Whatever jump the signal makes on its way back is not the eyes'.
            (self.baseline, self.baseline_samples) =
                (mean(&self.samples[first..]), samples_in(0.5));
        }
        for sample in &self.samples[first..] {
            self.baseline_samples = (self.baseline_samples + 1).min(samples_in(BASELINE_S));
            self.baseline += (sample - self.baseline) / self.baseline_samples as f32;
            self.levels.push(sample - self.baseline);
        }
        let measured = if visibility == Visibility::Lost { self.latest() } else { self.measure() };
        let (has_gap, has_bridge) = (lost_s >= HIDING_S / 2.0, lost_s >= LID_LIKE_BRIDGE_S);
        self.steps.push(StepQuality { visibility, is_followed, has_gap, has_bridge, ..measured });
    }

    fn judge(&mut self, trace: &Trace, lost_s: f64) -> Visibility {
        self.lost_s = (self.lost_s + lost_s - STEP_S / SECONDS_TO_MAKE_UP).clamp(0.0, 1.0);
        let hides_edge = lost_s > 0.0 && self.lost_s >= HIDING_S - STEP_S / SECONDS_TO_MAKE_UP;
        let visibility = match trace.qualities.for_lids {
            _ if hides_edge => Visibility::Lost,
            Quality::Repeating => Visibility::Lost,
            Quality::Clipped | Quality::Flat => Visibility::Clipped,
            Quality::Starting | Quality::NoData if self.spoilt_steps > FOLLOWED_STEPS => {
                Visibility::Lost
            }
            _ => Visibility::Clear,
        };
        self.spoilt_steps =
            if visibility == Visibility::Clear { 0 } else { self.spoilt_steps.saturating_add(1) };
        let is_swamped = trace.qualities.for_lids == Quality::MainsDominated;
        self.steps_since_mains =
            if is_swamped { 0 } else { self.steps_since_mains.saturating_add(1) };
        if is_swamped && !self.tolerates_mains { Visibility::Lost } else { visibility }
    }

    fn measure(&mut self) -> StepQuality {
        let bend = |width: usize, reach: usize, stride: usize| {
            let len = self.samples.len();
            let at = |end: usize| mean(&self.samples[end - width..end]);
            let ends = (len + 1 - SAMPLES_PER_STEP..=len).step_by(stride);
            let bends = ends.map(|end| at(end - reach) - (at(end) + at(end - 2 * reach)) / 2.0);
            bends.map(f32::abs).sum::<f32>() * stride as f32 / SAMPLES_PER_STEP as f32
        };
        let latest = [bend(1, 1, 1), bend(ALPHA_PERIOD, 7, 2), bend(ALPHA_PERIOD, 32, 8)];
        self.bends.push_back(latest);
        if self.bends.len() > UNREST_STEPS {
            self.bends.pop_front();
        }
        let scale =
            |index: usize| self.bends.iter().rev().take(NOISE_STEPS).map(move |it| it[index]);
        // A converter too coarse to show any noise still has the size of its last bit.
        let floor = scale(1).sum::<f32>() / scale(1).len() as f32 / 20.0;
        StepQuality {
            noise: quantile(scale(1), QUIET_SHARE).max(floor),
            wander: median(scale(2)),
            unrest: quantile(self.bends.iter().map(|bends| bends[2]), RESTFUL_SHARE),
            roughness: latest[0] / median(scale(0)).max(floor).max(f32::MIN_POSITIVE),
            has_settled: self.bends.len() >= NOISE_STEPS,
            bands: self.band_meter.step(&self.samples[self.samples.len() - SAMPLES_PER_STEP..]),
            ..StepQuality::default()
        }
    }
}

struct Resampling {
    rate_hz: f64,
    resampler: Resampler,
    low_pass: Filter,
    offset: Option<f64>,
    held: f64,
    gap_samples: f64,
    /// The distance to go, and the samples left and in all.
    glide: (f64, f64, f64),
    fine: VecDeque<f32>,
}

impl Resampling {
    fn new(rate_hz: f64) -> Option<Self> {
        let resampler = Resampler::new(rate_hz, FINE_HZ)?;
        let padding = ((RESAMPLING_LAG_S - resampler.lag_s()) * FINE_HZ).round() as usize;
        Some(Self {
            rate_hz,
            resampler,
            low_pass: Filter::low_pass(8, TOP_HZ, FINE_HZ),
            offset: None,
            held: 0.0,
            gap_samples: 0.0,
            glide: (0.0, 0.0, 1.0),
            fine: vec![0.0; padding].into(),
        })
    }

    fn append_step(&mut self, raw: &[f32], samples: &mut Vec<f32>) {
        raw.iter().for_each(|&sample| self.push(sample));
        for _ in 0..SAMPLES_PER_STEP {
            let sample = self.fine.drain(..OVERSAMPLING.min(self.fine.len())).next();
            samples.extend(sample.or(samples.last().copied()));
        }
    }

    fn push(&mut self, raw: f32) {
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
}
