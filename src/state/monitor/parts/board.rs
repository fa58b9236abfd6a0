//! The page's end of the link to a board.

use leptos::prelude::*;
use wakeful_boards::diagnostic::{Capture, Event};
use wakeful_session::LinkReport;

use crate::{
    browser::{
        link::{Device, Link},
        now_s,
        serial::Port,
        transport::LinkEvent,
    },
    state::read_only::ReadOnly,
};

/// The link, and what is known of its health.
#[derive(Clone, Copy, Default)]
pub struct BoardState {
    /// What the worker makes of the bytes.
    pub report: ReadOnly<Option<LinkReport>>,
    /// The baud rate at which a serial port was last opened.
    pub baud: ReadOnly<Option<u32>>,
    /// Why the link could not be opened again.
    pub port_problem: ReadOnly<Option<String>>,
    pub(in crate::state::monitor) link: StoredValue<Link, LocalStorage>,
    /// For the diagnostic file. The page keeps it, so that it outlasts a worker that fails.
    pub(in crate::state::monitor) capture: StoredValue<Capture>,
}

impl BoardState {
    pub fn port(self) -> Option<Port> {
        self.link.read_value().port()
    }

    pub(in crate::state::monitor) fn ble_id(self) -> Option<String> {
        match self.link.read_value().device()? {
            Device::Ble(device) => device.id(),
            Device::Serial { .. } => None,
        }
    }

    /// Sends the board its stop command first.
    pub(in crate::state::monitor) fn close(self) {
        let link = self.link.get_value();
        self.report.with_untracked(|report| {
            report.iter().for_each(|report| link.write(report.stop_command()))
        });
        link.close();
    }

    pub(in crate::state::monitor) fn capture(self, event: Event) {
        self.capture.write_value().add(now_s(), event);
    }

    pub(in crate::state::monitor) fn capture_opened(self, device: &Device) {
        self.capture(Event::Opened(match device {
            Device::Serial { baud, .. } => Some(*baud),
            Device::Ble(_) => None,
        }));
    }

    pub(in crate::state::monitor) fn capture_heard(self, event: &LinkEvent) {
        self.capture(match event {
            LinkEvent::Bytes(bytes) => Event::Received(bytes.clone()),
            LinkEvent::FramingError => Event::FramingError,
            LinkEvent::Overrun => Event::Overrun,
            LinkEvent::Lost => Event::Lost,
        });
    }
}
