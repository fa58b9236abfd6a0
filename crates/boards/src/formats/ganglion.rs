//! The OpenBCI Ganglion: a notification is an id and two samples of four channels, in 19 bits each,
//! or in 18 while the accelerometer is on.
//!
//! Firmware 3 sends each sample's top bits, with ids 100 to 199 (or 0 to 99). Firmware 2 sends one
//! whole sample with id 0, then differences with ids 101 to 200 (or 1 to 100). Only the ids tell the
//! two apart, so packets wait until they have, which takes a second at most.

use super::{numbered, signed_from_unsigned, unsigned};
use crate::{
    Description, Product,
    framer::{Format, Found, Look, Trust},
    handshake::Step,
    output::Sink,
    packets::Simulated,
    service::Service,
    spec::{Link, NewFormat, Spec},
};

/// Goes ahead of each notification, since the board's text messages have any length.
const TAG: &[u8] = &[0xfe, 0x84];
const SERVICE: Service = Service {
    uuid: "0000fe84-0000-1000-8000-00805f9b34fb",
    sources: &[("2d30c082-f39f-4ce6-923f-3484ea480596", TAG)],
    optional_sources: &[],
    commands: Some("2d30c083-f39f-4ce6-923f-3484ea480596"),
};

pub(crate) const SPEC: Spec = Spec {
    name: "ganglion",
    product: Some(Product {
        id: "ganglion",
        label: "OpenBCI Ganglion",
        steps: &["Switch it on. Do not pair it, and use no dongle. It may be listed as Simblee."],
    }),
    link: Link::Ble(&[SERVICE], None),
    // The board resets when it is connected to.
    greeting: &[Step::send(b"", 0.5), Step::send(b"b", 3.0)],
    stop_command: b"s",
    ..Spec::PLAIN
};

pub(crate) const FORMAT: NewFormat = Some(|| Box::new(Ganglion::default()));

const PACKET_BYTES: usize = 20;
/// Higher ones are impedances and text.
const LAST_SAMPLE_ID: u8 = 200;
const MICROVOLTS_PER_COUNT: f32 = 1.2e6 / (8_388_607.0 * 1.5 * 51.0);
/// Three turns of the ids, since the packets that would tell may be lost.
const MOST_UNDECIDED: usize = 300;

#[derive(Clone, Copy, PartialEq)]
enum Packing {
    Differences,
    TopBits,
}

#[derive(Default)]
struct Ganglion {
    packing: Option<Packing>,
    previous_id: Option<u8>,
    undecided: Vec<[u8; PACKET_BYTES]>,
    /// Where in the turn of the ids the next sample should be.
    next_sample: Option<u64>,
    /// What the next difference applies to. A lost packet leaves none until the next whole sample.
    counts: Option<[i32; 4]>,
}

impl Packing {
    fn samples_in_a_turn(self) -> u64 {
        if self == Self::Differences { 201 } else { 200 }
    }

    /// A packet's place in the turn of the ids.
    fn place(self, id: u8) -> u8 {
        if self == Self::Differences && id > 0 { (id - 1) % 100 + 1 } else { id % 100 }
    }
}

impl Ganglion {
    fn packing_shown_by(&self, id: u8) -> Option<Packing> {
        match (self.previous_id?, id, self.packing) {
            (199, 200, _) | (200, 0, _) | (0, 101, _) | (99, 100, None) => {
                Some(Packing::Differences)
            }
            (199, 100, _) | (100, 101, _) | (99, 0, None) => Some(Packing::TopBits),
            _ => None,
        }
    }

    fn unpack(&mut self, packing: Packing, packet: &[u8], sink: &mut Sink) {
        let (id, place) = (packet[0], u64::from(packing.place(packet[0])));
        let (first, samples, bits) = match packing {
            Packing::TopBits => (2 * place, 2, if id < 100 { 18 } else { 19 }),
            Packing::Differences if id == 0 => (0, 1, 24),
            Packing::Differences => (2 * place - 1, 2, if id <= 100 { 18 } else { 19 }),
        };
        let turn = packing.samples_in_a_turn();
        let expected = self.next_sample.replace((first + samples) % turn).unwrap_or(first);
        if expected != first {
            sink.lose((first + turn - expected) % turn);
            self.counts = None;
        }
        for sample in 0..samples as usize {
            let field = |channel: usize| field(&packet[1..], 4 * sample + channel, bits);
            self.counts = if packing == Packing::TopBits || id == 0 {
                Some(std::array::from_fn(|at| signed_from_unsigned(field(at) << (24 - bits), 24)))
            } else {
                // A difference has its sign in its lowest bit.
                let difference = |at| field(at) as i32 - ((field(at) as i32 & 1) << bits);
                let apply =
                    |old: [i32; 4]| std::array::from_fn(|at| old[at].wrapping_sub(difference(at)));
                self.counts.map(apply)
            };
            match self.counts {
                Some(counts) => sink.frame(counts.map(|it| it as f32 * MICROVOLTS_PER_COUNT)),
                None => sink.lose(1),
            }
        }
    }
}

/// Fields are packed from the highest bit down.
fn field(data: &[u8], index: usize, bits: usize) -> u32 {
    let (start, end) = (index * bits, (index + 1) * bits);
    unsigned(&data[start / 8..end.div_ceil(8)]) >> (end.next_multiple_of(8) - end)
        & ((1 << bits) - 1)
}

impl Format for Ganglion {
    fn trust(&self) -> Trust {
        let modulus = if self.packing == Some(Packing::Differences) { 101 } else { 100 };
        Trust { frames: 3, modulus, largest_step: 1 }
    }

    /// The length of the tag, which a capture from another program lacks.
    fn shapes(&self) -> &'static [usize] {
        &[2, 0]
    }

    fn examine(&self, bytes: &[u8], tag_bytes: usize, _: bool) -> Look {
        Look::fixed(bytes, &TAG[..tag_bytes], tag_bytes + PACKET_BYTES, |frame| {
            let id = Some(frame[tag_bytes]).filter(|&id| id <= LAST_SAMPLE_ID)?;
            Some(self.packing.unwrap_or(Packing::TopBits).place(id))
        })
    }

    fn read(&mut self, frame: Found, sink: &mut Sink) {
        let Some(packet) = frame.bytes.last_chunk::<PACKET_BYTES>() else { return };
        if let Some(shown) = self.packing_shown_by(packet[0]).filter(|&it| Some(it) != self.packing)
        {
            (self.packing, self.next_sample, self.counts) = (Some(shown), None, None);
            sink.describe(Description {
                board: "OpenBCI Ganglion".into(),
                columns: numbered("Ch", 1..5),
                unit: "uV",
                nominal_rate_hz: Some(200.0),
                counter_period: Some(shown.samples_in_a_turn()),
            });
        }
        self.previous_id = Some(packet[0]);
        let Some(packing) = self.packing else {
            if self.undecided.len() == MOST_UNDECIDED {
                self.undecided.clear();
            }
            return self.undecided.push(*packet);
        };
        for packet in std::mem::take(&mut self.undecided).iter().chain([packet]) {
            self.unpack(packing, packet, sink);
        }
    }
}

/// Firmware 3. The lowest of the 19 bits is left to the sign.
pub(crate) const SIMULATED: Simulated = Simulated {
    frames_per_packet: 2,
    scale: 64.0 * MICROVOLTS_PER_COUNT,
    start_command: Some(b"b"),
    ..Simulated::new(200.0, 4, |number, counts| {
        let bit = |at: usize| ((2 * u32::from(counts[at / 19])) >> (18 - at % 19) & 1) as u8;
        let data = (0..19).map(|byte| (0..8).fold(0, |high, at| high << 1 | bit(8 * byte + at)));
        TAG.iter().copied().chain([100 + (number % 100) as u8]).chain(data).collect()
    })
};
