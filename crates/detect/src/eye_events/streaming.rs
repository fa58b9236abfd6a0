//! Runs the eye-event CNN a step at a time.

use candle_core::Result;

use super::{
    CLASSES, CONTEXT_FRAMES, FRAMES_PER_STEP, HEADS, Network, PLANES, SAMPLES_PER_FRAME,
    SAMPLES_PER_STEP, View, labels::Frame,
};
use crate::convolution::{RunningConvolution, probability_from_log_odds, rectified};

/// How many samples of each plane one step reads.
pub const INPUT_SAMPLES: usize = (CONTEXT_FRAMES + FRAMES_PER_STEP) * SAMPLES_PER_FRAME;

pub struct StreamingNetwork {
    edges: RunningConvolution,
    context: Vec<RunningConvolution>,
    naming: RunningConvolution,
    output: RunningConvolution,
    /// What the layers have seen.
    planes: [Vec<f32>; PLANES],
}

impl StreamingNetwork {
    pub fn new(network: &Network) -> Result<Self> {
        Ok(Self {
            edges: RunningConvolution::new(&network.edges)?,
            context: RunningConvolution::stack(&network.context)?,
            naming: RunningConvolution::new(&network.naming)?,
            output: RunningConvolution::new(&network.output)?,
            planes: Default::default(),
        })
    }

    pub(crate) fn label(&mut self, view: &View) -> Result<[Frame; FRAMES_PER_STEP]> {
        let logits = self.logits(view.planes(INPUT_SAMPLES))?;
        Ok(std::array::from_fn(|frame| frame_from_logits(&logits[frame * HEADS..][..HEADS])))
    }

    /// [`HEADS`] for each frame of the latest step. Only that step is worked out if the planes are
    /// the last ones moved on; but a blink can rescale them, and then all is read afresh.
    pub fn logits(&mut self, planes: [Vec<f32>; PLANES]) -> Result<Vec<f32>> {
        const KEPT: usize = INPUT_SAMPLES - SAMPLES_PER_STEP;
        let follows_on = (self.planes.iter().zip(&planes))
            .all(|(before, now)| before.get(SAMPLES_PER_STEP..) == Some(&now[..KEPT]));
        if !follows_on {
            let layers = [&mut self.edges, &mut self.naming].into_iter().chain(&mut self.context);
            layers.for_each(RunningConvolution::forget);
        }
        let mut samples = Vec::with_capacity(INPUT_SAMPLES * PLANES);
        for index in if follows_on { KEPT } else { 0 }..INPUT_SAMPLES {
            samples.extend(planes.iter().map(|plane| plane[index]));
        }
        self.planes = planes;

        let mut activity = rectified(self.edges.push(&samples)?);
        for layer in &mut self.context {
            let mut added = rectified(layer.push(&activity)?);
            let latest = &activity[activity.len() - added.len()..];
            added.iter_mut().zip(latest).for_each(|(sum, before)| *sum += before);
            activity = added;
        }
        self.output.push(&rectified(self.naming.push(&activity)?))
    }
}

fn frame_from_logits(logits: &[f32]) -> Frame {
    let top = logits[..CLASSES].iter().copied().fold(f32::MIN, f32::max);
    let odds: [f32; CLASSES] = std::array::from_fn(|class| (logits[class] - top).exp());
    let total: f32 = odds.iter().sum();
    Frame {
        classes: odds.map(|odds| odds / total),
        closed: probability_from_log_odds(logits[CLASSES]),
        sustained: probability_from_log_odds(logits[CLASSES + 1]),
    }
}

#[cfg(test)]
mod tests {
    use candle_core::{Device, Tensor};
    use rand::{Rng, SeedableRng};

    use super::*;
    use crate::{Model, Task};

    #[test]
    fn reused_work_gives_the_trained_networks_answers_through_rescaling() {
        let network = Model::shipped(Task::EyeEvents).unwrap().network(Network::build).unwrap();
        let mut streaming = StreamingNetwork::new(&network).unwrap();
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        let signal: [Vec<f32>; PLANES] =
            std::array::from_fn(|_| (0..1000).map(|_| rng.random_range(-1.0..1.0)).collect());
        for step in 0..40 {
            let scale = 1.0 + (step / 25) as f32;
            let planes = signal.each_ref().map(|plane| {
                let window = &plane[step * SAMPLES_PER_STEP..][..INPUT_SAMPLES];
                window.iter().map(|sample| scale * sample).collect::<Vec<_>>()
            });
            let input = Tensor::from_vec(planes.concat(), (1, PLANES, INPUT_SAMPLES), &Device::Cpu);
            let whole = network.logits(&input.unwrap()).unwrap().t().unwrap();
            let whole: Vec<f32> = whole.flatten_all().unwrap().to_vec1().unwrap();
            let streamed = streaming.logits(planes).unwrap();
            assert_eq!(streamed.len(), whole.len());
            assert!(streamed.iter().zip(whole).all(|(a, b)| (a - b).abs() < 1e-3), "step {step}");
        }
    }
}
