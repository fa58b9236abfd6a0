//! What a person may change in review, and the edits of the log that it comes to.

use serde::{Deserialize, Serialize};
use wakeful_recording::{
    Annotation, label,
    log::{CLOSURE, CLOSURE_CHECK, Contents, Edit, Mark, MarkKind},
};

/// Exports keep times to the microsecond.
const SAME_TIME_S: f64 = 1e-4;

/// One action in review.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Change {
    /// A new marker, or a rating if its text reads as one.
    Add(Annotation),
    /// Gives an annotation another time or text.
    Replace(Mark, Annotation),
    /// Removes an annotation. The log keeps it, so this can be undone.
    Delete(Mark),
    /// Says whether a detection was right.
    Judge(Mark, bool),
    /// Takes back the latest change that still stands.
    Undo,
}

/// Why a change is not made.
#[derive(Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ChangeError {
    /// The text is blank.
    #[error("an annotation needs a text")]
    NoText,
    /// The text begins as a rating does, and is none.
    #[error(
        "a rating is a number from 1 to 9, with a point if it is not whole, as in KSS 7 or KSS 6.5"
    )]
    Rating,
    /// The times lie outside the recording, which lasts this many seconds.
    #[error("an annotation lies between 0 and {0:.2} s, where the recording ends")]
    Outside(f64),
    /// The mark is not [editable](is_editable).
    #[error("only annotations can be changed or deleted")]
    NotAnAnnotation,
    /// The mark is not [the engine's](is_detection).
    #[error("only a detection can be right or wrong")]
    NotADetection,
    /// The mark has been changed or deleted since it was shown.
    #[error("that annotation is no longer there")]
    Gone,
    /// No change stands.
    #[error("there is nothing to undo")]
    NothingToUndo,
}

/// Whether people gave this mark, and so may change it. A closure check stays, since replay needs it.
pub fn is_editable(mark: &Mark) -> bool {
    matches!(mark.kind, MarkKind::Marker | MarkKind::Kss)
        || (mark.kind == MarkKind::Cue && mark.text != CLOSURE_CHECK)
}

/// Whether the engine gave this mark, which can then be judged.
pub fn is_detection(mark: &Mark) -> bool {
    matches!(mark.kind, MarkKind::EyeEvent | MarkKind::Alert)
}

/// Whether the engine found the eyes closed for this mark's time.
pub fn is_closure(mark: &Mark) -> bool {
    mark.kind == MarkKind::EyeEvent && mark.text == CLOSURE
}

/// Whether a detection was judged right, if it was judged. `marks` are by onset.
pub fn verdict(marks: &[Mark], detection: &Mark) -> Option<bool> {
    Some(verdict_mark(marks, detection)?.value != Some(0.0))
}

fn verdict_mark<'a>(marks: &'a [Mark], detection: &Mark) -> Option<&'a Mark> {
    let is_it = |it: &&Mark| it.kind == MarkKind::Verdict && it.text == detection.text;
    at_onset(marks, detection.onset_s).find(is_it).filter(|_| is_detection(detection))
}

/// How this rating was given. It is known by its text, so that it is found in an export too.
pub(crate) fn answer_mark<'a>(marks: &'a [Mark], rating: &Mark) -> Option<&'a Mark> {
    let is_answer = |mark: &&Mark| mark.annotation().text.starts_with("answer: ");
    at_onset(marks, rating.onset_s).find(is_answer).filter(|_| rating.kind == MarkKind::Kss)
}

/// Such as `KSS 10` or `KSS 6,5`.
pub(crate) fn is_faulty_rating(text: &str) -> bool {
    let lower = text.trim().to_lowercase();
    let number =
        lower.strip_prefix("kss").map(|rest| rest.trim_start_matches([' ', ':', '=', '_']));
    number.is_some_and(|number| number.replace(',', ".").parse::<f64>().is_ok())
        && Mark::from_annotation(&Annotation::new(0.0, 0.0, text)).kind != MarkKind::Kss
}

fn at_onset(marks: &[Mark], onset_s: f64) -> impl Iterator<Item = &Mark> {
    let first = marks.partition_point(|it| it.onset_s < onset_s - SAME_TIME_S);
    marks[first..].iter().take_while(move |it| it.onset_s <= onset_s + SAME_TIME_S)
}

impl Change {
    /// What to append to this log, whose recording lasts `duration_s`.
    pub fn edit(self, log: &Contents, duration_s: f64) -> Result<Edit, ChangeError> {
        let edit = match self {
            Self::Add(annotation) => Edit::new(Vec::new(), vec![checked(&annotation, duration_s)?]),
            Self::Replace(mark, _) | Self::Delete(mark) if !is_editable(&mark) => {
                return Err(ChangeError::NotAnAnnotation);
            }
            Self::Replace(old, annotation) => {
                let mut new = checked(&annotation, duration_s)?;
                if annotation.text == old.annotation().text {
                    new = old.clone();
                    (new.onset_s, new.duration_s) = (annotation.onset_s, annotation.duration_s);
                }
                let answer = answer_mark(&log.marks, &old).cloned();
                let mut moved = answer.clone().filter(|_| new.kind == MarkKind::Kss);
                if let Some(moved) = &mut moved {
                    moved.onset_s = new.onset_s;
                }
                Edit::new(
                    [old].into_iter().chain(answer).collect(),
                    [new].into_iter().chain(moved).collect(),
                )
            }
            Self::Delete(mark) => {
                let answer = answer_mark(&log.marks, &mark).cloned();
                Edit::new([mark].into_iter().chain(answer).collect(), Vec::new())
            }
            Self::Judge(mark, _) if !is_detection(&mark) => return Err(ChangeError::NotADetection),
            Self::Judge(detection, is_right) => judgement(&log.marks, &detection, is_right),
            Self::Undo => return log.last_edit().map(Edit::undo).ok_or(ChangeError::NothingToUndo),
        };
        if edit.fits(&log.marks) { Ok(edit) } else { Err(ChangeError::Gone) }
    }
}

fn checked(annotation: &Annotation, duration_s: f64) -> Result<Mark, ChangeError> {
    let is_inside = annotation.onset_s >= 0.0
        && annotation.duration_s >= 0.0
        && annotation.end_s() <= duration_s + SAME_TIME_S;
    match annotation.text.trim() {
        "" => Err(ChangeError::NoText),
        text if is_faulty_rating(text) => Err(ChangeError::Rating),
        _ if !is_inside => Err(ChangeError::Outside(duration_s)),
        _ => Ok(Mark::from_annotation(annotation)),
    }
}

/// A judged closure also gets the label that training reads. A blink does not, because training
/// takes a recording with one labelled blink to have them all labelled.
fn judgement(marks: &[Mark], detection: &Mark, is_right: bool) -> Edit {
    let spanning = |kind, text: &str, value| {
        Mark::new(kind, detection.onset_s, detection.duration_s, text, value)
    };
    let label_for = |is_right: bool| {
        let text = if is_right { label::EYES_CLOSED } else { label::EYES_OPEN };
        is_closure(detection).then(|| spanning(MarkKind::Marker, text, None))
    };
    let earlier_label = verdict(marks, detection).and_then(label_for).and_then(|label| {
        at_onset(marks, label.onset_s).find(|it| (it.kind, &it.text) == (label.kind, &label.text))
    });
    let removed = verdict_mark(marks, detection).into_iter().chain(earlier_label).cloned();
    let verdict = spanning(MarkKind::Verdict, &detection.text, Some(u8::from(is_right).into()));
    Edit::new(removed.collect(), [verdict].into_iter().chain(label_for(is_right)).collect())
}
