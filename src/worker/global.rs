//! The worker's global scope, and its way back to the page.

use serde::Serialize;
use wasm_bindgen::prelude::*;
use web_sys::DedicatedWorkerGlobalScope;

use crate::{browser::now_s, messages::JobReply};

const PROGRESS_S: f64 = 0.4;

/// What comes of a job on files. [`answer`] puts its error into words for the page.
pub type Outcome<T = JobReply> = Result<T, Box<dyn std::error::Error>>;

pub fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

/// A failure here is thrown, and the page hears of it as a crash.
pub fn post(message: &impl Serialize) {
    let message = serde_wasm_bindgen::to_value(message).map_err(JsValue::from);
    if let Err(error) = message.and_then(|message| scope().post_message(&message)) {
        wasm_bindgen::throw_val(error);
    }
}

/// Tells the page now and then how far a job has come.
pub fn progress() -> impl FnMut(f64) {
    let mut told_s = now_s();
    move |share| {
        if now_s() - told_s >= PROGRESS_S {
            told_s = now_s();
            post(&JobReply::Progress(share));
        }
    }
}

pub fn answer(outcome: Outcome) {
    post(&outcome.unwrap_or_else(|error| JobReply::Failed(error.to_string())));
}
