//! Both kinds of drowsiness network. They are small because sets of rated people are.

use candle_core::{Device, Result, Tensor};

use super::{Design, Method, inputs::BINS};
use crate::convolution::{self, Parameters, values_of};

/// Each filter spans two strides, or 4 Hz, of every role.
const STRIDE: usize = 4;
const PLACES: usize = BINS / STRIDE - 1;
const FILTERS: usize = 8;
const HIDDEN_UNITS: usize = 5;

/// A drowsiness model's layers.
pub struct Network {
    method: Method,
    mean: Tensor,
    /// One factor for the CNN; for PCA, the scaled components.
    projection: Tensor,
    hidden: [Tensor; 2],
    output: [Tensor; 2],
}

impl Network {
    /// Takes the weights of each layer from `parameters`.
    pub fn build(design: &Design, parameters: Parameters) -> Result<Self> {
        let (roles, components) = (design.roles.len(), design.components);
        let (projection, hidden, width) = match design.method {
            Method::Cnn => ([1, 1], [FILTERS, roles * 2 * STRIDE], PLACES * FILTERS),
            Method::Pca => ([components, roles * BINS], [HIDDEN_UNITS, components], HIDDEN_UNITS),
        };
        Ok(Self {
            method: design.method,
            mean: parameters("input.mean", &[roles * BINS])?,
            projection: parameters("input.projection", &projection)?,
            hidden: [
                parameters("hidden.weight", &hidden)?,
                parameters("hidden.bias", &hidden[..1])?,
            ],
            output: [parameters("output.weight", &[2, width])?, parameters("output.bias", &[2])?],
        })
    }

    /// Centres and scales `[examples, inputs]`.
    pub fn standardised(&self, inputs: &Tensor) -> Result<Tensor> {
        let centred = inputs.broadcast_sub(&self.mean)?;
        match self.method {
            Method::Cnn => centred.broadcast_mul(&self.projection),
            Method::Pca => centred.matmul(&self.projection.t()?),
        }
    }

    /// One row for each place that the hidden units look at. This makes the convolution a matrix
    /// product, whose gradient candle gets right for a batch.
    pub fn patches(&self, standardised: &Tensor) -> Result<Tensor> {
        if self.method == Method::Pca {
            return Ok(standardised.clone());
        }
        let examples = standardised.dim(0)?;
        let strides = standardised.reshape((examples, (), PLACES + 1, STRIDE))?;
        let halves = [strides.narrow(2, 0, PLACES)?, strides.narrow(2, 1, PLACES)?];
        Tensor::cat(&halves, 3)?.transpose(1, 2)?.reshape((examples * PLACES, ()))
    }

    /// The hidden layer's answer to these patches.
    pub fn encoded(&self, patches: &Tensor) -> Result<Tensor> {
        affine(&self.hidden, patches)?.tanh()
    }

    /// `[examples, 2]`: the log-odds of drowsiness, and the rating.
    pub fn outputs(&self, standardised: &Tensor) -> Result<Tensor> {
        let encoded = self.encoded(&self.patches(standardised)?)?;
        affine(&self.output, &encoded.reshape((standardised.dim(0)?, ()))?)
    }

    /// As [`Self::outputs`], for one input. Candle only multiplies the matrices: its other operations
    /// would each add their code for every type of number to the page's download.
    pub(super) fn answer(&self, input: &[f32]) -> Result<[f32; 2]> {
        let centred = input.iter().zip(values_of(&self.mean)?).map(|(value, mean)| value - mean);
        let patches = match self.method {
            Method::Pca => {
                product(centred.collect(), &self.projection, &vec![0.0; self.projection.dim(0)?])?
            }
            Method::Cnn => {
                let scale = values_of(&self.projection)?[0];
                let scaled: Vec<f32> = centred.map(|value| value * scale).collect();
                let patch = |place: usize| {
                    scaled.chunks(BINS).flat_map(move |role| &role[place * STRIDE..][..2 * STRIDE])
                };
                (0..PLACES).flat_map(patch).copied().collect()
            }
        };
        let encoded = affine_of_rows(&self.hidden, patches)?.into_iter().map(f32::tanh);
        let outputs = affine_of_rows(&self.output, encoded.collect())?;
        Ok([outputs[0], outputs[1]])
    }
}

fn affine([weight, bias]: &[Tensor; 2], input: &Tensor) -> Result<Tensor> {
    input.matmul(&weight.t()?)?.broadcast_add(bias)
}

fn affine_of_rows([weight, bias]: &[Tensor; 2], rows: Vec<f32>) -> Result<Vec<f32>> {
    product(rows, weight, &values_of(bias)?)
}

/// The rows lie end to end, and each is as long as one of `weight`.
fn product(rows: Vec<f32>, weight: &Tensor, bias: &[f32]) -> Result<Vec<f32>> {
    let shape = (rows.len() / weight.dim(1)?, weight.dim(1)?);
    convolution::affine(&Tensor::from_vec(rows, shape, &Device::Cpu)?, &weight.t()?, bias)
}

#[cfg(test)]
mod tests {
    use wakeful_recording::Role;

    use super::*;
    use crate::convolution::varied;

    #[test]
    fn the_live_answer_is_the_one_that_training_gets_from_candle() -> Result<()> {
        for method in [Method::Cnn, Method::Pca] {
            let roles = vec![Role::EegOccipital, Role::EogV];
            let design = Design { method, roles, components: 6, ..Design::default() };
            let network = Network::build(&design, &mut |_, shape| varied(shape)? * 0.2)?;
            let input = (varied(&[1, 2 * BINS])? * 4.0)?;
            let trained = values_of(&network.outputs(&network.standardised(&input)?)?)?;
            let live = network.answer(&values_of(&input)?)?;
            assert!(
                live.iter().zip(&trained).all(|(a, b)| (a - b).abs() < 1e-5),
                "{live:?} {trained:?}"
            );
        }
        Ok(())
    }
}
