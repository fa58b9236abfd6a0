//! The plans of all candidates, and what the user should know about them.

use wakeful_detect::Options;

use super::{Candidate, Comparing, Comparison, plan::Plan};
use crate::{
    Error, Labelled,
    progress::{OnProgress, part},
};

#[derive(Default)]
pub(crate) struct Lineup {
    plans: Vec<Plan>,
    notes: Vec<String>,
}

impl Lineup {
    pub fn of(
        candidates: &[Candidate],
        comparing: &Comparing,
        recordings: &mut [Labelled],
    ) -> Result<Self, Error> {
        let mut lineup = Self::default();
        for candidate in candidates {
            let options = candidate.options(comparing)?;
            lineup.add(&candidate.name, options, recordings, comparing.retrain)?;
        }
        Ok(lineup)
    }

    pub fn add(
        &mut self,
        name: &str,
        options: Options,
        recordings: &mut [Labelled],
        may_retrain: bool,
    ) -> Result<&Plan, Error> {
        let plan = Plan::new(name, options, recordings, may_retrain, &mut self.notes)?;
        Ok(self.plans.push_mut(plan))
    }

    /// The result may have no rows.
    pub fn run(
        self,
        recordings: &mut [Labelled],
        clock_s: &dyn Fn() -> f64,
        progress: OnProgress,
    ) -> Result<Comparison, Error> {
        let (Self { plans, mut notes }, mut rows) = (self, Vec::new());
        for (index, plan) in plans.iter().enumerate() {
            rows.extend(plan.run(recordings, clock_s, &mut part(progress, index, plans.len()))?);
        }
        rows.sort_by_key(|row| row.target);
        notes.extend(note_on_seen(&plans));
        progress(1.0);
        Ok(Comparison { rows, notes })
    }
}

fn note_on_seen(plans: &[Plan]) -> Option<String> {
    let names: Vec<&str> =
        plans.iter().filter(|plan| plan.scores_seen()).map(|plan| plan.name.as_str()).collect();
    let subject = match names.split_last()? {
        (only, []) => format!("{only} was"),
        (last, others) => format!("{} and {last} were", others.join(", ")),
    };
    Some(format!("{subject} fitted to what is marked as seen, which the means leave out"))
}
