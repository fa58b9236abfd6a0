//! The one button of a gamepad or a wheel that is the driver's key. Any other may be a gear paddle.

use leptos::prelude::*;

use super::show::Show;
use crate::{
    browser::gamepad::{GamepadButton, dispatch_as_key, listen_to_gamepads},
    choices::{Choices, choices},
    words::{text, text_with},
};

/// Shared by context.
#[derive(Clone, Copy)]
pub struct Gamepads {
    is_connected: RwSignal<bool>,
    is_choosing: RwSignal<bool>,
}

impl Gamepads {
    pub fn listen(choices: Choices) -> Self {
        let (is_connected, is_choosing) = (RwSignal::new(false), RwSignal::new(false));
        let on_move = move |button: &GamepadButton, is_down| {
            if is_down && is_choosing.get_untracked() {
                is_choosing.set(false);
                choices.change_preferences(|it| it.gamepad_button = Some(button.clone()));
            } else if choices.preferences.read_untracked().gamepad_button.as_ref() == Some(button) {
                dispatch_as_key(is_down);
            }
        };
        listen_to_gamepads(move || is_connected.set(true), on_move);
        Self { is_connected, is_choosing }
    }
}

/// Shown once the browser has seen a gamepad.
#[component]
pub fn GamepadChoice() -> impl IntoView {
    let (choices, Gamepads { is_connected, is_choosing }) = (choices(), expect_context());
    on_cleanup(move || is_choosing.set(false));
    let news = move || match &choices.preferences.read().gamepad_button {
        _ if is_choosing.get() => text("gamepad-press"),
        Some(button) => text_with("gamepad-chosen", &[("number", &(button.index + 1).to_string())]),
        None => text("gamepad-none"),
    };
    let label = move || text(if is_choosing.get() { "cancel" } else { "gamepad-choose" });
    view! {
        <Show when=move || is_connected.get()>
            <div class="notice">
                <p role="status">{news}</p>
                <button on:click=move |_| is_choosing.update(|is_choosing| *is_choosing ^= true)>{label}</button>
            </div>
        </Show>
    }
}
