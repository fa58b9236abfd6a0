//! A WebSocket to the host that serves the page.

use leptos::prelude::window;
use wasm_bindgen::prelude::*;
use web_sys::{MessageEvent, WebSocket};

use super::subscription::Subscription;

/// Dropping it closes it, without a word to its listeners.
pub struct Socket {
    socket: WebSocket,
    _on_text: Closure<dyn Fn(MessageEvent)>,
    _changes: [Subscription; 2],
}

impl Socket {
    /// `on_change` is told whether it is open, when it opens and when it closes or fails to open.
    pub fn open(
        path: &str,
        on_text: impl Fn(String) + 'static,
        on_change: impl Fn(bool) + Copy + 'static,
    ) -> Result<Self, JsValue> {
        let socket = WebSocket::new(&format!("ws://{}{path}", window().location().host()?))?;
        let on_text = Closure::<dyn Fn(MessageEvent)>::new(move |event: MessageEvent| {
            on_text(event.data().as_string().unwrap_or_default());
        });
        socket.set_onmessage(Some(on_text.as_ref().unchecked_ref()));
        let changes = [
            Subscription::new(&socket, "open", move || on_change(true))?,
            Subscription::new(&socket, "close", move || on_change(false))?,
        ];
        Ok(Self { socket, _on_text: on_text, _changes: changes })
    }

    /// A failure closes the socket, and is heard of in that way.
    pub fn send(&self, text: &str) {
        let _ = self.socket.send_with_str(text);
    }
}

impl Drop for Socket {
    fn drop(&mut self) {
        self.socket.set_onmessage(None);
        let _ = self.socket.close();
    }
}
