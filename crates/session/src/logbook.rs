//! What a drive has produced, for the charts, the summary and the downloads.

use serde::{Deserialize, Serialize};
use wakeful_detect::{Event, Muscle};
use wakeful_recording::log::{Contents, Mark, MarkKind};
use wakeful_study::alert_from_mark;

use crate::{
    DriveTally, History, Storage, Update,
    kss::{Rating, ratings_from_marks},
};

/// How much of the heart and the muscles is charted.
pub const BODY_SPAN_S: f64 = 60.0;

/// The drive so far, without its samples. It lives on the page, so it outlives a worker.
#[derive(Default)]
pub struct Logbook {
    /// The engine's steps and events, and the alerts.
    pub history: History,
    /// The summary's figures.
    pub tally: DriveTally,
    /// Without those that were only for practice.
    pub ratings: Vec<Rating>,
    /// Each with its time.
    pub markers: Vec<(f64, String)>,
    /// The last [`BODY_SPAN_S`] of the EMG channels, by time.
    pub muscles: Vec<(f64, Vec<Muscle>)>,
    /// Those that have begun and not yet ended.
    pub ongoing_events: Vec<Event>,
    /// The times of the alarms that have been marked as false in the recording.
    pub false_alarms_s: Vec<f64>,
    /// So many of the ratings have been downloaded.
    pub downloaded_ratings: usize,
    /// Some of the drive is in no recording.
    pub is_only_copy: bool,
    /// Some of it is in one.
    pub is_recorded: bool,
    /// The drive was resumed by a new page, which has no [`EarlierPart`] of it.
    pub lacks_earlier_part: bool,
}

/// What a recording holds of a drive that a new page takes up.
#[derive(Serialize, Deserialize)]
pub struct EarlierPart {
    steps: Vec<(f64, [f32; 2])>,
    marks: Vec<Mark>,
}

impl From<Contents> for EarlierPart {
    fn from(log: Contents) -> Self {
        let steps = log.outputs(0.0, f64::INFINITY).map(|step| {
            (step.time_s, [step.eyes_closed, step.drowsiness].map(|it| it.unwrap_or(f32::NAN)))
        });
        Self { steps: steps.collect(), marks: log.marks }
    }
}

impl Logbook {
    /// That of the latest step, or zero.
    pub fn time_s(&self) -> f64 {
        self.history.time_s()
    }

    /// With those that are still going on.
    pub fn events(&self) -> impl DoubleEndedIterator<Item = &Event> {
        self.history.events().chain(&self.ongoing_events)
    }

    /// Whether leaving the page would lose an answer.
    pub fn has_unsaved_ratings(&self) -> bool {
        self.is_only_copy
            && self.ratings[self.downloaded_ratings..].iter().any(|rating| rating.kss.is_some())
    }

    /// Puts it ahead of what this page has seen.
    pub fn prepend(&mut self, EarlierPart { steps, marks }: EarlierPart) {
        let of_kind = |kind| marks.iter().filter(move |mark| mark.kind == kind);
        let events = of_kind(MarkKind::EyeEvent)
            .filter_map(|mark| Event::named(&mark.text, mark.onset_s, mark.duration_s));
        let alerts = marks.iter().filter_map(alert_from_mark);
        self.history.prepend(&steps, events.collect(), alerts.collect());
        self.ratings = ratings_from_marks(&marks).chain(self.ratings.drain(..)).collect();
        let markers = of_kind(MarkKind::Marker).map(|mark| (mark.onset_s, mark.text.clone()));
        self.markers = markers.chain(self.markers.drain(..)).collect();
        self.is_recorded = true;
        self.lacks_earlier_part = false;
    }

    pub(crate) fn add(&mut self, update: &Update) {
        for decision in &update.decisions {
            self.history.add(decision);
            self.muscles.push((decision.time_s, decision.muscles.clone()));
        }
        let since_s = self.time_s() - BODY_SPAN_S;
        self.muscles.retain(|(time_s, _)| *time_s > since_s);
        self.markers.extend_from_slice(&update.markers);
        self.ongoing_events.clone_from(&update.ongoing_events);
        let is_recorded = update.storage == Storage::Recording;
        self.is_recorded |= is_recorded;
        self.is_only_copy |= !is_recorded && update.story.is_none();
    }
}
