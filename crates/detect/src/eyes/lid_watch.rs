//! The lids from end to end: their front end, a labeller, and the state that its frames give.

use std::ops::Range;

use wakeful_recording::Role;

use super::{
    check::ClosureCue,
    lid_tracker::{LidFindings, LidTracker},
};
use crate::{
    Error, STEP_S,
    channels::FrontEnd,
    evidence::lids::{Adaptation, Frame, LidFrontEnd, LidLabeller, LidStep, Reading},
    rules::{CHECKED_PROBABILITIES, CLOSURE},
};

/// The pulse that first shows the set-up lies this many steps back, and is still to be listed.
const FIRST_BLINK_STEPS: usize = 6;
/// Someone who expects the cue to open may be this far ahead of it.
const EARLY_OPENING_S: f64 = 0.4;

/// What the lids showed of a cued closure.
pub(super) struct LidVerdict {
    /// When the alarm would have sounded, if it would.
    pub alarm_s: Option<f64>,
    pub has_edges: bool,
}

/// A reading of the cued closure that raises the alarm.
#[derive(Clone, Copy)]
struct Pass<'a> {
    adaptation: &'a Adaptation,
    threshold: f32,
    alarm_s: f64,
    /// The eyes stay closed by it until the cue to open.
    is_held: bool,
}

impl Pass<'_> {
    fn merit(self) -> (f32, bool) {
        (self.threshold, self.is_held)
    }
}

pub(super) struct LidWatch {
    pub front_end: LidFrontEnd,
    pub tracker: LidTracker,
    labeller: Box<dyn LidLabeller>,
}

impl LidWatch {
    pub fn new(front_end: &FrontEnd, labeller: Box<dyn LidLabeller>) -> Self {
        let (front_end, tracker) = (LidFrontEnd::new(front_end), LidTracker::default());
        Self { front_end, tracker, labeller }
    }

    pub fn replace_channels(&mut self, front_end: &FrontEnd) {
        (self.front_end, self.tracker) = (LidFrontEnd::new(front_end), LidTracker::default());
    }

    /// For a channel whose role has changed.
    pub fn restart_channel(&mut self, channel: usize, front_end: &FrontEnd) {
        self.tracker.checked.take_if(|_| self.front_end.reads(channel));
        self.front_end.restart_channel(channel, front_end);
    }

    pub fn reads_eog(&self) -> bool {
        matches!(self.front_end.best_role(), Some(Role::EogV | Role::EogH))
    }

    pub fn step(
        &mut self,
        time_s: f64,
        front_end: &FrontEnd,
        cued_steps: usize,
    ) -> Result<LidFindings, Error> {
        let fresh_steps = if self.front_end.has_profile() { 1 } else { FIRST_BLINK_STEPS };
        let reading = self.front_end.step(front_end, cued_steps);
        self.tracker.checked.take_if(|_| self.front_end.has_changed());
        let Some(reading) = reading else {
            let frames = [Default::default()];
            return Ok(self.tracker.follow(time_s, &[LidStep::BLANK], &frames, 1, |_, _| ()));
        };
        self.follow(time_s, &reading, fresh_steps)
    }

    /// Keeps the clearest reading of the cued closure by which the alarm would have sounded.
    pub fn check(&mut self, time_s: f64, cue: ClosureCue) -> Result<LidVerdict, Error> {
        let adaptations = self.front_end.adaptations(cue.seen_at(time_s));
        let pass = self.best_pass(time_s, cue, &adaptations)?;
        let adaptation = pass.map_or(&Adaptation::BY_BLINKS, |it| it.adaptation);
        let alarm_s = pass.map(|it| it.alarm_s);
        self.tracker.checked = pass.map(|it| it.threshold);
        if let Some(reading) = self.front_end.adapt(adaptation, cue.seen_at(time_s)) {
            self.follow(time_s, &reading, 0)?;
        }
        if alarm_s.is_none() {
            self.tracker.overrule(time_s, false);
        } else if has_edges(adaptation) {
            // An opening edge on its cue shows open eyes, whatever the labeller made of it.
            self.tracker.overrule(time_s - STEP_S, true);
        }
        Ok(LidVerdict { alarm_s, has_edges: adaptations.iter().any(has_edges) })
    }

    /// The pass that needs the least keenness; of those, one that is held; and of those the first.
    fn best_pass<'a>(
        &mut self,
        time_s: f64,
        cue: ClosureCue,
        adaptations: &'a [Adaptation],
    ) -> Result<Option<Pass<'a>>, Error> {
        let mut best: Option<Pass> = None;
        for adaptation in adaptations {
            // The detector is made keener only for a closure whose edges are there to be seen.
            let is_plain = has_edges(adaptation) && !adaptation.could_be_blinks();
            let allowed = if is_plain { CHECKED_PROBABILITIES.len() } else { 1 };
            let mut thresholds = CHECKED_PROBABILITIES[..allowed].to_vec();
            thresholds.retain(|&it| best.is_none_or(|best| (it, true) > best.merit()));
            if thresholds.is_empty() {
                continue;
            }
            let Some(reading) = self.front_end.try_reading(adaptation, cue.seen_at(time_s)) else {
                continue;
            };
            let frames = self.label(&reading)?;
            let pass = thresholds.into_iter().find_map(|threshold| {
                let alarm = alarm_span(time_s, cue, &reading.steps, &frames, threshold)?;
                // Faint evidence is believed only if it keeps the eyes closed for the whole cue.
                let is_faint = adaptation.could_be_blinks() || threshold < CLOSURE.quick_lids;
                let is_held = alarm.end >= cue.end_s() - EARLY_OPENING_S;
                (is_held || !is_faint).then_some(Pass {
                    adaptation,
                    threshold,
                    alarm_s: alarm.start,
                    is_held,
                })
            });
            best = pass.filter(|it| best.is_none_or(|best| it.merit() > best.merit())).or(best);
        }
        Ok(best)
    }

    fn label(&mut self, reading: &Reading) -> Result<Vec<Frame>, Error> {
        if reading.is_reread {
            self.labeller.restart()?;
        }
        self.labeller.label(&reading.steps)
    }

    fn follow(
        &mut self,
        time_s: f64,
        reading: &Reading,
        fresh_steps: usize,
    ) -> Result<LidFindings, Error> {
        if reading.is_reread {
            self.tracker = self.tracker.checked.map(LidTracker::checked_by).unwrap_or_default();
        }
        let frames = self.label(reading)?;
        Ok(self.tracker.follow(time_s, &reading.steps, &frames, fresh_steps, |_, _| ()))
    }
}

fn has_edges(adaptation: &Adaptation) -> bool {
    adaptation.channel_and_sign().is_some()
}

/// When these steps, which end at `time_s`, would have sounded the alarm for the cued closure.
fn alarm_span(
    time_s: f64,
    cue: ClosureCue,
    steps: &[LidStep],
    frames: &[Frame],
    threshold: f32,
) -> Option<Range<f64>> {
    let (mut alarm_s, mut held_until_s) = (None, 0.0);
    LidTracker::checked_by(threshold).follow(time_s, steps, frames, 0, |step_s, eyes| {
        if eyes.closed_since_s().is_some_and(|it| cue.is_answered_at(it)) {
            (alarm_s, held_until_s) = (alarm_s.or(Some(step_s)), step_s);
        }
    });
    Some(alarm_s?..held_until_s)
}
