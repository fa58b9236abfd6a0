//! Standard files from any [`Source`], a block at a time.

mod bids;
mod bids_sidecars;
mod edf;
mod edf_annotations;
mod error;
mod events;
mod job;
mod log;
mod mat;
mod records;
mod scaling;
mod sink;
mod survey;
mod table;

use std::io::{BufWriter, Seek, Write};

use serde::{Deserialize, Serialize};

pub use self::{bids::DataSet, error::Error};
use self::{
    job::Job,
    sink::{BUFFER_BYTES, Sink},
};
pub use crate::cells::{cell, without_formula_guard};
use crate::import::Source;

/// What an export is written as. `docs/file-formats.md` says what each keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Format {
    /// EDF+, with 16 bits a sample.
    Edf,
    /// BDF+, with 24 bits a sample.
    Bdf,
    /// The annotations alone.
    EventsCsv,
    /// The annotations alone, with the column names of BIDS.
    EventsTsv,
    /// The samples alone.
    Csv,
    /// The samples alone, with tabs between them.
    Tsv,
    /// MATLAB's Level 5 file, which SciPy and Octave read too.
    Mat,
    /// A BIDS folder in a zip archive.
    Bids,
    /// Wakeful's own log, the only format that keeps everything.
    Log,
}

impl Format {
    /// Every format. One whose extension ends in another's comes before it.
    pub const ALL: &[Self] = &[
        Self::Edf,
        Self::Bdf,
        Self::EventsCsv,
        Self::EventsTsv,
        Self::Csv,
        Self::Tsv,
        Self::Mat,
        Self::Bids,
        Self::Log,
    ];

    /// Without the first dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Edf => "edf",
            Self::Bdf => "bdf",
            Self::EventsCsv => "events.csv",
            Self::EventsTsv => "events.tsv",
            Self::Csv => "csv",
            Self::Tsv => "tsv",
            Self::Mat => "mat",
            Self::Bids => "zip",
            Self::Log => crate::log::EXTENSION,
        }
    }

    /// By the end of a file's name, in any letter case. `_events.tsv` will do for `.events.tsv`.
    pub fn of_name(name: &str) -> Option<Self> {
        let name = name.to_lowercase();
        Self::ALL.iter().copied().find(|format| {
            let Some(stem) = name.strip_suffix(format.extension()) else { return false };
            let is_events = matches!(format, Self::EventsCsv | Self::EventsTsv);
            stem.ends_with('.') || (is_events && !stem.ends_with(char::is_alphanumeric))
        })
    }

    /// A name that is safe on any system, from text that a user typed.
    pub fn file_name(self, title: &str) -> String {
        let words = title.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        let stem: String = words.collect::<Vec<_>>().join("-").chars().take(50).collect();
        // The prefix also keeps clear of the names that Windows reserves, such as CON.
        format!(
            "wakeful-{}.{}",
            if stem.is_empty() { "recording" } else { &stem },
            self.extension()
        )
    }
}

/// Writes into an empty `out`, and returns a warning for whatever the format could not keep.
/// `progress` is told the share that is done, from 0 to 1.
pub fn write(
    source: &mut Source<'_>,
    format: Format,
    mut out: impl Write + Seek,
    mut progress: impl FnMut(f64),
) -> Result<Vec<String>, Error> {
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, &mut out as &mut dyn Sink);
    if format != Format::Log {
        source.use_true_time();
    }
    let mut job = Job::new(source, &mut progress);
    match format {
        Format::Edf | Format::Bdf => {
            let bits = if format == Format::Edf {
                crate::edf::Format::Edf
            } else {
                crate::edf::Format::Bdf
            };
            let surveys = survey::channels(&mut job)?;
            edf::write(&mut job, &surveys, bits, &mut out)?;
        }
        Format::Csv => table::write(&mut job, ',', &mut out)?,
        Format::Tsv => table::write(&mut job, '\t', &mut out)?,
        Format::EventsCsv => events::write(job.source, Vec::new(), &events::CSV, &mut out)?,
        Format::EventsTsv => events::write(job.source, Vec::new(), &events::BIDS, &mut out)?,
        Format::Mat => mat::write(&mut job, &mut out)?,
        Format::Bids => bids::write(&mut job, &mut out)?,
        Format::Log => log::write(&mut job, &mut out)?,
    }
    out.flush()?;
    job.report(1.0);
    Ok(job.warnings)
}
