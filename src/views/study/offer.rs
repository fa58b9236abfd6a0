//! A protocol on the start screen: one that a link offers, and the one that is set.

use leptos::prelude::*;
use wakeful_session::{Plan, Step};

use super::researcher_exit::ResearcherExit;
use crate::{
    address::Address,
    choices::choices,
    views::{choice::TextField, show::Show},
    words::{text, text_with},
};

/// A link changes nothing by itself, since a protocol can silence the alarm.
#[component]
pub fn ProtocolOffer(address: Memo<Address>) -> impl IntoView {
    let choices = choices();
    move || {
        let Address::Protocol(json) = address.get() else { return None };
        let protocol = Plan::from_json(&json);
        let words = match &protocol {
            Ok((_, settings)) if settings.silent => {
                format!("{} {}", text("protocol-offer"), text("notice-silent"))
            }
            Ok(_) => text("protocol-offer"),
            Err(error) => text_with("protocol-unreadable", &[("cause", &error.to_string())]),
        };
        let (is_unreadable, protocol) = (protocol.is_err(), protocol.ok());
        let accept = move |_| {
            if let Some((plan, settings)) = protocol.clone() {
                choices.use_protocol(plan, settings);
            }
            Address::Start.replace();
        };
        Some(view! {
            <div class="notice serious">
                <p role="alert">{words}</p>
                <button on:click=|_| Address::Start.replace()>{text("cancel")}</button>
                <button class="primary" hidden=is_unreadable on:click=accept>{text("protocol-use")}</button>
            </div>
        })
    }
}

/// Steps outlast a study, and would end a later drive, so they are never out of sight.
#[component]
pub fn ProtocolNotice() -> impl IntoView {
    let choices = choices();
    let outline = move || {
        let preferences = choices.preferences.read();
        let steps = &preferences.plan.steps;
        let minutes = (steps.iter().map(Step::duration_s).sum::<f64>() / 60.0).ceil().to_string();
        let outline = text_with(
            "protocol-set",
            &[("count", &steps.len().to_string()), ("minutes", &minutes)],
        );
        if preferences.records_boards {
            outline
        } else {
            outline + " " + &text("protocol-unrecorded")
        }
    };
    let take = move |code: &str| {
        choices.change_study(|study| study.participant = code.into());
        Ok(())
    };
    view! {
        <Show when=move || !choices.preferences.read().plan.steps.is_empty()>
            <div class="notice">
                <p role="status">{outline}</p>
                {move || view! { <TextField label=text("protocol-code") initial=choices.study.get_untracked().participant take /> }}
                <ResearcherExit label="protocol-drop" on_leave=move || choices.change_preferences(|it| it.plan.steps.clear()) />
            </div>
        </Show>
    }
}
