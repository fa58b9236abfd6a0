use leptos::prelude::*;

use super::{
    acknowledge::{AlertShield, Shield},
    channels::QualityStrip,
    history::Timeline,
    link_health::LinkHealth,
    notices::Notices,
    rating::RatingPrompt,
    setup::{GuideOverlay, Setup},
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
    let is_worn = monitor.origin.get_untracked() == Origin::Board;
    let tab = RwSignal::new(if is_worn { Tab::Setup } else { Tab::Signals });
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
    window().scroll_to_with_x_and_y(0.0, 0.0);
    view! {
        <div class="session" class:drive=is_drive>
            <Show when=move || !is_blinded.get() fallback=move || view! { <ParticipantScreen on_leave=move || tab.set(Tab::Study) /> }>
                <Toolbar tab />
                <main>
                    <StatePanel />
                    <Notices />
                    {move || match tab.get() {
                        Tab::Setup => view! { <Setup tab /> }.into_any(),
                        Tab::Drive => view! { <QualityStrip /><Timeline /> }.into_any(),
                        Tab::Signals => view! { <Signals /><LinkHealth /> }.into_any(),
                        Tab::Study | Tab::Participant => view! { <StudyTab tab pvt /> }.into_any(),
                    }}
                </main>
            </Show>
            <CuedOverlay />
            <PvtOverlay run=pvt shield />
            <RatingPrompt shield />
            <GuideOverlay />
            <AlertShield shield />
        </div>
    }
}
