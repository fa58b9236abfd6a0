//! Stores a board's drive as it goes, and takes up one whose page has died.

use js_sys::JSON;
use leptos::{prelude::*, task::spawn_local};
use wakeful_session::{Bookmark, CheckpointKeeper, Source};

use super::{
    Monitor, Phase,
    drive_store::{self, StoredDrive},
    parts::drive::Drive,
};
use crate::preferences::Preferences;

impl Monitor {
    /// Offers the latest drive that broke off, and clears away those that cannot be resumed.
    pub fn look_for_stored_drive(self) {
        spawn_local(async move { self.start.stored_drive.set(drive_store::latest().await) });
    }

    /// The user will not go on with the drive that is on offer.
    pub fn discard_stored_drive(self) {
        if let Some(drive) = self.start.stored_drive.write().take() {
            spawn_local(async move { drive_store::remove(&drive.name).await });
        }
    }

    /// Runs in a click, which unlocks sound and may have to show the browser's chooser.
    pub fn resume_stored_drive(self) {
        let Some(drive) = self.start.stored_drive.get_untracked() else { return };
        self.speaker.unlock();
        self.choices.change_study(|study| *study = drive.study);
        self.change_preferences(|now| {
            *now = Preferences { theme: now.theme, ..Preferences::from_json(&drive.preferences) };
            now.records_boards = drive.is_recorded;
        });
        spawn_local(async move {
            let device = match self.find_device(true, drive.ble_id).await {
                Ok(device) => device,
                Err(error) => return self.start.refusal.set(Some(error.to_string())),
            };
            let signal = drive_store::read_signal(&drive.name).await;
            if self.lifecycle.phase.get_untracked() != Phase::Idle {
                return;
            }
            self.start.stored_drive.set(None);
            let was_resting = drive.progress.is_resting();
            let keeper = CheckpointKeeper::from_storage(drive.progress, &signal);
            let opening = self.open_drive(device, drive.rate_hz, Some((drive.name, keeper)));
            self.eye_tests.wants_check.set_value(was_resting);
            self.protocol.index.set_value(drive.step);
            opening.await;
            // It has been sounding since the old page died, and only a heartbeat quiets it.
            if drive.has_buzzer {
                self.reconnect_buzzer().await;
            }
        });
    }

    pub(super) fn store_if_due(self, drive: &mut Drive, bookmark: Bookmark) {
        if drive
            .store
            .as_mut()
            .is_some_and(|store| store.take_progress_turn(bookmark.recording_start))
        {
            self.store(drive);
        }
    }

    /// Does nothing while an earlier write is under way.
    pub(super) fn store(self, drive: &mut Drive) {
        let idle = drive.store.as_mut().filter(|store| !store.is_writing());
        let (Some(store), Source::Board(config)) = (idle, &drive.source) else { return };
        // Someone who asks for no recording leaves no signal on the disk.
        let has_new_signal =
            drive.is_recorded && store.take_signal_turn(drive.keeper.set_up_version());
        let stored = StoredDrive {
            name: drive.name.clone(),
            is_recorded: drive.is_recorded,
            preferences: self.preferences.read_untracked().to_json(),
            study: self.choices.study.get_untracked(),
            rate_hz: config.rate_hz,
            ble_id: self.board.ble_id(),
            has_buzzer: self.buzzer.port().is_some(),
            progress: drive.keeper.progress().clone(),
            step: self.protocol.index.get_value(),
        };
        let json =
            serde_wasm_bindgen::to_value(&stored).ok().and_then(|it| JSON::stringify(&it).ok());
        if let Some(json) = json {
            store.write(json.into(), has_new_signal.then(|| drive.keeper.set_up_signal()));
        }
    }
}
