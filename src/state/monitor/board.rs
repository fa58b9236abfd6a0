//! A session's link to its board. The worker decides what to send and when to try again, since its
//! timers keep their pace in a hidden tab.

use std::rc::Rc;

use leptos::{prelude::*, task::spawn_local};
use wakeful_boards::{Order, Protocol, diagnostic::Event, gatt::canonical_uuid};
use wakeful_recording::ChannelInfo;
use wakeful_session::{BoardConfig, CheckpointKeeper, LinkReport, Request, Source};

use super::{Monitor, Origin, Phase};
use crate::{
    board_kind::BoardKind,
    browser::{
        bluetooth,
        link::Device,
        serial::{self, Peer},
        transport::{DeviceError, LinkEvent},
    },
};

impl Monitor {
    pub fn start_board(self, device: Device, rate_hz: Option<f64>) {
        self.discard_stored_drive();
        spawn_local(self.open_drive(device, rate_hz, None));
    }

    /// Carries on the same session on this device.
    pub fn reconnect(self, device: Device) {
        spawn_local(async move {
            let Some(outcome) = self.open_board(device).await else { return };
            self.send_link_change(outcome.as_ref().ok().copied());
            self.board.port_problem.set_if_changed(outcome.err().map(|error| error.to_string()));
        });
    }

    /// Shows the browser's chooser, for a device that it has forgotten or no longer allows.
    pub fn choose_board_again(self) {
        spawn_local(async move {
            match self.find_device(false, None).await {
                _ if self.lifecycle.phase.get_untracked() != Phase::Running => {}
                Ok(device) => self.reconnect(device),
                Err(error) => self.board.port_problem.set(Some(error.to_string())),
            }
        });
    }

    /// Call in a click: what comes before the first wait happens at once.
    pub(super) fn open_drive(
        self,
        device: Device,
        rate_hz: Option<f64>,
        stored: Option<(String, CheckpointKeeper)>,
    ) -> impl Future<Output = ()> {
        self.prepare(Origin::Board);
        self.begin_capture(rate_hz);
        self.lifecycle.is_resumed.set_value(stored.is_some());
        async move {
            match self.open_board(device).await {
                Some(Ok(guessed_baud)) => {
                    let (mut config, preferences) =
                        (BoardConfig::default(), self.preferences.get_untracked());
                    (config.protocol, config.roles) =
                        (preferences.board_protocol(), preferences.roles);
                    (config.rate_hz, config.guessed_baud) = (rate_hz, guessed_baud);
                    self.launch(Source::Board(config), stored);
                }
                Some(Err(error)) => self.refuse(error.to_string()),
                None => {}
            }
        }
    }

    /// The board that the preferences describe, from the browser's chooser. If it `may_recall`,
    /// the one last used is taken instead, where the browser still allows it.
    pub(super) async fn find_device(
        self,
        may_recall: bool,
        ble_id: Option<String>,
    ) -> Result<Device, DeviceError> {
        let preferences = self.preferences.get_untracked();
        if !preferences.board_kind.is_ble() {
            let last = serial::granted_like(&preferences.port).await.filter(|_| may_recall);
            let port = match last {
                Some(port) => port,
                None => serial::choose_port().await?,
            };
            return Ok(Device::Serial { port, baud: preferences.first_baud() });
        }
        let protocol = preferences.board_kind.protocol();
        let service = canonical_uuid(&preferences.service)
            .filter(|_| preferences.board_kind == BoardKind::BleModule);
        if let Some(id) = ble_id
            && let Some(last) =
                bluetooth::granted_device(&id, protocol.as_ref(), service.clone()).await
        {
            return Ok(Device::Ble(last));
        }
        bluetooth::choose_device(protocol.as_ref(), service).await.map(Device::Ble)
    }

    pub(super) fn follow_board(self, orders: Vec<Order>, report: Option<LinkReport>) {
        let link = self.board.link.get_value();
        for order in orders {
            match (order, link.device()) {
                (Order::Write(bytes), _) => {
                    link.write(&bytes);
                    self.board.capture(Event::Sent(bytes));
                }
                (Order::Reopen { baud: Some(baud) }, Some(Device::Serial { port, .. })) => {
                    self.reconnect(Device::Serial { port, baud });
                }
                (Order::Reopen { .. }, Some(device)) => self.reconnect(device),
                _ => {}
            }
        }
        let frames =
            |report: &Option<LinkReport>| report.as_ref().map_or(0, |report| report.frames);
        if frames(&report) > self.board.report.with_untracked(frames)
            && let Some(Device::Serial { baud, .. }) = link.device()
            && self.preferences.with_untracked(|p| p.finds_baud && p.baud != baud)
        {
            self.change_preferences(|preferences| preferences.baud = baud);
        }
        self.board.report.set_if_changed(report);
    }

    /// Saves the trouble of setting the same roles before every drive.
    pub(super) fn remember_roles(self, channels: &[ChannelInfo]) {
        let is_new_role = |(before, now): (&ChannelInfo, &ChannelInfo)| {
            before.name == now.name && before.role != now.role
        };
        if self.lifecycle.origin.get_untracked() == Origin::Board
            && self
                .readings
                .channels
                .with_untracked(|before| before.iter().zip(channels).any(is_new_role))
        {
            let roles =
                channels.iter().map(|channel| (channel.name.clone(), channel.role)).collect();
            self.change_preferences(|preferences| preferences.roles = roles);
        }
    }

    /// On success: the baud rate that is open, if the worker may try others.
    pub(super) async fn open_board(
        self,
        device: Device,
    ) -> Option<Result<Option<u32>, DeviceError>> {
        let listener = Rc::new(move |event| self.hear_board(event));
        let peer = match self.preferences.read_untracked().board_protocol() {
            None | Some(Protocol::Text | Protocol::Wakeful | Protocol::Frame(_)) => {
                Peer::StreamingBoard
            }
            Some(_) => Peer::WaitingBoard,
        };
        let device = match device {
            Device::Serial { port, baud } => Device::Serial { port: port.leading_to(peer), baud },
            device @ Device::Ble(_) => device,
        };
        let link = self.board.link.get_value();
        if let Err(error) = link.open(device, listener).await? {
            self.board.capture(Event::Lost);
            return Some(Err(error));
        }
        let device = link.device()?;
        self.board.capture_opened(&device);
        let Device::Serial { port, baud } = device else { return Some(Ok(None)) };
        self.change_preferences(|preferences| preferences.port = port.id);
        self.board.baud.set(Some(baud));
        // Over Bluetooth the computer's baud rate has no effect.
        let may_search =
            self.preferences.with_untracked(|p| p.finds_baud && p.board_kind != BoardKind::Hc05);
        Some(Ok(may_search.then_some(baud)))
    }

    fn hear_board(self, event: LinkEvent) {
        // Bytes that queued up for a loading worker would arrive together and skew the rate.
        if self.lifecycle.phase.get_untracked() != Phase::Running {
            if matches!(event, LinkEvent::Lost) {
                self.refuse("The board was lost as soon as it was opened. Check its power and connect again.".into());
            }
            return;
        }
        self.board.capture_heard(&event);
        self.send(match event {
            LinkEvent::Bytes(bytes) => return self.send_bytes(bytes),
            LinkEvent::FramingError => Request::FramingError,
            LinkEvent::Overrun => Request::BytesLost,
            LinkEvent::Lost => return self.send_link_change(None),
        });
    }
}
