//! When the lids count as closed. The labeller's certainty decides, and how much is needed depends
//! on what else the rise could be.

use super::{Class, Frame, LidStep, Visibility, movements::Movements, near_misses::NearMisses};
use crate::{
    STEP_S,
    rules::{
        ALARM_AFTER_S, CLOSURE, Certainty, DOUBTFUL_CLOSURE, EOG_QUICK_LIDS, FAST_DECAY_PER_S,
        HIGH_PASSED_CLOSURE, REPEATED_HIGH_PASSED_LIDS, REPEATED_QUICK_LIDS, REPEATS_WITHIN_S,
    },
};

/// From here on, a rise on EOG is examined for the marks of the gaze.
const NOTICED: Certainty = Certainty { any_lids: 0.14, quick_lids: EOG_QUICK_LIDS };
/// The labeller goes on speaking of one rise for about this long.
const RISE_S: f64 = 1.4;
/// The level before a glance is remembered for this long.
const GLANCE_S: f64 = 8.0;
/// On EOG, a yawn resembles creeping lids, but for its muscle noise.
const YAWN_PROBABILITY: f32 = 0.25;
const YAWN_ROUGHNESS: f32 = 1.9;
/// An edge that a gap has bent out of shape has been held for a second by this long after the gap.
const AFTER_GAP_S: f64 = 2.0;

/// What is known beside the labeller's frame.
pub(super) struct Context<'a> {
    pub now_s: f64,
    pub step: &'a LidStep,
    pub movements: &'a Movements,
    /// When the last closure ended.
    pub reopened_s: Option<f64>,
    /// The probability of a quick closure by which the lids passed the check, while that holds.
    pub checked: Option<f32>,
    pub may_be_loose: bool,
}

#[derive(Default)]
pub(super) struct Closing {
    pub near_misses: NearMisses,
    /// Until then, a rise is probably the gaze or a yawn.
    pub lookalike_until_s: f64,
    gap_until_s: f64,
}

impl Closing {
    /// Takes each step of open eyes, and gives when they closed if that has just become sure.
    pub fn closed_since_s(&mut self, context: &Context, frame: &Frame) -> Option<f64> {
        let &Context { now_s, step, movements, reopened_s, .. } = context;
        let has_just_opened = reopened_s.is_some_and(|at_s| now_s - at_s <= ALARM_AFTER_S);
        if !step.is_followed || has_just_opened || !self.has_sure_edge(context, frame) {
            return None;
        }
        let usual_s = now_s - ALARM_AFTER_S - 0.5 * STEP_S;
        let labelled_s = movements.lids_down_since_s();
        labelled_s.filter(|onset_s| (onset_s - usual_s).abs() < 0.7).or(Some(usual_s))
    }

    fn has_sure_edge(&mut self, context: &Context, frame: &Frame) -> bool {
        let &Context { now_s, step, movements, .. } = context;
        if step.has_gap {
            self.gap_until_s = now_s + AFTER_GAP_S;
        }
        // While the signal is lost, the trace holds its level whatever the lids do.
        if step.visibility == Visibility::Lost {
            return false;
        }
        if now_s < self.gap_until_s && movements.holds_rise() {
            return true;
        }
        let exceeds = |least: Certainty| {
            frame.sustained > least.any_lids || frame.sustained_quickly > least.quick_lids
        };
        let is_yawn = step.roughness > YAWN_ROUGHNESS
            && frame.classes[Class::Yawn as usize] > YAWN_PROBABILITY;
        if step.is_eog && (is_yawn || (exceeds(NOTICED) && may_be_gaze(context))) {
            self.lookalike_until_s = now_s + RISE_S;
        }
        let is_doubtful = now_s < self.lookalike_until_s || context.may_be_loose;
        exceeds(self.needed(context)) && (!is_doubtful || exceeds(DOUBTFUL_CLOSURE))
    }

    fn needed(&self, &Context { now_s, step, reopened_s, checked, .. }: &Context) -> Certainty {
        let is_high_passed = step.decay_per_s > FAST_DECAY_PER_S;
        let mut needed = if is_high_passed {
            HIGH_PASSED_CLOSURE
        } else if step.is_eog {
            Certainty { quick_lids: EOG_QUICK_LIDS, ..CLOSURE }
        } else {
            CLOSURE
        };
        match checked {
            Some(_) if reopened_s.is_some_and(|at_s| now_s - at_s < REPEATS_WITHIN_S) => {
                needed.quick_lids =
                    if is_high_passed { REPEATED_HIGH_PASSED_LIDS } else { REPEATED_QUICK_LIDS };
            }
            // What a check has proved stands: its near misses may be missed closures.
            Some(quick_lids) => needed.quick_lids = needed.quick_lids.min(quick_lids),
            None if step.is_eog => needed = self.near_misses.raised(needed),
            None => {}
        }
        needed
    }
}

fn may_be_gaze(&Context { now_s, movements, reopened_s, .. }: &Context) -> bool {
    // Just after a closure, the level that was held is that closure's.
    let is_settled = reopened_s.is_none_or(|at_s| now_s - at_s > GLANCE_S);
    (is_settled && movements.has_returned()) || movements.has_looked_up()
}
