//! The page's end of the link to a board.

use leptos::prelude::*;
use wakeful_boards::diagnostic::{Capture, Event};

use crate::browser::{
    link::{Device, Link},
    now_s,
    serial::Port,
    transport::LinkEvent,
};

/// The link, and its latest traffic.
#[derive(Clone, Copy, Default)]
pub struct BoardLink {
    pub(super) link: StoredValue<Link, LocalStorage>,
    /// For the diagnostic file. The page keeps it, so that it outlasts a worker that fails.
    pub(super) capture: StoredValue<Capture>,
}

impl BoardLink {
    pub fn port(self) -> Option<Port> {
        self.link.read_value().port()
    }

    pub(super) fn ble_id(self) -> Option<String> {
        match self.link.read_value().device()? {
            Device::Ble(device) => device.id(),
            Device::Serial { .. } => None,
        }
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
