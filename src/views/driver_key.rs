//! Passes the driver's key to the drive, from every screen of it. While an alert sounds, any key or
//! a touch anywhere answers that, and does nothing else: a startled hand must not stop the drive or
//! give a rating by accident.

use gloo_timers::callback::Timeout;
use leptos::{ev, prelude::*};
use wakeful_session::{Activity, Button, Drive};

use super::{
    keyboard::{drop_focus, is_driver_key},
    show::Show,
};
use crate::{browser::gamepad::GAMEPAD_KEY, state::monitor::monitor};

/// Long enough to swallow the rest of a tap, or a second one.
const LINGER_MS: u32 = 400;

/// Keeps keys and taps from the page while an alert sounds, and for a moment after. Views that
/// listen for keys ignore them while it [is active](Self::is_active).
#[derive(Clone, Copy)]
pub struct InputBlocker {
    lingering: RwSignal<bool>,
    sounding: Memo<bool>,
}

impl InputBlocker {
    /// For as long as the calling view lasts.
    pub fn listen() -> Self {
        let monitor = monitor();
        let sounding = Memo::new(move |_| monitor.shown.status.get().sounding.is_some());
        let blocker = Self { lingering: RwSignal::new(false), sounding };
        Effect::new(move || {
            if sounding.get() {
                drop_focus();
            }
        });
        let timer = StoredValue::new_local(None);
        let press = move |button| {
            monitor.speaker.unlock();
            let is_sounding = sounding.get_untracked();
            if is_sounding {
                blocker.lingering.set(true);
                timer
                    .set_value(Some(Timeout::new(LINGER_MS, move || blocker.lingering.set(false))));
                drop_focus();
            }
            if is_sounding || button != Button::Other || monitor.shown.is_insistent.get_untracked()
            {
                monitor.press(button);
            }
        };
        let downs = window_event_listener(ev::keydown, move |event| {
            let is_wanted = untrack(|| {
                let is_live = monitor.shown.activity.get() != Activity::Ended
                    && monitor.shown.origin.read().is_worn();
                is_driver_key(&event) && (is_live || monitor.shown.is_asking_rating.get())
            });
            if is_wanted
                || (untrack(|| blocker.is_active()) && !(event.ctrl_key() || event.meta_key()))
            {
                event.prevent_default();
            }
            // A sleeping hand can hold a key down.
            if !event.repeat() {
                press(match is_wanted {
                    true if event.key() == GAMEPAD_KEY => Button::Gamepad,
                    true => Button::Key,
                    false => Button::Other,
                });
            }
        });
        let listeners = [
            downs,
            window_event_listener(ev::pointerdown, move |_| press(Button::Other)),
            window_event_listener(ev::keyup, move |_| monitor.act(Drive::release)),
            window_event_listener(ev::pointerup, move |_| monitor.act(Drive::release)),
            window_event_listener(ev::pointercancel, move |_| monitor.act(Drive::release)),
        ];
        on_cleanup(move || listeners.into_iter().for_each(WindowListenerHandle::remove));
        blocker
    }

    /// For as long as the calling view lasts. During an alert, Escape only acknowledges.
    pub fn on_escape(self, act: impl Fn() + 'static) {
        let keys = window_event_listener(ev::keydown, move |event| {
            if event.key() == "Escape" && !event.repeat() && !untrack(|| self.is_active()) {
                untrack(&act);
            }
        });
        on_cleanup(move || keys.remove());
    }

    pub fn is_active(self) -> bool {
        self.sounding.get() || self.lingering.get()
    }
}

/// Lies over the page and frames it in the alert's colour.
#[component]
pub fn AlertOverlay(blocker: InputBlocker) -> impl IntoView {
    let monitor = monitor();
    let level = move || monitor.shown.status.get().sounding.map(|cause| cause.level().name());
    view! {
        <Show when=move || blocker.is_active()>
            <div class="shield" data-state=level on:contextmenu=|event| event.prevent_default()></div>
        </Show>
    }
}
