//! Sound through Web Audio. An alert is a looping buffer, so it needs no timer and keeps sounding
//! in a hidden tab or on a busy page.

use leptos::prelude::*;
use wakeful_detect::{Cause, Level};
use wasm_bindgen::prelude::*;
use web_sys::{AudioContext, AudioContextState};

use super::{
    audio_output::Output,
    audio_source::{self, AudioSource},
    now_s,
    speech::{Phrase, Speech},
    tones::Tone,
};
use crate::choices::set_if_changed;

const WARNING_START_GAIN: f32 = 0.25;
const WARNING_GROWTH_S: f64 = 15.0;
const TEST_S: f64 = 1.0;
/// A context that has stopped is resumed this often, and counts as blocked from the second try.
const RESUME_EVERY_S: f64 = 1.0;

/// Plays the alerts, the cues and the words.
#[derive(Clone, Copy)]
pub struct Speaker {
    context: StoredValue<Option<AudioContext>, LocalStorage>,
    playing: StoredValue<Option<(Cause, AudioSource)>, LocalStorage>,
    output: StoredValue<Option<Output>, LocalStorage>,
    blocked: RwSignal<bool>,
    /// When the context was last told to resume, unless it has run since.
    resumed_s: StoredValue<Option<f64>>,
    pub speech: Speech,
}

impl Speaker {
    pub fn new() -> Self {
        Self {
            context: StoredValue::new_local(None),
            playing: StoredValue::new_local(None),
            output: StoredValue::new_local(None),
            blocked: RwSignal::new(false),
            resumed_s: StoredValue::new(None),
            speech: Speech::new(),
        }
    }

    /// Browsers allow sound only from a click or a key, so call this from one.
    pub fn unlock(self) {
        match self
            .context
            .get_value()
            .filter(|context| context.state() != AudioContextState::Closed)
        {
            Some(context) => drop(context.resume()),
            None => {
                self.context.set_value(AudioContext::new().ok());
                self.playing.set_value(None);
                super::speech::load_voices();
            }
        }
    }

    /// Whether [`Self::keep_running`] has failed so far. It is tracked.
    pub fn is_blocked(self) -> bool {
        self.blocked.get()
    }

    /// Call regularly: a browser may suspend sound at any time, and closed eyes read no notice.
    pub fn keep_running(self) {
        let state = self.context.read_value().as_ref().map(AudioContext::state);
        let resumed_s = self.resumed_s.get_value();
        if state == Some(AudioContextState::Running) {
            self.resumed_s.set_value(None);
            set_if_changed(self.blocked, false);
        } else if resumed_s.is_none_or(|at_s| now_s() - at_s >= RESUME_EVERY_S) {
            set_if_changed(self.blocked, resumed_s.is_some());
            self.resumed_s.set_value(Some(now_s()));
            self.unlock();
        }
    }

    /// Call regularly, until [`Self::release_output`]: it holds the output open. Returns whether
    /// sound may now go to another device.
    pub fn tend_output(self) -> bool {
        let Some(context) = self.context.get_value() else { return false };
        let mut output = self.output.write_value();
        if !output.as_ref().is_some_and(|output| output.is_of(&context)) {
            *output = Output::hold_open(&context).ok();
        }
        output.as_mut().is_some_and(Output::has_changed)
    }

    pub fn release_output(self) {
        self.output.set_value(None);
    }

    /// Repeats this cause's sound until told otherwise. A nudge is played once.
    pub fn sound(self, cause: Option<Cause>) {
        if self.sounding() == cause {
            return;
        }
        let next = cause.and_then(|cause| {
            Some((
                cause,
                self.play(&Tone::of(cause), |sound, now_s| {
                    sound.source.set_loop(cause.level() != Level::Nudge);
                    if cause == Cause::Drowsy {
                        sound.gain.gain().set_value_at_time(WARNING_START_GAIN, now_s)?;
                        sound
                            .gain
                            .gain()
                            .linear_ramp_to_value_at_time(1.0, now_s + WARNING_GROWTH_S)?;
                    }
                    Ok(())
                })?,
            ))
        });
        if let Some((_, previous)) = std::mem::replace(&mut *self.playing.write_value(), next) {
            // Stopping fails only for a source that never started, which is silent anyway.
            let _ = AsRef::<web_sys::AudioScheduledSourceNode>::as_ref(&previous.source).stop();
        }
        if cause.is_some_and(|cause| cause.level() != Level::Nudge) {
            self.speech.hush();
        }
    }

    /// This cause's sound, once.
    pub fn chime(self, cause: Cause) {
        self.ring(&Tone::of(cause));
    }

    pub fn ring(self, tone: &Tone) {
        self.play(tone, |_, _| Ok(()));
    }

    /// The tone, and after it the words, where there is a voice for them. Words without a tone wait
    /// for the first notes of an alert that sounds, and nothing is said during an alarm.
    /// `on_spoken` is called if the last of them has been said aloud, to its end.
    pub fn announce(
        self,
        tone: Option<&Tone>,
        phrases: Vec<Phrase>,
        on_spoken: Option<Box<dyn FnOnce()>>,
    ) {
        if let Some(tone) = tone {
            self.ring(tone);
        }
        let wait_s =
            tone.copied().or(self.sounding().map(Tone::of)).map_or(0.0, |it| it.length_s());
        let is_alarm = self.sounding().is_some_and(|cause| cause.level() == Level::Alarm);
        if let Some(context) = self.context.get_value().filter(|_| !is_alarm) {
            self.speech.say(context, phrases, wait_s, on_spoken);
        }
    }

    /// The same, for a tone and the names of messages.
    pub fn say(self, tone: &Tone, ids: &[&'static str]) {
        self.announce(Some(tone), ids.iter().copied().map(Phrase::Message).collect(), None);
    }

    /// The real alarm at its real level, for setting the volume.
    pub fn test(self) {
        self.unlock();
        self.play(&Tone::of(Cause::EyesClosed), |sound, now_s| {
            sound.source.set_loop(true);
            AsRef::<web_sys::AudioScheduledSourceNode>::as_ref(&sound.source)
                .stop_with_when(now_s + TEST_S)
        });
    }

    fn sounding(self) -> Option<Cause> {
        self.playing.read_value().as_ref().map(|(cause, _)| *cause)
    }

    fn play(
        self,
        tone: &Tone,
        shape: impl FnOnce(&AudioSource, f64) -> Result<(), JsValue>,
    ) -> Option<AudioSource> {
        let context = self.context.get_value()?;
        let sound = audio_source::start(&context, &tone.samples(context.sample_rate()))
            .and_then(|sound| shape(&sound, context.current_time()).map(|()| sound));
        if sound.is_err() {
            // Without a context the page says that sound is off, and makes a new one.
            self.context.set_value(None);
        }
        sound.ok()
    }
}
