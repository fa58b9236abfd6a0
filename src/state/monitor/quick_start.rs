//! The one button for someone who comes back with the set-up that worked last time.

use leptos::{prelude::*, task::spawn_local};
use wakeful_session::Source;

use super::{Monitor, Phase};
use crate::{browser::serial, preferences::LastSetUp};

impl Monitor {
    /// Runs in a click, which unlocks sound and may have to show the browser's chooser.
    pub fn start_as_last_time(self) {
        let Some(last) = self.preferences.read_untracked().last_set_up.clone() else { return };
        self.speaker.unlock();
        spawn_local(async move {
            let device = match self.find_device(true, last.ble_id).await {
                Ok(_) if self.lifecycle.phase.get_untracked() != Phase::Idle => return,
                Ok(device) => device,
                Err(error) => return self.start.refusal.set(Some(error.to_string())),
            };
            let opening = self.open_drive(device, last.rate_hz, None);
            self.eye_tests.wants_check.set_value(true);
            opening.await;
            if last.has_buzzer {
                self.reconnect_buzzer().await;
            }
        });
    }

    /// Call when a closure check has passed, and at Stop.
    pub(super) fn remember_set_up(self) {
        let source = self.drive.read_value().as_ref().map(|drive| drive.source.clone());
        let Some(Source::Board(config)) = source else { return };
        let (ble_id, has_buzzer) = (self.board.ble_id(), self.buzzer.port().is_some());
        self.choices.change_preferences(|it| {
            it.last_set_up = Some(LastSetUp {
                board_kind: it.board_kind,
                rate_hz: config.rate_hz,
                ble_id,
                has_buzzer,
            });
        });
    }

    /// Opens the unit that was used last, unless the drive has failed to start. Its absence is said,
    /// since the driver counts on it.
    pub(super) async fn reconnect_buzzer(self) {
        if self.drive.read_value().is_none() || self.buzzer.port().is_some() {
            return;
        }
        let id = self.preferences.read_untracked().buzzer_port.clone();
        match serial::granted_like(&id).await {
            Some(port) => self.buzzer.connect(port),
            None => {
                self.notes.add(untrack(|| crate::words::text("say-buzzer")));
                self.speaker.say(&crate::browser::tones::FAILED_CUE, &["say-buzzer"]);
            }
        }
    }
}
