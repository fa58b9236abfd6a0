//! Has a session's recording copied to the user's folder. A worker of its own reads the stored log,
//! so a slow or missing folder cannot hold up the session.

use std::rc::Rc;

use leptos::prelude::*;
use wakeful_session::Note;

use super::Monitor;
use crate::{
    browser::{copy_folder, worker_handle::WorkerHandle},
    messages::{CopyJob, CopyReply, PageCommand},
};

impl Monitor {
    /// Call whenever recording begins or goes on after a rest, during which the worker gives up.
    pub(super) fn copy_to_folder(self) {
        let recorded = self
            .equipment
            .with_value(|it| it.is_recorded.then(|| (it.name.clone(), it.copier.clone())));
        let Some((name, worker)) = recorded else { return };
        if copy_folder::name().is_none() {
            return;
        }
        let kept = Rc::clone(&worker);
        let hear = move |news| match news {
            CopyReply::CopyEnded => drop(kept.take()),
            CopyReply::Failed(cause) => self.act(|drive| drive.add_note(Note::CopyFailed(cause))),
        };
        let job = CopyJob::CopyWhileRecording { name };
        match WorkerHandle::spawn(PageCommand::Archive(job), hear.clone()) {
            Ok(handle) => *worker.borrow_mut() = Some(handle),
            Err(cause) => hear(CopyReply::Failed(cause.to_string())),
        }
    }
}
