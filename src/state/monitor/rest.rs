//! Ends the worker and the link for a rest, and starts them again from the drive's checkpoint.

use leptos::{prelude::*, task::spawn_local};
use wakeful_session::{Activity, Drive, Origin};

use super::Monitor;
use crate::browser::transport::DeviceError;

impl Monitor {
    /// Resumes through the browser's chooser. Call it in a click.
    pub fn resume_on_another_board(self) {
        self.equipment.write_value().resting_device = None;
        self.act(Drive::resume);
    }

    /// For a rest, or a worker that has died for good. Either can be resumed by a new page.
    pub(super) fn suspend(self) {
        self.store();
        let device = self.board.link.read_value().device();
        self.shut_down();
        let mut equipment = self.equipment.write_value();
        equipment.resting_device = device.or(equipment.resting_device.take());
        if self.shown.activity.get_untracked() == Activity::Crashed {
            equipment.store = None;
        }
    }

    pub(super) fn reopen(self) {
        self.speaker.unlock();
        spawn_local(async move {
            let opened = match self.shown.origin.get_untracked() {
                Origin::Board => self.open_again().await,
                _ => Some(Ok(None)),
            };
            match opened.filter(|_| self.is_resuming()) {
                Some(Ok(guessed_baud)) => {
                    self.note_link_change(Some(guessed_baud));
                    self.start_worker(true);
                    self.copy_to_folder();
                }
                Some(Err(error)) => self.refuse(error.to_string()),
                None => {}
            }
        });
        self.set_port_problem(None);
    }

    fn is_resuming(self) -> bool {
        self.shown.activity.get_untracked() == Activity::Resuming
    }

    async fn open_again(self) -> Option<Result<Option<u32>, DeviceError>> {
        let known = self.equipment.read_value().resting_device.clone();
        let device = match known {
            Some(device) => Ok(device),
            None => self.find_device(false, None).await,
        };
        match device {
            // The drive may have been stopped while the chooser was open.
            _ if !self.is_resuming() => None,
            Ok(device) => self.open_board(device).await,
            Err(error) => Some(Err(error)),
        }
    }
}
