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
}

impl StartState {
    pub(super) fn clear(self) {
        self.refusal.set(None);
        self.question.set(None);
    }

    /// Gives up the file that the question is about.
    pub fn dismiss_question(self) {
        self.question.set(None);
    }
}
