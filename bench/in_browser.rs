//! The engine's side of the browser benchmarks, built as the page's workers are.
#![cfg(target_arch = "wasm32")]

use wakeful_detect::{
    Engine, EventKind, Model, Options, Task,
    training::eye_events::{INPUT_SAMPLES, Network, PLANES, StreamingNetwork},
};
use wakeful_recording::ChannelInfo;
use wasm_bindgen::prelude::*;

/// As much as one read of a serial port might bring.
const CHUNK_SAMPLES: usize = 16;

#[wasm_bindgen]
pub struct EyeEventNetwork(StreamingNetwork);

#[wasm_bindgen]
impl EyeEventNetwork {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Result<Self, JsError> {
        let network = Model::shipped(Task::EyeEvents)?.network(Network::build)?;
        Ok(Self(StreamingNetwork::new(&network)?))
    }

    /// The planes lie end to end.
    pub fn logits(&mut self, planes: &[f32]) -> Result<Vec<f32>, JsError> {
        if planes.len() != PLANES * INPUT_SAMPLES {
            return Err(JsError::new(&format!("{PLANES} planes of {INPUT_SAMPLES} are needed")));
        }
        let plane = |index| planes[index * INPUT_SAMPLES..][..INPUT_SAMPLES].to_vec();
        Ok(self.0.logits(std::array::from_fn(plane))?)
    }
}

/// Streams two EOG channels through a new engine, and returns how many blinks it found.
#[wasm_bindgen]
pub fn count_blinks(vertical: &[f32], horizontal: &[f32], rate_hz: f64) -> Result<usize, JsError> {
    let channels = ["EOG V", "EOG H"].map(|name| ChannelInfo::new(name, rate_hz, "uV"));
    let mut engine = Engine::new(&channels, &Options::default())?;
    let mut blinks = 0;
    for chunks in vertical.chunks(CHUNK_SAMPLES).zip(horizontal.chunks(CHUNK_SAMPLES)) {
        engine.push(0, chunks.0);
        engine.push(1, chunks.1);
        while let Some(decision) = engine.step()? {
            blinks += decision.events.iter().filter(|event| event.kind == EventKind::Blink).count();
        }
    }
    Ok(blinks)
}
