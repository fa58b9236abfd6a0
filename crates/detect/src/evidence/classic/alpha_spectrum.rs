//! The alpha peak of a short-time spectrum against a threshold, unless it is a blink.

use wakeful_dsp::{Periodogram, SlidingWindow};

use super::{
    measures::{ALPHA_HZ, Measure},
    rule::ClassicMethod,
};

/// A blink fills this as well as the alpha band.
const BELOW_ALPHA_HZ: (f64, f64) = (2.0, 8.0);
/// Where the band below alpha has risen three quarters as far as the peak, energy is spread.
const SPREAD_MARGIN: f32 = 0.288;

pub static ALPHA_SPECTRUM: ClassicMethod = ClassicMethod {
    measure: || {
        Box::new(AlphaPeak {
            recent: SlidingWindow::new(AlphaPeak::LEN + AlphaPeak::HOP),
            since_hop: 0,
            periodogram: Periodogram::hamming(AlphaPeak::LEN, AlphaPeak::RATE_HZ),
        })
    },
    margin: Some(|threshold, &[alpha, below_alpha, ..]| {
        (alpha - threshold.level).min(alpha - below_alpha - SPREAD_MARGIN)
    }),
};

/// The alpha band's peak, and the mean amplitude below it, in the latest frame of an STFT.
struct AlphaPeak {
    recent: SlidingWindow,
    since_hop: usize,
    periodogram: Periodogram,
}

impl AlphaPeak {
    const RATE_HZ: f64 = 50.0;
    const LEN: usize = 128;
    const HOP: usize = 6;
}

impl Measure for AlphaPeak {
    fn rate_hz(&self) -> f64 {
        Self::RATE_HZ
    }

    fn window_s(&self) -> f64 {
        (Self::LEN + Self::HOP) as f64 / Self::RATE_HZ
    }

    fn push(&mut self, sample: f32) {
        self.recent.push(sample);
        self.since_hop = (self.since_hop + 1) % Self::HOP;
    }

    fn read(&mut self) -> Option<Vec<f32>> {
        let samples = self.recent.samples();
        let frame_end = samples.len().checked_sub(self.since_hop)?;
        let spectrum = self.periodogram.latest(&samples[..frame_end])?;
        let peak = spectrum.amplitudes(ALPHA_HZ.0, ALPHA_HZ.1).fold(0.0, f32::max);
        Some(vec![peak, spectrum.amplitudes(BELOW_ALPHA_HZ.0, BELOW_ALPHA_HZ.1).sum()])
    }
}
