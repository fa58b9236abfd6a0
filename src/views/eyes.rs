use leptos::prelude::*;

use crate::state::monitor::monitor;

/// A pair of eyes that open and close with the wearer's.
#[component]
pub fn LiveEyes() -> impl IntoView {
    let monitor = monitor();
    let closed =
        Memo::new(move |_| Some(monitor.shown.latest.read().as_ref()?.eyes_closed? >= 0.5));
    let words = move || match closed.get() {
        None => "cannot tell",
        Some(true) => "closed",
        Some(false) => "open",
    };
    let eye = move |x: i32| {
        view! {
            <g transform=format!("translate({x} 18)")>
                <path d=move || if closed.get() == Some(true) { "M-24 0Q0 18 24 0" } else { "M-24 0Q0-28 24 0Q0 28-24 0Z" } />
                <circle r=move || if closed.get() == Some(false) { 6 } else { 0 } />
            </g>
        }
    };
    view! {
        <span class="live-eyes" class:unknown=move || closed.get().is_none()>
            <span>{words}</span>
            <svg viewBox="0 0 112 36" aria-hidden="true">{[27, 85].map(eye)}</svg>
        </span>
    }
}
