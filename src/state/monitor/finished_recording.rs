//! What can be done with a session's recording once it has ended.

use gloo_timers::future::TimeoutFuture;
use leptos::prelude::*;
use wakeful_recording::log::{EXTENSION, Mark, MarkKind};

use super::Monitor;
use crate::{
    browser::{file_error::FileError, files, storage::Folder, worker_handle::WorkerHandle},
    messages::{MarkReply, PageCommand},
    words::text_with,
};

const FALSE_ALARM: &str = "false alarm";
/// The worker has 3 s to close the recording.
const CLOSING_TRIES: u32 = 50;
const CLOSING_POLL_MS: u32 = 100;

impl Monitor {
    /// Whether the session has a recording that can be added to.
    pub fn has_recording(self) -> bool {
        self.recording.name.read_value().is_some() && self.log.read().is_recorded
    }

    /// Puts the mark into the recording, and only then into [`Log::false_alarms_s`](super::Log).
    pub fn mark_false_alarm(self, time_s: f64) {
        let Some(name) = self.recording.name.get_value() else { return };
        let mark = Mark::new(MarkKind::Marker, time_s, 0.0, FALSE_ALARM, None);
        let marked = name.clone();
        let settle = move |reply| {
            self.recording.is_marking.set(false);
            match reply {
                MarkReply::Failed(cause) => {
                    self.notes
                        .add(untrack(|| text_with("summary-mark-failed", &[("cause", &cause)])));
                }
                _ if self.recording.name.read_value().as_ref() != Some(&marked) => {}
                _ => self.log.update(|log| log.false_alarms_s.push(time_s)),
            }
        };
        self.recording.is_marking.set(true);
        match WorkerHandle::spawn(PageCommand::AddMark(name, mark), settle.clone()) {
            // Kept here, so that leaving the summary does not end it half-way.
            Ok(worker) => self.recording.marking_worker.set_value(Some(worker)),
            Err(cause) => settle(MarkReply::Failed(cause.to_string())),
        }
    }

    /// Downloads the recording, and the ratings too if it lacks some of the session. Returns the
    /// files' names.
    pub async fn download_session(self) -> Result<Vec<String>, FileError> {
        let mut names = Vec::new();
        if self.log.read_untracked().is_only_copy {
            self.download_ratings();
            names.push(self.file_name("kss.csv"));
        }
        let Some(stored) =
            self.recording.name.get_value().filter(|_| untrack(|| self.has_recording()))
        else {
            return Ok(names);
        };
        for _ in 0..CLOSING_TRIES {
            if !Folder::Recordings.is_in_use(&stored).await {
                let code = self.choices.study.get_untracked().participant;
                let code: String =
                    code.chars().filter(|it| it.is_alphanumeric()).take(40).collect();
                let code = if code.is_empty() { "session" } else { &code };
                let name = self.file_name(&format!("{code}.{EXTENSION}"));
                files::download(&name, &Folder::Recordings.file(&stored).await?.into())?;
                names.push(name);
                return Ok(names);
            }
            TimeoutFuture::new(CLOSING_POLL_MS).await;
        }
        Err(FileError::InUse)
    }
}
