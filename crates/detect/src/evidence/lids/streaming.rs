//! Runs the eye-event CNN on a stream, working on each frame only once.

use candle_core::Result;

use super::{
    FRAMES_PER_STEP,
    labels::{CLASSES, Frame, HEADS, LidLabeller},
    montage::LidStep,
    network::{CONTEXT_FRAMES, Network},
};
use crate::{
    Error,
    convolution::{RunningConvolution, add_to_rows, rectified},
};

/// In log-odds. Training shows closed eyes far more often than life does.
const TRAINING_PRIOR: f32 = 1.4;

/// The eye-event network, as the engine runs it.
pub struct StreamingNetwork {
    layers: Layers,
    /// As blank steps leave them, which is the same at every restart.
    after_blanks: Option<Layers>,
}

#[derive(Clone)]
struct Layers {
    edges: RunningConvolution,
    context: Vec<RunningConvolution>,
    naming: RunningConvolution,
    output: RunningConvolution,
}

impl StreamingNetwork {
    /// With the weights of `network`, and no past.
    pub fn new(network: &Network) -> Result<Self> {
        Ok(Self {
            layers: Layers {
                edges: RunningConvolution::new(&network.edges)?,
                context: RunningConvolution::stack(&network.context)?,
                naming: RunningConvolution::new(&network.naming)?,
                output: RunningConvolution::new(&network.output)?,
            },
            after_blanks: None,
        })
    }

    /// Drops the frames so far.
    pub fn forget(&mut self) {
        let Layers { edges, context, naming, .. } = &mut self.layers;
        [edges, naming].into_iter().chain(context).for_each(RunningConvolution::forget);
    }

    /// Takes frames end to end, and gives the heads of each one that has its whole context.
    pub fn logits(&mut self, frames: &[f32]) -> Result<Vec<f32>> {
        let Layers { edges, context, naming, output } = &mut self.layers;
        let mut activity = rectified(edges.push(frames)?);
        for layer in context {
            let mut added = rectified(layer.push(&activity)?);
            let latest = &activity[activity.len() - added.len()..];
            add_to_rows(&mut added, latest);
            activity = added;
        }
        output.push(&rectified(naming.push(&activity)?))
    }
}

impl LidLabeller for StreamingNetwork {
    fn restart(&mut self) -> std::result::Result<(), Error> {
        if let Some(after_blanks) = &self.after_blanks {
            self.layers = after_blanks.clone();
            return Ok(());
        }
        self.forget();
        self.label(&[LidStep::BLANK; CONTEXT_FRAMES / FRAMES_PER_STEP])?;
        self.after_blanks = Some(self.layers.clone());
        Ok(())
    }

    fn label(&mut self, steps: &[LidStep]) -> std::result::Result<Vec<Frame>, Error> {
        let inputs: Vec<f32> =
            steps.iter().flat_map(|step| step.frames.as_flattened()).copied().collect();
        let mut logits = self.logits(&inputs)?;
        for heads in logits.chunks_exact_mut(HEADS) {
            heads[CLASSES] -= TRAINING_PRIOR;
        }
        Ok(logits.chunks_exact(HEADS).map(Frame::from_logits).collect())
    }
}

#[cfg(test)]
mod tests {
    use candle_core::{Device, Tensor};
    use rand::{Rng, SeedableRng};

    use super::*;
    use crate::{Model, Task, evidence::lids::FRAME_INPUTS};

    #[test]
    fn a_stream_gets_the_answers_of_the_whole_network() -> Result<()> {
        let network = Model::shipped(Task::EyeEvents).unwrap().network(Network::build).unwrap();
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        let count = CONTEXT_FRAMES + 64;
        let frames: Vec<f32> =
            (0..count * FRAME_INPUTS).map(|_| rng.random_range(-1.0..1.0)).collect();
        let whole =
            network.logits(&Tensor::from_slice(&frames, (count, FRAME_INPUTS), &Device::Cpu)?)?;
        let whole: Vec<f32> = whole.flatten_all()?.to_vec1()?;
        let mut streaming = StreamingNetwork::new(&network)?;
        let steps =
            frames.chunks(FRAMES_PER_STEP * FRAME_INPUTS).map(|step| streaming.logits(step));
        let streamed = steps.collect::<Result<Vec<_>>>()?.concat();
        assert_eq!((streamed.len(), whole.len()), (64 * HEADS, 64 * HEADS));
        assert!(streamed.iter().zip(&whole).all(|(a, b)| (a - b).abs() < 1e-3));

        streaming.forget();
        let afresh = streaming.logits(&frames)?;
        assert_eq!(afresh.len(), whole.len());
        assert!(afresh.iter().zip(whole).all(|(a, b)| (a - b).abs() < 1e-3));
        Ok(())
    }

    #[test]
    fn every_restart_leaves_nothing_of_the_steps_before_it() -> Result<()> {
        let network = Model::shipped(Task::EyeEvents).unwrap().network(Network::build).unwrap();
        let mut streaming = StreamingNetwork::new(&network)?;
        let frames: Vec<f32> = (0..20 * FRAME_INPUTS).map(|i| (i as f32).sin()).collect();
        let mut after_restart = || {
            streaming.restart().unwrap();
            streaming.logits(&frames)
        };
        let first = after_restart()?;
        assert_eq!(first.len(), 20 * HEADS);
        assert_eq!([after_restart()?, after_restart()?], [first.clone(), first]);
        Ok(())
    }
}
