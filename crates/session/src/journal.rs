//! A session's recording, if it has one.

use std::io;

use serde::{Deserialize, Serialize};
use wakeful_recording::StartTime;
use wakeful_study::Recorder;

use crate::{Plan, Settings, plan::File};

/// Just under a step, so that a flush can follow each decision.
pub(crate) const SOONEST_FLUSH_S: f64 = 0.2;
/// With a poll's delay, a killed browser loses well under a second.
pub(crate) const LATEST_FLUSH_S: f64 = 0.4;
const CLOCK_EVERY_S: f64 = 10.0;

/// Whether a session is being recorded.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Storage {
    /// No recording was asked for.
    #[default]
    Off,
    /// The latest write succeeded.
    Recording,
    /// With the cause. Monitoring goes on.
    Failing(String),
}

#[derive(Default)]
pub(crate) struct Journal {
    recorder: Option<Recorder>,
    protocol: Option<File>,
    /// Why there is no recorder, in the words that the user sees.
    refusal: Option<String>,
    flushed_s: f64,
    /// The signal's time at which the computer's is next noted.
    clock_due_s: f64,
}

impl Journal {
    pub fn new(
        recorder: io::Result<Recorder>,
        plan: &Plan,
        settings: Settings,
        time_s: f64,
    ) -> Self {
        let (refusal, protocol) =
            (recorder.as_ref().err().map(io::Error::to_string), plan.file(settings));
        let mut journal = Self { recorder: recorder.ok(), refusal, ..Self::default() };
        journal.write(|recorder| recorder.settings(time_s, &protocol));
        journal.protocol = Some(protocol);
        journal
    }

    pub fn write(&mut self, entry: impl FnOnce(&mut Recorder)) {
        if let Some(recorder) = &mut self.recorder {
            entry(recorder);
        }
    }

    pub fn settings(&mut self, time_s: f64, settings: Settings) {
        if let (Some(recorder), Some(protocol)) = (&mut self.recorder, &mut self.protocol)
            && std::mem::replace(&mut protocol.settings, settings) != settings
        {
            recorder.settings(time_s, protocol);
        }
    }

    /// The sample at `time_s` came at this time by the calendar.
    pub fn note_clock(&mut self, time_s: f64, calendar_s: f64) {
        if time_s >= self.clock_due_s {
            self.clock_due_s = time_s + CLOCK_EVERY_S;
            self.write(|recorder| recorder.clock(time_s, calendar_s));
        }
    }

    /// Whether a flush is due, which the caller then owes.
    pub fn takes_flush(&mut self, interval_s: f64, now_s: f64) -> bool {
        let is_due = (now_s - self.flushed_s).abs() >= interval_s;
        if is_due {
            self.flushed_s = now_s;
        }
        is_due
    }

    pub fn start_time(&self) -> Option<StartTime> {
        self.recorder.as_ref()?.start_time()
    }

    pub fn has_signal(&self) -> bool {
        self.recorder.as_ref().is_some_and(Recorder::has_signal)
    }

    pub fn storage(&self) -> Storage {
        match self.refusal.as_deref().or(self.recorder.as_ref().and_then(Recorder::problem)) {
            Some(problem) => Storage::Failing(problem.into()),
            None if self.recorder.is_some() => Storage::Recording,
            None => Storage::Off,
        }
    }
}
