use gloo_timers::callback::Interval;
use leptos::{prelude::*, task::spawn_local};

use super::{choice::Dropdown, show::Show};
use crate::{
    browser::serial::{self, Port},
    state::monitor::monitor,
    words::{text, words},
};

const REFRESH_MS: u32 = 1000;

/// Offers the ports granted before, and the browser's chooser.
#[component]
pub fn PortPicker(
    /// The name of the button's message.
    action: &'static str,
    /// The id of the port to offer first.
    preferred: String,
    /// A port that is taken.
    #[prop(optional_no_strip)]
    except: Option<Port>,
    on_port: impl Fn(Port) + Copy + Send + Sync + 'static,
) -> impl IntoView {
    let monitor = monitor();
    let ports = granted_ports(except);
    let picked = RwSignal::new(preferred);
    let problem = RwSignal::new(None::<String>);
    let options = Memo::new(move |_| {
        ports.read().iter().map(|port| (port.id.clone(), port.name.clone())).collect::<Vec<_>>()
    });
    let current = move || {
        let ports = ports.read();
        ports.iter().find(|port| port.id == picked.get()).or(ports.first()).cloned()
    };
    let choose = move || {
        // Sound is unlocked now, because the click is stale by the time a port is chosen.
        monitor.speaker.unlock();
        problem.set(None);
        spawn_local(async move {
            match serial::choose_port().await {
                Ok(port) if !picked.is_disposed() => {
                    picked.set(port.id.clone());
                    on_port(port);
                }
                Ok(_) => {}
                Err(error) => drop(problem.try_set(Some(error.to_string()))),
            }
        });
    };
    view! {
        <div class="port-picker">
            <Show when=move || !options.read().is_empty()>
                <Dropdown
                    label="Port"
                    options
                    value=Signal::derive(move || current().map(|port| port.id).unwrap_or_default())
                    on_pick=move |id| picked.set(id)
                />
            </Show>
            <div class="buttons">
                <button class="primary" on:click=move |_| current().map_or_else(choose, on_port)>
                    {move || text(if options.read().is_empty() { "start-choose-port" } else { action })}
                </button>
                <Show when=move || !options.read().is_empty()>
                    <button on:click=move |_| choose()>{words("start-other-port")}</button>
                </Show>
            </div>
            {move || problem.get().map(|problem| view! { <p class="problem" role="alert">{problem}</p> })}
        </div>
    }
}

/// Follows ports as they are plugged in and pulled out.
fn granted_ports(except: Option<Port>) -> RwSignal<Vec<Port>, LocalStorage> {
    let ports = RwSignal::new_local(Vec::new());
    let refresh = move || {
        let except = except.clone();
        spawn_local(async move {
            let mut granted = serial::granted_ports().await;
            granted.retain(|port| except.as_ref().is_none_or(|taken| !port.is(taken)));
            ports.try_set(granted);
        });
    };
    refresh();
    // Stored, so that it stops with the view.
    StoredValue::new_local(Interval::new(REFRESH_MS, refresh));
    ports
}
