//! The KSS prompt by ear: asking it, and reading the answer back.

use leptos::prelude::*;
use wakeful_session::{
    AnswerEntry, AnswerEvent, Request, Update,
    kss::{AnswerMethod, Rating, Wording},
};

use super::Monitor;
use crate::{
    browser::{
        now_s,
        speech::{Phrase, VoiceKind},
        tones::{FAILED_CUE, PIP, RATING_PROMPT, SAVED, Tone},
    },
    words::NUMBERS,
};

impl Monitor {
    /// Whether a prompt is open, and neither an alert nor a check is in its way.
    pub fn is_asking(self) -> bool {
        self.rating.prompted_s.get().is_some()
            && self.eye_tests.check_stage.read().is_none()
            && self.readings.status.get().sounding.is_none()
    }

    /// A digit or a spoken number.
    pub fn state_rating(self, kss: u8, method: AnswerMethod) {
        let event = self.rating.prompt.write_value().entry.state(kss, method, now_s());
        if event != AnswerEvent::Confirm {
            self.propose_rating();
        }
        self.follow_answer(event);
    }

    /// One press of a count.
    pub fn count_rating(self, method: AnswerMethod) {
        self.rating.prompt.write_value().entry.press(method, now_s());
        self.speaker.speech.hush();
        self.speaker.ring(&PIP);
        self.propose_rating();
    }

    /// Whoever picks a level on the screen has seen it, so it stands at once.
    pub fn pick_rating(self, kss: u8) {
        self.rating.prompt.write_value().entry = AnswerEntry::default();
        self.speaker.speech.hush();
        self.send(Request::ProposeRating(Some((kss, AnswerMethod::Screen))));
        self.send(Request::ConfirmRating);
    }

    /// Call once the update has been applied.
    pub(super) fn follow_ratings(self, update: &Update) {
        if update.ratings.iter().any(|rating| rating.kss.is_some()) {
            self.speaker.ring(&SAVED);
        }
        self.tend_prompt();
    }

    /// Call several times a second.
    pub(super) fn tend_prompt(self) {
        let (prompted_s, is_asking) = untrack(|| (self.rating.prompted_s.get(), self.is_asking()));
        let mut prompt = self.rating.prompt.write_value();
        if prompt.asked.is_some_and(|asked| Some(asked.0) != prompted_s) {
            (prompt.entry, prompt.asked) = (AnswerEntry::default(), None);
        }
        let event = if is_asking { prompt.entry.poll(now_s()) } else { prompt.entry.interrupt() };
        // After an alert, the words that explain it come first.
        let may_repeat = !untrack(|| self.speaker.speech.is_speaking());
        let asks = is_asking && prompt.asked.is_none_or(|(_, was_hidden)| was_hidden && may_repeat);
        if asks {
            prompt.asked = prompted_s.map(|at_s| (at_s, false));
            let explains = !std::mem::replace(&mut prompt.is_explained, true);
            self.speaker.announce(&RATING_PROMPT, self.question(explains));
        } else if !is_asking {
            prompt.asked.iter_mut().for_each(|asked| asked.1 = true);
        }
        self.rating.proposed_kss.set_if_changed(prompt.entry.proposal().map(|(kss, _)| kss));
        drop(prompt);
        event.into_iter().for_each(|event| self.follow_answer(event));
    }

    /// For a worker that is being ended, which does the same in the recording and is heard no more.
    pub(super) fn close_prompt(self) {
        let Some(prompted_s) = self.rating.prompted_s.get_untracked() else { return };
        let proposal = std::mem::take(&mut self.rating.prompt.write_value().entry).proposal();
        self.rating.prompted_s.set(None);
        if !self.is_practising() {
            self.log.update(|log| {
                let missed = Rating::missed(prompted_s, log.time_s());
                log.ratings.push(proposal.map_or(missed, |(kss, how)| missed.answered(kss, how)));
            });
        }
    }

    /// A study's own wording has no clip, and is never replaced by Wakeful's.
    fn question(self, explains: bool) -> Vec<Phrase> {
        let (own, usual) = (self.preferences.read_untracked().plan.kss.clone(), Wording::default());
        let question = if own.question == usual.question {
            Phrase::Message("say-kss-question")
        } else {
            Phrase::Text(own.question)
        };
        let scale = (explains && own.levels == usual.levels).then_some("say-kss-how");
        [question].into_iter().chain(scale.map(Phrase::Message)).collect()
    }

    fn propose_rating(self) {
        let proposal = self.rating.prompt.read_value().entry.proposal();
        self.rating.proposed_kss.set(proposal.map(|(kss, _)| kss));
        self.send(Request::ProposeRating(proposal));
    }

    fn follow_answer(self, event: AnswerEvent) {
        match event {
            AnswerEvent::ReadBack(kss)
                if untrack(|| self.speaker.speech.voice()) == VoiceKind::None =>
            {
                self.speaker.announce(&Tone::pips(kss), Vec::new());
            }
            AnswerEvent::ReadBack(kss) => {
                self.speaker.say(&PIP, NUMBERS.get(usize::from(kss) - 1).copied().as_slice());
            }
            AnswerEvent::Miscount => self.speaker.say(&FAILED_CUE, &["say-miscount"]),
            AnswerEvent::Confirm => self.send(Request::ConfirmRating),
            AnswerEvent::Withdraw => self.send(Request::ProposeRating(None)),
        }
    }
}
