//! Links into the manual, which the build makes from `docs/`.

use leptos::prelude::*;

use crate::words::words;

/// `to` is a page of the manual, with any `#section`. The build fails if there is no such place.
/// `label` names a message. It opens in another tab, so that it can never end a drive.
#[component]
pub fn Help(to: &'static str, #[prop(default = "help")] label: &'static str) -> impl IntoView {
    view! { <a class="help" href=format!("manual/{to}") target="_blank">{words(label)}</a> }
}

/// The version, and the commit and the release's own name where the build has them.
pub fn version() -> String {
    let part = |attribute: &str, name: &str| {
        let tag = document().query_selector(&format!("meta[{attribute}]")).ok()??;
        Some(format!(", {name} {}", tag.get_attribute(attribute)?.get(..7)?))
    };
    let parts = [part("data-commit", "commit"), part("data-release", "build")];
    format!(
        "Version {}{}",
        env!("CARGO_PKG_VERSION"),
        parts.into_iter().flatten().collect::<String>()
    )
}
