//! The three tests in which the person is told what to do with their eyes.

use leptos::prelude::*;
use wakeful_session::{CheckStage, Cue, GuideReport};
use wakeful_study::cued;

use crate::state::read_only::ReadOnly;

/// How far the closure check, the guided eye calibration and the cued test have come.
#[derive(Clone, Copy, Default)]
pub struct EyeTests {
    pub check_stage: ReadOnly<Option<CheckStage>>,
    /// Where the eye calibration asks the person to look.
    pub cue: ReadOnly<Option<Cue>>,
    pub guide_report: ReadOnly<Option<GuideReport>>,
    pub cued_stage: ReadOnly<Option<cued::Stage>>,
    pub cued_outcome: ReadOnly<Option<cued::Outcome>>,
    pub(in crate::state::monitor) wants_check: StoredValue<bool>,
}

impl EyeTests {
    /// Whether a closure check is to begin by itself, with the first samples.
    pub fn awaits_check(self) -> bool {
        self.wants_check.get_value()
    }

    /// Whether one of the three is under way.
    pub fn is_running(self) -> bool {
        self.check_stage.read().is_some()
            || self.cue.read().is_some()
            || self.cued_stage.read().is_some()
    }
}
