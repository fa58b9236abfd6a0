//! The researcher's way out of a participant's screens.

use leptos::{ev, prelude::*};

use crate::words::{text, words};

/// It asks in the page: the browser's own dialog would stop the page, and with it every alarm.
#[component]
pub fn ResearcherExit(
    on_leave: impl Fn() + 'static,
    /// The message that names what it does.
    #[prop(default = "researcher-leave")]
    label: &'static str,
) -> impl IntoView {
    let is_asking = RwSignal::new(false);
    // The second half of a double click on the other button may land on it.
    let leave = move |event: ev::MouseEvent| {
        if event.detail() < 2 {
            on_leave();
        }
    };
    view! {
        <div class="buttons researcher">
            <button hidden=move || !is_asking.get() on:click=leave>{words(label)}</button>
            <button on:click=move |_| is_asking.update(|it| *it = !*it)>
                {move || text(if is_asking.get() { "cancel" } else { "researcher" })}
            </button>
        </div>
    }
}
