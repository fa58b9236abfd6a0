//! One way into every format. A file is recognised by its content and indexed in one pass; its
//! samples stay in the file until a stretch of them is asked for.

mod description;
mod options;
mod source;

use std::io::{self, Read, Seek, SeekFrom};

pub use description::Description;
pub use options::{CodePage, Options, Question, TimeUnit};
pub(crate) use source::{BLOCK_SAMPLES, Samples};
pub use source::{Block, Source};

use crate::{
    edf,
    limits::{MAX_FILE_BYTES, MAX_RATE_HZ},
    log, text,
};

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Open the file again with the answer in its [`Options`].
    #[error("{0}")]
    Ambiguous(Question),
    /// The file as a whole is of no use.
    #[error("{0}")]
    Unusable(String),
    #[error("line {line}: {problem}")]
    Line { line: u64, problem: String },
    #[error(transparent)]
    Edf(#[from] edf::Error),
    #[error(transparent)]
    Log(#[from] log::Error),
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// Formats that people bring and that are not read, by their first bytes.
const FOREIGN: [(&[u8], &str); 7] = [
    (b"PK\x03\x04", "a zip archive or a spreadsheet; unpack it, or save it as CSV"),
    (b"\xd0\xcf\x11\xe0", "an Office document; save it as CSV"),
    (b"\x1f\x8b", "compressed with gzip; unpack it"),
    (b"MATLAB ", "a MATLAB file; save it as EDF or CSV"),
    (b"\x89HDF", "an HDF5 file; save it as EDF or CSV"),
    (b"XDF:", "an XDF file; save it as EDF or CSV"),
    (b"RIFF", "a sound or video file; save it as EDF or CSV"),
];

/// Opens a log, an EDF or BDF file, or a table of text.
pub fn open<'a>(mut file: impl Read + Seek + 'a, options: &Options) -> Result<Source<'a>, Error> {
    if options.rate_hz.is_some_and(|hz| !(hz > 0.0 && hz <= MAX_RATE_HZ)) {
        return Err(Error::Unusable(format!("a rate is above 0 and up to {MAX_RATE_HZ} Hz")));
    }
    match file.seek(SeekFrom::End(0))? {
        0 => return Err(edf::Error::Empty.into()),
        1..=MAX_FILE_BYTES => file.rewind()?,
        _ => return Err(Error::Unusable("the file is larger than the limit of 64 GiB".into())),
    }
    let mut first = Vec::new();
    file.by_ref().take(256).read_to_end(&mut first)?;
    file.rewind()?;
    // One copy of each reader in the page, whatever types of file it has.
    let file: Box<dyn File + 'a> = Box::new(file);

    if let Some((_, what)) = FOREIGN.iter().find(|(signature, _)| first.starts_with(signature)) {
        return Err(Error::Unusable(format!("byte 0: this is {what}")));
    }
    let source = if log::is_log(&first) {
        let log = log::Joined::new(log::Log::open(file)?);
        Source::new(Description::of_log(&log), log)
    } else if edf::is_edf(&first) {
        let (description, records) = edf::Records::open(file)?;
        Source::new(description, records)
    } else {
        let (description, rows) = text::open(file, &first, options)?;
        Source::new(description, rows)
    };
    source.check_size()?;
    Ok(source)
}

trait File: Read + Seek {}
impl<T: Read + Seek> File for T {}
