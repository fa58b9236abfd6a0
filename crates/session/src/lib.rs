//! One monitoring session, as the page's worker runs it: a source of samples, the engine, the
//! closure check and sleepiness ratings. It has no clock or browser call of its own, so it is tested
//! natively.

mod arrival;
mod backlog;
mod check;
mod clock;
mod feed;
mod guide;
mod history;
mod journal;
pub mod kss;
mod link;
mod message;
mod plan;
mod scope;
mod session;

pub use arrival::ArrivalClock;
pub use backlog::{Backlog, Strain};
pub use check::CheckStage;
pub use clock::WakingClock;
pub use guide::{Cue, GazeAxis, GuideReport, is_eye_channel};
pub use history::History;
pub use journal::Storage;
pub use link::{LinkProblem, LinkReport};
pub use message::{Hookup, Layout, Reply, Request, Settings, Source, Update};
pub use plan::{MarkerKey, Plan, PlanError};
pub use scope::{Scope, Trace};
pub use session::Session;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error(transparent)]
    File(#[from] wakeful_recording::import::Error),
    #[error(transparent)]
    Engine(#[from] wakeful_detect::Error),
}
