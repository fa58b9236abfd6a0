//! The KSS prompt. It lies at the foot of the page, clear of the state, and steps aside for an alert
//! or a closure check.

use leptos::{ev, prelude::*};
use wakeful_session::Request;

use super::{acknowledge::Shield, keyboard::is_plain, show::Show};
use crate::monitor::monitor;

#[component]
pub fn RatingPrompt(shield: Shield) -> impl IntoView {
    let monitor = monitor();
    let is_shown = move || {
        monitor.prompted_s.get().is_some()
            && monitor.check_stage.read().is_none()
            && !shield.is_up()
    };
    let keys = window_event_listener(ev::keydown, move |event| {
        // The key's place, not its letter: on a French keyboard the digits need Shift.
        let code = event.code();
        let digit = event.key().parse().ok().or_else(|| code.strip_prefix("Digit")?.parse().ok());
        if let Some(kss @ 1..=9) = digit.filter(|_| is_plain(&event) && untrack(is_shown)) {
            event.prevent_default();
            monitor.send(Request::Rate(kss));
        }
    });
    on_cleanup(move || keys.remove());
    let level = move |(kss, wording): (u8, String)| {
        view! {
            <button on:click=move |_| monitor.send(Request::Rate(kss))>
                <b>{kss}</b>" "<span>{wording}</span>
            </button>
        }
    };
    let wording = move || monitor.preferences.read_untracked().plan.kss.clone();
    view! {
        <Show when=is_shown>
            <section class="rating" role="dialog" dir="auto" aria-labelledby="rating-question">
                <header>
                    <h2 id="rating-question">{wording().question}</h2>
                    <p>{wording().instruction}</p>
                    <button on:click=move |_| monitor.send(Request::SkipRating)>{wording().skip}</button>
                </header>
                <div class="levels">{(1..).zip(wording().levels).map(level).collect_view()}</div>
            </section>
        </Show>
    }
}
