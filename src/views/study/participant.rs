use leptos::prelude::*;

use crate::{
    monitor::monitor,
    views::{notices::Notices, show::Show, state::StatePanel},
};

/// Shows neither signals nor the model's opinion, so that they cannot sway a rating. An alert that
/// sounds, and a fault, are still shown.
#[component]
pub fn ParticipantScreen(on_leave: impl Fn() + 'static) -> impl IntoView {
    let monitor = monitor();
    // Not the browser's own dialog, which would stop the page, and with it every alarm.
    let is_asking = RwSignal::new(false);
    let must_know =
        move || monitor.status.with(|status| status.sounding.is_some() || status.fault.is_some());
    view! {
        <main class="participant">
            <Show when=must_know><StatePanel offers_check=false /></Show>
            <Notices is_for_participant=true />
            <h1 dir="auto" hidden=must_know>{move || monitor.preferences.read().plan.kss.waiting.clone()}</h1>
            <div class="buttons">
                <button hidden=move || !is_asking.get() on:click=move |_| on_leave()>"Show the signals and the model's opinion"</button>
                <button on:click=move |_| is_asking.update(|it| *it = !*it)>
                    {move || if is_asking.get() { "Cancel" } else { "Researcher…" }}
                </button>
            </div>
        </main>
    }
}
