//! The `.wakeful` log: append-only, checksummed and versioned. `docs/file-formats.md` has its bytes.
//!
//! All times are seconds from the start of the recording, by the sample index.

mod buffer;
pub(crate) mod clock;
mod cued_closures;
mod edit;
mod entry;
mod error;
mod frame;
mod joined;
mod marks;
mod outline;
mod outputs;
mod read;
mod runs;
mod summary;
mod tracks;
mod write;

pub use clock::ClockReading;
pub use cued_closures::{CLOSURE, CUED_CLOSURE};
pub use edit::Edit;
pub use entry::{CLOSURE_CHECK, Layout, Mark, MarkKind, Snapshot, Start, Study};
pub use error::{Error, VERSION};
pub use frame::is_log;
pub(crate) use joined::Joined;
pub use outputs::Output;
pub use read::{Contents, Log};
pub use summary::{Summary, summary};
pub use write::{Writer, append_edit, append_mark, append_study};

/// That of a log's file, without the dot.
pub const EXTENSION: &str = "wakeful";
