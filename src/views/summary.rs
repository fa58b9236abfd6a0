//! The drive, once it has ended.

use leptos::{prelude::*, task::spawn_local};
use wakeful_detect::{Cause, Level};
use wakeful_dsp::sorted;
use wakeful_session::{Origin, SetUpProblem};
use wakeful_study::alerts_without_escalations;

use super::{
    channels::advice, deferred::ViewLoader, history::Timeline, rating::wording, state::alarm_detail,
};
use crate::{
    notation::clock,
    state::monitor::{Monitor, monitor},
    words::{text, text_with, words},
};

/// An alert or a rating.
struct Row {
    time_s: f64,
    /// Picks the colour.
    kind: &'static str,
    name: String,
    detail: String,
}

fn rows(monitor: Monitor) -> Vec<Row> {
    let (log, levels) = (&monitor.drive.read().logbook, wording(monitor).levels);
    let alerts = alerts_without_escalations(log.history.alerts()).into_iter().filter_map(|alert| {
        let (name, detail) = match (alert.level, alert.cause) {
            // They are counted, and would bury the rest.
            (Level::Nudge, _) => return None,
            (Level::Advisory, _) => ("state-advisory", String::new()),
            (Level::Warning, _) => ("state-warning", String::new()),
            (Level::Alarm, cause) => ("summary-alarm", alarm_detail(Some(cause))),
            (Level::Fault, Cause::NoData) => ("state-fault", text("detail-no-data")),
            (Level::Fault, Cause::EngineLate) => ("state-fault", text("detail-lagging")),
            (Level::Fault, _) => ("state-fault", text("summary-no-channel")),
        };
        Some(Row { time_s: alert.time_s, kind: alert.level.name(), name: text(name), detail })
    });
    let ratings = log.ratings.iter().map(|rating| {
        let level = rating.kss.and_then(|kss| levels.get(usize::from(kss).checked_sub(1)?));
        Row {
            time_s: rating.prompted_s,
            kind: "KSS",
            name: rating.kss.map_or("KSS".into(), |kss| format!("KSS {kss}")),
            detail: level.cloned().unwrap_or_else(|| text("summary-missed")),
        }
    });
    sorted(alerts.chain(ratings), |a, b| a.time_s < b.time_s)
}

/// Rounded down, so that 100 means all.
fn percent(share: f64) -> String {
    ((100.0 * share + 1e-6) as u32).to_string()
}

fn remedy(problem: &SetUpProblem) -> String {
    match problem {
        SetUpProblem::Unchecked(share) => {
            text_with("summary-unchecked", &[("percent", &percent(*share))])
        }
        SetUpProblem::Channel { name, quality, share } => text_with(
            "summary-channel",
            &[("channel", name), ("percent", &percent(*share)), ("advice", &advice(*quality))],
        ),
        SetUpProblem::Need(need) => text_with("detail-roles", &[("need", need)]),
        SetUpProblem::Link(share) => text_with("summary-link", &[("percent", &percent(*share))]),
        SetUpProblem::Computer(count) => {
            text_with("summary-computer", &[("count", &count.to_string())])
        }
    }
}

#[component]
pub fn Summary() -> impl IntoView {
    let monitor = monitor();
    let figures = move || {
        let alarms = rows(monitor).iter().filter(|row| row.kind == Level::Alarm.name()).count();
        let log = &monitor.drive.read().logbook;
        let nudges =
            log.history.alerts().iter().filter(|alert| alert.level == Level::Nudge).count();
        let tally = &log.tally;
        [
            ("summary-length", clock(tally.length_s())),
            ("summary-watched", format!("{}%", percent(tally.watched_share()))),
            ("summary-rested", clock(tally.rested_s())),
            ("summary-alarms", alarms.to_string()),
            ("summary-nudges", nudges.to_string()),
        ]
        .map(|(name, figure)| view! { <div><dt>{text(name)}</dt><dd>{figure}</dd></div> })
    };
    let remedies = move || {
        let mut lines: Vec<String> =
            monitor.drive.read().logbook.tally.problems().iter().map(remedy).collect();
        if lines.is_empty() {
            lines.push(text("summary-nothing"));
        }
        lines.into_iter().map(|line| view! { <li>{line}</li> }).collect_view()
    };
    // Not tracked: a mark changes the log, and the list must keep its focus and its place.
    let events = move || {
        crate::words::language();
        untrack(|| rows(monitor)).into_iter().map(|row| view! { <EventRow row /> }).collect_view()
    };
    let has_events = untrack(|| !rows(monitor).is_empty());
    let is_worn = !matches!(monitor.shown.origin.get_untracked(), Origin::File(_));
    let chart = expect_context::<ViewLoader>().view(|views| (views.timeline)());
    view! {
        <section class="summary" aria-label=words("summary-title")>
            <div class="panel figures-of-drive">
                <dl>{figures}</dl>
                <p class="hint">{words("summary-watched-hint")}" "{monitor.drive.read_untracked().logbook.lacks_earlier_part.then(|| words("summary-resumed"))}</p>
            </div>
            <Timeline chart />
            <div class="panel">
                <h2>{words("summary-events")}</h2>
                <p hidden=has_events>{words("summary-no-events")}</p>
                <ol>{events}</ol>
            </div>
            <div class="panel" hidden=!is_worn>
                <h2>{words("summary-mend")}</h2>
                <ul>{remedies}</ul>
            </div>
        </section>
    }
}

#[component]
fn EventRow(row: Row) -> impl IntoView {
    let (monitor, Row { time_s, kind, name, detail }) = (monitor(), row);
    let is_marked = move || monitor.drive.read().logbook.false_alarms_s.contains(&time_s);
    let may_mark = kind == Level::Alarm.name() && untrack(|| monitor.has_recording());
    let is_marking = RwSignal::new(false);
    let add_mark = move |_| {
        is_marking.set(true);
        spawn_local(async move {
            monitor.mark_false_alarm(time_s).await;
            is_marking.try_set(false);
        });
    };
    let mark = may_mark.then(|| {
        view! {
            <button hidden=is_marked disabled=is_marking on:click=add_mark>
                {words("summary-mark-false")}
            </button>
            <em role="status">{move || is_marked().then(|| text("summary-marked-false"))}</em>
        }
    });
    view! { <li><time>{clock(time_s)}</time>" "<b data-state=kind>{name}</b>" "<span dir="auto">{detail}</span>{mark}</li> }
}
