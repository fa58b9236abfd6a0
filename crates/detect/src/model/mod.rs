//! Trained weights and their file.

mod card;
mod quantised;
mod validation;

use std::collections::HashMap;

use candle_core::{DType, Device, Tensor, bail};
pub use card::ModelCard;
pub use quantised::quantised;
use safetensors::{SafeTensorError, SafeTensors};
pub use validation::{GroupFigures, Split, Validation};

use self::card::FORMAT;
use crate::{
    Error, Task,
    convolution::{Parameters, values_of},
    drowsiness::estimate,
    evidence::{alpha, classic::Rule, lids},
};

const CARD_KEY: &str = "wakeful";

/// Trained weights, with the card that says how they were made.
#[derive(Clone)]
pub struct Model {
    tensors: HashMap<String, Tensor>,
    card: ModelCard,
    /// Of the file that it was read from or makes, if it makes one. It is kept so that a program
    /// which only reads models needs no code to write them.
    checksum: Option<u32>,
}

impl Model {
    #[doc(hidden)]
    pub fn trained(
        task: Task,
        tensors: HashMap<String, Tensor>,
        seed: u64,
        steps: usize,
        people: Vec<String>,
    ) -> Self {
        Self { tensors, card: ModelCard::new(task, seed, steps, people), checksum: None }.summed()
    }

    /// With a checksum in its card, since it will be passed around.
    #[doc(hidden)]
    pub fn sealed(card: ModelCard, tensors: HashMap<String, Tensor>) -> Result<Self, Error> {
        let mut model = Self { tensors, card, checksum: None };
        model.card.seal = Some(model.seal()?);
        Ok(model.summed())
    }

    fn summed(self) -> Self {
        Self {
            checksum: self.to_bytes().ok().map(|bytes| wakeful_recording::crc32(&bytes)),
            ..self
        }
    }

    /// The model that is built into Wakeful.
    pub fn shipped(task: Task) -> Result<Self, Error> {
        Self::from_bytes(match task {
            Task::EyeState => include_bytes!("../../models/eye-state.safetensors"),
            Task::EyeEvents => include_bytes!("../../models/eye-events.safetensors"),
            Task::AlphaEnvelope => include_bytes!("../../models/alpha-envelope.safetensors"),
            Task::AlphaSpectrum => include_bytes!("../../models/alpha-spectrum.safetensors"),
            Task::DecisionTree => include_bytes!("../../models/decision-tree.safetensors"),
            Task::NarrowBand => include_bytes!("../../models/narrow-band.safetensors"),
            Task::Drowsiness => return Err(unusable("none for drowsiness is built in")),
        })
    }

    /// Reads a safetensors file written by [`Self::to_bytes`].
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let card = read_card(bytes).map_err(unusable)?;
        let tensors =
            candle_core::safetensors::load_buffer(bytes, &Device::Cpu).map_err(unusable)?;
        let model = Self { tensors, card, checksum: Some(wakeful_recording::crc32(bytes)) };
        match model.card.task {
            Task::EyeState => drop(model.alpha_network()?),
            Task::EyeEvents => drop(model.lid_labeller()?),
            Task::Drowsiness => drop(model.drowsiness_network()?),
            Task::AlphaEnvelope | Task::AlphaSpectrum | Task::DecisionTree | Task::NarrowBand => {
                drop(model.rule()?);
            }
        }
        if model.card.seal.is_some_and(|seal| model.seal().ok() != Some(seal)) {
            return Err(unusable("it is damaged: its weights do not match their checksum"));
        }
        Ok(model)
    }

    /// The model as a safetensors file.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        // One key, because a map of several would be written in random order.
        let card = serde_json::to_string(&self.card).map_err(unusable)?;
        let metadata = HashMap::from([(CARD_KEY.to_string(), card)]);
        safetensors::serialize(&self.tensors, Some(metadata)).map_err(unusable)
    }

    /// The CRC-32 of its file, which tells one set of weights from another.
    pub fn checksum(&self) -> Result<u32, Error> {
        self.checksum.ok_or_else(|| unusable("it cannot be written as a file"))
    }

    /// What it is for, and how it was made.
    pub fn card(&self) -> &ModelCard {
        &self.card
    }

    pub(crate) fn rule(&self) -> Result<Rule, Error> {
        let method = self.card.task.classic_method();
        let method = method.ok_or_else(|| unusable("it tunes no classic detector"))?;
        self.network(|parameters| Rule::build(method, parameters))
    }

    pub(crate) fn lid_labeller(&self) -> Result<Box<dyn lids::LidLabeller>, Error> {
        Ok(match self.card.format {
            FORMAT => Box::new(lids::StreamingNetwork::new(&self.network(lids::Network::build)?)?),
            format => Box::new(self.network(|it| lids::EarlierNetwork::build(format, it))?),
        })
    }

    pub(crate) fn alpha_network(&self) -> Result<alpha::Network, Error> {
        self.network(|parameters| alpha::Network::of_format(self.card.format, parameters))
    }

    pub(crate) fn drowsiness_network(
        &self,
    ) -> Result<(estimate::Design, estimate::Network), Error> {
        let design = self.card.design.clone().ok_or_else(|| unusable("its card has no design"))?;
        design.validate().map_err(unusable)?;
        let network = self.network(|parameters| estimate::Network::build(&design, parameters))?;
        Ok((design, network))
    }

    /// Covers all that decides the model's answers.
    fn seal(&self) -> Result<u32, Error> {
        let mut bytes =
            serde_json::to_vec(&(self.card.task, &self.card.design)).map_err(unusable)?;
        for (_, tensor) in wakeful_dsp::sorted(&self.tensors, |a, b| a.0 < b.0) {
            bytes.extend(values_of(tensor)?.into_iter().flat_map(f32::to_le_bytes));
        }
        Ok(wakeful_recording::crc32(&bytes))
    }

    #[doc(hidden)]
    pub fn network<N>(
        &self,
        build: impl FnOnce(Parameters) -> candle_core::Result<N>,
    ) -> Result<N, Error> {
        build(&mut |name, shape| self.tensor(name, shape)).map_err(unusable)
    }

    fn tensor(&self, name: &str, shape: &[usize]) -> candle_core::Result<Tensor> {
        let Some(tensor) = self.tensors.get(name) else { bail!("it lacks the tensor {name}") };
        let tensor = match self.tensors.get(&quantised::steps_name(name)) {
            Some(steps) => quantised::restored(tensor, steps)?,
            None => tensor.clone(),
        };
        if tensor.dims() != shape || tensor.dtype() != DType::F32 {
            bail!("the tensor {name} is not 32-bit floats of shape {shape:?}");
        }
        if !tensor.flatten_all()?.to_vec1::<f32>()?.iter().all(|weight| weight.is_finite()) {
            bail!("the tensor {name} holds values that are not numbers");
        }
        Ok(tensor)
    }
}

fn unusable(cause: impl ToString) -> Error {
    // Candle appends a backtrace when the environment asks for one.
    Error::Model(cause.to_string().lines().next().unwrap_or_default().into())
}

#[derive(Debug, thiserror::Error)]
enum CardError {
    #[error("it is not a whole safetensors file ({0})")]
    File(#[from] SafeTensorError),
    #[error("it has no card")]
    Missing,
    #[error("its card is unreadable ({0})")]
    Json(#[from] serde_json::Error),
    #[error("it has format {0}, and this version reads formats 1 to {FORMAT}")]
    Format(u32),
}

fn read_card(bytes: &[u8]) -> Result<ModelCard, CardError> {
    let (_, header) = SafeTensors::read_metadata(bytes)?;
    let json = header.metadata().as_ref().and_then(|it| it.get(CARD_KEY));
    let card: ModelCard = serde_json::from_str(json.ok_or(CardError::Missing)?)?;
    if !(1..=FORMAT).contains(&card.format) {
        return Err(CardError::Format(card.format));
    }
    Ok(card)
}
