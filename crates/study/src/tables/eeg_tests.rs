//! The two resting EEG tests, minute by minute.

use std::ops::Range;

use wakeful_recording::{
    import::{Error, Source},
    label,
};

use crate::{
    bands::{BandPowers, best_eeg, powers},
    cued::REACTION_S,
    findings::Findings,
    resting::RestingTest,
    stored_tests::stored_tests,
};

/// A minute of one block.
pub(super) struct TestMinute {
    pub kind: RestingTest,
    /// These three count from 1: within the recording, the test and the block.
    pub test: usize,
    pub block: usize,
    pub minute: u32,
    pub is_closed: bool,
    pub window_s: Range<f64>,
    pub utc: Option<String>,
    pub left_out_share: f64,
    pub powers: Option<BandPowers>,
}

pub(super) fn minutes(
    source: &mut Source<'_>,
    findings: &Findings,
) -> Result<Vec<TestMinute>, Error> {
    let marks = &findings.log.marks;
    let channel = Vec::from_iter(best_eeg(&source.description().channels));
    let tests = stored_tests(marks).into_iter().filter_map(|it| Some((it.resting?, it.blocks)));
    let mut minutes = Vec::new();
    for (test, (kind, blocks)) in (1..).zip(tests) {
        for (block, cue) in (1..).zip(blocks.into_iter().map(|place| &marks[place])) {
            if cue.onset_s < 0.0 {
                continue;
            }
            let end_s = cue.end_s().min(source.description().duration_s());
            for minute in 1..=((end_s - cue.onset_s - REACTION_S) / 60.0).ceil() as u32 {
                let start_s = cue.onset_s + 60.0 * f64::from(minute - 1);
                let window_s = start_s.max(cue.onset_s + REACTION_S)..end_s.min(start_s + 60.0);
                let left_out_s = findings.artefacts.seconds_in(&window_s);
                minutes.push(TestMinute {
                    kind,
                    test,
                    block,
                    minute,
                    is_closed: cue.text == label::EYES_CLOSED,
                    utc: source.utc(window_s.start),
                    left_out_share: left_out_s / (window_s.end - window_s.start),
                    powers: powers(source, &channel, &window_s, &findings.artefacts)?
                        .pop()
                        .flatten(),
                    window_s,
                });
            }
        }
    }
    Ok(minutes)
}
