//! Runs a protocol's [`Sequence`], and does as it says.

use leptos::prelude::*;
use wakeful_session::{Action, Request, Sequence, Settings, Step, StepKind, Update};

use super::{Monitor, Origin, Place};
use crate::browser::tones::CUE;

impl Monitor {
    /// Returns whether there are steps to follow. Nobody takes part in a replay.
    pub fn begin_protocol(self) -> bool {
        let steps = self.preferences.read_untracked().plan.steps.clone();
        if steps.is_empty() || matches!(self.lifecycle.origin.get_untracked(), Origin::File(_)) {
            return false;
        }
        self.protocol
            .sequence
            .set_value(Some(Sequence::new(steps, self.protocol.index.get_value())));
        self.send(Request::SetSettings(self.session_settings()));
        self.change_sequence(|_| {});
        true
    }

    /// The present step.
    pub fn step(self) -> Option<Step> {
        self.preferences.read().plan.steps.get(self.protocol.place.get()?.index).cloned()
    }

    /// Tells the sequence something, if there is one and the session goes on.
    pub fn change_sequence(self, change: fn(&mut Sequence)) {
        if untrack(|| self.is_running()) {
            self.protocol.sequence.write_value().iter_mut().for_each(change);
            self.obey_sequence();
        }
    }

    /// Under a protocol's steps, only they ask for ratings.
    pub(super) fn session_settings(self) -> Settings {
        let mut settings = self.preferences.read_untracked().session;
        if self.protocol.sequence.read_value().is_some() {
            settings.rating_interval_min = 0;
        }
        settings
    }

    pub(super) fn follow_protocol(self, update: &Update) {
        self.protocol.sequence.write_value().iter_mut().for_each(|it| it.follow(update));
        self.obey_sequence();
    }

    pub(super) fn is_practising(self) -> bool {
        untrack(|| self.step()).is_some_and(|step| step.kind == StepKind::PracticeRating)
    }

    fn obey_sequence(self) {
        let news = self.protocol.sequence.write_value().as_mut().map(|it| {
            let place = Place { index: it.index(), stage: it.stage(), may_skip: it.may_skip() };
            (place, it.take_actions())
        });
        let Some((place, actions)) = news else { return };
        self.protocol.index.set_value(place.index);
        self.protocol.place.set_if_changed(Some(place));
        for action in actions {
            match action {
                Action::Send(request) => self.send(request),
                Action::Introduce(_) => self.speaker.say(&CUE, &["say-next-step"]),
                Action::StartPvt(length) => {
                    self.protocol.wanted_pvt.set(Some(length));
                }
                Action::End => self.stop(),
            }
        }
    }
}
