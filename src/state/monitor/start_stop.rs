//! Begins and ends a session.

use leptos::{prelude::*, task::spawn_local};
use wakeful_detect::{Cause, CheckState};
use wakeful_session::{Scope, Source, Storage, Strain};

use super::{
    Log, Monitor, Origin, Phase,
    drive_store::DriveStore,
    parts::{playback::Pace, rating::Prompt},
};
use crate::{
    browser::{storage::Folder, tones::NOT_WATCHING_CUE},
    messages::{PageCommand, Picked, Setup},
    words::text,
};

impl Monitor {
    pub fn start_demo(self) {
        self.prepare(Origin::Demo);
        self.launch(Source::Demo { seed: 1 }, None);
    }

    /// It is never recorded, and owes nothing to the user's settings or models.
    pub fn start_story(self) {
        self.prepare(Origin::Demo);
        let setup = Setup::default();
        self.spawn_worker(PageCommand::Start(Source::Story, setup, None, None));
    }

    pub fn start_file(self, title: String, picked: Picked) {
        self.prepare(Origin::File(title));
        self.start.replayed.set_value(Some(picked.clone()));
        self.spawn_worker(PageCommand::Replay(picked, self.preferences.read_untracked().setup()));
    }

    /// Plays the library's recording with this name. Call in a click, which unlocks sound.
    pub fn start_stored_file(self, name: String, title: String) {
        self.speaker.unlock();
        spawn_local(async move {
            match Folder::Recordings.file(&name).await {
                Ok(file) => self.start_file(title, file.into()),
                Err(cause) => {
                    self.start.refusal.set(Some(format!("Cannot replay {title}: {cause}.")))
                }
            }
        });
    }

    /// Ends the session and leaves its results on screen.
    pub fn stop(self) {
        let was_live =
            matches!(self.lifecycle.phase.get_untracked(), Phase::Running | Phase::Paused);
        if self.readings.status.get_untracked().check == CheckState::Passed {
            self.remember_set_up();
        }
        if was_live {
            let store = self.drive.write_value().as_mut().and_then(|drive| drive.store.take());
            store.into_iter().for_each(DriveStore::end);
        }
        self.shut_down();
        self.end_supervision();
        self.buzzer.stand_down();
        self.breaks.end_rest();
        self.speaker.speech.hush();
        if was_live
            && untrack(|| {
                self.lifecycle.origin.get() == Origin::Board || self.protocol.is_finished()
            })
        {
            self.speaker.say(&NOT_WATCHING_CUE, &["say-ended"]);
        }
        self.lifecycle.phase.set(Phase::Ended);
    }

    /// Returns to the start, unless the user would rather keep ratings that are nowhere else. The
    /// browser's dialog stops the page, so this is not for a session that is being monitored.
    pub fn leave(self) -> bool {
        let may_leave = !self.log.read_untracked().has_unsaved_ratings()
            || window().confirm_with_message(&untrack(|| text("discard-ratings"))) == Ok(true);
        if may_leave {
            self.return_to_start();
        }
        may_leave
    }

    pub fn return_to_start(self) {
        self.stop();
        self.log.set(Log::default());
        self.playback.story.set(None);
        self.lifecycle.phase.set(Phase::Idle);
    }

    pub fn is_running(self) -> bool {
        self.lifecycle.phase.with(|phase| *phase == Phase::Running)
    }

    /// Runs in the click that starts a session, which is what unlocks sound.
    pub(super) fn prepare(self, origin: Origin) {
        self.return_to_start();
        self.speaker.unlock();
        self.lifecycle.origin.set(origin);
        self.lifecycle.is_resumed.set_value(false);
        self.eye_tests.wants_check.set_value(false);
        self.recording.name.set_value(None);
        self.rating.prompt.set_value(Prompt::default());
        self.breaks.since_break_min.set(0);
        self.protocol.clear();
        self.start.refusal.set(None);
        self.start.question.set(None);
        self.recording.storage.set(Storage::Off);
        self.eye_tests.cued_outcome.set(None);
        self.notes.clear();
        self.playback.speed.set(1);
        self.readings.latest.set(None);
        self.readings.channels.set(Vec::new());
        self.board.report.set(None);
        self.board.baud.set(None);
        self.eye_tests.guide_report.set(None);
        self.playback.duration_s.set(None);
        self.scope.set_value(Scope::default());
        self.lifecycle.phase.set(Phase::Starting);
        self.begin_supervision();
    }

    /// Gives up the session, or the end of a rest, and shows why.
    pub fn refuse(self, reason: String) {
        if self.lifecycle.phase.get_untracked() == Phase::Paused {
            return self.stay_paused(reason);
        }
        self.return_to_start();
        self.start.refusal.set(Some(reason));
        // Whoever pressed Connect may have looked away since.
        if self.lifecycle.origin.get_untracked() == Origin::Board {
            self.speaker.chime(Cause::NoData);
        }
    }

    pub(super) fn shut_down(self) {
        let worker = self.worker.write_value().take();
        let is_behind = self.supervision.strain.get_untracked() >= Strain::Lagging;
        worker.into_iter().for_each(|worker| worker.dismiss(is_behind));
        self.playback.pace.set_value(Pace::default());
        self.drive.set_value(None);
        self.eye_tests.cued_stage.set(None);
        self.board.port_problem.set(None);
        self.eye_tests.check_stage.set(None);
        self.eye_tests.cue.set(None);
        self.board.report.update(|link| link.iter_mut().for_each(|link| link.problem = None));
        self.board.close();
        self.close_prompt();
    }
}
