//! Saves a session's ratings and results as files.

use leptos::{prelude::*, task::spawn_local};
use wakeful_session::{Note, Origin, kss::csv_from_ratings};

use super::Monitor;
use crate::browser::{
    file_error::FileError,
    files::{download_pieces, download_text},
};

impl Monitor {
    pub fn download_ratings(self) {
        let csv = csv_from_ratings(&self.drive.read_untracked().logbook.ratings);
        match download_text(&self.file_name("kss.csv"), &csv) {
            Ok(()) => {
                self.act(|drive| drive.logbook.downloaded_ratings = drive.logbook.ratings.len())
            }
            Err(cause) => self.note_failed_download(cause),
        }
    }

    /// The same JSON as `wakeful analyze --json`.
    pub fn download_results(self) {
        let (name, mut history) =
            (self.file_name("results.json"), self.drive.read_untracked().logbook.history.clone());
        history.add_events(&self.drive.read_untracked().logbook.ongoing_events);
        spawn_local(async move {
            let pieces = history
                .json()
                .map(|piece| piece.map_err(|error| FileError::Other(error.to_string())));
            download_pieces(&name, pieces)
                .await
                .unwrap_or_else(|cause| self.note_failed_download(cause));
        });
    }

    pub(super) fn file_name(self, ending: &str) -> String {
        let simulated =
            if self.shown.origin.get_untracked() == Origin::Demo { "simulated-" } else { "" };
        format!("wakeful-{simulated}{}-{ending}", self.equipment.read_value().began)
    }

    fn note_failed_download(self, cause: FileError) {
        self.act(|drive| drive.add_note(Note::DownloadFailed(cause.to_string())));
    }
}
