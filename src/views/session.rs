use leptos::prelude::*;
use wakeful_session::{Activity, CheckStage, Drive, Origin};

use super::{
    check::CheckOverlay,
    deferred::ViewLoader,
    driver_key::{AlertOverlay, InputBlocker},
    driving::DrivingControls,
    keyboard::move_focus_to,
    navigation::SessionNavigation,
    notices::Notices,
    parked::ParkedDialog,
    rating::RatingPrompt,
    setup::Setup,
    show::Show,
    signals::Display,
    state::StatePanel,
    study::{ParticipantScreen, PvtRun, UdpRelay, listen_for_markers},
    summary::Summary,
    toolbar::Toolbar,
};
use crate::{address::Tab, state::monitor::monitor};

#[component]
pub fn SessionScreen() -> impl IntoView {
    let (monitor, loader) = (monitor(), expect_context::<ViewLoader>());
    let tab = RwSignal::new(match monitor.shown.origin.get_untracked() {
        _ if monitor.shown.place.read_untracked().is_some() => Tab::Participant,
        Origin::Board if monitor.is_resumed() => Tab::Drive,
        Origin::Board => Tab::Setup,
        Origin::Demo | Origin::File(_) => Tab::Signals,
    });
    follow_activity(tab);
    // Made here, so that it outlasts a look at the other view.
    provide_context(Display::new());
    let blocker = InputBlocker::listen();
    listen_for_markers(blocker);
    let pvt = PvtRun::new();
    let is_blinded = Memo::new(move |_| {
        let takes_drive =
            tab.get() == Tab::Drive && monitor.preferences.read().plan.participant_screen;
        (takes_drive || tab.get() == Tab::Participant) && monitor.shown.is_running()
    });
    let is_thanking = move || tab.get() == Tab::Participant && monitor.shown.has_protocol_ended();
    // A pause is shown in one way only, so that it cannot be overlooked.
    let view = Memo::new(move |_| if monitor.shown.is_paused() { Tab::Drive } else { tab.get() });
    let is_driving = Memo::new(move |_| view.get() == Tab::Drive && !is_blinded.get());
    Effect::watch(move || is_driving.get(), |_, _, _| move_focus_to("h1[tabindex]"), false);
    Effect::new(move || monitor.set_calm(matches!(view.get(), Tab::Drive | Tab::Participant)));
    // Tab must not reach a Stop button that lies hidden under a test.
    let is_covered = Memo::new(move |_| monitor.shown.activity.get().is_cueing() || pvt.is_shown());
    blocker.on_escape(move || {
        if monitor.shown.is_asking_rating.get() {
            monitor.act(Drive::skip_rating);
        } else if pvt.is_shown() {
            pvt.end(false);
        } else {
            monitor.act(Drive::stop_test);
        }
    });
    let has_passed =
        move || monitor.shown.activity.get().check_stage().is_some_and(CheckStage::has_passed);
    Effect::new(move || {
        if has_passed() && tab.get_untracked() == Tab::Setup {
            tab.set(Tab::Drive);
        }
    });
    window().scroll_to_with_x_and_y(0.0, 0.0);
    let for_participant = move || match is_thanking() {
        true => loader.view(move |views| (views.protocol_end)(tab)),
        false => {
            let step = loader.view(|views| (views.participant_step)());
            view! { <ParticipantScreen step is_covered on_leave=move || tab.set(Tab::Study) /> }
                .into_any()
        }
    };
    let is_thanking = Memo::new(move |_| is_thanking());
    view! {
        <div class="session" class:drive=is_driving>
            <UdpRelay />
            <Show when=move || !(is_blinded.get() || is_thanking.get()) fallback=move || move || { is_thanking.track(); untrack(for_participant) }>
                <Show when=move || !is_driving.get()>
                    <div class="coverable" inert=is_covered><Toolbar tab /></div>
                </Show>
                <main>
                    <StatePanel offers_check=Signal::derive(move || tab.get() != Tab::Setup) />
                    <Notices />
                    <div class="coverable" inert=is_covered>
                        {move || match view.get() {
                            Tab::Setup => view! { <Setup tab /> }.into_any(),
                            Tab::Drive => view! { <DrivingControls tab blocker /> }.into_any(),
                            Tab::Summary => view! { <Summary /> }.into_any(),
                            Tab::Signals => loader.view(|views| (views.signals)()),
                            Tab::Study | Tab::Participant => loader.view(move |views| (views.study)(tab, pvt)),
                        }}
                    </div>
                </main>
            </Show>
            <SessionNavigation tab is_blinded />
            {move || loader.loaded().map(|views| untrack(|| (views.test_overlays)(pvt, blocker)))}
            <RatingPrompt blocker />
            <ParkedDialog />
            <CheckOverlay />
            <AlertOverlay blocker />
        </div>
    }
}

/// Stop leads to the summary. The end of a rest leads to the driving screen, since the car may be moving.
fn follow_activity(tab: RwSignal<Tab>) {
    let monitor = monitor();
    Effect::new(move |before: Option<Activity>| {
        let (now, is_worn) =
            (monitor.shown.activity.get(), monitor.shown.origin.read_untracked().is_worn());
        let was_live = before.is_some_and(|before| before.is_running() || before.is_paused());
        let next = match (now, tab.get()) {
            (_, Tab::Participant) if untrack(|| monitor.shown.has_protocol_ended()) => None,
            (Activity::Ended, _) if was_live && is_worn => Some(Tab::Summary),
            (Activity::Ended | Activity::Crashed, Tab::Drive) => Some(Tab::Summary),
            (Activity::Ended | Activity::Crashed, _) => None,
            (Activity::Resuming, Tab::Participant) => None,
            (Activity::Resuming, _) | (_, Tab::Summary) => Some(Tab::Drive),
            _ => None,
        };
        if let Some(next) = next {
            crate::choices::set_if_changed(tab, next);
        }
        now
    });
}
