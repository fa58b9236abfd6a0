//! The study tools' state: the stored recordings, their copies, and the one under review.

mod arrangement;
mod backup;
mod copies;
mod entry;
mod metadata;
mod queue;
mod recordings;
mod review;
mod task;

pub use self::{
    arrangement::{Arrangement, Group, Grouping, Order},
    copies::{Copies, CopyState},
    metadata::{ExportState, Metadata},
    recordings::{Library, Remark, library},
    review::{Reviewer, SCALES},
};
