//! Puts the [`Announcer`]'s news into tones and words.

use leptos::prelude::*;
use wakeful_detect::Cause;
use wakeful_session::{Announcement, Announcer, Verdict};

use super::{Monitor, Origin};
use crate::{
    browser::tones::{Tone, WATCHING_CUE},
    words::NUMBERS,
};

/// The clips that a drive may need after it has left the network behind.
const ON_THE_ROAD: &[&str] = &[
    "say-blink",
    "say-close",
    "say-open",
    "say-passed-sample",
    "say-watching",
    "say-no-data",
    "say-no-signal",
    "say-check-fault",
    "say-computer-fault",
    "say-watching-again",
    "say-signal-back",
    "say-tiring",
    "say-drowsy",
    "say-break",
    "say-menu",
    "say-no-change",
    "say-paused",
    "say-ended",
    "say-kss-question",
    "say-kss-how",
    "say-miscount",
    "say-check-failed",
    "say-speakers-changed",
    "say-battery",
    "say-buzzer",
    "say-storage",
];

impl Monitor {
    /// For a new drive, or one that goes on after a rest.
    pub(super) fn begin_announcements(self) {
        self.supervision.announcer.set_value(Announcer::default());
        if self.lifecycle.origin.get_untracked() == Origin::Board {
            self.speaker.speech.load(ON_THE_ROAD);
            self.speaker.speech.load(&NUMBERS);
        }
    }

    /// Call once the verdict's own sound has begun. Only a board has a person to speak to.
    pub(super) fn announce(self, verdict: Verdict) {
        if self.lifecycle.origin.get_untracked() != Origin::Board {
            return;
        }
        let (is_busy, is_in_study) = untrack(|| {
            let is_busy = self.speaker.speech.is_speaking()
                || self.rating.prompted_s.get().is_some()
                || self.eye_tests.is_running();
            let preferences = self.preferences.read();
            let is_in_study = self.protocol.place.read().is_some()
                || preferences.plan.participant_screen
                || preferences.session.silent;
            (is_busy, is_in_study)
        });
        // A participant's breaks are the protocol's business.
        let since_break_min =
            if is_in_study { 0 } else { self.breaks.since_break_min.get_untracked() };
        let since_break_s = 60.0 * f64::from(since_break_min);
        let news = self.supervision.announcer.write_value().follow(verdict, is_busy, since_break_s);
        let Some(news) = news else { return };
        let (tone, id) = match news {
            Announcement::NoData => (None, "say-no-data"),
            Announcement::NoSignal => (None, "say-no-signal"),
            Announcement::CheckFailed => (None, "say-check-fault"),
            Announcement::ComputerFault => (None, "say-computer-fault"),
            Announcement::Drowsy => (None, "say-drowsy"),
            // It would fall into a test, and under a silent protocol it would be a false promise.
            Announcement::Watching | Announcement::WatchingAgain if is_in_study => return,
            Announcement::Watching => (Some(WATCHING_CUE), "say-watching"),
            Announcement::WatchingAgain => (Some(WATCHING_CUE), "say-watching-again"),
            Announcement::FirstNudge => (None, "say-nudge"),
            Announcement::SignalBack => (None, "say-signal-back"),
            Announcement::BreakDue => (Some(Tone::of(Cause::DrowsinessRising)), "say-break"),
        };
        match tone {
            Some(tone) => self.speaker.say(&tone, &[id]),
            None => self.speaker.explain(id),
        }
    }
}
