//! A closure that was asked for says nothing of sleepiness, so it is given a name of its own.

use std::ops::Range;

use super::{CLOSURE_CHECK, Mark, MarkKind};
use crate::label;

/// The text of an eye event in which the eyes were closed for longer than a blink.
pub const CLOSURE: &str = "closure";
/// The same, where a cue asked for it.
pub const CUED_CLOSURE: &str = "cued closure";
/// Lids may move a little before the cue to close, and open this long after the cue to open.
const EARLY_S: f64 = 0.5;
const LATE_S: f64 = 2.0;
/// A closure that reaches further beyond a cue is the person's own there.
const SHORTEST_OWN_S: f64 = 1.0;

impl Mark {
    /// For a cue to close the eyes: the time in which they may be closed because of it.
    pub fn cued_closure_s(&self) -> Option<Range<f64>> {
        let closes = [CLOSURE_CHECK, label::EYES_CLOSED].contains(&self.text.as_str());
        (self.kind == MarkKind::Cue && closes)
            .then(|| self.onset_s - EARLY_S..self.end_s() + LATE_S)
    }
}

/// The marks are by onset, before and after.
pub(super) fn rename(marks: &mut Vec<Mark>) {
    let cues: Vec<Range<f64>> = marks.iter().filter_map(Mark::cued_closure_s).collect();
    let mut own_parts = Vec::new();
    for mark in marks.iter_mut().filter(|it| it.kind == MarkKind::EyeEvent && it.text == CLOSURE) {
        let over = cues.partition_point(|cue| cue.end <= mark.onset_s);
        let Some(cue) = cues.get(over).filter(|cue| cue.start < mark.end_s()) else { continue };
        let part = |text, span_s: Range<f64>| {
            Mark::new(MarkKind::EyeEvent, span_s.start, span_s.end - span_s.start, text, None)
        };
        let mut cued_s = mark.onset_s..mark.end_s();
        if cue.start - cued_s.start >= SHORTEST_OWN_S {
            own_parts.push(part(CLOSURE, cued_s.start..cue.start));
            cued_s.start = cue.start;
        }
        if cued_s.end - cue.end >= SHORTEST_OWN_S {
            own_parts.push(part(CLOSURE, cue.end..cued_s.end));
            cued_s.end = cue.end;
        }
        *mark = part(CUED_CLOSURE, cued_s);
    }
    marks.append(&mut own_parts);
    marks.sort_by(|a, b| a.onset_s.total_cmp(&b.onset_s));
}
