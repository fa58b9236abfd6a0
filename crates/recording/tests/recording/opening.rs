//! Opening bytes as the tests need it.

use std::io::Cursor;

use wakeful_recording::import::{self, Description, Error, Options};

pub struct Opened {
    pub found: Description,
    pub samples: Vec<Vec<f32>>,
}

impl Opened {
    pub fn names(&self) -> Vec<&str> {
        self.found.channels.iter().map(|info| info.name.as_str()).collect()
    }

    pub fn rate_hz(&self) -> f64 {
        self.found.channels[0].rate_hz
    }

    /// The indices of the first channel's lost samples.
    pub fn lost(&self) -> Vec<usize> {
        (0..self.samples[0].len()).filter(|&index| self.samples[0][index].is_nan()).collect()
    }

    pub fn warns(&self, text: &str) -> bool {
        self.found.warnings.iter().any(|warning| warning.contains(text))
    }
}

pub fn at_rate(rate_hz: f64) -> Options {
    let mut options = Options::default();
    options.rate_hz = Some(rate_hz);
    options
}

/// Also checks that reading in odd pieces, from the end backwards, gives what reading all does.
pub fn try_open(bytes: impl AsRef<[u8]>, options: &Options) -> Result<Opened, Error> {
    let mut source = import::open(Cursor::new(bytes.as_ref()), options)?;
    let (found, samples) = (source.description().clone(), source.read(0.0, f64::INFINITY)?);
    let piece_s = found.duration_s() / 6.7;
    for piece in (0..7).rev().map(f64::from) {
        let pieces = source.read(piece * piece_s, (piece + 1.0) * piece_s)?;
        for ((part, all), info) in pieces.iter().zip(&samples).zip(&found.channels) {
            let from = info.samples_before(piece * piece_s).min(all.len());
            let to = info.samples_before((piece + 1.0) * piece_s).min(all.len());
            assert!(part.iter().map(|v| v.to_bits()).eq(all[from..to].iter().map(|v| v.to_bits())));
        }
    }
    Ok(Opened { found, samples })
}

pub fn open(bytes: impl AsRef<[u8]>) -> Opened {
    try_open(bytes, &Options::default()).expect("a file that opens")
}
