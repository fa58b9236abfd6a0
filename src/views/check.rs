//! The closure check: the offer of one, its cues, and its result.

use leptos::prelude::*;
use wakeful_detect::CheckState;
use wakeful_session::{CheckStage, Drive, EyeTest, Origin};

use super::{
    eyes::LiveEyes,
    glyph::{Glyph, Icon},
    help::Help,
    show::Show,
    sound_guide::SoundGuide,
};
use crate::{
    address::Tab,
    state::monitor::monitor,
    words::{stage_message, text, words},
};

#[component]
pub fn CheckButton() -> impl IntoView {
    let monitor = monitor();
    let check = Memo::new(move |_| monitor.shown.status.get().check);
    let label = move || match check.get() {
        CheckState::Failed(_) => "try-again",
        CheckState::Passed | CheckState::Outdated => "check-again",
        _ => "check-start",
    };
    view! {
        <button
            class:primary=move || check.get() != CheckState::Passed
            disabled=move || !monitor.shown.can_test.get()
            on:click=move |_| monitor.act(|drive| drive.request_test(EyeTest::ClosureCheck))
        >
            {move || text(label())}
        </button>
    }
}

/// The way from set-up into a drive.
#[component]
pub fn CheckPanel(tab: RwSignal<Tab>) -> impl IntoView {
    let monitor = monitor();
    let has_passed = move || monitor.shown.status.get().check == CheckState::Passed;
    // The state tells of any other outcome.
    let finding = Memo::new(move |_| {
        let log = &monitor.drive.read().logbook;
        log.history.check().filter(|_| has_passed()).map(|it| {
            let is_english = crate::words::language() == wakeful_session::Language::English;
            if is_english { format!("Passed. {}", it.reason) } else { text("detail-check-passed") }
        })
    });
    view! {
        <section class="panel eye-check" aria-label=words("check-title")>
            <LiveEyes />
            <div>
                <h2>{words("check-title")}</h2>
                <p>{words("check-lead")}" "<Help to="using.html#the-closure-check" label="help-more" /></p>
                <p>{words("check-tones")}</p>
                <SoundGuide />
                <p class="finding" role="status">{finding}</p>
            </div>
            <div class="buttons way-in">
                <CheckButton />
                <p class="hint" hidden=has_passed>{words("check-by-key")}</p>
                <button class:primary=has_passed on:click=move |_| tab.set(Tab::Drive)>
                    {move || text(if has_passed() { "check-go" } else { "check-skip-set-up" })}
                </button>
            </div>
        </section>
    }
}

/// Fills the screen, in words that can be read from the driver's seat.
#[component]
pub fn CheckOverlay() -> impl IntoView {
    let monitor = monitor();
    let stage = move || monitor.shown.activity.get().check_stage().unwrap_or(CheckStage::Blink);
    let glyph = move || match stage() {
        CheckStage::Close => Glyph::ClosedEye,
        CheckStage::Sample => Glyph::Bell,
        stage if stage.has_passed() => Glyph::Tick,
        _ => Glyph::OpenEye,
    };
    let hint = move || match stage() {
        CheckStage::Blink => "check-tones",
        CheckStage::Close => "check-hold-still",
        CheckStage::Open => "check-look-ahead",
        CheckStage::PassedSilently => "check-silent",
        _ => "check-volume",
    };
    let title = match monitor.shown.origin.get_untracked() {
        Origin::Demo => "check-title-demo",
        _ => "check-title",
    };
    view! {
        <Show when=move || monitor.shown.activity.get().check_stage().is_some()>
            <section class="guide closure-check" class:passed=move || stage().has_passed() aria-label=words("check-running")>
                <p>{words(title)}</p>
                <Icon glyph=Signal::derive(glyph) />
                <h2 aria-live="assertive">{move || text(stage_message(stage()))}</h2>
                <p>{move || text(hint())}</p>
                <button on:click=move |_| monitor.act(Drive::stop_test)>{words("skip")}</button>
            </section>
        </Show>
    }
}
