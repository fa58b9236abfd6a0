//! The engine's side of the browser benchmarks, built as the page's workers are.
#![cfg(target_arch = "wasm32")]

use wakeful_detect::{
    Engine, EventKind, Model, Options, Task,
    training::eye_events::{Network, StreamingNetwork},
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

    /// The frames lie end to end, and follow on from the last unless `afresh`.
    pub fn logits(&mut self, frames: &[f32], afresh: bool) -> Result<Vec<f32>, JsError> {
        if afresh {
            self.0.forget();
        }
        Ok(self.0.logits(frames)?)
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
