use leptos::prelude::*;
use wakeful_study::Confusion;

/// The first cell of each row is its heading.
#[component]
pub fn Table(
    caption: &'static str,
    headings: Vec<String>,
    rows: Vec<Vec<String>>,
) -> impl IntoView {
    let row = |cells: Vec<String>| {
        let mut cells = cells.into_iter();
        view! { <tr><th scope="row">{cells.next()}</th>{cells.map(|cell| view! { <td>{cell}</td> }).collect_view()}</tr> }
    };
    view! {
        <div class="scroller" role="group" aria-label=caption tabindex="0">
            <table class="figures">
                <caption>{caption}</caption>
                <thead><tr>{headings.into_iter().map(|text| view! { <th scope="col">{text}</th> }).collect_view()}</tr></thead>
                <tbody>{rows.into_iter().map(row).collect_view()}</tbody>
            </table>
        </div>
    }
}

pub fn texts<const N: usize>(texts: [&str; N]) -> Vec<String> {
    texts.map(Into::into).into()
}

pub fn figure(value: Option<f64>, digits: usize) -> String {
    value.map_or("–".into(), |value| format!("{value:.digits$}"))
}

/// `headings` are the corner, then the two verdicts; `truths` name the rows. The positive comes first.
#[component]
pub fn ConfusionTable(
    caption: &'static str,
    headings: [&'static str; 3],
    truths: [&'static str; 2],
    confusion: Confusion,
) -> impl IntoView {
    let row = |truth: &str, counts: [u32; 2], name: &str, share| {
        vec![
            truth.into(),
            counts[0].to_string(),
            counts[1].to_string(),
            format!("{name} {}", figure(share, 2)),
        ]
    };
    let rows = vec![
        row(truths[0], [confusion.hits, confusion.misses], "sensitivity", confusion.sensitivity()),
        row(
            truths[1],
            [confusion.false_alarms, confusion.correct_rejections],
            "specificity",
            confusion.specificity(),
        ),
    ];
    view! { <Table caption headings=texts([headings[0], headings[1], headings[2], "Share right"]) rows /> }
}
