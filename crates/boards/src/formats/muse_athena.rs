//! The Muse S Athena. A notification is its length, a 16-bit counter and a time, then blocks from
//! its sensors. A block is a tag, that sensor's counter, three bytes of time and the data.
//!
//! Notifications are read end to end as one stream, so a capture needs no boundaries.

use super::muse::{CONTROL, ELECTRODES, HALT, SERVICE_UUID};
use crate::{
    Description, Output, Product,
    framer::{Format, Found, Look, Trust},
    handshake::Step,
    output::Sink,
    packets::Simulated,
    service::Service,
    spec::{Link, NewFormat, Spec},
};

const SERVICE: Service = Service {
    uuid: SERVICE_UUID,
    sources: &[("273e0013-4c4d-454d-96be-f03bac821358", &[])],
    optional_sources: &[],
    commands: Some(CONTROL),
};
const START: &[u8] = b"\x06dc001\n";

pub(crate) const SPEC: Spec = Spec {
    name: "muse-athena",
    product: Some(Product {
        id: "muse-athena",
        label: "Muse S Athena",
        steps: &["Switch it on, and close the Muse app. Do not pair it."],
    }),
    link: Link::Ble(&[SERVICE], Some("Muse")),
    // Version, status, halt, EEG without the optical sensors, status, stream (it needs telling
    // twice), low latency.
    greeting: &[
        Step::send(b"\x03v6\n", 0.2),
        Step::send(b"\x02s\n", 0.2),
        Step::send(HALT, 0.2),
        Step::send(b"\x04p21\n", 0.2),
        Step::send(b"\x02s\n", 0.2),
        Step::send(START, 0.05),
        Step::send(START, 0.1),
        Step::send(b"\x03L1\n", 2.0),
    ],
    stop_command: HALT,
    ..Spec::PLAIN
};

pub(crate) const FORMAT: NewFormat = Some(|| Box::new(Athena::default()));

const HEADER_BYTES: usize = 9;
const BLOCK_HEADER_BYTES: usize = 5;
const EEG_OF_FOUR: u8 = 0x11;
/// The four electrodes, then four auxiliary inputs.
const EEG_OF_EIGHT: u8 = 0x12;
const MOTION: u8 = 0x47;
/// Of newer firmware. Its length varies.
const BATTERY: u8 = 0x88;
const OLDER_BATTERY: u8 = 0x98;
const COUNTS_IN_A_BLOCK: usize = 16;
const BITS: usize = 14;
const ZERO: f32 = 8192.0;
const MICROVOLTS_PER_COUNT: f32 = 1450.0 / 16383.0;

#[derive(Default)]
struct Athena {
    /// The tag of the latest EEG block, and the counter that should follow it.
    expected: Option<(u8, u8)>,
}

/// Takes the first block off `rest`.
fn next_block<'a>(rest: &mut &'a [u8]) -> Option<&'a [u8]> {
    let with_data = |bytes: usize| BLOCK_HEADER_BYTES + bytes;
    let len = match *rest.first()? {
        EEG_OF_FOUR | EEG_OF_EIGHT => with_data(28),
        // Optical, with 4, 8 and 16 channels.
        0x34 => with_data(30),
        0x35 | 0x36 => with_data(40),
        MOTION => with_data(36),
        // The reference electrode.
        0x53 => with_data(24),
        OLDER_BATTERY => with_data(20),
        BATTERY if is_tiled(rest.get(with_data(20)..)?) => with_data(20),
        BATTERY => rest.len(),
        _ => return None,
    };
    rest.split_off(..len)
}

/// Whether whole blocks fill `rest`, with no second battery among them.
fn is_tiled(mut rest: &[u8]) -> bool {
    while rest.first() != Some(&BATTERY) && next_block(&mut rest).is_some() {}
    rest.is_empty()
}

fn is_eeg(block: &&[u8]) -> bool {
    matches!(block[0], EEG_OF_FOUR | EEG_OF_EIGHT)
}

/// Counts are packed from the lowest bit up.
fn microvolts(data: &[u8], index: usize) -> f32 {
    let bytes = data[index * BITS / 8..].iter().take(3).rev();
    let word = bytes.fold(0, |word: u32, &byte| word << 8 | u32::from(byte));
    ((word >> (index * BITS % 8) & ((1 << BITS) - 1)) as f32 - ZERO) * MICROVOLTS_PER_COUNT
}

impl Format for Athena {
    fn trust(&self) -> Trust {
        Trust { frames: 2, modulus: 256, largest_step: 32 }
    }

    fn examine(&self, bytes: &[u8], _: usize, _: bool) -> Look {
        let len = bytes.first().map_or(u8::MAX, |&len| len).into();
        Look::fixed(bytes, &[], len, |packet| {
            let mut rest = packet.get(HEADER_BYTES..).filter(|rest| !rest.is_empty())?;
            let counters = std::iter::from_fn(|| next_block(&mut rest)).filter(is_eeg);
            let mut counters = counters.map(|block| block[1]);
            let first = counters.next().unwrap_or(0);
            let counts_up = counters.zip(1..).all(|(it, step)| it == first.wrapping_add(step));
            (counts_up && rest.is_empty()).then_some(packet[1])
        })
    }

    fn read(&mut self, frame: Found, sink: &mut Sink) {
        let mut rest = &frame.bytes[HEADER_BYTES..];
        for block in std::iter::from_fn(|| next_block(&mut rest)) {
            // The charge is in 256ths of a percent, with the low byte first.
            if let [BATTERY | OLDER_BATTERY, _, _, _, _, _, percent, ..] = *block {
                sink.tell(Output::Battery(percent));
            }
            if !is_eeg(&block) {
                continue;
            }
            let (tag, counter) = (block[0], block[1]);
            let channels = if tag == EEG_OF_FOUR { 4 } else { 8 };
            let samples = (COUNTS_IN_A_BLOCK / channels) as u64;
            match self.expected.replace((tag, counter.wrapping_add(1))) {
                Some((before, next)) if before == tag => {
                    sink.lose(u64::from(counter.wrapping_sub(next)) * samples);
                }
                _ => sink.describe(Description {
                    board: "Muse S Athena".into(),
                    columns: ELECTRODES.map(Into::into).into(),
                    unit: "uV",
                    nominal_rate_hz: Some(256.0),
                    counter_period: Some(256 * samples),
                }),
            }
            for first in (0..COUNTS_IN_A_BLOCK).step_by(channels) {
                let electrodes = first..first + ELECTRODES.len();
                sink.frame(electrodes.map(|index| microvolts(&block[BLOCK_HEADER_BYTES..], index)));
            }
        }
    }
}

pub(crate) const SIMULATED: Simulated = Simulated {
    frames_per_packet: 12,
    zero: ZERO,
    scale: MICROVOLTS_PER_COUNT,
    start_command: Some(START),
    ..Simulated::new(256.0, 4, |number, counts| {
        let mut packet = [&[0], &(number as u16).to_le_bytes()[..], &[0; 6]].concat();
        packet.extend([MOTION, number as u8].into_iter().chain([0; 39]));
        for (counter, block) in (3 * number..).zip(counts.chunks(COUNTS_IN_A_BLOCK)) {
            let bit = |at: usize| (block[at / BITS] >> (at % BITS) & 1) as u8;
            packet.extend([EEG_OF_FOUR, counter as u8, 0, 0, 0]);
            packet
                .extend((0..28).map(|byte| (0..8).map(|at| bit(8 * byte + at) << at).sum::<u8>()));
        }
        packet[0] = packet.len() as u8;
        packet
    })
};
