//! What a decoder makes of the bytes on a wire.

pub use wakeful_boards::simulated::Board;
use wakeful_boards::{Decoder, Description, Output, Protocol};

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

    /// The index that each frame spells.
    pub fn indices(&self, board: &Board) -> Vec<Option<u64>> {
        self.frames.iter().map(|frame| board.index(frame.as_ref()?)).collect()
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
