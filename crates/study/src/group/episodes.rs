//! Warnings counted by episode of sleepiness, after Regulation (EU) 2021/1341: one is due at KSS 8,
//! and allowed at 7. The rules here are from summaries of it.

use serde::{Deserialize, Serialize};

use super::Observation;
use crate::report::DROWSY_KSS;

const WARNING_DUE_KSS: f64 = 8.0;

/// An episode is a run of ratings of [`DROWSY_KSS`] or more within a session.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Episodes {
    /// Those with a warning before any of their ratings.
    pub warned: u32,
    /// Those that reached KSS 8 without one, even if Wakeful could not see the eyes.
    pub missed: u32,
    /// Runs of warnings before lower ratings that did not border on an episode.
    pub false_warnings: u32,
}

impl Episodes {
    /// One person's rows, each session's together and in order of time.
    pub(super) fn count(rows: &[&Observation]) -> Self {
        let is_drowsy = |row: &&Observation| row.kss.is_some_and(|kss| kss >= DROWSY_KSS);
        let is_warned = |row: &&Observation| row.warned == Some(true);
        let rated: Vec<&Observation> =
            rows.iter().copied().filter(|row| row.kss.is_some()).collect();
        let mut episodes = Self::default();
        for session in rated.chunk_by(|a, b| b.follows(a)) {
            for run in session.chunk_by(|a, b| is_drowsy(a) == is_drowsy(b)) {
                if is_drowsy(&run[0]) && run.iter().any(is_warned) {
                    episodes.warned += 1;
                } else if run.iter().any(|row| row.kss >= Some(WARNING_DUE_KSS)) {
                    episodes.missed += 1;
                }
            }
            // A warning may rightly outlast its episode, or begin just before it.
            let bears_on = |row: &&Observation| is_warned(row) || is_drowsy(row);
            let runs = session.split(|row| !bears_on(row)).filter(|run| !run.is_empty());
            episodes.false_warnings += runs.filter(|run| !run.iter().any(is_drowsy)).count() as u32;
        }
        episodes
    }

    /// `None` if there was no episode.
    pub fn sensitivity(self) -> Option<f64> {
        let all = self.warned + self.missed;
        (all > 0).then(|| f64::from(self.warned) / f64::from(all))
    }
}
