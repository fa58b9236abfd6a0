use leptos::prelude::*;
use wakeful_detect::CheckState;
use wakeful_session::StepStage;

use super::{researcher_exit::ResearcherExit, step::StepPanel};
use crate::{
    state::monitor::{Monitor, monitor},
    views::{notices::Notices, rating::wording, show::Show, state::StatePanel},
    words::text,
};

/// Shows neither signals nor the model's opinion, so that they cannot sway a rating. An alert that
/// sounds, and a fault, are still shown.
#[component]
pub fn ParticipantScreen(
    /// A [`ParticipantStep`], which may have yet to load. Alerts and faults do not wait for it.
    step: AnyView,
    on_leave: impl Fn() + 'static,
    is_covered: Memo<bool>,
) -> impl IntoView {
    let monitor = monitor();
    let has_passed = move || monitor.shown.status.get().check == CheckState::Passed;
    view! {
        <main class="participant">
            <Show when=move || must_know(monitor)><StatePanel offers_check=false /></Show>
            <Notices is_for_participant=true />
            <div class="coverable" inert=is_covered>
                {step}
                <p class="hint" role="status">{move || has_passed().then(|| text("detail-check-passed"))}</p>
                <ResearcherExit on_leave />
            </div>
        </main>
    }
}

/// What the participant is to do now.
#[component]
pub fn ParticipantStep() -> impl IntoView {
    let monitor = monitor();
    let waiting = move || match monitor.shown.place.get().map(|place| place.stage) {
        Some(StepStage::AwaitingSignal) => text("detail-awaiting-samples"),
        _ => wording(monitor).waiting,
    };
    move || {
        let waits = |stage| matches!(stage, StepStage::Ready | StepStage::Failed(_));
        let place = monitor.shown.place.get().filter(|place| waits(place.stage));
        crate::words::language();
        match place.zip(untrack(|| monitor.step())) {
            Some((place, step)) => view! { <StepPanel place step /> }.into_any(),
            None => {
                view! { <h1 dir="auto" hidden=move || must_know(monitor)>{waiting}</h1> }.into_any()
            }
        }
    }
}

fn must_know(monitor: Monitor) -> bool {
    monitor.shown.status.with(|status| status.sounding.is_some() || status.fault.is_some())
}
