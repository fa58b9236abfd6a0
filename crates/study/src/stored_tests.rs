//! The cued tests of a recording, found by their blocks and the note that ends each.

use wakeful_recording::{
    label,
    log::{Mark, MarkKind},
};

use crate::resting::RestingTest;

/// The note follows the last block by 5 s, and each block the one before it at once.
const LONGEST_PAUSE_S: f64 = 8.0;

/// A cued test that was run to its end.
pub(crate) struct StoredTest {
    pub resting: Option<RestingTest>,
    /// The places of its blocks among the marks, in order.
    pub blocks: Vec<usize>,
}

/// An export has a note as a marker.
pub(crate) fn note_text(mark: &Mark) -> Option<&str> {
    match mark.kind {
        MarkKind::Note => Some(&mark.text),
        MarkKind::Marker => mark.text.strip_prefix("note: "),
        _ => None,
    }
}

/// `marks` are by onset.
pub(crate) fn stored_tests(marks: &[Mark]) -> Vec<StoredTest> {
    let mut tests = Vec::new();
    let mut blocks: Vec<usize> = Vec::new();
    for (place, mark) in marks.iter().enumerate() {
        if blocks.last().is_some_and(|&last| mark.onset_s > marks[last].end_s() + LONGEST_PAUSE_S) {
            blocks.clear();
        }
        if [label::EYES_OPEN, label::EYES_CLOSED].contains(&mark.text.as_str()) {
            blocks.push(place);
        } else if let Some(note) = note_text(mark) {
            let resting = [RestingTest::Kdt, RestingTest::Aat]
                .into_iter()
                .find(|test| note.starts_with(test.name()));
            if resting.is_some() || note.starts_with("cued test, ") {
                tests.push(StoredTest { resting, blocks: std::mem::take(&mut blocks) });
            }
        }
    }
    tests
}
