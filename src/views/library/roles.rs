use leptos::prelude::*;
use wakeful_recording::Role;

use crate::{state::library::library, views::choice::Dropdown};

/// A chance to say what a file's channels are, when their names do not. Only a role tells the
/// engine to read alpha in a file without a closure check.
#[component]
pub fn RolesForm() -> impl IntoView {
    let library = library();
    move || {
        let (picked, names) = library.awaiting_roles.get()?;
        let roles = RwSignal::new(names.iter().map(|name| Role::guess(name)).collect::<Vec<_>>());
        let picker = move |(channel, label): (usize, String)| {
            let options = crate::notation::role_choices();
            let value = Signal::derive(move || roles.read()[channel]);
            view! { <Dropdown label options value on_pick=move |role| roles.write()[channel] = role /> }
        };
        let import = move |_| {
            let Some((mut picked, _)) = library.awaiting_roles.get_untracked() else { return };
            picked.roles = Some(roles.get_untracked());
            library.answer(Some(picked));
        };
        let question = format!(
            "{}: the channels' names do not say where the electrodes were. Give the roles that you know, or leave them and Wakeful guesses the eye channels from the blinks.",
            picked.name()
        );
        Some(view! {
            <div class="notice">
                <p role="alert">{question}</p>
                <div class="ticks">{names.into_iter().enumerate().map(picker).collect_view()}</div>
                <button class="primary" on:click=import>"Import it"</button>
                <button on:click=move |_| library.answer(None)>"Cancel"</button>
            </div>
        })
    }
}
