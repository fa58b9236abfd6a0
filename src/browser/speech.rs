//! Spoken words: by a voice of the computer's own, or else by the clips that are shipped.
//! A browser's other voices are a web service, and nothing may leave the computer.

use std::{cell::Cell, pin::pin, rc::Rc};

use futures_util::future::{Either, select};
use gloo_timers::future::TimeoutFuture;
use js_sys::{Promise, Uint8Array};
use leptos::{prelude::*, task::spawn_local};
use wakeful_session::Language;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    AudioBuffer, AudioBufferSourceNode, AudioContext, AudioContextState, AudioScheduledSourceNode,
    SpeechSynthesis, SpeechSynthesisUtterance, SpeechSynthesisVoice,
};

use super::{files, optional::settle, subscription::Subscription};
use crate::words::{language, text};

/// A voice does not always report its end. None is slower than this.
const LONGEST_MS_PER_BYTE: u32 = 120;

/// The only clips of a language other than English: those on which it depends whether a moving
/// driver is told to close their eyes.
const IN_EVERY_LANGUAGE: [&str; 5] =
    ["say-check-due", "say-parked", "say-unchecked", "say-outdated", "say-press-to-check"];

/// Something to say.
pub enum Phrase {
    /// The name of a message that begins with `say-`, and so has a clip.
    Message(&'static str),
    /// Words that have no clip, such as a study's own.
    Text(String),
}

/// Where the words come from.
#[derive(Clone, Copy, PartialEq)]
pub enum VoiceKind {
    Computer,
    Clips,
    /// Only [`IN_EVERY_LANGUAGE`] is spoken.
    None,
}

/// Says one thing at a time.
#[derive(Clone, Copy)]
pub struct Speech {
    is_speaking: RwSignal<bool>,
    /// Counts what it has been asked, so that older speech knows to give way.
    turn: StoredValue<u32>,
    playing: StoredValue<Option<AudioBufferSourceNode>, LocalStorage>,
    clips: StoredValue<Vec<(String, Vec<u8>)>>,
    voices_changed: RwSignal<()>,
}

impl Speech {
    pub fn new() -> Self {
        let voices_changed = RwSignal::new(());
        // A browser lists no voices the first time that it is asked.
        StoredValue::new_local(synthesis().and_then(|synthesis| {
            Subscription::new(&synthesis, "voiceschanged", move || voices_changed.notify()).ok()
        }));
        Self {
            is_speaking: RwSignal::new(false),
            turn: StoredValue::new(0),
            playing: StoredValue::new_local(None),
            clips: StoredValue::default(),
            voices_changed,
        }
    }

    /// From when it is asked to speak, so also during the tone that comes first. It is tracked.
    pub fn is_speaking(self) -> bool {
        self.is_speaking.get()
    }

    /// For the language that is shown.
    pub fn voice(self) -> VoiceKind {
        self.voices_changed.track();
        match own_voice() {
            Some(_) => VoiceKind::Computer,
            None if language() == Language::English => VoiceKind::Clips,
            None => VoiceKind::None,
        }
    }

    /// Begins after `wait_s`, in the place of anything that is being said.
    pub(super) fn say(
        self,
        context: AudioContext,
        phrases: Vec<Phrase>,
        wait_s: f32,
        on_spoken: Option<Box<dyn FnOnce()>>,
    ) {
        self.hush();
        self.is_speaking.set(true);
        let turn = self.turn.get_value();
        let is_current = move || self.turn.get_value() == turn;
        spawn_local(async move {
            TimeoutFuture::new((1000.0 * wait_s) as u32).await;
            let mut is_aloud = is_current() && say_in_own_voice(&phrases).await.is_some();
            if !is_aloud {
                for phrase in &phrases {
                    if let (Phrase::Message(id), true) = (phrase, is_current()) {
                        is_aloud = self.play_clip(&context, id, &is_current).await.is_some();
                    }
                }
            }
            if let Some(on_spoken) = on_spoken.filter(|_| is_aloud && is_current()) {
                on_spoken();
            }
            // That may have begun other words.
            if is_current() {
                self.is_speaking.set(false);
            }
        });
    }

    /// Stops at once, and drops what was still to be said.
    pub fn hush(self) {
        if !self.is_speaking.get_untracked() {
            return;
        }
        *self.turn.write_value() += 1;
        self.is_speaking.set(false);
        synthesis().iter().for_each(SpeechSynthesis::cancel);
        if let Some(clip) = self.playing.write_value().take() {
            let _ = AsRef::<AudioScheduledSourceNode>::as_ref(&clip).stop();
        }
    }

    /// Fetches clips ahead of their use, for a page that has no offline copy and may lose its network.
    pub fn load(self, ids: &'static [&'static str]) {
        if untrack(|| self.voice()) != VoiceKind::Computer {
            spawn_local(async move {
                for id in ids {
                    self.clip(id).await;
                }
            });
        }
    }

    async fn clip(self, id: &'static str) -> Option<Uint8Array> {
        let name = id.strip_prefix("say-")?;
        let path = match untrack(language) {
            Language::English => format!("speech/{name}.opus"),
            other if IN_EVERY_LANGUAGE.contains(&id) => {
                format!("speech/{}/{name}.opus", other.tag())
            }
            _ => return None,
        };
        if let Some((_, bytes)) = self.clips.read_value().iter().find(|it| it.0 == path) {
            return Some(bytes.as_slice().into());
        }
        let bytes = files::fetch(&path).await?;
        let copy = bytes.as_slice().into();
        self.clips.write_value().push((path, bytes));
        Some(copy)
    }

    /// A clip that cannot be had or decoded leaves its tone to stand alone.
    async fn play_clip(
        self,
        context: &AudioContext,
        id: &'static str,
        is_current: &dyn Fn() -> bool,
    ) -> Option<()> {
        let decoding = context.decode_audio_data(&self.clip(id).await?.buffer()).ok()?;
        let buffer: AudioBuffer = settle(decoding.into()).await?.unchecked_into();
        let source = context.create_buffer_source().ok().filter(|_| is_current())?;
        source.set_buffer(Some(&buffer));
        source.connect_with_audio_node(&context.destination()).ok()?;
        source.start().ok()?;
        self.playing.set_value(Some(source));
        TimeoutFuture::new((1000.0 * buffer.duration()) as u32).await;
        (context.state() == AudioContextState::Running).then_some(())
    }
}

fn synthesis() -> Option<SpeechSynthesis> {
    window().speech_synthesis().ok().filter(|synthesis| !synthesis.is_undefined())
}

/// The browser begins to look for voices when first asked, and the first cue would go unspoken.
pub fn load_voices() {
    drop(synthesis().map(|synthesis| synthesis.get_voices()));
}

fn own_voice() -> Option<SpeechSynthesisVoice> {
    // There every voice is called local, though it may be a web service.
    if window().navigator().user_agent().is_ok_and(|agent| agent.contains("Android")) {
        return None;
    }
    let (voices, wanted) = (synthesis()?.get_voices(), Some(language()));
    let mut voices = voices.iter().map(JsCast::unchecked_into::<SpeechSynthesisVoice>);
    voices.find(|voice| voice.local_service() && Language::from_tag(&voice.lang()) == wanted)
}

/// `None` if there is no such voice, or it fails.
async fn say_in_own_voice(phrases: &[Phrase]) -> Option<()> {
    let voice = untrack(own_voice)?;
    let sentence = |phrase: &Phrase| match phrase {
        Phrase::Message(id) => untrack(|| text(id)),
        Phrase::Text(words) => words.clone(),
    };
    let words = phrases.iter().map(sentence).collect::<Vec<_>>().join(" ");
    let utterance = SpeechSynthesisUtterance::new_with_text(&words).ok()?;
    utterance.set_voice(Some(&voice));
    utterance.set_lang(&voice.lang());
    let has_begun = Rc::new(Cell::new(false));
    let flag = Rc::clone(&has_begun);
    utterance.set_onstart(Some(Closure::once_into_js(move || flag.set(true)).unchecked_ref()));
    let ending = Promise::new(&mut |resolve, reject| {
        utterance.set_onend(Some(&resolve));
        utterance.set_onerror(Some(&reject));
    });
    synthesis()?.speak(&utterance);
    let patience = TimeoutFuture::new(1000 + LONGEST_MS_PER_BYTE * words.len() as u32);
    match select(pin!(JsFuture::from(ending)), patience).await {
        Either::Left((outcome, _)) => outcome.ok().map(drop),
        Either::Right(_) if has_begun.get() => Some(()),
        Either::Right(_) => {
            synthesis()?.cancel();
            None
        }
    }
}
