//! Any key, or a tap anywhere, acknowledges, and does nothing else: a startled hand must not stop
//! the session or give a rating by accident.

use gloo_timers::callback::{Interval, Timeout};
use leptos::{ev, prelude::*};

use super::{keyboard::drop_focus, show::Show};
use crate::state::monitor::monitor;

/// Long enough to swallow the rest of a tap, or a second one.
const LINGER_MS: u32 = 400;
const SOUND_CHECK_MS: u32 = 1000;

/// Takes every key and tap as an acknowledgement while an alert sounds, and for a moment after.
/// Views that listen for keys ignore them while it [is active](Self::is_active).
#[derive(Clone, Copy)]
pub struct InputBlocker {
    lingering: RwSignal<bool>,
    sounding: Memo<bool>,
}

impl InputBlocker {
    pub fn listen() -> Self {
        let monitor = monitor();
        let sounding = Memo::new(move |_| monitor.readings.status.get().sounding.is_some());
        let blocker = Self { lingering: RwSignal::new(false), sounding };
        Effect::new(move || {
            if sounding.get() {
                drop_focus();
            }
        });
        let timer = StoredValue::new_local(None);
        let press = move || {
            monitor.speaker.unlock();
            if sounding.get_untracked() {
                blocker.lingering.set(true);
                timer
                    .set_value(Some(Timeout::new(LINGER_MS, move || blocker.lingering.set(false))));
                monitor.acknowledge();
                drop_focus();
            }
        };
        let keys = window_event_listener(ev::keydown, move |event| {
            if untrack(|| blocker.is_active()) && !(event.ctrl_key() || event.meta_key()) {
                event.prevent_default();
            }
            // A sleeping hand can hold a key down.
            if !event.repeat() {
                press();
            }
        });
        let taps = window_event_listener(ev::pointerdown, move |_| press());
        on_cleanup(move || [keys, taps].into_iter().for_each(WindowListenerHandle::remove));
        monitor.speaker.forget_check();
        StoredValue::new_local(Interval::new(SOUND_CHECK_MS, move || monitor.speaker.check()));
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
    let level = move || monitor.readings.status.get().sounding.map(|cause| cause.level().name());
    view! {
        <Show when=move || blocker.is_active()>
            <div class="shield" data-state=level></div>
        </Show>
    }
}
