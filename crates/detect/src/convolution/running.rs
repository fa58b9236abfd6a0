//! A convolution for a stream: it keeps the frames that later outputs will read, so each output is
//! worked out once.

use candle_core::{Device, Result, Tensor};
use wakeful_dsp::winograd::TiledConvolution;

use super::{Convolution, Layer, add_to_rows, affine, values_of};

/// Frames lie one after another, each with all its channels.
#[derive(Clone)]
pub(crate) struct RunningConvolution {
    layer: &'static Layer,
    /// `[width * inputs, outputs]`, so that the layer is one matrix product.
    weight: Tensor,
    bias: Vec<f32>,
    /// For many frames at once, as when the past is read again.
    tiled: Option<TiledConvolution>,
    frames: Vec<f32>,
}

impl RunningConvolution {
    pub fn new(Convolution { layer, weight, bias }: &Convolution) -> Result<Self> {
        let [outputs, inputs, width] = layer.shape;
        let by_output: Vec<Vec<Vec<f32>>> = weight.to_vec3()?;
        let rows = width * inputs;
        let at = |i: usize| by_output[i % outputs][i / outputs % inputs][i / outputs / inputs];
        let by_tap: Vec<f32> = (0..rows * outputs).map(at).collect();
        Ok(Self {
            layer,
            tiled: TiledConvolution::new(&by_tap, inputs, outputs, layer.dilation)
                .filter(|_| layer.stride == 1),
            weight: Tensor::from_vec(by_tap, (rows, outputs), &Device::Cpu)?,
            bias: values_of(bias)?,
            frames: Vec::new(),
        })
    }

    pub fn stack(layers: &[Convolution]) -> Result<Vec<Self>> {
        layers.iter().map(Self::new).collect()
    }

    pub fn forget(&mut self) {
        self.frames.clear();
    }

    /// Returns the output frames that these input frames complete.
    pub fn push(&mut self, frames: &[f32]) -> Result<Vec<f32>> {
        self.frames.extend_from_slice(frames);
        let mut outputs = self.tiled.as_ref().map_or_else(Vec::new, |it| it.apply(&self.frames));
        add_to_rows(&mut outputs, &self.bias);
        self.drop_frames_of(outputs.len() / self.bias.len());
        let patches = patches(self.layer, &self.frames)?;
        let count = patches.dim(0)?;
        if count > 0 {
            self.drop_frames_of(count);
            outputs.extend(affine(&patches, &self.weight, &self.bias)?);
        }
        Ok(outputs)
    }

    /// Drops the frames that only the first `outputs` read.
    fn drop_frames_of(&mut self, outputs: usize) {
        let Layer { shape: [_, inputs, _], stride, .. } = *self.layer;
        self.frames.drain(..(outputs * stride * inputs).min(self.frames.len()));
    }
}

/// A row for each output that these frames complete, holding the frames that it reads.
pub(super) fn patches(layer: &Layer, frames: &[f32]) -> Result<Tensor> {
    let Layer { shape: [_, inputs, width], stride, dilation, .. } = *layer;
    let count = (frames.len() / inputs).saturating_sub((width - 1) * dilation).div_ceil(stride);
    let mut patches = Vec::with_capacity(count * width * inputs);
    for first in (0..count).map(|output| output * stride) {
        for frame in (0..width).map(|tap| first + tap * dilation) {
            patches.extend_from_slice(&frames[frame * inputs..][..inputs]);
        }
    }
    Tensor::from_vec(patches, (count, width * inputs), &Device::Cpu)
}
