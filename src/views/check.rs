//! The closure check: the offer of one, its cues, and its result.

use leptos::prelude::*;
use wakeful_detect::CheckState;
use wakeful_session::{CheckStage, Request};

use super::{
    eyes::LiveEyes,
    glyph::{Glyph, Icon},
    session::Tab,
    show::Show,
};
use crate::{
    browser::tones::{CLOSE_CUE, OPEN_CUE},
    monitor::{Origin, monitor},
};

const TONES: &str = "Two falling notes mean close your eyes. Two rising notes mean open them.";

#[component]
pub fn CheckButton() -> impl IntoView {
    let monitor = monitor();
    let check = Memo::new(move |_| monitor.status.get().check);
    let label = move || match check.get() {
        CheckState::Failed(_) => "Try again",
        CheckState::Passed | CheckState::Outdated => "Check again",
        _ => "Start the closure check",
    };
    view! {
        <button
            class:primary=move || check.get() != CheckState::Passed
            disabled=move || !monitor.can_check()
            on:click=move |_| monitor.start_check()
        >
            {label}
        </button>
    }
}

/// The way from set-up into a drive.
#[component]
pub fn CheckPanel(tab: RwSignal<Tab>) -> impl IntoView {
    let monitor = monitor();
    let has_passed = move || monitor.status.get().check == CheckState::Passed;
    // The state tells of any other outcome.
    let finding = Memo::new(move |_| {
        let log = monitor.log.read();
        log.history.check().filter(|_| has_passed()).map(|it| format!("Passed. {}", it.reason))
    });
    view! {
        <section class="panel eye-check" aria-label="Closure check">
            <LiveEyes />
            <div>
                <h2>"Closure check"</h2>
                <p>
                    "With the electrodes on, this takes under 20 seconds: blink a few times, then close your eyes "
                    "for 6 seconds when told. It finds the channels that see them, and ends with a sample of the alarm."
                </p>
                <p>{TONES}</p>
                <div class="buttons">
                    <button on:click=move |_| monitor.speaker.ring(&CLOSE_CUE)>"Hear “close”"</button>
                    <button on:click=move |_| monitor.speaker.ring(&OPEN_CUE)>"Hear “open”"</button>
                </div>
                <p class="finding" role="status">{finding}</p>
            </div>
            <div class="buttons way-in">
                <CheckButton />
                <button class:primary=has_passed on:click=move |_| tab.set(Tab::Drive)>
                    {move || if has_passed() { "Go to Drive" } else { "Skip set-up" }}
                </button>
            </div>
        </section>
    }
}

/// Fills the screen, in words that can be read from the driver's seat.
#[component]
pub fn CheckOverlay() -> impl IntoView {
    let monitor = monitor();
    let stage = move || monitor.check_stage.get().unwrap_or(CheckStage::Blink);
    let glyph = move || match stage() {
        CheckStage::Close => Glyph::ClosedEye,
        CheckStage::Sample => Glyph::Bell,
        stage if stage.has_passed() => Glyph::Tick,
        _ => Glyph::OpenEye,
    };
    let hint = move || match stage() {
        CheckStage::Blink => TONES,
        CheckStage::Close => "Hold still, and keep them closed until the two rising notes.",
        CheckStage::Open => "Look ahead for a moment.",
        CheckStage::PassedSilently => "This protocol sounds no alarm.",
        _ => "That closure would have raised it. Set the volume so that it would wake you.",
    };
    let title = match monitor.origin.get_untracked() {
        Origin::Demo => "Closure check, done by the simulated driver",
        _ => "Closure check",
    };
    view! {
        <Show when=move || monitor.check_stage.read().is_some()>
            <section class="guide closure-check" class:passed=move || stage().has_passed() aria-label="Closure check in progress">
                <p>{title}</p>
                <Icon glyph=Signal::derive(glyph) />
                <h2 aria-live="assertive">{move || stage().words()}</h2>
                <p>{hint}</p>
                <button on:click=move |_| monitor.send(Request::StopCheck)>"Skip"</button>
            </section>
        </Show>
    }
}
