//! A session as part of a study: its recording, its marks and its protocol.

use leptos::{prelude::*, task::spawn_local};
use wakeful_recording::log::{MarkKind, Study};
use wakeful_session::{Plan, Request, Storage, Update as News};

use super::{Monitor, Origin, set_if_changed};
use crate::{
    browser::{files, storage},
    messages::Recording,
};

impl Monitor {
    pub fn change_study(self, change: impl FnOnce(&mut Study)) {
        self.study.update(change);
        self.send(Request::SetStudy(self.study.get_untracked()));
    }

    pub fn mark(self, kind: MarkKind, text: String) {
        self.send(Request::Mark { kind, text, value: None, ago_s: 0.0 });
    }

    pub fn save_protocol(self) -> Result<(), String> {
        let json = self.preferences.with_untracked(|it| it.plan.to_json(it.session));
        files::download_text("wakeful-protocol.json", &json.map_err(|error| error.to_string())?)
    }

    pub async fn load_protocol(self, file: &web_sys::File) -> Result<(), String> {
        let (plan, settings) =
            Plan::from_json(&files::read_text(file).await?).map_err(|error| error.to_string())?;
        self.change_preferences(|preferences| {
            (preferences.plan, preferences.session) = (plan, settings)
        });
        Ok(())
    }

    pub(super) fn plan_recording(self, name: &str) -> Box<Recording> {
        let preferences = self.preferences.get_untracked();
        let is_demo = self.origin.get_untracked() == Origin::Demo;
        spawn_local(async { storage::ask_to_persist().await.unwrap_or(()) });
        let source = if is_demo { "Simulated driver" } else { preferences.kit.label() }.into();
        let study = self.study.get_untracked();
        Recording {
            name: name.into(),
            source,
            is_simulated: is_demo,
            study,
            plan: preferences.plan,
        }
        .into()
    }

    pub(super) fn follow_study(self, update: &mut News) {
        set_if_changed(self.cued_stage, update.cued_stage);
        if update.cued_outcome.is_some() {
            self.cued_outcome.set(update.cued_outcome.take());
        }
        if update.storage != Storage::Recording && !self.log.read_untracked().is_only_copy {
            self.log.update(|log| log.is_only_copy = true);
        }
        set_if_changed(self.storage, update.storage.clone());
    }
}
