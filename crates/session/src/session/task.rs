//! What a session does beside watching: a closure check, or a cued test.

use wakeful_detect::{Decision, Engine};
use wakeful_recording::log::MarkKind;
use wakeful_study::cued::{CuedTest, Stage};

use super::Session;
use crate::{Activity, EyeTest, Note, check::CheckScript, feed::Feed};

/// The worker's part of an [`Activity`], with what it needs to go on.
pub(super) enum Task {
    Watching,
    Checking(CheckScript),
    CuedTest(Box<CuedTest>),
}

impl Task {
    pub fn activity(&self) -> Activity {
        match self {
            Self::Watching => Activity::Watching,
            Self::Checking(script) => Activity::Checking(script.stage()),
            Self::CuedTest(test) => test.stage().map_or(Activity::Watching, Activity::CuedTest),
        }
    }

    /// Whether the eyes say nothing of drowsiness, since they do as a cued test tells them.
    pub fn is_cued(&self) -> bool {
        matches!(self.activity(), Activity::CuedTest(stage) if stage != Stage::AwaitingCalibration)
    }
}

impl Session {
    pub(super) fn start_test(&mut self, test: EyeTest) {
        self.stop_test();
        let Some(engine) = &self.engine else { return };
        self.speed = 1.0;
        self.task = match test {
            EyeTest::ClosureCheck => Task::Checking(CheckScript::new(engine.time_s())),
            EyeTest::Cued(design) => {
                Task::CuedTest(CuedTest::new(design, &engine.channels()).into())
            }
        };
        if test == EyeTest::ClosureCheck {
            // The simulated driver may have one of its own on the way.
            self.cancel_cue();
        }
    }

    /// What an earlier check has shown stands, and a block that was cut short is recorded.
    pub(super) fn stop_test(&mut self) {
        match std::mem::replace(&mut self.task, Task::Watching) {
            Task::Watching => {}
            Task::Checking(_) => self.cancel_cue(),
            Task::CuedTest(test) => {
                if let Some(block) = test.block_so_far(self.signal_s) {
                    self.journal.write(|recorder| recorder.mark(&block));
                }
            }
        }
    }

    /// For a lost link, sleep or new channels, after which no result could be trusted.
    pub(super) fn interrupt_check(&mut self) {
        let Some(stage) = self.task.activity().check_stage() else { return };
        self.stop_test();
        if !stage.has_passed() {
            let text = "The closure check was cut short by a break in the signal.";
            self.add_mark(MarkKind::Note, text, None, 0.0);
            self.news.notes.push(Note::CheckCutShort);
        }
    }

    pub(super) fn follow_test(&mut self, decision: &Decision) {
        match &mut self.task {
            Task::Watching => {}
            Task::Checking(script) => {
                if !script.follow(decision, self.settings.silent) {
                    self.task = Task::Watching;
                }
            }
            Task::CuedTest(test) => {
                let design = test.design();
                if let Some(block) = test.add_decision(decision) {
                    self.journal.write(|recorder| recorder.mark(&block));
                    if let (Feed::Demo(demo), Some(Stage::Closed), false) =
                        (&mut self.feed, test.stage(), design.is_control)
                    {
                        demo.close_eyes(design.closed_block_s().into());
                    }
                }
                if test.stage().is_none() {
                    let outcome = test.outcome();
                    self.task = Task::Watching;
                    self.add_mark(MarkKind::Note, &outcome.to_string(), None, 0.0);
                    self.news.cued_outcome = Some(outcome);
                }
            }
        }
    }

    pub(super) fn cue_closure_if_due(&mut self) {
        let (Task::Checking(script), Some(engine)) = (&mut self.task, &mut self.engine) else {
            return;
        };
        let Some(cue) = script.take_cue(engine.time_s()) else { return };
        engine.cue_closure(cue);
        if let Feed::Demo(demo) = &mut self.feed {
            demo.obey(cue);
        }
    }

    /// So it is with nobody attached, and on sound channels after minutes of cued closure.
    pub(super) fn expects_blindness(&self, decision: &Decision) -> bool {
        let (Task::CuedTest(test), Some(engine)) = (&self.task, &self.engine) else { return false };
        let is_resting = test.design().resting.is_some()
            && matches!(test.stage(), Some(Stage::Closed | Stage::Release));
        let mut channels = engine.channels().into_iter().zip(&decision.channels);
        let is_sound = channels.any(|(info, it)| Engine::watches(&info) && it.quality.is_usable());
        test.design().is_control || (is_resting && is_sound)
    }

    fn cancel_cue(&mut self) {
        if let Some(engine) = self.engine.as_mut().filter(|engine| engine.next_cue().is_some()) {
            engine.cancel_check();
            if let Feed::Demo(demo) = &mut self.feed {
                demo.drop_cue();
            }
        }
    }
}
