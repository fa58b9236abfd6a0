//! Settings that outlast a study or an experiment, and change how the next drive is watched.

use leptos::prelude::*;
use wakeful_detect::{Detector, Mains, Sensitivity};
use wakeful_session::Settings;

use super::show::Show;
use crate::{
    browser::storage::title_from_name,
    choices::choices,
    preferences::Preferences,
    words::{text, text_with, words},
};

fn describe(preferences: &Preferences) -> Vec<String> {
    let Settings { sensitivity, mains, detector, .. } = preferences.session;
    let sensitivity = match sensitivity {
        Sensitivity::Low => Some("unusual-low"),
        Sensitivity::High => Some("unusual-high"),
        Sensitivity::Normal => None,
    };
    let mains = (mains != Mains::Auto).then_some("unusual-mains");
    let detector = (detector != Detector::default())
        .then(|| text_with("unusual-detector", &[("name", detector.title())]));
    let models = preferences.models.iter();
    let models = models.map(|name| text_with("unusual-model", &[("name", &title_from_name(name))]));
    [sensitivity, mains].into_iter().flatten().map(text).chain(detector).chain(models).collect()
}

#[component]
pub fn UnusualSettings() -> impl IntoView {
    let choices = choices();
    let sentences = Memo::new(move |_| describe(&choices.preferences.read()));
    let reset = move |_| {
        choices.change_preferences(|preferences| {
            let Settings { rating_interval_min, silent, .. } = preferences.session;
            preferences.session = Settings { rating_interval_min, silent, ..Settings::default() };
            preferences.models.clear();
        });
    };
    view! {
        <Show when=move || !sentences.read().is_empty()>
            <div class="notice" role="status">
                <p>{move || sentences.read().join(" ")}</p>
                <button on:click=reset>{words("unusual-reset")}</button>
            </div>
        </Show>
    }
}
