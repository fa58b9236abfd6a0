use leptos::{ev, prelude::*};
use wakeful_recording::log::MarkKind;
use wakeful_session::{EyeTest, MarkerKey, Storage};
use wakeful_study::{cued::Design, pvt::Length};

use super::{cued::CuedResult, pvt::PvtRun};
use crate::{
    address::Tab,
    state::monitor::monitor,
    views::{
        choice::{Dropdown, labelled},
        details::DetailFields,
        driver_key::InputBlocker,
        keyboard::{drop_focus, is_plain},
        show::Show,
    },
};

pub fn listen_for_markers(blocker: InputBlocker) {
    let monitor = monitor();
    let keys = window_event_listener(ev::keydown, move |event| {
        let key = event
            .key()
            .to_lowercase()
            .parse()
            .ok()
            .filter(|_| is_plain(&event) && !untrack(|| blocker.is_active()));
        let markers = monitor.preferences.read_untracked().plan.markers.clone();
        if let Some(marker) = markers.into_iter().find(|marker| Some(marker.key) == key) {
            monitor.mark(MarkKind::Marker, marker.text);
        }
    });
    on_cleanup(move || keys.remove());
}

#[component]
pub fn StudyTab(tab: RwSignal<Tab>, pvt: PvtRun) -> impl IntoView {
    let monitor = monitor();
    let marker = move |MarkerKey { key, text, .. }| {
        let label = format!("{text} ({key})");
        view! { <button on:click=move |_| monitor.mark(MarkKind::Marker, text.clone())>{label}</button> }
    };
    let block_s = RwSignal::new(Design::SHORT.block_s);
    let start_cued = move |is_control| {
        let mut design = if block_s.get_untracked() < Design::LONG.block_s {
            Design::SHORT
        } else {
            Design::LONG
        };
        (design.block_s, design.is_control) = (block_s.get_untracked(), is_control);
        monitor.act(|drive| drive.request_test(EyeTest::Cued(design)));
        drop_focus();
    };
    let has_no_signal = Memo::new(move |_| !monitor.shown.can_test.get());
    view! {
        <fieldset class="setup" lang="en" disabled=move || !monitor.shown.is_running()>
            <Show when=move || monitor.shown.storage.get() == Storage::Off>
                <p class="notice">"This session is not being recorded, so none of this is kept. Recording is set in the study tools."</p>
            </Show>
            <section class="panel fields" aria-label="Participant">
                <DetailFields study=monitor.choices.study.get_untracked() on_change=move |change| monitor.change_study(change) />
            </section>
            <section class="panel extra">
                <h3>"Participant screen"</h3>
                <p>"Hides the signals and the model's opinion, so that they cannot sway the ratings."</p>
                <button on:click=move |_| tab.set(Tab::Participant)>"Hand over"</button>
            </section>
            <section class="panel extra">
                <h3>"Markers"</h3>
                <p>{move || format!("{} so far. Their keys work in every view.", monitor.drive.read().logbook.markers.len())}</p>
                <div class="buttons">{monitor.preferences.read_untracked().plan.markers.clone().into_iter().map(marker).collect_view()}</div>
            </section>
            <section class="panel extra" aria-label="Vigilance test">
                <h3>"Vigilance test"</h3>
                <p role="status">{move || pvt.result.get().unwrap_or("A KSS rating, then reaction times to a counter that appears at random (PVT).".into())}</p>
                <div class="buttons">
                    <button disabled=has_no_signal on:click=move |_| pvt.begin(Length::TenMinutes)>"10 minutes"</button>
                    <button disabled=has_no_signal on:click=move |_| pvt.begin(Length::ThreeMinutes)>"3 minutes"</button>
                </div>
            </section>
            <section class="panel extra" aria-label="Cued test">
                <h3>"Cued test"</h3>
                <p>"Sounds say when to open and close the eyes, and the engine is scored. The alarm is silent meanwhile."</p>
                <Dropdown
                    label="Blocks"
                    options=labelled([(5, "8 of 5 s"), (15, "8 of 15 s"), (30, "8 of 30 s"), (60, "4 of 1 min")])
                    value=block_s
                    on_pick=move |seconds| block_s.set(seconds)
                />
                <div class="buttons">
                    <button disabled=has_no_signal on:click=move |_| start_cued(false)>"Start the cues"</button>
                    <button disabled=has_no_signal on:click=move |_| start_cued(true)>"Control, nobody attached"</button>
                </div>
            </section>
            {move || monitor.shown.cued_outcome.get().map(|outcome| view! { <CuedResult outcome /> })}
        </fieldset>
    }
}
