//! What stands before a session.

use leptos::prelude::*;
use wakeful_recording::import::Question;

use crate::{
    messages::Picked,
    state::{monitor::drive_store::StoredDrive, read_only::ReadOnly},
};

/// What the start screen has to tell, ask or offer.
#[derive(Clone, Copy, Default)]
pub struct StartState {
    /// Why the last attempt to start failed.
    pub refusal: ReadOnly<Option<String>>,
    /// What must be answered before this file can be replayed.
    pub question: ReadOnly<Option<(Picked, Question)>, LocalStorage>,
    /// A drive that broke off, and can be taken up again.
    pub stored_drive: ReadOnly<Option<StoredDrive>>,
    /// The file that the worker was last given, in case it has a question.
    pub(in crate::state::monitor) replayed: StoredValue<Option<Picked>, LocalStorage>,
}

impl StartState {
    /// Gives up the file that the question is about.
    pub fn dismiss_question(self) {
        self.question.set(None);
    }
}
