//! The KSS prompt.

use leptos::prelude::*;
use wakeful_session::AnswerEntry;

use crate::state::read_only::ReadOnly;

/// The prompt that is open, and the answer so far.
#[derive(Clone, Copy, Default)]
pub struct RatingState {
    /// When it was opened, in the session's time.
    pub prompted_s: ReadOnly<Option<f64>>,
    /// The answer, while it can still be corrected.
    pub proposed_kss: ReadOnly<Option<u8>>,
    pub(in crate::state::monitor) prompt: StoredValue<Prompt>,
}

/// What has been pressed, and what has been said aloud.
#[derive(Default)]
pub(in crate::state::monitor) struct Prompt {
    pub entry: AnswerEntry,
    /// The prompt that has been asked aloud, and whether it has had to step aside since.
    pub asked: Option<(f64, bool)>,
    /// The scale has been explained in this session.
    pub is_explained: bool,
}
