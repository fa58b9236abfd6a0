//! One monitoring session, as the page's worker runs it: a source of samples, the engine, the
//! closure check and sleepiness ratings. It has no clock or browser call of its own, so it is tested
//! natively.
//!
//! Two parts run outside that worker, since they must outlive it. The [`Supervisor`] decides what
//! is shown and heard, and the [`CheckpointKeeper`] keeps what a new [`Session`] needs to carry on.
//! So does all that deals with the person: [`AnswerEntry`], [`KeyMenu`], [`Announcer`], [`DriveTally`]
//! and a protocol's [`Sequence`].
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

mod announcer;
mod answer;
mod arrival;
mod backlog;
mod check;
mod checkpoint;
mod clock;
mod error;
mod feed;
mod guide;
mod history;
mod incident;
mod journal;
mod key_menu;
pub mod kss;
mod language;
mod lenient;
mod link;
mod message;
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

pub use announcer::{Announcement, Announcer, BREAK_AFTER_S};
pub use answer::{AnswerEntry, AnswerEvent, kss_from_speech};
pub use arrival::ArrivalClock;
pub use backlog::{Backlog, Strain};
pub use check::CheckStage;
pub use checkpoint::{Bookmark, Checkpoint, CheckpointKeeper, Progress};
pub use clock::WakingClock;
pub use error::Error;
pub use guide::{Cue, GazeAxis, GuideReport, is_eye_channel};
pub use history::History;
pub use incident::{Incident, IncidentKind};
pub use journal::Storage;
pub use key_menu::{HOLD_S, KeyMenu, MenuEvent};
pub use language::Language;
pub use lenient::from_json_leniently;
pub use link::{LinkProblem, LinkReport};
pub use message::{BoardConfig, Layout, Reply, Request, Source, Update};
pub use plan::{MarkerKey, Plan};
pub use plan_error::PlanError;
pub use preview::Preview;
pub use scope::{Scope, Trace};
pub use sequence::{Action, Sequence, StepStage};
pub use session::Session;
pub use settings::Settings;
pub use step::{Step, StepKind};
pub use story::{Controls, Scene, StoryReport};
pub use supervisor::{Repair, Supervisor, Unwatched, Verdict};
pub use tally::{DriveTally, SetUpProblem, alerts_without_escalations};

/// Another name for [`BoardConfig`].
#[deprecated(note = "use `BoardConfig`")]
pub type Hookup = BoardConfig;
