use std::ops::Range;

use crate::{fft::RealFft, turn::around_the_circle, vectors::with_wide_vectors};

/// One-sided power spectral density, in the signal's unit squared per hertz.
#[derive(Clone, Debug, PartialEq)]
pub struct Spectrum {
    density: Vec<f32>,
    bin_hz: f64,
}

impl Spectrum {
    /// Bin `i` lies at `i * bin_hz()`.
    pub fn density(&self) -> &[f32] {
        &self.density
    }

    /// The distance between two bins.
    pub fn bin_hz(&self) -> f64 {
        self.bin_hz
    }

    /// The bins from `low_hz` up to but not including `high_hz`.
    pub fn bins(&self, low_hz: f64, high_hz: f64) -> Range<usize> {
        let bin = |hz: f64| ((hz / self.bin_hz).ceil() as usize).min(self.density.len());
        bin(low_hz).min(bin(high_hz))..bin(high_hz)
    }

    /// Power in a band, in the signal's unit squared.
    pub fn band_power(&self, low_hz: f64, high_hz: f64) -> f32 {
        self.density[self.bins(low_hz, high_hz)].iter().sum::<f32>() * self.bin_hz as f32
    }

    /// The square root of each density in a band.
    pub fn amplitudes(&self, low_hz: f64, high_hz: f64) -> impl ExactSizeIterator<Item = f32> {
        self.density[self.bins(low_hz, high_hz)].iter().map(|density| density.sqrt())
    }

    /// `None` for a band without a bin.
    pub fn mean_density(&self, low_hz: f64, high_hz: f64) -> Option<f32> {
        let band = &self.density[self.bins(low_hz, high_hz)];
        (!band.is_empty()).then(|| band.iter().sum::<f32>() / band.len() as f32)
    }

    /// One step of an exponential average: `share` of the way to `target`, bin by bin.
    pub fn move_towards(&mut self, target: &Self, share: f32) {
        for (density, target) in self.density.iter_mut().zip(&target.density) {
            *density += share * (target - *density);
        }
    }
}

/// The mean of the spectra added so far.
#[derive(Clone, Debug, Default)]
pub struct MeanSpectrum {
    mean: Option<Spectrum>,
    count: f32,
}

impl MeanSpectrum {
    /// Counts one more spectrum in.
    pub fn add(&mut self, spectrum: &Spectrum) {
        self.count += 1.0;
        self.mean.get_or_insert_with(|| spectrum.clone()).move_towards(spectrum, 1.0 / self.count);
    }

    /// `None` until one has been added.
    pub fn get(&self) -> Option<&Spectrum> {
        self.mean.as_ref()
    }
}

/// Zero power gives a very low but finite level.
pub fn decibels_from_power(power: f32) -> f32 {
    10.0 * power.max(f32::MIN_POSITIVE).log10()
}

/// Estimates spectra from Hann-windowed segments whose mean is removed.
#[derive(Clone)]
pub struct Periodogram {
    fft: RealFft,
    /// Scaled so that a squared FFT bin is a two-sided density.
    window: Vec<f32>,
    /// The sum of the densities of the segments before the latest.
    earlier: Vec<f32>,
    spectrum: Spectrum,
}

impl Periodogram {
    /// Segments of `segment_len` samples, padded with zeros to `fft_len`.
    pub fn new(segment_len: usize, fft_len: usize, rate_hz: f64) -> Self {
        Self::raised_cosine(0.5, segment_len, fft_len, rate_hz)
    }

    /// The same with a Hamming window, and no padding.
    pub fn hamming(segment_len: usize, rate_hz: f64) -> Self {
        Self::raised_cosine(0.54, segment_len, segment_len, rate_hz)
    }

    /// Slower, but it rounds as the browser does and not as suits the processor, so that a table
    /// has the same digits wherever it is made.
    #[must_use]
    pub fn reproducible(self) -> Self {
        Self { fft: RealFft::compact(self.fft.len()), ..self }
    }

    fn raised_cosine(mean: f64, segment_len: usize, fft_len: usize, rate_hz: f64) -> Self {
        let segment_len = segment_len.max(2);
        let fft_len = fft_len.max(segment_len);
        let tapers: Vec<f64> =
            around_the_circle(segment_len).map(|point| mean - (1.0 - mean) * point.re).collect();
        let energy: f64 = tapers.iter().map(|taper| taper * taper).sum();
        let scale = (rate_hz * energy).sqrt().recip();
        Self {
            fft: RealFft::new(fft_len),
            window: tapers.iter().map(|taper| (taper * scale) as f32).collect(),
            earlier: vec![0.0; fft_len / 2 + 1],
            spectrum: Spectrum {
                density: vec![0.0; fft_len / 2 + 1],
                bin_hz: rate_hz / fft_len as f64,
            },
        }
    }

    /// How many samples a segment has.
    pub fn segment_len(&self) -> usize {
        self.window.len()
    }

    /// The spectrum of the last segment of `samples`; `None` if that is short or holds a gap.
    pub fn latest(&mut self, samples: &[f32]) -> Option<&Spectrum> {
        let start = samples.len().checked_sub(self.segment_len())?;
        self.welch(&samples[start..])
    }

    /// Welch's mean over half-overlapping segments, leaving out those that hold a gap (NaN).
    pub fn welch(&mut self, samples: &[f32]) -> Option<&Spectrum> {
        let has_segments = with_wide_vectors(
            #[inline(always)]
            || self.average(samples),
        );
        has_segments.then_some(&self.spectrum)
    }

    /// Returns whether any segment was whole.
    #[inline(always)]
    fn average(&mut self, samples: &[f32]) -> bool {
        let hop = self.segment_len().div_ceil(2);
        let mut segments = 0;
        for segment in samples.windows(self.segment_len()).step_by(hop) {
            let mean = mean(segment);
            if !mean.is_finite() {
                continue;
            }
            std::mem::swap(&mut self.earlier, &mut self.spectrum.density);
            self.transform(segment, mean);
            if segments > 0 {
                let pairs = self.spectrum.density.iter_mut().zip(&self.earlier);
                pairs.for_each(|(density, earlier)| *density += earlier);
            }
            segments += 1;
        }
        if segments > 1 {
            let share = 1.0 / segments as f32;
            self.spectrum.density.iter_mut().for_each(|density| *density *= share);
        }
        segments > 0
    }

    #[inline(always)]
    fn transform(&mut self, segment: &[f32], mean: f64) {
        // In two parts, or rounding would leave some of a board's large offset behind.
        let (coarse, fine) = (mean as f32, (mean - f64::from(mean as f32)) as f32);
        self.fft.one_sided_powers(
            #[inline(always)]
            |input| {
                for ((slot, sample), weight) in input.iter_mut().zip(segment).zip(&self.window) {
                    *slot = (sample - coarse - fine) * weight;
                }
                input[segment.len()..].fill(0.0);
            },
            &mut self.spectrum.density,
        );
    }
}

/// In several running sums, which the processor can add side by side. They are of differences from
/// the first sample, so that a board's large offset does not use up single precision.
#[inline(always)]
fn mean(samples: &[f32]) -> f64 {
    let first = samples[0];
    let (rows, rest) = samples.as_chunks::<16>();
    let mut sums = [0.0; 16];
    for row in rows {
        sums.iter_mut().zip(row).for_each(|(sum, sample)| *sum += sample - first);
    }
    let sum: f32 = sums.into_iter().chain(rest.iter().map(|sample| sample - first)).sum();
    f64::from(first) + f64::from(sum) / samples.len() as f64
}
