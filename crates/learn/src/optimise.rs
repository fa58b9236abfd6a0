//! The training loop that both networks share.

use std::{collections::HashMap, f64::consts::PI, ops::Range};

use candle_core::{Device, Tensor, Var, backprop::GradStore};
use candle_nn::{AdamW, Optimizer, ParamsAdamW};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;
use wakeful_detect::training::{Parameters, quantised};

use crate::{Error, muon::Muon};

const WEIGHT_DECAY: f64 = 0.05;
/// A step's batches are worked on side by side. Their number is fixed, so that the number of
/// threads changes nothing.
const SHARDS: usize = 2;
/// A rare episode, such as a huge artefact, must not undo what was learnt.
const LARGEST_GRADIENT: f64 = 1.0;

/// What one task has to supply.
pub(crate) trait Curriculum: Sync {
    type Network: Sync;
    type Episode: Send + Sync;
    /// Making an episode costs more than learning from it, so each stays in a pool for a while.
    const POOL: usize;
    /// This many are replaced, once in this many steps.
    const NEW_EPISODES: usize;
    const RENEWAL_STEPS: usize;
    const PEAK_LEARNING_RATE: f64;
    /// For the hidden layers' weights. Everything else learns by AdamW.
    const USES_MUON: bool;

    fn network(parameters: Parameters) -> candle_core::Result<Self::Network>;
    fn episode(&self, rng: &mut ChaCha8Rng) -> Result<Self::Episode, Error>;
    /// The loss on one of a step's [`SHARDS`] batches, drawn from `pool`.
    fn loss(
        network: &Self::Network,
        pool: &[Self::Episode],
        rng: &mut ChaCha8Rng,
    ) -> candle_core::Result<Tensor>;
}

/// Returns the trained tensors by name.
pub(crate) fn optimise<L: Curriculum>(
    curriculum: &L,
    seed: u64,
    steps: usize,
    on_step: &mut dyn FnMut(f32),
) -> Result<HashMap<String, Tensor>, Error> {
    keep_freed_memory();
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut variables = Vec::new();
    let network = L::network(&mut |name, shape| {
        let variable = untrained(name, shape, &mut rng)?;
        variables.push((name.to_string(), variable.clone()));
        Ok(variable.as_tensor().clone())
    })?;
    let of_kind = |is_hidden: bool| {
        let is_wanted = |name: &str| {
            (L::USES_MUON && name.ends_with("weight") && name != "output.weight") == is_hidden
        };
        variables.iter().filter(|(name, _)| is_wanted(name)).map(|(_, it)| it.clone()).collect()
    };
    let settings = ParamsAdamW { weight_decay: WEIGHT_DECAY, ..Default::default() };
    let (mut muon, mut adam) =
        (Muon::new(of_kind(true), WEIGHT_DECAY)?, AdamW::new(of_kind(false), settings)?);

    // A short run has no use for a full pool.
    let mut made = L::POOL.min(8 * L::NEW_EPISODES * steps.max(1).div_ceil(L::RENEWAL_STEPS));
    let mut pool = episodes(curriculum, seed, 0..made)?;
    for step in 0..steps {
        let learning_rate = L::PEAK_LEARNING_RATE * share_of_peak(step as f64 / steps as f64);
        adam.set_learning_rate(learning_rate);
        let shard = |shard_seed: u64| {
            let loss = L::loss(&network, &pool, &mut ChaCha8Rng::seed_from_u64(shard_seed))?;
            Ok((loss.to_scalar::<f32>()?, loss.backward()?))
        };
        let seeds: [u64; SHARDS] = rng.random();
        let due = if step % L::RENEWAL_STEPS == 0 { L::NEW_EPISODES } else { 0 };
        let (shards, fresh) = rayon::join(
            || seeds.into_par_iter().map(shard).collect::<candle_core::Result<Vec<_>>>(),
            || episodes(curriculum, seed, made..made + due),
        );
        let (losses, gradients): (Vec<f32>, Vec<GradStore>) = shards?.into_iter().unzip();
        if let Some(gradient) = clipped_mean(gradients, &variables)? {
            adam.step(&gradient)?;
            muon.step(&gradient, learning_rate)?;
        }
        on_step(losses.iter().sum::<f32>() / SHARDS as f32);
        for fresh in fresh? {
            let oldest = made % pool.len();
            pool[oldest] = fresh;
            made += 1;
        }
    }
    let tensors =
        variables.into_iter().map(|(name, variable)| (name, variable.as_detached_tensor()));
    Ok(quantised(tensors.collect())?)
}

/// Glibc hands each step's buffers back to the system, which takes longer than the step. Freeing one
/// large block raises the size from which it does so: see `M_MMAP_THRESHOLD` in mallopt(3).
fn keep_freed_memory() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(30 << 20)));
}

/// `None` if it is not a number.
fn clipped_mean(
    mut shards: Vec<GradStore>,
    variables: &[(String, Var)],
) -> candle_core::Result<Option<GradStore>> {
    let (mut sums, mut square) = (Vec::new(), 0.0);
    for (_, variable) in variables {
        let mut parts = shards.iter().filter_map(|shard| shard.get(variable));
        let sum = parts.try_fold(variable.zeros_like()?, |sum, part| sum + part)?;
        square += f64::from(sum.sqr()?.sum_all()?.to_scalar::<f32>()?);
        sums.push(sum);
    }
    let scale = (1.0 / SHARDS as f64).min(LARGEST_GRADIENT / square.sqrt());
    let Some(mut mean) = shards.pop().filter(|_| square.is_finite()) else { return Ok(None) };
    for ((_, variable), sum) in variables.iter().zip(sums) {
        mean.insert(variable, (sum * scale)?);
    }
    Ok(Some(mean))
}

/// A short ramp, then half a cosine down to zero.
fn share_of_peak(progress: f64) -> f64 {
    (0.1 + progress / 0.03).min(1.0) * 0.5 * (1.0 + (PI * progress).cos())
}

/// Candle cannot seed its CPU generator, so the starting weights come from ours.
fn untrained(name: &str, shape: &[usize], rng: &mut ChaCha8Rng) -> candle_core::Result<Var> {
    let inputs: usize = shape[1..].iter().product();
    // Layers that add to their input start small, or a deep stack of them would start huge.
    let gain = if name.starts_with("context") { 1.5 } else { 4.0 };
    let bound = if name.ends_with("bias") { 0.01 } else { (gain / inputs as f32).sqrt() };
    let values = (0..shape[0] * inputs).map(|_| rng.random_range(-bound..bound)).collect();
    Var::from_vec(values, shape, &Device::Cpu)
}

/// Each episode has its own random stream, so the number of threads changes nothing.
fn episodes<L: Curriculum>(
    curriculum: &L,
    seed: u64,
    numbers: Range<usize>,
) -> Result<Vec<L::Episode>, Error> {
    let numbered = |number: usize| {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        rng.set_stream(number as u64 + 1);
        curriculum.episode(&mut rng)
    };
    numbers.into_par_iter().map(numbered).collect()
}

/// Cross-entropy of each yes-or-no answer, written so that no exponential can overflow.
pub(crate) fn binary_losses(log_odds: &Tensor, truth: &Tensor) -> candle_core::Result<Tensor> {
    let softplus = (log_odds.relu()? + (log_odds.abs()?.neg()?.exp()? + 1.0)?.log()?)?;
    softplus - (log_odds * truth)?
}
