//! Keys and focus.

use leptos::{ev, prelude::*};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};

/// Or the next press of the space bar would work whichever button was clicked last. An open list
/// would keep every key to itself.
pub fn drop_focus() {
    let takes_keys = |it: &Element| it.matches("button, select") == Ok(true);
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
