//! When a person was alert and when drowsy, from ratings, bare labels or sleep stages.

use std::ops::{Range, RangeInclusive};

use wakeful_recording::{Annotation, Recording, label};
use wakeful_study::report::{DROWSY_KSS, LONGEST_PROMPT_S, RATED_S};

use super::stages_in;

pub(super) const KSS: RangeInclusive<f32> = 1.0..=9.0;
/// Eyes that stay closed this long were told to, and say nothing of the rating that follows.
const CUED_CLOSURE_S: f64 = 10.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Label {
    pub is_drowsy: bool,
    pub kss: Option<f32>,
}

impl Label {
    fn rated(kss: f32) -> Self {
        Self { is_drowsy: f64::from(kss) >= DROWSY_KSS, kss: Some(kss) }
    }
}

type Span = (Range<f64>, Label);

pub(crate) struct Truth {
    /// By their start.
    pub spans: Vec<Span>,
    cued_s: Vec<Range<f64>>,
    /// Ratings that are not on the scale.
    pub ignored: usize,
}

impl Truth {
    /// Ratings, where there are any, say more than the other labels and replace them.
    pub fn new(labels: &Recording, whole_kss: Option<f32>, duration_s: f64) -> Self {
        let (mut ratings, ignored): (Vec<_>, Vec<_>) = (labels.annotations.iter())
            .filter_map(|annotation| Some((annotation, rating_in(&annotation.text)?)))
            .partition(|(_, kss)| KSS.contains(kss));
        ratings.sort_by(|a, b| a.0.onset_s.total_cmp(&b.0.onset_s));
        let lasting_s: f64 = ratings.iter().map(|(it, _)| it.duration_s).sum();
        let are_spans = lasting_s >= duration_s / 2.0
            || ratings.iter().any(|(it, _)| it.duration_s > LONGEST_PROMPT_S)
            || matches!(ratings[..], [(only, _)] if only.end_s() < 1.0);

        let mut cued_s = Vec::new();
        let mut spans = if let Some(kss) = whole_kss {
            vec![(0.0..duration_s, Label::rated(kss))]
        } else if ratings.is_empty() {
            lasting(unrated(labels), duration_s)
        } else if are_spans {
            lasting(
                ratings.iter().map(|&(it, kss)| (it, Some(Label::rated(kss)))).collect(),
                duration_s,
            )
        } else {
            let closed = labels.annotated(label::EYES_CLOSED);
            cued_s.extend(
                closed
                    .filter(|it| it.duration_s >= CUED_CLOSURE_S)
                    .map(|it| it.onset_s..it.end_s()),
            );
            looking_back(&ratings)
        };
        spans
            .iter_mut()
            .for_each(|(span, _)| *span = span.start.max(0.0)..span.end.min(duration_s));
        spans.retain(|(span, _)| !span.is_empty());
        Self { spans, cued_s, ignored: ignored.len() }
    }

    /// For the step that ends at this time.
    pub fn at(&self, time_s: f64) -> Option<Label> {
        let begun = self.spans.partition_point(|(span, _)| span.start < time_s);
        let (span, label) = self.spans.get(begun.checked_sub(1)?)?;
        let is_cued = self.cued_s.iter().any(|cue| cue.contains(&time_s));
        (time_s <= span.end && !is_cued).then_some(*label)
    }

    pub fn seconds(&self, is_drowsy: bool) -> f64 {
        let spans = self.spans.iter().filter(|(_, label)| label.is_drowsy == is_drowsy);
        spans.map(|(span, _)| span.end - span.start).sum()
    }
}

fn rating_in(text: &str) -> Option<f32> {
    let text = text.trim().to_lowercase();
    text.strip_prefix("kss")?.trim_start_matches([' ', ':', '=', '_']).parse().ok()
}

/// Deeper sleep is not drowsiness, and has no label.
fn unrated(labels: &Recording) -> Vec<(&Annotation, Option<Label>)> {
    let label = |is_drowsy| Some(Label { is_drowsy, kss: None });
    let bare = |text, is_drowsy| labels.annotated(text).map(move |it| (it, label(is_drowsy)));
    let stages = stages_in(&labels.annotations)
        .map(|(it, stage)| (it, label(stage == 1).filter(|_| stage <= 1)));
    bare("alert", false).chain(bare("drowsy", true)).chain(stages).collect()
}

/// An annotation without a duration lasts until the next.
fn lasting(mut marks: Vec<(&Annotation, Option<Label>)>, duration_s: f64) -> Vec<Span> {
    marks.sort_by(|a, b| a.0.onset_s.total_cmp(&b.0.onset_s));
    let next_onsets_s = marks.iter().skip(1).map(|(it, _)| it.onset_s).chain([duration_s]);
    let span = |(&(it, label), next_s): (&(&Annotation, Option<Label>), f64)| {
        Some((it.onset_s..if it.duration_s > 0.0 { it.end_s() } else { next_s }, label?))
    };
    marks.iter().zip(next_onsets_s).filter_map(span).collect()
}

/// A rating describes the minutes before it, as far back as the previous one.
fn looking_back(ratings: &[(&Annotation, f32)]) -> Vec<Span> {
    let previous_s = [0.0].into_iter().chain(ratings.iter().map(|(it, _)| it.onset_s));
    let span = |(&(it, kss), previous_s): (&(&Annotation, f32), f64)| {
        (previous_s.max(it.onset_s - RATED_S)..it.onset_s, Label::rated(kss))
    };
    ratings.iter().zip(previous_s).map(span).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn truth(marks: &[(f64, f64, &str)]) -> Truth {
        let marks =
            marks.iter().map(|&(onset_s, lasts_s, text)| Annotation::new(onset_s, lasts_s, text));
        Truth::new(&Recording::new(Vec::new(), marks.collect()), None, 1000.0)
    }

    #[test]
    fn a_prompted_rating_describes_the_minutes_before_it_but_not_a_cued_test() {
        let truth = truth(&[
            (150.0, 15.0, "eyes closed"),
            (400.0, 4.0, "KSS 3"),
            (450.0, 30.0, "KSS missed"),
            (500.0, 2.0, "KSS 8"),
            (900.0, 0.0, "KSS 12"),
        ]);
        let kss =
            [99.0, 101.0, 155.0, 400.0, 401.0, 501.0].map(|t| truth.at(t).and_then(|it| it.kss));
        assert_eq!(kss, [None, Some(3.0), None, Some(3.0), Some(8.0), None]);
        assert_eq!((truth.seconds(true), truth.ignored), (100.0, 1));
    }

    #[test]
    fn a_long_rating_or_a_lone_one_at_the_start_describes_what_follows() {
        assert_eq!(truth(&[(600.0, 200.0, "KSS 7")]).spans, [(600.0..800.0, Label::rated(7.0))]);
        assert_eq!(truth(&[(0.0, 0.0, "kss=2")]).spans, [(0.0..1000.0, Label::rated(2.0))]);
    }

    #[test]
    fn stage_1_is_drowsy_and_deeper_sleep_is_neither() {
        let stages = ["Sleep stage W", "Sleep stage N1", "Sleep stage 2", "Sleep stage R"];
        let marks: Vec<_> = (0..4).map(|i| (30.0 * i as f64, 30.0, stages[i])).collect();
        let drowsy = [15.0, 45.0, 75.0, 105.0].map(|t| truth(&marks).at(t).map(|it| it.is_drowsy));
        assert_eq!(drowsy, [Some(false), Some(true), None, None]);
    }
}
