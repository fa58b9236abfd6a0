//! The lids from end to end: their front end, a labeller, and the state that its frames give.

use wakeful_recording::Role;

use super::{
    check::ClosureCue,
    lid_tracker::{LidFindings, LidTracker},
};
use crate::{
    Error, STEP_S,
    channels::FrontEnd,
    evidence::lids::{Adaptation, LidFrontEnd, LidLabeller, LidStep, Reading},
    rules::{CHECKED_PROBABILITIES, EOG_SUSTAINED_PROBABILITY, SUSTAINED_PROBABILITY},
};

/// The pulse that first shows the set-up lies this many steps back, and is still to be listed.
const FIRST_BLINK_STEPS: usize = 6;

/// What the lids showed of a cued closure.
pub(super) struct LidVerdict {
    /// When the alarm would have sounded, if it would.
    pub alarm_s: Option<f64>,
    pub has_edges: bool,
}

pub(super) struct LidWatch {
    pub front_end: LidFrontEnd,
    pub tracker: LidTracker,
    labeller: Box<dyn LidLabeller>,
    has_read: bool,
    /// How sure the labeller must be of a sustained closure.
    threshold: f32,
}

impl LidWatch {
    pub fn new(front_end: &FrontEnd, labeller: Box<dyn LidLabeller>) -> Self {
        let (front_end, tracker) = (LidFrontEnd::new(front_end), LidTracker::default());
        Self { front_end, tracker, labeller, has_read: false, threshold: SUSTAINED_PROBABILITY }
    }

    pub fn replace_channels(&mut self, front_end: &FrontEnd) {
        (self.front_end, self.tracker) = (LidFrontEnd::new(front_end), LidTracker::default());
    }

    pub fn reads_eog(&self) -> bool {
        matches!(self.front_end.best_role(), Some(Role::EogV | Role::EogH))
    }

    /// Whether a blink or a check has shown how to read the channels.
    pub fn has_profile(&self) -> bool {
        self.has_read
    }

    pub fn step(
        &mut self,
        time_s: f64,
        front_end: &FrontEnd,
        cued_steps: usize,
    ) -> Result<LidFindings, Error> {
        let reading = self.front_end.step(front_end, cued_steps);
        let had_read = std::mem::replace(&mut self.has_read, reading.is_some());
        let Some(reading) = reading else {
            let frames = [Default::default()];
            return Ok(self.tracker.follow(time_s, &[LidStep::BLANK], &frames, 1, |_, _| ()));
        };
        if !self.front_end.is_adapted() {
            self.threshold = SUSTAINED_PROBABILITY;
        }
        let fresh_steps = if had_read { 1 } else { FIRST_BLINK_STEPS };
        self.follow(time_s, &reading, fresh_steps, |_| ())
    }

    /// Keeps the clearest reading of the cued closure by which the alarm would have sounded.
    pub fn check(&mut self, time_s: f64, cue: ClosureCue) -> Result<LidVerdict, Error> {
        let adaptations = self.front_end.adaptations(cue.seen_at(time_s));
        let has_edges = |adaptation: &Adaptation| adaptation.channel_and_sign().is_some();
        for (index, threshold) in CHECKED_PROBABILITIES.into_iter().enumerate() {
            // The detector is made keener only for a closure whose edges are there to be seen.
            for adaptation in adaptations.iter().filter(|it| index == 0 || has_edges(it)) {
                let Some(alarm_s) = self.reread(time_s, cue, adaptation, threshold)? else {
                    continue;
                };
                // An opening edge on its cue shows open eyes, whatever the labeller made of it.
                if has_edges(adaptation) {
                    self.tracker.overrule(time_s - STEP_S, true);
                }
                return Ok(LidVerdict { alarm_s: Some(alarm_s), has_edges: true });
            }
        }
        self.reread(time_s, cue, &Adaptation::BY_BLINKS, SUSTAINED_PROBABILITY)?;
        self.tracker.overrule(time_s, false);
        Ok(LidVerdict { alarm_s: None, has_edges: adaptations.iter().any(has_edges) })
    }

    /// Reads the lids this way from now on. Returns when the cued closure would have been alarmed.
    fn reread(
        &mut self,
        time_s: f64,
        cue: ClosureCue,
        adaptation: &Adaptation,
        threshold: f32,
    ) -> Result<Option<f64>, Error> {
        let reading = self.front_end.adapt(adaptation, cue.seen_at(time_s));
        (self.has_read, self.threshold) = (reading.is_some(), threshold);
        let mut alarm_s = None;
        if let Some(reading) = reading {
            self.follow(time_s, &reading, 0, |(step_s, since_s)| {
                alarm_s = alarm_s.or(cue.is_answered_at(since_s).then_some(step_s));
            })?;
        }
        Ok(alarm_s)
    }

    /// Tells `on_closed` the time of each step with closed eyes, and since when they are.
    fn follow(
        &mut self,
        time_s: f64,
        reading: &Reading,
        fresh_steps: usize,
        mut on_closed: impl FnMut((f64, f64)),
    ) -> Result<LidFindings, Error> {
        if reading.is_reread {
            self.labeller.restart()?;
            self.tracker = LidTracker::default();
        }
        let is_plain_eog = reading.steps.last().is_some_and(|step| step.is_plain_eog);
        let is_usual = self.threshold >= SUSTAINED_PROBABILITY;
        self.tracker.threshold =
            if is_plain_eog && is_usual { EOG_SUSTAINED_PROBABILITY } else { self.threshold };
        let frames = self.labeller.label(&reading.steps)?;
        Ok(self.tracker.follow(time_s, &reading.steps, &frames, fresh_steps, |step_s, eyes| {
            eyes.closed_since_s().into_iter().for_each(|since_s| on_closed((step_s, since_s)));
        }))
    }
}
