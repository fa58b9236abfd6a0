//! The state of the eyes by their lids. They are closed when the labeller is sure of it, open while
//! a whole blink, a saccade or an opening is fresh, and otherwise unknown.

use super::{
    FRAMES_PER_STEP, Frame, LATENCY_S, LidStep, Visibility,
    closing::{Closing, Context},
    loose_contact::LooseContact,
    movements::{Movement, Movements},
    proof::Proof,
    saccades::SACCADE_LAG_S,
};
use crate::{
    EventKind, STEP_S,
    evidence::{BlinkWait, Eyes, Opinion},
    rules::{
        ALARM_AFTER_S, BLINK_PROOF, CLOSURE_HELD_BLIND_S, DOUBT_S, OPENING_PROOF, PROBABLE_CLOSURE,
        REOPENED_PROBABILITY, SACCADE_PROOF, SACCADES_DOUBTED_S, STALE_AFTER_S, STILLNESS_S,
        UNPROVEN_S,
    },
};

/// A channel is called clipped for about this long after it last was.
const CLIPPING_LINGERS_S: f64 = 0.8;
/// The jump with which a signal comes back looks like a saccade or an opening, for this long.
const RETURN_S: f64 = 1.0;
/// About how long after the lids have opened that is known, and how long they go on moving.
const REOPENING_LAG_S: f64 = 0.15;
const OPENING_S: f64 = 0.5;
/// In blinks. Anything smaller is a ripple, whatever the labeller calls it.
const SMALLEST_BLINK: f32 = 0.25;
/// A blink that proves anything stands this many times above the noise, and a saccade needs less
/// noise than this share of a blink.
const BLINK_SALIENCE: f32 = 9.0;
const SACCADE_NOISE: f32 = 0.08;
/// A loose electrode's waves are now and then named blinks, but seldom with this probability.
const SURE_BLINK: f32 = 0.85;
/// A closure that is being held has at least this probability.
const HELD_PROBABILITY: f32 = 0.9;

#[derive(Default)]
pub(super) struct LidTracker {
    /// The probability of a quick closure by which the lids passed the check, while that holds.
    pub checked: Option<f32>,
    movements: Movements,
    closing: Closing,
    proof: Proof,
    contact: LooseContact,
    closed_since_s: Option<f64>,
    reopened_s: Option<f64>,
    /// For how long the labeller has thought closed eyes the likelier state.
    doubt_s: f64,
    /// When it last did, unless a blink has come since.
    seemed_closed_s: Option<f64>,
    /// For how long the signal has been spoilt, and when it last was.
    blind_s: f64,
    last_blind_s: f64,
    last_clear_s: Option<f64>,
    /// How long a clear signal has gone without proof since a blind moment.
    unproven_s: f64,
}

impl LidTracker {
    pub fn checked_by(probability: f32) -> Self {
        Self { checked: Some(probability), ..Self::default() }
    }

    pub fn is_closed(&self) -> bool {
        self.closed_since_s.is_some()
    }

    /// Forgets all that came after this time, which is about to be read again.
    pub fn rewind(&mut self, to_s: f64) {
        *self = Self {
            checked: self.checked,
            contact: self.contact,
            proof: self.proof.rewound(to_s),
            closed_since_s: self.closed_since_s.filter(|&since_s| since_s < to_s),
            ..Self::default()
        };
    }

    /// Ends any closure: with the eyes known to be open at `time_s`, or else with nothing known.
    pub fn overrule(&mut self, time_s: f64, are_open: bool) {
        if self.closed_since_s.take().is_some() {
            self.reopened_s = Some(time_s);
            self.proof.void(time_s - STEP_S);
        }
        if are_open {
            self.proof.add(time_s);
            self.contact.accept_noise();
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
    ) -> Opinion {
        let mut opinion = Opinion::default();
        let ages = (0..steps.len()).rev();
        for ((step, frames), ago) in steps.iter().zip(frames.chunks(FRAMES_PER_STEP)).zip(ages) {
            let step_s = time_s - ago as f64 * STEP_S;
            if ago + 1 >= fresh_steps {
                opinion = Opinion::default();
            }
            self.update(step_s - LATENCY_S, step, frames, &mut opinion);
            on_step(step_s, opinion.eyes);
        }
        opinion
    }

    fn update(&mut self, now_s: f64, step: &LidStep, frames: &[Frame], opinion: &mut Opinion) {
        let is_clear = step.visibility == Visibility::Clear;
        self.blind_s = if is_clear { 0.0 } else { self.blind_s + STEP_S };
        self.last_blind_s = if is_clear { self.last_blind_s } else { now_s };
        if self.last_clear_s.is_some_and(|at_s| now_s - at_s > STALE_AFTER_S.start) {
            self.proof.await_from(now_s);
        }
        self.last_clear_s = is_clear.then_some(now_s).or(self.last_clear_s);
        self.contact.noise = step.noise;
        match step.visibility {
            Visibility::Clear if !self.contact.is_suspected() => {}
            Visibility::Clipped => self.proof.void(now_s - CLIPPING_LINGERS_S),
            Visibility::Clear | Visibility::Lost => self.proof.void(now_s),
        }
        let latest = frames.last().copied().unwrap_or_default();
        self.doubt_s = if latest.closed > 0.5 { self.doubt_s + STEP_S } else { 0.0 };
        if self.doubt_s > 0.0 {
            self.seemed_closed_s = Some(now_s);
        }
        let lids_down = latest.closed.max(latest.sustained);
        for movement in self.movements.update(now_s, step, frames) {
            self.take_movement(movement, lids_down, opinion);
        }
        if self.movements.has_abrupt_step() {
            self.take_saccade(now_s - SACCADE_LAG_S, lids_down);
        }
        self.follow_closure(now_s, step, &latest, opinion);
        self.conclude(now_s, is_clear, &latest, opinion);
    }

    fn follow_closure(
        &mut self,
        now_s: f64,
        step: &LidStep,
        latest: &Frame,
        opinion: &mut Opinion,
    ) {
        if !self.is_closed() {
            let context = Context {
                now_s,
                step,
                movements: &self.movements,
                reopened_s: self.reopened_s,
                checked: self.checked,
                may_be_loose: self.contact.is_suspected(),
            };
            self.closed_since_s = self.closing.closed_since_s(&context, latest);
        } else if latest.reopened > REOPENED_PROBABILITY
            && latest.closed < OPENING_PROOF
            && now_s - self.last_blind_s > RETURN_S
        {
            self.reopen(now_s - REOPENING_LAG_S, opinion);
            self.proof.add(now_s);
        } else if self.blind_s > CLOSURE_HELD_BLIND_S {
            self.overrule(now_s, false);
        }
        let is_explained = now_s < self.closing.lookalike_until_s
            || self.has_reopened_after(now_s - ALARM_AFTER_S);
        if latest.sustained > PROBABLE_CLOSURE && !is_explained {
            self.proof.note_edge(now_s);
        }
        self.closing.near_misses.update(latest.sustained);
        if self.is_closed() || self.has_reopened_after(now_s - ALARM_AFTER_S) {
            self.closing.near_misses.explain_latest();
        }
    }

    fn conclude(&mut self, now_s: f64, is_clear: bool, latest: &Frame, opinion: &mut Opinion) {
        let is_stale = self.proof.is_stale(now_s);
        let is_proven = self.proof.holds(now_s) && self.doubt_s < DOUBT_S;
        (opinion.eyes, opinion.eyes_closed) = match self.closed_since_s {
            Some(since_s) => (Eyes::Closed { since_s }, Some(latest.closed.max(HELD_PROBABILITY))),
            None if is_clear && is_proven => (Eyes::Open, Some(latest.closed)),
            None => (Eyes::Unknown, None),
        };
        if opinion.eyes != Eyes::Unknown || !self.proof.is_void() {
            self.unproven_s = 0.0;
        } else if is_clear {
            self.unproven_s += STEP_S;
        }
        opinion.proven_s = self.proof.latest_s();
        let is_still = self.proof.awaited_s(now_s) >= STILLNESS_S;
        let wait = BlinkWait { is_stale, is_overdue: is_still || self.unproven_s >= UNPROVEN_S };
        opinion.wait = (is_clear && opinion.eyes == Eyes::Unknown).then_some(wait);
    }

    /// `lids_down` is the probability that they are down now.
    fn take_movement(&mut self, movement: Movement, lids_down: f32, opinion: &mut Opinion) {
        let Movement { event, probability, is_whole_blink, height, blink } = movement;
        // A drowsy driver's long blinks must not make the alarm less keen.
        if is_whole_blink && event.kind == EventKind::Closure {
            self.closing.near_misses.explain_latest();
        }
        let is_proof = is_whole_blink
            && height > BLINK_SALIENCE * self.contact.noise
            && lids_down < BLINK_PROOF
            && (probability > SURE_BLINK || !self.contact.is_suspected());
        match event.kind {
            EventKind::Closure if !is_proof && event.onset_s < self.closing.lookalike_until_s => {
                return;
            }
            EventKind::Blink if height < SMALLEST_BLINK => return,
            EventKind::Blink | EventKind::Closure => {
                // Lids that went down in a sustained closure belong to it, and it is reported by itself.
                let is_its_own = match self.closed_since_s {
                    Some(since_s) => is_proof && event.onset_s > since_s + ALARM_AFTER_S,
                    None => !self.has_reopened_after(event.onset_s),
                };
                if !is_its_own {
                    return;
                }
                self.reopen(event.onset_s, opinion);
                if is_proof {
                    self.proof.add(event.onset_s + event.duration_s);
                    self.seemed_closed_s = None;
                    self.contact.note_blink(event.onset_s);
                }
            }
            EventKind::Saccade
                if self.is_closed() || self.has_reopened_after(event.onset_s - OPENING_S) =>
            {
                return;
            }
            EventKind::Saccade => self.take_saccade(event.onset_s, lids_down),
            _ => {}
        }
        opinion.events.push(event);
        opinion.blinks.extend(blink);
    }

    fn take_saccade(&mut self, at_s: f64, lids_down: f32) {
        let is_sound = self.contact.noise < SACCADE_NOISE && !self.contact.is_suspected();
        if is_sound
            && !self.is_closed()
            && lids_down < SACCADE_PROOF
            && self.seemed_closed_s.is_none_or(|closed_s| at_s - closed_s > SACCADES_DOUBTED_S)
            && at_s - self.last_blind_s > RETURN_S
        {
            self.proof.add(at_s);
        }
    }

    fn has_reopened_after(&self, time_s: f64) -> bool {
        self.reopened_s.is_some_and(|at_s| at_s > time_s)
    }

    fn reopen(&mut self, at_s: f64, opinion: &mut Opinion) {
        if let Some(since_s) = self.closed_since_s.take() {
            self.reopened_s = Some(at_s.max(since_s + ALARM_AFTER_S));
            opinion.reopened_s = self.reopened_s;
        }
    }
}
