//! The one place where the detectors' opinions become a state of the eyes. Either the lids or alpha
//! can see them close. Beside the lids, only the lids can show them open.

use super::checking::Proven;
use crate::{
    Event, EventKind,
    evidence::{Amplifier, Blink, BlinkWait, ByDetector, Eyes, Opinion},
    rules::{ALPHA_LAG_S, ALPHA_OVERRULES_S},
};

/// The state of the eyes, and what was seen of them in one step.
pub(crate) struct EyeReport {
    pub eyes: Eyes,
    pub eyes_closed: Option<f32>,
    /// "Open" means no more than that alpha is missing.
    pub is_by_alpha_alone: bool,
    pub wait: Option<BlinkWait>,
    /// The lids are being followed, so a lack of their events means something.
    pub sees_lids: bool,
    pub events: Vec<Event>,
    pub blinks: Vec<Blink>,
    pub amplifier: Option<Amplifier>,
}

impl EyeReport {
    /// There is an answer, or a good channel that has not waited long for a blink.
    pub fn has_signal(&self) -> bool {
        self.eyes_closed.is_some() || self.wait.is_some_and(|wait| !wait.is_overdue)
    }
}

#[derive(Default)]
pub(super) struct Fusion {
    closed_since_s: Option<f64>,
    /// When alpha last showed closed eyes. Only a later proof shows them open.
    alpha_closed_s: Option<f64>,
}

impl Fusion {
    pub fn ongoing_closure(&self, time_s: f64) -> Option<Event> {
        Some(Event::spanning(EventKind::Closure, self.closed_since_s?, time_s))
    }

    pub fn update(
        &mut self,
        time_s: f64,
        opinions: ByDetector<Opinion>,
        proven: Option<Proven>,
    ) -> EyeReport {
        let ByDetector { lids, alpha, classic } = opinions;
        let is_by_alpha_alone = classic.is_some() || !lids_lead(&lids, &alpha, proven);
        let sees_lids =
            lids.eyes != Eyes::Unknown || (lids.wait.is_some() && lids.proven_s.is_some());
        let (eyes, eyes_closed) = match &classic {
            Some(classic) => (classic.eyes, classic.eyes_closed),
            None if !is_by_alpha_alone => self.led_by_lids(time_s, &lids, &alpha),
            None if lids.eyes.are_closed() => (lids.eyes, lids.eyes_closed),
            None => (alpha.eyes, alpha.eyes_closed),
        };
        let mut events = lids.events;
        let mut reopened_s = lids.reopened_s.or(alpha.reopened_s);
        if let Some(classic) = classic {
            events.retain(|event| event.kind != EventKind::Closure);
            events.extend(classic.events.into_iter().filter(|_| !sees_lids));
            reopened_s = classic.reopened_s;
        }
        let eyes = match eyes {
            Eyes::Closed { since_s } => {
                Eyes::Closed { since_s: *self.closed_since_s.get_or_insert(since_s) }
            }
            Eyes::Open | Eyes::Unknown => {
                events.extend(self.ongoing_closure(reopened_s.unwrap_or(time_s)));
                self.closed_since_s = None;
                eyes
            }
        };
        // Where alpha has put open lids in doubt, a blink is awaited too.
        let wait = lids.wait.or((lids.eyes == Eyes::Open).then(BlinkWait::default));
        let wait = wait.filter(|_| eyes_closed.is_none() && !is_by_alpha_alone);
        EyeReport {
            eyes,
            eyes_closed,
            is_by_alpha_alone,
            wait,
            sees_lids,
            events,
            blinks: lids.blinks,
            amplifier: lids.amplifier,
        }
    }

    fn led_by_lids(&mut self, time_s: f64, lids: &Opinion, alpha: &Opinion) -> (Eyes, Option<f32>) {
        if lids.eyes.are_closed() {
            return (lids.eyes, lids.eyes_closed);
        }
        let proven_s = lids.proven_s.unwrap_or(f64::NEG_INFINITY);
        // Alpha lingers after the eyes have opened.
        if let Eyes::Closed { since_s } = alpha.eyes
            && time_s - proven_s > ALPHA_LAG_S
        {
            let since_s = since_s.max(proven_s);
            self.alpha_closed_s = Some(since_s);
            let is_sure = lids.eyes != Eyes::Open || time_s - since_s >= ALPHA_OVERRULES_S;
            if is_sure && !is_beside(&alpha.channels, &lids.channels) {
                return (Eyes::Closed { since_s }, alpha.eyes_closed);
            }
        }
        self.alpha_closed_s.take_if(|closed_s| proven_s > *closed_s);
        if self.alpha_closed_s.is_some() {
            (Eyes::Unknown, None)
        } else {
            (lids.eyes, lids.eyes_closed)
        }
    }
}

/// Whether the lids have the last word on open eyes. They do not if their channel may show no eyes.
fn lids_lead(lids: &Opinion, alpha: &Opinion, proven: Option<Proven>) -> bool {
    proven.is_some_and(|proven| proven.lids) || lids.knows_blinks || alpha.channels.is_empty()
}

/// Whether alpha is read only from channels that show the lids. Open eyes give bursts of it there
/// too, and the lid network already weighs it against what the lids do.
pub(super) fn is_beside(alpha_channels: &[usize], lid_channels: &[usize]) -> bool {
    alpha_channels.iter().all(|channel| lid_channels.contains(channel))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The lids last proved open at 10 s, and another channel has had alpha since then.
    fn fused(time_s: f64, eyes: Eyes) -> Eyes {
        let lids = Opinion { eyes, proven_s: Some(10.0), channels: vec![0], ..Opinion::default() };
        let alpha = Opinion {
            eyes: Eyes::Closed { since_s: 10.0 },
            channels: vec![1],
            ..Opinion::default()
        };
        Fusion::default().led_by_lids(time_s, &lids, &alpha).0
    }

    #[test]
    fn a_burst_of_alpha_puts_open_lids_in_doubt_and_lasting_alpha_overrules_them() {
        let closed = Eyes::Closed { since_s: 10.0 };
        let states = [12.0, 13.0, 15.0].map(|time_s| fused(time_s, Eyes::Open));
        assert_eq!(states, [Eyes::Open, Eyes::Unknown, closed]);
        assert_eq!(fused(13.0, Eyes::Unknown), closed);
    }
}
