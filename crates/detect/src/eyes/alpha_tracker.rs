//! The state of the eyes by the probability that an EEG detector gives.

use super::state::Eyes;
use crate::rules::{ALPHA_EVIDENCE, ALPHA_FLOOR, ALPHA_GONE_STEPS, CAUTIOUS_ALPHA_FLOOR};

/// About how long after the lids move the probability crosses one half.
const LAG_S: f64 = 1.0;

/// Turns the probability of closed eyes into sustained closures.
#[derive(Default)]
pub(super) struct AlphaTracker {
    eyes: Eyes,
    /// When the probability last crossed one half, and whether it went up.
    crossing: Option<(f64, bool)>,
    evidence: f32,
    open_steps: u32,
    previous_end_s: f64,
    stale_until_s: f64,
}

impl AlphaTracker {
    pub fn eyes(&self) -> Eyes {
        self.eyes
    }

    /// Whether any alpha has been counted towards a closure.
    pub fn has_evidence(&self) -> bool {
        self.evidence > 0.0
    }

    /// Returns when the eyes opened, if that has just become clear.
    pub fn update(
        &mut self,
        time_s: f64,
        p: Option<f32>,
        may_be_noise: bool,
        is_cautious: bool,
    ) -> Option<f64> {
        let Some(p) = p else {
            *self = Self { previous_end_s: time_s, ..Self::default() };
            return None;
        };
        if time_s < self.stale_until_s {
            return None;
        }
        let above = p >= 0.5;
        let crossed_s =
            self.crossing.filter(|&(_, up)| up == above).map_or(time_s, |(at_s, _)| at_s);
        self.crossing = Some((crossed_s, above));
        let floor = if is_cautious { CAUTIOUS_ALPHA_FLOOR } else { ALPHA_FLOOR };
        self.evidence = (self.evidence + p - floor).clamp(0.0, ALPHA_EVIDENCE);
        let is_closed = matches!(self.eyes, Eyes::Closed { .. });
        // Noise has no alpha either, so it must not end a closure.
        self.open_steps =
            if above || (may_be_noise && is_closed) { 0 } else { self.open_steps + 1 };

        if self.open_steps >= ALPHA_GONE_STEPS {
            self.eyes = Eyes::Open;
            return is_closed
                .then_some(crossed_s - LAG_S)
                .inspect(|&end_s| self.previous_end_s = end_s);
        }
        if self.evidence >= ALPHA_EVIDENCE && !is_closed {
            self.eyes = Eyes::Closed { since_s: (crossed_s - LAG_S).max(self.previous_end_s) };
        }
        None
    }

    /// The eyes are known to have opened, and the alpha that lingers until `until_s` is stale.
    pub fn overrule(&mut self, until_s: f64) {
        if self.eyes != Eyes::Unknown {
            *self = Self {
                eyes: Eyes::Open,
                previous_end_s: until_s - LAG_S,
                stale_until_s: until_s,
                ..Self::default()
            };
        }
    }

    /// The lids show that the alpha so far came from open eyes. It does not end a closure, in
    /// which lids can flutter.
    pub fn discard_evidence(&mut self, until_s: f64) {
        if self.eyes == Eyes::Open {
            self.overrule(until_s);
        }
    }
}
