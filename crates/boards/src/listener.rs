//! Recognises a binary protocol from its stream alone, sending nothing.

use crate::{Decoder, Output, Protocol};

const REMEMBERED_BYTES: usize = 8192;

struct Candidate {
    protocol: Protocol,
    decoder: Decoder,
    needed: u32,
    unbroken: u32,
}

pub(crate) struct Listener {
    candidates: Vec<Candidate>,
    heard: Vec<u8>,
}

impl Listener {
    pub fn new() -> Self {
        let candidate = |protocol: Protocol| {
            let needed = protocol.spec().recognised_after?;
            Some(Candidate { decoder: Decoder::new(&protocol), protocol, needed, unbroken: 0 })
        };
        let candidates = Protocol::all().into_iter().filter_map(candidate).collect();
        Self { candidates, heard: Vec::new() }
    }

    /// Once it is sure: the protocol, and the latest bytes, so that their samples are not lost.
    pub fn hear(&mut self, bytes: &[u8]) -> Option<(Protocol, Vec<u8>)> {
        self.heard.drain(..self.heard.len().saturating_sub(REMEMBERED_BYTES));
        self.heard.extend(bytes);
        let winner = self.candidates.iter_mut().find_map(|c| c.is_proven_by(bytes).then_some(c))?;
        Some((winner.protocol.clone(), std::mem::take(&mut self.heard)))
    }
}

impl Candidate {
    fn is_proven_by(&mut self, bytes: &[u8]) -> bool {
        let mut is_proven = false;
        self.decoder.push(bytes, |output| {
            self.unbroken = if matches!(output, Output::Frame(_)) { self.unbroken + 1 } else { 0 };
            is_proven |= self.unbroken >= self.needed;
        });
        is_proven
    }
}
