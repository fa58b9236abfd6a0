use serde::{Deserialize, Serialize};
use wakeful_dsp::Spectrum;

/// Which mains frequency the notch removes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Mains {
    /// Whichever of 50 and 60 Hz stands out of the signal.
    #[default]
    #[serde(rename = "auto")]
    Auto,
    /// Notch 50 Hz.
    #[serde(rename = "50")]
    Hz50,
    /// Notch 60 Hz.
    #[serde(rename = "60")]
    Hz60,
    /// Notch nothing.
    #[serde(rename = "off")]
    Off,
}

/// A board's clock, or a measured rate, may be this far off.
const CLOCK_ERROR: f64 = 0.04;
/// Hum that a slow board folds below this cannot be told from brain rhythms, and is left alone.
const LOWEST_NOTCH_HZ: f64 = 16.0;
/// How far a peak must rise above its surroundings to be hum: 8 dB, well beyond averaged noise.
const PROMINENCE: f32 = 6.0;
/// Half the width that a steady tone has in a one-second spectrum.
pub(super) const TONE_SPREAD_HZ: f64 = 2.5;

/// Finds hum in a smoothed spectrum, and remembers it through moments when it is masked.
pub(super) struct HumTracker {
    rate_hz: f64,
    found_hz: Option<f64>,
}

impl HumTracker {
    pub fn new(rate_hz: f64) -> Self {
        Self { rate_hz, found_hz: None }
    }

    pub fn update(&mut self, spectrum: &Spectrum) {
        let peaks = [50.0, 60.0].into_iter().filter_map(|hz| self.peak_near(hz, spectrum));
        let strongest = peaks.max_by(|a, b| a.1.total_cmp(&b.1));
        self.found_hz = strongest.map(|(hz, _)| hz).or(self.found_hz);
    }

    /// Where the hum is, whether or not it is being removed.
    pub fn found_hz(&self) -> Option<f64> {
        self.found_hz
    }

    pub fn notch_hz(&self, setting: Mains) -> Option<f64> {
        let chosen_hz = match setting {
            Mains::Auto => return self.found_hz,
            Mains::Off => return None,
            Mains::Hz50 => 50.0,
            Mains::Hz60 => 60.0,
        };
        let folded_hz = self.folded(chosen_hz)?;
        let is_near = |hz: &f64| (hz - folded_hz).abs() <= CLOCK_ERROR * chosen_hz;
        self.found_hz.filter(is_near).or(Some(folded_hz))
    }

    fn folded(&self, mains_hz: f64) -> Option<f64> {
        let hz = (mains_hz - (mains_hz / self.rate_hz).round() * self.rate_hz).abs();
        (hz >= LOWEST_NOTCH_HZ).then_some(hz)
    }

    /// The frequency and density of a prominent peak.
    fn peak_near(&self, mains_hz: f64, spectrum: &Spectrum) -> Option<(f64, f32)> {
        let (centre_hz, reach_hz) = (self.folded(mains_hz)?, CLOCK_ERROR * mains_hz);
        let density = spectrum.density();
        let candidates = spectrum.bins(centre_hz - reach_hz, centre_hz + reach_hz);
        let peak = candidates.max_by(|&a, &b| density[a].total_cmp(&density[b]))?;
        let peak_hz = peak as f64 * spectrum.bin_hz();

        let (near, far) = (TONE_SPREAD_HZ, 2.0 * TONE_SPREAD_HZ);
        let below = spectrum.mean_density(peak_hz - far, peak_hz - near);
        let above = spectrum.mean_density(peak_hz + near, peak_hz + far);
        if density[peak] <= PROMINENCE * below.or(above)?.max(above.unwrap_or(0.0)) {
            return None;
        }
        // A Hann peak is nearly a parabola in decibels, whose top lies between the bins.
        let level = |bin: usize| f64::from(density.get(bin).unwrap_or(&density[peak - 1]).ln());
        let (left, middle, right) = (level(peak - 1), level(peak), level(peak + 1));
        let shift = 0.5 * (left - right) / (left - 2.0 * middle + right);
        let shift = if shift.abs() <= 1.0 { shift } else { 0.0 };
        Some((peak_hz + shift * spectrum.bin_hz(), density[peak]))
    }
}
