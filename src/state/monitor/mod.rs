//! The page's state, shared by context: one drive from start to end.
//!
//! The [`Drive`] decides. The [`Monitor`] gives it keys, time and the worker's updates, does what it
//! says with the browser's means, and shows it to the views as signals.

mod blink_baselines;
mod board;
mod board_link;
mod buzzer;
mod diagnostic;
mod downloads;
mod drive_store;
mod equipment;
mod finished_recording;
mod folder_copy;
mod quick_start;
mod rest;
mod shown;
mod start_state;
mod start_stop;
mod stored_drive;
mod study;
mod unsaved_session;
mod unstored;
mod voice;
mod workers;

use js_sys::Date;
use leptos::prelude::*;
use wakeful_session::{Announcement, Drive, Effect, Moment, Scope};

use self::{board_link::BoardLink, equipment::Equipment, shown::Shown, start_state::StartState};
pub use self::{
    buzzer::{Buzzer, BuzzerState},
    unsaved_session::UnsavedSession,
};
use super::read_only::ReadOnly;
use crate::{
    browser::{audio::Speaker, now_s},
    choices::Choices,
    preferences::Preferences,
};

/// A drive, as views see it. They read its fields, and ask for a change by calling a method.
#[derive(Clone, Copy)]
pub struct Monitor {
    pub choices: Choices,
    /// Those of `choices`.
    pub preferences: ReadSignal<Preferences>,
    pub speaker: Speaker,
    pub buzzer: Buzzer,
    pub start: StartState,
    pub board: BoardLink,
    pub shown: Shown,

    /// Those who track it are told when its logbook changes.
    pub drive: ReadOnly<Drive>,
    /// Samples stay out of signals: charts read them when `samples_arrived` says so.
    pub scope: StoredValue<Scope>,
    pub samples_arrived: ReadOnly<()>,
    /// For what need not follow every sample. While samples flow, it comes once for each decision.
    pub updated: ReadOnly<()>,

    equipment: StoredValue<Equipment, LocalStorage>,
}

pub fn monitor() -> Monitor {
    expect_context()
}

impl Monitor {
    pub fn new() -> Self {
        let choices = Choices::load();
        Self {
            choices,
            preferences: choices.preferences,
            speaker: Speaker::new(),
            buzzer: Buzzer::new(),
            start: StartState::default(),
            board: BoardLink::default(),
            shown: Shown::default(),
            drive: ReadOnly::default(),
            scope: StoredValue::default(),
            samples_arrived: ReadOnly::default(),
            updated: ReadOnly::default(),
            equipment: StoredValue::new_local(Equipment::default()),
        }
    }

    /// Tells the drive something, and does all that follows.
    pub fn act(self, tell: impl FnOnce(&mut Drive)) {
        let mut drive = self.drive.write_untracked();
        drive.set_time(self.moment());
        tell(&mut drive);
        drop(drive);
        self.settle();
    }

    fn moment(self) -> Moment {
        let is_speaking = untrack(|| self.speaker.speech.is_speaking());
        Moment { steady_s: now_s(), calendar_s: Date::now() / 1000.0, is_speaking }
    }

    /// An alert's own sound comes first.
    fn settle(self) {
        let effects = self.drive.write_untracked().poll();
        let chimes = effects.iter().any(|it| matches!(it, Effect::Say(Announcement::Tiring)));
        self.sound_verdict(chimes);
        self.publish();
        for effect in effects {
            match effect {
                Effect::Send(request) => self.send(request),
                Effect::Say(announcement) => self.announce(announcement),
                Effect::Hush => self.speaker.speech.hush(),
                Effect::ReplaceWorker => self.replace_worker(),
                Effect::Suspend => self.suspend(),
                Effect::Reopen => self.reopen(),
                Effect::End => self.end(),
                Effect::ReadLength => self.read_length(),
                Effect::Salvage(unstored) => self.salvage_now(unstored),
            }
        }
        self.keep_unstored();
    }
}
