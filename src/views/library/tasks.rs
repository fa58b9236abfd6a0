//! Starting an export, and following the library's work.

use leptos::prelude::*;
use wakeful_recording::export::Format;

use super::{question::QuestionForm, roles::RolesForm};
use crate::{
    messages::Entry,
    state::library::{Remark, library},
    views::progress::ProgressNotice,
};

const FORMATS: [(Format, &str); 7] = [
    (Format::Edf, "EDF+"),
    (Format::Bdf, "BDF+, 24 bits"),
    (Format::Csv, "CSV"),
    (Format::EventsCsv, "Events table"),
    (Format::Mat, "MATLAB"),
    (Format::Bids, "BIDS folder, zipped"),
    (Format::Log, "Wakeful log"),
];

/// Buttons rather than a drop-down list, whose arrow keys would export each format in passing.
#[component]
pub fn ExportChoices(entry: Entry) -> impl IntoView {
    let library = library();
    let button = move |(format, name): (Format, &'static str)| {
        let entry = entry.clone();
        view! { <button on:click=move |_| library.export(entry.clone(), format)>{name}</button> }
    };
    view! { <div class="buttons formats" role="group" aria-label="Export as">{FORMATS.map(button)}</div> }
}

#[component]
pub fn TaskNotices() -> impl IntoView {
    let library = library();
    let remark = move |Remark { text, is_failure }| {
        let shown = text.clone();
        view! {
            <div class="notice" class:serious=is_failure role=if is_failure { "alert" } else { "status" }>
                <p>{shown}</p>
                {is_failure.then(|| view! { <crate::views::help::Help to="file-formats.html" /> })}
                <button on:click=move |_| library.dismiss(&text)>"Dismiss"</button>
            </div>
        }
    };
    view! {
        <div class="notices">
            <ProgressNotice activity=library.activity on_cancel=move || library.move_on() />
            <QuestionForm question=move || library.question.get() on_answer=move |picked| library.answer(picked) />
            <RolesForm />
            <For each=move || library.remarks.get() key=|remark| remark.text.clone() children=remark />
        </div>
    }
}
