//! The start screen's one button for a driver who comes back.

use leptos::prelude::*;
use wakeful_session::Activity;

use super::{
    keyboard::{move_focus_to, on_driver_key},
    show::Show,
};
use crate::{
    state::monitor::monitor,
    words::{text_with, words},
};

#[component]
pub fn QuickStart() -> impl IntoView {
    let monitor = monitor();
    let is_offered = Memo::new(move |_| {
        let preferences = monitor.preferences.read();
        preferences
            .last_set_up
            .as_ref()
            .is_some_and(|last| last.board_kind == preferences.board_kind)
            && preferences.plan.steps.is_empty()
            && monitor.start.stored_drive.read().is_none()
            && monitor.shown.activity.get() == Activity::Idle
    });
    if is_offered.get_untracked() {
        move_focus_to(".quick-start button");
    }
    // Elsewhere on the screen, a clicker's keys are for scrolling.
    on_driver_key(move || {
        let has_focus = matches!(document().query_selector(".quick-start :focus"), Ok(Some(_)));
        has_focus.then(|| monitor.start_as_last_time()).is_some()
    });
    let hint = move || {
        text_with("start-driving-hint", &[("board", monitor.preferences.read().board_kind.label())])
    };
    view! {
        <Show when=move || is_offered.get()>
            <div class="notice quick-start">
                <button class="primary large" on:click=move |_| monitor.start_as_last_time()>{words("start-driving")}</button>
                <p>{hint}</p>
            </div>
        </Show>
    }
}
