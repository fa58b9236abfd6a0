//! Keeps false alarms rare on restless EOG, as a radar's threshold follows its clutter. Held
//! looks come in spells, and most of them fall short of an alarm; those that do show that the next
//! one needs more certainty.

use crate::{
    STEP_S,
    rules::{
        Certainty, NEAR_MISS_MEMORY_S, NEAR_MISS_ODDS, NEAR_MISS_PROBABILITY, RESTLESS_PROBABILITY,
    },
};

/// A blink has been named within this many steps of its end.
const NAMING_STEPS: u32 = 4;
/// Or a long spell would take long to fade.
const MOST_COUNTED: f32 = 4.0;

/// Recent rises in the probability of a sustained closure that came to nothing.
#[derive(Default)]
pub(super) struct NearMisses {
    /// Each fades with time.
    count: f32,
    /// Steps since the probability was last raised, until that counts or is explained.
    pending_steps: Option<u32>,
}

impl NearMisses {
    /// Takes a step's probability.
    pub fn update(&mut self, sustained: f32) {
        self.count *= 1.0 - (STEP_S / NEAR_MISS_MEMORY_S) as f32;
        let is_raised = sustained > NEAR_MISS_PROBABILITY;
        self.pending_steps = if is_raised { Some(0) } else { self.pending_steps.map(|it| it + 1) };
        if self.pending_steps.take_if(|steps| *steps > NAMING_STEPS).is_some() {
            self.count = (self.count + 1.0).min(MOST_COUNTED);
        }
    }

    /// The latest rise was the lids: they are closed, or have blinked slowly.
    pub fn explain_latest(&mut self) {
        self.pending_steps = None;
    }

    /// The certainty that a closure needs now, where a calm signal would need `usual`.
    pub fn raised(&self, usual: Certainty) -> Certainty {
        Certainty {
            any_lids: self.threshold(usual.any_lids),
            quick_lids: self.threshold(usual.quick_lids),
        }
    }

    fn threshold(&self, usual: f32) -> f32 {
        let odds = usual / (1.0 - usual) * NEAR_MISS_ODDS.powf(self.count);
        (odds / (1.0 + odds)).min(RESTLESS_PROBABILITY)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after(rises: usize, is_explained: bool, calm_s: f64) -> f32 {
        let mut near_misses = NearMisses::default();
        for _ in 0..rises {
            [0.2, 0.4, 0.0].into_iter().for_each(|sustained| near_misses.update(sustained));
            if is_explained {
                near_misses.explain_latest();
            }
            (0..2 * NAMING_STEPS).for_each(|_| near_misses.update(0.0));
        }
        (0..(calm_s / STEP_S) as usize).for_each(|_| near_misses.update(0.0));
        near_misses.threshold(0.5)
    }

    #[test]
    fn they_raise_the_threshold_only_so_far_and_only_for_a_while() {
        assert!(after(1, false, 0.0) > 0.7 && after(100, false, 0.0) <= RESTLESS_PROBABILITY);
        assert!(after(100, false, 400.0) < 0.53);
    }

    #[test]
    fn closures_do_not_raise_it() {
        assert_eq!(after(10, true, 0.0), 0.5);
    }
}
