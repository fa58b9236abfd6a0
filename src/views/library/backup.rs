//! The two ways in which the library gets out of the browser.

use leptos::prelude::*;

use crate::{
    browser::copy_folder,
    state::library::{Copies, CopyState, library},
    views::file_button::FileButton,
};

#[component]
pub fn BackupPanel() -> impl IntoView {
    let library = library();
    // The progress and the outcome are shown with the recordings.
    let show_notices = || {
        if let Ok(Some(panel)) = document().query_selector("section.library") {
            panel.scroll_into_view();
        }
    };
    view! {
        <section class="panel backup" aria-label="Backup">
            <h2>"Backup"</h2>
            <div class="controls">
                <p>"One file with every recording, the models, the protocol and the plan. Restoring adds only what is not here yet."</p>
                <div class="buttons">
                    <button on:click=move |_| { library.back_up(); show_notices(); }>"Back up"</button>
                    <FileButton label="Restore…" on_file=move |file| { library.restore(file.into()); show_notices(); } />
                </div>
            </div>
            <FolderCopies />
        </section>
    }
}

#[component]
fn FolderCopies() -> impl IntoView {
    let copies: Copies = expect_context();
    let has_failed = move || matches!(copies.state.get(), Some(CopyState::Failed(_)));
    let words = move || {
        match (copies.folder.get(), copies.state.get()) {
        _ if !copy_folder::is_supported() => {
            "Chrome and Edge can also keep a copy of each recording in a folder. This browser cannot.".into()
        }
        (_, Some(CopyState::Failed(cause))) => format!("Cannot copy to the folder: {cause}."),
        (None, _) => "Keep a copy of each recording in a folder, written as the session runs.".into(),
        (Some(name), Some(CopyState::Done(count))) => {
            format!("Recordings are copied to “{name}” as they are made. Up to date there: {count}.")
        }
        (Some(name), _) => format!("Copying to “{name}”…"),
    }
    };
    let has_folder = move || copies.folder.read().is_some();
    view! {
        <div class="controls">
            <p role="status" class:problem=has_failed>{words}</p>
            <div class="buttons" hidden=!copy_folder::is_supported()>
                <button class="primary" hidden=move || !(has_failed() && has_folder()) on:click=move |_| copies.allow()>"Allow and try again"</button>
                <button on:click=move |_| copies.choose()>"Choose a folder…"</button>
                <button hidden=move || !has_folder() on:click=move |_| copies.stop()>"Stop copying"</button>
            </div>
        </div>
    }
}
