//! When the proof of open eyes is stale, asks for a blink, and sounds the alarm if none comes.

use super::Cause;
use crate::{
    Eyes, Findings,
    rules::{ALARM_AFTER_S, LATCH_S, NUDGE_ANSWER_S, STALE_AFTER_S},
};

#[derive(Clone, Copy, Default)]
enum Stage {
    #[default]
    Idle,
    /// Nobody could hear it, so it is only listed.
    Listed,
    Asked {
        at_s: f64,
    },
    Unanswered {
        since_s: f64,
    },
}

#[derive(Default)]
pub(super) struct NudgeRule {
    stage: Stage,
    /// A key press shows a waking driver, so it is as good as a blink for a while.
    quiet_until_s: f64,
}

impl NudgeRule {
    /// `is_superfluous` while an alarm or a fault already calls for the driver.
    pub fn update(
        &mut self,
        findings: &Findings,
        is_nudge_heard: bool,
        is_superfluous: bool,
    ) -> Option<Cause> {
        let &Findings { time_s, eyes, is_proof_stale, .. } = findings;
        let is_cued = findings.is_cued || findings.is_checking;
        let is_due = is_proof_stale && !is_superfluous && time_s >= self.quiet_until_s;
        let (stage, alert) = match self.stage {
            // As after a long closure, only an acknowledgement ends it.
            Stage::Unanswered { since_s } if time_s - since_s >= LATCH_S - ALARM_AFTER_S => {
                return None;
            }
            _ if eyes == Eyes::Open => (Stage::Idle, None),
            Stage::Unanswered { .. } => return None,
            _ if is_cued || eyes.are_closed() => (Stage::Idle, None),
            Stage::Asked { .. } if !is_nudge_heard => (Stage::Listed, None),
            Stage::Asked { at_s } if time_s - at_s >= NUDGE_ANSWER_S => {
                (Stage::Unanswered { since_s: time_s }, Some(Cause::NudgeUnanswered))
            }
            Stage::Idle | Stage::Listed if is_due && is_nudge_heard => {
                (Stage::Asked { at_s: time_s }, Some(Cause::NoProof))
            }
            Stage::Idle if is_due => (Stage::Listed, Some(Cause::NoProof)),
            Stage::Idle | Stage::Listed | Stage::Asked { .. } => return None,
        };
        self.stage = stage;
        alert
    }

    pub fn acknowledge(&mut self, time_s: f64) {
        self.stage = Stage::Idle;
        self.quiet_until_s = time_s + STALE_AFTER_S.end;
    }

    pub fn nudge(&self) -> Option<Cause> {
        matches!(self.stage, Stage::Asked { .. }).then_some(Cause::NoProof)
    }

    pub fn alarm(&self) -> Option<Cause> {
        matches!(self.stage, Stage::Unanswered { .. }).then_some(Cause::NudgeUnanswered)
    }
}
