//! The eye-event CNN: one convolution finds edges, and dilated ones read 8 s of them.

use candle_core::{Result, Tensor};

use super::{
    SAMPLES_PER_FRAME,
    labels::{CLASSES, HEADS},
    montage::FRAME_INPUTS,
};
use crate::convolution::{Convolution, Layer, Parameters};

/// How many frames before its own an output sees.
pub const CONTEXT_FRAMES: usize = 136;
const WIDTH: usize = 56;

struct Architecture {
    edges: Layer,
    context: &'static [Layer],
    /// Reaches back to the moment that is being named.
    naming: Layer,
    output: Layer,
}

const fn dilated(name: &'static str, width: usize, dilation: usize) -> Layer {
    Layer { name, shape: [width, width, 3], stride: 1, dilation }
}

static CURRENT: Architecture = Architecture {
    edges: Layer { name: "edges", shape: [WIDTH, FRAME_INPUTS, 3], stride: 1, dilation: 1 },
    context: &[
        dilated("context1", WIDTH, 1),
        dilated("context2", WIDTH, 2),
        dilated("context3", WIDTH, 4),
        dilated("context4", WIDTH, 8),
        dilated("context5", WIDTH, 16),
        dilated("context6", WIDTH, 32),
    ],
    naming: dilated("naming", WIDTH, 4),
    output: Layer { name: "output", shape: [HEADS, WIDTH, 1], stride: 1, dilation: 1 },
};

/// Model files of format 1 read six planes, know nothing of the set-up, and do not see lids open.
pub(super) const FORMAT_1_PLANES: usize = 6;
static FORMAT_1: Architecture = Architecture {
    edges: Layer {
        name: "edges",
        shape: [32, FORMAT_1_PLANES, 12],
        stride: SAMPLES_PER_FRAME,
        dilation: 1,
    },
    context: &[
        dilated("context1", 32, 1),
        dilated("context2", 32, 3),
        dilated("context3", 32, 7),
        dilated("context4", 32, 16),
    ],
    naming: dilated("naming", 32, 4),
    output: Layer { name: "output", shape: [CLASSES + 2, 32, 1], stride: 1, dilation: 1 },
};

/// The eye-event network, as training runs it.
pub struct Network {
    pub(super) is_format_1: bool,
    pub(super) edges: Convolution,
    pub(super) context: Vec<Convolution>,
    pub(super) naming: Convolution,
    pub(super) output: Convolution,
}

impl Network {
    /// Takes the weights of each layer from `parameters`.
    pub fn build(parameters: Parameters) -> Result<Self> {
        Self::of_format(2, parameters)
    }

    pub(crate) fn of_format(format: u32, parameters: Parameters) -> Result<Self> {
        let layers = if format == 1 { &FORMAT_1 } else { &CURRENT };
        Ok(Self {
            is_format_1: format == 1,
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
