//! The alarm for closed eyes: when it starts, grows, ends and comes back.

use super::{Acknowledgement, Cause};
use crate::{
    Eyes, Findings,
    rules::{ALARM_SNOOZE_S, DOUBTFUL_REOPENING_S, LATCH_S, URGENT_S},
};

#[derive(Clone, Copy)]
struct Alarm {
    since_s: f64,
    cause: Cause,
    /// Only an acknowledgement ends it.
    is_latched: bool,
}

#[derive(Default)]
pub(super) struct AlarmRule {
    sounding: Option<Alarm>,
    /// When open eyes ended an alarm.
    ended_s: Option<f64>,
    /// When the present closure was acknowledged.
    acknowledged_s: Option<f64>,
    /// The driver has shown that the present closure is false.
    is_dismissed: bool,
}

impl AlarmRule {
    /// The findings, without a closure that is to raise no alarm.
    pub fn as_judged(&mut self, findings: Findings) -> Findings {
        self.is_dismissed &= findings.eyes.are_closed();
        if self.is_dismissed {
            // It would hide a real closure, so nudges take over until it ends.
            return Findings { eyes: Eyes::Unknown, is_proof_stale: true, ..findings };
        }
        // Eyes that close on a cue start no alarm, and end none.
        if findings.is_checking && findings.eyes.are_closed() && self.sounding.is_none() {
            self.ended_s = None;
            return Findings { eyes: Eyes::Unknown, ..findings };
        }
        findings
    }

    pub fn update(&mut self, findings: &Findings) -> Option<Cause> {
        let &Findings { time_s, eyes, .. } = findings;
        if eyes == Eyes::Open {
            self.acknowledged_s = None;
            if self.sounding.take_if(|alarm| !alarm.is_latched).is_some() {
                self.ended_s = Some(time_s);
            }
            return None;
        }
        let before = self.sounding();
        let Alarm { since_s, cause, .. } = self.sounding.or_else(|| self.begin(findings))?;
        let seen_s = eyes.closed_since_s().map_or(0.0, |closed_s| time_s - closed_s.max(since_s));
        let seen = cause.max(cause_after(seen_s));
        // It grows as urgent without a signal, but claims no length that was not seen.
        let cause = if seen >= cause_after(time_s - since_s) { seen } else { Cause::NotSeenToOpen };
        self.sounding = Some(Alarm { since_s, cause, is_latched: time_s - since_s >= LATCH_S });
        (before != Some(cause)).then_some(cause)
    }

    pub fn acknowledge(&mut self, time_s: f64, eyes: Eyes, how: Acknowledgement) {
        if self.insists(eyes) {
            if how != Acknowledgement::Hold {
                return;
            }
            self.is_dismissed = true;
            self.acknowledged_s = None;
            self.sounding = None;
        } else if self.sounding.take().is_some() {
            self.acknowledged_s = Some(time_s);
            self.ended_s = None;
        }
    }

    pub fn sounding(&self) -> Option<Cause> {
        self.sounding.map(|alarm| alarm.cause)
    }

    pub fn insists(&self, eyes: Eyes) -> bool {
        self.acknowledged_s.is_some() && eyes.are_closed()
    }

    pub fn is_dismissed(&self) -> bool {
        self.is_dismissed
    }

    fn begin(&mut self, &Findings { time_s, eyes, has_gap, .. }: &Findings) -> Option<Alarm> {
        let (since_s, cause) = match (eyes.closed_since_s(), self.acknowledged_s) {
            (Some(_), Some(at_s)) if time_s < at_s + ALARM_SNOOZE_S => return None,
            (Some(since_s), at_s) => (since_s.max(at_s.unwrap_or(since_s)), Cause::EyesClosed),
            (None, _) => {
                // A link that drops casts no doubt on what came before it.
                let is_doubtful = time_s - self.ended_s.take()? <= DOUBTFUL_REOPENING_S && !has_gap;
                is_doubtful.then_some((time_s, Cause::NotSeenToOpen))?
            }
        };
        Some(Alarm { since_s, cause, is_latched: false })
    }
}

fn cause_after(closed_s: f64) -> Cause {
    if closed_s >= LATCH_S {
        Cause::EyesClosed6s
    } else if closed_s >= URGENT_S {
        Cause::EyesClosed3s
    } else {
        Cause::EyesClosed
    }
}
