//! The state of the eyes by the probability that an EEG detector gives.

use crate::{
    evidence::Eyes,
    rules::{ALPHA_EVIDENCE, ALPHA_FLOOR, ALPHA_GONE_STEPS, ALPHA_LAG_S, CAUTIOUS_ALPHA_FLOOR},
};

/// About how long after the lids move the probability crosses one half.
const LAG_S: f64 = 1.0;

/// Turns the probability of closed eyes into sustained closures.
#[derive(Default)]
pub(crate) struct AlphaTracker {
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
        let is_closed = self.eyes.are_closed();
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

    /// The eyes have been told to open, and the alpha that lingers is the cued closure's.
    pub fn end_cued_closure(&mut self, time_s: f64) {
        let until_s = time_s + ALPHA_LAG_S / 2.0;
        if self.eyes != Eyes::Unknown {
            *self = Self {
                eyes: Eyes::Open,
                previous_end_s: until_s - LAG_S,
                stale_until_s: until_s,
                ..Self::default()
            };
        }
    }
}
