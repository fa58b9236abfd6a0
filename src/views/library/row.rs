//! One recording in the library's list.

use std::collections::HashMap;

use leptos::{ev, prelude::*};
use wakeful_recording::log::{Study, Summary};

use super::{design::SimilarCodeNotice, selection::SelectBox, tasks::ExportChoices};
use crate::{
    address::Address,
    bridge::{self, Message},
    messages::{Contents, Entry},
    notation::clock,
    state::library::{ExportState, library},
    views::{choice::TextField, details::DetailFields},
};

/// What is unfolded under each recording, by its name.
pub type Folds = RwSignal<HashMap<String, Fold>>;

pub fn size(bytes: f64) -> String {
    match bytes {
        ..1e6 => format!("{:.0} kB", (bytes / 1e3).ceil()),
        ..1e9 => format!("{:.0} MB", bytes / 1e6),
        _ => format!("{:.1} GB", bytes / 1e9),
    }
}

fn facts(entry: &Entry, summary: &Summary) -> String {
    let names: Vec<&str> = summary.channels.iter().map(|channel| channel.name.as_str()).collect();
    let channels =
        if names.len() > 4 { format!("{} channels", names.len()) } else { names.join(", ") };
    let Study { participant, condition, .. } = summary.study.clone();
    let parts = [
        entry.date(),
        clock(summary.duration_s),
        participant,
        condition,
        summary.start.source.clone(),
        channels,
        size(summary.file_bytes as f64),
    ];
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" · ")
}

/// A form that unfolds under a recording.
#[derive(Clone, Copy, PartialEq)]
pub enum Fold {
    Export,
    Rename,
}

#[component]
pub fn Row(entry: Entry, folds: Folds) -> impl IntoView {
    let library = library();
    let (title, contents) = (entry.title(), entry.contents.clone());
    let (detail, study) = match &contents {
        Contents::Readable(summary) => (facts(&entry, summary), Some(summary.study.clone())),
        Contents::InUse => ("Being written, in this tab or another.".into(), None),
        Contents::Unreadable(cause) => (format!("It cannot be read: {cause}."), None),
    };
    let kept = folds.with_untracked(|folds| folds.get(&entry.name).copied());
    let fold = RwSignal::new(kept.filter(|_| contents != Contents::InUse));
    let entry = StoredValue::new(entry);
    let unfold = move |which: Fold, text: &'static str| {
        let toggle = move |_| {
            fold.update(|fold| *fold = Some(which).filter(|_| *fold != Some(which)));
            // The form for a name has done its job once the file changes.
            let name = entry.read_value().name.clone();
            match fold.get_untracked() {
                Some(Fold::Export) => folds.write().insert(name, Fold::Export),
                Some(Fold::Rename) | None => folds.write().remove(&name),
            };
        };
        view! { <button aria-expanded=move || (fold.get() == Some(which)).to_string() on:click=toggle>{text}</button> }
    };
    let replay = move |_| {
        let entry = entry.get_value();
        bridge::post(&Message::Replay { title: entry.title(), name: entry.name });
    };
    let delete = move |_| {
        let question = format!("Delete “{}” for good?", entry.read_value().title());
        if window().confirm_with_message(&question) == Ok(true) {
            library.delete(vec![entry.get_value()]);
        }
    };
    let (is_readable, is_free) = (study.is_some(), contents != Contents::InUse);
    let code = study.as_ref().map(|study| study.participant.clone()).unwrap_or_default();
    let export_state = move || match library.metadata.read().export_state(&entry.read_value())? {
        ExportState::Never => Some(view! { <span class="badge">{"never exported"}</span> }),
        ExportState::ChangedSince => {
            Some(view! { <span class="badge">{"changed since its export"}</span> })
        }
        ExportState::UpToDate => None,
    };
    let tick = is_readable.then(|| view! { <SelectBox label=format!("Select {title}") names=vec![entry.get_value().name] /> });
    let folded = move || match fold.get()? {
        Fold::Export => Some(view! { <ExportChoices entry=entry.get_value() /> }.into_any()),
        Fold::Rename => {
            Some(view! { <RenameForm entry=entry.get_value() study=study.clone()? /> }.into_any())
        }
    };
    view! {
        <li>
            {tick}
            <div class="words">
                <h3 dir="auto">{title}</h3>
                <p class="hint">{detail}" "{export_state}</p>
                <SimilarCodeNotice code />
            </div>
            <div class="buttons">
                {is_readable.then(|| view! {
                    <button on:click=move |_| Address::Review(entry.get_value().name).visit()>"Review"</button>
                    <button on:click=replay>"Replay"</button>
                    {unfold(Fold::Rename, "Rename")}
                })}
                {is_free.then(|| view! { {unfold(Fold::Export, "Export")}<button on:click=delete>"Delete"</button> })}
            </div>
            {folded}
        </li>
    }
}

#[component]
fn RenameForm(entry: Entry, study: Study) -> impl IntoView {
    let (library, title) = (library(), entry.title());
    let edited = RwSignal::new(study.clone());
    let before = study.clone();
    let save = move |event: ev::SubmitEvent| {
        event.prevent_default();
        library.relabel(entry.clone(), before.clone(), edited.get_untracked());
    };
    let take_title = move |text: &str| {
        edited.write().title = text.into();
        Ok(())
    };
    view! {
        <form class="fields" on:submit=save>
            <TextField label="Name" initial=title take=take_title />
            <DetailFields study on_change=move |change| edited.update(change) />
            <SimilarCodeNotice code=Signal::derive(move || edited.read().participant.clone()) />
            <div class="buttons"><button class="primary">"Save"</button></div>
        </form>
    }
}
