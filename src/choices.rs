//! What the user has chosen. The page and the study tools each hold a copy, and keep them alike.

use leptos::prelude::*;
use wakeful_recording::log::Study;
use wakeful_session::{Plan, PlanError, Settings};

use crate::{
    bridge::{self, Message},
    browser::{file_error::FileError, files},
    preferences::Preferences,
};

/// The preferences and the study. They change only through methods, which store and share them.
#[derive(Clone, Copy)]
pub struct Choices {
    pub preferences: ReadSignal<Preferences>,
    /// Who is being recorded. It is not remembered, so that it cannot stick to the next day's participant.
    pub study: ReadSignal<Study>,
    set_preferences: WriteSignal<Preferences>,
    set_study: WriteSignal<Study>,
}

/// Why a protocol cannot be saved as a file, or loaded from one.
#[derive(Debug, thiserror::Error)]
pub enum ProtocolFileError {
    #[error(transparent)]
    File(#[from] FileError),
    #[error(transparent)]
    Plan(#[from] PlanError),
}

pub fn choices() -> Choices {
    expect_context()
}

pub fn set_if_changed<T: PartialEq + Send + Sync + 'static>(signal: RwSignal<T>, value: T) {
    if signal.with_untracked(|current| *current != value) {
        signal.set(value);
    }
}

impl Choices {
    pub fn load() -> Self {
        let (preferences, set_preferences) = signal(Preferences::load());
        let condition = preferences.read_untracked().plan.condition.clone();
        let (study, set_study) = signal(Study::new("", &condition, ""));
        bridge::listen(move |message| {
            if let Message::Choices(json, their_study) = message {
                let their_preferences = Preferences::from_json(&json);
                if preferences.with_untracked(|ours| *ours != their_preferences) {
                    set_preferences.set(their_preferences);
                }
                if study.with_untracked(|ours| *ours != their_study) {
                    set_study.set(their_study);
                }
            }
        });
        Self { preferences, study, set_preferences, set_study }
    }

    pub fn change_preferences(self, change: impl FnOnce(&mut Preferences)) {
        self.set_preferences.update(change);
        self.preferences.read_untracked().save();
        self.share();
    }

    pub fn change_study(self, change: impl FnOnce(&mut Study)) {
        self.set_study.update(change);
        self.share();
    }

    pub fn share(self) {
        let json = self.preferences.read_untracked().to_json();
        bridge::post(&Message::Choices(json, self.study.get_untracked()));
    }

    pub fn save_protocol(self) -> Result<(), ProtocolFileError> {
        let json = self.preferences.with_untracked(|it| it.plan.to_json(it.session));
        Ok(files::download_text("wakeful-protocol.json", &json?)?)
    }

    pub async fn load_protocol(self, file: &web_sys::File) -> Result<(), ProtocolFileError> {
        let (plan, settings) = Plan::from_json(&files::read_text(file).await?)?;
        self.use_protocol(plan, settings);
        Ok(())
    }

    /// The condition that a protocol has brought goes with it.
    pub fn use_protocol(self, plan: Plan, settings: Settings) {
        let earlier = self.preferences.read_untracked().plan.condition.clone();
        if !plan.condition.is_empty() || self.study.read_untracked().condition == earlier {
            self.change_study(|study| study.condition.clone_from(&plan.condition));
        }
        self.change_preferences(|preferences| {
            preferences.plan = plan;
            preferences.session = settings;
        });
    }
}
