//! The printable report of one recording.

use leptos::prelude::*;
use wakeful_figures::reports;
use wakeful_recording::import::Description;
use wakeful_study::report::{Blinks, DROWSY_KSS, Measure, RATED_S, Rated, Report};

use super::figure::SavableFigure;
use crate::{
    messages::Entry,
    notation::clock,
    state::library::Reviewer,
    views::table::{ConfusionTable, Table, figure, texts},
};

pub const DISCLAIMER: &str = "Wakeful is a research tool, not a certified safety or medical device. \
    This report shows compliance with no regulation or standard.";

#[component]
pub fn ReportPage(reviewer: Reviewer, entry: Entry) -> impl IntoView {
    if reviewer.report.read_untracked().is_none() {
        reviewer.ask_for_report();
    }
    move || {
        match reviewer.report.get().zip(reviewer.description.get()) {
        Some((report, description)) => view! {
            <article class="panel report" aria-label="Report">
                <header><h2 dir="auto">{entry.title()}</h2><button on:click=|_| drop(window().print())>"Print"</button></header>
                {facts(&entry, &description)}
                {pictures(&report, description.start.simulated)}
                {signal(&report)}
                {report.blinks.as_ref().map(blinks)}
                {against_ratings(&report, description.start.simulated)}
                {closing(&report)}
            </article>
        }
        .into_any(),
        None => view! { <p class="notice" role="status">"Working out the report…"</p> }.into_any(),
    }
    }
}

fn facts(entry: &Entry, found: &Description) -> AnyView {
    let channels: Vec<String> = found
        .channels
        .iter()
        .map(|it| format!("{} ({}, {:.1} Hz)", it.name, it.role, it.rate_hz))
        .collect();
    let facts = [
        ("Participant", found.study.participant.clone()),
        ("Condition", found.study.condition.clone()),
        (if found.start.time.is_some() { "Began" } else { "Imported" }, entry.date()),
        ("Length", clock(found.duration_s())),
        ("Source", found.start.source.clone()),
        ("Data", if found.start.simulated { "Simulated" } else { "" }.into()),
        ("Channels", channels.join(", ")),
        ("Notes", found.study.notes.clone()),
    ];
    let fact =
        |(name, text): (&'static str, String)| view! { <dt>{name}</dt><dd dir="auto">{text}</dd> };
    view! { <dl>{facts.into_iter().filter(|(_, text)| !text.is_empty()).map(fact).collect_view()}</dl> }.into_any()
}

fn pictures(report: &Report, is_simulated: bool) -> AnyView {
    let timeline =
        Some(reports::of_timeline(report, is_simulated)).filter(|it| !it.series.is_empty());
    let closure = report.closure.as_ref().map(|closure| reports::of_closure(closure, is_simulated));
    view! {
        <div class="plots large">
            {timeline.map(|figure| view! { <SavableFigure name="timeline" figure /> })}
            {closure.map(|figure| view! { <SavableFigure name="closure" figure /> })}
        </div>
    }
    .into_any()
}

fn blinks(Blinks { channel, rate_per_min, mean }: &Blinks) -> AnyView {
    let milliseconds = |seconds: f64| format!("{:.0} ms", 1000.0 * seconds);
    let decimals = (2.0 - mean.amplitude.log10().floor()).clamp(0.0, 12.0) as usize;
    let rows = [
        ("Rate", format!("{rate_per_min:.1} a minute")),
        ("Duration at half of the height", milliseconds(mean.duration_s)),
        (
            "Amplitude",
            format!("{:.decimals$} {} in {}", mean.amplitude, channel.unit, channel.name),
        ),
        ("Amplitude-velocity ratio, closing", milliseconds(mean.closing_ratio_s)),
        ("Amplitude-velocity ratio, opening", milliseconds(mean.opening_ratio_s)),
    ];
    let rows = rows.into_iter().map(|(name, value)| vec![name.into(), value]).collect();
    view! { <Table caption="Blinks" headings=texts(["Measure", "Mean"]) rows /> }.into_any()
}

fn signal(report: &Report) -> AnyView {
    if report.states.is_empty() {
        return view! { <p>"The engine has not been run on this recording. Import it again with Analyse imports on."</p> }.into_any();
    }
    let percent = |seconds: f64, of: &[(String, f64)]| {
        format!("{:.1}%", 100.0 * seconds / of.iter().map(|it| it.1).sum::<f64>())
    };
    let states = report.states.iter().map(|(name, seconds)| {
        vec![name.replace('_', " "), clock(*seconds), percent(*seconds, &report.states)]
    });
    let quality = report.quality.iter().map(|(channel, times)| {
        let shares = times.iter().map(|(name, seconds)| {
            format!("{} {}", name.replace('_', " "), percent(*seconds, times))
        });
        vec![channel.clone(), shares.collect::<Vec<_>>().join(", ")]
    });
    let counts = report.counts.iter().map(|(name, count)| vec![name.clone(), count.to_string()]);
    view! {
        <div class="columns">
            <Table caption="Time in each state" headings=texts(["State", "Time", "Share"]) rows=states.collect() />
            {(!report.counts.is_empty()).then(|| view! { <Table caption="Alerts and events" headings=texts(["Kind", "Count"]) rows=counts.collect() /> })}
        </div>
        {(!report.quality.is_empty()).then(|| view! { <Table caption="Signal quality" headings=texts(["Channel", "Share of the time"]) rows=quality.collect() /> })}
    }
    .into_any()
}

fn against_ratings(report: &Report, is_simulated: bool) -> AnyView {
    let tally = format!(
        "KSS prompts answered: {}; missed: {}.",
        report.ratings.len(),
        report.missed_ratings
    );
    if report.ratings.is_empty() {
        return view! { <p>{tally}" So there is nothing to compare the engine with."</p> }
            .into_any();
    }
    let bands = report
        .eeg
        .as_ref()
        .map_or("There is no EEG, so there are no band powers.".into(), |name| {
            format!("Band powers are shares of 1–30 Hz in {name}.")
        });
    let rating = |rated: &Rated| {
        let warned = rated.was_warned.map_or("cannot tell", |was| if was { "yes" } else { "no" });
        let bands = rated.values[1..].iter().map(|&share| figure(share, 1));
        [clock(rated.time_s), rated.kss.to_string(), warned.into(), figure(rated.values[0], 2)]
            .into_iter()
            .chain(bands)
            .collect()
    };
    let correlation = |measure: &Measure| {
        let [pearson, spearman] =
            [measure.correlation.map(|it| it.pearson), measure.correlation.map(|it| it.spearman)];
        vec![
            measure.name.clone(),
            measure.pairs.len().to_string(),
            figure(pearson, 2),
            figure(spearman, 2),
        ]
    };
    let scatter = |it: &Measure| view! { <SavableFigure name=it.name.clone() figure=reports::of_measure(it, is_simulated) /> };
    let measures = || report.measures.iter().filter(|measure| !measure.pairs.is_empty());
    view! {
        <h3>"Against the sleepiness ratings"</h3>
        <p>
            {format!(
                "{tally} Each rating is set against the {:.0} minutes before it, or the time since the one before, \
                 without artefacts and closures that were asked for. {bands} \
                 A rating of {DROWSY_KSS} or more counts as drowsy. A correlation needs three ratings that differ, and \
                 means little with few.",
                RATED_S / 60.0,
            )}
        </p>
        <div class="plots">{measures().map(scatter).collect_view()}</div>
        <div class="columns">
            {measures().any(|measure| measure.correlation.is_some()).then(|| view! {
                <Table caption="Correlation with KSS" headings=texts(["Measure", "Ratings", "Pearson", "Spearman"]) rows=measures().map(correlation).collect() />
            })}
            {report.ratings.iter().any(|rating| rating.was_warned.is_some()).then(|| view! {
                <ConfusionTable caption="Warnings against KSS" headings=["Rating", "Warned", "Not warned"] truths=["drowsy", "not drowsy"] confusion=report.warnings />
            })}
        </div>
        <Table
            caption="Ratings"
            headings=texts(["Time", "KSS", "Warned", "Index", "Delta, %", "Theta, %", "Alpha, %", "Beta, %"])
            rows=report.ratings.iter().map(rating).collect()
        />
    }
    .into_any()
}

fn closing(report: &Report) -> AnyView {
    let notes: Vec<_> =
        report.notes.iter().map(|note| vec![clock(note.onset_s), note.text.clone()]).collect();
    view! {
        {(!notes.is_empty()).then(|| view! { <Table caption="Tests and remarks" headings=texts(["Time", "Text"]) rows=notes /> })}
        <footer class="hint">
            <p>{DISCLAIMER}" The drowsiness index is not a KSS estimate."</p>
            {report.made_by.as_ref().map(|made_by| view! { <p>"Decided by "{made_by.to_string()}"."</p> })}
        </footer>
    }
    .into_any()
}
