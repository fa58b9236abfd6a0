//! The library's list of recordings.

use gloo_timers::callback::Interval;
use leptos::{ev, html::Section, prelude::*};
use wakeful_recording::roster::code_key;

use super::{
    row::{Folds, Row, size},
    selection::{ArrangementFields, SelectBox, SelectionBar},
    tasks::TaskNotices,
};
use crate::{
    messages::{Contents, Entry},
    state::library::{Group, Grouping, library},
    views::{
        choice::Checkbox,
        file_button::{FileButton, files_in},
        show::Show,
    },
};

const RECHECK_MS: u32 = 2000;

#[component]
pub fn LibraryPanel() -> impl IntoView {
    let (library, panel) = (library(), NodeRef::<Section>::new());
    library.refresh();
    let focus = window_event_listener(ev::focus, move |_| library.refresh());
    let drops = window_event_listener(ev::drop, move |event| {
        let files = files_in(event.data_transfer().and_then(|transfer| transfer.files()));
        files.into_iter().for_each(|file| library.import(file.into()));
        panel.get_untracked().iter().for_each(|panel| panel.scroll_into_view());
    });
    on_cleanup(move || [focus, drops].into_iter().for_each(WindowListenerHandle::remove));
    // A row is made anew when its file is in use for a moment, as in an export, and must stay open.
    let folds = Folds::default();
    let groups = Memo::new(move |_| library.groups());
    let keys = move || groups.read().iter().map(|it| code_key(&it.heading)).collect::<Vec<_>>();
    // A session that has just ended, or an import that was cancelled, lets go a moment later.
    StoredValue::new_local(Interval::new(RECHECK_MS, move || {
        if untrack(|| library.all()).iter().any(|entry| entry.contents == Contents::InUse) {
            library.refresh();
        }
    }));
    let space = move || {
        let space = library.space.get()?;
        let keeping = if space.is_persistent {
            "The browser will keep these."
        } else {
            "The browser may clear these when the disk runs low, so export what matters."
        };
        Some(format!("{} left. {keeping}", size(space.free_bytes)))
    };
    let absence = move || {
        match library.entries.get()? {
        Ok(entries) if entries.is_empty() => {
            Some(view! { <p class="hint">"None yet. Sessions with a board are kept here; drop a file on this page to add it."</p> }.into_any())
        }
        Ok(_) => None,
        Err(cause) => Some(view! { <p class="problem" role="status">{format!("Recordings cannot be kept: {cause}.")}</p> }.into_any()),
    }
    };
    view! {
        <section node_ref=panel class="panel library" aria-label="Recordings">
            <header>
                <h2>"Recordings"</h2>
                <p class="hint">{space}</p>
                <Checkbox label="Analyse imports" value=library.analyses_imports on_change=move |on| library.set_analyses_imports(on) />
                <FileButton label="Import…" multiple=true on_file=move |file| library.import(file.into()) />
            </header>
            <TaskNotices />
            {absence}
            <Show when=move || !library.all().is_empty()>
                <ArrangementFields />
                <SelectionBar />
                <p class="hint" role="status" hidden=move || !groups.read().is_empty()>"No recording matches."</p>
            </Show>
            <div><For each=keys key=String::clone let:key><GroupList key groups folds /></For></div>
        </section>
    }
}

#[component]
fn GroupList(
    /// Without letter case or spacing.
    key: String,
    groups: Memo<Vec<Group>>,
    folds: Folds,
) -> impl IntoView {
    let library = library();
    let group =
        Memo::new(move |_| groups.read().iter().find(|it| code_key(&it.heading) == key).cloned());
    let entries = move || group.get().map(|group| group.entries).unwrap_or_default();
    let heading = move || {
        let Group { heading, entries } = group.get()?;
        let heading = match (heading.is_empty(), library.arrangement.read().grouping) {
            (true, _) if groups.read().len() == 1 => return None,
            (true, Grouping::Condition) => "No condition".into(),
            (true, _) => "No participant code".into(),
            (false, _) => heading,
        };
        let count = entries.len();
        let readable = entries.into_iter().filter(|entry| entry.summary().is_some());
        let names: Vec<String> = readable.map(|entry| entry.name).collect();
        Some(view! {
            <div class="group">
                <SelectBox label=format!("Select all of {heading}") names />
                <h3 dir="auto">{heading}</h3>
                <span class="hint">{count}</span>
            </div>
        })
    };
    view! {
        {heading}
        <ul><For each=entries key=key_of let:entry><Row entry folds /></For></ul>
    }
}

/// A log only grows, so its size shows any change.
fn key_of(entry: &Entry) -> (String, u64) {
    let version = match &entry.contents {
        Contents::Readable(summary) => summary.file_bytes,
        Contents::InUse => 0,
        Contents::Unreadable(_) => 1,
    };
    (entry.name.clone(), version)
}
