//! The buzzer unit on a second port. It stays connected from one session to the next.

use std::rc::Rc;

use leptos::{prelude::*, task::spawn_local};
use wakeful_boards::{
    Order,
    buzzer::{BAUD, Mirror, Sound},
};
use wakeful_detect::{Cause, Level};

use crate::browser::{
    link::{Device, Link},
    now_s,
    serial::{Peer, Port},
    transport::LinkEvent,
};
use crate::state::read_only::ReadOnly;

const TEST_S: f64 = 1.0;

/// Whether the unit is there, and answers its heartbeat.
#[derive(Clone, PartialEq)]
pub enum BuzzerState {
    Absent,
    /// It could not be opened, for this reason.
    Refused(String),
    Starting,
    Answering,
    Silent,
}

/// Has the unit repeat each alert, and sends the heartbeat without which it sounds by itself.
#[derive(Clone, Copy)]
pub struct Buzzer {
    pub state: ReadOnly<BuzzerState>,
    link: StoredValue<Link, LocalStorage>,
    /// `None` until its port has been opened.
    mirror: StoredValue<Option<Mirror>>,
    test_until_s: StoredValue<f64>,
}

impl Buzzer {
    pub fn new() -> Self {
        Self {
            state: ReadOnly::new(BuzzerState::Absent),
            link: StoredValue::new_local(Link::default()),
            mirror: StoredValue::default(),
            test_until_s: StoredValue::default(),
        }
    }

    pub fn connect(self, port: Port) {
        self.disconnect();
        self.state.set(BuzzerState::Starting);
        self.open(Device::Serial { port: port.leading_to(Peer::Buzzer), baud: BAUD });
    }

    pub fn disconnect(self) {
        self.stand_down();
        self.link.read_value().close();
        self.mirror.set_value(None);
        self.state.set(BuzzerState::Absent);
    }

    pub fn port(self) -> Option<Port> {
        self.link.read_value().port().filter(|_| self.mirror.read_value().is_some())
    }

    pub fn test(self) {
        self.test_until_s.set_value(now_s() + TEST_S);
    }

    /// Monitoring has ended on purpose, so the unit must not miss its heartbeat.
    pub(super) fn stand_down(self) {
        // Twice, since half a line left by a drop spoils the next, and nothing follows this one.
        self.link.read_value().write(&Sound::Off.line().repeat(2));
        self.change_mirror(Mirror::stand_down);
    }

    /// Sends the heartbeat. Returns whether the unit has just been found missing.
    pub(super) fn mirror(self, sounding: Option<Cause>, chimes: bool) -> bool {
        let now_s = now_s();
        let sound = match sounding.map(Cause::level) {
            Some(Level::Alarm) => Sound::Alarm,
            Some(Level::Fault) => Sound::Fault,
            Some(Level::Warning) => Sound::Warning,
            Some(Level::Nudge) => Sound::Nudge,
            _ if now_s < self.test_until_s.get_value() => Sound::Alarm,
            _ if chimes => Sound::Advisory,
            _ => Sound::Quiet,
        };
        let polled =
            self.change_mirror(|mirror| (mirror.poll(sound, now_s), mirror.is_answering(now_s)));
        let Some((order, is_answering)) = polled else { return false };
        let link = self.link.get_value();
        match (order, link.device()) {
            (Some(Order::Write(line)), _) => link.write(&line),
            (Some(_), Some(device)) => self.open(device),
            _ => {}
        }
        let state = match is_answering {
            Some(true) => BuzzerState::Answering,
            Some(false) => BuzzerState::Silent,
            None => BuzzerState::Starting,
        };
        let has_gone = state == BuzzerState::Silent && self.state.get_untracked() != state;
        self.state.set_if_changed(state);
        has_gone
    }

    fn open(self, device: Device) {
        let listener = Rc::new(move |event| {
            self.change_mirror(|mirror| match event {
                LinkEvent::Bytes(bytes) => mirror.hear(&bytes),
                LinkEvent::Lost => mirror.lost(now_s()),
                LinkEvent::FramingError | LinkEvent::Overrun => {}
            });
        });
        spawn_local(async move {
            match self.link.get_value().open(device, listener).await {
                Some(Ok(())) => self.mirror.write_value().get_or_insert_default().opened(),
                Some(Err(error)) if self.mirror.read_value().is_none() => {
                    self.state.set(BuzzerState::Refused(error.to_string()));
                }
                Some(Err(_)) => drop(self.change_mirror(|mirror| mirror.lost(now_s()))),
                None => {}
            }
        });
    }

    fn change_mirror<T>(self, change: impl FnOnce(&mut Mirror) -> T) -> Option<T> {
        self.mirror.write_value().as_mut().map(change)
    }
}
