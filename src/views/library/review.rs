//! The screen of one recording: its signals, its report and its exports.

use leptos::prelude::*;

use super::{
    report::ReportPage,
    signals::SignalBrowser,
    tasks::{ExportChoices, TaskNotices},
};
use crate::{
    address::Address,
    messages::Entry,
    state::library::{Reviewer, library},
    views::choice::Segments,
};

#[derive(Clone, Copy, PartialEq)]
enum Page {
    Signals,
    Report,
    Export,
}

/// The recording that an address names, once the library has been listed.
#[component]
pub fn ReviewOf(name: String) -> impl IntoView {
    let library = library();
    library.refresh();
    // Once found it is kept, since an export changes its entry for a moment.
    let found = Memo::new(move |earlier: Option<&Option<Option<Entry>>>| {
        if let Some(Some(Some(entry))) = earlier {
            return Some(Some(entry.clone()));
        }
        Some(library.entries.get()?.unwrap_or_default().into_iter().find(|it| it.name == name))
    });
    move || {
        Some(match found.get()? {
            Some(entry) => view! { <ReviewScreen entry /> }.into_any(),
            None => view! {
                <main class="start">
                    <p class="notice serious" role="alert">
                        "This recording is not in this browser's library."
                        <a href=Address::Study.href()>"Study tools"</a>
                    </p>
                </main>
            }
            .into_any(),
        })
    }
}

#[component]
fn ReviewScreen(entry: Entry) -> impl IntoView {
    let page = RwSignal::new(Page::Signals);
    let (reviewer, title) = (Reviewer::open(entry.name.clone()), entry.title());
    window().scroll_to_with_x_and_y(0.0, 0.0);
    let is_open = Memo::new(move |_| reviewer.description.read().is_some());
    let body = move || {
        match page.get() {
        Page::Export => view! { <section class="panel extra"><h3>"Export as"</h3><ExportChoices entry=entry.clone() /></section> }.into_any(),
        _ if !is_open.get() => view! { <p class="notice" role="status" hidden=move || reviewer.problem.read().is_some()>"Opening…"</p> }.into_any(),
        Page::Signals => view! { <SignalBrowser reviewer /> }.into_any(),
        Page::Report => view! { <ReportPage reviewer entry=entry.clone() /> }.into_any(),
    }
    };
    let warnings = move || {
        let warnings =
            reviewer.description.read().as_ref().map(|it| it.warnings.clone()).unwrap_or_default();
        warnings
            .into_iter()
            .map(|warning| view! { <p class="notice" role="status">"Note: "{warning}"."<crate::views::help::Help to="file-formats.html#import" /></p> })
            .collect_view()
    };
    view! {
        <div class="session review">
            <header class="toolbar">
                <button on:click=move |_| Address::Study.visit()>"Back"</button>
                <h1 dir="auto" tabindex="-1">{title}</h1>
                <Segments
                    label="View"
                    options=&[(Page::Signals, "Signals"), (Page::Report, "Report"), (Page::Export, "Export")]
                    value=page
                    on_pick=move |picked| page.set(picked)
                />
            </header>
            <main>
                {move || reviewer.problem.get().map(|cause| view! { <p class="notice serious" role="alert">"This recording cannot be shown: "{cause}"."</p> })}
                {warnings}
                <TaskNotices />
                {body}
            </main>
        </div>
    }
}
