//! Stretches of a session's signal, and the bytes in which they are sent and stored.

use std::collections::VecDeque;

use super::parts;

/// Signal is kept or dropped in pieces of about this length.
const BLOCK_S: f64 = 1.0;

#[derive(Default)]
pub(crate) struct Excerpt {
    /// The board's bytes up to the first frame of its present columns. They hold whatever it says
    /// only once, such as its name or a header line.
    pub preamble: Vec<u8>,
    /// In order of time.
    pub blocks: VecDeque<Block>,
}

pub(crate) struct Block {
    pub start_s: f64,
    /// Frame after frame, each value in four bytes with the lowest first.
    values: Vec<u8>,
}

impl Block {
    pub fn frames(&self, columns: usize) -> usize {
        self.values.len() / 4 / columns.max(1)
    }

    pub fn columns(&self, columns: usize) -> Vec<Vec<f32>> {
        let values = &self.values.as_chunks().0[..self.frames(columns) * columns];
        let column = |index| {
            values.iter().skip(index).step_by(columns).map(|&it| f32::from_le_bytes(it)).collect()
        };
        (0..columns).map(column).collect()
    }
}

impl Excerpt {
    /// Adds samples of channels that all have this rate.
    pub fn add(&mut self, start_s: f64, rate_hz: f64, samples: &[Vec<f32>]) {
        let (columns, block_frames) = (samples.len(), (BLOCK_S * rate_hz).ceil() as usize);
        for frame in 0..samples.iter().map(Vec::len).min().unwrap_or(0) {
            let time_s = start_s + frame as f64 / rate_hz;
            let has_room = |block: &Block| {
                let frames = block.frames(columns);
                frames < block_frames
                    && ((time_s - block.start_s) * rate_hz - frames as f64).abs() < 0.5
            };
            if !self.blocks.back().is_some_and(has_room) {
                let values = Vec::with_capacity(4 * columns * block_frames);
                self.blocks.push_back(Block { start_s: time_s, values });
            }
            if let Some(block) = self.blocks.back_mut() {
                samples.iter().for_each(|column| block.values.extend(column[frame].to_le_bytes()));
            }
        }
    }

    /// With the blocks whose start `is_wanted`.
    pub fn to_bytes(&self, is_wanted: &dyn Fn(f64) -> bool) -> Vec<u8> {
        let wanted = self.blocks.iter().filter(|block| is_wanted(block.start_s));
        let blocks = wanted.map(|block| (block.start_s, &block.values[..]));
        parts::join([(0.0, &self.preamble[..])].into_iter().chain(blocks))
    }

    /// With the blocks that begin between these times, as far as the bytes are whole and in order.
    pub fn from_bytes(bytes: &[u8], mut from_s: f64, to_s: f64) -> Self {
        let mut parts = parts::split(bytes);
        let preamble = parts.next().unwrap_or_default().1.into();
        let mut blocks = VecDeque::new();
        for (start_s, values) in parts {
            if (from_s..to_s).contains(&start_s) {
                from_s = start_s;
                blocks.push_back(Block { start_s, values: values.into() });
            }
        }
        Self { preamble, blocks }
    }
}
