//! The keys of review.

use leptos::{ev, prelude::*};
use wakeful_study::{editing::Change, review::Landmark};
use wasm_bindgen::JsCast;
use web_sys::Element;

use crate::{state::library::Reviewer, views::keyboard::move_focus_to};

const KEYS: [(&str, &str); 10] = [
    ("← →", "A page earlier or later; with Shift, a tenth of one"),
    ("Home, End", "The start or the end"),
    ("+ − 0", "Zoom in, zoom out, or show the whole"),
    ("[ ]", "Smaller or larger traces"),
    ("A C R", "The next alert, closure or rating; with Shift, the one before"),
    ("N", "A new annotation at the cursor"),
    ("Y X", "The selected detection is right, or wrong"),
    ("Delete", "Delete the selected annotation"),
    ("Ctrl+Z", "Undo"),
    ("Escape", "Select nothing"),
];

/// Lists the keys, and obeys them for as long as it is shown.
#[component]
pub fn ReviewKeys(reviewer: Reviewer) -> impl IntoView {
    let listener = window_event_listener(ev::keydown, move |event| {
        if untrack(|| obey(reviewer, &event)).is_some() {
            event.prevent_default();
        }
    });
    on_cleanup(move || listener.remove());
    view! {
        <details class="keys">
            <summary>"Keys and mouse"</summary>
            <dl class="card">
                {KEYS.map(|(keys, action)| view! { <dt>{keys}</dt><dd>{action}</dd> })}
                <dt>"Click"</dt><dd>"On the traces, set the cursor; on the findings, select the nearest event"</dd>
                <dt>"Drag"</dt><dd>"Move in time; with Shift, stretch the cursor over a span"</dd>
                <dt>"Ctrl+wheel"</dt><dd>"Zoom"</dd>
            </dl>
        </details>
    }
}

/// `None` for a key that is not review's.
fn obey(reviewer: Reviewer, event: &ev::KeyboardEvent) -> Option<()> {
    let target = event_target::<Element>(event);
    let is_in =
        |selector| target.is_instance_of::<Element>() && target.matches(selector) == Ok(true);
    let (key, is_shifted) = (event.key().to_lowercase(), event.shift_key());
    let moves = key.starts_with("arrow") || ["home", "end", "pageup", "pagedown"].contains(&&*key);
    if is_in("input[type=text], textarea") || (moves && is_in("select, input[type=range]")) {
        return None;
    }
    // Some keyboards need Alt, or Ctrl and Alt, for a bracket.
    if (event.ctrl_key() || event.meta_key() || event.alt_key()) && !["[", "]"].contains(&&*key) {
        return (key == "z" && !is_shifted && !event.alt_key())
            .then(|| reviewer.change(Change::Undo));
    }
    let page = if is_shifted { 0.1 } else { 1.0 };
    let selected = || reviewer.selected.get().filter(|_| !event.repeat());
    match key.as_str() {
        "arrowleft" => reviewer.pan(-page),
        "arrowright" => reviewer.pan(page),
        "home" => reviewer.pan(f64::NEG_INFINITY),
        "end" => reviewer.pan(f64::INFINITY),
        "+" | "=" => reviewer.zoom(0.5, 0.5),
        "-" => reviewer.zoom(2.0, 0.5),
        "0" => reviewer.show(0.0, f64::INFINITY),
        "[" | "]" if !event.meta_key() => reviewer.magnify(key == "]"),
        "a" => reviewer.jump(Landmark::Alert, !is_shifted),
        "c" => reviewer.jump(Landmark::Closure, !is_shifted),
        "r" => reviewer.jump(Landmark::Rating, !is_shifted),
        "n" => {
            reviewer.select(None);
            move_focus_to(".editor input");
        }
        "y" | "x" => reviewer.change(Change::Judge(selected()?, key == "y")),
        "delete" | "backspace" => reviewer.change(Change::Delete(selected()?)),
        "escape" => {
            reviewer.select(None);
            reviewer.place_cursor(None);
        }
        _ => return None,
    }
    Some(())
}
