//! A session as part of a study: its recording, its marks and its protocol.

use leptos::{prelude::*, task::spawn_local};
use wakeful_recording::log::{MarkKind, Study};
use wakeful_session::{Origin, Request, Step};

use super::Monitor;
use crate::{browser::storage, messages::Recording};

impl Monitor {
    pub fn change_study(self, change: impl FnOnce(&mut Study)) {
        self.choices.change_study(change);
        self.send(Request::SetStudy(self.choices.study.get_untracked()));
    }

    pub fn mark(self, kind: MarkKind, text: String) {
        self.send(Request::Mark { kind, text, value: None, ago_s: 0.0 });
    }

    /// The protocol's present step.
    pub fn step(self) -> Option<Step> {
        self.preferences.read().plan.steps.get(self.shown.place.get()?.index).cloned()
    }

    /// `None` if the drive is not to be recorded.
    pub(super) fn plan_recording(self) -> Option<Box<Recording>> {
        let name = self.equipment.with_value(|it| it.is_recorded.then(|| it.name.clone()))?;
        let preferences = self.preferences.get_untracked();
        let is_demo = self.shown.origin.get_untracked() == Origin::Demo;
        spawn_local(async { storage::ask_to_persist().await.unwrap_or(()) });
        let source =
            if is_demo { "Simulated driver" } else { preferences.board_kind.label() }.into();
        let study = self.choices.study.get_untracked();
        Some(
            Recording { name, source, is_simulated: is_demo, study, plan: preferences.plan }.into(),
        )
    }
}
