use leptos::prelude::*;

use super::{port_picker::PortPicker, show::Show};
use crate::{
    browser::serial::{self, Port},
    state::monitor::{BuzzerState, monitor},
};

#[component]
pub fn BuzzerPanel() -> impl IntoView {
    let monitor = monitor();
    let buzzer = monitor.buzzer;
    let connect = move |port: Port| {
        monitor
            .choices
            .change_preferences(|preferences| preferences.buzzer_port.clone_from(&port.id));
        buzzer.connect(port);
    };
    let is_connected = Memo::new(move |_| {
        !matches!(buzzer.state.get(), BuzzerState::Absent | BuzzerState::Refused(_))
    });
    let words = move || {
        match buzzer.state.get() {
        BuzzerState::Absent => {
            "Optional: a second Arduino that repeats the alerts, and sounds by itself if this computer stops.".into()
        }
        BuzzerState::Refused(reason) => reason,
        BuzzerState::Starting => "Waiting for it to answer…".into(),
        BuzzerState::Answering => "It is answering. Test sound tries it too.".into(),
        BuzzerState::Silent => "It is not answering.".into(),
    }
    };
    let controls = move || {
        if is_connected.get() {
            return view! { <button on:click=move |_| buzzer.disconnect()>"Disconnect"</button> }
                .into_any();
        }
        let preferred = monitor.preferences.read_untracked().buzzer_port.clone();
        view! { <PortPicker action="start-connect" preferred except=monitor.board.port() on_port=connect /> }.into_any()
    };
    view! {
        <Show when=move || serial::api().is_ok() && monitor.shown.is_running()>
            <section class="panel extra" aria-label="Buzzer unit">
                <h3>"Buzzer unit"</h3>
                <p role="status">{words}</p>
                {controls}
                <super::help::Help to="firmware.html#buzzer-unit" label="help-more" />
            </section>
        </Show>
    }
}
