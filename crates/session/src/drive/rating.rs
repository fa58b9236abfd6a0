//! Takes a KSS answer from someone who does not look: it is read back, and can be corrected.

use super::{Drive, Effect, after};
use crate::{
    Activity, Announcement,
    kss::{AnswerMethod, SCALE},
};

impl Drive {
    /// Opens a prompt now, unless one is open.
    pub fn ask_rating(&mut self) {
        if self.activity.is_running() {
            self.dialogue.take_if(|dialogue| dialogue.is_only_an_offer());
            self.open_prompt(false);
        }
    }

    pub(super) fn open_prompt(&mut self, is_practice: bool) {
        let earlier_s = self.logbook.ratings.last().map(|rating| rating.prompted_s);
        self.prompter.open(after(earlier_s, self.time_s()), is_practice);
    }

    /// Whether a prompt waits for its answer, even if it has had to step aside.
    pub fn has_open_prompt(&self) -> bool {
        self.prompter.is_open()
    }

    /// Whether a prompt is open, and neither an alert, a check nor another question is in its way.
    pub fn is_asking_rating(&self) -> bool {
        self.prompter.is_open()
            && self.activity.check_stage().is_none()
            && self.dialogue.is_none()
            && !self.was_just_alerted()
    }

    /// The answer so far, while it can still be corrected.
    pub fn proposed_kss(&self) -> Option<u8> {
        self.prompter.shown_kss()
    }

    /// A digit or a spoken number. Giving the same one again makes it final at once.
    pub fn give_rating(&mut self, kss: u8, method: AnswerMethod) {
        if !self.is_asking_rating() || !SCALE.contains(&kss) {
            return;
        }
        if self.prompter.answered_kss() == Some(kss) {
            return self.close_prompt();
        }
        self.prompter.answer(Some((kss, method)), self.time_s(), self.now.steady_s);
        self.say(Announcement::ReadBack(kss));
    }

    /// Whoever picks a level on the screen has seen it, so it needs no read-back.
    pub fn give_final_rating(&mut self, kss: u8, method: AnswerMethod) {
        if self.prompter.is_open() && SCALE.contains(&kss) {
            self.prompter.answer(Some((kss, method)), self.time_s(), self.now.steady_s);
            self.effects.push(Effect::Hush);
            self.close_prompt();
        }
    }

    /// Closes the open prompt, which is logged as missed.
    pub fn skip_rating(&mut self) {
        self.prompter.answer(None, self.time_s(), self.now.steady_s);
        self.close_prompt();
    }

    pub(super) fn finish_count(&mut self, count: u8, method: AnswerMethod) {
        let Some(pressed_s) = self.prompter.end_count() else { return };
        let answer = SCALE.contains(&count).then_some((count, method));
        self.prompter.answer(answer, pressed_s, self.now.steady_s);
        self.say(answer.map_or(Announcement::Miscount, |_| Announcement::ReadBack(count)));
    }

    /// While the driver is busy with anything else, the prompts' clock stands still.
    pub(super) fn schedule_prompts(&mut self, time_s: f64) {
        let is_busy = self.activity != Activity::Watching
            || self.sounding_level().is_some()
            || self.dialogue.is_some()
            || self.gestures.is_under_way();
        if !is_busy && self.prompter.step(time_s, self.rating_interval_s()) {
            self.close_prompt();
        }
    }

    /// Under a protocol's steps only they ask, and above real time nobody can answer.
    pub(super) fn rating_interval_s(&self) -> Option<f64> {
        let is_scheduled =
            self.sequence.is_none() && self.latest.story.is_none() && self.latest.speed <= 1.0;
        Some(60.0 * f64::from(self.settings.rating_interval_min))
            .filter(|&it| is_scheduled && it > 0.0)
    }

    /// When something takes the prompt away, a whole answer stands and half a count does not.
    pub(super) fn tend_prompt(&mut self) {
        let (is_asking, now_s) = (self.is_asking_rating(), self.now.steady_s);
        if is_asking && self.gestures.is_under_way() {
            return;
        }
        self.prompter.end_count();
        if self.prompter.answered_kss().is_some() {
            if !is_asking || self.prompter.is_final(now_s) {
                self.close_prompt();
            }
        } else if !is_asking {
            self.prompter.step_aside();
        } else if !self.now.is_speaking
            && let Some(explains_scale) = self.prompter.take_question(now_s)
        {
            self.say(Announcement::RatingQuestion { explains_scale });
        }
    }

    pub(super) fn close_prompt(&mut self) {
        let Some(rating) = self.prompter.close(self.time_s()) else { return };
        rating.marks().into_iter().for_each(|mark| self.record(mark));
        if rating.kss.is_some() {
            self.say(Announcement::RatingSaved);
        }
        if !rating.is_practice {
            self.logbook.ratings.push(rating);
        }
    }
}
