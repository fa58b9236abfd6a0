use leptos::prelude::*;
use wakeful_detect::Detector;
use wakeful_session::{Request, Storage};

use super::{
    choice::Segments,
    clock,
    glyph::{Glyph, Icon},
    session::Tab,
    show::Show,
    theme::ThemeButton,
};
use crate::{
    browser::storage::title_from_name,
    monitor::{Origin, monitor},
};

const TABS: &[(Tab, &str)] = &[
    (Tab::Setup, "Set-up"),
    (Tab::Drive, "Drive"),
    (Tab::Signals, "Signals"),
    (Tab::Study, "Study"),
];
const SPEEDS: &[(u32, &str)] = &[(1, "1×"), (4, "4×"), (16, "16×"), (64, "64×")];

#[component]
pub fn Toolbar(tab: RwSignal<Tab>) -> impl IntoView {
    let monitor = monitor();
    let origin = monitor.origin.get_untracked();
    let is_playback = origin != Origin::Board;
    // Nobody takes part in a replay.
    let tabs = if matches!(origin, Origin::File(_)) { &TABS[..3] } else { TABS };
    let source = match origin {
        Origin::Board => "Board".into(),
        Origin::File(name) => name,
        Origin::Demo => "Simulated driver".into(),
    };
    let elapsed = Memo::new(move |_| {
        let now = clock(monitor.log.read().time_s());
        monitor
            .duration_s
            .get()
            .map_or(now.clone(), |total_s| format!("{now} / {}", clock(total_s)))
    });
    let leave = move |_| {
        let question = "The sleepiness ratings have not been downloaded. Discard them?";
        if !monitor.log.read_untracked().has_unsaved_ratings()
            || window().confirm_with_message(question) == Ok(true)
        {
            monitor.return_to_start();
        }
    };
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
    let is_board = !is_playback;
    let storage = move || {
        let (is_kept, words) = match monitor.storage.get() {
            Storage::Recording if monitor.is_running() => (true, "Recording"),
            Storage::Recording => (true, "In the library"),
            Storage::Off if !is_board => return None,
            _ => (false, "Not recording"),
        };
        Some(view! { <b class="quality" class:usable=is_kept>{words}</b> })
    };
    let running = move || monitor.is_running();
    view! {
        <header class="toolbar">
            <h1 class="brand" tabindex="-1"><Icon glyph=Glyph::OpenEye />"Wakeful"</h1>
            <Segments
                label="View"
                options=tabs
                value=tab
                on_pick=move |picked| tab.set(picked)
            />
            <p class="source"><span>{source}</span><time>{elapsed}</time>{storage}{method}</p>
            <Show when=move || is_playback && running()>
                <Segments label="Speed" options=SPEEDS value=monitor.speed on_pick=move |speed| monitor.set_speed(speed) />
            </Show>
            <div class="buttons">
                <Show
                    when=running
                    fallback=move || view! { <button class="primary" on:click=leave>"New session"</button> }
                >
                    <button
                        disabled=move || monitor.latest.read().is_none()
                        on:click=move |_| monitor.send(Request::AskRating)
                    >
                        "Rate sleepiness"
                    </button>
                    <button on:click=move |_| monitor.send(Request::Recalibrate)>"Recalibrate"</button>
                    <button on:click=move |_| monitor.test_sound()>"Test sound"</button>
                    <button on:click=move |_| monitor.stop()>"Stop"</button>
                </Show>
                <ThemeButton />
            </div>
        </header>
    }
}
