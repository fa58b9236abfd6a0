//! What the visitor can do to the simulated driver.

use leptos::{ev, prelude::*};
use wakeful_session::{Controls, Request};

use crate::{choices::set_if_changed, state::monitor::monitor, views::keyboard::is_plain};

#[component]
pub fn ControlPanel(controls: RwSignal<Controls>) -> impl IntoView {
    let monitor = monitor();
    Effect::new(move || monitor.send(Request::Steer(controls.get())));
    let close_eyes = move |eyes_closed: bool| {
        set_if_changed(controls, Controls { eyes_closed, ..controls.get_untracked() });
    };
    // An alarm covers the button and takes its focus, so letting go is heard on the window.
    let listeners = [
        window_event_listener(ev::keydown, move |event| {
            if event.code() == "KeyC" && is_plain(&event) {
                close_eyes(true);
            }
        }),
        window_event_listener(ev::keyup, move |_| close_eyes(false)),
        window_event_listener(ev::pointerup, move |_| close_eyes(false)),
        window_event_listener(ev::pointercancel, move |_| close_eyes(false)),
        window_event_listener(ev::blur, move |_| close_eyes(false)),
    ];
    on_cleanup(move || {
        listeners.into_iter().for_each(WindowListenerHandle::remove);
        controls.try_set(Controls::default());
    });
    let switch = move |[to_break, to_mend]: [&'static str; 2],
                       place: fn(&mut Controls) -> &mut bool| {
        let is_broken = move || *place(&mut controls.get());
        let toggle = move |_| controls.update(|controls| *place(controls) ^= true);
        view! { <button on:click=toggle>{move || if is_broken() { to_mend } else { to_break }}</button> }
    };
    view! {
        <section class="controls" aria-label="Controls">
            <button
                class="primary hold"
                aria-keyshortcuts="C"
                on:pointerdown=move |_| close_eyes(true)
                on:keydown=move |event| if [" ", "Enter"].contains(&event.key().as_str()) { close_eyes(true) }
                on:contextmenu=move |event| event.prevent_default()
            >
                "Hold to close the eyes"<kbd aria-hidden="true">"C"</kbd>
            </button>
            <label>
                "Sleepiness"
                <input
                    type="range" min="0" max="1" step="0.05" value="0"
                    on:input=move |event| controls.write().sleepiness = event_target_value(&event).parse().unwrap_or(0.0)
                />
            </label>
            {switch(["Pull off an electrode", "Put it back on"], |it| &mut it.electrode_off)}
            {switch(["Drop the link", "Restore the link"], |it| &mut it.link_down)}
        </section>
    }
}
