//! What can be done with a session's recording once it has ended.

use leptos::{prelude::*, task::spawn_local};
use wakeful_recording::log::{EXTENSION, Mark, MarkKind};
use wakeful_session::Note;

use super::{Monitor, UnsavedSession};
use crate::{
    browser::{file_error::FileError, worker_handle::run_drive_job},
    messages::{DriveJob, DriveJobReply},
};

const FALSE_ALARM: &str = "false alarm";

impl Monitor {
    /// Whether the session has a recording that can be added to.
    pub fn has_recording(self) -> bool {
        self.drive.read().logbook.is_recorded
    }

    /// If that fails, the summary keeps the length that the worker last gave.
    pub(super) fn read_length(self) {
        let name = self.equipment.read_value().name.clone();
        spawn_local(async move {
            if let DriveJobReply::Length(seconds) =
                run_drive_job(DriveJob::ReadLength(name.clone())).await
                && self.equipment.read_value().name == name
            {
                self.drive.write().logbook.tally.end_at(seconds);
            }
        });
    }

    /// Puts the mark into the recording, and only then into the logbook.
    pub async fn mark_false_alarm(self, time_s: f64) {
        let name = self.equipment.read_value().name.clone();
        let mark = Mark::new(MarkKind::Marker, time_s, 0.0, FALSE_ALARM, None);
        match run_drive_job(DriveJob::AddMark(name.clone(), mark)).await {
            _ if self.equipment.read_value().name != name => {}
            DriveJobReply::Failed(cause) => {
                self.act(|drive| drive.add_note(Note::MarkFailed(cause)))
            }
            _ => self.act(|drive| drive.logbook.false_alarms_s.push(time_s)),
        }
    }

    /// Downloads the recording, and the ratings too if it lacks some of the session. Returns the
    /// files' names.
    pub async fn download_session(self) -> Result<Vec<String>, FileError> {
        let mut names = Vec::new();
        if self.drive.read_untracked().logbook.is_only_copy {
            self.download_ratings();
            names.push(self.file_name("kss.csv"));
        }
        if untrack(|| self.has_recording()) {
            names.push(self.as_unsaved().download().await?);
        }
        Ok(names)
    }

    pub(super) fn as_unsaved(self) -> UnsavedSession {
        let code = self.choices.study.get_untracked().participant;
        let code: String = code.chars().filter(|it| it.is_alphanumeric()).take(40).collect();
        let code = if code.is_empty() { "session" } else { &code };
        let name = self.equipment.read_value().name.clone();
        UnsavedSession { name, file_name: self.file_name(&format!("{code}.{EXTENSION}")) }
    }
}
