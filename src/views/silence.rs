//! The notice that alerts are logged and not sounded.

use leptos::prelude::*;

use super::show::Show;
use crate::{choices::choices, words::words};

/// The setting outlasts the study, so it is never out of sight.
#[component]
pub fn StoredSilenceNotice() -> impl IntoView {
    let choices = choices();
    let undo = Callback::new(move |()| choices.change_preferences(|it| it.session.silent = false));
    view! { <SilenceNotice is_silent=move || choices.preferences.read().session.silent on_undo=Some(undo) /> }
}

#[component]
pub fn SilenceNotice(
    is_silent: impl Fn() -> bool + Send + Sync + 'static,
    /// A participant has none.
    on_undo: Option<Callback<()>>,
) -> impl IntoView {
    view! {
        <Show when=is_silent>
            <div class="notice serious" role="status">
                <p>{words("notice-silent")}</p>
                {on_undo.map(|undo| view! { <button on:click=move |_| undo.run(())>{words("notice-sound-them")}</button> })}
            </div>
        </Show>
    }
}
