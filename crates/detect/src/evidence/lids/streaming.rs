//! Runs the eye-event CNN on a stream, working on each frame only once.

use candle_core::Result;
use wakeful_dsp::SlidingWindow;

use super::{
    FRAMES_PER_STEP, SAMPLES_PER_FRAME, highest,
    labels::{CLASSES, Frame, HEADS, LidLabeller},
    montage::{FRAME_INPUTS, LidStep, PLANES, SETUP_START},
    network::{CONTEXT_FRAMES, FORMAT_1_PLANES, Network},
    samples_in,
};
use crate::{
    Error,
    convolution::{RunningConvolution, add_to_rows, probability_from_log_odds, rectified},
};

/// For a network of format 1, lids have opened when the trace falls by half a blink in this time.
const OPENING_SAMPLES: usize = samples_in(0.75);

/// In log-odds. A probability of 0.2 for a closure in format 1 is as good as 0.5 in later ones.
const FORMAT_1_OFFSET: f32 = 1.4;

/// The eye-event network, as the engine runs it.
pub struct StreamingNetwork {
    layers: Layers,
    /// As blank steps leave them, which is the same at every restart.
    restarted: Option<Layers>,
    /// For a network of format 1: the recent signal, with the high-pass undone.
    restored: Option<SlidingWindow>,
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
            restarted: None,
            restored: network.is_format_1.then(|| SlidingWindow::new(OPENING_SAMPLES)),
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
        if let Some(restarted) = &self.restarted {
            self.layers = restarted.clone();
            return Ok(());
        }
        self.forget();
        self.label(&[LidStep::BLANK; CONTEXT_FRAMES / FRAMES_PER_STEP])?;
        // In format 1 the blank steps also level the restored signal.
        self.restarted = self.restored.is_none().then(|| self.layers.clone());
        Ok(())
    }

    fn label(&mut self, steps: &[LidStep]) -> std::result::Result<Vec<Frame>, Error> {
        let frames = steps.iter().flat_map(|step| &step.frames);
        let Some(restored) = &mut self.restored else {
            let logits = self.logits(&frames.flatten().copied().collect::<Vec<_>>())?;
            return Ok(logits.chunks_exact(HEADS).map(frame_from_logits).collect());
        };
        let changes = steps.iter().flat_map(|step| step.restored_changes.chunks(SAMPLES_PER_FRAME));
        let fall = |changes: &[f32]| {
            let mut level = restored.latest(1).first().copied().unwrap_or(0.0);
            for change in changes {
                level = 0.9999 * level + change;
                restored.push(level);
            }
            highest(restored.samples()) - level
        };
        let falls: Vec<f32> = changes.map(fall).collect();
        let logits = self.logits(&frames.flat_map(format_1_planes).collect::<Vec<_>>())?;
        let with_fall = |(heads, fall): (&[f32], f32)| {
            // It knows only quick lids.
            let (with_closed, sustained) = (&heads[..=CLASSES], heads[CLASSES + 1]);
            let rest = [f32::NEG_INFINITY, 20.0 * (fall - 0.5), sustained + FORMAT_1_OFFSET];
            frame_from_logits(&[with_closed, &rest].concat())
        };
        Ok(logits.chunks_exact(CLASSES + 2).zip(falls).map(with_fall).collect())
    }
}

/// Its planes are the first four of each sample, and the first two values of the set-up.
fn format_1_planes(frame: &[f32; FRAME_INPUTS]) -> impl Iterator<Item = f32> {
    let (samples, setup) = frame.split_at(SETUP_START);
    let planes = samples
        .chunks(PLANES)
        .flat_map(move |sample| sample[..4].iter().chain(setup).take(FORMAT_1_PLANES));
    planes.copied()
}

fn frame_from_logits(logits: &[f32]) -> Frame {
    let top = highest(&logits[..CLASSES]);
    let odds: [f32; CLASSES] = std::array::from_fn(|class| (logits[class] - top).exp());
    let total: f32 = odds.iter().sum();
    let [closed, sustained, reopened, sustained_quickly] =
        std::array::from_fn(|head| probability_from_log_odds(logits[CLASSES + head]));
    Frame { classes: odds.map(|odds| odds / total), closed, sustained, sustained_quickly, reopened }
}

#[cfg(test)]
mod tests {
    use candle_core::{Device, Tensor};
    use rand::{Rng, SeedableRng};

    use super::*;
    use crate::{Model, Task};

    #[test]
    fn a_stream_gets_the_answers_of_the_whole_network() -> Result<()> {
        let network = Model::shipped(Task::EyeEvents).unwrap().network(Network::build).unwrap();
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        let frames: Vec<f32> =
            (0..200 * FRAME_INPUTS).map(|_| rng.random_range(-1.0..1.0)).collect();
        let whole =
            network.logits(&Tensor::from_slice(&frames, (200, FRAME_INPUTS), &Device::Cpu)?)?;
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
