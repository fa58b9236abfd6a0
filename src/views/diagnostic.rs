use leptos::prelude::*;

use crate::state::monitor::monitor;

/// Says what the file holds before it can be saved.
#[component]
pub fn SaveDiagnostic() -> impl IntoView {
    let (monitor, problem) = (monitor(), RwSignal::new(String::new()));
    let save = move |_| {
        problem
            .set(monitor.save_diagnostic().err().map(|error| error.to_string()).unwrap_or_default())
    };
    view! {
        <p class="hint">
            "To report a fault, save the board's first and latest bytes, the link's events and your \
             browser's version. The file contains signal from whoever wears the electrodes."
        </p>
        <button on:click=save>
            "Save a diagnostic file"
        </button>
        <span class="problem" role="status">{problem}</span>
    }
}
