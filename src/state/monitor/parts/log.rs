//! What a session has produced. It lives on the page, so it survives the worker.

use js_sys::Date;
use wakeful_detect::{Alert, Cause, Event, Muscle};
use wakeful_session::{DriveTally, History, Update, kss::Rating};

/// How much of the heart and the muscles is charted.
pub const BODY_SPAN_S: f64 = 60.0;

/// The session so far, for the charts, the summary and the downloads. The samples are not in it.
#[derive(Default)]
pub struct Log {
    pub history: History,
    pub tally: DriveTally,
    pub ratings: Vec<Rating>,
    /// The times of the alarms that have been marked as false in the recording.
    pub false_alarms_s: Vec<f64>,
    /// The last [`BODY_SPAN_S`] of the EMG channels, by time.
    pub muscles: Vec<(f64, Vec<Muscle>)>,
    pub markers: Vec<(f64, String)>,
    /// Some of the session is in no recording.
    pub is_only_copy: bool,
    /// Some of it is in one.
    pub is_recorded: bool,
    pub(in crate::state::monitor) ongoing_events: Vec<Event>,
    pub(in crate::state::monitor) downloaded_ratings: usize,
    /// Local date and time, for file names.
    pub(in crate::state::monitor) began: String,
}

impl Log {
    pub(in crate::state::monitor) fn add(&mut self, update: &Update) {
        if self.began.is_empty() {
            self.began = local_time_stamp();
        }
        update.decisions.iter().for_each(|decision| self.history.add(decision));
        self.muscles.extend(update.decisions.iter().map(|it| (it.time_s, it.muscles.clone())));
        let since_s = self.time_s() - BODY_SPAN_S;
        self.muscles.retain(|(time_s, _)| *time_s > since_s);
        self.ratings.extend(update.ratings.iter().filter(|rating| !rating.is_practice));
        self.markers.extend_from_slice(&update.markers);
        self.ongoing_events.clone_from(&update.ongoing_events);
    }

    pub(in crate::state::monitor) fn add_crash(&mut self) {
        self.history.add_alert(Alert::new(self.time_s(), Cause::NoData));
    }

    pub fn time_s(&self) -> f64 {
        self.history.time_s()
    }

    pub fn events(&self) -> impl DoubleEndedIterator<Item = &Event> {
        self.history.events().chain(&self.ongoing_events)
    }

    pub fn has_unsaved_ratings(&self) -> bool {
        self.is_only_copy
            && self.ratings[self.downloaded_ratings..].iter().any(|rating| rating.kss.is_some())
    }
}

fn local_time_stamp() -> String {
    let now = Date::new_0();
    let (year, month, day) = (now.get_full_year(), now.get_month() + 1, now.get_date());
    format!(
        "{year}-{month:02}-{day:02}-{:02}{:02}{:02}",
        now.get_hours(),
        now.get_minutes(),
        now.get_seconds()
    )
}
