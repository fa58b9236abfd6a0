//! Makes gestures of a key's movements, and says what each one means.
//!
//! Presses that follow one another closely are one run, and mean what they did when it began. So
//! those that answer an alarm never spill over into a rating.

use crate::{Activity, CheckStage};

/// How long a key or a button must be held.
pub const HOLD_S: f64 = 1.5;
/// A longer press may have been meant as a hold, so it is neither.
const LONGEST_PRESS_S: f64 = 0.9;
/// A hand that lets go later than this may only have slipped off.
const LONGEST_HOLD_S: f64 = 5.0;
/// A longer pause than this ends a run.
const PAUSE_S: f64 = 1.2;

/// What has gone down.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Button {
    /// The driver's key: the space bar, Enter, or what a clicker sends.
    Key,
    /// The button that the driver has chosen on a gamepad or a wheel.
    Gamepad,
    /// Any other key, or a touch. It only answers alerts.
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Gesture {
    /// A short press has ended, and is the run's nth.
    Press(u8),
    /// A run of so many is over.
    Count(u8),
    /// A press was too long for one, and too short for a hold.
    Unclear,
    Hold,
    LetGo,
}

/// What the driver has last been asked.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Question {
    /// An alert, or a question that has yet to be heard: presses answer nothing else.
    Unanswerable,
    Menu,
    /// An alert has broken the menu off, and the driver may not know.
    BrokenMenu,
    /// The driver has been told that they must be parked.
    Parked,
    Rating,
    /// A protocol's step waits to be begun.
    Step,
    /// Nothing, but there is no closure check that holds.
    Unchecked,
    Nothing,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Command {
    OpenMenu,
    DismissAlarm,
    /// Let the driver hear that a press has been counted.
    Pip,
    Pause,
    Resume,
    End,
    ChangeNothing,
    OfferCheck,
    ConfirmParked,
    StopCheck,
    CountRating(u8),
    Rate(u8),
    Proceed,
}

/// All that the driver's key can mean, apart from the acknowledgement that its going down is.
///
/// A sleeping hand can hold a key down, and a startled one can press it many times. So pausing and
/// ending take both: a hold, and then a count.
pub(super) fn meaning(activity: Activity, question: Question, gesture: Gesture) -> Option<Command> {
    use {Gesture::*, Question::*};
    Some(match (gesture, question, activity) {
        (.., Activity::Idle | Activity::Starting | Activity::Ended) => return None,
        (LetGo, ..) => Command::DismissAlarm,
        (Press(count), Rating, _) => Command::CountRating(count),
        (Count(count), Rating, _) => Command::Rate(count),
        (.., Activity::VigilanceTest) => return None,
        (Hold, ..) => Command::OpenMenu,
        (_, Unanswerable, _) => return None,
        (Press(_), Menu | Parked, _) => Command::Pip,
        (Count(2), Menu, _) => Command::Pause,
        (Count(3), Menu, _) => Command::End,
        (Count(2), Parked, _) => Command::ConfirmParked,
        (Count(_) | Unclear, Menu | BrokenMenu | Parked | Rating, _) => Command::ChangeNothing,
        (Press(_), BrokenMenu, _) => return None,
        (Press(1), _, Activity::Resting) => Command::Resume,
        (Press(1), _, Activity::Checking(CheckStage::Blink | CheckStage::Close)) => {
            Command::StopCheck
        }
        (Press(1), Step, _) => Command::Proceed,
        (Count(_), Unchecked, Activity::Watching) => Command::OfferCheck,
        _ => return None,
    })
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Down,
    Held,
    Up,
}

#[derive(Clone, Copy)]
pub(super) struct Run {
    pub activity: Activity,
    pub question: Question,
    pub button: Button,
    /// The short presses so far.
    pub presses: u8,
    stage: Stage,
    /// When the key last went down or came up.
    moved_s: f64,
    /// An alert has begun since the key last went down.
    is_spoilt: bool,
}

/// Give it the key's movements and the time, of any steady clock.
#[derive(Default)]
pub(super) struct Gestures(Option<Run>);

impl Gestures {
    /// Leave out the keyboard's own repeats. Returns the run that this begins or continues.
    pub fn press(
        &mut self,
        button: Button,
        activity: Activity,
        question: Question,
        now_s: f64,
    ) -> Run {
        let mut run = Run {
            activity,
            question,
            button,
            presses: 0,
            stage: Stage::Down,
            moved_s: now_s,
            is_spoilt: false,
        };
        if let Some(earlier) = self.0.filter(|earlier| earlier.stage != Stage::Held) {
            run = Run { activity: earlier.activity, presses: earlier.presses, ..run };
            let is_clean = earlier.stage == Stage::Up && earlier.button == button;
            run.question = if is_clean { earlier.question } else { Question::Unanswerable };
        }
        *self.0.insert(run)
    }

    /// Call [`Self::poll`] first.
    pub fn release(&mut self, now_s: f64) -> Option<(Run, Gesture)> {
        let run = self.0.as_mut().filter(|run| run.stage != Stage::Up)?;
        let down_s = now_s - std::mem::replace(&mut run.moved_s, now_s);
        if std::mem::replace(&mut run.stage, Stage::Up) == Stage::Held {
            let run = self.0.take().filter(|run| !run.is_spoilt && down_s <= LONGEST_HOLD_S)?;
            return Some((run, Gesture::LetGo));
        }
        if down_s > LONGEST_PRESS_S {
            let unclear = (*run, Gesture::Unclear);
            run.question = Question::Unanswerable;
            return Some(unclear);
        }
        run.presses = run.presses.saturating_add(1);
        Some((*run, Gesture::Press(run.presses)))
    }

    pub fn poll(&mut self, now_s: f64) -> Option<(Run, Gesture)> {
        let run = self.0.as_mut()?;
        match run.stage {
            Stage::Down if now_s - run.moved_s >= HOLD_S => {
                run.stage = Stage::Held;
                Some((*run, Gesture::Hold))
            }
            Stage::Up if now_s - run.moved_s >= PAUSE_S => {
                self.0.take().map(|run| (run, Gesture::Count(run.presses)))
            }
            Stage::Down | Stage::Held | Stage::Up => None,
        }
    }

    pub fn spoil(&mut self) {
        if let Some(run) = &mut self.0 {
            run.question = Question::Unanswerable;
            run.is_spoilt = true;
        }
    }

    /// Whether a run has begun that may yet become a count or a hold.
    pub fn is_under_way(&self) -> bool {
        self.0.is_some_and(|run| run.stage != Stage::Held)
    }
}
