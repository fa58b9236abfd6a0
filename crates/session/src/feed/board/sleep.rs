//! What a board's stream says of a time in which the computer may have slept.

use wakeful_boards::{Output, Timeline};

use super::{Board, Delivery};

/// Time enough to read out a port's buffer.
const STALE_S: f64 = 0.5;
/// Frames that run on for this long come from the board, and not from such a buffer.
const UNBROKEN_S: f64 = 1.5;

/// The calendar has jumped. If the board's counter runs on, it was only put forward.
pub(super) struct SuspectedSleep {
    length_s: f64,
    since_s: f64,
    is_proven: bool,
}

impl SuspectedSleep {
    /// Returns whether the sleep has been proven.
    pub fn hear(&mut self, output: &Output) -> bool {
        self.is_proven |=
            matches!(output, Output::Lost(_) | Output::Restarted | Output::Description(_));
        self.is_proven
    }
}

impl Board {
    /// The calendar has jumped by this much. [`Self::take_proven_sleep`] says if that was sleep.
    pub fn suspect_sleep(&mut self, length_s: f64, now_s: f64) {
        let has_counter =
            self.intake.source.as_ref().is_some_and(|(it, _)| it.counter_period.is_some());
        let is_proven = !(has_counter && self.is_flowing(now_s));
        let earlier_s = self.suspected_sleep.as_ref().map_or(0.0, |sleep| sleep.length_s);
        self.suspected_sleep =
            Some(SuspectedSleep { length_s: earlier_s + length_s, since_s: now_s, is_proven });
    }

    /// Its length. Call it often.
    pub fn take_proven_sleep(&mut self, now_s: f64) -> Option<f64> {
        let SuspectedSleep { length_s, since_s, is_proven } = *self.suspected_sleep.as_ref()?;
        let has_slept =
            is_proven || self.is_lost || now_s - self.arrived_s().max(since_s) > STALE_S;
        if has_slept || now_s - since_s >= UNBROKEN_S {
            self.suspected_sleep = None;
        }
        has_slept.then_some(length_s)
    }

    /// The board has run on while the computer slept, so its counter no longer says what was lost,
    /// and what a buffer has kept belongs to the gap.
    pub fn wake(&mut self, now_s: f64, out: &mut Vec<Delivery>) {
        self.place(Timeline::interrupt, now_s, out);
        self.stale_until_s = now_s + STALE_S;
        if let Some((_, timeline)) = &mut self.intake.source {
            timeline.add_restart();
            timeline.measure_afresh();
        }
    }
}
