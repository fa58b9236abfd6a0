//! Takes markers from `wakeful serve --udp`, and gives it the states and the alerts.

use gloo_timers::callback::Timeout;
use leptos::prelude::*;
use serde::Deserialize;
use serde_json::json;
use wakeful_recording::log::MarkKind;
use wakeful_session::Request;

use crate::{
    address::has_flag,
    browser::socket::Socket,
    state::monitor::{Monitor, monitor},
    views::show::Show,
};

const RETRY_MS: u32 = 1000;

#[derive(Deserialize)]
struct Marker {
    text: String,
    /// When the datagram came, so that a busy page does not move it.
    unix_s: f64,
}

/// It does nothing unless the address ends in `?udp`.
#[component]
pub fn UdpRelay() -> impl IntoView {
    let monitor = monitor();
    let is_wanted = Memo::new(move |_| {
        monitor.shown.is_running() && monitor.shown.origin.read().is_worn() && has_flag("udp")
    });
    let (socket, timer) = (StoredValue::new_local(None::<Socket>), StoredValue::new_local(None));
    let (is_open, tries) = (RwSignal::new(None), RwSignal::new(()));
    let on_change = move |has_opened: bool| {
        is_open.set(Some(has_opened));
        if !has_opened {
            timer.set_value(Some(Timeout::new(RETRY_MS, move || tries.notify())));
        }
    };
    Effect::new(move || {
        tries.track();
        socket.set_value(None);
        if !is_wanted.get() {
            return is_open.set(None);
        }
        match Socket::open("/udp", move |json| mark(monitor, &json), on_change) {
            Ok(opened) => socket.set_value(Some(opened)),
            Err(_) => on_change(false),
        }
    });

    let send = move |news: serde_json::Value| {
        if let Some(socket) = &*socket.read_value() {
            socket.send(&news.to_string());
        }
    };
    let state = Memo::new(move |_| monitor.shown.status.get().state);
    Effect::new(move || {
        if is_open.get() == Some(true) {
            send(
                json!({ "state": state.get(), "time_s": monitor.drive.read_untracked().logbook.time_s() }),
            );
        }
    });
    // A resumed drive's earlier alerts are put in front, so the new ones are known by their time.
    Effect::new(move |sent_s: Option<f64>| {
        let drive = monitor.drive.read();
        let alerts = drive.logbook.history.alerts();
        let sent_s = sent_s.unwrap_or(f64::NEG_INFINITY);
        if is_open.get_untracked() == Some(true) {
            alerts
                .iter()
                .filter(|it| it.time_s > sent_s)
                .for_each(|it| send(json!({ "alert": it })));
        }
        alerts.last().map_or(sent_s, |alert| alert.time_s)
    });
    view! {
        <Show when=move || is_open.get() == Some(false)>
            <p class="notice serious" role="alert" lang="en">
                "Markers from other programs are not being recorded. Check that "<code>"wakeful serve --udp"</code>" is running, and that no other tab uses it."
            </p>
        </Show>
    }
}

fn mark(monitor: Monitor, json: &str) {
    let Ok(Marker { text, unix_s }) = serde_json::from_str(json) else { return };
    let ago_s = (js_sys::Date::now() / 1000.0 - unix_s).max(0.0);
    monitor.send(Request::Mark { kind: MarkKind::Marker, text, value: None, ago_s });
}
