//! The Muse 2016, 2 and S: each electrode notifies a sequence number and 12 samples of 12 bits.
//!
//! The stream is those notifications, each behind the tag that `SERVICE` gives its electrode, and
//! those of the telemetry, which has the battery's charge.

use std::collections::VecDeque;

use super::{counts_from_12_bits, unsigned};
use crate::{
    Description, Output, Product,
    framer::{Format, Found, Look, Trust},
    handshake::Step,
    output::Sink,
    packets::{Simulated, twelve_bit},
    service::Service,
    spec::{Link, NewFormat, Spec},
};

pub(super) const SERVICE_UUID: &str = "0000fe8d-0000-1000-8000-00805f9b34fb";
pub(super) const CONTROL: &str = "273e0001-4c4d-454d-96be-f03bac821358";
pub(super) const HALT: &[u8] = b"\x02h\n";
const SERVICE: Service = Service {
    uuid: SERVICE_UUID,
    sources: &[
        ("273e0003-4c4d-454d-96be-f03bac821358", &[0xfe, 0x8d, 3]),
        ("273e0004-4c4d-454d-96be-f03bac821358", &[0xfe, 0x8d, 4]),
        ("273e0005-4c4d-454d-96be-f03bac821358", &[0xfe, 0x8d, 5]),
        ("273e0006-4c4d-454d-96be-f03bac821358", &[0xfe, 0x8d, 6]),
    ],
    optional_sources: &[("273e000b-4c4d-454d-96be-f03bac821358", &[0xfe, 0x8d, TELEMETRY])],
    commands: Some(CONTROL),
};

pub(crate) const SPEC: Spec = Spec {
    name: "muse",
    product: Some(Product {
        id: "muse",
        label: "Muse 2 or S",
        steps: &["Switch it on, and close the Muse app. Do not pair it."],
    }),
    link: Link::Ble(&[SERVICE], Some("Muse")),
    // Halt, choose the four electrodes, ask the status, stream.
    greeting: &[
        Step::send(HALT, 0.1),
        Step::send(b"\x04p21\n", 0.1),
        Step::send(b"\x02s\n", 0.1),
        Step::send(b"\x02d\n", 2.0),
    ],
    stop_command: HALT,
    ..Spec::PLAIN
};

pub(crate) const FORMAT: NewFormat = Some(|| Box::new(Muse::default()));

pub(super) const ELECTRODES: [&str; 4] = ["TP9", "AF7", "AF8", "TP10"];
/// The characteristic number of the first.
const TP9: u8 = 3;
const TELEMETRY: u8 = 0x0b;
const SAMPLES: usize = 12;
const MICROVOLTS_PER_COUNT: f32 = 1000.0 / 2048.0;
/// How many sequence numbers may wait for a late electrode.
const PATIENCE: usize = 3;

struct Block {
    sequence: u16,
    electrodes: [Option<[f32; SAMPLES]>; 4],
}

#[derive(Default)]
struct Muse {
    open: VecDeque<Block>,
    next: Option<u16>,
}

impl Muse {
    fn close_first(&mut self, sink: &mut Sink) {
        let Some(Block { sequence, electrodes }) = self.open.pop_front() else { return };
        // Nothing checks a sequence number, so a jump takes two electrodes that agree.
        if self.next != Some(sequence) && electrodes.iter().flatten().count() < 2 {
            return;
        }
        match self.next.map_or(0, |next| sequence.wrapping_sub(next)) {
            missed @ ..0x8000 => sink.lose(u64::from(missed) * SAMPLES as u64),
            _ => sink.tell(Output::Restarted),
        }
        self.next = Some(sequence.wrapping_add(1));
        for index in 0..SAMPLES {
            sink.frame(electrodes.each_ref().map(|e| e.as_ref().map_or(f32::NAN, |e| e[index])));
        }
    }
}

impl Format for Muse {
    fn trust(&self) -> Trust {
        Trust::uncounted(2)
    }

    fn examine(&self, bytes: &[u8], _: usize, _: bool) -> Look {
        Look::fixed(bytes, &[0xfe, 0x8d], 23, |frame| {
            ((TP9..=TP9 + 4).contains(&frame[2]) || frame[2] == TELEMETRY).then_some(0)
        })
    }

    fn read(&mut self, frame: Found, sink: &mut Sink) {
        if frame.chatter.is_some() {
            sink.describe(Description {
                board: "Muse".into(),
                columns: ELECTRODES.map(Into::into).into(),
                unit: "uV",
                nominal_rate_hz: Some(256.0),
                counter_period: Some((SAMPLES as u64) << 16),
            });
        }
        if frame.bytes[2] == TELEMETRY {
            return sink.tell(Output::Battery((unsigned(&frame.bytes[5..7]) / 512) as u8));
        }
        let (electrode, sequence) = (frame.bytes[2] - TP9, unsigned(&frame.bytes[3..5]) as u16);
        // The fifth is the auxiliary input.
        if usize::from(electrode) == ELECTRODES.len() {
            return;
        }
        let index =
            self.open.iter().position(|block| block.sequence == sequence).unwrap_or_else(|| {
                self.open.push_back(Block { sequence, electrodes: Default::default() });
                self.open.len() - 1
            });
        let electrodes = &mut self.open[index].electrodes;
        let microvolts = electrodes[usize::from(electrode)].insert([0.0; SAMPLES]);
        for (value, count) in microvolts.iter_mut().zip(counts_from_12_bits(&frame.bytes[5..])) {
            *value = (count - 2048.0) * MICROVOLTS_PER_COUNT;
        }
        let is_whole = electrodes.iter().all(Option::is_some);
        let due = if is_whole { index + 1 } else { self.open.len().saturating_sub(PATIENCE) };
        (0..due).for_each(|_| self.close_first(sink));
    }

    fn finish(&mut self, sink: &mut Sink) {
        (0..self.open.len()).for_each(|_| self.close_first(sink));
    }
}

pub(crate) const SIMULATED: Simulated = Simulated {
    frames_per_packet: 12,
    zero: 2048.0,
    scale: 0.488_281_25,
    start_command: Some(b"\x02d\n"),
    ..Simulated::new(256.0, 4, |number, counts| {
        let notification = |electrode: u8| {
            let own: Vec<u16> = counts.iter().copied().skip(electrode.into()).step_by(4).collect();
            let sequence = (number as u16).to_be_bytes();
            [&[0xfe, 0x8d, 3 + electrode], &sequence[..], &twelve_bit(&own)].concat()
        };
        (0..4).flat_map(notification).collect()
    })
};
