//! All that a driver is told by a tone, by words or by both. Alerts are sounded elsewhere, and never
//! wait for these.

use wakeful_detect::CheckFailure;
use wakeful_study::cued::Stage;

use crate::{Activity, CheckStage};

/// Something to tell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Announcement {
    /// A fault: the board sends nothing that can be used.
    NoData,
    /// A fault: no channel shows the eyes.
    NoSignal,
    /// A fault: the closure check has failed.
    FailedCheckFault,
    /// A fault: the computer or the engine has fallen behind or stopped.
    ComputerFault,
    /// The check holds and the eyes can be told, for the first time.
    Watching,
    /// The same, after a fault.
    WatchingAgain,
    /// A fault is over, but calibration or the closure check is still to come.
    SignalBack,
    /// The advisory.
    Tiring,
    /// The warning has begun.
    Drowsy,
    /// The first nudge, whose tick has yet to be learnt.
    FirstNudge,
    /// The eyes still seem closed after a press, and what will end the alarm.
    StillClosed,
    /// It is time to rest.
    BreakDue,
    /// The board's battery has this many percent left.
    BoardBattery(u8),
    /// The recording cannot be written.
    StorageFailed,

    /// The closure check is offered, to someone who is parked.
    CheckDue {
        /// The drive has been resumed, so they are also told that they can drive on unchecked.
        may_be_moving: bool,
    },
    /// A test has been asked for, which is only for someone who is parked.
    MustBeParked,
    /// The set-up has changed since the check: park, and check again.
    CheckOutdated,
    /// Look ahead and blink.
    Blink,
    /// The cue to close the eyes.
    CloseEyes,
    /// The cue to open them.
    OpenEyes,
    /// The check has passed.
    CheckPassed {
        /// A sample of the alarm follows.
        has_sample: bool,
    },
    /// The check has failed.
    CheckFailed {
        /// Its cause, which has a remedy.
        failure: CheckFailure,
        /// The driver is told how to ask for another.
        offers_another: bool,
    },

    /// How sleepy are you?
    RatingQuestion {
        /// It is the drive's first.
        explains_scale: bool,
    },
    /// This rating stands unless it is corrected.
    ReadBack(u8),
    /// There were more than nine presses.
    Miscount,
    /// The rating is final.
    RatingSaved,
    /// A press has been counted.
    Pip,
    /// The choices that follow a hold.
    Menu,
    /// The presses have chosen nothing.
    NoChange,
    /// Nothing is being watched until the drive is resumed.
    Paused,
    /// The board could not be opened again after a rest.
    StillPaused,
    /// Nothing is being watched any more.
    Ended,
    /// A protocol's step waits for a key.
    NextStep,
}

impl Announcement {
    /// Whether [`Drive::has_told_to_park`](crate::Drive::has_told_to_park) is due once it has been said.
    pub fn asks_if_parked(self) -> bool {
        matches!(self, Self::CheckDue { .. } | Self::MustBeParked)
    }

    pub(crate) fn cue_between(before: Activity, now: Activity) -> Option<Self> {
        match now {
            _ if now == before => None,
            _ if now.has_eyes_closed() => Some(Self::CloseEyes),
            _ if before.has_eyes_closed() => Some(Self::OpenEyes),
            Activity::CuedTest(Stage::Open) => Some(Self::OpenEyes),
            Activity::Checking(CheckStage::Blink) => Some(Self::Blink),
            Activity::Checking(CheckStage::Announcement) => {
                Some(Self::CheckPassed { has_sample: true })
            }
            Activity::Checking(CheckStage::PassedSilently) => {
                Some(Self::CheckPassed { has_sample: false })
            }
            _ => None,
        }
    }
}
