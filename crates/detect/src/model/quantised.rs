//! Weights kept in a byte each, which halves their download and barely moves an answer. Each output
//! has a step of its own, in a tensor beside them.

use std::collections::HashMap;

use candle_core::{Device, Result, Tensor, bail};

/// The byte that means zero.
const ZERO: f32 = 128.0;
/// An output's largest weight is this many steps. With fewer than a byte could hold, gzip gains more.
const MOST_STEPS: f32 = 31.0;

pub(super) fn steps_name(name: &str) -> String {
    format!("{name}.steps")
}

/// The same tensors, with those whose names end in `weight` quantised.
pub fn quantised(tensors: HashMap<String, Tensor>) -> Result<HashMap<String, Tensor>> {
    let mut all = HashMap::new();
    for (name, tensor) in tensors {
        if !name.ends_with("weight") {
            all.insert(name, tensor);
            continue;
        }
        let (mut bytes, mut steps) = (Vec::new(), Vec::new());
        for output in tensor.flatten_from(1)?.to_vec2::<f32>()? {
            let step = output.iter().map(|it| it.abs()).fold(1e-12, f32::max) / MOST_STEPS;
            bytes.extend(output.iter().map(|weight| (ZERO + (weight / step).round()) as u8));
            steps.push(step);
        }
        all.insert(steps_name(&name), Tensor::new(steps, &Device::Cpu)?);
        all.insert(name, Tensor::from_vec(bytes, tensor.shape(), &Device::Cpu)?);
    }
    Ok(all)
}

pub(super) fn restored(bytes: &Tensor, steps: &Tensor) -> Result<Tensor> {
    let (values, steps) = (bytes.flatten_all()?.to_vec1::<u8>()?, steps.to_vec1::<f32>()?);
    if values.is_empty() || steps.len() != bytes.dim(0)? {
        bail!("a quantised tensor does not have one step for each output");
    }
    let outputs = values.chunks(values.len() / steps.len()).zip(steps);
    let weights = outputs
        .flat_map(|(output, step)| output.iter().map(move |&it| (f32::from(it) - ZERO) * step));
    Tensor::from_vec(weights.collect(), bytes.shape(), &Device::Cpu)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_weight_comes_back_within_half_a_step_of_its_outputs_largest() -> Result<()> {
        let weights = [[3.0_f32, -1.234, 0.0], [0.001, -0.002, 0.0007], [0.0; 3]];
        let tensors =
            quantised([("a.weight".into(), Tensor::new(&weights, &Device::Cpu)?)].into())?;
        let (bytes, steps) = (&tensors["a.weight"], &tensors["a.weight.steps"]);
        let back = restored(bytes, steps)?.to_vec2::<f32>()?;
        for ((output, back), largest) in weights.iter().zip(back).zip([3.0, 0.002, 0.0]) {
            assert!(
                output.iter().zip(back).all(|(a, b)| (a - b).abs() <= 0.501 / MOST_STEPS * largest)
            );
        }
        assert!(restored(bytes, &steps.narrow(0, 0, 2)?).is_err());
        Ok(())
    }
}
