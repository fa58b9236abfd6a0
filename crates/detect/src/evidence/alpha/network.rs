//! The eye-state CNN: 1-D convolutions along frequency within a step, so that a peak is found
//! wherever a person's alpha lies, then causal ones along time.

use candle_core::{Result, Tensor};

use super::{BINS, PLANES};
use crate::convolution::{Convolution, Layer, Parameters};

/// How many steps a decision sees: 8 s.
pub const CONTEXT_STEPS: usize = 32;
pub(super) const SUMMARY_LEN: usize = 16;

const PEAKS: Layer = Layer { name: "peaks", shape: [12, PLANES, 6], stride: 2, dilation: 1 };
/// Model files of format 1 read the first five planes, which say nothing of closed eyes' level.
const FORMAT_1_PEAKS: Layer = Layer { shape: [12, 5, 6], ..PEAKS };
const ALONG_FREQUENCY: [Layer; 2] = [
    Layer { name: "bands", shape: [12, 12, 4], stride: 2, dilation: 1 },
    Layer { name: "summary", shape: [SUMMARY_LEN, 12, 9], stride: BINS / 4, dilation: 1 },
];
const ALONG_TIME: [Layer; 2] = [
    Layer { name: "recent", shape: [16, SUMMARY_LEN, 4], stride: 1, dilation: 1 },
    Layer { name: "context", shape: [16, 16, 8], stride: 1, dilation: 4 },
];
const OUTPUT: Layer = Layer { name: "output", shape: [1, 16, 1], stride: 1, dilation: 1 };

/// The eye-state network.
pub struct Network {
    pub(super) planes: usize,
    pub(super) along_frequency: Vec<Convolution>,
    pub(super) along_time: Vec<Convolution>,
    pub(super) output: Convolution,
}

impl Network {
    /// Takes the weights of each layer from `parameters`.
    pub fn build(parameters: Parameters) -> Result<Self> {
        Self::of_format(2, parameters)
    }

    pub(crate) fn of_format(format: u32, parameters: Parameters) -> Result<Self> {
        let peaks = if format == 1 { &FORMAT_1_PEAKS } else { &PEAKS };
        let mut along_frequency = vec![Convolution::new(peaks, parameters)?];
        along_frequency.extend(Convolution::stack(&ALONG_FREQUENCY, parameters)?);
        Ok(Self {
            planes: peaks.shape[1],
            along_frequency,
            along_time: Convolution::stack(&ALONG_TIME, parameters)?,
            output: Convolution::new(&OUTPUT, parameters)?,
        })
    }

    /// `[steps, BINS, PLANES]` to `[steps, summary]`.
    pub fn summarise(&self, features: &Tensor) -> Result<Tensor> {
        let through =
            |activity: Tensor, layer: &Convolution| layer.apply_to_each(&activity)?.relu();
        self.along_frequency.iter().try_fold(features.clone(), through)?.squeeze(1)
    }

    /// `[steps, summary]` to the log-odds of closed eyes, `[steps - CONTEXT_STEPS + 1]`.
    /// A step without usable signal is a summary of zeros.
    pub fn log_odds(&self, summaries: &Tensor) -> Result<Tensor> {
        let through = |activity: Tensor, layer: &Convolution| layer.rectify_frames(&activity);
        let activity = self.along_time.iter().try_fold(summaries.clone(), through)?;
        self.output.apply_to_frames(&activity)?.flatten_all()
    }
}
