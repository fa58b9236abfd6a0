//! Stored recordings: their list, their review, and the study that they make up.

mod annotations;
mod backup;
mod design;
mod figure;
mod list;
mod question;
mod report;
mod results;
mod review;
mod review_keys;
mod roles;
mod row;
mod saved_charts;
mod selection;
mod signals;
mod tasks;

pub use backup::BackupPanel;
pub use design::{DesignPanel, SimilarCodeNotice};
pub use list::LibraryPanel;
pub use question::QuestionForm;
pub use results::ResultsScreen;
pub use review::ReviewOf;
