//! One channel's spectra, relative to what the same channel showed during calibration. Gain,
//! offset, polarity and the amplifier's frequency response all cancel in that ratio.

use std::{collections::VecDeque, ops::Range};

use wakeful_dsp::{Filter, Periodogram, Resampler, SlidingWindow, upper_median};
use wakeful_recording::{ChannelInfo, Role};

use crate::{CALIBRATION_S, STEP_S, channels::Trace, evidence::PastCue};

/// Half-hertz bins from 2 Hz up to 24 Hz. The slowest boards lack the top few, but carry all of alpha.
pub const BINS: usize = 44;
const FIRST_BIN: usize = 4;
const RATE_HZ: f64 = 64.0;
/// The short window is quick; the long one resolves a weak, narrow rhythm.
const SHORT_SAMPLES: usize = 64;
const LONG_SAMPLES: usize = 128;
/// Quality looks back one second and the long window two, so the older half needs its own verdict.
const SETTLING_STEPS: u32 = 5;

/// 7 to 14 Hz, and the stretches beside it.
pub(super) const ALPHA: Range<usize> = 10..25;
const DELTA: Range<usize> = 0..4;
const THETA: Range<usize> = 4..10;
const BETA: Range<usize> = 25..35;

pub(super) type Bins = [f32; BINS];

/// A cued closure fills the long window from this long after one cue until this long after the other.
const CLOSED_AFTER_CUES_S: (f64, f64) = (2.5, 0.5);
/// Fewer steps of open eyes than this say less than the population default.
const FEWEST_OPEN_STEPS: usize = 6;
const FEWEST_CLOSED_STEPS: usize = 4;
/// The share of a rise in theta that is expected in alpha too.
const SPILL: f32 = 0.5;

/// Times the power with open eyes: over the whole spectrum, and below 4 Hz. A still head stays well
/// under both.
const LOUD_LEVEL: f32 = 4.0;
const LOUD_DELTA: f32 = 10.0;
const DISTURBED_SHARE: f32 = 0.33;

/// Powers over the power with open eyes.
pub(super) struct Ratios {
    pub short: Bins,
    pub long: Bins,
    /// In the closure check.
    pub closed: Option<Bins>,
    pub log_reference: Bins,
}

pub(super) struct Rhythms {
    pub role: Role,
    /// For a channel whose role has no EEG filter.
    high_pass: Filter,
    resampler: Resampler,
    recent: SlidingWindow,
    short: Periodogram,
    long: Periodogram,
    usable_steps: u32,
    step: u64,
    /// Each recent step's short and long spectrum, newest first.
    past: VecDeque<Option<[Bins; 2]>>,
    /// The logarithm of each long spectrum of calibration, with its step.
    calibration: Vec<(u64, Bins)>,
    log_power_sum: Bins,
    closed: Option<Bins>,
    log_reference: Bins,
    reference: Bins,
}

impl Rhythms {
    pub fn new(channel: &ChannelInfo) -> Option<Self> {
        let is_eeg = Role::EEG.contains(&channel.role);
        Some(Self {
            role: channel.role,
            high_pass: if is_eeg { Filter::default() } else { Filter::high_pass(2, 0.5, RATE_HZ) },
            resampler: Resampler::new(channel.rate_hz, RATE_HZ)?,
            recent: SlidingWindow::new(LONG_SAMPLES),
            short: Periodogram::new(SHORT_SAMPLES, LONG_SAMPLES, RATE_HZ),
            long: Periodogram::new(LONG_SAMPLES, LONG_SAMPLES, RATE_HZ),
            usable_steps: 0,
            step: 0,
            past: VecDeque::new(),
            calibration: Vec::new(),
            log_power_sum: [0.0; BINS],
            closed: None,
            log_reference: [0.0; BINS],
            reference: [1.0; BINS],
        })
    }

    /// Adds a step, and keeps `kept_steps`. With closed eyes, it does not count for calibration.
    pub fn advance(&mut self, trace: &Trace, kept_steps: usize, eyes_are_closed: bool) {
        for &sample in trace.filtered {
            self.resampler.step(sample.into(), |x| self.recent.push(self.high_pass.step(x) as f32));
        }
        if trace.is_refitted {
            self.recalibrate();
        }
        self.step += 1;
        self.usable_steps = if trace.qualities.for_alpha.is_usable() {
            self.usable_steps.saturating_add(1)
        } else {
            0
        };
        let spectra = if self.usable_steps >= SETTLING_STEPS { self.measure() } else { None };
        if let Some([_, long]) = spectra.filter(|_| !self.is_calibrated() && !eyes_are_closed) {
            self.calibrate(self.step, long.map(f32::ln));
            self.revise_reference();
        }
        self.past.push_front(spectra);
        self.past.truncate(kept_steps);
    }

    pub fn ratios(&self, steps_ago: usize) -> Option<Ratios> {
        let [short, long] = self.past.get(steps_ago)?.as_ref()?;
        Some(Ratios {
            short: self.relative(short),
            long: self.relative(long),
            closed: self.closed.as_ref().map(|closed| self.relative(closed)),
            log_reference: self.log_reference,
        })
    }

    pub fn calibration_progress(&self) -> f32 {
        (self.calibration.len() as f64 * STEP_S / CALIBRATION_S) as f32
    }

    pub fn is_calibrated(&self) -> bool {
        self.calibration_progress() >= 1.0
    }

    pub fn recalibrate(&mut self) {
        self.log_power_sum = [0.0; BINS];
        self.calibration.clear();
    }

    /// Takes the cued closure out of calibration and keeps its spectrum. Returns how many times
    /// more the alpha peak stands out in it than with open eyes.
    pub fn learn_closure(&mut self, cue: PastCue) -> Option<f32> {
        let cued_since = self.step.saturating_sub(cue.steps() as u64);
        let before = std::mem::take(&mut self.calibration);
        self.recalibrate();
        for (step, log_power) in before.into_iter().filter(|(step, _)| *step <= cued_since) {
            self.calibrate(step, log_power);
        }
        let cued = cued_steps_ago(cue);
        let closed = self.long_spectra(cued.clone());
        // People shift as they close their eyes, so a step counts for less the louder it is all over.
        let weights: Vec<f32> =
            closed.iter().map(|long| 1.0 / median(self.relative(long)).max(1.5)).collect();
        // A root shrugs off the odd artefact, and still counts alpha that comes in spindles.
        let mean = |bin: usize| {
            let roots = closed.iter().zip(&weights).map(|(long, weight)| weight * long[bin].sqrt());
            roots.sum::<f32>() / weights.iter().sum::<f32>()
        };
        self.closed = (closed.len() >= FEWEST_CLOSED_STEPS.min(cued.len()))
            .then(|| smoothed(&std::array::from_fn(|bin| mean(bin).powi(2))));
        self.revise_reference();
        let ratios = smoothed(&self.relative(self.closed.as_ref()?));
        let peak = |band: Range<usize>| ratios[band].iter().copied().fold(0.0, f32::max);
        // Near the eyes, the lids' own edges raise theta and spill into alpha.
        let spill = if self.role == Role::EegOccipital { 0.0 } else { SPILL * peak(THETA) };
        Some(peak(ALPHA) / median(ratios).max(spill).max(0.8))
    }

    /// Whether movement or muscle was loud enough to hide alpha in much of the cued closure.
    pub fn was_disturbed(&self, cue: PastCue) -> bool {
        let is_loud = |long: &&&Bins| {
            let ratios = self.relative(long);
            // Near the eyes, the lids' own edges raise the lowest frequencies.
            let has_swings = self.role == Role::EegOccipital
                && ratios[DELTA].iter().sum::<f32>() > LOUD_DELTA * DELTA.len() as f32;
            has_swings || median(ratios) > LOUD_LEVEL
        };
        let cued = self.long_spectra(cued_steps_ago(cue));
        self.calibration.len() >= FEWEST_OPEN_STEPS
            && cued.iter().filter(is_loud).count() as f32 > DISTURBED_SHARE * cued.len() as f32
    }

    pub fn forget_closure(&mut self) {
        self.closed = None;
        self.revise_reference();
    }

    pub fn has_closure(&self) -> bool {
        self.closed.is_some()
    }

    fn long_spectra(&self, steps_ago: Range<usize>) -> Vec<&Bins> {
        let steps = self.past.iter().take(steps_ago.end).skip(steps_ago.start);
        steps.flatten().map(|[_, long]| long).collect()
    }

    fn measure(&mut self) -> Option<[Bins; 2]> {
        Some([bins_of(&mut self.short, &self.recent)?, bins_of(&mut self.long, &self.recent)?])
    }

    fn relative(&self, power: &Bins) -> Bins {
        std::array::from_fn(|bin| power[bin] / self.reference[bin])
    }

    fn calibrate(&mut self, step: u64, log_power: Bins) {
        // A mean of logarithms shrugs off the odd artefact.
        self.log_power_sum.iter_mut().zip(log_power).for_each(|(sum, log)| *sum += log);
        self.calibration.push((step, log_power));
    }

    fn revise_reference(&mut self) {
        let steps = self.calibration.len();
        let mean = match self.closed {
            // The geometric mean of a spectrum lies this far below its arithmetic one.
            Some(closed) if steps < FEWEST_OPEN_STEPS => closed.map(|power| power.ln() - 0.35),
            _ if steps == 0 => return,
            _ => self.log_power_sum.map(|sum| sum / steps as f32),
        };
        self.log_reference = smoothed(&smoothed(&mean));
        // After a check, the eyes are known to have been open for what is left of calibration.
        if !(self.is_calibrated() || (self.has_closure() && steps >= FEWEST_OPEN_STEPS)) {
            assume_no_alpha_peak(&mut self.log_reference);
        }
        self.reference = self.log_reference.map(f32::exp);
    }
}

/// The steps whose long window lies within the cued closure.
fn cued_steps_ago(cue: PastCue) -> Range<usize> {
    let steps_ago = |ago_s: f64| (ago_s / STEP_S).round() as usize;
    let newest = steps_ago(cue.end_ago_s - CLOSED_AFTER_CUES_S.1);
    newest..steps_ago(cue.start_ago_s - CLOSED_AFTER_CUES_S.0).max(newest) + 1
}

pub(super) fn median(mut bins: Bins) -> f32 {
    upper_median(&mut bins).unwrap_or(f32::NAN)
}

fn bins_of(periodogram: &mut Periodogram, recent: &SlidingWindow) -> Option<Bins> {
    let density = periodogram.latest(recent.samples())?.density();
    Some(std::array::from_fn(|bin| density[FIRST_BIN + bin].max(f32::MIN_POSITIVE)))
}

pub(super) fn smoothed(bins: &Bins) -> Bins {
    std::array::from_fn(|i| {
        0.25 * bins[i.saturating_sub(1)] + 0.5 * bins[i] + 0.25 * bins[(i + 1).min(BINS - 1)]
    })
}

/// The population default: until the person's own open-eyed alpha is known, a straight line from
/// theta to beta stands in for it, and the network applies what it learnt from other people.
fn assume_no_alpha_peak(log_power: &mut Bins) {
    let [(theta_bin, theta), (beta_bin, beta)] = [THETA, BETA].map(|band| {
        let middle = (band.start + band.end - 1) as f32 / 2.0;
        (middle, log_power[band.clone()].iter().sum::<f32>() / band.len() as f32)
    });
    for bin in ALPHA {
        log_power[bin] = theta + (beta - theta) * (bin as f32 - theta_bin) / (beta_bin - theta_bin);
    }
}
