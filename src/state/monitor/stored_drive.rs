//! Stores a board's drive as it goes, and takes up one whose page has died.

use futures_channel::oneshot;
use futures_util::future::select;
use gloo_timers::future::TimeoutFuture;
use leptos::{prelude::*, task::spawn_local};
use wakeful_session::{Activity, CheckpointKeeper, Origin, Update};

use super::{
    Monitor,
    drive_store::{self, StoredDrive},
    unstored::salvage_all,
};
use crate::{
    browser::worker_handle::run_drive_job,
    messages::{DriveJob, DriveJobReply},
    preferences::Preferences,
};

/// Monitoring waits no longer for the recording to be read. By then the reader has the file, and the
/// new worker holds its entries until it is free.
const READING_MS: u32 = 3000;

impl Monitor {
    /// Offers the latest drive that broke off, and clears away those that cannot be resumed.
    pub fn look_for_stored_drive(self) {
        spawn_local(async move { self.start.stored_drive.set(drive_store::latest().await) });
        spawn_local(salvage_all());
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
        self.start.refusal.set(None);
        self.choices.change_study(|study| *study = drive.study);
        self.choices.change_preferences(|now| {
            *now = Preferences {
                theme: now.theme,
                gamepad_button: now.gamepad_button.take(),
                ..Preferences::from_json(&drive.preferences)
            };
            now.records_boards = drive.is_recorded;
        });
        spawn_local(async move {
            let device = match self.find_device(true, drive.ble_id).await {
                Ok(device) => device,
                Err(error) => return self.start.refusal.set(Some(error.to_string())),
            };
            let signal = drive_store::read_signal(&drive.name).await;
            if self.shown.activity.get_untracked() != Activity::Idle {
                return;
            }
            self.prepare(Origin::Board);
            self.equipment.update_value(|equipment| {
                equipment.name.clone_from(&drive.name);
                equipment.is_resumed = true;
            });
            let keeper = CheckpointKeeper::from_storage(drive.progress, &signal);
            self.act(|new| new.take_up(keeper, drive.tally, drive.step));
            let (has_read, reading) = oneshot::channel::<()>();
            spawn_local(async move {
                if drive.is_recorded {
                    self.read_earlier_part(drive.name).await;
                }
                drop(has_read);
            });
            let readiness = async { drop(select(reading, TimeoutFuture::new(READING_MS)).await) };
            self.open_drive(device, drive.rate_hz, readiness).await;
            // It has been sounding since the old page died, and only a heartbeat quiets it.
            if drive.has_buzzer {
                self.reconnect_buzzer().await;
            }
        });
    }

    pub(super) fn store_if_due(self, update: &Update) {
        let start = update.bookmark.recording_start;
        if !self.equipment.read_value().store.as_ref().is_some_and(|store| store.is_due(start)) {
            return;
        }
        self.store();
        // Only a drive that has a signal takes the place of one that broke off.
        let is_another = |offered: &StoredDrive| offered.name != self.equipment.read_value().name;
        if self.shown.latest.read_untracked().is_some()
            && self.start.stored_drive.read_untracked().as_ref().is_some_and(is_another)
        {
            self.discard_stored_drive();
        }
    }

    pub(super) fn store(self) {
        let (drive, mut equipment) = (self.drive.read_untracked(), self.equipment.write_value());
        let Some(rate_hz) = equipment.board_config().map(|config| config.rate_hz) else { return };
        let stored = StoredDrive {
            name: equipment.name.clone(),
            is_recorded: equipment.is_recorded,
            preferences: self.preferences.read_untracked().to_json(),
            study: self.choices.study.get_untracked(),
            rate_hz,
            ble_id: self.board.ble_id(),
            has_buzzer: self.buzzer.port().is_some(),
            progress: drive.keeper.progress().clone(),
            step: drive.place().map_or(0, |place| place.index),
            tally: drive.logbook.tally.clone(),
        };
        if let Some(store) = &mut equipment.store {
            store.write(&stored, &drive.keeper);
        }
    }

    async fn read_earlier_part(self, name: String) {
        salvage_all().await;
        let reply = run_drive_job(DriveJob::ReadEarlierPart(name.clone())).await;
        let is_wanted = self.equipment.read_value().name == name
            && self.drive.read_untracked().logbook.lacks_earlier_part;
        if let (DriveJobReply::EarlierPart(part), true) = (reply, is_wanted) {
            self.act(|drive| drive.logbook.prepend(part));
        }
    }
}
