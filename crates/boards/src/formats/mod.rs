//! One file for each board: how it is reached and started, its wire format, and its simulation.

pub(crate) mod bitalino;
pub(crate) mod bitalino_ble;
pub(crate) mod chords;
pub(crate) mod cyton;
pub(crate) mod cyton_daisy;
pub(crate) mod fixed;
pub(crate) mod ganglion;
pub(crate) mod muse;
pub(crate) mod muse_athena;
pub(crate) mod npg_lite;
pub(crate) mod spikershield;
pub(crate) mod text;
pub(crate) mod thinkgear;
pub(crate) mod wakeful;

pub use fixed::{FrameLayout, LayoutError, sync_from_hex};

fn numbered(prefix: &str, numbers: std::ops::Range<usize>) -> Vec<String> {
    numbers.map(|number| format!("{prefix}{number}")).collect()
}

fn contains(bytes: &[u8], text: &str) -> bool {
    bytes.windows(text.len()).any(|window| window == text.as_bytes())
}

/// Most significant byte first.
fn unsigned<'a>(bytes: impl IntoIterator<Item = &'a u8>) -> u32 {
    bytes.into_iter().fold(0, |value, &byte| value << 8 | u32::from(byte))
}

fn signed_from_unsigned(value: u32, bits: u32) -> i32 {
    ((value << (32 - bits)) as i32) >> (32 - bits)
}

fn counts_from_words(bytes: &[u8]) -> impl Iterator<Item = f32> {
    bytes.chunks_exact(2).map(|word| unsigned(word) as f32)
}

/// Two values in every three bytes, high nibble first.
fn counts_from_12_bits(bytes: &[u8]) -> impl Iterator<Item = f32> {
    bytes
        .chunks_exact(3)
        .map(unsigned)
        .flat_map(|pair| [(pair >> 12) as f32, (pair & 0xfff) as f32])
}
