//! The rhythms in a channel that shows the lids. Behind closed lids, alpha grows and muscle eases.

use wakeful_dsp::Filter;

use super::RATE_HZ;

/// Theta, alpha and beta.
const BANDS_HZ: [(f64, f64); 3] = [(4.0, 7.0), (8.0, 13.0), (15.0, 22.0)];
/// The usual power is the mean of the logarithm over about two minutes of open eyes, which they are
/// taken to be at the start and for a while after each blink.
const USUAL_STEPS: u32 = 480;
const OPEN_STEPS: u32 = 24;
const SUSTAINED_STEPS: f32 = 12.0;
const LARGEST_LOG_RATIO: f64 = 4.0;

/// Natural logarithms of each band's power over its usual one.
#[derive(Clone, Copy, Default)]
pub(super) struct BandPowers {
    pub theta: f32,
    pub alpha: f32,
    pub beta: f32,
    /// How far alpha has stood above the other two, over about 3 s.
    pub sustained_alpha: f32,
}

struct Band {
    filter: Filter,
    power: f64,
    usual_log_power: f64,
}

pub(super) struct BandPowerMeter {
    bands: [Band; 3],
    usual_steps: u32,
    open_steps_left: u32,
    sustained_alpha: f32,
}

impl BandPowerMeter {
    pub fn new() -> Self {
        let bands = BANDS_HZ.map(|(low_hz, high_hz)| Band {
            filter: Filter::band_pass(2, low_hz, high_hz, RATE_HZ),
            power: 0.0,
            usual_log_power: 0.0,
        });
        Self { bands, usual_steps: 0, open_steps_left: 2 * OPEN_STEPS, sustained_alpha: 0.0 }
    }

    pub fn note_blink(&mut self) {
        self.open_steps_left = self.open_steps_left.max(OPEN_STEPS);
    }

    pub fn step(&mut self, samples: &[f32]) -> BandPowers {
        let mut weight = 0.0;
        if self.open_steps_left > 0 {
            self.open_steps_left -= 1;
            self.usual_steps = USUAL_STEPS.min(self.usual_steps + 1);
            weight = 1.0 / f64::from(self.usual_steps);
        }
        let [theta, alpha, beta] = self.bands.each_mut().map(|band| band.step(samples, weight));
        self.sustained_alpha +=
            (alpha - (theta + beta) / 2.0 - self.sustained_alpha) / SUSTAINED_STEPS;
        BandPowers { theta, alpha, beta, sustained_alpha: self.sustained_alpha }
    }
}

impl Band {
    /// `weight` is the step's share in the usual power.
    fn step(&mut self, samples: &[f32], weight: f64) -> f32 {
        let energy: f64 = samples.iter().map(|&x| self.filter.step(x.into()).powi(2)).sum();
        self.power = (self.power + energy) / 2.0;
        let log_power = self.power.max(1e-40).ln();
        self.usual_log_power += weight * (log_power - self.usual_log_power);
        (log_power - self.usual_log_power).clamp(-LARGEST_LOG_RATIO, LARGEST_LOG_RATIO) as f32
    }
}
