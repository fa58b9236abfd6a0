//! Sends requests to the session's worker, and takes each of its updates to the parts that need it.

use leptos::prelude::*;
use wakeful_dsp::{Design, DesignError};
use wakeful_session::{Preview, Reply, Request, Update};

use super::{Monitor, Phase};
use crate::{
    browser::worker_handle::WorkerHandle,
    messages::PageCommand,
    preferences::Preferences,
    words::{self, text_with},
};

impl Monitor {
    pub fn send(self, request: Request) {
        self.command(PageCommand::Session(request));
    }

    pub fn set_speed(self, speed: u32) {
        self.playback.speed.set(speed);
        self.send(Request::SetSpeed(speed.into()));
    }

    pub fn change_preferences(self, change: impl FnOnce(&mut Preferences)) {
        self.choices.change_preferences(change);
        self.send(Request::SetSettings(self.session_settings()));
    }

    /// Spares the processor while no samples are on screen.
    pub fn set_calm(self, is_calm: bool) {
        self.playback.pace.write_value().is_calm = is_calm;
        self.command(PageCommand::SetCalm(is_calm));
    }

    /// Gives one channel's charts a filter of their own. The worker never hears of it.
    pub fn set_display_filter(
        self,
        channel: usize,
        design: Option<Design>,
    ) -> Result<(), DesignError> {
        let outcome = self.scope.write_value().set_design(channel, design);
        self.updated.notify();
        outcome
    }

    pub(super) fn command(self, command: PageCommand) {
        if let Some(worker) = self.worker.read_value().as_ref() {
            worker.send(command);
        }
    }

    pub(super) fn spawn_worker(self, first: PageCommand) {
        match WorkerHandle::spawn(first, move |reply| self.receive(reply)) {
            Ok(worker) => self.worker.set_value(Some(worker)),
            Err(error) => self.lose_worker(&error.to_string()),
        }
    }

    fn receive(self, reply: Reply) {
        match reply {
            Reply::Asks(question) => {
                self.return_to_start();
                self.start
                    .question
                    .set(self.start.replayed.get_value().map(|picked| (picked, question)));
            }
            Reply::Update(update) => self.apply(*update),
            Reply::Preview(preview) => self.show_preview(&preview),
            Reply::Failed(cause) => self.lose_worker(&cause),
            _ => {}
        }
    }

    fn show_preview(self, preview: &Preview) {
        if self.scope.write_value().preview(preview) {
            self.samples_arrived.notify();
        }
    }

    fn apply(self, mut update: Update) {
        self.playback.story.set_if_changed(update.story);
        let verdict = self.judge(&mut update);
        self.follow_check(&update);
        self.sound_for(&update);
        verdict.into_iter().for_each(|verdict| self.announce(verdict));
        self.follow_drive(&update);
        self.remember_blink_baseline(&update);
        self.breaks.end_rest();
        self.lifecycle.phase.set_if_changed(Phase::Running);
        let is_watched = self.supervision.unwatched.get_untracked().is_none();
        self.log.write_untracked().tally.add(&update, is_watched);
        self.rating.prompted_s.set_if_changed(update.prompted_s);
        self.eye_tests.cue.set_if_changed(update.cue);
        self.follow_ratings(&update);
        self.follow_study(&update);
        if update.guide_report.is_some() {
            self.eye_tests.guide_report.set(update.guide_report);
        }
        self.playback.duration_s.set_if_changed(update.duration_s);
        self.follow_board(std::mem::take(&mut update.orders), update.link.take());
        self.scope.update_value(|scope| scope.apply(&update));
        if !update.decisions.is_empty() || update.samples.iter().all(Vec::is_empty) {
            self.updated.notify();
        }
        self.samples_arrived.notify();
        if let Some(layout) = update.layout.take() {
            self.remember_roles(&layout.channels);
            self.readings.channels.set_if_changed(layout.channels);
        }
        if !(update.decisions.is_empty() && update.ratings.is_empty() && update.markers.is_empty())
        {
            self.log.update(|log| log.add(&update));
        }
        if let Some(decision) =
            update.decisions.last().filter(|_| update.ended || self.playback.may_show_decision())
        {
            self.readings.latest.set(Some(decision.clone()));
        }
        update.notes.iter().for_each(|note| self.notes.add(untrack(|| translated(note, &update))));
        self.follow_protocol(&update);
        if update.ended {
            self.stop();
        }
    }
}

/// The session's notes are English. Those that tell of time in which nobody was watched matter to
/// everyone.
fn translated(note: &str, update: &Update) -> String {
    match update.incidents.iter().find(|incident| incident.to_string() == note) {
        Some(incident) if words::language() != wakeful_session::Language::English => {
            let time = words::duration((incident.duration_s / 60.0).ceil() as u32);
            let time = if incident.duration_s < 60.0 {
                format!("{:.0} s", incident.duration_s.ceil())
            } else {
                time
            };
            text_with("notice-gap", &[("time", &time)])
        }
        _ => note.into(),
    }
}
