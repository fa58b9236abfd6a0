//! The one kind of layer that the networks are made of.

mod running;
mod trainable;

use candle_core::{Result, Tensor};
pub(crate) use running::RunningConvolution;
pub(crate) use wakeful_dsp::elementwise::{add_to_rows, rectified};

use self::trainable::RectifiedConvolution;

/// Supplies a network's tensors by name and shape: from a file, or new ones to train.
pub type Parameters<'a> = &'a mut dyn FnMut(&str, &[usize]) -> Result<Tensor>;

pub(crate) struct Layer {
    pub name: &'static str,
    /// Outputs, inputs, kernel width.
    pub shape: [usize; 3],
    pub stride: usize,
    pub dilation: usize,
}

/// A layer with its weights. Candle's own `conv1d` gives the same answers, but its gradient is many
/// times slower than that of the matrix products here.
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

    /// For a stride of 1, on `[length, inputs]`: a matrix product for each tap.
    pub fn apply_to_frames(&self, frames: &Tensor) -> Result<Tensor> {
        let Layer { shape: [.., width], dilation, .. } = *self.layer;
        let length = frames.dim(0)? - (width - 1) * dilation;
        let by_tap = self.weight.permute((2, 1, 0))?.contiguous()?;
        (0..width).try_fold(self.biases(length)?, |sum, tap| {
            sum + frames.narrow(0, tap * dilation, length)?.matmul(&by_tap.get(tap)?)?
        })
    }

    /// [`Self::apply_to_frames`] and then a rectifier, with a far quicker gradient.
    pub fn rectify_frames(&self, frames: &Tensor) -> Result<Tensor> {
        let by_tap = self.weight.permute((2, 1, 0))?.reshape(((), self.layer.shape[0]))?;
        frames.contiguous()?.apply_op3(&by_tap, &self.bias, RectifiedConvolution::new(self.layer))
    }

    /// Without dilation, on each short example of `[examples, length, inputs]`, as one
    /// product with a banded matrix.
    pub fn apply_to_each(&self, examples: &Tensor) -> Result<Tensor> {
        let Layer { shape: [outputs, inputs, width], stride, .. } = *self.layer;
        let (count, length, _) = examples.dims3()?;
        let kernel = self.weight.permute((0, 2, 1))?.reshape((outputs, width * inputs))?;
        let places = (0..=length - width).step_by(stride);
        let band =
            |start| kernel.pad_with_zeros(1, start * inputs, (length - width - start) * inputs);
        let banded = Tensor::cat(&places.map(band).collect::<Result<Vec<_>>>()?, 0)?;
        let sums = examples.reshape((count, ()))?.matmul(&banded.t()?)?.reshape(((), outputs))?;
        (self.biases(sums.dim(0)?)? + sums)?.reshape((count, (), outputs))
    }

    /// As a product, whose gradient is quicker than a broadcast's.
    fn biases(&self, rows: usize) -> Result<Tensor> {
        Tensor::ones((rows, 1), self.bias.dtype(), self.bias.device())?.matmul(&self.bias.t()?)
    }
}

/// The rows of `rows` times `weight`, each with the bias added, end to end.
pub(crate) fn affine(rows: &Tensor, weight: &Tensor, bias: &[f32]) -> Result<Vec<f32>> {
    let mut sums = values_of(&rows.matmul(weight)?)?;
    add_to_rows(&mut sums, bias);
    Ok(sums)
}

pub(crate) fn values_of(tensor: &Tensor) -> Result<Vec<f32>> {
    tensor.flatten_all()?.to_vec1()
}

pub(crate) fn probability_from_log_odds(log_odds: f32) -> f32 {
    1.0 / (1.0 + (-log_odds).exp())
}

/// Weights or inputs for a test, with no pattern that could hide a wrong index.
#[cfg(test)]
pub(crate) fn varied(shape: &[usize]) -> Result<Tensor> {
    let values = (0..shape.iter().product()).map(|i: usize| ((i * i + 1) as f32).sin());
    Tensor::from_vec(values.collect(), shape, &candle_core::Device::Cpu)
}

#[cfg(test)]
mod tests {
    use candle_core::Var;

    use super::*;

    #[test]
    fn every_way_of_applying_a_layer_equals_candles_own_convolution() -> Result<()> {
        static DILATED: Layer = Layer { name: "a", shape: [16, 12, 3], stride: 1, dilation: 5 };
        static STRIDED: Layer = Layer { name: "b", shape: [4, 3, 6], stride: 2, dilation: 1 };
        static PLAIN: Layer = Layer { name: "c", shape: [8, 4, 3], stride: 1, dilation: 1 };
        // Too short for tiles, whole tiles, and tiles with frames left over.
        let cases = [(&DILATED, 29), (&DILATED, 50), (&DILATED, 77), (&PLAIN, 77), (&STRIDED, 30)];
        for (layer, length) in cases {
            let convolution = Convolution::new(layer, &mut |_, shape| varied(shape))?;
            let frames = varied(&[length, layer.shape[1]])?;
            let flat = |tensor: Tensor| values_of(&tensor);
            let Convolution { weight, bias, .. } = &convolution;
            let input = frames.t()?.contiguous()?.unsqueeze(0)?;
            let candles =
                input.conv1d(weight, 0, layer.stride, layer.dilation, 1)?.broadcast_add(bias)?;
            let expected = flat(candles.squeeze(0)?.t()?)?;
            let for_training = match layer.stride {
                1 => convolution.apply_to_frames(&frames)?,
                _ => convolution.apply_to_each(&frames.unsqueeze(0)?)?,
            };
            let live = RunningConvolution::new(&convolution)?.push(&flat(frames)?)?;
            for ours in [flat(for_training)?, live] {
                assert_eq!(ours.len(), expected.len());
                assert!(ours.iter().zip(&expected).all(|(a, b)| (a - b).abs() < 1e-4));
            }
        }
        Ok(())
    }

    #[test]
    fn the_rectified_layers_own_gradients_equal_candles() -> Result<()> {
        static LAYER: Layer = Layer { name: "a", shape: [4, 3, 3], stride: 1, dilation: 5 };
        let mut variables = vec![Var::from_tensor(&varied(&[30, 3])?)?];
        let convolution = Convolution::new(&LAYER, &mut |_, shape| {
            variables.push(Var::from_tensor(&varied(shape)?)?);
            Ok(variables[variables.len() - 1].as_tensor().clone())
        })?;
        let with_gradients = |output: Tensor| -> Result<Vec<f32>> {
            let gradients = (&output * varied(output.dims())?)?.sum_all()?.backward()?;
            let all = variables.iter().map(|it| gradients.get(it).unwrap()).chain([&output]);
            Tensor::cat(&all.map(Tensor::flatten_all).collect::<Result<Vec<_>>>()?, 0)?.to_vec1()
        };
        let ours = with_gradients(convolution.rectify_frames(&variables[0])?)?;
        let candles = with_gradients(convolution.apply_to_frames(&variables[0])?.relu()?)?;
        assert_eq!((ours.len(), candles.len()), (210, 210));
        assert!(ours.iter().zip(candles).all(|(a, b)| (a - b).abs() < 1e-4));
        Ok(())
    }
}
