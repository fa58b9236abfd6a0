//! Biosignal recordings and their file formats, over the `std::io` traits.
//!
//! [`import::open`] opens a file of any format as a [`Source`](import::Source), which reads samples
//! as they are needed, and [`export::write`] writes one out. A [`Recording`] is all in memory. A
//! session is recorded as it goes by a [`log::Writer`].
//!
//! ```
//! use std::io::Cursor;
//!
//! use wakeful_recording::{Role, export, import};
//!
//! let table = "time [s],EEG O1 [uV]\n0.00,12\n0.01,-7\n0.02,3\n";
//! let mut source = import::open(Cursor::new(table), &import::Options::default())?;
//! assert_eq!(source.description().channels[0].role, Role::EegOccipital);
//! assert_eq!(source.read(0.0, 1.0)?, [[12.0, -7.0, 3.0]]);
//!
//! let mut file = Cursor::new(Vec::new());
//! export::write(&mut source, export::Format::Bdf, &mut file, |_| ())?;
//! assert!(file.get_ref().starts_with(b"\xffBIOSEMI"));
//! # Ok::<(), export::Error>(())
//! ```
//!
//! The modules depend in one direction. Each row uses only those above it:
//!
//! | modules | job |
//! | --- | --- |
//! | `recording`, `role`, [`limits`] and the other single files | Channels, samples, annotations and times |
//! | [`log`] | Wakeful's own format |
//! | `reader` | What all readers share: their options, their errors and what they return |
//! | [`edf`], `text`, then `binary` | One reader for each of the other formats |
//! | [`import`] | Recognises a file, and opens it as a [`Source`](import::Source) |
//! | [`roster`], then [`export`] | Numbers a study's recordings, and writes a source in any format |

#![warn(missing_docs)]

mod binary;
mod cells;
mod checksum;
pub mod edf;
pub mod export;
pub mod import;
pub mod limits;
pub mod log;
mod offset_reader;
mod reader;
mod recording;
mod role;
pub mod roster;
mod start_time;
mod text;
mod window;

#[doc(hidden)]
pub use checksum::crc32;
pub use recording::{Annotation, Channel, ChannelInfo, Recording, label};
pub use role::{Role, UnknownRole, is_computed};
pub use start_time::StartTime;
