//! Speech recognition on this computer. A browser that cannot promise that is never asked to listen,
//! since it would send the cabin's sound to a service.

use js_sys::{Array, Function, Object, Reflect};
use wakeful_session::Language;
use wasm_bindgen::prelude::*;

use super::optional::{call, navigator_part, object, property, settle};

const HANDLERS: [&str; 3] = ["onresult", "onerror", "onend"];

fn class() -> Option<JsValue> {
    let class = property(&js_sys::global(), "SpeechRecognition")?;
    let is_local = Reflect::has(&property(&class, "prototype")?, &"processLocally".into()).ok()?;
    is_local.then_some(class)
}

/// Whether the browser can be told to keep the sound on the device.
pub fn is_offered() -> bool {
    class().is_some()
}

/// Has the browser fetch its recogniser and ask for the microphone now, and not during a drive.
/// Call it in a click.
pub async fn prepare(language: Language) -> Option<()> {
    let (class, languages) = (class()?, Array::of1(&language.regional_tag().into()));
    let options = object(&[("langs", languages.into()), ("processLocally", true.into())]);
    let availability = settle(call(&class, "available", &[&options])?).await?.as_string()?;
    if availability != "available" {
        (availability != "unavailable").then_some(())?;
        settle(call(&class, "install", &[&options])?).await?.is_truthy().then_some(())?;
    }
    let wanted = object(&[("audio", true.into())]);
    let stream =
        settle(call(&navigator_part("mediaDevices")?, "getUserMedia", &[&wanted])?).await?;
    let tracks: Array = call(&stream, "getTracks", &[])?.unchecked_into();
    tracks.iter().for_each(|track| drop(call(&track, "stop", &[])));
    Some(())
}

/// What came of listening.
pub enum Heard {
    Words(String),
    /// It has stopped by itself, as it does after each phrase.
    End,
    Failure,
}

/// A recogniser that is listening. The microphone is open until this is dropped.
pub struct Recognition {
    inner: JsValue,
    _handler: Closure<dyn Fn(JsValue)>,
}

impl Recognition {
    pub fn start(language: Language, hear: impl Fn(Heard) + 'static) -> Option<Self> {
        let inner = Reflect::construct(class()?.unchecked_ref::<Function>(), &Array::new()).ok()?;
        let handler = Closure::<dyn Fn(JsValue)>::new(move |event: JsValue| {
            let error = property(&event, "error").and_then(|it| it.as_string());
            match (transcript(&event), error.as_deref()) {
                (Some(words), _) => hear(Heard::Words(words)),
                (_, Some("no-speech" | "aborted")) => {}
                (_, Some(_)) => hear(Heard::Failure),
                (None, None) => hear(Heard::End),
            }
        });
        let tag = language.regional_tag();
        let settings = object(&[("lang", tag.into()), ("processLocally", true.into())]);
        Object::assign(inner.unchecked_ref::<Object>(), &settings);
        for name in HANDLERS {
            Reflect::set(&inner, &name.into(), handler.as_ref()).ok()?;
        }
        let recognition = Self { inner, _handler: handler };
        call(&recognition.inner, "start", &[]).map(|_| recognition)
    }
}

impl Drop for Recognition {
    fn drop(&mut self) {
        for name in HANDLERS {
            let _ = Reflect::set(&self.inner, &name.into(), &JsValue::NULL);
        }
        // Chromium ignores this until an on-device start has completed, so it is said again then.
        let abort = property(&self.inner, "abort").map(JsCast::unchecked_into::<Function>);
        if let Some(abort) = abort {
            let _ = Reflect::set(&self.inner, &"onstart".into(), &abort.bind0(&self.inner));
        }
        call(&self.inner, "abort", &[]);
    }
}

/// The likeliest reading of the only result.
fn transcript(event: &JsValue) -> Option<String> {
    let path = ["results", "0", "0", "transcript"];
    path.iter().try_fold(event.clone(), |part, name| property(&part, name))?.as_string()
}
