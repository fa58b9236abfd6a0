//! The sounds, each with its meaning. Without a voice they are all that the person has.

use leptos::{prelude::*, task::spawn_local};
use wakeful_detect::Cause;

use super::choice::Checkbox;
use crate::{
    browser::{
        recognition,
        speech::VoiceKind,
        tones::{
            CLOSE_CUE, FAILED_CUE, MENU_CUE, NOT_WATCHING_CUE, OPEN_CUE, RATING_PROMPT, Tone,
            WATCHING_CUE,
        },
    },
    state::monitor::monitor,
    words::{text, words},
};

/// It stands open where there is no voice.
#[component]
pub fn SoundGuide(#[prop(optional)] children: Option<Children>) -> impl IntoView {
    let speaker = monitor().speaker;
    let voice = Memo::new(move |_| speaker.speech.voice());
    let source = move || {
        text(match voice.get() {
            VoiceKind::Computer => "sounds-own-voice",
            VoiceKind::Clips => "sounds-clips",
            VoiceKind::None => "sounds-no-voice",
        })
    };
    let sounds = [
        ("say-close", CLOSE_CUE, "say-close"),
        ("say-open", OPEN_CUE, "say-open"),
        ("sound-failed", FAILED_CUE, "say-check-failed"),
        ("sound-watching", WATCHING_CUE, "say-watching"),
        ("sound-question", RATING_PROMPT, "say-kss-question"),
        ("sound-read-back", Tone::pips(3), "say-3"),
        ("sound-nudge", Tone::of(Cause::NoProof), "say-nudge"),
        ("sound-break", Tone::of(Cause::DrowsinessRising), "say-tiring"),
        ("sound-menu", MENU_CUE, "say-menu"),
        ("sound-not-watching", NOT_WATCHING_CUE, "say-paused"),
        ("sound-warning", Tone::of(Cause::Drowsy), "say-drowsy"),
        ("sound-fault", Tone::of(Cause::NoData), "say-no-data"),
    ];
    let button = move |(meaning, tone, spoken): (&'static str, Tone, &'static str)| {
        let play = move |_| {
            speaker.unlock();
            speaker.say(&tone, &[spoken]);
        };
        view! { <button on:click=play>{words(meaning)}</button> }
    };
    view! {
        <details class="sound-guide" open=move || voice.get() == VoiceKind::None>
            <summary>{words("sounds-title")}</summary>
            <p>{source}</p>
            <div class="buttons">{sounds.into_iter().map(button).collect_view()}</div>
            {children.map(|children| children())}
        </details>
    }
}

/// Shown only where the browser can recognise speech on the device.
#[component]
pub fn VoiceOption() -> impl IntoView {
    let (choices, news) = (monitor().choices, RwSignal::new(None));
    let set = move |is_on| choices.change_preferences(|it| it.answers_by_voice = is_on);
    // A recogniser is for one language, and fails to start for one that is not installed.
    let wanted = Memo::new(move |_| {
        choices.preferences.with(|it| it.answers_by_voice.then(|| it.language()))
    });
    Effect::watch(
        move || wanted.get(),
        move |&language, _, _| {
            let Some(language) = language else { return };
            news.set(Some("voice-preparing"));
            spawn_local(async move {
                let has_failed = recognition::prepare(language).await.is_none();
                news.try_set(has_failed.then_some("voice-unavailable"));
                if has_failed {
                    set(false);
                }
            });
        },
        false,
    );
    let value = Signal::derive(move || choices.preferences.read().answers_by_voice);
    recognition::is_offered().then_some(move || {
        view! {
            <Checkbox label=text("voice-option") value on_change=set />
            <p role="status">{move || news.get().map(text)}</p>
        }
    })
}
