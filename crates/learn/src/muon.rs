//! The Muon optimiser (Jordan et al. 2024) for the weights of hidden layers. Each step is the
//! momentum with all its singular values made alike, so rare features are learnt as fast as common ones.

use candle_core::{Result, Tensor, Var, backprop::GradStore};

const MOMENTUM: f64 = 0.9;
/// A few rounds of this odd polynomial bring every singular value near 1.
const NEWTON_SCHULZ: [f64; 3] = [3.4445, -4.775, 2.0315];
const ROUNDS: usize = 5;
/// The root mean square of a step, in learning rates. AdamW's is about the same.
const STEP_SIZE: f64 = 0.2;

pub(crate) struct Muon {
    /// Each with its momentum.
    weights: Vec<(Var, Tensor)>,
    weight_decay: f64,
}

impl Muon {
    pub fn new(weights: Vec<Var>, weight_decay: f64) -> Result<Self> {
        let at_rest = |weight: Var| weight.zeros_like().map(|momentum| (weight, momentum));
        Ok(Self { weights: weights.into_iter().map(at_rest).collect::<Result<_>>()?, weight_decay })
    }

    pub fn step(&mut self, gradients: &GradStore, learning_rate: f64) -> Result<()> {
        for (weight, momentum) in &mut self.weights {
            let Some(gradient) = gradients.get(weight) else { continue };
            *momentum = ((&*momentum * MOMENTUM)? + gradient)?.detach();
            let ahead = ((&*momentum * MOMENTUM)? + gradient)?.detach().flatten_from(1)?;
            let (rows, columns) = ahead.dims2()?;
            let size = learning_rate * STEP_SIZE * (rows.max(columns) as f64).sqrt();
            let step = (orthogonalised(&ahead)? * size)?.reshape(weight.shape())?;
            weight
                .set(&((weight.detach() * (1.0 - learning_rate * self.weight_decay))? - step)?)?;
        }
        Ok(())
    }
}

fn orthogonalised(matrix: &Tensor) -> Result<Tensor> {
    let norm = f64::from(matrix.sqr()?.sum_all()?.to_scalar::<f32>()?).sqrt();
    let [linear, cubic, quintic] = NEWTON_SCHULZ;
    (0..ROUNDS).try_fold((matrix / (norm + 1e-12))?, |matrix, _| {
        let gram = matrix.matmul(&matrix.t()?)?;
        let polynomial = ((gram.matmul(&gram)? * quintic)? + (gram * cubic)?)?;
        polynomial.matmul(&matrix)? + (matrix * linear)?
    })
}

#[cfg(test)]
mod tests {
    use candle_core::Device;

    use super::*;

    #[test]
    fn a_weak_direction_gets_as_large_a_step_as_a_strong_one() -> Result<()> {
        let gradient = Tensor::new(&[[50.0_f32, 0.0, 0.0], [0.0, -1.0, 0.0]], &Device::Cpu)?;
        let step: Vec<Vec<f32>> = orthogonalised(&gradient)?.to_vec2()?;
        assert!(
            [step[0][0], -step[1][1]].iter().all(|size| (0.65..1.25).contains(size)),
            "{step:?}"
        );
        Ok(())
    }
}
