//! The closure check: starting it, and what is heard as it goes.

use leptos::prelude::*;
use wakeful_session::{CheckStage, Request, Update as News};

use super::{Monitor, Origin, set_if_changed};
use crate::browser::tones::{CLOSE_CUE, CUE, FAILED_CUE, OPEN_CUE};

impl Monitor {
    /// A recording cannot be asked to close its eyes.
    pub fn can_check(self) -> bool {
        !matches!(*self.origin.read(), Origin::File(_))
            && self.is_running()
            && !self.channels.read().is_empty()
    }

    pub fn start_check(self) {
        self.set_speed(1);
        self.send(Request::StartCheck);
    }

    /// Every stage has a tone, since the eyes may be closed and the computer may have no voice.
    pub(super) fn follow_check(self, update: &News) {
        let before = self.check_stage.get_untracked();
        let failure = update.decisions.iter().find_map(|it| it.check.as_ref()?.failure);
        match (before, update.check_stage, failure) {
            (Some(_), None, Some(failure)) => {
                let words = ["The check failed.", failure.cause(), failure.remedy()].join(" ");
                self.speaker.announce_cue(&FAILED_CUE, &words);
            }
            (before, now, _) if before == now => {}
            (_, Some(CheckStage::Sample), _) => {}
            (_, Some(stage @ CheckStage::Close), _) => {
                self.speaker.announce_cue(&CLOSE_CUE, stage.words());
            }
            // However the check ends, nobody is left sitting with closed eyes.
            (_, Some(CheckStage::Open), _) | (Some(CheckStage::Close), ..) => {
                self.speaker.announce_cue(&OPEN_CUE, CheckStage::Open.words());
            }
            (_, Some(stage), _) => self.speaker.announce_cue(&CUE, stage.words()),
            (_, None, _) => {}
        }
        // A participant would hear it without being shown why.
        if update.offers_check
            && untrack(|| self.can_check() && !self.preferences.read().plan.participant_screen)
        {
            self.speaker.ring(&CUE);
        }
        set_if_changed(self.check_stage, update.check_stage);
    }
}
