//! The one kind of layer that the networks are made of.

mod running;

use candle_core::{Result, Tensor};
pub(crate) use running::{RunningConvolution, rectified};

/// Supplies a network's tensors by name and shape: from a file, or new ones to train.
pub type Parameters<'a> = &'a mut dyn FnMut(&str, &[usize]) -> Result<Tensor>;

pub(crate) struct Layer {
    pub name: &'static str,
    /// Outputs, inputs, kernel width.
    pub shape: [usize; 3],
    pub stride: usize,
    pub dilation: usize,
}

/// Takes `[1, inputs, length]`. Examples lie end to end instead of in a batch, because candle 0.11
/// gets a convolution's weight gradient wrong for a batch of more than one.
#[derive(Clone)]
pub(crate) struct Convolution {
    layer: &'static Layer,
    weight: Tensor,
    bias: Tensor,
}

impl Convolution {
    pub fn new(layer: &'static Layer, parameters: Parameters) -> Result<Self> {
        let weight = parameters(&format!("{}.weight", layer.name), &layer.shape)?;
        let bias = parameters(&format!("{}.bias", layer.name), &[layer.shape[0], 1])?;
        Ok(Self { layer, weight, bias })
    }

    pub fn stack(layers: &'static [Layer], parameters: Parameters) -> Result<Vec<Self>> {
        layers.iter().map(|layer| Self::new(layer, parameters)).collect()
    }

    pub fn apply(&self, input: &Tensor) -> Result<Tensor> {
        let Layer { stride, dilation, .. } = *self.layer;
        input.conv1d(&self.weight, 0, stride, dilation, 1)?.broadcast_add(&self.bias)
    }

    /// The same for a stride of 1, on `[inputs, length]`, as one matrix product. Candle's own
    /// gradient of a dilated convolution is several times slower.
    pub fn apply_unfolded(&self, input: &Tensor) -> Result<Tensor> {
        let Layer { shape: [outputs, _, width], dilation, .. } = *self.layer;
        let length = input.dim(1)? - (width - 1) * dilation;
        let taps: Vec<Tensor> =
            (0..width).map(|tap| input.narrow(1, tap * dilation, length)).collect::<Result<_>>()?;
        let weight = self.weight.transpose(1, 2)?.reshape((outputs, ()))?;
        weight.matmul(&Tensor::cat(&taps, 0)?)?.broadcast_add(&self.bias)
    }
}

pub(crate) fn probability_from_log_odds(log_odds: f32) -> f32 {
    1.0 / (1.0 + (-log_odds).exp())
}
