//! How far a participant has come through a protocol's steps.

use leptos::prelude::*;
use wakeful_session::{Sequence, StepStage};
use wakeful_study::pvt::Length;

use crate::state::read_only::ReadOnly;

/// Where a participant stands.
#[derive(Clone, Copy, PartialEq)]
pub struct Place {
    pub index: usize,
    pub stage: StepStage,
    pub may_skip: bool,
}

/// The protocol that a session follows, if any.
#[derive(Clone, Copy, Default)]
pub struct ProtocolRun {
    /// `None` unless the session follows a protocol's steps.
    pub place: ReadOnly<Option<Place>>,
    /// A vigilance test that the view is to begin.
    pub wanted_pvt: ReadOnly<Option<Length>>,
    /// The step to begin at or, once begun, the present one.
    pub(in crate::state::monitor) index: StoredValue<usize>,
    pub(in crate::state::monitor) sequence: StoredValue<Option<Sequence>>,
}

impl ProtocolRun {
    pub fn is_finished(self) -> bool {
        self.place.get().is_some_and(|place| place.stage == StepStage::Finished)
    }

    pub(in crate::state::monitor) fn clear(self) {
        self.sequence.set_value(None);
        self.index.set_value(0);
        self.place.set(None);
        self.wanted_pvt.set(None);
    }
}
