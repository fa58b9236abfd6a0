//! One state of the eyes from the lids and from alpha. Either can see them close; the lids are the
//! quicker, and the surer of when they open.

use super::state::Eyes;
use crate::{Event, EventKind, rules::ALPHA_LAG_S};

/// What one kind of evidence says.
#[derive(Clone, Copy)]
pub(super) struct Opinion {
    pub eyes: Eyes,
    pub eyes_closed: Option<f32>,
    /// False where a check passed without it: it may then raise an alarm, but cannot reassure.
    pub may_reassure: bool,
}

impl Opinion {
    pub fn probability(self) -> Option<f32> {
        self.eyes_closed.filter(|_| self.may_reassure || self.eyes.are_closed())
    }
}

#[derive(Default)]
pub(super) struct EyeStateFusion {
    before: [Eyes; 2],
    closed_since_s: Option<f64>,
    /// After the evidence that saw a closure goes blind, the other gets time to catch up.
    unknown_until_s: f64,
}

impl EyeStateFusion {
    pub fn ongoing_closure(&self, time_s: f64) -> Option<Event> {
        Some(Event::spanning(EventKind::Closure, self.closed_since_s?, time_s))
    }

    /// Gives the state, and a closure that has just ended: at `reopened_s` if that is known.
    pub fn update(
        &mut self,
        time_s: f64,
        opinions: [Opinion; 2],
        reopened_s: Option<f64>,
    ) -> (Eyes, Option<Event>) {
        let now = opinions.map(|opinion| opinion.eyes);
        let before = std::mem::replace(&mut self.before, now);
        if before.iter().zip(now).any(|(before, now)| before.are_closed() && now == Eyes::Unknown) {
            self.unknown_until_s = time_s + ALPHA_LAG_S;
        }
        if let Some(since_s) = now.into_iter().find_map(Eyes::closed_since_s) {
            return (Eyes::Closed { since_s: *self.closed_since_s.get_or_insert(since_s) }, None);
        }
        let ended = self.ongoing_closure(reopened_s.unwrap_or(time_s));
        self.closed_since_s = None;
        let is_open = opinions.iter().any(|it| it.may_reassure && it.eyes == Eyes::Open);
        (if is_open && time_s >= self.unknown_until_s { Eyes::Open } else { Eyes::Unknown }, ended)
    }
}
