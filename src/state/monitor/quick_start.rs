//! The one button for someone who comes back with the set-up that worked last time.

use leptos::{prelude::*, task::spawn_local};
use wakeful_session::{Activity, Note, Origin};

use super::Monitor;
use crate::{browser::serial, preferences::LastSetUp};

impl Monitor {
    /// Runs in a click, which unlocks sound and may have to show the browser's chooser.
    pub fn start_as_last_time(self) {
        let Some(last) = self.preferences.read_untracked().last_set_up.clone() else { return };
        self.speaker.unlock();
        spawn_local(async move {
            let device = match self.find_device(true, last.ble_id).await {
                Ok(_) if self.shown.activity.get_untracked() != Activity::Idle => return,
                Ok(device) => device,
                Err(error) => return self.start.refusal.set(Some(error.to_string())),
            };
            self.prepare(Origin::Board);
            self.open_drive(device, last.rate_hz, async {}).await;
            if last.has_buzzer {
                self.reconnect_buzzer().await;
            }
        });
    }

    /// Call when a closure check has passed, and at Stop.
    pub(super) fn remember_set_up(self) {
        let config = self.equipment.write_value().board_config().cloned();
        let Some(config) = config else { return };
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
        if self.equipment.read_value().launch.is_none() || self.buzzer.port().is_some() {
            return;
        }
        let id = self.preferences.read_untracked().buzzer_port.clone();
        match serial::granted_like(&id).await {
            Some(port) => self.buzzer.connect(port),
            None => {
                self.act(|drive| drive.add_note(Note::BuzzerMissing));
                self.speaker.say(&crate::browser::tones::FAILED_CUE, &["say-buzzer"]);
            }
        }
    }
}
