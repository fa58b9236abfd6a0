//! Keys and focus.

use leptos::{ev, prelude::*};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};

use crate::browser::gamepad::GAMEPAD_KEY;

/// Or the next press of the space bar would work whichever button was clicked last. An open list
/// would keep every key to itself.
pub fn drop_focus() {
    let takes_keys =
        |it: &Element| it.matches("a, button, select, summary, [type=checkbox]") == Ok(true);
    if let Some(control) = document().active_element().filter(takes_keys) {
        let _ = control.unchecked_into::<HtmlElement>().blur();
    }
}

/// For when the control that had the focus is going away. It takes effect once the view has changed.
pub fn move_focus_to(selector: &'static str) {
    request_animation_frame(move || {
        if let Ok(Some(element)) = document().query_selector(selector) {
            let _ = element.unchecked_into::<HtmlElement>().focus();
        }
    });
}

/// Whether a key goes into a text field, and so is no command.
fn is_typing(event: &ev::KeyboardEvent) -> bool {
    let target = event_target::<Element>(event);
    target.has_type::<Element>() && target.matches("input[type=text], textarea") == Ok(true)
}

/// Neither held down nor part of a shortcut.
pub fn is_plain(event: &ev::KeyboardEvent) -> bool {
    !(event.repeat() || event.ctrl_key() || event.meta_key() || event.alt_key() || is_typing(event))
}

/// Whether this is the one key that a driver needs: the space bar, Enter, what a clicker sends, or a
/// gamepad's button. A control that has the focus keeps only the keys that work it.
pub fn is_driver_key(event: &ev::KeyboardEvent) -> bool {
    let target = event_target::<Element>(event);
    let is_on = |controls| target.has_type::<Element>() && target.matches(controls) == Ok(true);
    let is_free = match event.key().as_str() {
        "PageDown" | "PageUp" | GAMEPAD_KEY => true,
        "ArrowRight" | "ArrowLeft" => !is_on("input, select, textarea"),
        " " | "Enter" => !is_on("a, button, input, select, summary, textarea"),
        _ => false,
    };
    is_free && !(event.ctrl_key() || event.meta_key() || event.alt_key())
}

/// Frees the driver's key after a control has been worked
/// with a pointer. Someone who works the page by keyboard keeps their place.
pub fn drop_focus_after_pointer(is_wanted: impl Fn() -> bool + Copy + 'static) {
    let is_by_pointer = StoredValue::new(false);
    let drop_if_by_pointer = move || {
        if is_by_pointer.get_value() && is_wanted() {
            drop_focus();
        }
    };
    window_event_listener(ev::pointerdown, move |_| is_by_pointer.set_value(true));
    window_event_listener(ev::keydown, move |_| is_by_pointer.set_value(false));
    window_event_listener(ev::change, move |_| drop_if_by_pointer());
    window_event_listener(ev::click, move |event| {
        // That would close the list which the click has opened.
        if event_target::<Element>(&event).closest("label, select") == Ok(None) {
            drop_if_by_pointer();
        }
    });
}

/// For as long as the calling view lasts, outside a drive. `act` says whether it took the key.
pub fn on_driver_key(act: impl Fn() -> bool + 'static) {
    let keys = window_event_listener(ev::keydown, move |event| {
        if is_driver_key(&event) && !event.repeat() && untrack(&act) {
            event.prevent_default();
        }
    });
    on_cleanup(move || keys.remove());
}
