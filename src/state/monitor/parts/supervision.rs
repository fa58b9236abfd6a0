//! The watch that the page keeps over the worker.

use gloo_timers::callback::Interval;
use leptos::prelude::*;
use wakeful_session::{Announcer, Strain, Supervisor, Unwatched, Verdict};

use crate::state::read_only::ReadOnly;

/// The [`Supervisor`], while a session has one, and what it has found.
#[derive(Clone, Copy, Default)]
pub struct Supervision {
    pub strain: ReadOnly<Strain>,
    /// Why the eyes are not being watched, if they are not.
    pub unwatched: ReadOnly<Option<Unwatched>>,
    /// With the timer that polls it.
    pub(in crate::state::monitor) supervisor:
        StoredValue<Option<(Supervisor, Interval)>, LocalStorage>,
    pub(in crate::state::monitor) announcer: StoredValue<Announcer>,
}

impl Supervision {
    /// `None` while there is no supervisor.
    pub(in crate::state::monitor) fn tell<T>(
        self,
        tell: impl FnOnce(&mut Supervisor) -> T,
    ) -> Option<T> {
        self.supervisor.write_value().as_mut().map(|(supervisor, _)| tell(supervisor))
    }

    pub(in crate::state::monitor) fn follow_verdict(self, verdict: Verdict) {
        self.strain.set_if_changed(verdict.strain);
        self.unwatched.set_if_changed(verdict.unwatched);
    }
}
