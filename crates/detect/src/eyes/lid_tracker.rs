//! The state of the eyes by their lids. A closing edge closes them; an opening edge, a blink or a
//! saccade opens them; a blind moment or a long stillness leaves them unknown.

use super::{
    movements::{Movement, Movements},
    near_misses::NearMisses,
    state::{Blink, Eyes},
};
use crate::{
    Event, EventKind, STEP_S,
    evidence::lids::{FRAMES_PER_STEP, Frame, LATENCY_S, LidStep, Visibility},
    rules::{
        ALARM_AFTER_S, CLOSURE, CLOSURE_HELD_BLIND_S, Certainty, DOUBTFUL_CLOSURE, EOG_CLOSURE,
        REOPENED_PROBABILITY, STILLNESS_S, UNPROVEN_S,
    },
};

/// A channel is called clipped for about this long after it last was.
const CLIPPING_LINGERS_S: f64 = 0.8;
/// The jump with which a signal comes back looks like a saccade, for this long.
const RETURN_S: f64 = 1.0;
/// About how long after the lids have opened that is known.
const REOPENING_LAG_S: f64 = 0.15;
/// The level before a glance is remembered for this long.
const GLANCE_S: f64 = 8.0;
/// From here on, a rise is examined for the marks of the gaze.
const NOTICED: Certainty = Certainty { any_lids: 0.14, quick_lids: 0.4 };
/// The labeller goes on speaking of one rise for about this long.
const GAZE_DOUBT_S: f64 = 1.3;
/// A fall this soon after a blind moment may be the signal coming back.
const SETTLING_S: f64 = 1.5;
/// Noise that has grown this many times since the last blink, and beyond this share of a blink, may
/// be all that a loose electrode gives.
const LOOSE_NOISE: (f32, f32) = (4.0, 0.035);
/// In such noise, a blink must stand this many times above it.
const LOOSE_BLINK_SALIENCE: f32 = 11.0;
/// In blinks. Anything smaller is a ripple, whatever the labeller calls it.
const SMALLEST_BLINK: f32 = 0.18;
const THREE_BLINKS_S: f64 = 20.0;
/// A closure that is being held has at least this probability.
const HELD_PROBABILITY: f32 = 0.9;

#[derive(Default)]
pub(super) struct LidFindings {
    /// `None` when the state of the eyes is unknown.
    pub eyes_closed: Option<f32>,
    /// All but sustained closures.
    pub events: Vec<Event>,
    pub blinks: Vec<Blink>,
    pub has_blinked: bool,
    /// When a sustained closure was seen to end.
    pub reopened_s: Option<f64>,
}

#[derive(Default)]
pub(super) struct LidTracker {
    /// The probability of a quick closure by which the lids passed the check, while that holds.
    pub checked: Option<f32>,
    near_misses: NearMisses,
    /// Rises that were held and raised no alarm, as in a spell of looking up and down.
    held_looks: NearMisses,
    movements: Movements,
    eyes: Eyes,
    closed_since_s: Option<f64>,
    reopened_s: f64,
    /// When the eyes were last shown to be open.
    proven_s: Option<f64>,
    /// When they could last have closed unseen.
    hidden_s: f64,
    blind_s: f64,
    last_blind_s: f64,
    /// Until then, what the labeller takes for a closure is probably the gaze.
    gaze_until_s: f64,
    /// In blinks: now, and when the lids were last seen to move.
    noise: f32,
    proven_noise: f32,
    /// The last two blinks in noise that may be a loose electrode's.
    loose_blinks_s: [Option<f64>; 2],
    /// How long a clear signal has gone without showing either state.
    unproven_s: f64,
}

impl LidTracker {
    pub fn checked_by(probability: f32) -> Self {
        Self { checked: Some(probability), ..Self::default() }
    }

    pub fn eyes(&self) -> Eyes {
        self.eyes
    }

    pub fn sees_lids(&self) -> bool {
        self.eyes != Eyes::Unknown
    }

    /// The eyes are open, on a trace so level that a closure could not have hidden in it.
    pub fn rules_out_closure(&self) -> bool {
        self.eyes == Eyes::Open && self.movements.is_level()
    }

    /// The signal is clear, and only a blink is needed.
    pub fn awaits_blink(&self) -> bool {
        self.unproven_s > 0.0 && self.blind_s == 0.0
    }

    pub fn has_waited_too_long(&self) -> bool {
        self.unproven_s >= UNPROVEN_S
    }

    /// Ends any closure: with the eyes known to be open at `time_s`, or else with nothing known.
    pub fn overrule(&mut self, time_s: f64, are_open: bool) {
        if self.closed_since_s.take().is_some() {
            (self.eyes, self.reopened_s, self.proven_s) = (Eyes::Unknown, time_s, None);
        }
        if are_open {
            (self.eyes, self.proven_s, self.proven_noise) = (Eyes::Open, Some(time_s), self.noise);
        }
    }

    /// Takes steps that end at `time_s`, with their frames. Events come only from the last
    /// `fresh_steps`; the ones before those have been read once already.
    pub fn follow(
        &mut self,
        time_s: f64,
        steps: &[LidStep],
        frames: &[Frame],
        fresh_steps: usize,
        mut on_step: impl FnMut(f64, Eyes),
    ) -> LidFindings {
        let mut findings = LidFindings::default();
        let ages = (0..steps.len()).rev();
        for ((step, frames), ago) in steps.iter().zip(frames.chunks(FRAMES_PER_STEP)).zip(ages) {
            let step_s = time_s - ago as f64 * STEP_S;
            self.update(step_s - LATENCY_S, step, frames, &mut findings);
            if ago >= fresh_steps {
                findings = LidFindings { eyes_closed: findings.eyes_closed, ..Default::default() };
            }
            on_step(step_s, self.eyes);
        }
        findings
    }

    fn update(&mut self, now_s: f64, step: &LidStep, frames: &[Frame], findings: &mut LidFindings) {
        let is_clear = step.visibility == Visibility::Clear;
        self.blind_s = if is_clear { 0.0 } else { self.blind_s + STEP_S };
        (self.last_blind_s, self.noise) =
            (if is_clear { self.last_blind_s } else { now_s }, step.noise);
        match step.visibility {
            Visibility::Clear if !self.may_be_loose() => {}
            Visibility::Clipped => self.hidden_s = self.hidden_s.max(now_s - CLIPPING_LINGERS_S),
            Visibility::Clear | Visibility::Lost => self.hidden_s = now_s,
        }
        for movement in self.movements.update(now_s, step, frames) {
            // A drowsy driver's long blinks must not make the alarm less keen.
            if movement.is_whole_blink && movement.event.kind == EventKind::Closure {
                self.near_misses.explain_latest();
            }
            self.take_movement(movement, findings);
        }
        let latest = frames.last().copied().unwrap_or_default();
        if self.closed_since_s.is_none() {
            let is_new = now_s - self.reopened_s > ALARM_AFTER_S;
            if is_new && step.is_followed && self.is_sustained(now_s, step, &latest) {
                let usual_s = now_s - ALARM_AFTER_S - 0.5 * STEP_S;
                let labelled_s = self.movements.lids_down_since_s();
                self.closed_since_s =
                    labelled_s.filter(|onset_s| (onset_s - usual_s).abs() < 0.7).or(Some(usual_s));
            }
        } else if now_s - self.last_blind_s > SETTLING_S
            && !step.ends_at_rail
            && latest.reopened > REOPENED_PROBABILITY
            && self.movements.has_fallen()
        {
            self.reopen(now_s - REOPENING_LAG_S, findings);
            self.proven_s = Some(now_s);
            if !self.may_be_loose() {
                self.proven_noise = self.noise;
            }
        } else if self.blind_s > CLOSURE_HELD_BLIND_S {
            self.overrule(now_s, false);
        }

        self.near_misses.update(latest.sustained);
        self.held_looks.update(f32::from(is_clear && self.movements.holds_rise()));
        if self.closed_since_s.is_some() || now_s - self.reopened_s < ALARM_AFTER_S {
            self.near_misses.explain_latest();
            self.held_looks.explain_latest();
        }

        let proven_s = self.proven_s.filter(|&at_s| at_s > self.hidden_s);
        let is_still = proven_s.is_some_and(|at_s| now_s - at_s >= STILLNESS_S);
        self.eyes = match self.closed_since_s {
            Some(since_s) => Eyes::Closed { since_s },
            None if is_clear && proven_s.is_some() && !is_still => Eyes::Open,
            None => Eyes::Unknown,
        };
        self.unproven_s = match self.eyes {
            Eyes::Unknown if is_clear && is_still => UNPROVEN_S,
            Eyes::Unknown if is_clear => self.unproven_s + STEP_S,
            Eyes::Unknown => self.unproven_s,
            Eyes::Open | Eyes::Closed { .. } => 0.0,
        };
        findings.eyes_closed = match self.eyes {
            Eyes::Closed { .. } => Some(latest.closed.max(HELD_PROBABILITY)),
            Eyes::Open => Some(latest.closed),
            Eyes::Unknown => None,
        };
    }

    fn is_sustained(&mut self, now_s: f64, step: &LidStep, frame: &Frame) -> bool {
        let exceeds = |least: Certainty| {
            frame.sustained > least.any_lids || frame.sustained_quickly > least.quick_lids
        };
        if exceeds(NOTICED) && step.is_plain_eog && self.may_be_gaze(now_s) {
            self.gaze_until_s = now_s + GAZE_DOUBT_S;
        }
        let is_doubtful = now_s < self.gaze_until_s || self.may_be_loose();
        let doubtful = match self.checked {
            Some(_) => DOUBTFUL_CLOSURE,
            None => self.held_looks.raised(DOUBTFUL_CLOSURE),
        };
        exceeds(self.usual_certainty(step)) && (!is_doubtful || exceeds(doubtful))
    }

    fn usual_certainty(&self, step: &LidStep) -> Certainty {
        let usual = if step.is_plain_eog { EOG_CLOSURE } else { CLOSURE };
        match self.checked {
            // What a check has proved stands: its near misses may be missed closures.
            Some(quick_lids) => Certainty { quick_lids, ..usual },
            None => self.near_misses.raised(usual),
        }
    }

    fn may_be_loose(&self) -> bool {
        self.proven_noise > 0.0
            && self.noise > (LOOSE_NOISE.0 * self.proven_noise).max(LOOSE_NOISE.1)
    }

    fn may_be_gaze(&self, now_s: f64) -> bool {
        // Just after a closure, the level that was held is that closure's.
        (now_s - self.reopened_s > GLANCE_S && self.movements.has_returned())
            || self.movements.has_looked_up()
    }

    fn take_movement(&mut self, movement: Movement, findings: &mut LidFindings) {
        let Movement { event, is_whole_blink, height, blink } = movement;
        let is_whole_blink =
            is_whole_blink && (!self.may_be_loose() || height > LOOSE_BLINK_SALIENCE * self.noise);
        if event.kind == EventKind::Closure && !is_whole_blink && event.onset_s < self.gaze_until_s
        {
            return;
        }
        if event.kind == EventKind::Blink && height < SMALLEST_BLINK {
            return;
        }
        let end_s = event.onset_s + event.duration_s;
        if matches!(event.kind, EventKind::Blink | EventKind::Closure) {
            // Lids that went down in a sustained closure belong to it, and it is reported by itself.
            let is_later = |since_s: f64| is_whole_blink && event.onset_s > since_s + ALARM_AFTER_S;
            if !self.closed_since_s.map_or(event.onset_s >= self.reopened_s, is_later) {
                return;
            }
            self.reopen(event.onset_s, findings);
            if is_whole_blink {
                findings.has_blinked = true;
                self.note_blink(end_s);
            }
        }
        let proof_s = match event.kind {
            EventKind::Saccade if self.closed_since_s.is_none() => Some(event.onset_s - RETURN_S),
            _ => is_whole_blink.then_some(end_s),
        };
        self.proven_s = self.proven_s.into_iter().chain(proof_s).reduce(f64::max);
        findings.events.push(event);
        findings.blinks.extend(blink);
    }

    /// One wave of noise can pass for a blink, so it takes three in a row to vouch for much more noise.
    fn note_blink(&mut self, at_s: f64) {
        let [earliest_s, last_s] = self.loose_blinks_s;
        if !self.may_be_loose() || earliest_s.is_some_and(|it| at_s - it < THREE_BLINKS_S) {
            (self.proven_noise, self.loose_blinks_s) = (self.noise, [None; 2]);
            self.hidden_s = self.hidden_s.min(self.last_blind_s);
        } else {
            self.loose_blinks_s = [last_s, Some(at_s)];
        }
    }

    fn reopen(&mut self, at_s: f64, findings: &mut LidFindings) {
        if let Some(since_s) = self.closed_since_s.take() {
            self.reopened_s = at_s.max(since_s + ALARM_AFTER_S);
            findings.reopened_s = Some(self.reopened_s);
        }
    }
}
