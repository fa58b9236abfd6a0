//! A session as part of a study: its recording, its marks and its protocol.

use leptos::{prelude::*, task::spawn_local};
use wakeful_recording::log::{MarkKind, Study};
use wakeful_session::{Request, Storage, Update};
use wakeful_study::cued::Design;

use super::{Monitor, Origin};
use crate::{browser::storage, messages::Recording};

impl Monitor {
    pub fn change_study(self, change: impl FnOnce(&mut Study)) {
        self.choices.change_study(change);
        self.send(Request::SetStudy(self.choices.study.get_untracked()));
    }

    pub fn mark(self, kind: MarkKind, text: String) {
        self.send(Request::Mark { kind, text, value: None, ago_s: 0.0 });
    }

    /// The outcome of an earlier cued test is taken off the screen.
    pub fn start_cued_test(self, design: Design) {
        self.eye_tests.cued_outcome.set(None);
        self.set_speed(1);
        self.send(Request::StartCued(design));
    }

    pub(super) fn plan_recording(self, name: &str) -> Box<Recording> {
        let preferences = self.preferences.get_untracked();
        let is_demo = self.lifecycle.origin.get_untracked() == Origin::Demo;
        spawn_local(async { storage::ask_to_persist().await.unwrap_or(()) });
        let source =
            if is_demo { "Simulated driver" } else { preferences.board_kind.label() }.into();
        let study = self.choices.study.get_untracked();
        Recording {
            name: name.into(),
            source,
            is_simulated: is_demo,
            study,
            plan: preferences.plan,
        }
        .into()
    }

    pub(super) fn follow_study(self, update: &Update) {
        self.eye_tests.cued_stage.set_if_changed(update.cued_stage);
        if update.cued_outcome.is_some() {
            self.eye_tests.cued_outcome.set(update.cued_outcome.clone());
        }
        let is_kept = update.storage == Storage::Recording || update.story.is_some();
        if !is_kept && !self.log.read_untracked().is_only_copy {
            self.log.update(|log| log.is_only_copy = true);
        }
        self.log.write_untracked().is_recorded |= update.storage == Storage::Recording;
        self.recording.storage.set_if_changed(update.storage.clone());
    }
}
