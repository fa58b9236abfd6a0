//! What the page asks of a worker, beyond a session's own requests.
//!
//! One worker monitors. Work on files goes to others, so that it can never hold up an alarm.

use std::ops::Range;

use serde::{Deserialize, Serialize};
use wakeful_detect::{BlinkBaseline, Detector, Task};
use wakeful_learn::{Comparison, DrowsinessTraining, Mapping, Trained, Tuning, VigilanceMap};
use wakeful_recording::{
    Role,
    export::Format,
    import::{Description, Options, Question},
    log::{Mark, Study, Summary},
};
use wakeful_session::{Checkpoint, EarlierPart, Plan, Request, Settings, Source};
use wakeful_study::{
    backup::Manifest,
    editing::Change,
    group::GroupReport,
    report::Report,
    review::{Landmark, TraceFilter, View},
    tables::Table,
};

/// What the page sends to a worker. The monitoring worker reads it with other type parameters, and
/// so is spared the code for these.
#[derive(Serialize, Deserialize)]
pub enum Command<P = Picked, J = Job, E = Experiment> {
    /// With a checkpoint, it carries on a session whose worker or page has died.
    Start(Source, Setup, Option<Box<Recording>>, Option<Box<Checkpoint>>),
    Replay(P, Setup),
    Session(Request),
    /// From the board, and when the page got them, in Unix milliseconds.
    Bytes(#[serde(with = "serde_bytes")] Vec<u8>, f64),
    /// No samples are on screen, so an update with each decision is enough.
    SetCalm(bool),
    /// Closes the recording, and ends the worker.
    Finish,
    ForDrive(DriveJob),
    Archive(J),
    Lab(E),
}

/// What the page sends, which is spared the code for the study tools' jobs.
pub type PageCommand = Command<Picked, CopyJob, ()>;

/// The one [`Job`] that the page gives.
#[derive(Serialize)]
pub enum CopyJob {
    CopyWhileRecording { name: String },
}

/// Work on the recording with this name, while no worker is writing it.
#[derive(Serialize, Deserialize)]
pub enum DriveJob {
    AddMark(String, Mark),
    /// Adds what had not reached it.
    Salvage(String, #[serde(with = "serde_bytes")] Vec<u8>),
    ReadEarlierPart(String),
    ReadLength(String),
}

/// What came of a [`DriveJob`].
#[derive(Serialize, Deserialize)]
pub enum DriveJobReply {
    Failed(String),
    Done,
    EarlierPart(EarlierPart),
    /// In seconds.
    Length(f64),
}

/// How the engine is to decide.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Setup {
    pub settings: Settings,
    /// Names of stored models.
    pub models: Vec<String>,
    /// The wearer's most alert blinks on earlier days.
    pub blink_baseline: Option<BlinkBaseline>,
}

/// What a recording begins with.
#[derive(Serialize, Deserialize)]
pub struct Recording {
    /// Of its file in the library.
    pub name: String,
    pub source: String,
    pub is_simulated: bool,
    pub study: Study,
    pub plan: Plan,
}

/// A file, with the user's answers to what it leaves open.
#[derive(Clone, Serialize, Deserialize)]
pub struct Picked {
    #[serde(with = "serde_wasm_bindgen::preserve")]
    pub file: web_sys::File,
    pub options: Options,
    /// For its channels in order, once they have been asked for.
    pub roles: Option<Vec<Role>>,
}

impl Picked {
    /// The file's, or that of the one recording in it that is meant.
    pub fn name(&self) -> String {
        let inside = self.options.entry.as_ref().and_then(|path| path.rsplit('/').next());
        inside.map_or_else(|| self.file.name(), Into::into)
    }
}

impl From<web_sys::File> for Picked {
    fn from(file: web_sys::File) -> Self {
        Self { file, options: Options::default(), roles: None }
    }
}

/// Work on recordings, for the file worker. A `name` is that of a file in the library.
#[derive(Serialize, Deserialize)]
pub enum Job {
    List,
    /// Only what differs between the two is changed, since another tab may have changed the rest.
    Relabel {
        name: String,
        before: Study,
        after: Study,
    },
    Import {
        picked: Picked,
        analysis: Option<Setup>,
    },
    Export {
        name: String,
        format: Format,
    },
    DataSet {
        recordings: Vec<Named>,
        sharing: Sharing,
    },
    Tabulate {
        recordings: Vec<Named>,
        setup: Setup,
        /// The plan's first condition.
        baseline: Option<String>,
    },
    BackUp {
        recordings: Vec<Named>,
        manifest: Manifest,
    },
    Restore(Picked),
    /// To the user's folder.
    CopyAll,
    CopyWhileRecording {
        name: String,
    },
    /// Opens it for the jobs below.
    Review {
        name: String,
    },
    View {
        span_s: Range<f64>,
        channels: Vec<usize>,
        analysed: usize,
        filter: TraceFilter,
    },
    Find {
        landmark: Landmark,
        time_s: f64,
        is_forwards: bool,
    },
    Change(Change),
    Report,
}

/// A recording of the library, with its title for messages.
#[derive(Serialize, Deserialize)]
pub struct Named {
    pub name: String,
    pub title: String,
}

/// What a data set is not to tell.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Sharing {
    pub leaves_out_dates: bool,
    pub leaves_out_notes: bool,
}

/// The two kinds of [`JobReply`] that the page reads, so that it is spared the code for the others.
#[derive(Serialize, Deserialize)]
pub enum CopyReply {
    /// It goes on trying.
    Failed(String),
    CopyEnded,
}

/// The tables and the report of many recordings.
#[derive(Clone, Serialize, Deserialize)]
pub struct StudyResults {
    /// Each as CSV.
    pub tables: Vec<(Table, String)>,
    pub columns_csv: String,
    pub report: GroupReport,
    pub warnings: Vec<String>,
}

/// What came of a backup's files.
#[derive(Default, Serialize, Deserialize)]
pub struct Restored {
    /// Its models have the names under which the library has them.
    pub manifest: Manifest,
    /// The names and sizes of the new recordings.
    pub added: Vec<(String, u64)>,
    pub updated: usize,
    pub known: usize,
    /// Of those added: how many the library has too, but with other changes.
    pub diverged: usize,
    pub models: usize,
    pub problems: Vec<String>,
}

/// What the file worker tells of a [`Job`] or an [`Experiment`]. Its failures are already in words.
#[derive(Serialize, Deserialize)]
pub enum JobReply {
    Failed(String),
    Asks(Question),
    /// None of these channels has a name that says what it is.
    AsksRoles(Vec<String>),
    /// From 0 to 1.
    Progress(f64),
    Listing(Vec<Entry>),
    /// With any warnings.
    Done(Vec<String>),
    Exported(Picked, Vec<String>),
    /// The archive to import holds these recordings.
    Holds(Vec<String>),
    Study(Box<StudyResults>),
    Restored(Box<Restored>),
    /// The names and sizes of the recordings whose copies are up to date, and what went wrong.
    Copied(Vec<(String, u64)>, Vec<String>),
    CopyEnded,
    Found(Option<Mark>),
    /// The marks that were added, or why nothing was changed.
    Changed(Result<Vec<Mark>, String>),
    Opened(Box<Description>),
    View(Box<View>),
    Report(Box<Report>),
    Models(Vec<ModelEntry>),
    Result(Box<LabResult>),
}

/// Work on models, for the file worker.
#[derive(Serialize, Deserialize)]
pub enum Experiment {
    ListModels,
    AddModel(Picked),
    Train(Vec<Input>, DrowsinessTraining),
    Tune(Vec<Input>, Tuning),
    /// Detectors as they are shipped, and stored models.
    Compare(Vec<Input>, Vec<Detector>, Vec<String>),
    Map(Input, Mapping),
}

/// A file that an [`Experiment`] runs on.
#[derive(Clone, Serialize, Deserialize)]
pub enum Input {
    Stored {
        name: String,
        title: String,
    },
    /// A recording, a hypnogram or a table of ratings.
    File(Picked),
}

/// What came of an [`Experiment`].
#[derive(Clone, Serialize, Deserialize)]
pub enum LabResult {
    /// The model is stored under this name, unless storage failed for the reason given.
    Trained {
        name: String,
        unstored: Option<String>,
        trained: Trained,
    },
    Comparison(Comparison),
    Map(String, VigilanceMap),
}

/// A stored model, as it is listed.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct ModelEntry {
    pub name: String,
    /// Its task and its card's rows, or why it cannot be used.
    pub card: Result<(Task, Vec<(String, String)>), String>,
}

/// A stored recording, as it is listed.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    pub name: String,
    pub contents: Contents,
}

/// What could be read of a stored recording.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Contents {
    Readable(Box<Summary>),
    /// Some tab is writing it.
    InUse,
    Unreadable(String),
}
