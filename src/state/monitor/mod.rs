//! The page's state, shared by context: one session from start to end.
//!
//! `parts/` has what is held, as a struct for each job. The other files have what is done with it,
//! as methods of [`Monitor`].

mod announcements;
mod blink_baselines;
mod board;
mod buzzer;
mod check;
mod diagnostic;
mod downloads;
mod drive;
mod drive_store;
mod finished_recording;
mod folder_copy;
mod parts;
mod protocol;
mod quick_start;
mod rating;
mod rest;
mod sounds;
mod start_stop;
mod stored_drive;
mod study;
mod supervision;
mod updates;

use leptos::prelude::*;
use wakeful_session::Scope;

use self::parts::{
    board::BoardState, breaks::Breaks, drive::Drive, eye_tests::EyeTests, lifecycle::Lifecycle,
    notes::Notes, playback::Playback, protocol::ProtocolRun, rating::RatingState,
    readings::Readings, recording::RecordingState, start::StartState, supervision::Supervision,
};
pub use self::{
    buzzer::{Buzzer, BuzzerState},
    parts::{
        lifecycle::{Origin, Phase},
        log::{BODY_SPAN_S, Log},
        protocol::Place,
    },
};
use super::read_only::ReadOnly;
use crate::{
    browser::{audio::Speaker, worker_handle::WorkerHandle},
    choices::Choices,
    preferences::Preferences,
};

/// A session, as views see it. They read its fields, and ask for a change by calling a method.
#[derive(Clone, Copy)]
pub struct Monitor {
    pub choices: Choices,
    /// Those of `choices`.
    pub preferences: ReadSignal<Preferences>,
    pub speaker: Speaker,
    pub buzzer: Buzzer,

    pub start: StartState,
    pub lifecycle: Lifecycle,
    pub board: BoardState,
    pub playback: Playback,
    pub readings: Readings,
    pub supervision: Supervision,
    pub eye_tests: EyeTests,
    pub rating: RatingState,
    pub breaks: Breaks,
    pub protocol: ProtocolRun,
    pub recording: RecordingState,
    pub notes: Notes,

    pub log: ReadOnly<Log>,
    /// Samples stay out of signals: charts read them when `samples_arrived` says so.
    pub scope: StoredValue<Scope>,
    pub samples_arrived: ReadOnly<()>,
    /// For what need not follow every sample. While samples flow, it comes once for each decision.
    pub updated: ReadOnly<()>,

    drive: StoredValue<Option<Drive>, LocalStorage>,
    worker: StoredValue<Option<WorkerHandle>, LocalStorage>,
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
            lifecycle: Lifecycle::default(),
            board: BoardState::default(),
            playback: Playback::default(),
            readings: Readings::default(),
            supervision: Supervision::default(),
            eye_tests: EyeTests::default(),
            rating: RatingState::default(),
            breaks: Breaks::default(),
            protocol: ProtocolRun::default(),
            recording: RecordingState::default(),
            notes: Notes::default(),
            log: ReadOnly::default(),
            scope: StoredValue::default(),
            samples_arrived: ReadOnly::default(),
            updated: ReadOnly::default(),
            drive: StoredValue::new_local(None),
            worker: StoredValue::new_local(None),
        }
    }
}
