use leptos::{ev, prelude::*};
use wakeful_detect::CheckState;
use wakeful_session::{CheckStage, Request};

use super::{
    acknowledge::{AlertOverlay, InputBlocker},
    check::CheckOverlay,
    deferred::ViewLoader,
    driving::DrivingControls,
    keyboard::{is_driver_key, move_focus_to},
    navigation::SessionNavigation,
    notices::Notices,
    rating::RatingPrompt,
    setup::{GuideOverlay, Setup},
    show::Show,
    signals::Display,
    state::StatePanel,
    study::{ParticipantScreen, PvtRun, listen_for_markers},
    summary::Summary,
    toolbar::Toolbar,
};
use crate::{
    address::Tab,
    state::monitor::{Origin, Phase, monitor},
};

#[component]
pub fn SessionScreen() -> impl IntoView {
    let (monitor, loader) = (monitor(), expect_context::<ViewLoader>());
    let tab = RwSignal::new(match monitor.lifecycle.origin.get_untracked() {
        _ if monitor.begin_protocol() => Tab::Participant,
        Origin::Board if monitor.lifecycle.is_resumed() && !monitor.eye_tests.awaits_check() => {
            Tab::Drive
        }
        Origin::Board => Tab::Setup,
        Origin::Demo | Origin::File(_) => Tab::Signals,
    });
    follow_phase(tab);
    // Made here, so that it outlasts a look at the other view.
    provide_context(Display::new());
    let blocker = InputBlocker::listen();
    listen_for_markers(blocker);
    let pvt = PvtRun::new();
    let is_blinded = Memo::new(move |_| {
        let takes_drive =
            tab.get() == Tab::Drive && monitor.preferences.read().plan.participant_screen;
        (takes_drive || tab.get() == Tab::Participant) && monitor.is_running()
    });
    let is_thanking = move || tab.get() == Tab::Participant && monitor.protocol.is_finished();
    // A pause is shown in one way only, so that it cannot be overlooked.
    let view = Memo::new(move |_| if monitor.is_paused() { Tab::Drive } else { tab.get() });
    let is_driving = Memo::new(move |_| view.get() == Tab::Drive && !is_blinded.get());
    Effect::watch(move || is_driving.get(), |_, _, _| move_focus_to("h1[tabindex]"), false);
    Effect::new(move || monitor.set_calm(matches!(view.get(), Tab::Drive | Tab::Participant)));
    // Tab must not reach a Stop button that lies hidden under a test.
    let is_covered = Memo::new(move |_| monitor.eye_tests.is_running() || pvt.is_shown());
    blocker.on_escape(move || {
        if monitor.eye_tests.check_stage.read().is_some() {
            monitor.send(Request::StopCheck);
        } else if monitor.rating.prompted_s.get().is_some() {
            monitor.send(Request::SkipRating);
        } else if pvt.is_shown() {
            pvt.end(false);
        } else if is_covered.get() {
            [Request::StopGuide, Request::StopCued].into_iter().for_each(|it| monitor.send(it));
        }
    });
    offer_check_by_key(view, blocker, is_covered);
    let has_passed =
        move || monitor.eye_tests.check_stage.get().is_some_and(CheckStage::has_passed);
    Effect::new(move || {
        if has_passed() && tab.get_untracked() == Tab::Setup {
            tab.set(Tab::Drive);
        }
    });
    window().scroll_to_with_x_and_y(0.0, 0.0);
    let for_participant = move || match is_thanking() {
        true => loader.view(move |views| (views.protocol_end)(tab)),
        false => {
            let step = loader.view(move |views| (views.participant_step)(blocker));
            view! { <ParticipantScreen step is_covered on_leave=move || tab.set(Tab::Study) /> }
                .into_any()
        }
    };
    let is_thanking = Memo::new(move |_| is_thanking());
    view! {
        <div class="session" class:drive=is_driving>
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
            <GuideOverlay />
            <CheckOverlay />
            <AlertOverlay blocker />
        </div>
    }
}

/// Stop leads to the summary, and the end of a rest to the closure check under Set-up.
fn follow_phase(tab: RwSignal<Tab>) {
    let monitor = monitor();
    Effect::new(move |before: Option<Phase>| {
        let phase = monitor.lifecycle.phase.get();
        let is_worn = !matches!(monitor.lifecycle.origin.get_untracked(), Origin::File(_));
        let next = match (before, &phase, tab.get()) {
            (_, _, Tab::Participant) if untrack(|| monitor.protocol.is_finished()) => None,
            (Some(Phase::Paused), Phase::Running, _) => Some(Tab::Setup),
            (Some(Phase::Running | Phase::Paused), Phase::Ended, _) if is_worn => {
                Some(Tab::Summary)
            }
            (_, Phase::Ended | Phase::Crashed(_), Tab::Drive) => Some(Tab::Summary),
            (_, Phase::Running | Phase::Paused, Tab::Summary) => Some(Tab::Drive),
            _ => None,
        };
        next.into_iter().for_each(|next| crate::choices::set_if_changed(tab, next));
        phase
    });
}

/// Only under Set-up: on the road, a stray press must not tell anyone to close their eyes.
fn offer_check_by_key(view: Memo<Tab>, blocker: InputBlocker, is_covered: Memo<bool>) {
    let monitor = monitor();
    let is_offered = Memo::new(move |_| {
        let status = monitor.readings.status.get();
        view.get() == Tab::Setup
            && monitor.can_check()
            && status.check != CheckState::Passed
            && !(is_covered.get()
                || blocker.is_active()
                || monitor.rating.prompted_s.get().is_some())
    });
    Effect::new(move |was_said: Option<bool>| {
        let is_due = was_said != Some(true)
            && is_offered.get()
            && monitor.lifecycle.origin.get() == Origin::Board
            && monitor.readings.status.get().fault.is_none()
            && !(monitor.eye_tests.awaits_check() || monitor.speaker.speech.is_speaking());
        if is_due {
            monitor.speaker.explain("say-press-to-check");
        }
        is_due || was_said == Some(true)
    });
    let keys = window_event_listener(ev::keydown, move |event| {
        if is_driver_key(&event) && is_offered.get_untracked() {
            event.prevent_default();
            monitor.start_check();
        }
    });
    on_cleanup(move || keys.remove());
}
