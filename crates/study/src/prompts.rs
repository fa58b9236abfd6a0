//! A recording's KSS prompts, and the time that each is set against.

use std::ops::Range;

use wakeful_recording::log::{Mark, MarkKind};

use crate::editing::answer_mark;

/// The scale asks about the last few minutes.
pub const RATED_S: f64 = 300.0;
/// A rating's annotation lasts as long as its prompt was shown, which is less than this. A longer
/// one rates the time that it spans.
pub const LONGEST_PROMPT_S: f64 = 55.0;

pub(crate) struct Prompt {
    pub time_s: f64,
    /// The [`RATED_S`] before it, or the time since the last answered one.
    pub window_s: Range<f64>,
    /// `None` if it was missed.
    pub kss: Option<f64>,
    pub answer_s: Option<f64>,
    pub answered_by: String,
}

/// `marks` are by onset.
pub(crate) fn prompts(marks: &[Mark]) -> Vec<Prompt> {
    let mut prompts = Vec::new();
    let mut rated_until_s = 0.0_f64;
    for mark in marks.iter().filter(|mark| mark.kind == MarkKind::Kss) {
        let answer = answer_mark(marks, mark).map(|answer| answer.annotation().text);
        let is_spanning =
            mark.duration_s > LONGEST_PROMPT_S && mark.value.is_some() && answer.is_none();
        let window_s = if is_spanning {
            mark.onset_s..mark.end_s()
        } else {
            rated_until_s.max(mark.onset_s - RATED_S).min(mark.onset_s)..mark.onset_s
        };
        if mark.value.is_some() {
            rated_until_s = window_s.end.max(0.0);
        }
        let is_timed = mark.value.is_some() && mark.duration_s > 0.0 && !is_spanning;
        prompts.push(Prompt {
            time_s: mark.onset_s,
            window_s,
            kss: mark.value,
            answer_s: is_timed.then_some(mark.duration_s),
            answered_by: answer.unwrap_or_default().trim_start_matches("answer: ").into(),
        });
    }
    prompts
}
