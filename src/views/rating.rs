//! The KSS prompt. It lies at the foot of the page, clear of the state, and steps aside for an alert
//! or a closure check.

use leptos::{ev, prelude::*};
use wakeful_session::{
    Drive,
    kss::{AnswerMethod, Wording, kss_from_speech},
};

use super::{
    driver_key::InputBlocker,
    keyboard::{drop_focus, is_plain},
    show::Show,
};
use crate::{
    browser::recognition::{Heard, Recognition},
    state::monitor::{Monitor, monitor},
    words::{NUMBERS, language, text},
};

/// The study's own words where it has any, and else Wakeful's in the person's language.
pub fn wording(monitor: Monitor) -> Wording {
    let (mut wording, usual) = (monitor.preferences.read().plan.kss.clone(), Wording::default());
    let translate = |own: &mut String, usual: &str, id: &str| {
        if own == usual {
            *own = text(id);
        }
    };
    translate(&mut wording.question, &usual.question, "say-kss-question");
    translate(&mut wording.instruction, &usual.instruction, "kss-instruction");
    translate(&mut wording.skip, &usual.skip, "skip");
    translate(&mut wording.waiting, &usual.waiting, "kss-waiting");
    for (kss, (own, usual)) in (1..).zip(wording.levels.iter_mut().zip(&usual.levels)) {
        translate(own, usual, &format!("kss-{kss}"));
    }
    wording
}

#[component]
pub fn RatingPrompt(blocker: InputBlocker) -> impl IntoView {
    let monitor = monitor();
    let is_shown = Memo::new(move |_| monitor.shown.is_asking_rating.get() && !blocker.is_active());
    Effect::new(move || {
        if is_shown.get() {
            drop_focus();
        }
    });
    let keys = window_event_listener(ev::keydown, move |event| {
        if !(is_plain(&event) && is_shown.get_untracked()) {
            return;
        }
        // The key's place, not its letter: on a French keyboard the digits need Shift.
        let (code, key) = (event.code(), event.key());
        if let Some(kss @ 1..=9) =
            key.parse().ok().or_else(|| code.strip_prefix("Digit")?.parse().ok())
        {
            event.prevent_default();
            monitor.act(|drive| drive.give_rating(kss, AnswerMethod::Digit));
        }
    });
    on_cleanup(move || keys.remove());
    let has_voice_failed = listen_for_voice(is_shown);
    let hint = move || {
        text(match monitor.shown.proposed_kss.get() {
            Some(_) => "kss-correct",
            None if has_voice_failed.get() => "voice-unavailable",
            None => "kss-count",
        })
    };
    let level = move |(kss, wording): (u8, String)| {
        view! {
            <button class:proposed=move || monitor.shown.proposed_kss.get() == Some(kss) on:click=move |_| monitor.act(|drive| drive.give_final_rating(kss, AnswerMethod::Screen))>
                <b>{kss}</b>" "<span>{wording}</span>
            </button>
        }
    };
    let prompt = move || {
        let Wording { question, instruction, levels, skip, .. } = untrack(|| wording(monitor));
        view! {
            <section class="rating" role="dialog" dir="auto" aria-labelledby="rating-question">
                <header>
                    <h2 id="rating-question">{question}</h2>
                    <p>{instruction}" "<bdi>{hint}</bdi></p>
                    <button on:click=move |_| monitor.act(Drive::skip_rating)>{skip}</button>
                </header>
                <div class="levels">{(1..).zip(levels).map(level).collect_view()}</div>
            </section>
        }
    };
    view! { <Show when=move || is_shown.get()>{prompt()}</Show> }
}

/// The microphone is open only while the prompt is, and never while Wakeful itself speaks. The
/// signal says whether listening has failed for this prompt.
fn listen_for_voice(is_shown: Memo<bool>) -> RwSignal<bool> {
    let monitor = monitor();
    let (has_voice_failed, ended) = (RwSignal::new(false), RwSignal::new(()));
    let hear = move |heard| match heard {
        Heard::Words(words) => {
            if let Some(kss) = kss_from_speech(&words, &untrack(|| NUMBERS.map(text))) {
                monitor.act(|drive| drive.give_rating(kss, AnswerMethod::Voice));
            }
        }
        Heard::End => ended.notify(),
        Heard::Failure => has_voice_failed.set(true),
    };
    let is_wanted =
        Memo::new(move |_| is_shown.get() && monitor.preferences.read().answers_by_voice);
    let recognition = StoredValue::new_local(None);
    Effect::new(move || {
        ended.track();
        recognition.set_value(None);
        if !is_wanted.get() {
            crate::choices::set_if_changed(has_voice_failed, false);
        } else if !(has_voice_failed.get() || monitor.speaker.speech.is_speaking()) {
            match Recognition::start(language(), hear) {
                Some(started) => recognition.set_value(Some(started)),
                None => has_voice_failed.set(true),
            }
        }
    });
    has_voice_failed
}
