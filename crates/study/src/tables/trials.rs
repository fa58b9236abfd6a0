//! A recording's PVT trials, gathered into the tests that they belong to.

use wakeful_recording::log::{Mark, MarkKind};

use crate::{
    pvt::{Outcome, Summary},
    stored_tests::note_text,
};

/// Within a test, a trial follows the last after 40 s at most: a time-out and the longest interval.
const BETWEEN_TESTS_S: f64 = 60.0;

/// It has one trial or more.
pub(super) struct Test {
    /// Each with its onset.
    pub trials: Vec<(f64, Outcome)>,
    pub summary: Summary,
    /// `None` for a recording without notes, where nothing says how a test ended.
    pub is_complete: Option<bool>,
}

impl Test {
    pub fn start_s(&self) -> f64 {
        self.trials.first().map_or(0.0, |trial| trial.0)
    }

    /// Zero for a time during the test.
    pub fn distance_s(&self, time_s: f64) -> f64 {
        let end_s = self.trials.last().map_or(0.0, |trial| trial.0);
        (self.start_s() - time_s).max(time_s - end_s).max(0.0)
    }
}

/// A test ends with the note that gives its result, or is broken off by a reload or a long pause.
pub(super) fn tests_in(marks: &[Mark]) -> Vec<Test> {
    let without_result = marks.iter().any(|mark| note_text(mark).is_some()).then_some(false);
    let mut tests = Vec::new();
    for marks in marks.split_inclusive(|mark| ending(mark).is_some()) {
        let trials: Vec<_> =
            marks.iter().filter_map(|it| Some((it.onset_s, outcome(it)?))).collect();
        let mut runs = trials.chunk_by(|a, b| b.0 - a.0 < BETWEEN_TESTS_S).peekable();
        while let Some(trials) = runs.next() {
            let last_mark = marks.last().filter(|_| runs.peek().is_none());
            tests.push(Test {
                trials: trials.into(),
                summary: Summary::of(trials.iter().map(|trial| trial.1)),
                is_complete: last_mark.and_then(ending).or(without_result),
            });
        }
    }
    tests
}

/// For a mark that ends a test, whether that was whole.
fn ending(mark: &Mark) -> Option<bool> {
    if mark.kind == MarkKind::DriveResumed || mark.text == MarkKind::DriveResumed.name() {
        return Some(false);
    }
    let (_, result) = note_text(mark)?.split_once("-minute PVT")?;
    Some(!result.starts_with(", ended early"))
}

fn outcome(mark: &Mark) -> Option<Outcome> {
    let timed = mark.value.into_iter().flat_map(|ms| [Outcome::Response(ms), Outcome::Lapse(ms)]);
    let mut outcomes = timed.chain([Outcome::FalseStart, Outcome::Interrupted]);
    outcomes.find(|outcome| mark.kind == MarkKind::PvtTrial && outcome.name() == mark.text)
}
