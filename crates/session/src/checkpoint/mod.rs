//! What a new worker needs to carry on a session whose worker or page has died.
//!
//! The engine's state is never saved. The engine is pure and fast, so a new one is given the
//! signal that taught the old one: the calibration, the closure check and the last minutes.

mod excerpt;
mod keeper;
mod parts;
mod unstored;

pub(crate) use excerpt::Excerpt;
pub use keeper::CheckpointKeeper;
pub(crate) use keeper::are_same_columns;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
pub use unstored::salvage;
use wakeful_detect::{CheckState, ClosureCue};
use wakeful_recording::{ChannelInfo, StartTime};

/// Where a session stands, as of one update.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Bookmark {
    /// The signal's time just after the newest sample.
    pub signal_s: f64,
    /// When that sample came, by the calendar.
    pub arrived_s: f64,
    /// The bytes that the board has sent so far have all gone towards the samples up to there.
    pub is_flowing: bool,
    /// When the recording began, if there is one.
    pub recording_start: Option<StartTime>,
}

/// The small part of a checkpoint, which changes all the time.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Progress {
    pub(crate) bookmark: Bookmark,
    pub(crate) channels: Vec<ChannelInfo>,
    /// Signal from before this is of other channels.
    pub(crate) channels_since_s: f64,
    /// The start and the end of the signal that calibrated the engine.
    pub(crate) calibration_s: (f64, f64),
    /// The closure checks that came to a result, and what came of the last.
    pub(crate) cues: Vec<ClosureCue>,
    pub(crate) check: CheckState,
    /// The drive is paused, or has not had a sample since it was.
    #[serde(default)]
    pub(crate) is_resting: bool,
    /// The signal's time at the end of the last break, put later by any shorter rests since.
    #[serde(default)]
    pub(crate) break_ended_s: f64,
}

impl Progress {
    /// The time driven since the start, or since a rest that was long enough to be a break.
    pub fn since_break_s(&self) -> f64 {
        (self.bookmark.signal_s - self.break_ended_s).max(0.0)
    }

    /// When the recording began, if there is one.
    pub fn recording_start(&self) -> Option<StartTime> {
        self.bookmark.recording_start
    }

    /// When the newest sample came, in seconds since 1970.
    pub fn calendar_s(&self) -> f64 {
        self.bookmark.arrived_s
    }
}

/// For [`Session::resume_from`](crate::Session::resume_from). A [`CheckpointKeeper`] makes it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Checkpoint {
    pub(crate) progress: Progress,
    /// An [`Excerpt`].
    pub(crate) signal: ByteBuf,
    /// The link's latest bytes, each with its arrival by the calendar.
    pub(crate) batches: Vec<(f64, ByteBuf)>,
    /// So many of those the old worker had taken.
    pub(crate) taken_batches: usize,
    /// All that the link gave before the others.
    pub(crate) earlier_bytes: u64,
    /// The page died, and not only its worker.
    pub(crate) is_from_storage: bool,
}

impl Checkpoint {
    /// The time that a [`Recorder`](wakeful_study::Recorder) resumes at, and its start if known.
    pub fn bookmark(&self) -> Bookmark {
        self.progress.bookmark
    }
}
