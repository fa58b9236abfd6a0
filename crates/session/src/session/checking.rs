//! How a session starts, runs and ends a closure check.

use wakeful_detect::{CheckState, Decision, Status};
use wakeful_recording::log::MarkKind;

use super::Session;
use crate::{CheckStage, check::CheckScript, feed::Feed};

const CUT_SHORT: &str = "The closure check was cut short by a break in the signal. Do it again.";

impl Session {
    pub(super) fn start_check(&mut self) {
        self.stop_check();
        self.stop_cued();
        (self.guide, self.speed) = (None, 1.0);
        self.check = self.engine.as_ref().map(|engine| CheckScript::new(engine.time_s()));
    }

    /// What an earlier check has shown stands.
    pub(super) fn stop_check(&mut self) {
        self.check = None;
        if let Some(engine) = self.engine.as_mut().filter(|it| it.next_cue().is_some()) {
            engine.cancel_check();
            if let Feed::Demo(demo) = &mut self.feed {
                demo.drop_cue();
            }
        }
    }

    /// For a lost link, sleep or new channels, after which no result could be trusted.
    pub(super) fn interrupt_check(&mut self) {
        let Some(stage) = self.check_stage() else { return };
        self.stop_check();
        if !stage.has_passed() {
            self.add_mark(MarkKind::Note, CUT_SHORT, None, 0.0);
            self.news.notes.push(CUT_SHORT.into());
        }
    }

    pub(super) fn check_stage(&self) -> Option<CheckStage> {
        self.check.as_ref().map(CheckScript::stage)
    }

    pub(super) fn follow_check(&mut self, decision: &Decision, status: Status) {
        self.check.take_if(|script| !script.follow(decision, status, self.settings.silent));
        if status.check != CheckState::Running {
            let has_lapsed = self.check_held && status.check == CheckState::Outdated;
            self.news.offers_check |= has_lapsed && !self.settings.silent;
            self.check_held = status.check == CheckState::Passed;
        }
    }

    pub(super) fn cue_closure_if_due(&mut self) {
        let (Some(script), Some(engine)) = (&mut self.check, &mut self.engine) else { return };
        let Some(cue) = script.take_cue(engine.time_s()) else { return };
        engine.cue_closure(cue);
        if let Feed::Demo(demo) = &mut self.feed {
            demo.obey(cue);
        }
    }
}
