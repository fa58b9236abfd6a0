//! Starts the worker of a [`Drive`], and keeps what another needs in order to take its place.

use js_sys::Date;
use leptos::prelude::*;
use wakeful_session::{CheckpointKeeper, Request, Source, Update};

use super::{Monitor, drive_store::DriveStore, parts::drive::Drive};
use crate::{
    browser::{now_s, storage},
    messages::{PageCommand, Setup},
};

impl Monitor {
    /// Starts the worker: on a new drive, or on a stored one with this name.
    pub(super) fn launch(self, source: Source, stored: Option<(String, CheckpointKeeper)>) {
        let (is_resumed, is_board) = (stored.is_some(), matches!(source, Source::Board(_)));
        let (name, keeper) = stored.unwrap_or_else(|| (storage::new_name(), Default::default()));
        let preferences = self.preferences.get_untracked();
        let is_recorded =
            if is_board { preferences.records_boards } else { preferences.records_demo };
        self.recording.name.set_value(is_recorded.then(|| name.clone()));
        self.drive.set_value(Some(Drive {
            store: is_board.then(|| DriveStore::new(&name)),
            name,
            is_recorded,
            source,
            keeper,
            setup: Setup {
                blink_baseline: self.stored_blink_baseline().filter(|_| is_board),
                ..preferences.setup()
            },
            is_link_lost: false,
            copier: Default::default(),
        }));
        self.start_worker(is_resumed);
        self.copy_to_folder();
    }

    /// Ends the worker that has failed, and has another carry on with the same link and recording.
    pub(super) fn restart_worker(self, keeps_signal: bool) {
        self.worker.set_value(None);
        self.playback.speed.set(1);
        let is_link_lost = self.change_drive(|drive| {
            if !keeps_signal {
                drive.keeper.forget_signal();
            }
            drive.is_link_lost
        });
        self.start_worker(true);
        self.set_calm(self.playback.pace.with_value(|pace| pace.is_calm));
        if is_link_lost == Some(true) {
            self.send(Request::LinkLost);
        }
    }

    /// `guessed_baud` is that of the link, which has just been opened again.
    pub(super) fn start_worker_after_rest(self, guessed_baud: Option<u32>) {
        self.playback.speed.set(1);
        self.change_drive(|drive| {
            drive.is_link_lost = false;
            if let Source::Board(config) = &mut drive.source {
                config.guessed_baud = guessed_baud;
            }
        });
        self.start_worker(true);
        self.copy_to_folder();
    }

    pub(super) fn send_bytes(self, bytes: Vec<u8>) {
        let arrived_ms = Date::now();
        self.supervision.tell(|supervisor| supervisor.count_bytes(bytes.len(), now_s()));
        self.change_drive(|drive| drive.keeper.add_bytes(&bytes, arrived_ms / 1000.0));
        self.command(PageCommand::Bytes(bytes, arrived_ms));
    }

    /// `opened` is `None` if the link is lost, and else has the baud rate if others may be tried.
    pub(super) fn send_link_change(self, opened: Option<Option<u32>>) {
        self.change_drive(|drive| {
            drive.keeper.break_link();
            drive.is_link_lost = opened.is_none();
            if let (Source::Board(config), Some(guessed_baud)) = (&mut drive.source, opened) {
                config.guessed_baud = guessed_baud;
            }
        });
        self.send(
            opened.map_or(Request::LinkLost, |guessed_baud| Request::LinkOpened { guessed_baud }),
        );
    }

    pub(super) fn follow_drive(self, update: &Update) {
        self.change_drive(|drive| {
            drive.keeper.add_update(update);
            self.store_if_due(drive, update.bookmark);
            let since_break_min = (drive.keeper.progress().since_break_s() / 60.0) as u32;
            self.breaks.since_break_min.set_if_changed(since_break_min);
        });
    }

    fn start_worker(self, resumes: bool) {
        let command = self.change_drive(|drive| {
            let mut setup = drive.setup.clone();
            setup.settings = self.session_settings();
            setup.settings.detector = drive.setup.settings.detector;
            let recording = drive.is_recorded.then(|| self.plan_recording(&drive.name));
            let checkpoint = resumes.then(|| drive.keeper.checkpoint().into());
            PageCommand::Start(drive.source.clone(), setup, recording, checkpoint)
        });
        command.into_iter().for_each(|command| self.spawn_worker(command));
    }

    pub(super) fn change_drive<T>(self, change: impl FnOnce(&mut Drive) -> T) -> Option<T> {
        self.drive.write_value().as_mut().map(change)
    }
}
