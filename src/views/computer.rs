//! What the computer itself must do through a drive: stay awake, keep its speakers, and last.

use gloo_timers::callback::Interval;
use leptos::{prelude::*, task::spawn_local};
use wakeful_detect::Cause;

use super::show::Show;
use crate::{
    browser::{
        battery::{Battery, battery},
        wake_lock::keep_screen_on,
    },
    monitor::monitor,
};

const CHECK_MS: u32 = 1000;
const SCREEN: &str = "The browser will not keep the screen on. Set the computer never to sleep, or \
                      monitoring stops when it does.";
const OUTPUT: &str = "The computer's sound devices have changed, so an alarm may now be quieter or \
                      go elsewhere. Press Test sound when it is safe to.";
const BATTERY: &str = "The computer's battery will not last, and monitoring stops without a sound \
                       when it runs out. Never charge it from the mains while you wear the electrodes.";

/// Sees to these for as long as it is on screen.
#[component]
pub fn ComputerNotices() -> impl IntoView {
    let speaker = monitor().speaker;
    let (has_output_changed, is_battery_low) = (RwSignal::new(false), RwSignal::new(false));
    let was_low = StoredValue::new(false);
    // The driver is not looking at the screen, so each is heard too.
    let raise = move |notice: RwSignal<bool>| {
        notice.set(true);
        speaker.chime(Cause::NoData);
    };
    let check = move || {
        if speaker.tend_output() {
            raise(has_output_changed);
        }
        spawn_local(async move {
            // An estimate wavers, so a low battery is announced only once until it is charged.
            match (battery().await, was_low.try_get_value()) {
                (Some(Battery::Low), Some(false)) => {
                    was_low.set_value(true);
                    raise(is_battery_low);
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
    let notice = |(is_shown, words): (RwSignal<bool>, &'static str)| {
        view! {
            <Show when=move || is_shown.get()>
                <div class="notice serious" role="status">
                    <p>{words}</p>
                    <button on:click=move |_| is_shown.set(false)>"Dismiss"</button>
                </div>
            </Show>
        }
    };
    [(keep_screen_on(), SCREEN), (has_output_changed, OUTPUT), (is_battery_low, BATTERY)]
        .into_iter()
        .map(notice)
        .collect_view()
}
