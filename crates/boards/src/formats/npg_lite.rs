//! The NPG-Lite over BLE: records of a counter and 3 or 6 counts of 12 bits.
//!
//! Notifications are read end to end as one stream, so a capture needs no boundaries.

use super::{counts_from_words, numbered};
use crate::{
    Description, Product,
    framer::{Format, Found, Look, Trust},
    handshake::Step,
    output::Sink,
    packets::{Simulated, big_endian},
    service::Service,
    spec::{Link, NewFormat, Spec},
};

const SERVICE: Service = Service {
    uuid: "4fafc201-1fb5-459e-8fcc-c5c9c331914b",
    sources: &[("beb5483e-36e1-4688-b7f5-ea07361b26a8", &[])],
    optional_sources: &[],
    commands: Some("0000ff01-0000-1000-8000-00805f9b34fb"),
};

pub(crate) const SPEC: Spec = Spec {
    name: "npg-lite",
    product: Some(Product {
        id: "npg-lite",
        label: "NPG-Lite",
        steps: &["Switch it on, with its BLE firmware. Do not pair it."],
    }),
    link: Link::Ble(&[SERVICE], Some("NPG")),
    greeting: &[Step::send(b"START", 1.0)],
    stop_command: b"STOP",
    ..Spec::PLAIN
};

pub(crate) const FORMAT: NewFormat = Some(|| Box::new(NpgLite));

/// Older firmware stretches its ADC's range and overshoots this, into a thirteenth bit. That is
/// clipping, so such a count is held here.
const FULL_SCALE: f32 = 4095.0;

struct NpgLite;

impl Format for NpgLite {
    fn trust(&self) -> Trust {
        Trust { frames: 5, modulus: 256, largest_step: 1 }
    }

    fn shapes(&self) -> &'static [usize] {
        &[3, 6]
    }

    fn examine(&self, bytes: &[u8], channels: usize, _: bool) -> Look {
        Look::fixed(bytes, &[], 1 + 2 * channels, |record| {
            record[1..].iter().step_by(2).all(|&high| high < 0x20).then_some(record[0])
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
        sink.frame(counts_from_words(&frame.bytes[1..]).map(|count| count.min(FULL_SCALE)));
    }
}

pub(crate) const SIMULATED: Simulated = Simulated {
    start_command: Some(b"START"),
    ..Simulated::new(500.0, 6, |number, counts| {
        [vec![number as u8], big_endian(counts, 2)].concat()
    })
};
