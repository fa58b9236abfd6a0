//! Teaching the eye-event network. Real people give the blinks, glances and movements that must
//! raise no alarm, and the signal behind closed lids. The lids' own edges are laid over them, and
//! over simulated people, who stand in for what no public set has: DC amplifiers, a second axis,
//! drowsy blinks and yawns.

mod amplifier;
mod background;
mod blinking;
mod board;
mod closure;
mod corpus;
mod disturbance;
mod episode;
mod gaze_shift;
mod rate;
mod real_scene;
mod resting_signal;
mod scene;
mod simulated_scene;
mod splice;
mod truth;

use candle_core::{Device, Tensor};
pub(crate) use corpus::Corpus;
use rand::Rng;
use rand_chacha::ChaCha8Rng;
use wakeful_detect::training::{
    Parameters,
    eye_events::{CLASSES, CONTEXT_FRAMES, FRAME_INPUTS, HEADS, Network},
};

use self::{episode::Episode, truth::Target};
use crate::{
    Error,
    optimise::{Curriculum, binary_losses},
    random::pick,
};

const BATCH: usize = 2;
const CROP_FRAMES: usize = 1000;
/// Of [`Target::heads`], against naming a movement. The alarm rests on them.
const HEAD_WEIGHTS: [f32; HEADS - CLASSES] = [1.0, 7.0, 2.0, 8.0];

impl Curriculum for Corpus {
    type Network = Network;
    type Episode = Episode;
    const POOL: usize = 900;
    const NEW_EPISODES: usize = 6;
    const RENEWAL_STEPS: usize = 14;
    const PEAK_LEARNING_RATE: f64 = 7e-3;
    const USES_MUON: bool = true;

    fn network(parameters: Parameters) -> candle_core::Result<Network> {
        Network::build(parameters)
    }

    fn episode(&self, rng: &mut ChaCha8Rng) -> Result<Episode, Error> {
        Episode::new(self, rng)
    }

    fn loss(
        network: &Network,
        pool: &[Episode],
        rng: &mut ChaCha8Rng,
    ) -> candle_core::Result<Tensor> {
        let (mut frames, mut targets) = (Vec::new(), Vec::new());
        for _ in 0..BATCH {
            let episode = pick(pool, rng);
            let start = rng.random_range(0..=episode.targets.len() - CROP_FRAMES);
            frames.extend(episode.frames[start..][..CROP_FRAMES].as_flattened());
            // These frames look back on the crop before.
            targets.extend([Target::default(); CONTEXT_FRAMES]);
            targets.extend(&episode.targets[start + CONTEXT_FRAMES..start + CROP_FRAMES]);
        }
        let logits = network.logits(&Tensor::from_vec::<_, f32>(
            frames,
            ((), FRAME_INPUTS),
            &Device::Cpu,
        )?)?;
        mean_loss(&logits.t()?.contiguous()?, &targets[CONTEXT_FRAMES..])
    }
}

fn mean_loss(logits: &Tensor, targets: &[Target]) -> candle_core::Result<Tensor> {
    let table = |rows: usize, cell: &dyn Fn(usize, &Target) -> f32| {
        let cells = (0..rows).flat_map(|row| targets.iter().map(move |target| cell(row, target)));
        Tensor::from_vec(cells.collect(), (rows, targets.len()), &Device::Cpu)
    };
    let log_probabilities = candle_nn::ops::log_softmax(&logits.narrow(0, 0, CLASSES)?, 0)?;
    let is_class = table(CLASSES, &|class, target| {
        target.class.is_some_and(|truth| truth as usize == class).into()
    })?;
    let naming = (log_probabilities * is_class)?.sum_all()?.neg()?;

    let heads = HEADS - CLASSES;
    let is_true = table(heads, &|head, target| (target.heads[head] == Some(true)).into())?;
    let weights =
        table(heads, &|head, target| target.heads[head].map_or(0.0, |_| HEAD_WEIGHTS[head]))?;
    let lids =
        (binary_losses(&logits.narrow(0, CLASSES, heads)?, &is_true)? * weights)?.sum_all()?;
    (naming + lids)? / targets.len() as f64
}
