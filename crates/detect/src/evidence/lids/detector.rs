//! The lids from end to end: their front end, a labeller, and the state that its frames give.

use std::ops::Range;

use wakeful_recording::Role;

use super::{Adaptation, Frame, LidFrontEnd, LidLabeller, LidStep, Reading, tracker::LidTracker};
use crate::{
    Error, STEP_S,
    channels::FrontEnd,
    evidence::{BlinkWait, CheckFinding, ClosureCue, EyeDetector, Opinion, Sighting},
    rules::{CHECKED_PROBABILITIES, FIRST_BLINK_S, FIRST_UNEXPECTED_BLINK_S},
};

/// The pulse that first shows the set-up lies this many steps back, and is still to be listed.
const FIRST_BLINK_STEPS: usize = 6;
/// Someone who expects the cue to open may be this far ahead of it.
const EARLY_OPENING_S: f64 = 0.4;

/// A reading of the cued closure that raises the alarm.
#[derive(Clone, Copy)]
struct Pass<'a> {
    adaptation: &'a Adaptation,
    threshold: f32,
    alarm_s: f64,
    /// The eyes stay closed by it until the cue to open.
    is_held: bool,
    /// Before the cue, no blink could be told from the noise.
    is_in_noise: bool,
}

impl Pass<'_> {
    fn merit(self) -> (f32, bool) {
        (self.threshold, self.is_held)
    }
}

pub(crate) struct LidDetector {
    front_end: LidFrontEnd,
    labeller: Box<dyn LidLabeller>,
    tracker: LidTracker,
    /// For how long a good channel has shown no first blink.
    blinkless_s: f64,
}

impl EyeDetector for LidDetector {
    fn step(
        &mut self,
        time_s: f64,
        front_end: &FrontEnd,
        cue: Option<ClosureCue>,
    ) -> Result<Opinion, Error> {
        let fresh_steps = if self.front_end.has_profile() { 1 } else { FIRST_BLINK_STEPS };
        self.front_end.eyes_are_closed = self.tracker.is_closed();
        let reading =
            self.front_end.step(front_end, cue.map_or(0, |cue| cue.seen_at(time_s).steps()));
        self.tracker.checked.take_if(|_| self.front_end.has_changed());
        let opinion = match reading {
            Some(reading) => {
                self.blinkless_s = 0.0;
                self.follow(time_s, &reading, fresh_steps)?
            }
            None => {
                let frames = [Frame::default()];
                let blind = self.tracker.follow(time_s, &[LidStep::BLANK], &frames, 1, |_, _| ());
                Opinion { wait: self.await_first_blink(front_end), ..blind }
            }
        };
        let is_eog = matches!(self.front_end.best_role(), Some(Role::EogV | Role::EogH));
        Ok(Opinion {
            knows_blinks: is_eog || self.front_end.has_plain_blinks(),
            amplifier: self.front_end.amplifier(front_end),
            channels: self.front_end.channels(),
            calibration_progress: self.front_end.calibration_progress(),
            has_changed: self.front_end.has_changed(),
            ..opinion
        })
    }

    /// Keeps the clearest reading of the cued closure by which the alarm would have sounded.
    fn check(&mut self, time_s: f64, cue: ClosureCue) -> Result<CheckFinding, Error> {
        let adaptations = self.front_end.adaptations(cue.seen_at(time_s));
        let pass = self.best_pass(time_s, cue, &adaptations)?;
        let is_in_noise = pass.is_some_and(|pass| pass.is_in_noise);
        let pass = pass.filter(|_| !is_in_noise);
        let adaptation = pass.map_or(&Adaptation::BY_BLINKS, |pass| pass.adaptation);
        self.tracker.checked = pass.map(|pass| pass.threshold);
        if let Some(reading) = self.front_end.adapt(adaptation, cue.seen_at(time_s)) {
            self.follow(time_s, &reading, 0)?;
        }
        if pass.is_none() {
            self.tracker.overrule(time_s, false);
        } else if has_edges(adaptation) {
            // An opening edge on its cue shows open eyes, whatever the labeller made of it.
            self.tracker.overrule(time_s - STEP_S, true);
        }
        let sighting = match pass {
            Some(pass) => Sighting::Alarm(pass.alarm_s),
            None if is_in_noise => Sighting::Noise,
            None if adaptations.iter().any(has_edges) => Sighting::Faint,
            None if self.front_end.has_blinks() => Sighting::OnlyBlinks,
            None => Sighting::Nothing,
        };
        Ok(CheckFinding { sighting, channels: self.front_end.channels() })
    }

    fn recalibrate(&mut self) {
        self.front_end.recalibrate();
    }

    fn restart_channel(&mut self, channel: usize, front_end: &FrontEnd) {
        self.tracker.checked.take_if(|_| self.front_end.channels().contains(&channel));
        self.front_end.restart_channel(channel, front_end);
    }

    fn replace_channels(&mut self, front_end: &FrontEnd) {
        self.front_end = LidFrontEnd::new(front_end);
        self.tracker = LidTracker::default();
        self.blinkless_s = 0.0;
    }
}

impl LidDetector {
    pub fn new(front_end: &FrontEnd, labeller: Box<dyn LidLabeller>) -> Self {
        let (front_end, tracker) = (LidFrontEnd::new(front_end), LidTracker::default());
        Self { front_end, labeller, tracker, blinkless_s: 0.0 }
    }

    /// `None` if no good channel is expected to show one.
    fn await_first_blink(&mut self, front_end: &FrontEnd) -> Option<BlinkWait> {
        let limit_s = |role| match role {
            Role::EegOccipital => None,
            Role::Other | Role::EogH => Some(FIRST_UNEXPECTED_BLINK_S),
            _ => Some(FIRST_BLINK_S),
        };
        let sought = front_end.traces().enumerate().filter(|(channel, trace)| {
            self.front_end.seeks_in(*channel) && trace.qualities.for_lids.is_usable()
        });
        let limit_s = sought.filter_map(|(_, trace)| limit_s(trace.info.role)).reduce(f64::max)?;
        self.blinkless_s += STEP_S;
        Some(BlinkWait { is_stale: false, is_overdue: self.blinkless_s >= limit_s })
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
            let before_cue = reading.steps.iter().rev().nth(cue.seen_at(time_s).steps());
            let is_in_noise = before_cue.is_some_and(|step| step.hides_blinks);
            let pass = thresholds.into_iter().find_map(|threshold| {
                let alarm = alarm_span(time_s, cue, &reading.steps, &frames, threshold)?;
                // Faint evidence is believed only if it keeps the eyes closed for the whole cue.
                let is_faint = adaptation.could_be_blinks() || threshold < CHECKED_PROBABILITIES[0];
                let is_held = alarm.end >= cue.end_s() - EARLY_OPENING_S;
                (is_held || !is_faint).then_some(Pass {
                    adaptation,
                    threshold,
                    alarm_s: alarm.start,
                    is_held,
                    is_in_noise,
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
    ) -> Result<Opinion, Error> {
        if reading.is_reread {
            self.tracker.rewind(time_s - reading.steps.len() as f64 * STEP_S);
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
