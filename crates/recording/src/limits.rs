//! What a file may hold. Each is well above real recordings, and keeps a wrong header cheap.

/// The most signals that a file may have.
pub const MAX_SIGNALS: usize = 1024;
/// The highest sample rate that a file may state.
pub const MAX_RATE_HZ: f64 = 100_000.0;
/// The longest span that a file may cover: a week.
pub const MAX_DURATION_S: f64 = 7.0 * 24.0 * 3600.0;
/// The largest file: 64 GiB.
pub const MAX_FILE_BYTES: u64 = 1 << 36;
/// The most that a zip archive or a gzip file may unpack to, since that is held in memory: 512 MiB.
pub const MAX_UNPACKED_BYTES: u64 = 1 << 29;
/// The longest line of a text file: 1 MiB.
pub const MAX_LINE_BYTES: usize = 1 << 20;
/// The most annotations in a file.
pub const MAX_ANNOTATIONS: usize = 1_000_000;
/// Gaps cost work that a file's size does not vouch for. This is a week of 8 channels at 1 kHz.
pub const MAX_LOST_SAMPLES: u64 = 5_000_000_000;
/// The most samples, over all channels, that are handed out at once: 1 GB.
pub const MAX_SAMPLES_IN_MEMORY: u64 = 250_000_000;
