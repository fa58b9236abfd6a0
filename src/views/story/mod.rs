//! The demo's screen: a face beside its trace, what the signal shows, and at the end the controls.

mod captions;
mod controls;
mod face;

use leptos::prelude::*;
use wakeful_detect::{Sensitivity, index_thresholds};
use wakeful_session::{Activity, Controls, Request, Scene};

use self::{captions::caption, controls::ControlPanel, face::Face};
use super::{
    driver_key::{AlertOverlay, InputBlocker},
    glyph::{Glyph, Icon},
    rating::RatingPrompt,
    show::Show,
    state::StatePanel,
    theme::ThemeButton,
};
use crate::{
    address::Address,
    charts::{Chart, Surface, traces},
    state::monitor::{Monitor, monitor},
};

const SPAN_S: f64 = 10.0;
/// The scenes at which the story's line of steps moves on.
const CHAPTERS: [(Scene, &str); 6] = [
    (Scene::SettingUp, "Alert"),
    (Scene::GrowingTired, "Tiring"),
    (Scene::Rating, "Rating"),
    (Scene::GrowingDrowsy, "Warning"),
    (Scene::Microsleep, "Alarm"),
    (Scene::Resting, "Your turn"),
];

/// The story begins on coming to its address, as by Forward or a reload, and ends on leaving it.
pub fn follow_address(monitor: Monitor, address: Memo<Address>) {
    Effect::new(move |was_there: Option<bool>| {
        let (is_there, is_idle) =
            (address.get() == Address::Demo, monitor.shown.activity.get() == Activity::Idle);
        untrack(|| match (was_there == Some(true), is_there) {
            (false, true) if is_idle => monitor.start_story(),
            (true, true) if is_idle => Address::Start.replace(),
            (true, false) if monitor.shown.story.read().is_some() => monitor.return_to_start(),
            _ => {}
        });
        is_there
    });
}

#[component]
pub fn StoryScreen() -> impl IntoView {
    let (monitor, blocker) = (monitor(), InputBlocker::listen());
    let controls = RwSignal::new(Controls::default());
    let scene =
        Memo::new(move |_| monitor.shown.story.get().map_or(Scene::SettingUp, |it| it.scene));
    let speed = Memo::new(move |_| monitor.shown.story.get().map_or(1.0, |it| it.speed));
    let is_told = move || scene.get() == Scene::HandsOn;
    let words =
        Memo::new(move |_| caption(scene.get(), controls.get(), monitor.shown.status.get()));
    let chapter = move |(index, (_, name)): (usize, (Scene, &'static str))| {
        let reached = move || CHAPTERS.iter().rposition(|chapter| chapter.0 <= scene.get());
        view! { <li aria-current=move || (reached() == Some(index)).then_some("step")>{name}</li> }
    };
    let mut chart = traces::TraceChart::default();
    let draw = move |surface: &Surface| {
        let settings = [traces::TraceSettings { visible: true, gain: 1.0, offset: 0.0 }];
        monitor.scope.with_value(|scope| chart.draw(surface, scope, &settings, false, SPAN_S))
    };
    Address::Demo.visit();
    // The page asked for this while the view was still loading.
    super::keyboard::move_focus_to("h1[tabindex]");
    window().scroll_to_with_x_and_y(0.0, 0.0);
    view! {
        <div class="session story" lang="en">
            <header class="toolbar">
                <h1 class="brand" tabindex="-1"><Icon glyph=Glyph::OpenEye />"Wakeful"</h1>
                <p class="source"><span>"Simulated driver"</span></p>
                <div class="buttons">
                    <Show when=is_told fallback=move || view! { <button on:click=move |_| monitor.send(Request::SkipStory)>"Skip to the controls"</button> }>
                        <button on:click=move |_| monitor.start_story()>"Watch again"</button>
                    </Show>
                    <button on:click=move |_| Address::Start.visit()>"Leave the demo"</button>
                    <ThemeButton />
                </div>
            </header>
            <main>
                <StatePanel offers_check=false />
                <Show when=move || monitor.speaker.is_blocked() && !is_told()>
                    <div class="notice" role="status">
                        <p>"Sound is off. The warning and the alarm are loud."</p>
                        <button class="primary" on:click=move |_| monitor.speaker.unlock()>"Turn sound on"</button>
                    </div>
                </Show>
                <section class="caption" aria-label="Story">
                    <ol>{CHAPTERS.into_iter().enumerate().map(chapter).collect_view()}</ol>
                    <p aria-live="polite"><strong>{move || words.get()[0]}</strong>" "{move || words.get()[1]}</p>
                </section>
                <section class="panel stage" aria-label="The driver and the signal">
                    <Face controls />
                    <Chart label="The signal from the eyes" track=move || monitor.updated.track() scrolls_with=Box::new(move || monitor.samples_arrived.track()) draw />
                    <Show when={move || speed.get() > 1.0}>
                        <p class="hurry">{move || format!("Fast forward, {}×", speed.get())}</p>
                    </Show>
                    <IndexMeter />
                </section>
                <Show when=is_told><ControlPanel controls /></Show>
            </main>
            <RatingPrompt blocker />
            <AlertOverlay blocker />
        </div>
    }
}

#[component]
fn IndexMeter() -> impl IntoView {
    let (monitor, [advisory, warning]) = (monitor(), index_thresholds(Sensitivity::Normal));
    let index =
        move || monitor.shown.latest.read().as_ref().and_then(|it| it.drowsiness).unwrap_or(0.0);
    view! {
        <label class="index">
            "Drowsiness index"
            <meter low=advisory high=warning optimum=0 value=index></meter>
        </label>
    }
}
