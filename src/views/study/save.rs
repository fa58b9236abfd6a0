//! The button with which a participant saves their data, at the end or after a reload.

use leptos::{prelude::*, task::spawn_local};
use wakeful_session::Activity;

use crate::{
    browser::file_error::FileError,
    state::monitor::{UnsavedSession, monitor},
    views::{keyboard::on_driver_key, show::Show},
    words::{text_with, words},
};

/// `save` gives the names of the files. The participant's key works it too, until it has succeeded.
#[component]
pub fn SaveButton<Saving>(save: impl Fn() -> Saving + Copy + 'static) -> impl IntoView
where
    Saving: Future<Output = Result<Vec<String>, FileError>> + 'static,
{
    let outcome = RwSignal::new(None::<Result<Vec<String>, FileError>>);
    let is_saving = StoredValue::new(false);
    let begin = move || {
        if std::mem::replace(&mut *is_saving.write_value(), true) {
            return;
        }
        let saving = save();
        spawn_local(async move {
            outcome.try_set(Some(saving.await));
            is_saving.try_set_value(false);
        });
    };
    on_driver_key(move || (!matches!(*outcome.read(), Some(Ok(_)))).then(begin).is_some());
    let click = move |event: leptos::ev::MouseEvent| {
        if event.detail() < 2 {
            begin();
        }
    };
    let news = move || {
        outcome.read().as_ref().map(|outcome| match outcome {
            Ok(names) => text_with("end-saved", &[("files", &names.join(", "))]),
            Err(cause) => text_with("end-failed", &[("cause", &cause.to_string())]),
        })
    };
    view! {
        <div class="buttons"><button class="primary" on:click=click>{words("end-save")}</button></div>
        <p role="status">{news}</p>
    }
}

/// On the start screen, for a protocol's session that was left without being saved.
#[component]
pub fn SaveOffer() -> impl IntoView {
    let (monitor, unsaved) = (monitor(), RwSignal::new(None));
    spawn_local(async move { drop(unsaved.try_set(UnsavedSession::load().await)) });
    let is_offered = move || {
        unsaved.read().is_some()
            && monitor.start.stored_drive.read().is_none()
            && monitor.shown.activity.get() == Activity::Idle
    };
    let save = move || async move {
        let Some(session) = unsaved.get_untracked() else { return Ok(Vec::new()) };
        Ok(vec![session.download().await?])
    };
    view! {
        <Show when=is_offered>
            <div class="notice serious"><p>{words("end-unsaved")}</p><SaveButton save /></div>
        </Show>
    }
}
