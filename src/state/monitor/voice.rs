//! Puts each [`Announcement`] into a tone and words.

use leptos::prelude::*;
use wakeful_detect::Cause;
use wakeful_session::{Announcement, Drive, Origin, kss::Wording};

use super::Monitor;
use crate::{
    browser::{
        speech::{Phrase, VoiceKind},
        tones::{
            CLOSE_CUE, CUE, FAILED_CUE, MENU_CUE, NOT_WATCHING_CUE, OPEN_CUE, PIP, RATING_PROMPT,
            SAVED, Tone, WATCHING_CUE,
        },
    },
    words::{NUMBERS, failure_message},
};

/// The clips that a drive may need after it has left the network behind.
const ON_THE_ROAD: &[&str] = &[
    "say-check-due",
    "say-parked",
    "say-blink",
    "say-close",
    "say-open",
    "say-passed-sample",
    "say-watching",
    "say-nudge",
    "say-still-closed",
    "say-no-data",
    "say-no-signal",
    "say-check-fault",
    "say-computer-fault",
    "say-watching-again",
    "say-signal-back",
    "say-unchecked",
    "say-outdated",
    "say-press-to-check",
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
    "say-board-battery",
    "say-buzzer",
    "say-storage",
];

impl Monitor {
    pub(super) fn load_speech(self) {
        self.speaker.speech.load(ON_THE_ROAD);
        self.speaker.speech.load(&NUMBERS);
    }

    pub fn test_sound(self) {
        self.speaker.test();
        self.buzzer.test();
    }

    /// Every cue has a tone, since the eyes may be closed and the computer may have no voice.
    pub(super) fn announce(self, announcement: Announcement) {
        use Announcement as A;
        let speaker = self.speaker;
        let (fault, chime) = (Tone::of(Cause::NoData), Tone::of(Cause::DrowsinessRising));
        let (tone, ids): (Option<Tone>, &[&'static str]) = match announcement {
            A::NoData => (None, &["say-no-data"]),
            A::NoSignal => (None, &["say-no-signal"]),
            A::FailedCheckFault => (None, &["say-check-fault"]),
            A::ComputerFault => (None, &["say-computer-fault"]),
            A::Watching => (Some(WATCHING_CUE), &["say-watching"]),
            A::WatchingAgain => (Some(WATCHING_CUE), &["say-watching-again"]),
            A::SignalBack => (None, &["say-signal-back"]),
            A::Tiring if self.shown.origin.get_untracked() != Origin::Board => {
                return speaker.ring(&chime);
            }
            A::Tiring => (Some(chime), &["say-tiring"]),
            A::Drowsy => (None, &["say-drowsy"]),
            A::FirstNudge => (None, &["say-nudge"]),
            A::StillClosed => (None, &["say-still-closed"]),
            A::BreakDue => (Some(chime), &["say-break"]),
            A::BoardBattery(_) => (Some(fault), &["say-board-battery"]),
            A::StorageFailed => (Some(fault), &["say-storage"]),
            A::CheckDue { may_be_moving: true } => {
                (None, &["say-unchecked", "say-check-due", "say-parked"])
            }
            A::CheckDue { may_be_moving: false } => (None, &["say-check-due", "say-parked"]),
            A::MustBeParked => (None, &["say-parked"]),
            A::CheckOutdated => (Some(CUE), &["say-outdated", "say-press-to-check"]),
            A::Blink => (Some(CUE), &["say-blink"]),
            A::CloseEyes => (Some(CLOSE_CUE), &["say-close"]),
            A::OpenEyes => (Some(OPEN_CUE), &["say-open"]),
            A::CheckPassed { has_sample: true } => (Some(CUE), &["say-passed-sample"]),
            A::CheckPassed { has_sample: false } => (Some(CUE), &["say-passed"]),
            A::CheckFailed { failure, offers_another } => {
                let ids = ["say-check-failed", failure_message(failure), "say-press-to-check"];
                return speaker.say(&FAILED_CUE, &ids[..if offers_another { 3 } else { 2 }]);
            }
            A::RatingQuestion { explains_scale } => {
                return speaker.announce(Some(&RATING_PROMPT), self.question(explains_scale), None);
            }
            A::ReadBack(kss) if untrack(|| speaker.speech.voice()) == VoiceKind::None => {
                (Some(Tone::pips(kss)), &[])
            }
            A::ReadBack(kss) => {
                return speaker.say(&PIP, NUMBERS.get(usize::from(kss) - 1).copied().as_slice());
            }
            A::Miscount => (Some(FAILED_CUE), &["say-miscount"]),
            A::RatingSaved => return speaker.ring(&SAVED),
            A::Pip => return speaker.ring(&PIP),
            A::Menu => (Some(MENU_CUE), &["say-menu"]),
            A::NoChange => (Some(FAILED_CUE), &["say-no-change"]),
            A::Paused => (Some(NOT_WATCHING_CUE), &["say-paused"]),
            A::StillPaused => (Some(fault), &["say-no-data", "say-paused"]),
            A::Ended => (Some(NOT_WATCHING_CUE), &["say-ended"]),
            A::NextStep => (Some(CUE), &["say-next-step"]),
        };
        let phrases = ids.iter().copied().map(Phrase::Message).collect();
        let told = || Box::new(move || self.act(Drive::has_told_to_park)) as Box<dyn FnOnce()>;
        speaker.announce(tone.as_ref(), phrases, announcement.asks_if_parked().then(told));
    }

    /// A study's own wording has no clip, and is never replaced by Wakeful's.
    fn question(self, explains_scale: bool) -> Vec<Phrase> {
        let (own, usual) = (self.preferences.read_untracked().plan.kss.clone(), Wording::default());
        let question = if own.question == usual.question {
            Phrase::Message("say-kss-question")
        } else {
            Phrase::Text(own.question)
        };
        let scale = (explains_scale && own.levels == usual.levels).then_some("say-kss-how");
        [question].into_iter().chain(scale.map(Phrase::Message)).collect()
    }
}
