use leptos::prelude::*;
use wakeful_learn::{
    Comparison, Figures, PersonRow, Row, Target, Trained, VIGILANCE_BANDS, VigilanceMap,
};

use super::models::rows_as_list;
use crate::{
    browser::storage::title_from_name,
    charts::{Chart, palette::css_of_channel, roc, vigilance},
    messages::LabResult,
    state::lab::lab,
    views::table::{Table, figure, texts},
};

#[component]
pub fn LabResultView(result: LabResult) -> impl IntoView {
    let body = match result {
        LabResult::Trained { name, unstored, trained } => validation(name, unstored, trained),
        LabResult::Comparison(comparison) => side_by_side(comparison),
        LabResult::Map(title, map) => levels(&title, map),
    };
    view! { <section class="panel report result" aria-label="Result">{body}</section> }
}

fn notes(notes: Vec<String>) -> impl IntoView {
    notes.into_iter().map(|note| view! { <p class="problem">{note}</p> }).collect_view()
}

/// Each series has a colour and, for those who cannot tell colours apart, a number on its line.
fn key(names: Vec<String>) -> impl IntoView {
    let entry = |(index, name): (usize, String)| {
        view! { <b style:color=css_of_channel(index)>{format!("{} {name}", index + 1)}</b> }
    };
    view! { <p class="legend">{names.into_iter().enumerate().map(entry).collect_view()}</p> }
}

fn validation(name: String, unstored: Option<String>, trained: Trained) -> AnyView {
    let lab = lab();
    let groups = trained.validation.groups.iter().map(|it| {
        [it.name.clone()]
            .into_iter()
            .chain([it.auc, it.sensitivity, it.specificity, it.kss_error].map(|v| figure(v, 2)))
            .collect()
    });
    let (rows, card) = (groups.collect(), trained.validation.describe());
    let (title, bytes) = (title_from_name(&name), trained.model);
    let save = move |_| lab.save_bytes(&name, &bytes);
    let keeping = match unstored {
        None => view! { <p>"It is kept under Detectors and models in the study tools. Tick Use there to monitor with it."</p> }.into_any(),
        Some(cause) => view! { <p class="problem" role="alert">"It could not be kept, because "{cause}". Save it now."</p> }.into_any(),
    };
    view! {
        <header><h2>{title}</h2><button on:click=save>"Save the model"</button></header>
        {keeping}
        {notes(trained.notes)}
        {rows_as_list(card)}
        <Table caption="Each when left out" headings=texts(["Left out", "AUC", "Sensitivity", "Specificity", "KSS error"]) rows />
    }
    .into_any()
}

const FIGURES: [&str; 5] =
    ["Sensitivity", "Specificity", "AUC", "Delay, s", "False alerts an hour"];

fn cells(name: String, it: &Figures) -> Vec<String> {
    let shares = [it.sensitivity, it.specificity, it.auc].map(|value| figure(value, 3));
    [name]
        .into_iter()
        .chain(shares)
        .chain([it.delay_s, it.false_alerts_per_hour].map(|value| figure(value, 1)))
        .collect()
}

fn headings(first: &str, last: &[&str]) -> Vec<String> {
    [first].iter().chain(&FIGURES).chain(last).map(|&text| text.into()).collect()
}

fn side_by_side(comparison: Comparison) -> AnyView {
    let Comparison { rows, notes: remarks, .. } = comparison;
    let mean = |row: &Row| {
        let finds = if row.target == Target::Drowsy { "drowsiness" } else { "closed eyes" };
        [
            cells(row.name.clone(), &row.mean),
            vec![format!("{:.0}", row.microseconds_per_decision), finds.into()],
        ]
        .concat()
    };
    let person = |it: &PersonRow| {
        cells(
            if it.seen {
                format!("{} (trained on; not in the mean)", it.person)
            } else {
                it.person.clone()
            },
            &it.figures,
        )
    };
    let detail = |row: &Row| {
        let matrix = row.mean.confusion;
        let counts = |truth: &str, said: [u64; 2]| {
            vec![truth.into(), said[0].to_string(), said[1].to_string()]
        };
        let steps = vec![
            counts("yes", [matrix.hits, matrix.misses]),
            counts("no", [matrix.false_alarms, matrix.correct_rejections]),
        ];
        view! {
            <details open=row.people.iter().all(|it| it.seen)>
                <summary>{row.name.clone()}</summary>
                <Table caption="By person" headings=headings("Person", &[]) rows=row.people.iter().map(person).collect() />
                <Table caption="Decisions, four a second" headings=texts(["Label", "Said yes", "Said no"]) rows=steps />
                <p class="hint">{format!("It could not tell at {} of them.", matrix.cannot_tell)}</p>
            </details>
        }
    };
    let curves: Vec<_> = rows.iter().map(|row| row.roc.clone()).collect();
    view! {
        {notes(remarks)}
        <Table caption="Means over people" headings=headings("Detector", &["µs a decision", "Finds"]) rows=rows.iter().map(mean).collect() />
        <div class="overlaid tall">
            {key(rows.iter().map(|row| row.name.clone()).collect())}
            <Chart label="ROC curves" track=|| () draw=move |surface| roc::draw(surface, &curves) />
        </div>
        <div>{rows.iter().map(detail).collect_view()}</div>
    }
    .into_any()
}

fn levels(title: &str, map: VigilanceMap) -> AnyView {
    let bands = || VIGILANCE_BANDS.iter().map(|band| band.0.to_string());
    let level = |(index, shares): (usize, &[f32; 4])| {
        [(index + 1).to_string()]
            .into_iter()
            .chain(shares.map(|share| format!("{:.0}%", 100.0 * share)))
            .collect()
    };
    let levels = map.levels.iter().enumerate().map(level).collect();
    let correlations = map
        .correlations
        .iter()
        .map(|it| {
            vec![it.with.clone(), format!("{:.2}", it.pearson), format!("{:.2}", it.spearman)]
        })
        .collect();
    view! {
        <header><h2 dir="auto">{format!("{title}, {}", map.channel)}</h2></header>
        <div class="overlaid tall">
            {key(bands().collect())}
            <Chart label="Vigilance level and band shares over time" track=|| () draw=move |surface| vigilance::draw(surface, &map) />
        </div>
        <div class="columns">
            <Table caption="Levels, from least to most vigilant" headings={["Level".into()].into_iter().chain(bands()).collect()} rows=levels />
            <Table caption="Correlation of the level" headings=texts(["With", "Pearson", "Spearman"]) rows=correlations />
        </div>
    }
    .into_any()
}
