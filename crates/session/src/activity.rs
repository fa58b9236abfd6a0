//! What a drive is doing.

use serde::{Deserialize, Serialize};
use wakeful_study::cued;

use crate::CheckStage;

/// A drive does one thing at a time. Its worker reports only the three in which it has a part.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Activity {
    /// There is no drive.
    #[default]
    Idle,
    /// Until the worker's first update.
    Starting,
    /// The eyes are left to themselves.
    Watching,
    /// A closure check that was asked for. Its result comes in a decision.
    Checking(CheckStage),
    /// A cued or resting test.
    CuedTest(cued::Stage),
    /// The page runs it, and the driver's key belongs to it.
    VigilanceTest,
    /// The drive is paused, and has neither a worker nor a link.
    Resting,
    /// From the end of a rest until the new worker's first update.
    Resuming,
    /// The worker has died for good.
    Crashed,
    /// It was stopped, or its file or its protocol is over.
    Ended,
}

impl Activity {
    /// Whether a worker is at work.
    pub fn is_running(self) -> bool {
        matches!(self, Self::Watching | Self::VigilanceTest) || self.is_cueing()
    }

    /// Whether the person is being told what to do with their eyes.
    pub fn is_cueing(self) -> bool {
        matches!(self, Self::Checking(_) | Self::CuedTest(_))
    }

    /// Whether a rest has yet to end.
    pub fn is_paused(self) -> bool {
        matches!(self, Self::Resting | Self::Resuming)
    }

    /// Whether the person has been told to keep their eyes closed.
    pub fn has_eyes_closed(self) -> bool {
        matches!(self, Self::Checking(CheckStage::Close) | Self::CuedTest(cued::Stage::Closed))
    }

    /// `None` unless a closure check is under way.
    pub fn check_stage(self) -> Option<CheckStage> {
        if let Self::Checking(stage) = self { Some(stage) } else { None }
    }
}

/// A test in which the person is told to close their eyes.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum EyeTest {
    /// It shows that the set-up sees a closure.
    ClosureCheck,
    /// Blocks of open and closed eyes.
    Cued(cued::Design),
}
