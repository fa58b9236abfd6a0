//! What the user sees. Components read and drive the [`Monitor`] from context.

mod acknowledge;
mod board_card;
mod body;
mod buzzer;
mod channels;
mod check;
mod choice;
mod computer;
mod device_picker;
mod diagnostic;
mod drowsiness;
mod electrodes;
mod eyes;
mod file_button;
mod filter_editor;
mod glyph;
mod history;
mod keyboard;
mod lab;
mod library;
mod link_health;
mod notices;
mod offline;
mod port_picker;
mod progress;
mod rating;
mod resume;
mod session;
mod setup;
mod show;
mod signals;
mod start;
mod state;
mod study;
mod table;
mod theme;
mod toolbar;

use leptos::{ev, prelude::*};
use wakeful_detect::Cause;
use wakeful_session::Strain;
use wasm_bindgen::JsValue;

use self::{
    keyboard::move_focus_to, lab::LabScreen, library::ReviewScreen, session::SessionScreen,
    start::StartScreen,
};
use crate::{
    browser::offline::OfflineCopy,
    charts::{give_way, keep_clear_of_next_decision},
    lab::Lab,
    library::Library,
    monitor::{Monitor, Origin, Phase},
};

pub fn mount_page() {
    console_error_panic_hook::set_once();
    if let Some(placeholder) = document().get_element_by_id("loading") {
        placeholder.remove();
    }
    leptos::mount::mount_to_body(App);
}

#[component]
fn App() -> impl IntoView {
    let monitor = Monitor::new();
    let (library, lab) = (Library::new(monitor.preferences), Lab::new(monitor));
    provide_context(monitor);
    provide_context(library);
    provide_context(lab);
    provide_context(OfflineCopy::keep(move || monitor.phase.get_untracked() == Phase::Idle));
    let has_background_work = move || {
        library.activity.read_untracked().is_some() || lab.activity.read_untracked().is_some()
    };
    theme::follow_theme(monitor);
    Effect::new(move || give_way(monitor.strain.get() >= Strain::Strained));
    Effect::new(move || {
        monitor.latest.track();
        if has_background_work() {
            keep_clear_of_next_decision();
        }
    });
    if take_demo_link() {
        monitor.start_demo();
    }
    // A browser opens a dropped file in place of the page, which would end a drive.
    window_event_listener(ev::dragover, |event| event.prevent_default());
    window_event_listener(ev::drop, |event| event.prevent_default());
    window_event_listener(ev::beforeunload, move |event| {
        let is_driving = untrack(|| monitor.is_running() && monitor.origin.get() == Origin::Board);
        // Nothing is monitored while the browser asks. If the page stays, the next update ends this.
        if is_driving && monitor.status.get_untracked().sounding.is_none() {
            monitor.speaker.sound(Some(Cause::NoData));
        }
        if is_driving || has_background_work() || monitor.log.read_untracked().has_unsaved_ratings()
        {
            event.prevent_default();
        }
    });
    let in_session =
        Memo::new(move |_| !matches!(monitor.phase.get(), Phase::Idle | Phase::Starting));
    let screen = Memo::new(move |_| {
        let has_ended = monitor.phase.get() == Phase::Ended;
        (in_session.get(), has_ended, library.reviewed.read().is_some(), lab.is_open.get())
    });
    Effect::watch(move || screen.get(), |_, _, _| move_focus_to("h1[tabindex]"), false);
    move || match (in_session.get(), library.reviewed.get()) {
        (true, _) => view! { <SessionScreen /> }.into_any(),
        (false, Some(entry)) => view! { <ReviewScreen entry /> }.into_any(),
        (false, None) if lab.is_open.get() => view! { <LabScreen /> }.into_any(),
        (false, None) => view! { <StartScreen /> }.into_any(),
    }
}

/// Whether the address ends in `?demo`. That is taken off, or a reload on a later drive would put
/// the simulated driver in the real one's place.
fn take_demo_link() -> bool {
    let location = window().location();
    let query = location.search().unwrap_or_default();
    let is_demo = query.split(['?', '&']).any(|part| part.split('=').next() == Some("demo"));
    if let (true, Ok(history), Ok(path)) = (is_demo, window().history(), location.pathname()) {
        let _ = history.replace_state_with_url(&JsValue::NULL, "", Some(&path));
    }
    is_demo
}

/// `m:ss`, or `h:mm:ss` from an hour on.
fn clock(time_s: f64) -> String {
    let seconds = time_s as u64;
    match (seconds / 3600, seconds / 60 % 60, seconds % 60) {
        (0, minutes, seconds) => format!("{minutes}:{seconds:02}"),
        (hours, minutes, seconds) => format!("{hours}:{minutes:02}:{seconds:02}"),
    }
}
