//! The tables and the report of a whole study.

use leptos::prelude::*;
use wakeful_figures::reports;
use wakeful_study::{
    group::{GroupReport, TextTable},
    tables,
};

use super::{figure::SavableFigure, report::DISCLAIMER};
use crate::{
    address::Address,
    browser::{files, worker_handle::spawn_job},
    choices::choices,
    messages::{Command, Entry, Job, JobReply, StudyResults},
    state::library::library,
    views::{
        progress::ProgressNotice,
        table::{Table, texts},
    },
};

/// For the recordings that are chosen in the library.
#[component]
pub fn ResultsScreen() -> impl IntoView {
    let (library, choices) = (library(), choices());
    library.refresh();
    library.recall_reported();
    window().scroll_to_with_x_and_y(0.0, 0.0);
    let outcome = RwSignal::new(None::<Result<StudyResults, String>>);
    let (share, worker) = (RwSignal::new(0.0), StoredValue::new_local(None));
    // Only once, since the work itself changes the listing for a moment.
    Effect::new(move |has_begun: Option<bool>| {
        if has_begun == Some(true) || library.is_listing.get() {
            return has_begun == Some(true);
        }
        if let Some(Err(cause)) = library.entries.get_untracked() {
            outcome.set(Some(Err(cause)));
            return true;
        }
        let recordings = untrack(|| library.chosen()).iter().map(Entry::named).collect();
        let omissions = untrack(|| library.omissions());
        let setup = choices.preferences.read_untracked().setup();
        let baseline = library.metadata.read_untracked().design.conditions.first().cloned();
        let job = Job::Tabulate { recordings, setup, baseline };
        worker.set_value(spawn_job(Command::Archive(job), move |reply| {
            match reply {
                JobReply::Progress(done) => return share.set(done),
                JobReply::Study(mut results) => {
                    results.warnings.extend_from_slice(&omissions);
                    outcome.set(Some(Ok(*results)));
                }
                JobReply::Failed(cause) => outcome.set(Some(Err(cause))),
                _ => return,
            }
            worker.set_value(None);
        }));
        true
    });
    let activity = Signal::derive(move || {
        outcome.read().is_none().then(|| ("Measuring the recordings".into(), share.get()))
    });
    let body = move || {
        Some(match outcome.get()? {
            Ok(results) => view! { <Results results /> }.into_any(),
            Err(cause) => view! { <p class="notice serious" role="alert">"Cannot make the tables: "{cause}"."</p> }.into_any(),
        })
    };
    view! {
        <div class="session review">
            <header class="toolbar">
                <button on:click=|_| Address::Study.visit()>"Back"</button>
                <h1 tabindex="-1">"Tables and report"</h1>
            </header>
            <main>
                <ProgressNotice activity on_cancel=|| Address::Study.visit() />
                {body}
            </main>
        </div>
    }
}

#[component]
fn Results(results: StudyResults) -> impl IntoView {
    let StudyResults { tables, columns_csv, report, warnings } = results;
    let problem = RwSignal::new(None);
    let button = move |label: &'static str, name: String, text: String| {
        let save = move |_| {
            problem.set(files::download_text(&name, &text).err().map(|error| error.to_string()))
        };
        view! { <button on:click=save>{label}</button> }
    };
    let table_button = |(table, text): (tables::Table, String)| {
        let label = match table {
            tables::Table::Ratings => {
                return button("Ratings table", "wakeful-ratings.csv".into(), text);
            }
            tables::Table::Pvt => "PVT table",
            tables::Table::Sessions => "Sessions table",
            tables::Table::EegTests => "EEG tests table",
            tables::Table::Features => "Features table",
            tables::Table::Blinks => "Blinks table",
        };
        button(label, format!("wakeful-ratings.{}.csv", table.name()), text)
    };
    let warning = |text: String| view! { <li>{text}"."</li> };
    view! {
        <section class="panel report tables" aria-label="Tables">
            <div class="controls">
                <p>"CSV for R, pandas or a spreadsheet, with a row for each KSS prompt, PVT trial, session, minute of an EEG test, epoch of 30 s, or blink."</p>
                <div class="buttons">
                    {tables.into_iter().map(table_button).collect_view()}
                    {button("Column descriptions", "wakeful-ratings.columns.csv".into(), columns_csv)}
                </div>
            </div>
            {move || problem.get().map(|cause: String| view! { <p class="problem" role="alert">"Cannot save it: "{cause}"."</p> })}
            {(!warnings.is_empty()).then(|| view! { <ul class="problem" aria-label="Warnings">{warnings.into_iter().map(warning).collect_view()}</ul> })}
        </section>
        {if report.prompts == 0 {
            view! { <p class="notice" role="status">"These recordings hold no KSS prompt, so there is no report."</p> }.into_any()
        } else {
            view! { <GroupPage report /> }.into_any()
        }}
    }
}

#[component]
fn GroupPage(report: GroupReport) -> impl IntoView {
    let [by_condition, agreement, by_participant, over_time] =
        report.tables().map(|TextTable { caption, headings, rows, .. }| {
            view! { <Table caption headings=texts(headings) rows=rows.into_iter().map(Vec::from).collect() /> }
        });
    let figures =
        reports::of_group(&report).map(|(name, figure)| view! { <SavableFigure name figure /> });
    view! {
        <article class="panel report group-report" aria-label="Group report">
            <header><h2>"Group report"</h2><button on:click=|_| drop(window().print())>"Print"</button></header>
            <p>{report.headline()}</p>
            {by_condition}
            {agreement}
            <div class="plots large">{figures}</div>
            {by_participant}
            {over_time}
            <footer class="hint"><p>{report.methods()}</p><p>{DISCLAIMER}</p></footer>
        </article>
    }
}
