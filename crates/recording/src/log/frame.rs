//! The envelope of an entry, and finding whole ones among damage.

use std::io::{self, Read, Seek, SeekFrom};

use super::{Error, VERSION};
use crate::crc32;

const MAGIC: &[u8; 8] = b"\x89WAKEFUL";
pub(super) const HEADER_BYTES: usize = 10;
/// Not valid UTF-8, so that nothing a user types can look like an entry.
const SYNC: &[u8; 3] = b"\xffW\xfe";
const PREFIX_BYTES: usize = 8;
const CHECKSUM_BYTES: usize = 4;
const MAX_PAYLOAD_BYTES: usize = 1 << 22;
/// Each read is a call into the browser, so they are few and large.
const READ_BYTES: usize = 1 << 16;
/// Checksumming for false starts may cost this much more than the file's length.
const MAX_WASTED_BYTES: u64 = 1 << 28;

pub(super) mod tag {
    pub const START: u8 = 1;
    pub const STUDY: u8 = 2;
    pub const SETTINGS: u8 = 3;
    pub const MODEL: u8 = 4;
    pub const LAYOUT: u8 = 5;
    pub const SAMPLES: u8 = 6;
    pub const GAPS: u8 = 7;
    pub const MARK: u8 = 8;
    pub const OUTPUT: u8 = 9;
    pub const EDIT: u8 = 10;
    pub const CLOCK: u8 = 11;
}

/// Whether a file that begins with these bytes is a log.
pub fn is_log(first_bytes: &[u8]) -> bool {
    first_bytes.starts_with(MAGIC)
}

pub(super) fn header() -> Vec<u8> {
    [&MAGIC[..], &VERSION.to_le_bytes()].concat()
}

pub(super) fn append(out: &mut Vec<u8>, tag: u8, payload: &[u8]) -> io::Result<()> {
    if payload.len() > MAX_PAYLOAD_BYTES {
        return Err(io::Error::new(io::ErrorKind::InvalidInput, "a log entry is limited to 4 MiB"));
    }
    out.extend(SYNC);
    let checked_from = out.len();
    out.push(tag);
    out.extend((payload.len() as u32).to_le_bytes());
    out.extend(payload);
    out.extend(crc32(&out[checked_from..]).to_le_bytes());
    Ok(())
}

pub(super) struct Frame<'a> {
    pub offset: u64,
    /// How many bytes ahead of it belong to no whole entry.
    pub skipped: u64,
    pub tag: u8,
    pub payload: &'a [u8],
}

pub(super) struct Frames<R> {
    file: R,
    pub file_bytes: u64,
    /// The end of the last whole entry, and where the search goes on.
    pub position: u64,
    buffer: Vec<u8>,
    buffer_offset: u64,
    wasted_bytes: u64,
}

impl<R: Read + Seek> Frames<R> {
    pub fn open(mut file: R) -> Result<Self, Error> {
        let (file_bytes, position) = (file.seek(SeekFrom::End(0))?, HEADER_BYTES as u64);
        let buffer = Vec::new();
        let mut frames =
            Self { file, file_bytes, position, buffer, buffer_offset: 0, wasted_bytes: 0 };
        let header = frames.bytes(0, HEADER_BYTES)?.filter(|b| is_log(b)).ok_or(Error::NotALog)?;
        match u16::from_le_bytes([header[8], header[9]]) {
            ..=VERSION => Ok(frames),
            later => Err(Error::Version(later)),
        }
    }

    pub fn next(&mut self) -> Result<Option<Frame<'_>>, Error> {
        let mut offset = self.position;
        let length = loop {
            if offset >= self.file_bytes {
                return Ok(None);
            }
            if let Some(length) = self.whole_entry_at(offset)? {
                break length;
            }
            // The parts of a recording that moved to a fresh file may be joined end to end.
            if offset == self.position && self.bytes(offset, HEADER_BYTES)? == Some(&header()) {
                self.position += HEADER_BYTES as u64;
            }
            offset = self.position.max(offset + 1);
        };
        let skipped = offset - self.position;
        self.position = offset + length as u64;
        Ok(self.bytes(offset, length)?.map(|entry| Frame {
            offset,
            skipped,
            tag: entry[SYNC.len()],
            payload: &entry[PREFIX_BYTES..length - CHECKSUM_BYTES],
        }))
    }

    fn whole_entry_at(&mut self, offset: u64) -> Result<Option<usize>, Error> {
        let prefix = self.bytes(offset, PREFIX_BYTES)?.filter(|prefix| prefix.starts_with(SYNC));
        let stated = prefix.and_then(<[u8]>::last_chunk).map(|n| u32::from_le_bytes(*n) as usize);
        let Some(payload_bytes) = stated.filter(|&n| n <= MAX_PAYLOAD_BYTES) else {
            return Ok(None);
        };
        let length = PREFIX_BYTES + payload_bytes + CHECKSUM_BYTES;
        let Some(entry) = self.bytes(offset, length)? else { return Ok(None) };
        let (checked, checksum) =
            entry[SYNC.len()..].split_at(length - SYNC.len() - CHECKSUM_BYTES);
        if crc32(checked).to_le_bytes() == checksum {
            return Ok(Some(length));
        }
        self.wasted_bytes += length as u64;
        if self.wasted_bytes > self.file_bytes + MAX_WASTED_BYTES {
            return Err(Error::Ruined(offset));
        }
        Ok(None)
    }

    /// `None` where the file ends first.
    fn bytes(&mut self, offset: u64, count: usize) -> io::Result<Option<&[u8]>> {
        let end = offset + count as u64;
        if end > self.file_bytes {
            return Ok(None);
        }
        if offset < self.buffer_offset || end > self.buffer_offset + self.buffer.len() as u64 {
            let mut buffer = std::mem::take(&mut self.buffer);
            buffer.resize(((count + READ_BYTES) as u64).min(self.file_bytes - offset) as usize, 0);
            self.file.seek(SeekFrom::Start(offset))?;
            self.file.read_exact(&mut buffer)?;
            (self.buffer, self.buffer_offset) = (buffer, offset);
        }
        Ok(Some(&self.buffer[(offset - self.buffer_offset) as usize..][..count]))
    }
}

/// Takes a number's bytes off the front of a payload.
pub(super) fn take<const N: usize>(payload: &mut &[u8]) -> Option<[u8; N]> {
    let (bytes, rest) = payload.split_first_chunk()?;
    *payload = rest;
    Some(*bytes)
}
