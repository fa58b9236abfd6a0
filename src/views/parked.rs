//! The question that comes before any cue to close the eyes.

use leptos::prelude::*;
use wakeful_session::{Drive, ParkedQuestion};

use super::show::Show;
use crate::{state::monitor::monitor, words::words};

#[component]
pub fn ParkedDialog() -> impl IntoView {
    let monitor = monitor();
    let question = monitor.shown.parked_question;
    let is_telling = move || question.get() == Some(ParkedQuestion::Telling);
    view! {
        <Show when=move || question.get().is_some()>
            <div class="notice serious parked" role="alertdialog" aria-labelledby="parked-question">
                <p id="parked-question" role="alert">{words("say-parked")}</p>
                <button on:click=move |_| monitor.act(Drive::stop_test)>{words("cancel")}</button>
                <button class="primary" disabled=is_telling on:click=move |_| monitor.act(Drive::confirm_parked)>{words("parked-yes")}</button>
            </div>
        </Show>
    }
}
