//! What the driving screen has besides the state: the time since the last break, and controls that
//! must be held.

use gloo_timers::callback::Interval;
use leptos::{ev, prelude::*};
use wakeful_session::{BREAK_AFTER_S, KeyMenu, MenuEvent};

use super::{
    acknowledge::InputBlocker,
    hold_button::HoldButton,
    keyboard::{drop_focus, is_driver_key},
    show::Show,
    toolbar::SourceLine,
};
use crate::{
    address::Tab,
    browser::{
        now_s,
        tones::{FAILED_CUE, MENU_CUE, PIP},
    },
    state::monitor::{Origin, monitor},
    words::{duration, text, words},
};

const MENU_POLL_MS: u32 = 100;

#[component]
pub fn DrivingControls(tab: RwSignal<Tab>, blocker: InputBlocker) -> impl IntoView {
    let monitor = monitor();
    let is_worn = !matches!(monitor.lifecycle.origin.get_untracked(), Origin::File(_));
    if is_worn {
        listen_for_menu(blocker);
    }
    on_cleanup(|| {
        if document().fullscreen_element().is_some() {
            document().exit_fullscreen();
        }
    });
    let is_due = move || 60.0 * f64::from(monitor.breaks.since_break_min.get()) >= BREAK_AFTER_S;
    let toggle_full_screen = move |_| {
        drop_focus();
        match (document().fullscreen_element(), document().document_element()) {
            (None, Some(root)) => drop(root.request_fullscreen()),
            _ => document().exit_fullscreen(),
        }
    };
    let hold = move |label, act: Callback<()>| view! { <HoldButton label blocker on_hold=act /> };
    view! {
        <Show when=move || monitor.is_paused()><ResumePanel /></Show>
        <p class="since-break" class:due=is_due hidden=move || !is_worn || monitor.is_paused()>
            <b>{move || duration(monitor.breaks.since_break_min.get())}</b>" "{words("since-break")}
            <strong>{move || is_due().then(|| text("break-due"))}</strong>
        </p>
        <div class="driving-controls">
            <h1 tabindex="-1">"Wakeful"</h1>
            <SourceLine />
            <div class="buttons">
                <button hidden=!document().fullscreen_enabled() on:click=toggle_full_screen>{words("full-screen")}</button>
                <Show when=move || monitor.is_running()>{hold("hold-signals", Callback::new(move |()| tab.set(Tab::Signals)))}</Show>
                <Show when=move || monitor.can_pause()>{hold("hold-pause", Callback::new(move |()| monitor.pause()))}</Show>
                {hold("hold-stop", Callback::new(move |()| monitor.stop()))}
            </div>
        </div>
    }
}

#[component]
fn ResumePanel() -> impl IntoView {
    let monitor = monitor();
    let label =
        move || text(if monitor.breaks.is_resuming.get() { "start-starting" } else { "resume" });
    view! {
        <div class="notice">
            <p>{words("resume-hint")}</p>
            <button class="large" disabled=move || monitor.breaks.is_resuming.get() on:click=move |_| monitor.resume(false)>{label}</button>
            <Show when=move || monitor.board.port_problem.read().is_some()>
                <p class="problem" role="alert">{move || monitor.board.port_problem.get()}</p>
                <button on:click=move |_| monitor.resume(true)>{words("notice-choose-board")}</button>
            </Show>
        </div>
    }
}

/// For as long as the calling view lasts.
fn listen_for_menu(blocker: InputBlocker) {
    let (monitor, menu) = (monitor(), StoredValue::new(KeyMenu::default()));
    let is_key_taken = move || {
        untrack(|| {
            blocker.is_active()
                || monitor.rating.prompted_s.get().is_some()
                || monitor.eye_tests.check_stage.read().is_some()
        })
    };
    let follow = move |event| match event {
        Some(MenuEvent::Press) => monitor.resume(false),
        Some(MenuEvent::Opened) => monitor.speaker.say(&MENU_CUE, &["say-menu"]),
        Some(MenuEvent::Pause) if untrack(|| monitor.can_pause()) => monitor.pause(),
        Some(MenuEvent::Stop) => monitor.stop(),
        Some(MenuEvent::Pause | MenuEvent::Dismissed) => {
            monitor.speaker.say(&FAILED_CUE, &["say-no-change"]);
        }
        None => {}
    };
    let timer = StoredValue::new_local(None);
    let poll = move || {
        if is_key_taken() {
            menu.write_value().close();
        }
        let event = menu.write_value().poll(now_s());
        if menu.read_value().is_idle() {
            timer.set_value(None);
        }
        follow(event);
    };
    let downs = window_event_listener(ev::keydown, move |event| {
        if is_driver_key(&event) && !is_key_taken() {
            event.prevent_default();
            menu.write_value().press(now_s());
            timer.write_value().get_or_insert_with(|| Interval::new(MENU_POLL_MS, poll));
            if menu.read_value().is_open() {
                monitor.speaker.speech.hush();
                monitor.speaker.ring(&PIP);
            }
        }
    });
    let ups = window_event_listener(ev::keyup, move |_| {
        let event = menu.write_value().release();
        follow(event);
    });
    on_cleanup(move || [downs, ups].into_iter().for_each(WindowListenerHandle::remove));
}
