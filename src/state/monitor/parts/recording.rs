//! A session's recording, as far as the page knows it. The worker writes it.

use leptos::prelude::*;
use wakeful_session::Storage;

use crate::{browser::worker_handle::WorkerHandle, state::read_only::ReadOnly};

/// Whether the session is being stored, and under which name. It outlasts the session.
#[derive(Clone, Copy, Default)]
pub struct RecordingState {
    pub storage: ReadOnly<Storage>,
    /// A mark is on its way into the finished recording.
    pub is_marking: ReadOnly<bool>,
    pub(in crate::state::monitor) name: StoredValue<Option<String>>,
    pub(in crate::state::monitor) marking_worker: StoredValue<Option<WorkerHandle>, LocalStorage>,
}
