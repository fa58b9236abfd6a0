//! The eye-event CNN: one convolution finds edges, and dilated ones read 16 s of them.

use candle_core::{Result, Tensor};

use super::{inputs::FRAME_INPUTS, labels::HEADS};
use crate::convolution::{Convolution, Layer, Parameters};

/// How many frames before its own an output sees.
pub const CONTEXT_FRAMES: usize = 264;
const WIDTH: usize = 56;

pub(super) struct Architecture {
    pub edges: Layer,
    pub context: &'static [Layer],
    /// Reaches back to the moment that is being named.
    pub naming: Layer,
    pub output: Layer,
}

pub(super) const fn dilated(name: &'static str, width: usize, dilation: usize) -> Layer {
    Layer { name, shape: [width, width, 3], stride: 1, dilation }
}

pub(super) const CURRENT: Architecture = Architecture {
    edges: Layer { name: "edges", shape: [WIDTH, FRAME_INPUTS, 3], stride: 1, dilation: 1 },
    context: &[
        dilated("context1", WIDTH, 1),
        dilated("context2", WIDTH, 2),
        dilated("context3", WIDTH, 4),
        dilated("context4", WIDTH, 8),
        dilated("context5", WIDTH, 16),
        dilated("context6", WIDTH, 32),
        dilated("context7", WIDTH, 64),
    ],
    naming: dilated("naming", WIDTH, 4),
    output: Layer { name: "output", shape: [HEADS, WIDTH, 1], stride: 1, dilation: 1 },
};

/// The eye-event network, as training runs it.
pub struct Network {
    pub(super) edges: Convolution,
    pub(super) context: Vec<Convolution>,
    pub(super) naming: Convolution,
    pub(super) output: Convolution,
}

impl Network {
    /// Takes the weights of each layer from `parameters`.
    pub fn build(parameters: Parameters) -> Result<Self> {
        Self::of(&CURRENT, parameters)
    }

    pub(super) fn of(layers: &'static Architecture, parameters: Parameters) -> Result<Self> {
        Ok(Self {
            edges: Convolution::new(&layers.edges, parameters)?,
            context: Convolution::stack(layers.context, parameters)?,
            naming: Convolution::new(&layers.naming, parameters)?,
            output: Convolution::new(&layers.output, parameters)?,
        })
    }

    /// `[frames, FRAME_INPUTS]` to `[frames - CONTEXT_FRAMES, HEADS]`.
    pub fn logits(&self, frames: &Tensor) -> Result<Tensor> {
        let mut activity = self.edges.rectify_frames(frames)?;
        for layer in &self.context {
            let added = layer.rectify_frames(&activity)?;
            let frames = added.dim(0)?;
            activity = (added + activity.narrow(0, activity.dim(0)? - frames, frames)?)?;
        }
        self.output.apply_to_frames(&self.naming.rectify_frames(&activity)?)
    }
}
