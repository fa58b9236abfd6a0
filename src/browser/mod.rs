//! Thin adapters over browser APIs.

pub mod audio;
mod audio_output;
mod audio_source;
pub mod battery;
pub mod bluetooth;
mod chunks;
pub mod copy_folder;
pub mod file_error;
pub mod files;
pub mod fluent;
pub mod gamepad;
pub mod kept_file;
pub mod link;
pub mod local_storage;
pub mod locks;
pub mod offline;
pub mod optional;
pub mod recognition;
pub mod serial;
pub mod socket;
pub mod speech;
pub mod storage;
pub mod streams;
mod subscription;
pub mod tones;
pub mod transport;
pub mod wake_lock;
mod watchdog;
pub mod worker_handle;

use wakeful_recording::StartTime;
use wasm_bindgen::{JsCast, JsValue};

/// A moment, with the time zone that the computer has for it.
pub fn start_time(unix_ms: f64) -> StartTime {
    let west_min = js_sys::Date::new(&unix_ms.into()).get_timezone_offset();
    StartTime::new(unix_ms as i64, -west_min as i16)
}

/// A steady clock, in the page or a worker.
pub fn now_s() -> f64 {
    thread_local! {
        static CLOCK: Option<web_sys::Performance> =
            optional::property(&js_sys::global(), "performance").map(JsCast::unchecked_into);
    }
    CLOCK.with(|clock| clock.as_ref().map_or_else(js_sys::Date::now, |it| it.now())) / 1000.0
}

/// The build gives each program's file a name of its own, so a page never meets another release's.
pub fn script_named(name: &str) -> Option<String> {
    let meta = leptos::prelude::document().query_selector(&format!("meta[name={name}]"));
    meta.ok()??.get_attribute("content")
}

/// The `name` and `message` of a thrown error or `DOMException`.
fn name_and_message(error: &JsValue) -> (String, String) {
    let field = |name: &str| js_sys::Reflect::get(error, &name.into()).ok()?.as_string();
    (field("name").unwrap_or_default(), field("message").unwrap_or_else(|| format!("{error:?}")))
}
