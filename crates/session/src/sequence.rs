//! Takes a participant through a protocol's steps. It runs outside the worker, so that it outlives
//! one that dies. Its times are the signal's.

use wakeful_detect::CheckFailure;
use wakeful_study::pvt::Length;

use crate::{EyeTest, Step, StepKind, Update};

/// After so many tries that came to nothing, the participant may go on without the step.
const TRIES_BEFORE_SKIP: u32 = 2;

/// What a [`Sequence`] asks its caller to do.
pub(crate) enum Action {
    /// Put this into the recording.
    Note(String),
    /// Tell the participant that a step waits for a key.
    Introduce,
    AskRating {
        is_practice: bool,
    },
    StartTest(EyeTest),
    /// Stop the session, and hand over its data.
    End,
}

/// Where a participant stands.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    /// The present step's, from zero.
    pub index: usize,
    /// Where that step stands.
    pub stage: StepStage,
    /// It keeps failing, so going on without it is offered.
    pub may_skip: bool,
}

/// Where the present step stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StepStage {
    /// No signal has come yet.
    AwaitingSignal,
    /// Its instructions are shown, and a key begins it.
    Ready,
    /// It has begun, and ends by itself or with the participant's answer.
    Running,
    /// A check failed, or a check or a test was cut short. A key begins it again.
    Failed(CheckFailure),
    /// There is no step left.
    Finished,
}

/// Give it every update and the participant's key, and do as it says.
pub(crate) struct Sequence {
    steps: Vec<Step>,
    index: usize,
    stage: StepStage,
    failures: u32,
    /// How much of a block has been recorded, and how many of its prompts have been asked for.
    block: (f64, u32),
    /// The session has been seen to run the check or the test.
    is_under_way: bool,
    has_passed_check: bool,
    actions: Vec<Action>,
}

impl Sequence {
    pub fn new(steps: Vec<Step>) -> Self {
        Self {
            steps,
            index: 0,
            stage: StepStage::AwaitingSignal,
            failures: 0,
            block: (0.0, 0),
            is_under_way: false,
            has_passed_check: false,
            actions: Vec::new(),
        }
    }

    /// For a session that broke off, and is being resumed.
    pub fn begin_at(&mut self, index: usize) {
        self.index = index;
    }

    pub fn place(&self) -> Place {
        Place { index: self.index, stage: self.stage, may_skip: self.may_skip() }
    }

    pub fn awaits_key(&self) -> bool {
        matches!(self.stage, StepStage::Ready | StepStage::Failed(_))
    }

    /// Whether the present step tells the participant to close their eyes.
    pub fn closes_eyes(&self) -> bool {
        self.steps.get(self.index).is_some_and(|step| step.kind.closes_eyes())
    }

    /// The worker has died or the drive is paused, which ends a check or a test.
    pub fn interrupt(&mut self) {
        if self.stage == StepStage::Running && self.closes_eyes() {
            self.conclude(CheckFailure::Interrupted);
        }
    }

    fn may_skip(&self) -> bool {
        matches!(self.stage, StepStage::Failed(_)) && self.failures >= TRIES_BEFORE_SKIP
    }

    /// What is to be done since this was last called, in order.
    pub fn take_actions(&mut self) -> Vec<Action> {
        std::mem::take(&mut self.actions)
    }

    /// The participant is ready.
    pub fn proceed(&mut self) {
        if self.awaits_key() {
            self.run();
        }
    }

    /// Goes on without a step that keeps failing, and records that.
    pub fn skip(&mut self) {
        if self.may_skip() {
            self.mark("skipped");
            self.next();
        }
    }

    /// The page runs it, and then calls [`Self::end_pvt`].
    pub fn running_pvt(&self) -> Option<Length> {
        self.steps
            .get(self.index)
            .filter(|_| self.running() == Some(StepKind::Pvt))
            .map(Step::pvt_length)
    }

    pub fn end_pvt(&mut self) {
        if self.running() == Some(StepKind::Pvt) {
            self.next();
        }
    }

    /// Takes the session's next update.
    pub fn follow(&mut self, update: &Update, is_prompt_open: bool) {
        if self.stage == StepStage::AwaitingSignal {
            if !update.decisions.is_empty() {
                self.enter();
            }
            return;
        }
        match self.running() {
            Some(StepKind::PracticeRating | StepKind::Rating) => {
                if !is_prompt_open {
                    self.next();
                }
            }
            Some(StepKind::Block) => self.follow_block(update, is_prompt_open),
            Some(StepKind::ClosureCheck) => self.follow_check(update),
            Some(StepKind::Kdt | StepKind::Aat) if update.cued_outcome.is_some() => self.next(),
            Some(StepKind::Kdt | StepKind::Aat) => {
                if self.has_stopped(update) {
                    self.fail(CheckFailure::Interrupted);
                }
            }
            Some(StepKind::Instructions | StepKind::Pvt) | None => {}
        }
    }

    fn running(&self) -> Option<StepKind> {
        self.steps.get(self.index).filter(|_| self.stage == StepStage::Running).map(|it| it.kind)
    }

    fn next(&mut self) {
        self.index += 1;
        self.enter();
    }

    fn enter(&mut self) {
        self.failures = 0;
        match self.steps.get(self.index).map(|step| step.kind) {
            None => {
                self.stage = StepStage::Finished;
                self.note("protocol finished".into());
                self.actions.push(Action::End);
            }
            // A prompt explains itself, and the PVT has instructions of its own.
            Some(StepKind::Rating | StepKind::Pvt) => self.run(),
            Some(_) => {
                self.stage = StepStage::Ready;
                self.actions.push(Action::Introduce);
            }
        }
    }

    fn run(&mut self) {
        let Some(step) = self.steps.get(self.index).cloned() else { return };
        (self.stage, self.block) = (StepStage::Running, (0.0, 0));
        (self.is_under_way, self.has_passed_check) = (false, false);
        self.mark("begun");
        match step.kind {
            StepKind::Instructions => self.next(),
            StepKind::PracticeRating | StepKind::Rating => self.ask(),
            StepKind::ClosureCheck => self.actions.push(Action::StartTest(EyeTest::ClosureCheck)),
            StepKind::Block | StepKind::Pvt => {}
            StepKind::Kdt | StepKind::Aat => {
                self.actions.push(Action::StartTest(EyeTest::Cued(step.design())));
            }
        }
    }

    fn ask(&mut self) {
        let is_practice = self.running() == Some(StepKind::PracticeRating);
        self.actions.push(Action::AskRating { is_practice });
    }

    /// Steps are counted, so that time in which the computer slept does not shorten the block.
    fn follow_block(&mut self, update: &Update, is_prompt_open: bool) {
        self.block.0 += update.decisions.len() as f64 * wakeful_detect::STEP_S;
        if is_prompt_open {
            return;
        }
        let Some(step) = self.steps.get(self.index) else { return };
        let (length_s, interval_s) = (step.duration_s(), 60.0 * f64::from(step.kss_interval_min()));
        let due =
            if interval_s > 0.0 { (self.block.0.min(length_s) / interval_s) as u32 } else { 0 };
        if due > self.block.1 {
            self.block.1 = due;
            self.ask();
        } else if self.block.0 >= length_s {
            self.next();
        }
    }

    fn follow_check(&mut self, update: &Update) {
        let result = update.decisions.iter().find_map(|it| it.check.as_ref());
        // The simulated driver's own check may end before the one that was asked for has begun.
        let result = result.filter(|_| self.is_under_way);
        self.has_passed_check |= result.is_some_and(|it| it.passed);
        if self.has_stopped(update) {
            self.conclude(result.and_then(|it| it.failure).unwrap_or(CheckFailure::Interrupted));
        }
    }

    fn conclude(&mut self, failure: CheckFailure) {
        if self.has_passed_check { self.next() } else { self.fail(failure) }
    }

    /// Whether the session no longer runs what it was asked to.
    fn has_stopped(&mut self, update: &Update) -> bool {
        self.is_under_way |= update.activity.is_cueing();
        self.is_under_way && !update.activity.is_cueing()
    }

    fn fail(&mut self, failure: CheckFailure) {
        (self.stage, self.failures) = (StepStage::Failed(failure), self.failures + 1);
    }

    fn mark(&mut self, what: &str) {
        if let Some(step) = self.steps.get(self.index) {
            self.note(format!("step {} {what}: {}", self.index + 1, step.kind.name()));
        }
    }

    fn note(&mut self, text: String) {
        self.actions.push(Action::Note(text));
    }
}
