use leptos::prelude::*;
use wakeful_detect::Detector;

use crate::{
    address::Address,
    browser::storage::title_from_name,
    choices::choices,
    messages::{Experiment, ModelEntry},
    state::lab::lab,
    views::{
        choice::{Checkbox, Dropdown, labelled},
        file_button::FileButton,
        progress::ProgressNotice,
        show::Show,
    },
};

pub fn rows_as_list(rows: Vec<(String, String)>) -> impl IntoView {
    let row = |(heading, text)| view! { <dt>{heading}</dt><dd>{text}</dd> };
    view! { <dl class="card">{rows.into_iter().map(row).collect_view()}</dl> }
}

#[component]
pub fn LabNotices() -> impl IntoView {
    let lab = lab();
    view! {
        <div class="notices">
            <ProgressNotice activity=lab.activity on_cancel=move || lab.cancel() />
            {move || lab.problem.get().map(|cause| view! { <p class="notice serious" role="alert">"That did not work: "{cause}"."</p> })}
        </div>
    }
}

#[component]
pub fn ModelsPanel() -> impl IntoView {
    let (choices, lab) = (choices(), lab());
    lab.refresh();
    let detector = Memo::new(move |_| choices.preferences.read().session.detector);
    let in_use = move || {
        let models = choices
            .preferences
            .read()
            .models
            .iter()
            .map(|name| title_from_name(name))
            .collect::<Vec<_>>();
        [vec![detector.get().title().into()], models].concat().join(", ")
    };
    view! {
        <details class="panel study">
            <summary><h2>"Detectors and models"</h2><span>{in_use}</span></summary>
            <div class="library">
                <Dropdown
                    label="Detector"
                    options=labelled(Detector::ALL.iter().map(|&detector| (detector, detector.title())))
                    value=detector
                    on_pick=move |detector| choices.change_preferences(|it| it.session.detector = detector)
                />
                <p class="hint">{move || detector.get().description()}</p>
                <Show when=move || detector.get().tuned_by().is_some()>
                    <p class="problem" role="status">"For study, not for driving: it gives many false alarms, and beside it an EOG raises none."</p>
                </Show>
                <ul aria-label="Models">
                    <For each=move || lab.models.get() key=|entry| (entry.name.clone(), entry.card.is_ok()) let:entry><ModelRow entry /></For>
                </ul>
                <LabNotices />
                <div class="buttons">
                    <button on:click=move |_| Address::Training.visit()>"Train and compare…"</button>
                    <fieldset disabled=move || lab.activity.read().is_some()>
                        <FileButton label="Load a model…" on_file=move |file| lab.run("Loading", Experiment::AddModel(file.into())) />
                    </fieldset>
                </div>
            </div>
        </details>
    }
}

#[component]
fn ModelRow(entry: ModelEntry) -> impl IntoView {
    let (choices, lab) = (choices(), lab());
    let (title, name) = (title_from_name(&entry.name), StoredValue::new(entry.name));
    let is_used =
        Signal::derive(move || choices.preferences.read().models.contains(&name.read_value()));
    let question = format!("Delete the model “{title}” for good?");
    let delete = move |_| {
        if window().confirm_with_message(&question) == Ok(true) {
            lab.delete(name.get_value());
        }
    };
    let card = match entry.card {
        Ok((_, rows)) => {
            view! { <details><summary>"Model card"</summary>{rows_as_list(rows)}</details> }
                .into_any()
        }
        Err(cause) => view! { <p class="problem">"It cannot be used: "{cause}"."</p> }.into_any(),
    };
    view! {
        <li>
            <div class="words"><h3 dir="auto">{title}</h3>{card}</div>
            <Checkbox label="Use" value=is_used on_change=move |is_used| lab.set_in_use(&name.get_value(), is_used) />
            <div class="buttons">
                <button on:click=move |_| lab.save(name.get_value())>"Save"</button>
                <button on:click=delete>"Delete"</button>
            </div>
        </li>
    }
}
