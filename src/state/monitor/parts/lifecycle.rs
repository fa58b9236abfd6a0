//! What kind of session there is, and how far it has come.

use leptos::prelude::*;

use crate::state::read_only::ReadOnly;

/// Where a session's samples come from.
#[derive(Clone, Default, PartialEq)]
pub enum Origin {
    Board,
    /// A replay, with the recording's title.
    File(String),
    #[default]
    Demo,
}

/// How far a session has come.
#[derive(Clone, Default, PartialEq)]
pub enum Phase {
    /// On the start screen.
    #[default]
    Idle,
    Starting,
    Running,
    /// For a rest, and until the first update after it. Nothing is monitored.
    Paused,
    Ended,
    /// With the cause.
    Crashed(String),
}

/// Decides which screen is shown, and which requests make sense.
#[derive(Clone, Copy, Default)]
pub struct Lifecycle {
    pub phase: ReadOnly<Phase>,
    pub origin: ReadOnly<Origin>,
    pub(in crate::state::monitor) is_resumed: StoredValue<bool>,
}

impl Lifecycle {
    /// Whether this session takes up a drive that broke off, so that its set-up has been done.
    pub fn is_resumed(self) -> bool {
        self.is_resumed.get_value()
    }
}
