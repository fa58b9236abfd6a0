use leptos::prelude::*;
use wakeful_session::{CheckStage, Request};

use super::{
    acknowledge::{AlertShield, Shield},
    channels::QualityStrip,
    check::CheckOverlay,
    history::Timeline,
    link_health::LinkHealth,
    notices::Notices,
    rating::RatingPrompt,
    setup::{GuideOverlay, Setup},
    show::Show,
    signals::{Display, Signals},
    state::StatePanel,
    study::{CuedOverlay, ParticipantScreen, PvtOverlay, PvtRun, StudyTab, listen_for_markers},
    toolbar::Toolbar,
};
use crate::monitor::{Origin, monitor};

#[derive(Clone, Copy, PartialEq)]
pub enum Tab {
    Setup,
    Drive,
    Signals,
    Study,
    Participant,
}

#[component]
pub fn SessionScreen() -> impl IntoView {
    let monitor = monitor();
    let tab = RwSignal::new(match monitor.origin.get_untracked() {
        Origin::Board if monitor.is_resumed.get_value() => Tab::Drive,
        Origin::Board => Tab::Setup,
        Origin::Demo | Origin::File(_) => Tab::Signals,
    });
    let is_drive = move || tab.get() == Tab::Drive;
    // Made here, so that it outlasts a look at the other view.
    provide_context(Display::new());
    let shield = Shield::listen();
    listen_for_markers(shield);
    let pvt = PvtRun::new();
    let is_blinded = Memo::new(move |_| {
        let takes_drive = is_drive() && monitor.preferences.read().plan.participant_screen;
        (takes_drive || tab.get() == Tab::Participant) && monitor.is_running()
    });
    Effect::new(move || monitor.set_calm(matches!(tab.get(), Tab::Drive | Tab::Participant)));
    // Tab must not reach a Stop button that lies hidden under a test.
    let is_covered = Memo::new(move |_| {
        monitor.check_stage.read().is_some()
            || monitor.cue.read().is_some()
            || monitor.cued_stage.read().is_some()
            || pvt.is_shown()
    });
    shield.on_escape(move || {
        if monitor.check_stage.read().is_some() {
            monitor.send(Request::StopCheck);
        } else if monitor.prompted_s.get().is_some() {
            monitor.send(Request::SkipRating);
        } else if pvt.is_shown() {
            pvt.end(false);
        } else if is_covered.get() {
            [Request::StopGuide, Request::StopCued].into_iter().for_each(|it| monitor.send(it));
        }
    });
    let has_passed = move || monitor.check_stage.get().is_some_and(CheckStage::has_passed);
    Effect::new(move || {
        if has_passed() && tab.get_untracked() == Tab::Setup {
            tab.set(Tab::Drive);
        }
    });
    window().scroll_to_with_x_and_y(0.0, 0.0);
    view! {
        <div class="session" class:drive=is_drive>
            <Show when=move || !is_blinded.get() fallback=move || view! { <ParticipantScreen on_leave=move || tab.set(Tab::Study) /> }>
                <div class="coverable" inert=is_covered><Toolbar tab /></div>
                <main>
                    <StatePanel offers_check=Signal::derive(move || tab.get() != Tab::Setup) />
                    <Notices />
                    <div class="coverable" inert=is_covered>
                        {move || match tab.get() {
                            Tab::Setup => view! { <Setup tab /> }.into_any(),
                            Tab::Drive => view! { <QualityStrip /><Timeline /> }.into_any(),
                            Tab::Signals => view! { <Signals /><LinkHealth /> }.into_any(),
                            Tab::Study | Tab::Participant => view! { <StudyTab tab pvt /> }.into_any(),
                        }}
                    </div>
                </main>
            </Show>
            <CuedOverlay />
            <PvtOverlay run=pvt shield />
            <RatingPrompt shield />
            <GuideOverlay />
            <CheckOverlay />
            <AlertShield shield />
        </div>
    }
}
