//! Keeping what a link does, and writing it down.

use std::{collections::VecDeque, fmt::Write};

use super::{Event, SIGNATURE, VERSION};
use crate::Protocol;

/// Two minutes of a Cyton, and well over the 20 s from which a rate is measured on any board.
const LATEST_BYTES: usize = 1 << 20;
/// Enough for a board's answers to its greeting, which the decoder needs however old they are.
const OPENING_BYTES: usize = 4096;
/// What is charged for each entry, so that a link of single bytes or of none is bounded too.
const ENTRY_BYTES: usize = 16;
const MOST_EARLIER_EVENTS: usize = 500;

/// Keeps a link's first and latest bytes, and its events, in bounded memory.
#[derive(Default)]
pub struct Capture {
    protocol: Option<Protocol>,
    rate_hz: Option<f64>,
    /// What has left `latest` and is kept: the opening, and then events without their samples.
    earlier: Vec<(f64, Event)>,
    earlier_bytes: usize,
    is_cut: bool,
    latest: VecDeque<(f64, Event)>,
    latest_bytes: usize,
}

fn size(event: &Event) -> usize {
    match event {
        Event::Received(bytes) | Event::Sent(bytes) => ENTRY_BYTES + bytes.len(),
        _ => ENTRY_BYTES,
    }
}

impl Capture {
    /// With the protocol and the rate that the user chose, if any.
    pub fn new(protocol: Option<Protocol>, rate_hz: Option<f64>) -> Self {
        Self { protocol, rate_hz, ..Self::default() }
    }

    /// `time_s` is any steady clock.
    pub fn add(&mut self, time_s: f64, event: Event) {
        self.latest_bytes += size(&event);
        self.latest.push_back((time_s, event));
        while self.latest_bytes > LATEST_BYTES
            && let Some(oldest) = self.latest.pop_front()
        {
            self.latest_bytes -= size(&oldest.1);
            let is_event = !matches!(oldest.1, Event::Received(_));
            if self.earlier_bytes < OPENING_BYTES
                || (is_event && self.earlier.len() < MOST_EARLIER_EVENTS)
            {
                self.earlier_bytes += size(&oldest.1);
                self.earlier.push(oldest);
            } else {
                self.is_cut = true;
            }
        }
    }

    /// The file's text. Each note is a key of one word, such as `browser`, and its value.
    pub fn to_text(&self, notes: &[(&str, &str)]) -> String {
        let protocol = serde_json::to_string(&self.protocol).unwrap_or_default();
        let rate_hz = self.rate_hz.map_or("null".into(), |hz| hz.to_string());
        let own =
            [("wakeful", env!("CARGO_PKG_VERSION")), ("protocol", &protocol), ("rate", &rate_hz)];
        let mut text = format!("{SIGNATURE}{VERSION}\n");
        for (key, value) in own.iter().chain(notes) {
            text.extend([*key, " "]);
            text.extend(value.chars().map(|c| if c.is_control() { ' ' } else { c }));
            text.push('\n');
        }
        let start_s = self.earlier.first().or(self.latest.front()).map_or(0.0, |entry| entry.0);
        for (index, (time_s, event)) in self.earlier.iter().chain(&self.latest).enumerate() {
            if self.is_cut && index == self.earlier.len() {
                text.push_str("cut\n");
            }
            // Writing to a string cannot fail.
            let _ = write_entry(&mut text, time_s - start_s, event);
        }
        text
    }
}

fn write_entry(text: &mut String, time_s: f64, event: &Event) -> std::fmt::Result {
    let (name, bytes): (_, &[u8]) = match event {
        Event::Opened(Some(baud)) => return writeln!(text, "{time_s:.6} opened {baud}"),
        Event::Opened(None) => ("opened", &[]),
        Event::Received(bytes) => ("received ", bytes),
        Event::Sent(bytes) => ("sent ", bytes),
        Event::FramingError => ("framing-error", &[]),
        Event::Overrun => ("overrun", &[]),
        Event::Lost => ("lost", &[]),
    };
    write!(text, "{time_s:.6} {name}")?;
    let digits = bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]);
    text.extend(digits.map(|digit| char::from(b"0123456789abcdef"[usize::from(digit)])));
    writeln!(text)
}
