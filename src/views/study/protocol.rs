//! The study's settings among the study tools.

use leptos::{prelude::*, task::spawn_local};
use wakeful_session::{Language, Plan, Settings, kss::Wording};

use super::step_editor::StepEditor;
use crate::{
    address::Address,
    choices::choices,
    preferences::Preferences,
    views::{
        choice::{Checkbox, Dropdown, TextField, labelled},
        details::DetailFields,
        file_button::FileButton,
        library::SimilarCodeNotice,
    },
};

const LONGEST_INTERVAL_MIN: u32 = 24 * 60;

#[component]
pub fn StudyPanel() -> impl IntoView {
    let choices = choices();
    // Counts the protocols loaded, for each of which the fields are filled anew.
    let (loads, outcome) = (RwSignal::new(0), RwSignal::new(None::<Result<String, String>>));
    let load = move |file: web_sys::File| {
        spawn_local(async move {
            let loaded = choices.load_protocol(&file).await;
            let name = file.name();
            outcome.try_set(Some(
                loaded
                    .map(|()| format!("Loaded {name}."))
                    .map_err(|cause| format!("Cannot load {name}: {cause}.")),
            ));
            loads.try_update(|loads| *loads += 1);
        });
    };
    let reset = move |_| {
        if window().confirm_with_message("Put the protocol and its wording back as they came?")
            == Ok(true)
        {
            choices.use_protocol(Plan::default(), Settings::default());
            outcome.set(None);
            *loads.write() += 1;
        }
    };
    let link = move || {
        let Preferences { mut plan, session, .. } = choices.preferences.get();
        plan.condition = choices.study.read().condition.trim().into();
        let file = plan.to_short_json(session).ok()?;
        let location = window().location();
        Some(location.origin().ok()? + &location.pathname().ok()? + &Address::Protocol(file).href())
    };
    let copy = move |_| {
        let (link, clipboard) =
            (untrack(link).unwrap_or_default(), window().navigator().clipboard());
        spawn_local(async move {
            let is_copied = !clipboard.is_undefined()
                && wasm_bindgen_futures::JsFuture::from(clipboard.write_text(&link)).await.is_ok();
            outcome.try_set(Some(match is_copied {
                true => Ok("The link is copied.".into()),
                false => {
                    Err("The browser would not copy it. Select the link, and copy it yourself."
                        .into())
                }
            }));
        });
    };
    let told = move || match outcome.get()? {
        Ok(text) => Some(view! { <p class="hint" role="status">{text}</p> }.into_any()),
        Err(text) => Some(view! { <p class="problem wide" role="alert">{text}</p> }.into_any()),
    };
    let who = move || {
        Some(choices.study.get().participant)
            .filter(|code| !code.is_empty())
            .map(|code| format!(": {code}"))
    };
    view! {
        <details class="panel study">
            <summary><h2>"Study"{who}</h2><span>"Participant, protocol and recording"</span></summary>
            <div class="fields">
                <DetailFields study=choices.study.get_untracked() on_change=move |change| choices.change_study(change) />
                <SimilarCodeNotice code=Signal::derive(move || choices.study.get().participant) />
                <For each=move || [loads.get()] key=|load| *load children=|_| view! { <ProtocolFields /> } />
                <label class="field wide">
                    <span>"Link to the protocol"</span>
                    <input type="text" readonly prop:value=link />
                </label>
                <div class="buttons wide">
                    <button on:click=copy>"Copy the link"</button>
                    <button on:click=move |_| outcome.set(choices.save_protocol().err().map(|error| Err(error.to_string())))>"Save the protocol"</button>
                    <FileButton label="Load a protocol…" on_file=load />
                    <button on:click=reset>"Reset"</button>
                </div>
                {told}
            </div>
        </details>
    }
}

#[component]
fn ProtocolFields() -> impl IntoView {
    let choices = choices();
    let initial = choices.preferences.get_untracked();
    let flag = move |label: &'static str, place: fn(&mut Preferences) -> &mut bool| {
        let value = Signal::derive(move || *place(&mut choices.preferences.get()));
        view! { <Checkbox label value on_change=move |is_set| choices.change_preferences(|it| *place(it) = is_set) /> }
    };
    let take_interval = move |text: &str| {
        let minutes = text.trim().parse().ok().filter(|&minutes| minutes <= LONGEST_INTERVAL_MIN);
        let minutes =
            minutes.ok_or("this is a whole number of minutes, or 0 to ask only on demand")?;
        choices.change_preferences(|preferences| preferences.session.rating_interval_min = minutes);
        Ok(())
    };
    let take_markers = move |text: &str| {
        let markers = Plan::parse_markers(text).map_err(|error| error.to_string())?;
        choices.change_preferences(|preferences| preferences.plan.markers = markers);
        Ok(())
    };
    let words = move |label: String, place: Box<dyn Fn(&mut Wording) -> &mut String>| {
        let initial = place(&mut choices.preferences.get_untracked().plan.kss).clone();
        let take = move |text: &str| {
            choices
                .change_preferences(|preferences| *place(&mut preferences.plan.kss) = text.into());
            Ok(())
        };
        view! { <TextField label initial take /> }
    };
    let named = Language::ALL.iter().map(|&it| (Some(it), it.name()));
    let languages = labelled([(None, "each computer's own")].into_iter().chain(named));
    view! {
        <Dropdown
            label="Participant's language"
            options=languages
            value=Signal::derive(move || choices.preferences.read().plan.language)
            on_pick=move |language| choices.change_preferences(|it| it.plan.language = language)
        />
        <TextField label="Minutes between KSS" initial=initial.session.rating_interval_min.to_string() take=take_interval />
        <TextField label="Marker keys" placeholder="o = overtaking; b = bend" initial=initial.plan.markers_as_text() take=take_markers />
        {flag("Log alerts without sounding them", |it| &mut it.session.silent)}
        {flag("Show the participant screen in place of Drive", |it| &mut it.plan.participant_screen)}
        {flag("Record sessions with a board", |it| &mut it.records_boards)}
        {flag("Record simulated sessions", |it| &mut it.records_demo)}
        <StepEditor />
        <details class="wide">
            <summary>"Wording, for translation"</summary>
            <p class="hint">"What you leave as it is appears in the participant's language. "{crate::words::words("language-machine-made")}</p>
            <div class="fields">
                {words("Question".into(), Box::new(|it| &mut it.question))}
                {words("Instruction".into(), Box::new(|it| &mut it.instruction))}
                {(0..9).map(|level| words(format!("Level {}", level + 1), Box::new(move |it| &mut it.levels[level]))).collect_view()}
                {words("Skip button".into(), Box::new(|it| &mut it.skip))}
                {words("Participant screen".into(), Box::new(|it| &mut it.waiting))}
            </div>
        </details>
    }
}
