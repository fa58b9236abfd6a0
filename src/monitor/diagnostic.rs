//! The diagnostic file. The page keeps the capture, so that it outlasts a worker that fails.

use leptos::prelude::*;
use wakeful_boards::diagnostic::{Capture, Event};

use super::Monitor;
use crate::browser::{
    files,
    link::{Device, LinkEvent},
    now_s,
};

impl Monitor {
    pub fn save_diagnostic(self) -> Result<(), String> {
        let problem =
            self.link.with_untracked(|link| Some(link.as_ref()?.problem.as_ref()?.to_string()));
        let notes = [
            ("browser", &*window().navigator().user_agent().unwrap_or_default()),
            ("board", self.preferences.read_untracked().kit.label()),
            ("problem", problem.as_deref().unwrap_or("none")),
        ];
        files::download_text("wakeful-diagnostic.txt", &self.capture.read_value().to_text(&notes))
    }

    pub(super) fn begin_capture(self, rate_hz: Option<f64>) {
        let protocol = self.preferences.read_untracked().board_protocol();
        self.capture.set_value(Capture::new(protocol, rate_hz));
    }

    pub(super) fn capture(self, event: Event) {
        self.capture.write_value().add(now_s(), event);
    }

    pub(super) fn capture_opened(self, device: &Device) {
        self.capture(Event::Opened(match device {
            Device::Serial { baud, .. } => Some(*baud),
            Device::Ble(_) => None,
        }));
    }

    pub(super) fn capture_heard(self, event: &LinkEvent) {
        self.capture(match event {
            LinkEvent::Bytes(bytes) => Event::Received(bytes.clone()),
            LinkEvent::FramingError => Event::FramingError,
            LinkEvent::Overrun => Event::Overrun,
            LinkEvent::Lost => Event::Lost,
        });
    }
}
