//! What the driving screen has besides the state: the time since the last break, and controls that
//! must be held.

use leptos::prelude::*;
use wakeful_session::{Activity, BREAK_AFTER_S, Drive};

use super::{driver_key::InputBlocker, hold_button::HoldButton, show::Show, toolbar::SourceLine};
use crate::{
    address::Tab,
    state::monitor::monitor,
    words::{duration, text, words},
};

#[component]
pub fn DrivingControls(tab: RwSignal<Tab>, blocker: InputBlocker) -> impl IntoView {
    let monitor = monitor();
    let is_worn = monitor.shown.origin.read_untracked().is_worn();
    on_cleanup(|| {
        if document().fullscreen_element().is_some() {
            document().exit_fullscreen();
        }
    });
    let is_due = move || 60.0 * f64::from(monitor.shown.since_break_min.get()) >= BREAK_AFTER_S;
    let toggle_full_screen =
        move |_| match (document().fullscreen_element(), document().document_element()) {
            (None, Some(root)) => drop(root.request_fullscreen()),
            _ => document().exit_fullscreen(),
        };
    let hold = move |label, act: Callback<()>| view! { <HoldButton label blocker on_hold=act /> };
    view! {
        <Show when=move || monitor.shown.is_paused()><ResumePanel /></Show>
        <p class="since-break" class:due=is_due hidden=move || !is_worn || monitor.shown.is_paused()>
            <b>{move || duration(monitor.shown.since_break_min.get())}</b>" "{words("since-break")}
            <strong>{move || is_due().then(|| text("break-due"))}</strong>
        </p>
        <div class="driving-controls">
            <h1 tabindex="-1">"Wakeful"</h1>
            <SourceLine />
            <div class="buttons">
                <button hidden=!document().fullscreen_enabled() on:click=toggle_full_screen>{words("full-screen")}</button>
                <Show when=move || monitor.shown.is_running()>{hold("hold-signals", Callback::new(move |()| tab.set(Tab::Signals)))}</Show>
                <Show when=move || monitor.shown.can_pause.get()>{hold("hold-pause", Callback::new(move |()| monitor.act(Drive::pause)))}</Show>
                {hold("hold-stop", Callback::new(move |()| monitor.stop()))}
            </div>
        </div>
    }
}

#[component]
fn ResumePanel() -> impl IntoView {
    let monitor = monitor();
    let is_resuming = move || monitor.shown.activity.get() == Activity::Resuming;
    let label = move || text(if is_resuming() { "start-starting" } else { "resume" });
    view! {
        <div class="notice">
            <p>{words("resume-hint")}</p>
            <button class="large" disabled=is_resuming on:click=move |_| monitor.act(Drive::resume)>{label}</button>
            <Show when=move || monitor.shown.port_problem.read().is_some()>
                <p class="problem" role="alert">{move || monitor.shown.port_problem.get()}</p>
                <button on:click=move |_| monitor.resume_on_another_board()>{words("notice-choose-board")}</button>
            </Show>
        </div>
    }
}
