//! Keeps what has not reached a recording in a file of its own, and puts it there if the tab dies.

use leptos::{prelude::*, task::spawn_local};

use super::Monitor;
use crate::{
    browser::{files, kept_file::KeptFile, now_s, storage::Folder, worker_handle::run_drive_job},
    messages::{DriveJob, DriveJobReply},
};

/// While bytes pile up, so that under a second of them can be lost.
const REWRITE_EVERY_S: f64 = 0.2;

pub(super) struct UnstoredFile {
    file: KeptFile,
    contents: Option<Vec<u8>>,
    checked_s: f64,
}

impl UnstoredFile {
    /// Each has a name of its own, since an earlier one may still be needed.
    pub fn new(recording: &str) -> Self {
        let name = format!("{:.0} {recording}", js_sys::Date::now());
        Self { file: KeptFile::new(Folder::Unstored, &name), contents: None, checked_s: 0.0 }
    }
}

impl Monitor {
    pub(super) fn keep_unstored(self) {
        let mut equipment = self.equipment.write_value();
        let Some(unstored) = &mut equipment.unstored else { return };
        let contents = self.drive.read_untracked().unstored(js_sys::Date::now() / 1000.0);
        if contents != unstored.contents {
            unstored.file.set(contents.clone());
            unstored.contents = contents;
        }
        unstored.checked_s = now_s();
    }

    /// Call as bytes come: the timer of a hidden tab is too slow.
    pub(super) fn keep_unstored_if_due(self) {
        let checked_s = self.equipment.read_value().unstored.as_ref().map(|it| it.checked_s);
        if checked_s.is_some_and(|at_s| now_s() - at_s >= REWRITE_EVERY_S) {
            self.keep_unstored();
        }
    }

    /// It keeps its file until it has been added, in case the tab dies first.
    pub(super) fn salvage_now(self, contents: Vec<u8>) {
        let mut equipment = self.equipment.write_value();
        let recording = equipment.name.clone();
        let Some(unstored) = &mut equipment.unstored else { return };
        let file = std::mem::replace(unstored, UnstoredFile::new(&recording)).file;
        file.set(Some(contents.clone()));
        spawn_local(async move {
            if salvage(recording, contents).await {
                file.set(None);
            }
        });
    }
}

/// Deals with the files of tabs that have died.
pub(super) async fn salvage_all() {
    for name in Folder::Unstored.whole_names().await {
        let Some((_, recording)) = name.split_once(' ') else { continue };
        if Folder::Unstored.is_in_use(&name).await {
            continue;
        }
        let lock = Folder::Unstored.mark_in_use(&name).await;
        let Ok(file) = Folder::Unstored.file(&name).await else { continue };
        let Some(contents) = files::read_bytes(&file).await else { continue };
        // A tab that died in its first write has left an empty one.
        if contents.is_empty() || salvage(recording.into(), contents).await {
            // If it stays, a later visit salvages it again, which changes nothing.
            let _ = Folder::Unstored.remove(&name).await;
        } else {
            // The next page tries again.
            std::mem::forget(lock);
        }
    }
}

/// Returns whether there is nothing left to do.
async fn salvage(recording: String, contents: Vec<u8>) -> bool {
    Folder::Recordings.file(&recording).await.is_err()
        || !matches!(
            run_drive_job(DriveJob::Salvage(recording, contents)).await,
            DriveJobReply::Failed(_)
        )
}
