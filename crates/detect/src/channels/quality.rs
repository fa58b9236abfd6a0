//! Signal quality. Every test is a ratio or a count, so none depends on a board's gain or offset.

use serde::{Deserialize, Serialize};
use wakeful_dsp::{Periodogram, SlidingWindow, Spectrum};
use wakeful_recording::{ChannelInfo, Role};

use super::{
    contact::{Contact, ContactState},
    mains::{HumTracker, Mains, TONE_SPREAD_HZ},
    repetition::Repetition,
};

/// How one channel fared in a step.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ChannelReport {
    /// Whether it can be read, and if not, why.
    pub quality: Quality,
    /// Where the notch sits. A slow or mis-clocked board shows mains away from 50 or 60 Hz.
    pub notch_hz: Option<f64>,
}

/// Whether a channel can be used, or why not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Quality {
    /// Nothing is wrong.
    Good,
    /// Mains is stronger than the signal, but the filters still remove it.
    Hum,
    /// The first second has not arrived yet.
    Starting,
    /// Its samples were lost.
    NoData,
    /// It hardly changes.
    Flat,
    /// It sits at the amplifier's or the converter's limit.
    Clipped,
    /// It is mostly mains hum.
    MainsDominated,
    /// The channel carries noise, or a level far from the one it was calibrated at.
    LeadOff,
    /// It is sampled too slowly for its role.
    TooSlow,
    /// It sends the same samples again and again.
    Repeating,
}

impl Quality {
    /// Whether a detector may read such a channel.
    pub fn is_usable(self) -> bool {
        matches!(self, Self::Good | Self::Hum)
    }
}

/// A channel's role may be wrong or unknown, so it is also judged for each thing that it may show.
#[derive(Clone, Copy)]
pub struct Qualities {
    pub by_role: Quality,
    /// Between eye movements such a channel is nearly silent, and during them very loud.
    pub for_lids: Quality,
    pub for_alpha: Quality,
}

impl Qualities {
    pub(super) fn all(quality: Quality) -> Self {
        Self { by_role: quality, for_lids: quality, for_alpha: quality }
    }

    pub(crate) fn when_read_for(self, lids: bool, alpha: bool) -> Quality {
        match (lids, alpha) {
            (true, _) => self.for_lids,
            (false, true) => self.for_alpha,
            (false, false) => self.by_role,
        }
    }
}

/// Bridging more of a step than this would blur alpha.
const MAX_LOST_SHARE: f64 = 0.25;
/// A converter's last bit alone visits up to three values.
const FLAT_LEVELS: usize = 3;
const RESTING_LEVELS: usize = 8;
/// A step, so that a blink is remembered for about a minute.
const PEAK_KEPT: f32 = 0.99;
/// An unclipped second touches its two extremes a few times at most.
const CLIPPED_SHARE: f64 = 0.2;
/// Hum of 20 times the signal's amplitude means a poor contact, whatever the notch makes of it.
const DOMINANT_HUM_POWER_RATIO: f32 = 400.0;
/// Hum may grow by this much in power beyond what a closure check has shown to do no harm.
const TOLERATED_HUM_GROWTH: f32 = 2.0;
/// Beyond this the EEG has gone, and only the hum is left.
const LARGEST_TOLERATED_RATIO: f32 = 10.0 * DOMINANT_HUM_POWER_RATIO;
/// The spectrum in which hum is sought is averaged over about 2 s.
const SMOOTHING: f32 = 0.125;

pub(super) struct QualityMonitor {
    role: Role,
    /// The signal's recent peak power, against which the hum on a channel with blinks is judged.
    peak_power: f32,
    /// Open eyes have less alpha, so the same hum stands further above them than it did in the check.
    tolerated_hum: f32,
    /// The logarithm of theta / beta in the latest second.
    pub slowing: Option<f32>,
    rate_hz: f64,
    second: SlidingWindow,
    step_samples: usize,
    step_lost: usize,
    periodogram: Periodogram,
    smoothed: Option<Spectrum>,
    hum: HumTracker,
    repetition: Repetition,
    contact: Contact,
    /// Of the latest step.
    pub contact_state: ContactState,
}

impl QualityMonitor {
    pub fn new(channel: &ChannelInfo) -> Self {
        let len = channel.rate_hz.round() as usize;
        Self {
            role: channel.role,
            peak_power: 0.0,
            tolerated_hum: 0.0,
            slowing: None,
            rate_hz: channel.rate_hz,
            second: SlidingWindow::new(len),
            step_samples: 0,
            step_lost: 0,
            periodogram: Periodogram::new(len, len.next_power_of_two(), channel.rate_hz),
            smoothed: None,
            hum: HumTracker::new(channel.rate_hz),
            repetition: Repetition::new(channel.rate_hz),
            contact: Contact::default(),
            contact_state: ContactState::default(),
        }
    }

    pub fn push(&mut self, sample: f32) {
        self.step_samples += 1;
        if !sample.is_nan() {
            self.second.push(sample);
            self.repetition.push(sample);
            return;
        }
        self.step_lost += 1;
        if let &[held] = self.second.latest(1) {
            self.second.push(held);
        }
    }

    /// Judges the second that ends with the samples pushed since the last call.
    pub fn assess(&mut self) -> Qualities {
        self.contact_state = ContactState::default();
        let qualities = self.qualities();
        if qualities.by_role == Quality::NoData {
            // Bridged samples would read as flat or clipped once data is back.
            self.second = SlidingWindow::new(self.periodogram.segment_len());
        }
        (self.step_samples, self.step_lost) = (0, 0);
        qualities
    }

    pub fn notch_hz(&self, mains: Mains) -> Option<f64> {
        self.hum.notch_hz(mains)
    }

    pub fn recalibrate(&mut self) {
        self.contact = Contact::default();
    }

    /// The present hum is no sign of a poor contact.
    pub fn tolerate_hum(&mut self) {
        let Some(smoothed) = &self.smoothed else { return };
        let (hum, _) = hum_and_signal_power(smoothed, self.hum.found_hz());
        self.tolerated_hum = TOLERATED_HUM_GROWTH * hum;
    }

    fn qualities(&mut self) -> Qualities {
        if self.step_lost as f64 > MAX_LOST_SHARE * self.step_samples as f64 {
            return Qualities::all(Quality::NoData);
        }
        let second = self.second.samples();
        let Some(spectrum) = self.periodogram.latest(second) else {
            return Qualities::all(Quality::Starting);
        };
        let smoothed = self.smoothed.get_or_insert_with(|| spectrum.clone());
        smoothed.move_towards(spectrum, SMOOTHING);
        self.hum.update(smoothed);
        let (hum, signal) = hum_and_signal_power(spectrum, self.hum.found_hz());
        self.peak_power = signal.max(PEAK_KEPT * self.peak_power);
        let slowing = (spectrum.band_power(4.0, 8.0) / spectrum.band_power(13.0, 22.0)).ln();
        self.slowing = slowing.is_finite().then_some(slowing);

        let step_is_flat = levels_in(self.second.latest(self.step_samples)) <= 1;
        let levels = levels_in(second);
        let is_coarse = levels <= RESTING_LEVELS;
        let is_at_extremes = share_at_extremes(second) > CLIPPED_SHARE;
        let is_repeating = !is_coarse && self.repetition.is_repeating();
        let judge = |is_eeg: bool, has_blinks: bool| {
            let peak_power = if has_blinks { self.peak_power } else { signal };
            let hum_ratio = hum / signal.max(peak_power / 4.0);
            let is_tolerated = hum < self.tolerated_hum && hum_ratio < LARGEST_TOLERATED_RATIO;
            // Resting eyes on a coarse converter visit few values, each of them an extreme.
            let is_resting = !is_eeg && is_coarse && signal < peak_power / 30.0;
            // A resting eye can hold still for a step; EEG cannot.
            if is_eeg && step_is_flat {
                Quality::Flat
            } else if hum_ratio > DOMINANT_HUM_POWER_RATIO && !is_tolerated {
                Quality::MainsDominated
            } else if levels <= if is_eeg { FLAT_LEVELS } else { 1 } {
                Quality::Flat
            } else if is_at_extremes && !is_resting {
                Quality::Clipped
            } else if is_repeating {
                Quality::Repeating
            } else if hum_ratio > 1.0 {
                Quality::Hum
            } else {
                Quality::Good
            }
        };
        let (is_eeg, has_blinks) = (Role::EEG.contains(&self.role), self.role.shows_eyes());
        let mut for_alpha = judge(true, has_blinks);
        if for_alpha.is_usable() && !has_blinks {
            self.contact_state = self.contact.assess(spectrum, self.rate_hz);
        }
        if matches!(self.contact_state, ContactState::Lost | ContactState::Refitted) {
            for_alpha = Quality::LeadOff;
        }
        let by_role = if is_eeg { for_alpha } else { judge(false, has_blinks) };
        Qualities { by_role, for_lids: judge(is_eeg, true), for_alpha }
    }
}

/// How many different values there are, counted no further than one past [`RESTING_LEVELS`].
fn levels_in(samples: &[f32]) -> usize {
    let mut seen = Vec::with_capacity(RESTING_LEVELS + 1);
    for sample in samples {
        if seen.len() > RESTING_LEVELS {
            break;
        }
        if !seen.contains(sample) {
            seen.push(*sample);
        }
    }
    seen.len()
}

fn share_at_extremes(samples: &[f32]) -> f64 {
    let low = samples.iter().copied().fold(f32::INFINITY, f32::min);
    let high = samples.iter().copied().fold(f32::NEG_INFINITY, f32::max);
    samples.iter().filter(|&&x| x == low || x == high).count() as f64 / samples.len() as f64
}

fn hum_and_signal_power(spectrum: &Spectrum, hum_hz: Option<f64>) -> (f32, f32) {
    let Some(hum_hz) = hum_hz else { return (0.0, spectrum.band_power(1.0, 40.0)) };
    let (low_hz, high_hz) = (hum_hz - TONE_SPREAD_HZ, hum_hz + TONE_SPREAD_HZ);
    (spectrum.band_power(low_hz, high_hz), spectrum.band_power(1.0, low_hz.min(40.0)))
}
