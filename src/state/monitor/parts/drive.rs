//! What a worker can be started from.

use std::{cell::RefCell, rc::Rc};

use wakeful_session::{CheckpointKeeper, Source};

use crate::{
    browser::worker_handle::WorkerHandle, messages::Setup, state::monitor::drive_store::DriveStore,
};

/// A session of a board or the demo as the page holds it, so that it can outlive its worker.
pub(in crate::state::monitor) struct Drive {
    /// That of its recording, if it has one.
    pub name: String,
    pub is_recorded: bool,
    pub source: Source,
    pub keeper: CheckpointKeeper,
    /// Only a board's drive is stored.
    pub store: Option<DriveStore>,
    /// The detector and the models stay as they were at the start.
    pub setup: Setup,
    pub is_link_lost: bool,
    /// It copies the recording to the user's folder, and outlasts the session to copy its end.
    pub copier: Rc<RefCell<Option<WorkerHandle>>>,
}
