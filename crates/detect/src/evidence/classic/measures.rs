//! What a classic method measures in one channel.

use wakeful_dsp::SlidingWindow;

/// The most that any method takes.
pub const MEASURES: usize = 5;
pub(super) const ALPHA_HZ: (f64, f64) = (8.0, 12.0);

/// The natural logarithm of each measure over its geometric mean in calibration.
pub type Levels = [f32; MEASURES];

pub(super) trait Measure: Send {
    fn rate_hz(&self) -> f64;
    /// How far back a reading looks.
    fn window_s(&self) -> f64;
    fn push(&mut self, sample: f32);
    /// Each value grows with the board's gain, so that calibration cancels it.
    fn read(&mut self) -> Option<Vec<f32>>;
}

/// The sliding RMS of a band.
pub(super) struct Envelope<F> {
    rate_hz: f64,
    len: usize,
    band_pass: F,
    recent: SlidingWindow,
}

impl<F: FnMut(f32) -> f32 + Send + 'static> Envelope<F> {
    pub fn boxed(rate_hz: f64, len: usize, band_pass: F) -> Box<dyn Measure> {
        Box::new(Self { rate_hz, len, band_pass, recent: SlidingWindow::new(len) })
    }
}

impl<F: FnMut(f32) -> f32 + Send> Measure for Envelope<F> {
    fn rate_hz(&self) -> f64 {
        self.rate_hz
    }

    fn window_s(&self) -> f64 {
        // The band-pass rings for a moment.
        self.len as f64 / self.rate_hz + 0.5
    }

    fn push(&mut self, sample: f32) {
        self.recent.push((self.band_pass)(sample));
    }

    fn read(&mut self) -> Option<Vec<f32>> {
        Some(vec![rms_about(0.0, self.recent.samples())])
    }
}

pub(super) fn rms_about(centre: f32, samples: &[f32]) -> f32 {
    (samples.iter().map(|x| (x - centre).powi(2)).sum::<f32>() / samples.len() as f32).sqrt()
}
