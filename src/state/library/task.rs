//! The library's long jobs, which are done one after another.

use wakeful_recording::{export::Format, log::Study};

use crate::messages::{Entry, Picked, Sharing};

/// A job in the library's queue, with what it takes to tell the user of it.
#[derive(Clone)]
pub(super) enum Task {
    Import(Picked),
    Export(Entry, Format),
    Relabel(Entry, Box<[Study; 2]>),
    DataSet(Vec<Entry>, Sharing),
    BackUp(Vec<Entry>),
    Restore(Picked),
}

impl Task {
    pub fn subject(&self) -> String {
        match self {
            Self::Import(picked) | Self::Restore(picked) => picked.name(),
            Self::Export(entry, _) | Self::Relabel(entry, _) => entry.title(),
            Self::DataSet(..) => "the data set".into(),
            Self::BackUp(_) => "the library".into(),
        }
    }

    /// As in "Cannot import", and "Importing".
    pub fn verbs(&self) -> [&'static str; 2] {
        match self {
            Self::Import(_) => ["import", "Importing"],
            Self::Export(..) | Self::DataSet(..) => ["export", "Exporting"],
            Self::Relabel(..) => ["rename", "Renaming"],
            Self::BackUp(_) => ["back up", "Backing up"],
            Self::Restore(_) => ["restore", "Restoring"],
        }
    }

    /// The name of the file that it makes, and the recordings whose samples are in it.
    pub fn download(&self) -> Option<(String, &[Entry])> {
        Some(match self {
            Self::Export(entry, format) => {
                let has_samples = !matches!(format, Format::EventsCsv | Format::EventsTsv);
                let entries = if has_samples { std::slice::from_ref(entry) } else { &[] };
                (format.file_name(&entry.title()), entries)
            }
            Self::DataSet(entries, _) => (Format::Bids.file_name("data set"), entries),
            Self::BackUp(entries) => {
                let now = crate::browser::start_time(js_sys::Date::now()).to_string();
                (format!("wakeful-backup-{}.zip", now.split('T').next()?), entries)
            }
            Self::Import(_) | Self::Relabel(..) | Self::Restore(_) => return None,
        })
    }
}
