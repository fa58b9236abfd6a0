//! The folder that holds a copy of each recording, as the study tools keep it up to date.

use leptos::{prelude::*, task::spawn_local};

use super::recordings::Library;
use crate::{
    browser::{
        copy_folder::{self, FolderError},
        worker_handle::{WorkerHandle, spawn_job},
    },
    messages::{Command, Job, JobReply},
    state::read_only::ReadOnly,
};

/// How the latest round of copying has gone.
#[derive(Clone, PartialEq)]
pub enum CopyState {
    Copying,
    /// With the number of recordings.
    Done(usize),
    Failed(String),
}

/// Brings the folder up to date whenever the library changes. It is shared by context.
#[derive(Clone, Copy)]
pub struct Copies {
    /// The folder's name.
    pub folder: ReadOnly<Option<String>>,
    pub state: ReadOnly<Option<CopyState>>,
    library: Library,
    worker: StoredValue<Option<WorkerHandle>, LocalStorage>,
    /// The library has changed during the copying.
    is_behind: StoredValue<bool>,
}

impl Copies {
    /// It follows every change of the library from now on.
    pub fn new(library: Library) -> Self {
        let copies = Self {
            folder: ReadOnly::new(copy_folder::name()),
            state: ReadOnly::default(),
            library,
            worker: StoredValue::new_local(None),
            is_behind: StoredValue::default(),
        };
        Effect::new(move || {
            library.entries.track();
            copies.catch_up();
        });
        copies
    }

    pub fn choose(self) {
        self.after(copy_folder::choose());
    }

    pub fn allow(self) {
        self.after(copy_folder::ask_permission());
    }

    pub fn stop(self) {
        self.after(copy_folder::forget());
    }

    fn after(self, action: impl Future<Output = Result<(), FolderError>> + 'static) {
        spawn_local(async move {
            let outcome = action.await;
            self.worker.set_value(None);
            self.folder.set(copy_folder::name());
            self.state
                .set(outcome.as_ref().err().map(|error| CopyState::Failed(error.to_string())));
            if outcome.is_ok() {
                self.catch_up();
            }
        });
    }

    fn catch_up(self) {
        let is_busy = self.worker.read_value().is_some();
        self.is_behind.set_value(is_busy);
        if is_busy || self.folder.read_untracked().is_none() {
            return;
        }
        self.state.set(Some(CopyState::Copying));
        self.worker.set_value(spawn_job(Command::Archive(Job::CopyAll), move |reply| {
            let state = match reply {
                JobReply::Copied(copied, problems) => {
                    let count = copied.len();
                    self.library.change_metadata(|metadata| metadata.note_exported(copied));
                    if problems.is_empty() {
                        CopyState::Done(count)
                    } else {
                        CopyState::Failed(problems.join("; "))
                    }
                }
                JobReply::Failed(cause) => CopyState::Failed(cause),
                _ => return,
            };
            self.state.set(Some(state));
            self.worker.set_value(None);
            if self.is_behind.get_value() {
                self.catch_up();
            }
        }));
    }
}
