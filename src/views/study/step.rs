//! What a participant reads before each step of a protocol, and at its end.

use leptos::prelude::*;
use wakeful_detect::Engine;
use wakeful_session::{Drive, Place, Step, StepKind, StepStage};

use super::{researcher_exit::ResearcherExit, save::SaveButton};
use crate::{
    state::monitor::monitor,
    views::{
        electrodes::ElectrodeDiagram,
        glyph::{Glyph, Icon},
        keyboard::{drop_focus, move_focus_to},
        show::Show,
        sound_guide::SoundGuide,
    },
    words::{failure_message, text, text_with, words},
};

/// Its title and its instructions.
fn introduction(step: &Step) -> (String, String) {
    let minutes = (step.duration_s() / 60.0).ceil().to_string();
    let (title, usual) = match step.kind {
        StepKind::Instructions if !step.text.is_empty() => ("step-own-instructions", ""),
        StepKind::PracticeRating => ("step-practice", "step-practice-text"),
        StepKind::ClosureCheck => ("check-title", "check-lead"),
        StepKind::Block => ("step-block", "step-block-text"),
        StepKind::Kdt | StepKind::Aat => ("step-rest-test", "step-rest-test-text"),
        _ => ("step-instructions", "step-instructions-text"),
    };
    let own = Some(step.text.clone()).filter(|own| !own.is_empty());
    (text(title), own.unwrap_or_else(|| text_with(usual, &[("minutes", &minutes)])))
}

/// A step that waits for the participant.
#[component]
pub fn StepPanel(place: Place, step: Step) -> impl IntoView {
    let monitor = monitor();
    let proceed = move || {
        drop_focus();
        monitor.act(Drive::proceed);
    };
    move_focus_to(".step h1");

    let (title, instructions) = introduction(&step);
    let count = monitor.preferences.read_untracked().plan.steps.len().to_string();
    let number = (place.index + 1).to_string();
    let failure = match place.stage {
        StepStage::Failed(failure) => Some(text(failure_message(failure))),
        _ => None,
    };
    let action = if failure.is_some() { "try-again" } else { "step-continue" };
    let closes_eyes = step.kind.closes_eyes();
    let eye_role = monitor
        .shown
        .channels
        .read_untracked()
        .iter()
        .find(|it| Engine::watches(it))
        .map(|it| it.role);
    let placement = eye_role.filter(|_| step.kind == StepKind::ClosureCheck);
    view! {
        <section class="step">
            <p class="hint">{text_with("step-place", &[("number", &number), ("count", &count)])}</p>
            <h1 tabindex="-1">{title}</h1>
            {failure.map(|failure| view! { <p class="problem" role="alert">{failure}</p> })}
            <p class="instructions" dir="auto">{instructions}</p>
            <p hidden=!closes_eyes>{text("check-tones")}</p>
            {placement.map(|role| view! { <ElectrodeDiagram role /> })}
            <div class="buttons">
                <button class="primary" on:click=move |_| proceed()>{text(action)}</button>
                <button hidden=!place.may_skip on:click=move |_| monitor.act(Drive::skip_step)>{text("go-on-without")}</button>
                <p class="hint">{text("check-by-key")}</p>
            </div>
            {(place.index == 0).then(|| view! { <SoundGuide /> })}
        </section>
    }
}

/// It shows nothing of the model's opinion, since the participant may come again.
#[component]
pub fn EndScreen(on_leave: impl Fn() + 'static) -> impl IntoView {
    let monitor = monitor();
    view! {
        <main class="protocol-end">
            <section class="step">
                <Icon glyph=Glyph::Tick />
                <h1 tabindex="-1">{words("end-title")}</h1>
                <p>{words("end-text")}</p>
                <Show when=move || monitor.drive.read().logbook.is_only_copy><p class="problem">{words("end-unrecorded")}</p></Show>
                <SaveButton save=move || monitor.download_session() />
            </section>
            <ResearcherExit on_leave />
        </main>
    }
}
