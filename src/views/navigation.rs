//! Keeps a session's view and the browser's address alike, so that Back and Forward work. Back
//! never ends a drive without asking.

use gloo_timers::callback::Timeout;
use leptos::{ev, prelude::*};
use wakeful_session::{Activity, Origin};

use super::show::Show;
use crate::{
    address::{Address, Tab},
    state::monitor::monitor,
    words::{text, words},
};

/// A question that nobody meant to ask must not stay where a stray click could answer it.
const ASKING_MS: u32 = 15_000;

/// It asks in the page, since the browser's own dialog would stop the page and its alarms.
#[component]
pub fn SessionNavigation(tab: RwSignal<Tab>, is_blinded: Memo<bool>) -> impl IntoView {
    let monitor = monitor();
    let show_address = move |tab| match (Address::now(), tab) {
        (Address::Session(shown), _) if shown == tab => {}
        // The summary takes the drive's place, or Back would lead straight to it again.
        (Address::Session(Tab::Drive | Tab::Summary), Tab::Drive | Tab::Summary) => {
            Address::Session(tab).replace();
        }
        _ => Address::Session(tab).visit(),
    };
    Effect::new(move || show_address(tab.get()));

    let (is_asking, timer) = (RwSignal::new(false), StoredValue::new_local(None));
    let leave = move || {
        let is_live = monitor.shown.is_running() || monitor.shown.is_paused();
        let has_stake = monitor.shown.origin.get() == Origin::Board
            || is_blinded.get()
            || monitor.drive.read().logbook.has_unsaved_ratings();
        if is_live && has_stake {
            is_asking.set(true);
            timer.set_value(Some(Timeout::new(ASKING_MS, move || is_asking.set(false))));
        } else if monitor.leave() {
            return;
        }
        show_address(tab.get());
    };
    let changes = window_event_listener(ev::hashchange, move |_| {
        untrack(|| match Address::now() {
            Address::Session(wanted) if wanted == tab.get() => {}
            // A participant must not come upon the model's opinion.
            Address::Session(wanted) if !is_blinded.get() => tab.set(wanted),
            _ => leave(),
        });
    });
    on_cleanup(move || changes.remove());

    let end = move |_| {
        is_asking.set(false);
        monitor.stop();
    };
    let question = move || {
        text(if monitor.shown.is_paused() { "leave-question-paused" } else { "leave-question" })
    };
    view! {
        <Show when=move || is_asking.get() && monitor.shown.activity.get() != Activity::Ended>
            <div class="notice serious leaving" role="alertdialog" aria-labelledby="leave-question">
                <p id="leave-question" role="alert">{question}</p>
                <button on:click=end>{words("leave-end")}</button>
                <button class="primary" on:click=move |_| is_asking.set(false)>{words("leave-stay")}</button>
            </div>
        </Show>
    }
}
