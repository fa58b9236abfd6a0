//! The session so far: the timeline with its downloads, and the list of events.

use leptos::prelude::*;
use wakeful_detect::{Event, EventKind};
use wakeful_dsp::sorted;
use wakeful_session::{Logbook, kss::LEVELS};

use super::{choice::Dropdown, each_second::each_second, show::Show};
use crate::{
    charts::{Chart, timeline},
    notation::clock,
    state::monitor::monitor,
    words::{text, words},
};

const RATING_INTERVALS_MIN: [u32; 7] = [0, 1, 2, 5, 10, 15, 30];
const LISTED: usize = 50;

#[component]
pub fn Timeline(
    /// A [`TimelineChart`], which may have yet to load. The downloads do not wait for it.
    chart: AnyView,
) -> impl IntoView {
    let monitor = monitor();
    let interval = |minutes| {
        (minutes, if minutes == 0 { "on demand".into() } else { format!("every {minutes} min") })
    };
    // A protocol may have an interval of its own.
    let mut intervals = Vec::from(RATING_INTERVALS_MIN);
    let own = monitor.shown.settings.get_untracked().rating_interval_min;
    intervals.insert(intervals.partition_point(|&minutes| minutes < own), own);
    intervals.dedup();
    view! {
        <section class="panel timeline">
            <header>
                <h2>{words("timeline-title")}</h2>
                <p class="legend">
                    <span class="index">{move || text(if monitor.shown.is_running() { "timeline-index" } else { "timeline-smoothed" })}</span>
                    <span class="closure">{words("timeline-closure")}</span>
                    <span class="kss">"KSS"</span>
                </p>
                <div hidden=move || !monitor.shown.is_running()>
                    <Dropdown
                        label="Ask for KSS"
                        options={intervals.into_iter().map(interval).collect::<Vec<_>>()}
                        value=Signal::derive(move || monitor.shown.settings.get().rating_interval_min)
                        on_pick=move |minutes| monitor.change_settings(|settings| settings.rating_interval_min = minutes)
                    />
                </div>
                <div class="buttons">
                    <button disabled=move || monitor.drive.read().logbook.ratings.is_empty() on:click=move |_| monitor.download_ratings()>
                        {words("download-ratings")}
                    </button>
                    <button disabled=move || monitor.shown.latest.read().is_none() on:click=move |_| monitor.download_results()>
                        {words("download-results")}
                    </button>
                </div>
            </header>
            {chart}
        </section>
    }
}

#[component]
pub fn TimelineChart() -> impl IntoView {
    let monitor = monitor();
    view! {
        <Chart
            label="Timeline of the drowsiness index, closures, alerts and ratings"
            period_ms=2000.0
            track=move || { monitor.drive.track(); monitor.shown.settings.track(); monitor.shown.activity.track() }
            draw=move |surface| {
                let sensitivity = monitor.shown.settings.get().sensitivity;
                timeline::draw(surface, &monitor.drive.read().logbook, monitor.shown.duration_s.get(), sensitivity, !monitor.shown.is_running())
            }
        />
    }
}

#[derive(Clone, PartialEq)]
struct Entry {
    time_s: f64,
    kind: &'static str,
    detail: String,
}

fn latest_entries(log: &Logbook) -> Vec<Entry> {
    let alerts = log.history.alerts().iter().rev().take(LISTED).map(|alert| Entry {
        time_s: alert.time_s,
        kind: alert.level.name(),
        detail: alert.cause.description().into(),
    });
    // These come every second or two, and would bury the rest.
    let is_notable = |event: &&Event| {
        !matches!(event.kind, EventKind::Blink | EventKind::Saccade | EventKind::Beat)
    };
    let events = log.history.events().rev().filter(is_notable).take(LISTED).map(|event| Entry {
        time_s: event.onset_s,
        kind: event.name(),
        detail: format!("{:.1} s", event.duration_s),
    });
    let ratings = log.ratings.iter().rev().take(LISTED).map(|rating| Entry {
        time_s: rating.prompted_s,
        kind: "KSS",
        detail: rating
            .kss
            .map_or("missed".into(), |kss| format!("{kss}: {}", LEVELS[usize::from(kss) - 1])),
    });
    let markers = log.markers.iter().rev().take(LISTED).map(|(time_s, text)| Entry {
        time_s: *time_s,
        kind: "marker",
        detail: text.clone(),
    });
    let all = alerts.chain(events).chain(ratings).chain(markers);
    let mut entries = sorted(all, |a, b| a.time_s > b.time_s);
    entries.truncate(LISTED);
    entries
}

#[component]
pub fn EventList() -> impl IntoView {
    let monitor = monitor();
    let entries = Memo::new(move |_| latest_entries(&monitor.drive.read().logbook));
    let counts = each_second(monitor, move || {
        let log = &monitor.drive.read().logbook;
        let count = |name| log.events().filter(|event| event.name() == name).count();
        format!(
            "blinks {} · saccades {} · yawns {}",
            count("blink"),
            count("saccade"),
            count("yawn")
        )
    });
    let row = |Entry { time_s, kind, detail }| {
        view! { <li><time>{clock(time_s)}</time>" "<b data-state=kind>{kind}</b>" "<span>{detail}</span></li> }
    };
    view! {
        <section class="panel events">
            <header><h2>"Events"</h2><span class="counts">{counts}</span></header>
            <Show when=move || !entries.read().is_empty() fallback=|| view! { <p class="empty">"None yet."</p> }>
                <ol aria-label="Latest events" tabindex="0">{move || entries.get().into_iter().map(row).collect_view()}</ol>
            </Show>
        </section>
    }
}
