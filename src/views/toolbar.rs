use leptos::prelude::*;
use wakeful_detect::Detector;
use wakeful_session::{Drive, Origin, Request, Storage};

use super::{
    choice::Segments,
    glyph::{Glyph, Icon},
    show::Show,
    theme::ThemeButton,
};
use crate::{
    address::Tab,
    browser::storage::title_from_name,
    notation::clock,
    state::monitor::monitor,
    words::{text, words},
};

const TABS: [(Tab, &str); 5] = [
    (Tab::Setup, "tab-set-up"),
    (Tab::Drive, "tab-drive"),
    (Tab::Summary, "tab-summary"),
    (Tab::Signals, "tab-signals"),
    (Tab::Study, "tab-study"),
];
const SPEEDS: &[(u32, &str)] = &[(1, "1×"), (4, "4×"), (16, "16×"), (64, "64×")];

#[component]
pub fn Toolbar(tab: RwSignal<Tab>) -> impl IntoView {
    let monitor = monitor();
    let origin = monitor.shown.origin.get_untracked();
    let (is_playback, is_replay) = (origin != Origin::Board, matches!(origin, Origin::File(_)));
    let running = move || monitor.shown.is_running();
    let segment = move |(option, name): (Tab, &'static str)| {
        let is_hidden = move || match option {
            Tab::Drive => !running(),
            Tab::Summary => running(),
            // Nobody takes part in a replay.
            _ => option == Tab::Study && is_replay,
        };
        let pressed = move || (tab.get() == option).to_string();
        view! { <button hidden=is_hidden aria-pressed=pressed on:click=move |_| tab.set(option)>{words(name)}</button> }
    };
    view! {
        <header class="toolbar">
            <h1 class="brand" tabindex="-1"><Icon glyph=Glyph::OpenEye />"Wakeful"</h1>
            <div class="segments" role="group" aria-label="View">{TABS.into_iter().map(segment).collect_view()}</div>
            <SourceLine />
            <Show when=move || is_playback && running()>
                <Segments label="Speed" options=SPEEDS value=Signal::derive(move || monitor.shown.speed.get()) on_pick=move |speed| monitor.send(Request::SetSpeed(speed.into())) />
            </Show>
            <div class="buttons">
                <Show
                    when=running
                    fallback=move || view! { <button class="primary" on:click=move |_| { monitor.leave(); }>{words("new-session")}</button> }
                >
                    <button
                        disabled=move || monitor.shown.latest.read().is_none()
                        on:click=move |_| monitor.act(Drive::ask_rating)
                    >
                        {words("rate")}
                    </button>
                    <button on:click=move |_| monitor.send(Request::Recalibrate)>{words("recalibrate")}</button>
                    <button on:click=move |_| monitor.test_sound()>{words("test-sound")}</button>
                    <button on:click=move |_| monitor.stop()>{words("stop")}</button>
                </Show>
                <ThemeButton />
            </div>
        </header>
    }
}

/// What is being monitored, for how long and by which method, and whether it is recorded.
#[component]
pub fn SourceLine() -> impl IntoView {
    let monitor = monitor();
    let source = move || match monitor.shown.origin.get() {
        Origin::Board => text("source-board"),
        Origin::File(name) => name,
        Origin::Demo => text("source-demo"),
    };
    let elapsed = Memo::new(move |_| {
        let now = clock(monitor.drive.read().logbook.time_s());
        monitor
            .shown
            .duration_s
            .get()
            .map_or(now.clone(), |total_s| format!("{now} / {}", clock(total_s)))
    });
    // A choice that outlasts a study must not go unnoticed on a drive.
    let method = monitor.preferences.with_untracked(|it| {
        let detector = (it.session.detector != Detector::default())
            .then(|| it.session.detector.title().to_string());
        let names: Vec<String> = detector
            .into_iter()
            .chain(it.models.iter().map(|name| title_from_name(name)))
            .collect();
        (!names.is_empty()).then(|| view! { <span>{names.join(", ")}</span> })
    });
    let storage = move || {
        let (is_kept, name) = match monitor.shown.storage.get() {
            _ if monitor.shown.is_paused() => return None,
            Storage::Recording if monitor.shown.is_running() => (true, "source-recording"),
            Storage::Recording => (true, "source-stored"),
            Storage::Off if monitor.shown.origin.get() != Origin::Board => return None,
            _ => (false, "source-unrecorded"),
        };
        Some(view! { <b class="quality" class:usable=is_kept>{text(name)}</b> })
    };
    view! { <p class="source"><span>{source}</span><time>{elapsed}</time>{storage}{method}</p> }
}
