//! A session's link to its board. The worker decides what to send and when to try again, since its
//! timers keep their pace in a hidden tab.

use std::rc::Rc;

use leptos::{prelude::*, task::spawn_local};
use wakeful_boards::{Order, Protocol, diagnostic::Event, gatt::canonical_uuid};
use wakeful_recording::ChannelInfo;
use wakeful_session::{BoardConfig, LinkReport, Origin, Request, Source, Update};

use super::Monitor;
use crate::{
    board_kind::BoardKind,
    browser::{
        bluetooth,
        link::Device,
        serial::{self, Peer},
        transport::{DeviceError, LinkEvent},
    },
    messages::PageCommand,
    words::text,
};

impl Monitor {
    pub fn start_board(self, device: Device, rate_hz: Option<f64>) {
        let has_steps = !self.preferences.read_untracked().plan.steps.is_empty();
        if has_steps && self.choices.study.read_untracked().participant.trim().is_empty() {
            return self.start.refusal.set(Some(untrack(|| text("protocol-no-code"))));
        }
        self.prepare(Origin::Board);
        spawn_local(self.open_drive(device, rate_hz, async {}));
    }

    /// Carries on the same drive on the device that the user has picked.
    pub fn reconnect(self, device: Device) {
        spawn_local(async move {
            if let Some(outcome) = self.open_link_again(device).await {
                self.set_port_problem(outcome.err().map(|error| error.to_string()));
            }
        });
    }

    /// Shows the browser's chooser, for a device that it has forgotten or no longer allows.
    pub fn choose_board_again(self) {
        spawn_local(async move {
            match self.find_device(false, None).await {
                _ if !self.shown.activity.get_untracked().is_running() => {}
                Ok(device) => self.reconnect(device),
                Err(error) => self.set_port_problem(Some(error.to_string())),
            }
        });
    }

    /// For a drive that has been prepared. Its worker is started once `readiness` is over too.
    pub(super) async fn open_drive(
        self,
        device: Device,
        rate_hz: Option<f64>,
        readiness: impl Future<Output = ()>,
    ) {
        self.begin_capture(rate_hz);
        self.load_speech();
        let name = self.equipment.read_value().name.clone();
        let guessed_baud = match self.open_board(device).await {
            Some(Ok(guessed_baud)) => guessed_baud,
            Some(Err(error)) => return self.refuse(error.to_string()),
            None => return,
        };
        readiness.await;
        if self.equipment.with_value(|it| it.name == name && it.launch.is_none()) {
            let preferences = self.preferences.get_untracked();
            let protocol = preferences.board_protocol();
            let roles = preferences.roles;
            self.launch(Source::Board(BoardConfig { protocol, rate_hz, guessed_baud, roles }));
        }
    }

    /// Sends the board its stop command first.
    pub(super) fn close_board(self) {
        let link = self.board.link.get_value();
        if let Some(report) = &*self.shown.link.read_untracked() {
            link.write(&report.stop_command);
        }
        link.close();
        self.set_port_problem(None);
    }

    pub(super) fn set_port_problem(self, problem: Option<String>) {
        self.equipment.write_value().port_problem = problem;
        self.publish();
    }

    /// `opened` is `None` if the link is lost, and else has the baud rate if others may be tried.
    pub(super) fn note_link_change(self, opened: Option<Option<u32>>) {
        self.drive.write_untracked().keeper.break_link();
        let mut equipment = self.equipment.write_value();
        equipment.is_link_lost = opened.is_none();
        if let (Some(config), Some(guessed_baud)) = (equipment.board_config(), opened) {
            config.guessed_baud = guessed_baud;
            equipment.port_problem = None;
        }
    }

    fn send_link_change(self, opened: Option<Option<u32>>) {
        self.note_link_change(opened);
        self.send(
            opened.map_or(Request::LinkLost, |guessed_baud| Request::LinkOpened { guessed_baud }),
        );
    }

    async fn open_link_again(self, device: Device) -> Option<Result<Option<u32>, DeviceError>> {
        let outcome = self.open_board(device).await?;
        self.send_link_change(outcome.as_ref().ok().copied());
        Some(outcome)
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

    /// Call before the drive hears the update.
    pub(super) fn follow_board(self, update: &mut Update) {
        let link = self.board.link.get_value();
        // These tries fail for as long as the board is unplugged, which is on screen already.
        let try_again =
            |device| spawn_local(async move { drop(self.open_link_again(device).await) });
        for order in std::mem::take(&mut update.orders) {
            match (order, link.device()) {
                (Order::Write(bytes), _) => {
                    link.write(&bytes);
                    self.board.capture(Event::Sent(bytes));
                }
                (Order::Reopen { baud: Some(baud) }, Some(Device::Serial { port, .. })) => {
                    try_again(Device::Serial { port, baud });
                }
                (Order::Reopen { .. }, Some(device)) => try_again(device),
                _ => {}
            }
        }
        let frames =
            |report: &Option<LinkReport>| report.as_ref().map_or(0, |report| report.frames);
        if frames(&update.link) > self.shown.link.with_untracked(frames)
            && let Some(Device::Serial { baud, .. }) = link.device()
            && self.preferences.with_untracked(|p| p.finds_baud && p.baud != baud)
        {
            self.choices.change_preferences(|preferences| preferences.baud = baud);
        }
        if let Some(layout) = &update.layout {
            self.remember_roles(&layout.channels);
        }
    }

    /// Saves the trouble of setting the same roles before every drive.
    fn remember_roles(self, channels: &[ChannelInfo]) {
        let is_new_role = |(before, now): (&ChannelInfo, &ChannelInfo)| {
            before.name == now.name && before.role != now.role
        };
        if self.shown.origin.get_untracked() == Origin::Board
            && self
                .shown
                .channels
                .with_untracked(|before| before.iter().zip(channels).any(is_new_role))
        {
            let roles =
                channels.iter().map(|channel| (channel.name.clone(), channel.role)).collect();
            self.choices.change_preferences(|preferences| preferences.roles = roles);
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
        self.choices.change_preferences(|preferences| preferences.port = port.id);
        self.equipment.write_value().baud = Some(baud);
        // Over Bluetooth the computer's baud rate has no effect.
        let may_search =
            self.preferences.with_untracked(|p| p.finds_baud && p.board_kind != BoardKind::Hc05);
        Some(Ok(may_search.then_some(baud)))
    }

    fn hear_board(self, event: LinkEvent) {
        // Bytes that queued up for a loading worker would arrive together and skew the rate.
        if !self.shown.activity.get_untracked().is_running() {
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

    fn send_bytes(self, bytes: Vec<u8>) {
        let now = self.moment();
        self.drive.write_untracked().count_bytes(&bytes, now);
        self.command(PageCommand::Bytes(bytes, 1000.0 * now.calendar_s));
        self.keep_unstored_if_due();
    }
}
