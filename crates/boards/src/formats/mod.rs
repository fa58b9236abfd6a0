//! One file for each binary wire format.

mod bitalino;
mod chords;
mod cyton;
mod fixed;
mod muse;
mod npg_lite;
mod spikershield;
mod thinkgear;
mod wakeful;

pub use fixed::{FrameLayout, LayoutError, sync_from_hex};

pub(crate) use self::{
    bitalino::Bitalino, chords::Chords, cyton::Cyton, muse::Muse, npg_lite::NpgLite,
    spikershield::SpikerShield, thinkgear::ThinkGear, wakeful::Wakeful,
};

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
