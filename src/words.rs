//! What a driver or a participant reads and hears, in their language. English is built in, so that
//! no fault waits for a download, and stands in for any message that another language lacks.

use std::cell::{Cell, RefCell};

use leptos::{prelude::*, task::spawn_local};
use wakeful_detect::CheckFailure;
use wakeful_session::{CheckStage, Language};

use crate::{
    browser::{files, fluent::Messages},
    choices::Choices,
};

/// The messages that name 1 to 9.
pub const NUMBERS: [&str; 9] =
    ["say-1", "say-2", "say-3", "say-4", "say-5", "say-6", "say-7", "say-8", "say-9"];

struct Catalogue {
    english: Messages,
    other: RefCell<Option<(Language, Messages)>>,
    /// A protocol's steps are set, so a message gives way to one whose name adds `-study`.
    is_in_study: Cell<bool>,
    changes: ArcTrigger,
}

thread_local! {
    static CATALOGUE: Catalogue = Catalogue {
        english: Messages::parse("en", include_str!("../public/languages/en.ftl")),
        other: RefCell::default(),
        is_in_study: Cell::default(),
        changes: ArcTrigger::new(),
    };
}

/// The one that is shown. Like all that follows, it is tracked.
pub fn language() -> Language {
    CATALOGUE.with(|it| {
        it.changes.track();
        it.other.borrow().as_ref().map_or(Language::English, |other| other.0)
    })
}

/// The message with this name in `public/languages`.
pub fn text(id: &str) -> String {
    text_with(id, &[])
}

/// The same, with its variables.
pub fn text_with(id: &str, values: &[(&str, &str)]) -> String {
    CATALOGUE.with(|it| {
        it.changes.track();
        let format = |id: &str| {
            let translated =
                it.other.borrow().as_ref().and_then(|other| other.1.format(id, values));
            translated.or_else(|| it.english.format(id, values))
        };
        let for_study = it.is_in_study.get().then(|| format(&format!("{id}-study"))).flatten();
        for_study.or_else(|| format(id)).unwrap_or_else(|| id.into())
    })
}

/// For a view, which then follows the language.
pub fn words(id: &'static str) -> Signal<String> {
    Signal::derive(move || text(id))
}

/// In whole minutes, and hours if there are any.
pub fn duration(minutes: u32) -> String {
    let (hours, rest) = ((minutes / 60).to_string(), (minutes % 60).to_string());
    let id = if minutes < 60 { "minutes" } else { "hours-minutes" };
    text_with(id, &[("hours", &hours), ("minutes", &rest)])
}

/// The name of the message with its cause and its remedy.
pub fn failure_message(failure: CheckFailure) -> &'static str {
    match failure {
        CheckFailure::NoChannel => "say-no-channel",
        CheckFailure::BadSignal => "say-bad-signal",
        CheckFailure::NothingSeen => "say-nothing-seen",
        CheckFailure::OnlyBlinks => "say-only-blinks",
        CheckFailure::TooFaint => "say-too-faint",
        CheckFailure::Movement => "say-movement",
        CheckFailure::Noise => "say-noise",
        CheckFailure::Interrupted => "say-interrupted",
    }
}

/// The name of the message that is shown and spoken at this stage of a closure check.
pub fn stage_message(stage: CheckStage) -> &'static str {
    match stage {
        CheckStage::Blink => "say-blink",
        CheckStage::Close => "say-close",
        CheckStage::Open => "say-open",
        CheckStage::Announcement => "say-passed-sample",
        CheckStage::Sample => "check-sample",
        CheckStage::PassedSilently => "say-passed",
    }
}

/// Loads each language as it is chosen. The signal says whether the latest could not be.
pub fn follow_language(choices: Choices) -> RwSignal<bool> {
    let chosen = Memo::new(move |_| choices.preferences.read().language());
    let is_in_study = Memo::new(move |_| !choices.preferences.read().plan.steps.is_empty());
    Effect::new(move || {
        CATALOGUE.with(|it| {
            if it.is_in_study.replace(is_in_study.get()) != it.is_in_study.get() {
                it.changes.notify();
            }
        });
    });
    let has_failed = RwSignal::new(false);
    Effect::new(move || {
        let language = chosen.get();
        spawn_local(async move {
            let (tag, is_built_in) = (language.tag(), language == Language::English);
            let file = if is_built_in {
                None
            } else {
                files::fetch(&format!("languages/{tag}.ftl")).await
            };
            if chosen.get_untracked() == language {
                has_failed.set(file.is_none() && !is_built_in);
                let parse = |file: Vec<u8>| Messages::parse(tag, &String::from_utf8_lossy(&file));
                show(file.map(|file| (language, parse(file))));
            }
        });
    });
    has_failed
}

fn show(other: Option<(Language, Messages)>) {
    let tag = other.as_ref().map_or("en", |other| other.0.tag());
    let _ = document().document_element().map(|root| root.set_attribute("lang", tag));
    CATALOGUE.with(|it| {
        let was_english = it.other.replace(other).is_none();
        if !(was_english && tag == "en") {
            it.changes.notify();
        }
    });
}
