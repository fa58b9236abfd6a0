//! What the page and its worker say to each other.

use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use wakeful_boards::{Order, Protocol};
use wakeful_detect::{Decision, Event, Findings};
use wakeful_recording::{
    ChannelInfo, Role,
    import::Question,
    log::{Mark, MarkKind, Study},
};
use wakeful_study::cued;

use crate::{
    Activity, Bookmark, EyeTest, Incident, LinkReport, Note, Preview, Settings, Storage, StoryAct,
};

/// Where a session's samples come from.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Source {
    /// A link that has just opened, whose data arrive as [`Request::Bytes`].
    Board(BoardConfig),
    /// The contents of a file. [`Session::replay`](crate::Session::replay) streams one instead.
    File(#[serde(with = "serde_bytes")] Vec<u8>),
    /// The simulated driver.
    Demo {
        /// The same seed gives the same driver and the same drive.
        seed: u32,
    },
    /// The simulated driver in a story of a minute, after which [`Request::Steer`] works.
    Story,
}

/// What the user knows of a board. The rest is found out.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct BoardConfig {
    /// `None` has it recognised from the bytes.
    pub protocol: Option<Protocol>,
    /// `None` goes by the board's own, or by the measured rate.
    pub rate_hz: Option<f64>,
    /// The baud rate that is open, if others may be tried.
    pub guessed_baud: Option<u32>,
    /// The roles to give a board that has exactly these channels.
    pub roles: Vec<(String, Role)>,
}

/// What the page tells a session, through [`Session::handle`](crate::Session::handle).
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Request {
    /// What the board has sent, in pieces of any size.
    Bytes(#[serde(with = "serde_bytes")] Vec<u8>),
    /// The link was opened again, by the user or on an [`Order`].
    LinkOpened {
        /// As [`BoardConfig::guessed_baud`].
        guessed_baud: Option<u32>,
    },
    /// The link dropped, or could not be opened again.
    LinkLost,
    /// The port reported a framing or parity error, or a break.
    FramingError,
    /// The port's buffer overflowed.
    BytesLost,
    /// Learns the person's baselines anew, as after the electrodes were moved.
    Recalibrate,
    /// Judges blinks without the baseline of earlier days, which was someone else's.
    ForgetBlinkBaseline,
    /// What the visitor does to the driver of the story.
    Steer(crate::Controls),
    /// Goes on to the end of the story, where the visitor has the controls.
    SkipStory,
    /// Says what a channel measures. The choice outlives a change of rate.
    SetRole {
        /// Its index in the layout.
        channel: usize,
        /// What it is from now on.
        role: Role,
    },
    /// Changes all but the detector. The story keeps its own settings.
    SetSettings(Settings),
    /// Times real time, for a file or the demo.
    SetSpeed(f64),
    /// Changes the recording's title, participant, condition and notes.
    SetStudy(Study),
    /// Notes something that began `ago_s` before now.
    Mark {
        /// A marker also comes back in [`Update::markers`].
        kind: MarkKind,
        /// As it is to be stored.
        text: String,
        /// For the kinds that have one, such as a PVT trial.
        value: Option<f64>,
        /// Zero for something that begins at this moment.
        ago_s: f64,
    },
    /// Begins it in the place of any test that is running. It needs samples to have come.
    StartTest(EyeTest),
    /// Drops the test that is running. What an earlier check has shown stands.
    StopTest,
    /// Stores an alert, a rating or anything else that the [`Drive`](crate::Drive) has timed itself.
    Record(Mark),
}

/// What the worker tells the page.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Reply {
    /// The worker is loaded and takes requests.
    Ready,
    /// What is new in the session.
    Update(Box<Update>),
    /// The file cannot be read until this is answered.
    Asks(Question),
    /// The chosen detector or model cannot work on this source, for this reason.
    Unfit(String),
    /// The session could not start, or cannot go on.
    Failed(String),
    /// For the charts, between two updates.
    Preview(Preview),
}

/// The channels from some moment on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Layout {
    /// In the order of [`Update::samples`].
    pub channels: Vec<ChannelInfo>,
    /// The time of their first sample.
    pub start_s: f64,
}

/// What is new since the last update, and how things stand.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Update {
    /// Present when channels or roles have changed; it applies to `samples`.
    pub layout: Option<Layout>,
    /// Each channel's new samples, unfiltered. A lost one is NaN.
    pub samples: Vec<Vec<f32>>,
    /// One for each step that the engine has taken.
    pub decisions: Vec<Decision>,
    /// Things that the user should read once.
    pub notes: Vec<Note>,
    /// The gaps that sleep, a reload or a rest have left in the signal.
    pub incidents: Vec<Incident>,
    /// Present when a board has described its columns: the bytes in which it did.
    pub preamble: Option<ByteBuf>,
    /// From a key, or a button on the board, each with its time.
    pub markers: Vec<(f64, String)>,
    /// What to do with a board's link, in this order.
    pub orders: Vec<Order>,
    /// Present when the cued test has just ended.
    pub cued_outcome: Option<cued::Outcome>,
    /// What the story's driver does, as a person would.
    pub story_acts: Vec<StoryAct>,
    /// So many more of the marks from [`Request::Record`] have reached the recording.
    pub stored_marks: usize,

    /// How things stand now, which may be between two steps.
    pub findings: Findings,
    /// Watching, checking or a cued test.
    pub activity: Activity,
    /// Times real time.
    pub speed: f64,
    /// Those that have begun and not yet ended, such as a closure.
    pub ongoing_events: Vec<Event>,
    /// Nobody's eyes are meant to be seen: in a control test, or while a resting test keeps them closed.
    pub expects_blindness: bool,
    /// The recording is being held in memory, since a dead worker has yet to let go of its file.
    pub awaits_file: bool,
    /// Where a successor would carry on.
    pub bookmark: Bookmark,
    /// Whether the recording is being written.
    pub storage: Storage,
    /// Only a board has a link.
    pub link: Option<LinkReport>,
    /// Only a file has a length and an end.
    pub duration_s: Option<f64>,
    /// The file has been played to its end.
    pub ended: bool,
    /// Only the demo's story has one.
    pub story: Option<crate::StoryReport>,
}
