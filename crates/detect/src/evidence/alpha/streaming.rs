//! Runs the eye-state CNN a step at a time, working on each step only once.

use candle_core::Result;

use super::{BINS, CONTEXT_STEPS, Features, Network, network::SUMMARY_LEN};
use crate::convolution::{RunningConvolution, probability_from_log_odds, rectified};

pub(crate) struct StreamingNetwork {
    planes: usize,
    along_frequency: Vec<RunningConvolution>,
    along_time: Vec<RunningConvolution>,
    output: RunningConvolution,
    /// Steps without features since the layers last ran, as far back as they see.
    blank_steps: usize,
}

impl StreamingNetwork {
    pub fn new(network: &Network) -> Result<Self> {
        Ok(Self {
            planes: network.planes,
            along_frequency: RunningConvolution::stack(&network.along_frequency)?,
            along_time: RunningConvolution::stack(&network.along_time)?,
            output: RunningConvolution::new(&network.output)?,
            blank_steps: CONTEXT_STEPS,
        })
    }

    pub fn forget(&mut self) {
        self.blank_steps = CONTEXT_STEPS;
    }

    /// The probability of closed eyes.
    pub fn step(&mut self, features: Option<&Features>) -> Result<Option<f32>> {
        let Some(Features(planes)) = features else {
            self.blank_steps = CONTEXT_STEPS.min(self.blank_steps + 1);
            return Ok(None);
        };
        let bins =
            (0..BINS).flat_map(|bin| planes[..self.planes].iter().map(move |plane| plane[bin]));
        self.along_frequency.iter_mut().for_each(RunningConvolution::forget);
        let mut summaries = vec![0.0; std::mem::take(&mut self.blank_steps) * SUMMARY_LEN];
        summaries.extend(through(&mut self.along_frequency, bins.collect())?);
        let log_odds = self.output.push(&through(&mut self.along_time, summaries)?)?.pop();
        Ok(log_odds.filter(|it| it.is_finite()).map(probability_from_log_odds))
    }
}

fn through(layers: &mut [RunningConvolution], input: Vec<f32>) -> Result<Vec<f32>> {
    layers.iter_mut().try_fold(input, |activity, layer| layer.push(&activity).map(rectified))
}

#[cfg(test)]
mod tests {
    use candle_core::{DType, Device, Tensor};
    use rand::{Rng, SeedableRng};

    use super::*;
    use crate::{Model, Task, evidence::alpha::PLANES};

    #[test]
    fn reused_work_gives_the_trained_networks_answers_through_gaps() -> Result<()> {
        let network = Model::shipped(Task::EyeState).unwrap().network(Network::build).unwrap();
        let mut streaming = StreamingNetwork::new(&network)?;
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        let blank = Tensor::zeros((1, SUMMARY_LEN), DType::F32, &Device::Cpu)?;
        let mut summaries = vec![blank.clone(); CONTEXT_STEPS];
        for step in 0..140 {
            if (20..25).contains(&step) || (60..100).contains(&step) {
                summaries.push(blank.clone());
                assert_eq!(streaming.step(None)?, None);
                continue;
            }
            let planes = [[0.0; BINS]; PLANES].map(|it| it.map(|_| rng.random_range(-1.0..1.0)));
            let input = Tensor::from_slice(planes.as_flattened(), (1, PLANES, BINS), &Device::Cpu)?;
            let input = input.transpose(1, 2)?.contiguous()?;
            summaries.push(network.summarise(&input)?);
            let context = Tensor::cat(&summaries[summaries.len() - CONTEXT_STEPS..], 0)?;
            let whole = probability_from_log_odds(network.log_odds(&context)?.to_vec1()?[0]);
            let streamed = streaming.step(Some(&Features(planes)))?.unwrap();
            assert!((streamed / whole - 1.0).abs() < 1e-3, "step {step}: {streamed}, {whole}");
        }
        Ok(())
    }
}
