//! Shown only on the start screen, so that an update is never offered during a drive.

use leptos::prelude::*;

use super::show::Show;
use crate::browser::offline::{Kept, OfflineCopy};

#[component]
pub fn OfflineStatus() -> impl IntoView {
    let copy = expect_context::<OfflineCopy>();
    let words = move || match copy.kept.get() {
        Kept::Nothing => "No copy is kept for use offline.",
        Kept::Storing => "Storing a copy for use offline…",
        Kept::ThisRelease => "Ready to work offline.",
        Kept::NewRelease => "A new version is ready.",
        Kept::NewReleaseHeldBack => "To update, first close Wakeful's other tabs and windows.",
    };
    view! {
        <p class="offline">
            <span aria-live="polite">{words}</span>
            <Show when=move || matches!(copy.kept.get(), Kept::NewRelease | Kept::NewReleaseHeldBack)>
                <button on:click=move |_| copy.update()>"Update"</button>
            </Show>
        </p>
    }
}
