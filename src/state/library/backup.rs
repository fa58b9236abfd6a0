//! The page's part of a backup: the protocol and the choice of models, which are in no file of the
//! library.

use leptos::prelude::*;
use wakeful_session::{Plan, Settings};
use wakeful_study::{backup::Manifest, design::Design};

use crate::{address::Address, choices::Choices};

pub fn manifest(choices: Choices, design: Design) -> Manifest {
    let preferences = choices.preferences.get_untracked();
    let protocol = preferences.plan.to_json(preferences.session).unwrap_or_default();
    Manifest::new(design, protocol, preferences.models)
}

/// A protocol that someone has set up here is not replaced without asking. Returns a sentence on
/// what was done.
pub fn take_protocol(choices: Choices, manifest: &Manifest) -> String {
    let theirs = match Plan::from_json(&manifest.protocol) {
        Ok((plan, settings)) => (plan, settings, manifest.models_in_use.clone()),
        Err(cause) => return format!("Its protocol cannot be used: {cause}."),
    };
    let preferences = choices.preferences.get_untracked();
    let ours = (preferences.plan, preferences.session, preferences.models);
    let question = "Use the backup's protocol and models in place of the ones set up here?";
    // A drive may have begun since, whose settings must stay, and whose alarms a dialog would stop.
    let may_ask = Address::now().is_study_tool();
    if ours == theirs {
        "Its protocol is the one in use.".into()
    } else if may_ask
        && (ours == (Plan::default(), Settings::default(), Vec::new())
            || window().confirm_with_message(question) == Ok(true))
    {
        choices.change_preferences(|it| (it.plan, it.session, it.models) = theirs);
        "Its protocol is now in use.".into()
    } else {
        "The protocol here was kept.".into()
    }
}
