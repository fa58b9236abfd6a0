//! The app's side of the buzzer unit's protocol. See docs/firmware.md.

use crate::{Order, backoff::Backoff};

/// The baud rate of the buzzer unit's sketch, and of an HC-05 from the factory.
pub const BAUD: u32 = 9600;
const HEARTBEAT_S: f64 = 0.25;
const ANSWER: &[u8] = b"wakeful-buzzer";
/// The unit's own watchdog waits as long.
const SILENCE_S: f64 = 2.0;
/// Opening its port resets it.
const BOOT_S: f64 = 2.5;
const STALE_S: f64 = 6.0;

/// What the buzzer unit can be told to play.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sound {
    /// Monitoring was ended on purpose, so the unit does not miss the heartbeat.
    Off,
    /// Nothing.
    Quiet,
    /// One tick.
    Nudge,
    /// One chime.
    Advisory,
    /// The drowsiness warning.
    Warning,
    /// The alarm for closed eyes.
    Alarm,
    /// The fault's tone.
    Fault,
}

impl Sound {
    /// The command that asks for it, as sent.
    pub fn line(self) -> &'static [u8] {
        match self {
            Self::Off => b"!off\n",
            Self::Quiet => b"!quiet\n",
            Self::Nudge => b"!nudge\n",
            Self::Advisory => b"!advisory\n",
            Self::Warning => b"!warning\n",
            Self::Alarm => b"!alarm\n",
            Self::Fault => b"!fault\n",
        }
    }
}

/// Keeps a buzzer unit in step with the alerts, and notices when it has gone.
#[derive(Default)]
pub struct Mirror {
    backoff: Backoff,
    sent: Option<(Sound, f64)>,
    matched: usize,
    /// When the first line that has had no answer was sent.
    unanswered_s: Option<f64>,
    has_answered: bool,
    was_lost: bool,
}

impl Mirror {
    /// The unit's port has been opened.
    pub fn opened(&mut self) {
        self.backoff.opened();
        (self.sent, self.unanswered_s, self.has_answered) = (None, None, false);
    }

    /// The unit's port has closed, or could not be opened.
    pub fn lost(&mut self, now_s: f64) {
        self.backoff.lost(now_s);
        self.was_lost = true;
    }

    /// The heartbeat pauses between sessions, and no answer is owed meanwhile.
    pub fn stand_down(&mut self) {
        (self.sent, self.unanswered_s) = (None, None);
    }

    /// Takes what the unit has sent.
    pub fn hear(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            let restart = usize::from(byte == ANSWER[0]);
            self.matched = if byte == ANSWER[self.matched] { self.matched + 1 } else { restart };
            if self.matched == ANSWER.len() {
                (self.matched, self.unanswered_s) = (0, None);
                (self.has_answered, self.was_lost) = (true, false);
                self.backoff.proven();
            }
        }
    }

    /// Call whenever the engine reports, and from nowhere else: the heartbeat vouches for it.
    pub fn poll(&mut self, sound: Sound, now_s: f64) -> Option<Order> {
        let is_stale = self.unanswered_s.is_some_and(|since_s| now_s - since_s > STALE_S);
        if self.backoff.is_due(now_s) || (self.backoff.is_open() && is_stale) {
            self.backoff.attempting(now_s);
            self.was_lost = true;
            return Some(Order::Reopen { baud: None });
        }
        let is_due =
            self.sent.is_none_or(|(sent, at_s)| sent != sound || now_s - at_s >= HEARTBEAT_S);
        (self.backoff.is_open() && is_due).then(|| {
            // A unit that does not know the nudge ignores its line, and must not miss the heartbeat.
            let has_ticked =
                sound == Sound::Nudge && self.sent.is_some_and(|(sent, _)| sent == sound);
            self.sent = Some((sound, now_s));
            self.unanswered_s.get_or_insert(now_s);
            Order::Write(if has_ticked { Sound::Quiet } else { sound }.line().into())
        })
    }

    /// `None` while it may still be starting.
    pub fn is_answering(&self, now_s: f64) -> Option<bool> {
        let patience_s = if self.has_answered { SILENCE_S } else { SILENCE_S + BOOT_S };
        if self.was_lost || self.unanswered_s.is_some_and(|since_s| now_s - since_s > patience_s) {
            return Some(false);
        }
        self.has_answered.then_some(true)
    }
}
