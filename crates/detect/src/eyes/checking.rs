//! When closure checks fall due, and what the last one showed.

use super::check::{CheckFailure, CheckResult, CheckState, ClosureCue};
use crate::{STEP_S, rules::REFITTED_AFTER_S};

/// The evidence by which a check passed.
#[derive(Clone, Copy, Default)]
pub(super) struct Proven {
    pub lids: bool,
    pub alpha: bool,
}

#[derive(Default)]
pub(super) struct Checking {
    /// Soonest first.
    cues: Vec<ClosureCue>,
    /// Never `Running`, which is a matter of the time.
    state: CheckState,
    proven: Proven,
    /// Of the running check: its steps with a usable channel, and when a classic detector alarmed.
    pub usable_steps: usize,
    pub classic_alarm_s: Option<f64>,
    unusable_s: f64,
}

impl Checking {
    pub fn add(&mut self, cue: ClosureCue) {
        self.cues.insert(self.cues.partition_point(|it| it.start_s() <= cue.start_s()), cue);
    }

    pub fn next_cue(&self) -> Option<ClosureCue> {
        self.cues.first().copied()
    }

    pub fn running(&self, time_s: f64) -> Option<ClosureCue> {
        self.next_cue().filter(|cue| time_s > cue.start_s())
    }

    /// Drops the running check, or else the next.
    pub fn cancel(&mut self) -> Option<ClosureCue> {
        (self.usable_steps, self.classic_alarm_s) = (0, None);
        (!self.cues.is_empty()).then(|| self.cues.remove(0))
    }

    pub fn state(&self, time_s: f64) -> CheckState {
        if self.running(time_s).is_some() { CheckState::Running } else { self.state }
    }

    pub fn has_failed(&self) -> bool {
        matches!(self.state, CheckState::Failed(_))
    }

    /// `None` unless the last check passed, and still holds.
    pub fn proven(&self) -> Option<Proven> {
        (self.state == CheckState::Passed).then_some(self.proven)
    }

    pub fn conclude(&mut self, result: &CheckResult, proven: Proven) {
        self.cancel();
        self.proven = proven;
        self.state = result.failure.map_or(CheckState::Passed, CheckState::Failed);
    }

    /// Ends a running check without a finding, so what was known before it stands.
    pub fn interrupt(&mut self, time_s: f64) -> Option<CheckResult> {
        self.running(time_s)?;
        Some(CheckResult::failed(self.cancel()?, CheckFailure::Interrupted))
    }

    pub fn outdate(&mut self) {
        if self.state == CheckState::Passed {
            self.state = CheckState::Outdated;
        }
    }

    /// Electrodes that were off for long have probably been put back somewhere else.
    pub fn note_contact(&mut self, is_off: bool) {
        if !is_off && self.unusable_s >= REFITTED_AFTER_S {
            self.outdate();
        }
        self.unusable_s = if is_off { self.unusable_s + STEP_S } else { 0.0 };
    }
}
