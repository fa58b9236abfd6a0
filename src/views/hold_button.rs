//! A button that a stray click or a bump in the road cannot work.

use gloo_timers::callback::Timeout;
use leptos::{ev, prelude::*};
use wakeful_session::HOLD_S;

use super::{driver_key::InputBlocker, keyboard::drop_focus};
use crate::words::words;

/// Acts once it has been held down, by a pointer or by the keys that work a button. `label` names
/// a message.
#[component]
pub fn HoldButton(
    label: &'static str,
    blocker: InputBlocker,
    on_hold: Callback<()>,
) -> impl IntoView {
    let (is_held, timer) = (RwSignal::new(false), StoredValue::new_local(None));
    let release = move || {
        is_held.try_set(false);
        timer.try_set_value(None);
    };
    let press = move || {
        if !untrack(|| blocker.is_active()) {
            is_held.set(true);
            let act = move || {
                is_held.set(false);
                on_hold.run(());
            };
            timer.set_value(Some(Timeout::new((1000.0 * HOLD_S) as u32, act)));
        }
    };
    // The hand may be that of someone who has fallen asleep.
    Effect::new(move || {
        if blocker.is_active() {
            release();
        }
    });
    let key_down = move |event: ev::KeyboardEvent| {
        if matches!(event.key().as_str(), " " | "Enter") && !event.repeat() {
            press();
        }
    };
    view! {
        <button
            class="hold"
            class:held=is_held
            on:pointerdown=move |_| press()
            // Left with the focus, it would take the driver's key for its own.
            on:pointerup=move |_| { release(); drop_focus() }
            on:pointerleave=move |_| { release(); drop_focus() }
            on:keydown=key_down
            on:keyup=move |_| release()
            on:blur=move |_| release()
            on:contextmenu=|event| event.prevent_default()
        >
            {words(label)}
        </button>
    }
}
