//! Takes the driver's key, and does what it means.

use wakeful_detect::{Acknowledgement, CheckState, Level};

use super::{
    Button, Drive, Effect,
    gesture::{Command, Gesture, Question, Run, meaning},
};
use crate::{Announcement, EyeTest, kss::AnswerMethod};

/// No count is longer, so a hand that goes on pressing is not answering anything.
const LONGEST_COUNT: u8 = 9;

impl Drive {
    /// A key or a button has gone down. Leave out the keyboard's own repeats.
    pub fn press(&mut self, button: Button) {
        self.follow_key();
        let question =
            if button == Button::Other { Question::Unanswerable } else { self.question() };
        let run = self.gestures.press(button, self.activity, question, self.now.steady_s);
        if self.sounding_level().is_some() {
            let is_fresh = run.presses < LONGEST_COUNT;
            self.acknowledge(if is_fresh {
                Acknowledgement::Press
            } else {
                Acknowledgement::Reflex
            });
        }
    }

    /// It has come up.
    pub fn release(&mut self) {
        self.follow_key();
        if let Some((run, gesture)) = self.gestures.release(self.now.steady_s) {
            self.obey(run, gesture);
        }
    }

    pub(super) fn follow_key(&mut self) {
        if let Some((run, gesture)) = self.gestures.poll(self.now.steady_s) {
            self.obey(run, gesture);
        }
    }

    fn question(&self) -> Question {
        if self.sounding_level().is_some() {
            Question::Unanswerable
        } else if let Some(dialogue) = &self.dialogue {
            dialogue.question()
        } else if self.was_just_alerted() {
            Question::Unanswerable
        } else if self.is_asking_rating() {
            let is_heard = self.prompter.has_been_heard(self.now.steady_s);
            if is_heard { Question::Rating } else { Question::Unanswerable }
        } else if let Some(sequence) = &self.sequence {
            if sequence.awaits_key() { Question::Step } else { Question::Nothing }
        } else if self.verdict.status.check == CheckState::Passed {
            Question::Nothing
        } else {
            Question::Unchecked
        }
    }

    fn obey(&mut self, run: Run, gesture: Gesture) {
        let Some(command) = meaning(run.activity, run.question, gesture) else { return };
        let method = if run.button == Button::Gamepad {
            AnswerMethod::Gamepad
        } else {
            AnswerMethod::Presses
        };
        match command {
            Command::OpenMenu => self.open_menu(run.button),
            Command::DismissAlarm if self.verdict.is_insistent => {
                let was_sounding = self.sounding_level() == Some(Level::Alarm);
                self.acknowledge(Acknowledgement::Hold);
                // The hold could not open it over the alarm.
                if was_sounding {
                    self.open_menu(run.button);
                }
            }
            Command::DismissAlarm => {}
            Command::Pip => self.pip(),
            Command::Pause if self.can_pause() => self.pause(),
            Command::Resume => self.resume(),
            Command::End => self.end(),
            Command::Pause | Command::ChangeNothing => self.change_nothing(),
            Command::OfferCheck if self.can_test() => self.request_test(EyeTest::ClosureCheck),
            Command::OfferCheck => {}
            Command::ConfirmParked => self.confirm_parked(),
            Command::StopCheck => self.stop_test(),
            Command::CountRating(count) => {
                self.prompter.count(count, self.time_s());
                self.pip();
            }
            Command::Rate(count) => self.finish_count(count, method),
            Command::Proceed => self.proceed(),
        }
    }

    fn pip(&mut self) {
        self.effects.push(Effect::Hush);
        self.say(Announcement::Pip);
    }
}
