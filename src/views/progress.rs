use leptos::prelude::*;

use super::show::Show;

/// Long work in a worker: what it is, and the share that is done.
#[component]
pub fn ProgressNotice(
    #[prop(into)] activity: Signal<Option<(String, f64)>>,
    on_cancel: impl Fn() + Copy + Send + Sync + 'static,
) -> impl IntoView {
    let doing = Memo::new(move |_| activity.get().map(|(doing, _)| doing));
    view! {
        <Show when=move || doing.read().is_some()>
            <div class="notice">
                <p role="status">{doing}"…"</p>
                <progress aria-label="Progress" value=move || activity.get().map(|(_, share)| share)></progress>
                <button on:click=move |_| on_cancel()>"Cancel"</button>
            </div>
        </Show>
    }
}
