use leptos::{prelude::*, task::spawn_local};
use wakeful_boards::gatt::canonical_uuid;

use super::{choice::Dropdown, port_picker::PortPicker};
use crate::{
    board_kind::BoardKind,
    browser::{bluetooth, link::Device, serial},
    state::monitor::monitor,
    words::words,
};

const BAUD_RATES: [u32; 14] = [
    4800, 9600, 19_200, 38_400, 57_600, 74_880, 115_200, 222_222, 230_400, 250_000, 460_800,
    500_000, 921_600, 1_000_000,
];

/// The way to a board of the chosen kind, or why this browser has none.
#[component]
pub fn DevicePicker(
    action: &'static str,
    /// Checked before a chooser is shown.
    #[prop(default = Callback::new(|()| true))]
    is_ready: Callback<(), bool>,
    on_device: impl Fn(Device) + Copy + Send + Sync + 'static,
) -> impl IntoView {
    let monitor = monitor();
    let is_ble = Memo::new(move |_| monitor.preferences.read().board_kind.is_ble());
    let on_port = move |port| {
        if is_ready.run(()) {
            on_device(Device::Serial {
                port,
                baud: monitor.preferences.read_untracked().first_baud(),
            });
        }
    };
    move || match if is_ble.get() { bluetooth::api().map(drop) } else { serial::api().map(drop) } {
        Err(error) => view! { <p class="problem" role="status">{error.to_string()}</p> }.into_any(),
        Ok(()) if is_ble.get() => view! { <BlePicker is_ready on_device /> }.into_any(),
        Ok(()) => {
            let preferred = monitor.preferences.read_untracked().port.clone();
            view! { <PortPicker action preferred except=monitor.buzzer.port() on_port /> }
                .into_any()
        }
    }
}

#[component]
fn BlePicker(
    is_ready: Callback<(), bool>,
    on_device: impl Fn(Device) + Copy + Send + Sync + 'static,
) -> impl IntoView {
    let monitor = monitor();
    let problem = RwSignal::new(None::<String>);
    let choose = move |_| {
        if !is_ready.run(()) {
            return;
        }
        // Sound is unlocked now, because the click is stale by the time a device is chosen.
        monitor.speaker.unlock();
        problem.set(None);
        let preferences = monitor.preferences.get_untracked();
        let service = canonical_uuid(&preferences.service)
            .filter(|_| preferences.board_kind == BoardKind::BleModule);
        spawn_local(async move {
            match bluetooth::choose_device(preferences.board_kind.protocol().as_ref(), service)
                .await
            {
                Ok(device) if !problem.is_disposed() => on_device(Device::Ble(device)),
                Ok(_) => {}
                Err(error) => drop(problem.try_set(Some(error.to_string()))),
            }
        });
    };
    view! {
        <div class="port-picker">
            <div class="buttons"><button class="primary" on:click=choose>{words("start-choose-device")}</button></div>
            {move || problem.get().map(|problem| view! { <p class="problem" role="alert">{problem}</p> })}
        </div>
    }
}

#[component]
pub fn BaudPicker() -> impl IntoView {
    let monitor = monitor();
    let fixed = BAUD_RATES.map(|baud| (Some(baud), baud.to_string()));
    let options: Vec<_> = [(None, "automatic".into())].into_iter().chain(fixed).collect();
    let pick = move |baud: Option<u32>| {
        monitor.choices.change_preferences(|p| {
            (p.finds_baud, p.baud) = (baud.is_none(), baud.unwrap_or(p.baud))
        });
    };
    let chosen = move || monitor.preferences.with(|p| (!p.finds_baud).then_some(p.baud));
    view! {
        <Show when=move || !monitor.preferences.read().board_kind.is_ble()>
            <Dropdown label="Baud rate" options=options.clone() value=Signal::derive(chosen) on_pick=pick />
        </Show>
    }
}
