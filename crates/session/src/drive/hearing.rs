//! What a drive makes of its workers: their updates, and their deaths.

use wakeful_detect::Acknowledgement;

use super::{Drive, Effect, Moment, Origin};
use crate::{
    Activity, Announcement, CheckStage, Incident, IncidentKind, Note, Repair, Request, Storage,
    StoryAct, Update, kss::AnswerMethod,
};

/// The blinks that begin a check take 10 s at most. A later cue has been held up on its way.
const CUE_WITHIN_S: f64 = 20.0;

impl Drive {
    /// A worker has been started, and is sent the marks that the last one left unstored.
    pub fn greet_worker(&mut self) {
        self.has_worker = true;
        let requests = self.unstored_marks.iter().cloned().map(Request::Record);
        self.effects.extend(requests.map(Effect::Send));
    }

    /// The worker is being given these bytes from the board.
    pub fn count_bytes(&mut self, bytes: &[u8], now: Moment) {
        self.supervisor.count_bytes(bytes.len(), now.steady_s);
        self.keeper.add_bytes(bytes, now.calendar_s);
    }

    /// Takes the worker's next update.
    pub fn hear(&mut self, update: &Update) {
        self.unstored_marks.drain(..update.stored_marks.min(self.unstored_marks.len()));
        self.keeper.add_update(update);
        self.logbook.add(update);
        self.keep_latest(update);
        self.follow_activity(update);
        if let Some(incident) = self.supervisor.hear(update, self.now.steady_s) {
            self.record(incident.mark());
            self.add_incident(incident);
        }
        update.incidents.iter().for_each(|&incident| self.add_incident(incident));
        update.notes.iter().for_each(|note| self.add_note(note.clone()));

        self.policy.listener = self.listener();
        for decision in &update.decisions {
            self.policy.update(decision.findings).into_iter().for_each(|alert| self.raise(alert));
            self.schedule_prompts(decision.time_s);
        }
        self.judge();
        self.logbook.tally.add(update, self.verdict.unwatched.is_none());
        update.story_acts.iter().for_each(|&act| self.play_along(act));
        self.follow_sequence(update);
        if update.ended {
            self.end();
        }
    }

    /// The worker has thrown, given up, or been silent for too long, and is heard no more.
    pub fn lose_worker(&mut self, cause: &str) {
        self.has_worker = false;
        // It is news, even to someone who has acknowledged another fault.
        self.policy.forget_fault();
        self.interrupt_sequence();
        let repair = self.supervisor.lose_worker(self.now.steady_s);
        if repair == Repair::GiveUp {
            self.latest.crash = Some(cause.into());
            self.suspend(Activity::Crashed);
            return self.effects.push(Effect::Suspend);
        }
        if repair == Repair::RestartAfresh {
            self.keeper.forget_signal();
        }
        if self.activity.is_cueing() {
            self.set_activity(Activity::Watching);
        }
        self.effects.push(Effect::ReplaceWorker);
    }

    pub(super) fn add_incident(&mut self, incident: Incident) {
        self.logbook.tally.add_incident(incident);
        match incident.kind {
            // A lag is on show for as long as it lasts, and a rest is no news.
            IncidentKind::Lag | IncidentKind::Rest => return,
            // Whoever acknowledged a fault before the computer slept has forgotten it by now.
            IncidentKind::Sleep => self.policy.forget_fault(),
            IncidentKind::Restart | IncidentKind::Resumption => {}
        }
        self.add_note(Note::Incident(incident));
    }

    fn keep_latest(&mut self, update: &Update) {
        let is_failing = |storage: &Storage| matches!(storage, Storage::Failing(_));
        if is_failing(&update.storage) && !is_failing(&self.latest.storage) {
            self.say(Announcement::StorageFailed);
        }
        let latest = &mut self.latest;
        if let Some(decision) = update.decisions.last() {
            latest.decision = Some(decision.clone());
        }
        if let Some(layout) = &update.layout {
            latest.channels.clone_from(&layout.channels);
            self.accepts_blindness = false;
        }
        if update.cued_outcome.is_some() {
            latest.cued_outcome.clone_from(&update.cued_outcome);
        }
        latest.link.clone_from(&update.link);
        latest.storage.clone_from(&update.storage);
        latest.story = update.story;
        latest.duration_s = update.duration_s;
        latest.speed = update.speed;
    }

    fn follow_activity(&mut self, update: &Update) {
        let is_wanted = self.origin != Origin::Board
            || self.check_requested_s.is_some_and(|at_s| self.now.steady_s - at_s < CUE_WITHIN_S);
        let was_checking = self.activity.check_stage().is_some();
        match (self.activity, update.activity) {
            (before, now) if before == now => {}
            (Activity::VigilanceTest, Activity::Watching) => {}
            (_, Activity::Checking(CheckStage::Blink | CheckStage::Close)) if !is_wanted => {
                self.send(Request::StopTest);
                self.add_note(Note::CheckCutShort);
                self.set_activity(Activity::Watching);
            }
            (_, now) => self.set_activity(now),
        }
        let failure = update.decisions.iter().find_map(|it| it.check.as_ref()?.failure);
        if let Some(failure) = failure.filter(|_| was_checking) {
            let offers_another = self.sequence.is_none();
            self.say(Announcement::CheckFailed { failure, offers_another });
        }
    }

    fn play_along(&mut self, act: StoryAct) {
        match act {
            StoryAct::AskRating => self.ask_rating(),
            StoryAct::Rate(kss) => self.give_final_rating(kss, AnswerMethod::Screen),
            StoryAct::Acknowledge if self.sounding_level().is_some() => {
                self.acknowledge(Acknowledgement::Press);
            }
            StoryAct::Acknowledge => {}
        }
    }
}
