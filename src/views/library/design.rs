//! The study's plan beside what has been recorded, and codes that are nearly the same.

use leptos::prelude::*;
use wakeful_study::design::{Design, Progress};

use crate::{
    state::library::library,
    views::{choice::TextField, table::Table},
};

/// Warns of a participant code that is an earlier one but for case or spacing.
#[component]
pub fn SimilarCodeNotice(#[prop(into)] code: Signal<String>) -> impl IntoView {
    let library = library();
    move || {
        let earlier = library.similar_code(&code.read())?;
        let text = format!(
            "“{}” differs from the earlier “{earlier}” only in case or spacing.",
            code.read()
        );
        Some(view! { <p class="problem wide" role="status">{text}</p> })
    }
}

#[component]
pub fn DesignPanel() -> impl IntoView {
    let (library, is_open) = (library(), RwSignal::new(false));
    let design = Memo::new(move |_| library.metadata.read().design.clone());
    let progress = Memo::new(move |_| design.read().progress(&library.studies()));
    let headline = move || {
        let counts: Vec<usize> = progress.get().into_iter().flat_map(|it| it.recordings).collect();
        match (counts.iter().filter(|&&count| count == 0).count(), counts.len()) {
            (_, 0) => "Who is to be recorded, and what is missing".into(),
            (0, planned) => format!("All {planned} sessions are recorded"),
            (missing, planned) => format!("{missing} of {planned} sessions missing"),
        }
    };
    let field =
        move |label: &'static str, placeholder, place: fn(&mut Design) -> &mut Vec<String>| {
            let take = move |text: &str| {
                let names = Design::parse_names(text).map_err(|error| error.to_string())?;
                library.change_metadata(|metadata| *place(&mut metadata.design) = names);
                Ok(())
            };
            let initial = place(&mut design.get_untracked()).join(", ");
            view! { <TextField label placeholder initial take /> }
        };
    let fields = move || {
        library.restores.track();
        is_open.get().then(|| {
            view! {
                {field("Planned people", "P01..P20", |it| &mut it.participants)}
                {field("Planned conditions", "rested, sleep-deprived", |it| &mut it.conditions)}
            }
        })
    };
    let table = move || {
        let row = |Progress { participant, recordings, .. }| {
            let cell = |count| if count == 0 { "missing".into() } else { format!("✓ {count}") };
            [participant].into_iter().chain(recordings.into_iter().map(cell)).collect()
        };
        let rows: Vec<Vec<String>> = progress.get().into_iter().map(row).collect();
        let conditions = Some(design.get().conditions).filter(|it| !it.is_empty());
        let headings =
            [vec!["Participant".into()], conditions.unwrap_or(vec!["Any".into()])].concat();
        (is_open.get() && !rows.is_empty())
            .then(|| view! { <Table caption="Sessions recorded" headings rows /> })
    };
    let unplanned = move || {
        let count = library.studies().iter().filter(|it| !design.read().includes(it)).count();
        (count > 0).then(
            || view! { <p class="hint">{format!("Recordings outside the plan: {count}.")}</p> },
        )
    };
    let toggle =
        move |event| is_open.set(event_target::<web_sys::Element>(&event).has_attribute("open"));
    view! {
        <details class="panel study plan" on:toggle=toggle>
            <summary><h2>"Plan"</h2><span>{headline}</span></summary>
            <div class="fields">{fields}</div>
            {table}
            {unplanned}
        </details>
    }
}
