//! What a study needs around the engine: a record of each session, test protocols, review, the
//! [tables](tables::Tables) and the [report](group::GroupReport) of a whole study, and its backup.
//! Like the engine, it has no clock, file or browser call.
//!
//! A [`Recorder`] writes a session's log, and [`take_in`] makes one of a file from elsewhere. The
//! tests are state machines that are told the time, as the [vigilance test](pvt::Pvt) is:
//!
//! ```
//! use wakeful_study::pvt::{Length, Pvt, Screen};
//!
//! let mut test = Pvt::new(Length::ThreeMinutes, 1, 0.0);
//! // The first counter is due within 4 s. It is timed from the frame that shows it.
//! assert_eq!(test.draw(4.0), Screen::Counter(0.0));
//! test.respond(4.25);
//! assert_eq!(test.summary().median_ms, Some(250.0));
//! ```

#![warn(missing_docs)]

mod alerts;
pub mod backup;
pub mod bands;
mod blinks;
mod checks;
mod confusion;
mod correlation;
pub mod cued;
pub mod design;
pub mod editing;
mod error;
mod findings;
pub mod group;
mod intake;
mod made_by;
mod prompts;
pub mod pvt;
mod recorder;
pub mod report;
pub mod resting;
pub mod review;
mod spans;
mod spectra;
mod stored_tests;
pub mod tables;
mod trace_filter;

pub use alerts::{alert_from_mark, alerts_without_escalations, mark_from_alert};
pub use blinks::BlinkShape;
pub use checks::stored_cues;
pub use confusion::Confusion;
pub use correlation::Correlation;
pub use error::Error;
pub use intake::take_in;
pub use made_by::MadeBy;
pub use recorder::Recorder;
