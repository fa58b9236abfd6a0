//! What a decoder gives, whatever the format.

use crate::Decoded;

/// What the frames that follow hold.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Description {
    /// What the board calls itself, or its kind.
    pub board: String,
    /// A name is empty where the board gives none.
    pub columns: Vec<String>,
    /// `uV`, or `counts` where the gain is not known.
    pub unit: &'static str,
    /// The rate that the protocol or the board states, which its clock may miss.
    pub nominal_rate_hz: Option<f64>,
    /// The counter repeats after this many frames, so it cannot show a loss of that many.
    pub counter_period: Option<u64>,
}

impl Description {
    pub(crate) fn of_counts(board: &str, columns: Vec<String>) -> Self {
        Self { board: board.into(), columns, unit: "counts", ..Self::default() }
    }

    /// The columns' names, with `value 1` and so on for those that have none.
    pub fn names(&self) -> Vec<String> {
        let name = |(index, name): (usize, &String)| match name.as_str() {
            "" => format!("value {}", index + 1),
            name => name.into(),
        };
        self.columns.iter().enumerate().map(name).collect()
    }
}

/// What a [`Decoder`](crate::Decoder) finds in the bytes.
#[derive(Debug, PartialEq)]
#[non_exhaustive]
pub enum Output<'a> {
    /// Comes before the first frame, and whenever it changes.
    Description(&'a Description),
    /// One sample of each column; one that is missing is NaN.
    Frame(&'a [f32]),
    /// Frames are missing here, going by the counter or by the bytes that were unreadable.
    Lost(u64),
    /// The counter started over, so it does not say how much is missing.
    Restarted,
    /// Whether the headset touches skin, when that changes.
    Contact(bool),
    /// What is left in the board's battery, in percent.
    Battery(u8),
    /// A button on the board.
    Marker(&'a str),
}

/// Where a format puts what it has read.
pub(crate) struct Sink<'a> {
    pub description: &'a mut Option<Description>,
    pub frames: &'a mut u64,
    /// Nothing can be missing ahead of a description's first frame.
    pub has_frames: &'a mut bool,
    /// Room for a frame, kept so that none allocates.
    pub values: &'a mut Vec<f32>,
    pub emit: &'a mut dyn FnMut(Output),
}

impl Sink<'_> {
    pub fn describe(&mut self, description: Description) {
        if self.description.as_ref() != Some(&description) {
            (self.emit)(Output::Description(self.description.insert(description)));
            *self.has_frames = false;
        }
    }

    pub fn frame(&mut self, values: impl IntoIterator<Item = f32>) {
        self.values.clear();
        self.values.extend(values);
        *self.frames += 1;
        *self.has_frames = true;
        (self.emit)(Output::Frame(self.values));
    }

    pub fn lose(&mut self, frames: u64) {
        if frames > 0 && *self.has_frames {
            (self.emit)(Output::Lost(frames));
        }
    }

    pub fn tell(&mut self, output: Output) {
        (self.emit)(output);
    }

    pub fn take_text(&mut self, decoded: Decoded) {
        match decoded {
            Decoded::Columns(names) => {
                self.describe(Description::of_counts("Text lines", names.to_vec()));
            }
            Decoded::Frame(values) if values.iter().all(|value| value.is_nan()) => self.lose(1),
            Decoded::Frame(values) => self.frame(values.iter().copied()),
        }
    }
}
