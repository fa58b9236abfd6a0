//! What the engine says now.

use leptos::prelude::*;
use wakeful_detect::{Decision, Status};
use wakeful_recording::ChannelInfo;

use crate::state::read_only::ReadOnly;

/// The present state and what it rests on. The past is in the [`Log`](super::log::Log).
#[derive(Clone, Copy, Default)]
pub struct Readings {
    /// What is shown and heard. It is the supervisor's, which may overrule the engine's.
    pub status: ReadOnly<Status>,
    pub latest: ReadOnly<Option<Decision>>,
    pub channels: ReadOnly<Vec<ChannelInfo>>,
}

impl Readings {
    /// For a list from which a channel is chosen.
    pub fn numbered_channel_names(self) -> Vec<(usize, String)> {
        self.channels.read().iter().map(|info| info.name.clone()).enumerate().collect()
    }
}
