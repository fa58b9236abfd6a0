/// How one sample is stored, with its low byte first.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Number {
    /// With its width in bytes, from 1 to 8.
    Signed(usize),
    Unsigned(usize),
    Float,
    Double,
}

impl Number {
    pub fn width(self) -> usize {
        match self {
            Self::Signed(width) | Self::Unsigned(width) => width,
            Self::Float => 4,
            Self::Double => 8,
        }
    }

    /// From the start of `bytes`.
    pub fn read(self, bytes: &[u8]) -> f64 {
        let word = little_endian(&bytes[..self.width()]);
        match self {
            Self::Signed(width) => ((word << (64 - 8 * width)) as i64 >> (64 - 8 * width)) as f64,
            Self::Unsigned(_) => word as f64,
            Self::Float => f32::from_bits(word as u32).into(),
            Self::Double => f64::from_bits(word),
        }
    }
}

pub(super) fn little_endian(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte))
}

/// A value that is no number, or too large for one, is a lost sample.
pub(super) fn sample(value: f64) -> f32 {
    Some(value as f32).filter(|it| it.is_finite()).unwrap_or(f32::NAN)
}
