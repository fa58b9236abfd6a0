//! The buttons of gamepads and wheels. A hidden page hears none of them.

use gloo_timers::callback::Interval;
use js_sys::Object;
use leptos::{ev, prelude::*};
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;
use web_sys::{Event, Gamepad};

use super::optional::object;

/// The `key` of the events that stand for the driver's button.
pub const GAMEPAD_KEY: &str = "Gamepad";
/// Shorter than the quickest press.
const POLL_MS: u32 = 16;

/// One button of one make of gamepad.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct GamepadButton {
    /// As the browser names it.
    pub gamepad: String,
    pub index: usize,
}

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(extends = Event)]
    type KeyboardEvent;
    #[wasm_bindgen(constructor)]
    fn new(kind: &str, options: &Object) -> KeyboardEvent;
}

/// For as long as the page is open. A browser shows a gamepad only after one of its buttons has
/// been pressed, and has no event for a press. `on_move` is told whether the button has gone down.
pub fn listen_to_gamepads(
    on_connected: impl Fn() + 'static,
    on_move: impl Fn(&GamepadButton, bool) + Copy + 'static,
) {
    let timer = StoredValue::new_local(None);
    window_event_listener(ev::Custom::<Event>::new("gamepadconnected"), move |_| {
        on_connected();
        // A wheel may have switches that are always on, so each button is followed by itself.
        let mut before = pressed_buttons();
        let poll = move || {
            let now = pressed_buttons();
            before.iter().filter(|it| !now.contains(it)).for_each(|button| on_move(button, false));
            now.iter().filter(|it| !before.contains(it)).for_each(|button| on_move(button, true));
            before = now;
        };
        timer.set_value(Some(Interval::new(POLL_MS, poll)));
    });
}

/// Makes a button one more key, so that all that takes a key takes it.
pub fn dispatch_as_key(is_down: bool) {
    let options = object(&[("key", GAMEPAD_KEY.into())]);
    let event = KeyboardEvent::new(if is_down { "keydown" } else { "keyup" }, &options);
    let _ = window().dispatch_event(&event);
}

fn pressed_buttons() -> Vec<GamepadButton> {
    let mut pressed = Vec::new();
    let gamepads = window().navigator().get_gamepads().into_iter().flatten();
    for gamepad in gamepads.filter(JsValue::is_truthy).map(JsCast::unchecked_into::<Gamepad>) {
        for (index, button) in gamepad.buttons().iter().enumerate() {
            if button.unchecked_into::<web_sys::GamepadButton>().pressed() {
                pressed.push(GamepadButton { gamepad: gamepad.id(), index });
            }
        }
    }
    pressed
}
