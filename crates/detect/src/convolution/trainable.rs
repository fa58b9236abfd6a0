//! A convolution and its rectifier as one operation with its own gradient. Built from candle's
//! small operations, a layer spends more time in copying than in its matrix products.

use std::sync::OnceLock;

use candle_core::{CpuStorage, CustomOp3, Device, Layout, Result, Shape, Tensor, bail};

use super::{Layer, affine, rectified, running::patches, values_of};

/// Takes frames `[length, inputs]`, a weight `[width * inputs, outputs]` and a bias `[outputs, 1]`.
pub(super) struct RectifiedConvolution {
    layer: &'static Layer,
    /// What each output frame read, which the weight's gradient needs again.
    patches: OnceLock<Tensor>,
}

impl RectifiedConvolution {
    pub fn new(layer: &'static Layer) -> Self {
        Self { layer, patches: OnceLock::new() }
    }

    /// Each frame gets the gradients of all the patches that read it.
    fn spread_over_frames(&self, by_patch: &[f32], frames: &Shape) -> Result<Tensor> {
        let Layer { shape: [_, inputs, width], stride, dilation, .. } = *self.layer;
        let mut by_frame = vec![0.0; frames.elem_count()];
        for (index, tap) in by_patch.chunks_exact(inputs).enumerate() {
            let frame = index / width * stride + index % width * dilation;
            by_frame[frame * inputs..].iter_mut().zip(tap).for_each(|(sum, it)| *sum += it);
        }
        Tensor::from_vec(by_frame, frames, &Device::Cpu)
    }
}

impl CustomOp3 for RectifiedConvolution {
    fn name(&self) -> &'static str {
        self.layer.name
    }

    fn cpu_fwd(
        &self,
        frames: &CpuStorage,
        frames_layout: &Layout,
        weight: &CpuStorage,
        weight_layout: &Layout,
        bias: &CpuStorage,
        bias_layout: &Layout,
    ) -> Result<(CpuStorage, Shape)> {
        let patches = patches(self.layer, values(frames, frames_layout)?)?;
        let weight = values(weight, weight_layout)?;
        let weight = Tensor::from_slice(weight, weight_layout.shape(), &Device::Cpu)?;
        let shape = (patches.dim(0)?, weight.dim(1)?);
        let patches = self.patches.get_or_init(|| patches);
        let sums = affine(patches, &weight, values(bias, bias_layout)?)?;
        Ok((CpuStorage::F32(rectified(sums)), shape.into()))
    }

    fn bwd(
        &self,
        frames: &Tensor,
        weight: &Tensor,
        bias: &Tensor,
        output: &Tensor,
        output_gradient: &Tensor,
    ) -> Result<(Option<Tensor>, Option<Tensor>, Option<Tensor>)> {
        let Some(patches) = self.patches.get() else { bail!("the layer has not been applied") };
        let (mut by_sum, mut by_bias) = (values_of(output_gradient)?, vec![0.0; bias.elem_count()]);
        for (gradient, output) in by_sum.iter_mut().zip(values_of(output)?) {
            *gradient *= f32::from(output > 0.0);
        }
        for frame in by_sum.chunks_exact(bias.elem_count()) {
            by_bias.iter_mut().zip(frame).for_each(|(sum, it)| *sum += it);
        }
        let by_sum = Tensor::from_vec(by_sum, output.shape(), &Device::Cpu)?;
        let by_frame = frames.track_op().then(|| {
            let by_patch = by_sum.matmul(&weight.detach().t()?)?;
            self.spread_over_frames(&values_of(&by_patch)?, frames.shape())
        });
        let by_bias = Tensor::from_vec(by_bias, bias.shape(), &Device::Cpu)?;
        Ok((by_frame.transpose()?, Some(patches.t()?.matmul(&by_sum)?), Some(by_bias)))
    }
}

fn values<'a>(storage: &'a CpuStorage, layout: &Layout) -> Result<&'a [f32]> {
    let Some((start, end)) = layout.contiguous_offsets() else { bail!("a tensor has gaps") };
    Ok(&storage.as_slice()?[start..end])
}
