//! The start screen's offer of a drive that broke off.

use gloo_timers::callback::Interval;
use leptos::prelude::*;
use wakeful_session::Activity;

use super::{keyboard::on_driver_key, show::Show};
use crate::{
    state::monitor::monitor,
    words::{text, text_with, words},
};

/// The page that held a drive may die, and its recording may be deleted, while this one is open.
const REFRESH_MS: u32 = 1000;

#[component]
pub fn ResumeOffer() -> impl IntoView {
    let monitor = monitor();
    monitor.look_for_stored_drive();
    StoredValue::new_local(Interval::new(REFRESH_MS, move || monitor.look_for_stored_drive()));
    let age_min = Memo::new(move |_| {
        let age_s = monitor.start.stored_drive.read().as_ref()?.age_s();
        (monitor.shown.activity.get() == Activity::Idle).then_some((age_s / 60.0) as u32)
    });
    on_driver_key(move || age_min.get().map(|_| monitor.resume_stored_drive()).is_some());
    let news = move || match age_min.get() {
        Some(minutes @ 1..) => text_with("start-broke-off", &[("minutes", &minutes.to_string())]),
        _ => text("start-broke-off-now"),
    };
    view! {
        <Show when=move || age_min.read().is_some()>
            <div class="notice serious">
                <p role="status">{news}</p>
                <button on:click=move |_| monitor.discard_stored_drive()>{words("start-leave-ended")}</button>
                <button class="primary large" on:click=move |_| monitor.resume_stored_drive()>{words("resume")}</button>
            </div>
        </Show>
    }
}
