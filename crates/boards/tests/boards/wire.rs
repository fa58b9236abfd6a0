//! Simulated boards whose samples spell out their own index, written from the protocols' documents.

use std::ops::Range;

use wakeful_boards::{Decoder, Description, FrameLayout, Output, Protocol};

#[derive(Clone, Debug)]
pub struct Board {
    pub protocol: Protocol,
    pub rate_hz: f64,
    pub frames_per_packet: u64,
    pub has_counter: bool,
    channels: u64,
    zero: f32,
    scale: f32,
}

pub fn ads1298(has_counter: bool) -> Protocol {
    let mut layout = FrameLayout::default();
    (layout.has_counter, layout.skip_bytes, layout.microvolts_per_count) =
        (has_counter, 3, Some(0.5));
    Protocol::Frame(layout)
}

pub fn boards() -> Vec<Board> {
    use Protocol::*;
    let named = [
        Text,
        Wakeful,
        Chords,
        NpgLite,
        Cyton,
        CytonDaisy,
        Thinkgear,
        Muse,
        Bitalino,
        Spikershield,
    ];
    named.into_iter().chain([ads1298(true), ads1298(false)]).map(Board::of).collect()
}

impl Board {
    pub fn of(protocol: Protocol) -> Self {
        let (rate_hz, frames_per_packet, has_counter, channels, zero, scale) = match &protocol {
            Protocol::Text => (200.0, 1, false, 2, 0.0, 1.0),
            Protocol::Wakeful => (512.0, 8, true, 2, 0.0, 1.0),
            Protocol::Chords => (500.0, 1, true, 6, 0.0, 1.0),
            Protocol::NpgLite => (500.0, 1, true, 6, 0.0, 1.0),
            Protocol::Cyton => (250.0, 1, true, 8, 0.0, 0.022_351_74),
            Protocol::CytonDaisy => (125.0, 1, true, 16, 0.0, 0.022_351_74),
            Protocol::Thinkgear => (512.0, 1, false, 1, 0.0, 0.219_726_56),
            Protocol::Muse => (256.0, 12, true, 4, 2048.0, 0.488_281_25),
            Protocol::Bitalino => (1000.0, 1, true, 4, 0.0, 1.0),
            Protocol::Spikershield => (5000.0, 1, false, 2, 0.0, 1.0),
            Protocol::Frame(layout) => (500.0, 1, layout.has_counter, 8, 0.0, 0.5),
            other => panic!("no simulated {other:?}"),
        };
        Self { protocol, rate_hz, frames_per_packet, has_counter, channels, zero, scale }
    }

    /// Two channels hold the index, ten bits each; a lone one holds fifteen.
    fn counts(&self, index: u64) -> Vec<u16> {
        let count = |channel| match channel {
            0 if self.channels == 1 => index % 32768,
            0 => index % 1024,
            1 => index / 1024,
            _ => ((index % 4096).pow(2) * 31 + channel * 577) % 1024,
        };
        (0..self.channels).map(|channel| count(channel) as u16).collect()
    }

    /// The index that a frame spells, if it is one that was sent.
    pub fn index(&self, frame: &[f32]) -> Option<u64> {
        let counts: Vec<f32> = frame.iter().map(|v| (v / self.scale + self.zero).round()).collect();
        let index = (counts[0] + 1024.0 * counts.get(1).unwrap_or(&0.0)) as u32;
        let sent = self.counts(index.into()).into_iter().map(f32::from);
        sent.eq(counts).then_some(index.into())
    }

    pub fn indices(&self, heard: &Heard) -> Vec<Option<u64>> {
        heard.frames.iter().map(|frame| self.index(frame.as_ref()?)).collect()
    }

    pub fn bytes(&self, packets: Range<u64>) -> Vec<u8> {
        packets.flat_map(|packet| self.packet(packet)).collect()
    }

    pub fn packet(&self, number: u64) -> Vec<u8> {
        let frames = number * self.frames_per_packet..(number + 1) * self.frames_per_packet;
        let counts: Vec<u16> = frames.flat_map(|index| self.counts(index)).collect();
        let words: Vec<u8> = counts.iter().flat_map(|count| count.to_be_bytes()).collect();
        let wide: Vec<u8> = words.chunks(2).flat_map(|word| [0, word[0], word[1]]).collect();
        let cyton =
            |counter: u64, half: &[u8]| [&[0xa0, counter as u8], half, &[0; 6], &[0xc0]].concat();
        match &self.protocol {
            Protocol::Text => format!("{},{}\r\n", counts[0], counts[1]).into(),
            Protocol::Wakeful => {
                let samples =
                    [&(8 * number as u32).to_be_bytes()[..], &[2], &twelve_bit(&counts)].concat();
                let description = our_frame(2, b"\x01\x0c\x02\x00EOG V,EOG H");
                [description.repeat(usize::from(number.is_multiple_of(32))), our_frame(1, &samples)]
                    .concat()
            }
            Protocol::Chords => [&[0xc7, 0x7c, number as u8], &words[..], &[1]].concat(),
            Protocol::NpgLite => [&[number as u8], &words[..]].concat(),
            Protocol::Cyton => cyton(number, &wide),
            Protocol::CytonDaisy => {
                [cyton(2 * number + 1, &wide[..24]), cyton(2 * number + 2, &wide[24..])].concat()
            }
            Protocol::Thinkgear => {
                let sum = 0x82_u8.wrapping_add(words[0]).wrapping_add(words[1]);
                vec![0xaa, 0xaa, 4, 0x80, 2, words[0], words[1], !sum]
            }
            Protocol::Muse => {
                (0..4).flat_map(|electrode| muse(electrode, number as u16, &counts)).collect()
            }
            Protocol::Bitalino => bitalino(number, &counts),
            Protocol::Spikershield => {
                let mut bytes: Vec<u8> =
                    counts.iter().flat_map(|c| [(c / 128) as u8, (c % 128) as u8]).collect();
                bytes[0] |= 0x80;
                bytes
            }
            _ => {
                let counter = [number as u8].repeat(self.has_counter.into());
                [&[0xa5, 0x5a], &counter[..], &[0xc0, 0, 0], &wide].concat()
            }
        }
    }
}

fn twelve_bit(counts: &[u16]) -> Vec<u8> {
    let pack = |pair: &[u16]| [pair[0] / 16, pair[0] % 16 * 16 + pair[1] / 256, pair[1] % 256];
    counts.chunks(2).flat_map(pack).map(|byte| byte as u8).collect()
}

fn our_frame(kind: u8, payload: &[u8]) -> Vec<u8> {
    let body = [&[kind, payload.len() as u8], payload].concat();
    let shift = |crc: u16, _| crc << 1 ^ if crc >> 15 == 1 { 0x1021 } else { 0 };
    let crc = body.iter().fold(0xffff, |crc, &byte| (0..8).fold(crc ^ u16::from(byte) << 8, shift));
    [&[0xd7, 0x4b], &body[..], &crc.to_be_bytes()].concat()
}

fn muse(electrode: u8, sequence: u16, counts: &[u16]) -> Vec<u8> {
    let own: Vec<u16> = counts.iter().copied().skip(electrode.into()).step_by(4).collect();
    [&[0xfe, 0x8d, 3 + electrode], &sequence.to_be_bytes()[..], &twelve_bit(&own)].concat()
}

/// Four channels leave the lowest four bits of seven bytes unused.
fn bitalino(sequence: u64, counts: &[u16]) -> Vec<u8> {
    let word =
        counts.iter().fold((sequence % 16) << 8, |word, &count| word << 10 | u64::from(count));
    let mut bytes = (word << 4).to_le_bytes()[..7].to_vec();
    let mut rest = bytes.iter().fold(0, |number, &byte| number << 8 | u64::from(byte));
    while rest > 15 {
        rest ^= 0b10011 << (rest.ilog2() - 4);
    }
    bytes[6] |= rest as u8;
    bytes
}

#[derive(Debug, Default)]
pub struct Heard {
    pub descriptions: Vec<Description>,
    /// `None` for one that was lost.
    pub frames: Vec<Option<Vec<f32>>>,
    pub remarks: Vec<String>,
}

impl Heard {
    pub fn take(&mut self, output: Output) {
        match output {
            Output::Description(description) => self.descriptions.push(description.clone()),
            Output::Frame(values) => self.frames.push(Some(values.into())),
            Output::Lost(count) => self.frames.extend((0..count).map(|_| None)),
            other => self.remarks.push(format!("{other:?}")),
        }
    }

    pub fn values(&self) -> Vec<Vec<f32>> {
        self.frames.iter().flatten().cloned().collect()
    }
}

pub fn decode(protocol: &Protocol, bytes: &[u8]) -> Heard {
    decode_in_pieces(protocol, bytes, &[usize::MAX])
}

pub fn decode_in_pieces(protocol: &Protocol, mut bytes: &[u8], sizes: &[usize]) -> Heard {
    let (mut decoder, mut heard) = (Decoder::new(protocol), Heard::default());
    if *protocol == Protocol::Text {
        decoder.push(b"\n", |output| heard.take(output));
    }
    for &size in sizes.iter().cycle() {
        let Some(piece) = bytes.split_off(..size.min(bytes.len())).filter(|p| !p.is_empty()) else {
            break;
        };
        decoder.push(piece, |output| heard.take(output));
    }
    decoder.finish(|output| heard.take(output));
    heard
}
