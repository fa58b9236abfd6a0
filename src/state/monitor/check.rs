//! The closure check: starting it, and what is heard as it goes.

use leptos::prelude::*;
use wakeful_session::{CheckStage, Request, Update};

use super::{Monitor, Origin};
use crate::{
    browser::tones::{CLOSE_CUE, CUE, FAILED_CUE, OPEN_CUE},
    words::{failure_message, stage_message},
};

impl Monitor {
    /// A recording cannot be asked to close its eyes.
    pub fn can_check(self) -> bool {
        !matches!(*self.lifecycle.origin.read(), Origin::File(_))
            && self.is_running()
            && !self.readings.channels.read().is_empty()
    }

    pub fn start_check(self) {
        self.set_speed(1);
        self.send(Request::StartCheck);
    }

    /// Every stage has a tone, since the eyes may be closed and the computer may have no voice.
    pub(super) fn follow_check(self, update: &Update) {
        if self.eye_tests.awaits_check() && !update.decisions.is_empty() {
            self.eye_tests.wants_check.set_value(false);
            self.start_check();
        }
        if update.decisions.iter().any(|it| it.check.as_ref().is_some_and(|check| check.passed)) {
            self.remember_set_up();
        }
        let before = self.eye_tests.check_stage.get_untracked();
        let failure = update.decisions.iter().find_map(|it| it.check.as_ref()?.failure);
        match (before, update.check_stage, failure) {
            (Some(_), None, Some(failure)) => {
                self.speaker.say(&FAILED_CUE, &["say-check-failed", failure_message(failure)]);
            }
            (before, now, _) if before == now => {}
            (_, Some(CheckStage::Sample), _) => {}
            (_, Some(CheckStage::Close), _) => self.speaker.say(&CLOSE_CUE, &["say-close"]),
            // However the check ends, nobody is left sitting with closed eyes.
            (_, Some(CheckStage::Open), _) | (Some(CheckStage::Close), ..) => {
                self.speaker.say(&OPEN_CUE, &["say-open"]);
            }
            (_, Some(stage), _) => self.speaker.say(&CUE, &[stage_message(stage)]),
            (_, None, _) => {}
        }
        // A participant would hear it without being shown why.
        if update.offers_check
            && untrack(|| {
                self.can_check()
                    && !self.preferences.read().plan.participant_screen
                    && self.protocol.place.read().is_none()
            })
        {
            self.speaker.ring(&CUE);
        }
        self.eye_tests.check_stage.set_if_changed(update.check_stage);
    }
}
