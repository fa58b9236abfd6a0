//! The third stage: whether the eyes are open, closed or unknown, and the closure check that shows
//! whether that can be told at all.

mod alpha_tracker;
mod alpha_watch;
mod check;
mod checking;
mod classic_watch;
mod fusion;
mod lid_tracker;
mod lid_watch;
mod movements;
mod near_misses;
mod state;
mod watch;

pub use check::{CheckFailure, CheckResult, CheckState, ClosureCue, WatchedChannel};
pub(crate) use classic_watch::ClassicWatch;
pub(crate) use state::{Blink, EyeReport, Eyes};
pub(crate) use watch::{Detectors, EyeWatch};
