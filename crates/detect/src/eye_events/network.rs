//! The eye-event CNN: a strided convolution makes frames, and dilated ones read 4 s of them.

use candle_core::{Result, Tensor};

use super::{CLASSES, PLANES, SAMPLES_PER_FRAME};
use crate::convolution::{Convolution, Layer, Parameters};

/// How many frames before its own an output sees.
pub const CONTEXT_FRAMES: usize = 64;
/// The classes, then "closed" and "sustained".
pub const HEADS: usize = CLASSES + 2;
const WIDTH: usize = 32;

const EDGES: Layer =
    Layer { name: "edges", shape: [WIDTH, PLANES, 12], stride: SAMPLES_PER_FRAME, dilation: 1 };
const CONTEXT: [Layer; 4] = [
    Layer { name: "context1", shape: [WIDTH, WIDTH, 3], stride: 1, dilation: 1 },
    Layer { name: "context2", shape: [WIDTH, WIDTH, 3], stride: 1, dilation: 3 },
    Layer { name: "context3", shape: [WIDTH, WIDTH, 3], stride: 1, dilation: 7 },
    Layer { name: "context4", shape: [WIDTH, WIDTH, 3], stride: 1, dilation: 16 },
];
/// Reaches back to the moment that is being named.
const NAMING: Layer = Layer { name: "naming", shape: [WIDTH, WIDTH, 3], stride: 1, dilation: 4 };
const OUTPUT: Layer = Layer { name: "output", shape: [HEADS, WIDTH, 1], stride: 1, dilation: 1 };

pub struct Network {
    pub(super) edges: Convolution,
    pub(super) context: Vec<Convolution>,
    pub(super) naming: Convolution,
    pub(super) output: Convolution,
}

impl Network {
    pub fn build(parameters: Parameters) -> Result<Self> {
        Ok(Self {
            edges: Convolution::new(&EDGES, parameters)?,
            context: Convolution::stack(&CONTEXT, parameters)?,
            naming: Convolution::new(&NAMING, parameters)?,
            output: Convolution::new(&OUTPUT, parameters)?,
        })
    }

    /// `[1, PLANES, frames * SAMPLES_PER_FRAME]` to `[HEADS, frames - CONTEXT_FRAMES]`.
    pub fn logits(&self, planes: &Tensor) -> Result<Tensor> {
        let mut activity = self.edges.apply(planes)?.squeeze(0)?.relu()?;
        for layer in &self.context {
            let added = layer.apply_unfolded(&activity)?.relu()?;
            let frames = added.dim(1)?;
            activity = (added + activity.narrow(1, activity.dim(1)? - frames, frames)?)?;
        }
        self.output.apply_unfolded(&self.naming.apply_unfolded(&activity)?.relu()?)
    }
}
