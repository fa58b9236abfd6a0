//! Recordings with all that is known to be true of them, wherever that came from.

mod hypnogram;
mod stages;
mod table;
mod truth;

pub use hypnogram::attach_hypnograms;
pub(crate) use stages::stages_in;
pub use table::{TableRow, is_table, read_table};
pub(crate) use truth::{Label, Truth};
use wakeful_detect::{Analysis, Analyzer, Decision, Mains, Options, STEP_S, training::FrontEnd};
use wakeful_recording::{ChannelInfo, Recording, import::Source};

use crate::{Error, progress::OnProgress, score::person_of};

/// Enough signal to tell one recording from another.
const FINGERPRINT_S: f64 = 60.0;

/// A named recording, which is streamed as often as it is needed and never held whole.
pub struct Labelled<'a> {
    name: String,
    source: Source<'a>,
    /// The person and the annotations, without channels.
    pub(crate) labels: Recording,
    /// One rating for all of it, which overrides the annotations.
    kss: Option<f32>,
}

impl<'a> Labelled<'a> {
    /// A recording that is read as it is needed.
    pub fn new(name: &str, source: Source<'a>) -> Self {
        let labels = Recording::new(Vec::new(), source.description().annotations.clone());
        let person = source.description().study.participant.clone();
        let mut labelled = Self { name: name.into(), source, labels, kss: None };
        labelled.set_person(&person);
        labelled
    }

    /// A recording that is already in memory.
    pub fn of_recording(name: &str, recording: &'a Recording) -> Self {
        Self::new(name, Source::from_recording(recording))
    }

    /// For recordings that have no names.
    pub(crate) fn numbered(recordings: impl IntoIterator<Item = &'a Recording>) -> Vec<Self> {
        let named =
            |(recording, number)| Self::of_recording(&format!("recording {number}"), recording);
        recordings.into_iter().zip(1..).map(named).collect()
    }

    /// What it is called in messages and tables.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// `unnamed` for all that do not say.
    pub fn person(&self) -> &str {
        person_of(&self.labels)
    }

    /// Its channels, with their roles.
    pub fn channels(&self) -> &[ChannelInfo] {
        &self.source.description().channels
    }

    /// Says whose it is, so that people can be left out whole.
    pub fn set_person(&mut self, code: &str) {
        self.labels.person = Some(code.trim().to_string()).filter(|code| !code.is_empty());
    }

    /// Gives the whole recording one rating, in place of any labels of drowsiness that it has.
    pub fn rate(&mut self, kss: f32) -> Result<(), Error> {
        if !truth::KSS.contains(&kss) {
            return Err(self.error(format!("a KSS rating is from 1 to 9, not {kss}")));
        }
        self.kss = Some(kss);
        Ok(())
    }

    /// Holds all of it in memory.
    pub fn to_recording(&mut self) -> Result<Recording, Error> {
        let channels = self.source.to_recording().map_err(|cause| self.error(cause))?.channels;
        let mut recording = self.labels.clone();
        recording.channels = channels;
        Ok(recording)
    }

    pub(crate) fn duration_s(&self) -> f64 {
        self.source.description().duration_s()
    }

    pub(crate) fn truth(&self) -> Truth {
        Truth::new(&self.labels, self.kss, self.duration_s())
    }

    pub(crate) fn fingerprint(&mut self) -> Result<u32, Error> {
        let start = self.source.read(0.0, FINGERPRINT_S).map_err(|cause| self.error(cause))?;
        let bytes: Vec<u8> = start.iter().flatten().flat_map(|x| x.to_le_bytes()).collect();
        Ok(wakeful_recording::crc32(&bytes))
    }

    /// Shows `on_step` the engine's front end after each step, with the time.
    pub(crate) fn each_step(
        &mut self,
        progress: OnProgress,
        on_step: impl FnMut(f64, &FrontEnd),
    ) -> Result<(), Error> {
        each_step(&mut self.source, progress, on_step).map_err(|cause| self.error(cause))
    }

    /// Streams it through an unattended engine, and says how long that took without the reading.
    pub(crate) fn analyse(
        &mut self,
        options: &Options,
        clock_s: &dyn Fn() -> f64,
        progress: OnProgress,
        mut on_decision: impl FnMut(&Decision),
    ) -> Result<(Analysis, f64), Error> {
        let mut analyzer = Analyzer::new(self.channels(), options).map_err(|it| self.error(it))?;
        let mut busy_s = 0.0;
        let streamed = each_block(&mut self.source, progress, |channels| {
            let started_s = clock_s();
            let decisions = analyzer.push(channels)?;
            busy_s += clock_s() - started_s;
            decisions.iter().for_each(&mut on_decision);
            Ok(())
        });
        streamed.map_err(|cause| self.error(cause))?;
        Ok((analyzer.finish(), busy_s))
    }

    fn error(&self, problem: impl ToString) -> Error {
        Error::File { name: self.name.clone(), problem: problem.to_string() }
    }
}

pub(crate) fn each_step(
    source: &mut Source,
    progress: OnProgress,
    mut on_step: impl FnMut(f64, &FrontEnd),
) -> Result<(), Error> {
    let mut front_end = FrontEnd::new(&source.description().channels, Mains::default())?;
    let mut time_s = 0.0;
    each_block(source, progress, |channels| {
        channels.iter().enumerate().for_each(|(index, samples)| front_end.push(index, samples));
        while front_end.step().is_some() {
            time_s += STEP_S;
            on_step(time_s, &front_end);
        }
        Ok(())
    })
}

fn each_block(
    source: &mut Source,
    progress: OnProgress,
    mut on_block: impl FnMut(&[Vec<f32>]) -> Result<(), Error>,
) -> Result<(), Error> {
    let duration_s = source.description().duration_s();
    for block in source.blocks() {
        let block = block?;
        on_block(&block.channels)?;
        progress(block.end_s / duration_s);
    }
    Ok(())
}
