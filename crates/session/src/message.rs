//! What the page and its worker say to each other.

use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use wakeful_boards::{Order, Protocol};
use wakeful_detect::{Decision, Event, Status};
use wakeful_recording::{
    ChannelInfo, Role,
    import::Question,
    log::{MarkKind, Study},
};
use wakeful_study::cued;

use crate::{
    Bookmark, CheckStage, Cue, GuideReport, Incident, LinkReport, Preview, Settings, Storage,
    kss::{AnswerMethod, Rating},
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
#[non_exhaustive]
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
#[non_exhaustive]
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
    /// Silences the alert that sounds.
    Acknowledge,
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
    /// Times real time, for a file or the demo. Above 1 nobody can keep up, so alerts are
    /// acknowledged as `wakeful analyze` does it and no rating is asked for.
    SetSpeed(f64),
    /// Begins the guided eye calibration, if there is an eye channel.
    StartGuide,
    /// Drops the guided calibration, with no report.
    StopGuide,
    /// Opens a KSS prompt now, unless one is open or a closure check is running.
    AskRating,
    /// Answers the open prompt.
    Rate(u8),
    /// Closes the open prompt, which is logged as missed.
    SkipRating,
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
    /// While the person is taking a test, no rating is scheduled.
    SetBusy(bool),
    /// Begins a cued or resting test, in place of any that is running.
    StartCued(cued::Design),
    /// Drops that test. The block that was cut short is recorded.
    StopCued,
    /// Begins a closure check, in place of any test that is running. It needs samples to have come.
    StartCheck,
    /// Drops the closure check. What an earlier one has shown stands.
    StopCheck,
    /// Records what the [`Supervisor`](crate::Supervisor) has found.
    Report(Incident),
    /// Opens a prompt whose answer is recorded as a note, and not as a rating.
    AskPracticeRating,
    /// An answer to the open prompt that may yet be corrected. It stands if the prompt runs out or
    /// the session ends. `None` withdraws it.
    ProposeRating(Option<(u8, AnswerMethod)>),
    /// Closes the open prompt with the answer that was proposed, if there is one.
    ConfirmRating,
}

/// What the worker tells the page.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Reply {
    /// The worker is loaded and takes requests.
    Ready,
    /// What is new in the session.
    Update(Box<Update>),
    /// The file cannot be read until this is answered.
    Asks(Question),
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
#[non_exhaustive]
pub struct Update {
    /// Present when channels or roles have changed; it applies to `samples`.
    pub layout: Option<Layout>,
    /// Each channel's new samples, unfiltered. A lost one is NaN.
    pub samples: Vec<Vec<f32>>,
    /// One for each step that the engine has taken.
    pub decisions: Vec<Decision>,
    /// The KSS prompts that have closed, answered or not.
    pub ratings: Vec<Rating>,
    /// Things that the user should read once.
    pub notes: Vec<String>,
    /// What kept the eyes from being watched. Each but a lag or a rest is also put into words in `notes`.
    #[serde(default)]
    pub incidents: Vec<Incident>,
    /// Present when a board has described its columns: the bytes in which it did.
    #[serde(default)]
    pub preamble: Option<ByteBuf>,
    /// From a key, or a button on the board, each with its time.
    pub markers: Vec<(f64, String)>,
    /// What to do with a board's link, in this order.
    pub orders: Vec<Order>,
    /// Present when the guided calibration has just ended.
    pub guide_report: Option<GuideReport>,
    /// Present when the cued test has just ended.
    pub cued_outcome: Option<cued::Outcome>,
    /// An advisory is to be heard.
    pub chimes: bool,
    /// The closure check has just become outdated, which is to be heard.
    #[serde(default)]
    pub offers_check: bool,

    /// What the session would show and sound. The [`Supervisor`](crate::Supervisor) has the last
    /// word.
    pub status: Status,
    /// Those that have begun and not yet ended, such as a closure.
    pub ongoing_events: Vec<Event>,
    /// When the rating prompt that is open appeared.
    pub prompted_s: Option<f64>,
    /// What the guided calibration is asking for.
    pub cue: Option<Cue>,
    /// What a cued or resting test is asking for.
    pub cued_stage: Option<cued::Stage>,
    /// Of a closure check that was asked for. Its result comes in a decision.
    #[serde(default)]
    pub check_stage: Option<CheckStage>,
    /// Nobody's eyes are meant to be seen: in a control test, while a resting test keeps them closed,
    /// or on a board for the heart alone.
    #[serde(default)]
    pub expects_blindness: bool,
    /// How many [`Request::Acknowledge`] this session has dealt with.
    #[serde(default)]
    pub acknowledgements: u32,
    /// Where a successor would carry on.
    #[serde(default)]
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
    #[serde(default)]
    pub story: Option<crate::StoryReport>,
}
