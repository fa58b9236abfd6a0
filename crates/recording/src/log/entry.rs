//! The entries that are stored as JSON. A field that is added needs a default.

use serde::{Deserialize, Serialize};

use crate::{
    Annotation, ChannelInfo, Role, StartTime,
    limits::{MAX_DURATION_S, MAX_RATE_HZ, MAX_SIGNALS},
};

/// The text of a cue that is a closure check. It lasts from the cue to close until the cue to open.
pub const CLOSURE_CHECK: &str = "closure check";

/// When and from what a recording was made.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Start {
    /// That of the first sample. `None` if it is not known, or was left out.
    pub time: Option<StartTime>,
    /// Where the samples came from, for people to read.
    pub source: String,
    /// No real person was recorded. Exports and reports say so.
    pub simulated: bool,
}

impl Start {
    /// For a recording whose time is known.
    pub fn new(time: StartTime, source: &str, simulated: bool) -> Self {
        Self { time: Some(time), source: source.into(), simulated }
    }
}

/// Who was recorded, and under which condition. The latest in a log stands.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Study {
    /// The recording's name in a library.
    pub title: String,
    /// A code such as `P01`, by which a person's sessions are grouped.
    pub participant: String,
    /// Such as `rested`. Reports compare recordings by it.
    pub condition: String,
    /// The researcher's own words.
    pub notes: String,
}

impl Study {
    /// With no title.
    pub fn new(participant: &str, condition: &str, notes: &str) -> Self {
        let (participant, condition, notes) = (participant.into(), condition.into(), notes.into());
        Self { title: String::new(), participant, condition, notes }
    }
}

/// Settings or a model's identity from a time on. The log does not look inside.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Snapshot {
    /// From when it holds.
    pub time_s: f64,
    /// As the writer gave it.
    pub json: String,
}

/// The channels from a time on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Layout {
    /// Samples name their segment. A change of role keeps it.
    pub segment: u32,
    /// The time of the segment's sample 0.
    pub start_s: f64,
    /// When the roles became these.
    pub time_s: f64,
    /// In the order of the segment's columns.
    pub channels: Vec<ChannelInfo>,
}

impl Layout {
    pub(super) fn is_valid(&self) -> bool {
        (0.0..=MAX_DURATION_S).contains(&self.start_s)
            && self.time_s.is_finite()
            && self.channels.len() <= MAX_SIGNALS
            && self.channels.iter().all(|c| c.rate_hz > 0.0 && c.rate_hz <= MAX_RATE_HZ)
    }

    /// A role from a later version must not cost the samples, so it reads as `other`.
    pub(super) fn parse(payload: &[u8]) -> Option<Self> {
        let mut json: serde_json::Value = serde_json::from_slice(payload).ok()?;
        for channel in json.get_mut("channels")?.as_array_mut()? {
            let role = channel.get_mut("role")?;
            if role.as_str()?.parse::<Role>().is_err() {
                *role = Role::Other.name().into();
            }
        }
        serde_json::from_value(json).ok().filter(Self::is_valid)
    }
}

/// What a [`Mark`] stands for, which decides what its text and value mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum MarkKind {
    /// What the engine found, such as `blink`.
    EyeEvent,
    /// The engine raised one. The text has its level and its cause.
    Alert,
    /// The person silenced an alert. The text is its level.
    Acknowledgement,
    /// The value is the rating; a missed prompt has none.
    Kss,
    /// A key, a button on the board, or an annotation from another format.
    Marker,
    /// What the person was told to do: `eyes open`, `eyes closed`, or [`CLOSURE_CHECK`].
    Cue,
    /// The value is the response time in milliseconds.
    PvtTrial,
    /// A remark or a test's result, for people to read.
    Note,
    /// The computer slept, or its clock was put forward, for the mark's duration.
    ComputerSlept,
    /// Detection began to run over a second behind the board.
    DetectionLagged,
    /// The engine died. Nothing was monitored for the mark's duration, though samples may be there.
    EngineRestarted,
    /// The page died, and the drive was taken up again after the mark's duration.
    DriveResumed,
    /// The drive was paused for the mark's duration.
    Rest,
    /// How the rating with the same onset was given. Its duration is the time that this took.
    Answer,
    /// A person's judgement of the eye event or alert that has the same onset and text. The value
    /// is 1 if that was right, and 0 if it was wrong.
    Verdict,
    /// A kind from a later version.
    #[serde(other)]
    Unknown,
}

impl MarkKind {
    /// As in JSON, and in the `kind` column of a table of events.
    pub fn name(self) -> &'static str {
        match self {
            Self::EyeEvent => "eye_event",
            Self::Alert => "alert",
            Self::Acknowledgement => "acknowledgement",
            Self::Kss => "kss",
            Self::Marker => "marker",
            Self::Cue => "cue",
            Self::PvtTrial => "pvt_trial",
            Self::Note => "note",
            Self::ComputerSlept => "computer_slept",
            Self::DetectionLagged => "detection_lagged",
            Self::EngineRestarted => "engine_restarted",
            Self::DriveResumed => "drive_resumed",
            Self::Rest => "rest",
            Self::Answer => "answer",
            Self::Verdict => "verdict",
            Self::Unknown => "unknown",
        }
    }
}

/// Something that happened in a recording: an annotation with a kind, and perhaps a value.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Mark {
    /// Decides what the text and the value mean.
    pub kind: MarkKind,
    /// From the recording's first sample.
    pub onset_s: f64,
    /// Zero for an instant.
    pub duration_s: f64,
    /// It may be empty. [`Self::annotation`] gives the words for an export.
    pub text: String,
    /// A rating, a response time or a verdict, as the kind says.
    pub value: Option<f64>,
}

impl Mark {
    /// A duration of zero makes it an instant.
    pub fn new(
        kind: MarkKind,
        onset_s: f64,
        duration_s: f64,
        text: &str,
        value: Option<f64>,
    ) -> Self {
        Self { kind, onset_s, duration_s, text: text.into(), value }
    }

    /// The onset plus the duration.
    pub fn end_s(&self) -> f64 {
        self.onset_s + self.duration_s
    }

    /// As it reads in exports. Only cues and markers, which people give, keep their bare text, so
    /// nothing that the engine found can pass for a [ground-truth label](crate::label).
    pub fn annotation(&self) -> Annotation {
        let prefix = match (self.kind, self.value) {
            (MarkKind::Kss, Some(rating)) => return self.reading(&format!("KSS {rating}")),
            (MarkKind::Kss, None) => return self.reading("KSS missed"),
            (MarkKind::Cue | MarkKind::Marker, _) if !self.text.trim().is_empty() => {
                return self.reading(&self.text);
            }
            (MarkKind::PvtTrial, Some(ms)) => format!("PVT {ms:.0} ms"),
            (MarkKind::PvtTrial, None) => "PVT".into(),
            (MarkKind::Verdict, Some(0.0)) => "judged wrong".into(),
            (MarkKind::Verdict, _) => "judged right".into(),
            (MarkKind::EyeEvent, _) => "detected".into(),
            // A bare `alert` labels an alert driver in public data.
            (MarkKind::Alert, _) => "alert raised".into(),
            (MarkKind::Acknowledgement, _) => "acknowledged".into(),
            (kind, _) => kind.name().into(),
        };
        let colon = if self.text.is_empty() { "" } else { ": " };
        self.reading(&format!("{prefix}{colon}{}", self.text))
    }

    fn reading(&self, text: &str) -> Annotation {
        Annotation::new(self.onset_s, self.duration_s, text)
    }
}
