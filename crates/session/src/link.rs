//! The health of a board's link, and why no samples are coming.

use std::fmt;

use serde::{Deserialize, Serialize};
use wakeful_boards::{TextCounts, TextDecoder};

/// How a board's link is doing. Every update of a board has one.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LinkReport {
    /// What the board calls itself, or its kind, once it has sent samples.
    pub board: Option<String>,
    /// What stops the board, to be sent before the link is closed. It may be nothing.
    pub stop_command: Vec<u8>,
    /// In percent, from a board that reports it.
    pub battery: Option<u8>,
    /// All that the session has taken. The page holds this against what it has sent, to see a lag.
    pub bytes: u64,
    /// A frame is one sample of every channel.
    pub frames: u64,
    /// Lines or packets that were damaged.
    pub rejected: u64,
    /// Frames that became gaps.
    pub lost: u64,
    /// By the computer's clock, once enough samples have come.
    pub measured_rate_hz: Option<f64>,
    /// What the protocol or the board states, if either does.
    pub nominal_rate_hz: Option<f64>,
    /// `None` while usable samples are coming, or are not yet overdue.
    pub problem: Option<LinkProblem>,
}

/// Why no usable samples are coming. Each displays as its cause and the next step.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum LinkProblem {
    /// The link is open, but the board has never sent a sample.
    Silent,
    /// The link is open, but the samples have ceased.
    Stopped,
    /// The link itself is lost.
    Disconnected,
    /// The headset says that it is off the skin.
    NoContact,
    /// The bytes are garbled, as they are at another baud rate.
    WrongBaud,
    /// Bytes arrive, but not in the protocol that was chosen or recognised.
    WrongFormat,
    /// Text arrives without line ends.
    EndlessLine,
    /// The values are all `nan`, `inf` or `ovf`.
    NotANumber,
    /// The lines differ in their labels or their number of values.
    IrregularLines,
    /// With the latest thing that the board said.
    NoNumbers(String),
    /// The rate is too low to carry the rhythms that the engine reads.
    TooSlow,
    /// The rate is over 20,000 samples a second.
    TooFast,
    /// Samples come in bursts, with pauses of over a second.
    Bursts,
}

impl LinkProblem {
    /// Whether the samples have only ceased, so that nothing is wrong with those that came.
    pub(crate) fn is_silence(&self) -> bool {
        matches!(self, Self::Stopped | Self::Disconnected)
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Received {
    pub bytes: u64,
    pub frames: u64,
    pub framing_errors: u64,
}

/// The last time that all was well, against which a problem is diagnosed.
#[derive(Default)]
pub(crate) struct Health {
    deadline_s: f64,
    received: Received,
    text: TextCounts,
}

impl Health {
    pub fn new(deadline_s: f64) -> Self {
        Self { deadline_s, ..Self::default() }
    }

    pub fn reset(&mut self, deadline_s: f64, received: Received, text: Option<&TextDecoder>) {
        *self =
            Self { deadline_s, received, text: text.map(TextDecoder::counts).unwrap_or_default() };
    }

    pub fn count_from(&mut self, received: Received) {
        self.received = received;
    }

    pub fn postpone(&mut self, deadline_s: f64) {
        self.deadline_s = self.deadline_s.max(deadline_s);
    }

    pub fn is_overdue(&self, now_s: f64) -> bool {
        now_s >= self.deadline_s
    }

    /// Explains why what has arrived since gave no samples.
    pub fn diagnose(&self, received: Received, text: Option<&TextDecoder>) -> LinkProblem {
        let bytes = received.bytes - self.received.bytes;
        if received.framing_errors - self.received.framing_errors > 2 {
            return LinkProblem::WrongBaud;
        }
        let decoder = match text {
            Some(decoder) if bytes >= 2 => decoder,
            // The rest of a frame, or the answer to a command, is no stream.
            None if bytes >= 256 => return LinkProblem::WrongFormat,
            _ if received.frames == 0 => return LinkProblem::Silent,
            _ => return LinkProblem::Stopped,
        };
        let now = decoder.counts();
        let since = |count: fn(&TextCounts) -> u64| count(&now).saturating_sub(count(&self.text));
        // A few bytes of noise at power-up, or a micro sign, are not a wrong baud rate.
        if bytes >= 8 && 4 * since(|counts| counts.binary_bytes) > since(|counts| counts.bytes) {
            LinkProblem::WrongBaud
        } else if since(|counts| counts.not_a_number) > 0 {
            LinkProblem::NotANumber
        } else if since(|counts| counts.misshapen) > 3 {
            LinkProblem::IrregularLines
        } else if since(|counts| counts.overlong) > 0 || decoder.unfinished_bytes() > 200 {
            LinkProblem::EndlessLine
        } else if since(|counts| counts.rejected) > 0 {
            LinkProblem::NoNumbers(decoder.message().chars().take(80).collect())
        } else {
            LinkProblem::TooSlow
        }
    }
}

impl fmt::Display for LinkProblem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = match self {
            Self::Silent => {
                "The link is open, but no samples are arriving. Check that the board is on. One that \
                 waits to be started, such as a Chords board or a Cyton, must be chosen by name. An \
                 HC-05 may appear as two ports: try the other one."
            }
            Self::Stopped => {
                "The board has stopped sending. Check its battery and its cable or Bluetooth range; \
                 monitoring resumes when data does."
            }
            Self::Disconnected => {
                "The board was unplugged, switched off or went out of range. Wakeful keeps trying \
                 to reconnect, and the recording goes on when it does."
            }
            Self::NoContact => {
                "The headset reports no contact with the skin. Reseat its forehead sensor and ear clip."
            }
            Self::WrongBaud => {
                "The bytes arriving are neither text nor a format that Wakeful knows, so the baud \
                 rate is probably wrong. Choose the number in the sketch's Serial.begin(); a \
                 Bluetooth module must itself be set to that. For a binary format of your own, \
                 describe its frame on the start screen."
            }
            Self::WrongFormat => {
                "Bytes are arriving, but not in the expected format. Check the kind of board, the \
                 baud rate and any frame that you described."
            }
            Self::EndlessLine => {
                "The board sends one endless line. End each sample with Serial.println() rather \
                 than Serial.print()."
            }
            Self::NotANumber => {
                "The board sends only nan, inf or ovf. Look for a division by zero or an unstable \
                 filter in its sketch."
            }
            Self::IrregularLines => {
                "The lines differ in their labels or their number of values, or hold more than 32. \
                 Print every channel on one line, the same way each time."
            }
            Self::NoNumbers(message) => {
                write!(f, "The board sends text, but no lines of numbers. ")?;
                if !message.is_empty() {
                    write!(f, "It last said “{message}”. ")?;
                }
                "Its sketch should print values such as 512 or O1:512,O2:498."
            }
            Self::TooSlow => {
                "The board sends too few samples: 45 a second are needed. Shorten the sketch's \
                 delay(), print less on each line, or raise the baud rate."
            }
            Self::TooFast => {
                "The board sends more than 20,000 samples a second. Pace its sketch to about 250."
            }
            Self::Bursts => {
                "The board sends its samples in bursts, with pauses of over a second, so an alarm \
                 would come too late. Its sketch should print each sample as soon as it is taken."
            }
        };
        f.write_str(text)
    }
}
