//! The fourth stage. The drowsiness index: signs of sleepiness over the last minutes, each against the person's own
//! alert baseline, added up and smoothed.

mod baseline;
pub mod estimate;
mod kalman;
mod measures;
mod signs;

pub use baseline::BlinkBaseline;
pub use kalman::smooth_in_review;
use serde::{Deserialize, Serialize};
pub use signs::Sign;

use self::{kalman::Kalman, measures::Measures};
use crate::eyes::EyeReport;

/// One reason why the index is what it is.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Factor {
    /// What was measured.
    pub sign: Sign,
    /// In [`Sign::unit`], now.
    pub value: f32,
    /// The same when the person was alert.
    pub baseline: f32,
    /// What it adds to the index, before smoothing.
    pub contribution: f32,
}

#[derive(Clone, Default)]
pub(crate) struct DrowsinessIndex {
    measures: Measures,
    kalman: Kalman,
}

impl DrowsinessIndex {
    /// `None` while nothing can be measured; such time neither raises nor lowers the index.
    pub fn update(
        &mut self,
        time_s: f64,
        seen: &EyeReport,
        eeg_slowing: Option<f32>,
        stored: Option<BlinkBaseline>,
    ) -> (Option<f32>, Vec<Factor>) {
        let factor = |(sign, value, baseline): (Sign, f32, f32)| Factor {
            sign,
            value,
            baseline,
            contribution: sign.contribution(value, baseline),
        };
        let factors: Vec<Factor> = self
            .measures
            .update(time_s, seen, eeg_slowing, stored)
            .into_iter()
            .map(factor)
            .collect();
        let sum = factors.iter().map(|factor| factor.contribution).reduce(|a, b| a + b);
        (self.kalman.update(sum.map(|sum| sum.min(1.0))), factors)
    }

    /// That of this calibration, once it is over.
    pub fn blink_baseline(&self) -> Option<BlinkBaseline> {
        self.measures.blink_baseline
    }

    /// Learns the baselines afresh.
    pub fn recalibrate(&mut self) {
        self.measures = Measures::default();
    }
}
