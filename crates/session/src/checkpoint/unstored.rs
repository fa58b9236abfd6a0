//! What belongs in a recording and has not reached it, since the worker is behind or a prompt is
//! still open. The page keeps it in a file of its own, so that it outlives the tab.

use std::io::{self, Write};

use serde::{Deserialize, Serialize};
use wakeful_recording::{
    ChannelInfo,
    log::{Contents, Mark, MarkKind, Writer},
};

use super::parts;
use crate::{
    BoardConfig,
    feed::{Board, Delivery},
};

/// The first part of the file. The board's preamble follows, and then its batches of bytes.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Head {
    pub marks: Vec<Mark>,
    pub config: BoardConfig,
    pub channels: Vec<ChannelInfo>,
    /// Their rate. JSON may change its last digit, and a log would take those for other channels.
    pub rate_bits: u64,
    /// How far the recording reaches, and how many of the batches have gone into it.
    pub signal_s: f64,
    pub stored_batches: usize,
}

/// Adds a [`Drive::unstored`](crate::Drive::unstored) to the log that has these contents. Doing so
/// twice changes nothing.
pub fn salvage(unstored: &[u8], log: &Contents, end_of_log: impl Write) -> io::Result<()> {
    let mut parts = parts::split(unstored);
    let mut head: Head = serde_json::from_slice(parts.next().unwrap_or_default().1)?;
    for channel in &mut head.channels {
        channel.rate_hz = f64::from_bits(head.rate_bits);
    }
    let preamble = parts.next().unwrap_or_default().1;
    let batches: Vec<(f64, &[u8])> = parts.collect();

    let mut writer = Writer::resume_after(end_of_log, log);
    let is_stored = |mark: &Mark| log.marks.iter().any(|stored| is_same(stored, mark));
    for mark in head.marks.iter().filter(|mark| !is_stored(mark)) {
        writer.mark(mark)?;
    }
    let samples = decode(&head, preamble, &batches);
    if !samples.is_empty() {
        writer.layout(head.signal_s, &head.channels)?;
        samples.iter().try_for_each(|samples| writer.samples(samples))?;
    }
    writer.flush()
}

/// A prompt has one rating, even if that was corrected at the last moment.
fn is_same(stored: &Mark, mark: &Mark) -> bool {
    stored.kind == mark.kind
        && (stored.onset_s - mark.onset_s).abs() < 1e-6
        && (stored.text == mark.text || mark.kind == MarkKind::Answer)
}

fn decode(head: &Head, preamble: &[u8], batches: &[(f64, &[u8])]) -> Vec<Vec<Vec<f32>>> {
    let Some((run_in, rest @ [(now_s, _), ..])) = batches.split_at_checked(head.stored_batches)
    else {
        return Vec::new();
    };
    let (mut board, mut deliveries) = (Board::new(head.config.clone(), *now_s), Vec::new());
    if board.resume(&head.channels, preamble, &mut run_in.iter().copied(), *now_s) {
        for &(arrived_s, bytes) in rest {
            board.receive(bytes, arrived_s, &mut deliveries);
        }
    }
    let deliveries = deliveries.into_iter().take_while(|it| !matches!(it, Delivery::Channels(_)));
    let samples = |delivery| match delivery {
        Delivery::Samples(samples) => Some(samples),
        _ => None,
    };
    deliveries.filter_map(samples).collect()
}
