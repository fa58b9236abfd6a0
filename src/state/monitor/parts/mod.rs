//! What the monitor holds, with a struct for each job. None of them knows the monitor: what
//! concerns several of them is done in the files beside this folder.

pub mod board;
pub mod breaks;
pub mod drive;
pub mod eye_tests;
pub mod lifecycle;
pub mod log;
pub mod notes;
pub mod playback;
pub mod protocol;
pub mod rating;
pub mod readings;
pub mod recording;
pub mod start;
pub mod supervision;
