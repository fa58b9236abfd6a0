//! Begins and ends a drive.

use gloo_timers::callback::{Interval, Timeout};
use leptos::{prelude::*, task::spawn_local};
use wakeful_detect::{Cause, CheckState, FAULT_SNOOZE_S};
use wakeful_session::{Activity, Button, Drive, Origin, Plan, Scope, Settings, Source};

use super::{Monitor, equipment::Equipment};
use crate::{
    browser::storage::Folder,
    messages::{PageCommand, Picked, Setup},
    words::text,
};

const TICK_MS: u32 = 250;
/// Just after an acknowledged fault is due again.
const SNOOZE_MS: u32 = (FAULT_SNOOZE_S * 1000.0) as u32 + 100;

impl Monitor {
    pub fn start_demo(self) {
        self.prepare(Origin::Demo);
        self.launch(Source::Demo { seed: 1 });
    }

    /// It is never recorded, and owes nothing to the user's settings or models.
    pub fn start_story(self) {
        self.begin(Drive::new(Origin::Demo, Settings::default(), &Plan::default(), self.moment()));
        self.spawn_worker(PageCommand::Start(Source::Story, Setup::default(), None, None));
    }

    pub fn start_file(self, title: String, picked: Picked) {
        self.prepare(Origin::File(title));
        self.equipment.write_value().replayed = Some(picked.clone());
        let setup = self.preferences.read_untracked().setup();
        self.spawn_worker(PageCommand::Replay(picked, setup));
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

    /// Whether this drive takes up one that broke off, so that its set-up has been done.
    pub fn is_resumed(self) -> bool {
        self.equipment.read_value().is_resumed
    }

    /// A key, a button or a finger has gone down.
    pub fn press(self, button: Button) {
        if self.shown.status.get_untracked().fault.is_some() {
            // A hidden tab may run a repeating timer only once a minute, but is on time with this one.
            Timeout::new(SNOOZE_MS, move || self.act(|_| {})).forget();
        }
        self.act(|drive| drive.press(button));
    }

    /// Ends the drive and leaves its results on screen.
    pub fn stop(self) {
        if self.shown.status.get_untracked().check == CheckState::Passed {
            self.remember_set_up();
        }
        self.act(Drive::end);
    }

    /// Returns to the start, unless the user would rather keep ratings that are nowhere else. The
    /// browser's dialog stops the page, so this is not for a drive that is being monitored.
    pub fn leave(self) -> bool {
        let may_leave = !self.drive.read_untracked().logbook.has_unsaved_ratings()
            || window().confirm_with_message(&untrack(|| text("discard-ratings"))) == Ok(true);
        if may_leave {
            self.return_to_start();
        }
        may_leave
    }

    pub fn return_to_start(self) {
        self.stop();
        // The next participant must not start under this one's code.
        if untrack(|| self.shown.has_protocol_ended() && self.shown.latest.read().is_some()) {
            self.choices.change_study(|study| study.participant.clear());
        }
        self.start.stored_drive.set(None);
        self.equipment.set_value(Equipment::default());
        self.drive.set(Drive::default());
        self.settle();
    }

    /// Gives up the drive, or the end of a rest, and shows why.
    pub fn refuse(self, reason: String) {
        if self.shown.activity.get_untracked() == Activity::Resuming {
            self.act(Drive::stay_paused);
            return self.set_port_problem(Some(reason));
        }
        let is_board = self.shown.origin.get_untracked() == Origin::Board;
        self.return_to_start();
        self.start.refusal.set(Some(reason));
        // Whoever pressed Connect may have looked away since.
        if is_board {
            self.speaker.chime(Cause::NoData);
        }
    }

    pub(super) fn prepare(self, origin: Origin) {
        let preferences = self.preferences.get_untracked();
        self.begin(Drive::new(origin, preferences.session, &preferences.plan, self.moment()));
    }

    pub(super) fn end(self) {
        self.shut_down();
        let mut equipment = self.equipment.write_value();
        equipment.timer = None;
        equipment.resting_device = None;
        if let Some(store) = equipment.store.take() {
            store.end();
        }
    }

    /// Ends the worker and the link.
    pub(super) fn shut_down(self) {
        let worker = self.equipment.write_value().worker.take();
        if let Some(worker) = worker {
            worker.dismiss(self.equipment.read_value().is_behind);
        }
        self.close_board();
        self.buzzer.stand_down();
    }

    /// Runs in the click that starts a drive, which is what unlocks sound.
    fn begin(self, drive: Drive) {
        self.stop();
        self.speaker.speech.hush();
        self.speaker.unlock();
        self.start.clear();
        self.scope.set_value(Scope::default());
        self.equipment.set_value(Equipment::new(Interval::new(TICK_MS, move || self.act(|_| {}))));
        self.drive.set(drive);
        self.settle();
    }
}
