//! What each update makes the speakers and the buzzer unit do.

use leptos::prelude::*;
use wakeful_detect::{Cause, Status};
use wakeful_session::{CheckStage, Storage, Update};
use wakeful_study::cued::Stage;

use super::{Monitor, Origin};
use crate::browser::{
    speech::Phrase,
    tones::{CLOSE_CUE, CUE, OPEN_CUE, Tone},
};

impl Monitor {
    pub fn test_sound(self) {
        self.speaker.test();
        self.buzzer.test();
    }

    /// Call before the update is applied.
    pub(super) fn sound_for(self, update: &Update) {
        if update.status == self.readings.status.get_untracked()
            || self.playback.may_change_status()
        {
            self.show_status(update.status);
        }
        if update.chimes && self.lifecycle.origin.get_untracked() == Origin::Board {
            self.speaker.say(&Tone::of(Cause::DrowsinessRising), &["say-tiring"]);
        } else if update.chimes {
            self.speaker.chime(Cause::DrowsinessRising);
        }
        let is_failing = |storage: &Storage| matches!(storage, Storage::Failing(_));
        let has_storage_failed =
            is_failing(&update.storage) && !self.recording.storage.with_untracked(is_failing);
        if self.buzzer.mirror(update.status.sounding, update.chimes) || has_storage_failed {
            let why = if has_storage_failed { "say-storage" } else { "say-buzzer" };
            self.speaker.say(&Tone::of(Cause::NoData), &[why]);
        }
        if let Some(cue) = update.cue.filter(|&cue| self.eye_tests.cue.get_untracked() != Some(cue))
        {
            // The eye calibration is a researcher's tool, and is in English only.
            let is_english = untrack(crate::words::language) == wakeful_session::Language::English;
            let words = is_english.then(|| Phrase::Text(cue.words().into()));
            self.speaker.announce(&CUE, words.into_iter().collect());
        }
        match (self.eye_tests.cued_stage.get_untracked(), update.cued_stage) {
            (before, now) if before == now => {}
            (_, Some(Stage::Closed)) => self.speaker.say(&CLOSE_CUE, &["say-close"]),
            // However the test ends, nobody is left sitting with closed eyes.
            (_, Some(Stage::Open)) | (Some(Stage::Closed), _) => {
                self.speaker.say(&OPEN_CUE, &["say-open"]);
            }
            _ => {}
        }
    }

    pub(super) fn show_status(self, status: Status) {
        let is_sample = self.eye_tests.check_stage.get_untracked() == Some(CheckStage::Sample);
        self.speaker.sound(status.sounding.or(is_sample.then_some(Cause::EyesClosed)));
        self.readings.status.set_if_changed(status);
    }
}
