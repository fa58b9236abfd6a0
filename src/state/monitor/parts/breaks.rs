//! A driver's breaks.

use gloo_timers::callback::Interval;
use leptos::prelude::*;

use crate::{browser::link::Device, state::read_only::ReadOnly};

/// The time since the last rest, and the rest that is under way.
#[derive(Clone, Copy, Default)]
pub struct Breaks {
    pub since_break_min: ReadOnly<u32>,
    /// A paused drive's board and worker are being started again.
    pub is_resuming: ReadOnly<bool>,
    pub(in crate::state::monitor) rest: StoredValue<Option<Rest>, LocalStorage>,
}

/// What is kept while a drive is paused.
pub(in crate::state::monitor) struct Rest {
    /// `None` for the demo.
    pub device: Option<Device>,
    pub _reminder: Interval,
}

impl Breaks {
    pub(in crate::state::monitor) fn end_rest(self) {
        self.rest.set_value(None);
        self.is_resuming.set_if_changed(false);
    }
}
