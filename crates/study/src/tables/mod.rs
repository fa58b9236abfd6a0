//! A study's tables: a row for each KSS prompt, and a row for each PVT trial.

mod columns;
mod eyes;
mod reading;
mod trials;

use std::ops::Range;

use wakeful_detect::{Level, Options};
use wakeful_recording::{
    import::Source,
    log::{Contents, Mark},
    roster::Place,
};

pub use self::reading::{TableError, is_ratings_table, read_observations};
use self::{
    eyes::EyeMeasures,
    trials::{Test, tests_in},
};
use crate::{Error, bands::best_eeg, group::Observation, intake::findings, span};

/// The rows of any number of recordings. It keeps none of their samples.
#[derive(Default)]
pub struct Tables {
    recordings: Vec<Rows>,
}

/// What one recording adds.
struct Rows {
    name: String,
    place: Place,
    is_simulated: bool,
    eeg_channel: Option<String>,
    prompts: Vec<Prompt>,
    tests: Vec<Test>,
}

/// A KSS prompt, and the measures of the time before it.
struct Prompt {
    span_s: Range<f64>,
    kss: Option<f64>,
    shown_s: f64,
    answered_by: Option<String>,
    eyes: EyeMeasures,
    index: Option<f64>,
    was_warned: Option<bool>,
    alarms: usize,
    nudges: usize,
    bands: Option<[f64; 4]>,
}

impl Tables {
    /// Adds a recording at its place in a [`Roster`](wakeful_recording::roster::Roster), and returns
    /// any warnings. A log's stored findings are used; on any other recording an engine with these
    /// `options` is run. `progress` is told the share that is done.
    pub fn add(
        &mut self,
        name: &str,
        source: &mut Source<'_>,
        place: &Place,
        options: &Options,
        progress: impl FnMut(f64),
    ) -> Result<Vec<String>, Error> {
        let log = findings(source, options, progress)?;
        let eeg = best_eeg(&source.description().channels);
        let mut prompts = Vec::new();
        for (mark, span_s) in span::prompts(&log.marks) {
            let bands = eeg.map(|channel| span::bands(source, channel, &span_s)).transpose()?;
            prompts.push(Prompt {
                kss: mark.value,
                shown_s: mark.duration_s,
                answered_by: answered_by(&log, mark),
                eyes: EyeMeasures::over(&log, &span_s),
                index: span::mean_index(&log, &span_s),
                was_warned: span::was_warned(&log, &span_s),
                alarms: alerts(&log, &span_s, Level::Alarm),
                nudges: alerts(&log, &span_s, Level::Nudge),
                bands: bands.flatten(),
                span_s,
            });
        }
        let found = source.description();
        let late = prompts.iter().filter(|it| it.span_s.end > found.duration_s() + 1.0).count();
        let warnings = [
            prompts
                .is_empty()
                .then(|| "it has no KSS prompt, and no annotation such as KSS 7".into()),
            (late > 0).then(|| format!("{late} of its ratings lie after the end of the signal")),
        ];
        self.recordings.push(Rows {
            name: name.into(),
            place: place.clone(),
            is_simulated: found.start.simulated,
            eeg_channel: eeg.map(|channel| found.channels[channel].name.clone()),
            prompts,
            tests: tests_in(&log.marks),
        });
        self.recordings.sort_by(|a, b| a.order().cmp(&b.order()));
        Ok(warnings.into_iter().flatten().collect())
    }

    /// What the [group report](crate::group::GroupReport) needs of each prompt.
    pub fn observations(&self) -> Vec<Observation> {
        let observation = |(rows, prompt): (&Rows, &Prompt)| Observation {
            participant: rows.place.participant.clone(),
            condition: rows.place.condition.clone(),
            time_s: prompt.span_s.end,
            kss: prompt.kss,
            drowsiness_index: prompt.index,
            warned: prompt.was_warned,
            simulated: rows.is_simulated,
        };
        self.prompts().map(observation).collect()
    }

    fn prompts(&self) -> impl Iterator<Item = (&Rows, &Prompt)> {
        self.recordings.iter().flat_map(|rows| rows.prompts.iter().map(move |it| (rows, it)))
    }
}

impl Rows {
    fn order(&self) -> (&str, usize) {
        (&self.place.participant, self.place.session)
    }
}

/// It is known by its text, so that it is found in an exported file too.
fn answered_by(log: &Contents, prompt: &Mark) -> Option<String> {
    let beside = span::begun_in(&log.marks, &(prompt.onset_s..prompt.onset_s.next_up()));
    beside.iter().find_map(|it| Some(it.annotation().text.strip_prefix("answer: ")?.into()))
}

fn alerts(log: &Contents, span_s: &Range<f64>, level: Level) -> usize {
    span::begun_in(&log.marks, span_s).iter().filter(|it| span::is_alert(it, level)).count()
}
