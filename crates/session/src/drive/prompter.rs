//! When a KSS prompt opens, how long it waits, and the answer so far.

use wakeful_detect::STEP_S;

use crate::kss::{ANSWER_WITHIN_S, AnswerMethod, Rating};

/// From the start of the read-back, which takes about a second.
const CORRECTION_S: f64 = 4.0;
/// A press that comes sooner after the prompt's tone was meant for something else.
const REACTION_S: f64 = 0.5;

/// `time_s` is the signal's time, and `now_s` the page's.
#[derive(Default)]
pub(super) struct Prompter {
    open: Option<Prompt>,
    /// Scheduled prompts keep their rhythm, whatever is asked on demand.
    last_scheduled_s: f64,
    is_scale_explained: bool,
}

struct Prompt {
    /// As it would be stored now.
    rating: Rating,
    left_s: f64,
    /// When it was asked aloud, unless it has had to step aside since.
    asked_s: Option<f64>,
    /// When the answer that was read back becomes final.
    final_s: f64,
    /// The presses of a count that is under way, and the signal's time at the last.
    count: Option<(u8, f64)>,
}

impl Prompter {
    /// For a drive that carries on at `time_s`, in the rhythm that it had.
    pub fn at(time_s: f64, interval_s: Option<f64>) -> Self {
        let last_scheduled_s = time_s - interval_s.map_or(0.0, |interval_s| time_s % interval_s);
        Self { last_scheduled_s, ..Self::default() }
    }

    pub fn is_open(&self) -> bool {
        self.open.is_some()
    }

    pub fn open(&mut self, time_s: f64, is_practice: bool) {
        let rating = Rating { is_practice, ..Rating::missed(time_s, time_s) };
        let prompt =
            Prompt { rating, left_s: ANSWER_WITHIN_S, asked_s: None, final_s: 0.0, count: None };
        self.open.get_or_insert(prompt);
    }

    /// Call once a step, unless the driver is busy. Returns whether the open prompt has run out.
    pub fn step(&mut self, time_s: f64, interval_s: Option<f64>) -> bool {
        match interval_s {
            Some(interval_s) if time_s >= self.last_scheduled_s + interval_s => {
                self.last_scheduled_s = time_s - (time_s - self.last_scheduled_s) % interval_s;
                self.open(time_s, false);
            }
            Some(_) => {}
            None => self.last_scheduled_s = time_s,
        }
        let waiting =
            self.open.as_mut().filter(|it| it.asked_s.is_some() && it.rating.kss.is_none());
        waiting.is_some_and(|prompt| {
            prompt.left_s -= STEP_S;
            prompt.left_s <= 0.0
        })
    }

    /// If the prompt has yet to be asked aloud, it counts as asked, and this gives whether the scale
    /// is to be explained.
    pub fn take_question(&mut self, now_s: f64) -> Option<bool> {
        self.open.as_mut().filter(|prompt| prompt.asked_s.is_none())?.asked_s = Some(now_s);
        Some(!std::mem::replace(&mut self.is_scale_explained, true))
    }

    pub fn has_been_heard(&self, now_s: f64) -> bool {
        self.open.as_ref().and_then(|it| it.asked_s).is_some_and(|at_s| now_s - at_s >= REACTION_S)
    }

    /// It will be asked again.
    pub fn step_aside(&mut self) {
        if let Some(prompt) = &mut self.open {
            prompt.asked_s = None;
        }
    }

    pub fn count(&mut self, presses: u8, time_s: f64) {
        if let Some(prompt) = &mut self.open {
            prompt.count = Some((presses, time_s));
        }
    }

    /// Gives the signal's time at its last press.
    pub fn end_count(&mut self) -> Option<f64> {
        self.open.as_mut()?.count.take().map(|(_, time_s)| time_s)
    }

    /// `None` withdraws the answer.
    pub fn answer(&mut self, answer: Option<(u8, AnswerMethod)>, time_s: f64, now_s: f64) {
        let Some(prompt) = &mut self.open else { return };
        let (kss, method) = answer.unzip();
        prompt.rating =
            Rating { kss, method, closed_s: time_s.max(prompt.rating.prompted_s), ..prompt.rating };
        prompt.final_s = now_s + CORRECTION_S;
        // Whoever answers knows the question.
        prompt.asked_s.get_or_insert(now_s - REACTION_S);
    }

    pub fn answered_kss(&self) -> Option<u8> {
        self.open.as_ref()?.rating.kss
    }

    /// The count so far, or else the answer that can still be corrected.
    pub fn shown_kss(&self) -> Option<u8> {
        self.open.as_ref()?.count.map(|(presses, _)| presses).or(self.answered_kss())
    }

    pub fn is_final(&self, now_s: f64) -> bool {
        self.open.as_ref().is_some_and(|prompt| now_s >= prompt.final_s)
    }

    /// What would stand if the page died now.
    pub fn provisional_rating(&self) -> Option<Rating> {
        self.open.as_ref().map(|prompt| prompt.rating)
    }

    /// With its answer, or else as missed.
    pub fn close(&mut self, time_s: f64) -> Option<Rating> {
        let rating = self.open.take()?.rating;
        let closed_s = if rating.kss.is_some() { rating.closed_s } else { time_s };
        Some(Rating { closed_s: closed_s.max(rating.prompted_s), ..rating })
    }
}
