//! The eye-state CNN: 1-D convolutions along frequency within a step, so that a peak is found
//! wherever a person's alpha lies, then causal ones along time.

use candle_core::{Result, Tensor};

use super::{BINS, PLANES};
use crate::convolution::{Convolution, Layer, Parameters};

/// How many steps a decision sees: 8 s.
pub const CONTEXT_STEPS: usize = 32;
pub(super) const SUMMARY_LEN: usize = 16;

const ALONG_FREQUENCY: [Layer; 3] = [
    Layer { name: "peaks", shape: [12, PLANES, 6], stride: 2, dilation: 1 },
    Layer { name: "bands", shape: [12, 12, 4], stride: 2, dilation: 1 },
    Layer { name: "summary", shape: [SUMMARY_LEN, 12, 9], stride: BINS / 4, dilation: 1 },
];
const ALONG_TIME: [Layer; 2] = [
    Layer { name: "recent", shape: [16, SUMMARY_LEN, 4], stride: 1, dilation: 1 },
    Layer { name: "context", shape: [16, 16, 8], stride: 1, dilation: 4 },
];
const OUTPUT: Layer = Layer { name: "output", shape: [1, 16, 1], stride: 1, dilation: 1 };

pub struct Network {
    pub(super) along_frequency: Vec<Convolution>,
    pub(super) along_time: Vec<Convolution>,
    pub(super) output: Convolution,
}

impl Network {
    pub fn build(parameters: Parameters) -> Result<Self> {
        Ok(Self {
            along_frequency: Convolution::stack(&ALONG_FREQUENCY, parameters)?,
            along_time: Convolution::stack(&ALONG_TIME, parameters)?,
            output: Convolution::new(&OUTPUT, parameters)?,
        })
    }

    /// `[1, PLANES, steps * BINS]` to `[1, summary, steps]`.
    ///
    /// Steps lie end to end, and the last layer's stride skips whatever straddles two.
    pub fn summarise(&self, features: &Tensor) -> Result<Tensor> {
        rectified(&self.along_frequency, features)
    }

    /// `[1, summary, steps]` to the log-odds of closed eyes, `[steps - CONTEXT_STEPS + 1]`.
    /// A step without usable signal is a summary of zeros.
    pub fn log_odds(&self, summaries: &Tensor) -> Result<Tensor> {
        self.output.apply(&rectified(&self.along_time, summaries)?)?.flatten_all()
    }
}

fn rectified(layers: &[Convolution], input: &Tensor) -> Result<Tensor> {
    layers.iter().try_fold(input.clone(), |activity, layer| layer.apply(&activity)?.relu())
}
