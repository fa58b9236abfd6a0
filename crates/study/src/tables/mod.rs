//! A study's tables, with a row for each KSS prompt, epoch, blink, PVT trial, session, or minute of
//! an EEG test.

mod columns;
mod eeg_tests;
mod reading;
mod trials;
mod writing;

use std::ops::Range;

use wakeful_detect::Options;
use wakeful_recording::{
    ChannelInfo,
    import::{self, Source},
    log::{Contents, MarkKind},
    roster::{Place, code_key},
};

use self::{
    eeg_tests::TestMinute,
    trials::{Test, tests_in},
};
pub use self::{
    reading::{TableError, is_ratings_table, read_observations},
    writing::Table,
};
use crate::{
    Error, MadeBy,
    bands::{BandPowers, best_eeg, powers},
    blinks::Blink,
    editing::is_faulty_rating,
    findings::{Findings, Measures, SHORTEST_WINDOW_S},
    group::Observation,
    intake::{analyse, has_findings},
    prompts::{Prompt, prompts},
};

/// The usual length of an epoch, as in sleep scoring.
pub const EPOCH_S: f64 = 30.0;

/// How the tables are made.
#[derive(Default)]
pub struct Method {
    /// For the engine, which is run on each recording that has no stored findings.
    pub options: Options,
    /// It is run on the others too.
    pub reanalyses: bool,
    /// Without it, the table of features stays empty.
    pub epoch_s: Option<f64>,
    /// The condition that the report compares the others with.
    pub baseline: Option<String>,
}

/// The rows of any number of recordings. It keeps none of their samples.
pub struct Tables {
    method: Method,
    recordings: Vec<Rows>,
}

/// What one recording adds.
struct Rows {
    name: String,
    place: Place,
    is_simulated: bool,
    is_baseline: Option<bool>,
    made_by: Option<MadeBy>,
    channels: Vec<ChannelInfo>,
    eeg_channel: Option<usize>,
    lid_channel: Option<usize>,
    whole: Window,
    prompts: Vec<Window>,
    epochs: Vec<Window>,
    /// Each with its time in UTC.
    blinks: Vec<(Blink, Option<String>)>,
    tests: Vec<Test>,
    /// For each trial of each test.
    trials_utc: Vec<Option<String>>,
    test_minutes: Vec<TestMinute>,
}

/// A row of measures: of the time before a prompt, of an epoch or of a whole recording.
struct Window {
    time_s: f64,
    utc: Option<String>,
    prompt: Option<Prompt>,
    measures: Measures,
    /// For each channel.
    powers: Vec<Option<BandPowers>>,
}

impl Tables {
    /// With no recordings yet.
    pub fn new(method: Method) -> Self {
        Self { method, recordings: Vec::new() }
    }

    /// Adds a recording at its place in a [`Roster`](wakeful_recording::roster::Roster), and returns
    /// any warnings. `progress` is told the share that is done.
    pub fn add(
        &mut self,
        name: &str,
        source: &mut Source<'_>,
        place: &Place,
        progress: impl FnMut(f64),
    ) -> Result<Vec<String>, Error> {
        source.use_true_time();
        let is_stored = |log: &&Contents| !self.method.reanalyses && has_findings(log);
        let log = match source.log().filter(is_stored) {
            Some(log) => log.clone(),
            None => analyse(source, &self.method.options, progress)?,
        };
        let findings = Findings::new(source, log)?;
        let found = source.description().clone();
        let duration_s = found.duration_s();
        let eeg_channel = best_eeg(&found.channels);
        let eeg = Vec::from_iter(eeg_channel);

        let mut rated = Vec::new();
        for prompt in prompts(&findings.log.marks) {
            let window =
                Window::new(source, &findings, prompt.window_s.clone(), &eeg, SHORTEST_WINDOW_S)?;
            let (time_s, utc) = (prompt.time_s, source.utc(prompt.time_s));
            rated.push(Window { time_s, utc, prompt: Some(prompt), ..window });
        }
        let mut epochs = Vec::new();
        if let Some(epoch_s) = self.method.epoch_s {
            let all: Vec<usize> = (0..found.channels.len()).collect();
            let shortest_s = SHORTEST_WINDOW_S.min(epoch_s / 2.0);
            for epoch in 0..(duration_s / epoch_s - 1e-6).ceil() as u32 {
                let start_s = f64::from(epoch) * epoch_s;
                let window_s = start_s..duration_s.min(start_s + epoch_s);
                epochs.push(Window::new(source, &findings, window_s, &all, shortest_s)?);
            }
        }
        let tests = tests_in(&findings.log.marks);
        let trials = tests.iter().flat_map(|test| &test.trials);
        let rows = Rows {
            name: name.into(),
            place: place.clone(),
            is_simulated: found.start.simulated,
            is_baseline: (self.method.baseline.as_ref())
                .map(|baseline| code_key(baseline) == code_key(&place.condition)),
            made_by: MadeBy::of_log(&findings.log),
            channels: found.channels,
            eeg_channel,
            lid_channel: findings.lid_channel,
            whole: Window::new(source, &findings, 0.0..duration_s, &eeg, SHORTEST_WINDOW_S)?,
            prompts: rated,
            epochs,
            blinks: findings.blinks.iter().map(|it| (it.clone(), source.utc(it.onset_s))).collect(),
            trials_utc: trials.map(|trial| source.utc(trial.0)).collect(),
            tests,
            test_minutes: eeg_tests::minutes(source, &findings)?,
        };
        let warnings = rows.warnings(&findings);
        self.recordings.push(rows);
        self.recordings.sort_by(|a, b| a.order().cmp(&b.order()));
        Ok(warnings)
    }

    /// A warning for each recording that adds no row to the ratings table.
    pub fn unrated(&self) -> Vec<String> {
        let unrated = self.recordings.iter().filter(|rows| rows.prompts.is_empty());
        let warning = "it has no KSS prompt, and no annotation such as KSS 7";
        unrated.map(|rows| format!("{}: {warning}", rows.name)).collect()
    }

    /// Each engine that had a part in them, once.
    pub fn made_by(&self) -> Vec<MadeBy> {
        MadeBy::distinct(self.recordings.iter().filter_map(|rows| rows.made_by.as_ref()))
    }

    /// What the [group report](crate::group::GroupReport) needs of each prompt.
    pub fn observations(&self) -> Vec<Observation> {
        let of_recording = |rows: &Rows| -> Vec<Observation> {
            let observation = |window: &Window| Observation {
                participant: rows.place.participant.clone(),
                session: rows.place.session.to_string(),
                condition: rows.place.condition.clone(),
                is_baseline: rows.is_baseline == Some(true),
                time_s: window.time_s,
                kss: window.kss(),
                drowsiness_index: window.measures.index,
                warned: window.measures.was_warned,
                simulated: rows.is_simulated,
                made_by: rows.made_by.clone(),
            };
            rows.prompts.iter().map(observation).collect()
        };
        self.recordings.iter().flat_map(of_recording).collect()
    }
}

impl Rows {
    fn order(&self) -> (&str, usize) {
        (&self.place.participant, self.place.session)
    }

    fn warnings(&self, findings: &Findings) -> Vec<String> {
        let markers = findings.log.marks.iter().filter(|mark| mark.kind == MarkKind::Marker);
        let mut warnings: Vec<String> = markers
            .filter(|mark| is_faulty_rating(&mark.text))
            .map(|it| format!("{:?} at {:.1} s is no rating from 1 to 9", it.text, it.onset_s))
            .collect();
        let end_s = self.whole.measures.window_s.end + 1.0;
        if let late @ 1.. = self.prompts.iter().filter(|prompt| prompt.time_s > end_s).count() {
            warnings.push(format!("{late} of its ratings lie after the end of the signal"));
        }
        warnings
    }
}

impl Window {
    fn new(
        source: &mut Source<'_>,
        findings: &Findings,
        window_s: Range<f64>,
        channels: &[usize],
        shortest_s: f64,
    ) -> Result<Self, import::Error> {
        let mut all = vec![None; source.description().channels.len()];
        if findings.left_out.rest_of(&window_s).seconds_in(&window_s) >= shortest_s {
            let measured = powers(source, channels, &window_s, &findings.left_out)?;
            channels.iter().zip(measured).for_each(|(&channel, powers)| all[channel] = powers);
        }
        Ok(Self {
            time_s: window_s.start,
            utc: source.utc(window_s.start),
            prompt: None,
            measures: findings.measure(window_s, shortest_s),
            powers: all,
        })
    }

    fn kss(&self) -> Option<f64> {
        self.prompt.as_ref()?.kss
    }
}
