//! Teaching the eye-state network, from real people's EEG.

mod corpus;
mod episode;

use candle_core::{Device, Tensor};
pub(crate) use corpus::{Corpus, occipital_channels, people_in};
use rand::Rng;
use rand_chacha::ChaCha8Rng;
use wakeful_detect::training::{
    Parameters,
    eye_state::{BINS, CONTEXT_STEPS, Features, Network, PLANES},
};

use self::episode::{Step, episode};
use crate::{
    Error,
    optimise::{Curriculum, binary_losses},
};

const BATCH: usize = 14;
const CROP_STEPS: usize = 96;
/// The first steps of a crop mostly look back on the crop before it.
const WARM_UP_STEPS: usize = 12;
/// Crops that begin with no usable signal, as after an artefact.
const BLIND_START_SHARE: f64 = 0.15;
/// A closure's first seconds are a small share of its steps. Unweighted, the network waits for more.
const URGENT_WEIGHT: f32 = 2.0;

impl Curriculum for Corpus<'_> {
    type Network = Network;
    type Episode = Vec<Step>;
    const POOL: usize = 400;
    const NEW_EPISODES: usize = 2;
    const RENEWAL_STEPS: usize = 1;
    const PEAK_LEARNING_RATE: f64 = 5e-3;
    const USES_MUON: bool = false;

    fn network(parameters: Parameters) -> candle_core::Result<Network> {
        Network::build(parameters)
    }

    fn episode(&self, rng: &mut ChaCha8Rng) -> Result<Vec<Step>, Error> {
        episode(self, rng)
    }

    fn loss(
        network: &Network,
        pool: &[Vec<Step>],
        rng: &mut ChaCha8Rng,
    ) -> candle_core::Result<Tensor> {
        Batch::draw(pool, rng).loss(network)
    }
}

/// Crops of episodes, end to end as one sequence.
#[derive(Default)]
struct Batch {
    features: Vec<f32>,
    /// These two hold 0 or 1 for each step.
    usable: Vec<f32>,
    closed: Vec<f32>,
    weights: Vec<f32>,
}

impl Batch {
    fn draw(pool: &[Vec<Step>], rng: &mut ChaCha8Rng) -> Self {
        let mut batch = Self::default();
        for _ in 0..BATCH {
            let episode = &pool[rng.random_range(0..pool.len())];
            let crop = &episode[rng.random_range(0..=episode.len() - CROP_STEPS)..][..CROP_STEPS];
            let blind_steps = if rng.random_bool(BLIND_START_SHARE) { CONTEXT_STEPS } else { 0 };
            for (index, step) in crop.iter().enumerate() {
                let features = step.features.as_ref().filter(|_| index >= blind_steps);
                batch.push(
                    features,
                    step.closed.filter(|_| index >= WARM_UP_STEPS),
                    step.is_urgent,
                );
            }
        }
        batch
    }

    fn push(&mut self, features: Option<&Features>, closed: Option<bool>, is_urgent: bool) {
        let planes = features.map_or(&[[0.0; BINS]; PLANES], |features| &features.0);
        self.features.extend((0..BINS).flat_map(|bin| planes.iter().map(move |plane| plane[bin])));
        self.usable.push(features.is_some().into());
        self.closed.push((closed == Some(true)).into());
        let weight = if is_urgent { URGENT_WEIGHT } else { 1.0 };
        self.weights.push(weight * f32::from(features.is_some() && closed.is_some()));
    }

    /// The weighted mean of the cross-entropy.
    fn loss(self, network: &Network) -> candle_core::Result<Tensor> {
        let total_weight = f64::from(self.weights.iter().sum::<f32>().max(1.0));
        let per_step = |values| Tensor::new(values, &Device::Cpu);
        let features = Tensor::from_vec(self.features, ((), BINS, PLANES), &Device::Cpu)?;
        let summaries =
            network.summarise(&features)?.broadcast_mul(&per_step(self.usable)?.unsqueeze(1)?)?;
        let log_odds = network.log_odds(&summaries.pad_with_zeros(0, CONTEXT_STEPS - 1, 0)?)?;
        let losses = binary_losses(&log_odds, &per_step(self.closed)?)?;
        (losses * per_step(self.weights)?)?.sum_all()? / total_weight
    }
}
