//! A rest within a drive. Nothing runs meanwhile: the worker and the link are ended, so the board
//! may be switched off and the computer may sleep. The drive then goes on from its checkpoint.

use gloo_timers::callback::Interval;
use leptos::{prelude::*, task::spawn_local};
use wakeful_detect::Cause;

use super::{Monitor, Origin, Phase, parts::breaks::Rest};
use crate::browser::{
    tones::{NOT_WATCHING_CUE, Tone},
    transport::DeviceError,
};

/// Someone who drives off without resuming does not look at the screen.
const REMINDER_MS: u32 = 120_000;

impl Monitor {
    /// There must be a signal to go on from.
    pub fn can_pause(self) -> bool {
        self.is_running()
            && self.readings.latest.read().is_some()
            && self.drive.read_value().is_some()
    }

    pub fn is_paused(self) -> bool {
        self.lifecycle.phase.with(|phase| *phase == Phase::Paused)
    }

    pub fn pause(self) {
        if !untrack(|| self.can_pause()) {
            return;
        }
        let remind = move || {
            if !self.breaks.is_resuming.get_untracked() {
                self.speaker.say(&NOT_WATCHING_CUE, &["say-paused"]);
            }
        };
        let device = self.board.link.read_value().device();
        self.breaks
            .rest
            .set_value(Some(Rest { device, _reminder: Interval::new(REMINDER_MS, remind) }));
        self.suspend();
        remind();
    }

    /// Call in a click or a key press. With `chooses`, the browser's chooser comes first.
    pub fn resume(self, chooses: bool) {
        if !untrack(|| self.is_paused() && !self.breaks.is_resuming.get()) {
            return;
        }
        self.speaker.unlock();
        self.speaker.speech.hush();
        self.breaks.is_resuming.set(true);
        self.board.port_problem.set(None);
        self.eye_tests.wants_check.set_value(true);
        self.begin_supervision();
        spawn_local(async move {
            let opened = match self.lifecycle.origin.get_untracked() {
                Origin::Board => self.open_again(chooses).await,
                _ => Some(Ok(None)),
            };
            match opened.filter(|_| untrack(|| self.is_paused())) {
                Some(Ok(guessed_baud)) => self.start_worker_after_rest(guessed_baud),
                Some(Err(error)) => self.stay_paused(error.to_string()),
                None => {}
            }
        });
    }

    /// The drive could not be resumed, for this reason.
    pub(super) fn stay_paused(self, reason: String) {
        self.suspend();
        self.board.port_problem.set(Some(reason));
        self.speaker.say(&Tone::of(Cause::NoData), &["say-no-data", "say-paused"]);
    }

    async fn open_again(self, chooses: bool) -> Option<Result<Option<u32>, DeviceError>> {
        let known = self.breaks.rest.read_value().as_ref()?.device.clone().filter(|_| !chooses);
        let device = match known {
            Some(device) => Ok(device),
            None => self.find_device(false, None).await,
        };
        // The drive may have been stopped while the chooser was open.
        self.breaks.rest.read_value().as_ref()?;
        match device {
            Ok(device) => self.open_board(device).await,
            Err(error) => Some(Err(error)),
        }
    }

    fn suspend(self) {
        let mut drive = self.drive.write_value().take();
        if let Some(drive) = &mut drive {
            drive.keeper.rest();
            self.store(drive);
        }
        self.shut_down();
        self.end_supervision();
        self.buzzer.stand_down();
        self.drive.set_value(drive);
        self.breaks.is_resuming.set(false);
        self.lifecycle.phase.set(Phase::Paused);
    }
}
