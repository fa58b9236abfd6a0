//! Runs a protocol's [`Sequence`], and does as it says.

use wakeful_recording::log::{Mark, MarkKind};
use wakeful_study::pvt;

use super::{Drive, Effect, dialogue::Purpose};
use crate::{Activity, Announcement, Place, Sequence, StepStage, Update, sequence::Action};

const RATING_HOLDS_S: f64 = 60.0;

impl Drive {
    /// `None` unless the drive follows a protocol's steps.
    pub fn place(&self) -> Option<Place> {
        self.sequence.as_ref().map(Sequence::place)
    }

    /// The participant is ready for the step that waits.
    pub fn proceed(&mut self) {
        let is_running = self.activity.is_running();
        let Some(sequence) = self.sequence.as_mut().filter(|it| is_running && it.awaits_key())
        else {
            return;
        };
        if sequence.closes_eyes() {
            return self.request(Purpose::Step);
        }
        sequence.proceed();
        self.effects.push(Effect::Hush);
    }

    /// Goes on without a step that keeps failing.
    pub fn skip_step(&mut self) {
        if let Some(sequence) = self.sequence.as_mut().filter(|_| self.activity.is_running()) {
            sequence.skip();
            self.dialogue = None;
        }
    }

    /// A vigilance test that the protocol waits for the page to begin.
    pub fn wanted_pvt(&self) -> Option<pvt::Length> {
        self.sequence.as_ref()?.running_pvt().filter(|_| self.activity == Activity::Watching)
    }

    /// The page's vigilance test has begun or is over. It begins with a rating, unless one has just
    /// been asked for.
    pub fn set_vigilance_test(&mut self, is_running: bool) {
        if is_running && self.activity == Activity::Watching {
            self.set_activity(Activity::VigilanceTest);
            let latest = self.logbook.ratings.last();
            if latest.is_none_or(|rating| self.time_s() - rating.closed_s > RATING_HOLDS_S) {
                self.ask_rating();
            }
        } else if !is_running && self.activity == Activity::VigilanceTest {
            self.set_activity(Activity::Watching);
            if let Some(sequence) = &mut self.sequence {
                sequence.end_pvt();
            }
        }
    }

    pub(super) fn is_protocol_finished(&self) -> bool {
        self.place().is_some_and(|place| place.stage == StepStage::Finished)
    }

    pub(super) fn follow_sequence(&mut self, update: &Update) {
        if let Some(sequence) = &mut self.sequence {
            sequence.follow(update, self.prompter.is_open());
        }
    }

    pub(super) fn interrupt_sequence(&mut self) {
        if let Some(sequence) = &mut self.sequence {
            sequence.interrupt();
        }
    }

    pub(super) fn obey_sequence(&mut self) {
        for action in self.sequence.as_mut().map(Sequence::take_actions).unwrap_or_default() {
            match action {
                Action::Note(text) => {
                    self.record(Mark::new(MarkKind::Note, self.time_s(), 0.0, &text, None));
                }
                Action::Introduce => self.say(Announcement::NextStep),
                Action::AskRating { is_practice } => self.open_prompt(is_practice),
                Action::StartTest(test) => self.start_test(test),
                Action::End => self.end(),
            }
        }
    }
}
