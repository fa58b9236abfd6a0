//! One drive, in its two halves. Neither has a clock or a browser call of its own, so both are
//! tested natively.
//!
//! A [`Session`] runs in the worker. It has the source of samples, the engine and the recording, and
//! reports facts. A [`Drive`] runs on the page and outlives its workers. It owns the alerts, the
//! driver's key, the ratings and what is said.
//!
//! ```
//! use wakeful_session::{Session, Settings};
//!
//! // The caller brings the clock. Here, two seconds of the simulated driver pass at once.
//! let mut session = Session::demo(1, Settings::default(), 0.0)?;
//! let mut decisions = Vec::new();
//! for tenth in 1..=21 {
//!     decisions.extend(session.poll(f64::from(tenth) / 10.0)?.decisions);
//! }
//! assert_eq!(decisions.last().map(|decision| decision.time_s), Some(2.0));
//! # Ok::<(), wakeful_session::Error>(())
//! ```

#![warn(missing_docs)]

mod activity;
mod announcement;
mod announcer;
mod arrival;
mod backlog;
mod check;
mod checkpoint;
mod clock;
mod drive;
mod error;
mod feed;
mod history;
mod incident;
mod journal;
pub mod kss;
mod language;
mod lenient;
mod link;
mod logbook;
mod message;
mod note;
mod plan;
mod plan_error;
mod preview;
mod scope;
mod sequence;
mod session;
mod settings;
mod step;
mod story;
mod supervisor;
mod tally;

pub use activity::{Activity, EyeTest};
pub use announcement::Announcement;
use announcer::Announcer;
pub use announcer::BREAK_AFTER_S;
pub use arrival::ArrivalClock;
pub use backlog::{Backlog, Strain};
pub use check::CheckStage;
pub use checkpoint::{Bookmark, Checkpoint, CheckpointKeeper, Progress, salvage};
pub use clock::{Absence, WakingClock};
pub use drive::{Button, Drive, Effect, HOLD_S, Latest, Moment, Origin, ParkedQuestion, Verdict};
pub use error::Error;
pub use history::History;
pub use incident::{Incident, IncidentKind};
pub use journal::Storage;
pub use language::Language;
pub use lenient::from_json_leniently;
pub use link::{LinkProblem, LinkReport};
pub use logbook::{BODY_SPAN_S, EarlierPart, Logbook};
pub use message::{BoardConfig, Layout, Reply, Request, Source, Update};
pub use note::{Note, SourceNote};
pub use plan::{MarkerKey, Plan};
pub use plan_error::PlanError;
pub use preview::Preview;
pub use scope::{Scope, Trace};
use sequence::Sequence;
pub use sequence::{Place, StepStage};
pub use session::Session;
pub use settings::Settings;
pub use step::{Step, StepKind};
pub use story::{Controls, Scene, StoryAct, StoryReport};
pub use supervisor::Unwatched;
use supervisor::{Repair, Supervisor};
pub use tally::{DriveTally, SetUpProblem};
