//! Pausing and ending a drive with one key.
//!
//! A sleeping hand can hold a key down, and a startled one can press it many times. So it takes
//! both: a hold, and then a count of presses.

use crate::answer::COUNT_GAP_S;

/// How long a key or a button must be held.
pub const HOLD_S: f64 = 1.5;
/// Time to hear the choices and begin to press.
const OPEN_S: f64 = 10.0;

/// What the key has asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MenuEvent {
    /// A short press, with the menu closed.
    Press,
    /// The key has been held. Say the choices.
    Opened,
    /// Two presses.
    Pause,
    /// Three presses.
    Stop,
    /// Any other count, or none in time.
    Dismissed,
}

#[derive(Clone, Copy, Default)]
enum Stage {
    #[default]
    Closed,
    Held {
        since_s: f64,
    },
    Open {
        presses: u8,
        until_s: f64,
    },
}

/// Give it the key's movements and the time, of any steady clock.
#[derive(Clone, Copy, Default)]
pub struct KeyMenu(Stage);

impl KeyMenu {
    /// The key has gone down. Leave out the keyboard's own repeats.
    pub fn press(&mut self, now_s: f64) {
        self.0 = match self.0 {
            Stage::Open { presses, .. } => {
                Stage::Open { presses: presses.saturating_add(1), until_s: now_s + COUNT_GAP_S }
            }
            Stage::Closed | Stage::Held { .. } => Stage::Held { since_s: now_s },
        };
    }

    /// The key has come up.
    pub fn release(&mut self) -> Option<MenuEvent> {
        matches!(self.0, Stage::Held { .. }).then(|| self.end(MenuEvent::Press))
    }

    /// Call several times a second.
    pub fn poll(&mut self, now_s: f64) -> Option<MenuEvent> {
        match self.0 {
            Stage::Held { since_s } if now_s - since_s >= HOLD_S => {
                self.0 = Stage::Open { presses: 0, until_s: now_s + OPEN_S };
                Some(MenuEvent::Opened)
            }
            Stage::Open { presses, until_s } if now_s >= until_s => Some(self.end(match presses {
                2 => MenuEvent::Pause,
                3 => MenuEvent::Stop,
                _ => MenuEvent::Dismissed,
            })),
            _ => None,
        }
    }

    /// For when an alert or a prompt needs the key.
    pub fn close(&mut self) {
        self.0 = Stage::Closed;
    }

    /// The key is not held and no presses are being counted, so [`Self::poll`] has nothing to do.
    pub fn is_idle(&self) -> bool {
        matches!(self.0, Stage::Closed)
    }

    /// Whether presses are being counted.
    pub fn is_open(&self) -> bool {
        matches!(self.0, Stage::Open { .. })
    }

    fn end(&mut self, event: MenuEvent) -> MenuEvent {
        self.close();
        event
    }
}
