//! The NPG-Lite over BLE: records of a counter and 3 or 6 counts of 12 bits.
//!
//! Notifications are read end to end as one stream, so a capture needs no boundaries.

use super::{counts_from_words, numbered};
use crate::{
    Description,
    decoder::Sink,
    framer::{Format, Found, Look, Trust},
};

pub(crate) struct NpgLite;

impl Format for NpgLite {
    fn trust(&self) -> Trust {
        Trust { frames: 5, modulus: 256, largest_step: 1 }
    }

    fn shapes(&self) -> &'static [usize] {
        &[3, 6]
    }

    fn examine(&self, bytes: &[u8], channels: usize, _: bool) -> Look {
        Look::fixed(bytes, &[], 1 + 2 * channels, |record| {
            record[1..].iter().step_by(2).all(|&high| high < 0x10).then_some(record[0])
        })
    }

    fn read(&mut self, frame: Found, sink: &mut Sink) {
        if frame.chatter.is_some() {
            sink.describe(Description {
                nominal_rate_hz: Some(500.0),
                counter_period: Some(256),
                ..Description::of_counts("NPG-Lite", numbered("A", 0..frame.shape))
            });
        }
        sink.lose(frame.missed);
        sink.frame(counts_from_words(&frame.bytes[1..]));
    }
}
