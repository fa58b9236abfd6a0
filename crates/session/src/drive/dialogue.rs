//! The two questions that are answered by a count: the menu, and whether the car is parked.
//!
//! Every way to a cue to close the eyes leads through the second. So that cue comes only straight
//! after a deliberate request, by someone who has just been told that they must be parked.

use wakeful_detect::CheckState;

use super::{Button, Drive, Effect, Origin, gesture::Question};
use crate::{Activity, Announcement, EyeTest, Request, Unwatched};

/// Time to hear the choices and begin to press.
const MENU_S: f64 = 10.0;
/// Time to hear that one must be parked, and then the time to answer.
const TELLING_S: f64 = 30.0;
const PARKED_ANSWER_S: f64 = 10.0;
/// The second half of a double click must not answer on the screen.
const READING_S: f64 = 1.0;

/// What is to begin once the driver has said that they are parked.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Test(EyeTest),
    Step,
}

#[derive(Clone, Copy, PartialEq)]
enum Topic {
    Menu,
    BrokenMenu,
    Parked {
        purpose: Purpose,
        /// The words have been said to their end.
        is_told: bool,
        /// The driver has asked for the test, and was not just offered it.
        is_requested: bool,
    },
}

#[derive(Clone, Copy)]
pub(super) struct Dialogue {
    topic: Topic,
    since_s: f64,
    until_s: f64,
}

impl Dialogue {
    pub fn question(&self) -> Question {
        match self.topic {
            Topic::Menu => Question::Menu,
            Topic::BrokenMenu => Question::BrokenMenu,
            Topic::Parked { is_told: true, .. } => Question::Parked,
            Topic::Parked { .. } => Question::Unanswerable,
        }
    }

    /// Whether the driver has taken no part in it, so that a prompt may take its place.
    pub fn is_only_an_offer(&self) -> bool {
        matches!(self.topic, Topic::Parked { is_requested: false, .. })
    }
}

/// How the question whether the car is parked stands on the screen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ParkedQuestion {
    /// It is being said.
    Telling,
    /// It can be answered.
    Open,
}

impl Drive {
    /// Whether a test could begin at once. A request that had to wait would have lapsed.
    pub fn can_test(&self) -> bool {
        self.activity == Activity::Watching
            && self.has_wearer()
            && matches!(self.verdict.unwatched, None | Some(Unwatched::Signal))
    }

    /// The user has asked for this test, by key or on the screen.
    pub fn request_test(&mut self, test: EyeTest) {
        match test {
            EyeTest::Cued(design) if design.is_control => self.begin(Purpose::Test(test)),
            _ => self.request(Purpose::Test(test)),
        }
    }

    /// Ends the check or the cued test that is running, and drops a request for one.
    pub fn stop_test(&mut self) {
        self.dialogue.take_if(|dialogue| matches!(dialogue.topic, Topic::Parked { .. }));
        self.check_requested_s = None;
        self.send(Request::StopTest);
    }

    /// An announcement that [asks whether the car is parked](Announcement::asks_if_parked) has been
    /// said aloud, to its end.
    pub fn has_told_to_park(&mut self) {
        if let Some(Dialogue { topic: Topic::Parked { is_told, .. }, until_s, .. }) =
            &mut self.dialogue
        {
            *is_told = true;
            *until_s = self.now.steady_s + PARKED_ANSWER_S;
        }
    }

    /// `None` unless a request waits for it. If the words cannot be said, only the screen can answer.
    pub fn parked_question(&self) -> Option<ParkedQuestion> {
        let Dialogue { topic, since_s, .. } = self.dialogue?;
        let Topic::Parked { is_told, is_requested: true, .. } = topic else { return None };
        let is_read = !self.now.is_speaking && self.now.steady_s - since_s >= READING_S;
        Some(if is_told || is_read { ParkedQuestion::Open } else { ParkedQuestion::Telling })
    }

    /// The driver has answered that they are parked.
    pub fn confirm_parked(&mut self) {
        if let Some(Dialogue { topic: Topic::Parked { purpose, is_told, .. }, .. }) = self.dialogue
            && (is_told || self.parked_question() == Some(ParkedQuestion::Open))
        {
            self.begin(purpose);
        }
    }

    pub(super) fn request(&mut self, purpose: Purpose) {
        if self.origin != Origin::Board || !self.can_test() {
            return self.begin(purpose);
        }
        let topic = Topic::Parked { purpose, is_told: false, is_requested: true };
        match &mut self.dialogue {
            Some(Dialogue { topic: Topic::Parked { is_told: true, .. }, .. }) => {
                self.begin(purpose)
            }
            Some(Dialogue { topic: asked @ Topic::Parked { .. }, .. }) if self.now.is_speaking => {
                *asked = topic;
            }
            _ => {
                self.open(topic, TELLING_S);
                let is_due = purpose == Purpose::Test(EyeTest::ClosureCheck)
                    && self.verdict.status.check != CheckState::Passed;
                let due = Announcement::CheckDue { may_be_moving: false };
                self.say(if is_due { due } else { Announcement::MustBeParked });
            }
        }
    }

    /// For an announcement that offers the closure check unasked.
    pub(super) fn offer_check(&mut self) {
        let purpose = Purpose::Test(EyeTest::ClosureCheck);
        self.open(Topic::Parked { purpose, is_told: false, is_requested: false }, TELLING_S);
    }

    pub(super) fn open_menu(&mut self, button: Button) {
        if button == Button::Other || !self.has_wearer() {
            return;
        }
        if self.sounding_level().is_some() {
            // The presses that were to follow the hold must not answer anything else.
            return self.open(Topic::BrokenMenu, MENU_S);
        }
        self.open(Topic::Menu, MENU_S);
        self.say(Announcement::Menu);
    }

    pub(super) fn change_nothing(&mut self) {
        self.dialogue = None;
        self.say(Announcement::NoChange);
    }

    pub(super) fn break_off_dialogue(&mut self) {
        match &mut self.dialogue {
            Some(Dialogue { topic: topic @ (Topic::Menu | Topic::BrokenMenu), .. }) => {
                *topic = Topic::BrokenMenu;
            }
            _ => self.dialogue = None,
        }
    }

    pub(super) fn tend_dialogue(&mut self) {
        let Some(Dialogue { topic, until_s, .. }) = self.dialogue else { return };
        let is_unheard = matches!(topic, Topic::Parked { is_told: false, is_requested: false, .. })
            && !self.now.is_speaking;
        if is_unheard || (self.now.steady_s >= until_s && !self.gestures.is_under_way()) {
            match topic {
                Topic::Menu => self.change_nothing(),
                Topic::BrokenMenu | Topic::Parked { .. } => self.dialogue = None,
            }
        }
    }

    pub(super) fn start_test(&mut self, test: EyeTest) {
        self.check_requested_s = Some(self.now.steady_s);
        self.latest.cued_outcome = None;
        self.send(Request::StartTest(test));
    }

    fn open(&mut self, topic: Topic, lasting_s: f64) {
        let since_s = self.now.steady_s;
        self.dialogue = Some(Dialogue { topic, since_s, until_s: since_s + lasting_s });
    }

    fn begin(&mut self, purpose: Purpose) {
        if !self.can_test() {
            return self.change_nothing();
        }
        self.dialogue = None;
        self.effects.push(Effect::Hush);
        match (purpose, &mut self.sequence) {
            (Purpose::Test(test), _) => self.start_test(test),
            (Purpose::Step, Some(sequence)) => sequence.proceed(),
            (Purpose::Step, None) => {}
        }
    }
}
