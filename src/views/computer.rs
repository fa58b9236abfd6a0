//! What the computer itself must do through a drive: stay awake, keep its speakers, and last.

use gloo_timers::callback::Interval;
use leptos::{prelude::*, task::spawn_local};
use wakeful_detect::Cause;

use super::show::Show;
use crate::{
    browser::{
        battery::{Battery, battery},
        tones::Tone,
        wake_lock::keep_screen_on,
    },
    state::monitor::monitor,
    words::words,
};

const CHECK_MS: u32 = 1000;

/// Sees to these for as long as it is on screen.
#[component]
pub fn ComputerNotices() -> impl IntoView {
    let speaker = monitor().speaker;
    let (has_output_changed, is_battery_low) = (RwSignal::new(false), RwSignal::new(false));
    let was_low = StoredValue::new(false);
    // The driver is not looking at the screen, so each is heard too.
    let raise = move |notice: RwSignal<bool>, spoken| {
        notice.set(true);
        speaker.say(&Tone::of(Cause::NoData), &[spoken]);
    };
    let check = move || {
        if speaker.tend_output() {
            raise(has_output_changed, "say-speakers-changed");
        }
        spawn_local(async move {
            // An estimate wavers, so a low battery is announced only once until it is charged.
            match (battery().await, was_low.try_get_value()) {
                (Some(Battery::Low), Some(false)) => {
                    was_low.set_value(true);
                    raise(is_battery_low, "say-battery");
                }
                (Some(Battery::Charging), Some(true)) => {
                    was_low.set_value(false);
                    is_battery_low.set(false);
                }
                _ => {}
            }
        });
    };
    check();
    StoredValue::new_local(Interval::new(CHECK_MS, check));
    on_cleanup(move || speaker.release_output());
    let notice = |(is_shown, id): (RwSignal<bool>, &'static str)| {
        view! {
            <Show when=move || is_shown.get()>
                <div class="notice serious" role="status">
                    <p>{words(id)}</p>
                    {(id == "notice-output").then(|| view! { <button on:click=move |_| speaker.test()>{words("test-sound")}</button> })}
                    <button on:click=move |_| is_shown.set(false)>{words("dismiss")}</button>
                </div>
            </Show>
        }
    };
    [
        (keep_screen_on(), "notice-screen"),
        (has_output_changed, "notice-output"),
        (is_battery_low, "notice-battery"),
    ]
    .into_iter()
    .map(notice)
    .collect_view()
}
