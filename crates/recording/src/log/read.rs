use std::{
    collections::{BTreeMap, BTreeSet},
    io::{Read, Seek},
};

use super::{
    ClockReading, Edit, Error, Layout, Mark, MarkKind, Output, Snapshot, Start, Study,
    cued_closures,
    frame::{Frame, Frames, tag},
    outline::Outline,
    outputs::Outputs,
    runs::Runs,
    tracks::Tracks,
};
use crate::{
    ChannelInfo,
    window::{self, Window},
};

/// Everything in a log but its samples.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Contents {
    /// The latest that was written.
    pub start: Start,
    /// The latest that was written.
    pub study: Study,
    /// The protocol and the session's settings, at each change.
    pub settings: Vec<Snapshot>,
    /// Which program and weights gave the decisions, at each change.
    pub models: Vec<Snapshot>,
    /// Every change of columns, rate or role, in order.
    pub layouts: Vec<Layout>,
    /// By onset, as the edits have left them.
    pub marks: Vec<Mark>,
    /// The computer's time, by the signal's. Only a board's recording has it.
    pub clock: Vec<ClockReading>,
    outputs: Outputs,
    /// Those that have not been undone.
    edits: Vec<Edit>,
}

impl Contents {
    /// The engine's steps from `start_s` up to but not including `end_s`.
    pub fn outputs(&self, start_s: f64, end_s: f64) -> impl ExactSizeIterator<Item = Output> {
        self.outputs.between(start_s, end_s)
    }

    /// The edit that an undo would take back.
    pub fn last_edit(&self) -> Option<&Edit> {
        self.edits.last()
    }

    pub(crate) fn scale_times(&mut self, scale: f64) {
        for mark in &mut self.marks {
            mark.onset_s *= scale;
            mark.duration_s *= scale;
        }
        for layout in &mut self.layouts {
            layout.start_s *= scale;
            layout.time_s *= scale;
        }
        for snapshot in self.settings.iter_mut().chain(&mut self.models) {
            snapshot.time_s *= scale;
        }
        self.clock.iter_mut().for_each(|reading| reading.time_s *= scale);
        self.outputs.scale_times(scale);
    }

    pub(crate) fn apply(&mut self, edit: Edit) {
        edit.apply(&mut self.marks);
        if edit.is_undo {
            self.edits.pop();
        } else {
            self.edits.push(edit);
        }
    }
}

/// A log that has been indexed. Its samples stay in the file.
pub struct Log<R> {
    /// Its marks, settings and the engine's output.
    pub contents: Contents,
    /// What was damaged or cut off.
    pub warnings: Vec<String>,
    frames: Frames<R>,
    pub(super) tracks: Tracks,
    pub(super) outline: Option<Outline>,
    /// By start.
    index: Vec<Indexed>,
}

struct Indexed {
    offset: u64,
    start_s: f64,
    /// Once sorted, the latest end of this entry and all before it.
    reach_s: f64,
}

impl<R: Read + Seek> Log<R> {
    /// Reads the file once, keeping every whole entry.
    pub fn open(file: R) -> Result<Self, Error> {
        Self::scan(file, false)
    }

    pub(crate) fn scan(file: R, outlines: bool) -> Result<Self, Error> {
        let mut frames = Frames::open(file)?;
        let Scan { mut contents, mut index, counts, damage, edits, outline, .. } =
            Scan::of(&mut frames, outlines)?;
        drop_repeats(&mut contents.marks);
        contents.marks.sort_by(|a, b| a.onset_s.total_cmp(&b.onset_s));
        edits.into_iter().for_each(|edit| contents.apply(edit));
        cued_closures::rename(&mut contents.marks);
        contents.outputs.sort();
        contents.clock.sort_by(|a, b| a.time_s.total_cmp(&b.time_s));
        index.sort_by(|a, b| a.start_s.total_cmp(&b.start_s));
        let mut reach_s = 0.0;
        for entry in &mut index {
            reach_s = entry.reach_s.max(reach_s);
            entry.reach_s = reach_s;
        }
        let tracks = Tracks::new(&contents.layouts, &counts);

        let mut warnings = Vec::from_iter(damage.map(|Damage { offset, time_s, places }| {
            format!(
                "byte {offset}: the log is damaged after {time_s:.1} s ({places} in all); what was \
                 there is left out, and later samples keep their times"
            )
        }));
        if frames.position < frames.file_bytes {
            let offset = frames.position;
            warnings.push(format!("byte {offset}: the log is cut short; all before it was read"));
        }
        if tracks.unplaced > 0 {
            let columns = tracks.unplaced;
            warnings.push(format!("{columns} columns have no usable layout and were left out"));
        }
        Ok(Self { contents, warnings, frames, tracks, outline, index })
    }

    /// The channels of all layouts, with their latest roles.
    pub fn channels(&self) -> &[ChannelInfo] {
        &self.tracks.channels
    }

    /// How many samples each channel has, gaps included.
    pub fn lengths(&self) -> &[u64] {
        &self.tracks.lengths
    }

    /// That of the longest channel, gaps included.
    pub fn duration_s(&self) -> f64 {
        window::duration_s(self.channels(), self.lengths())
    }

    /// Each channel from `start_s` up to but not including `end_s`, as far as it goes.
    pub fn read(&mut self, start_s: f64, end_s: f64) -> Result<Vec<Vec<f32>>, Error> {
        let mut windows = Window::over(self.channels(), self.lengths(), start_s, end_s)?;
        self.fill(&mut windows)?;
        Ok(window::samples(windows))
    }

    pub(crate) fn file_bytes(&self) -> u64 {
        self.frames.file_bytes
    }

    pub(crate) fn fill(&mut self, windows: &mut [Window]) -> Result<(), Error> {
        let (mut start_s, mut end_s) = (f64::INFINITY, 0.0_f64);
        for (window, info) in windows.iter().zip(self.channels()) {
            if !window.samples.is_empty() {
                // A segment begins at the nearest sample, so it may lie a little off its time.
                start_s = start_s.min((window.first as f64 - 1.0) / info.rate_hz);
                end_s = end_s.max((window.end() as f64 + 1.0) / info.rate_hz);
            }
        }
        let first = self.index.partition_point(|entry| entry.reach_s < start_s);
        let entries = self.index[first..].iter().take_while(|entry| entry.start_s <= end_s);
        let mut offsets: Vec<u64> = entries.map(|entry| entry.offset).collect();
        // In the order of writing, so that where two layouts overlap, the later one stands.
        offsets.sort_unstable();
        for offset in offsets {
            self.frames.position = offset;
            let frame = self.frames.next()?.filter(|frame| frame.offset == offset);
            let entry = frame.and_then(|frame| Runs::parse(tag::SAMPLES, frame.payload));
            let entry = entry.ok_or_else(|| {
                std::io::Error::other(format!("byte {offset}: the log changed while it was open"))
            })?;
            for run in entry.runs {
                let place = self.tracks.places.get(&(entry.segment, run.channel));
                let Some(place) = place.filter(|place| run.first < place.count) else { continue };
                let sample = |index: usize| f32::from_le_bytes(run.values[index]);
                windows[place.channel].put(place.offset + run.first, run.count, sample);
            }
        }
        Ok(())
    }
}

struct Damage {
    offset: u64,
    time_s: f64,
    places: usize,
}

/// One pass from where `frames` stands to the end.
#[derive(Default)]
pub(super) struct Scan {
    pub contents: Contents,
    pub end_s: f64,
    pub has_start: bool,
    pub has_study: bool,
    index: Vec<Indexed>,
    counts: BTreeMap<(u32, usize), u64>,
    damage: Option<Damage>,
    edits: Vec<Edit>,
    outline: Option<Outline>,
}

impl Scan {
    pub fn of(frames: &mut Frames<impl Read + Seek>, outlines: bool) -> Result<Self, Error> {
        let mut scan = Self { outline: outlines.then(Outline::default), ..Self::default() };
        while let Some(frame) = frames.next()? {
            let time_s = scan.end_s;
            if scan.add(&frame).is_none() || frame.skipped > 0 {
                let offset = frame.offset - frame.skipped;
                scan.damage.get_or_insert(Damage { offset, time_s, places: 0 }).places += 1;
            }
        }
        Ok(scan)
    }

    /// `None` for an entry of a known type that makes no sense.
    fn add(&mut self, frame: &Frame<'_>) -> Option<()> {
        let (contents, payload) = (&mut self.contents, frame.payload);
        match frame.tag {
            tag::START => (contents.start, self.has_start) = (parse(payload)?, true),
            tag::STUDY => (contents.study, self.has_study) = (parse(payload)?, true),
            tag::SETTINGS => push_if_new(&mut contents.settings, parse(payload)?),
            tag::MODEL => push_if_new(&mut contents.models, parse(payload)?),
            tag::LAYOUT => push_if_new(&mut contents.layouts, Layout::parse(payload)?),
            tag::MARK => contents.marks.push(parse(payload)?),
            tag::EDIT => self.edits.push(parse(payload)?),
            tag::CLOCK => contents.clock.push(parse(payload)?),
            tag::OUTPUT => contents.outputs.add(payload)?,
            tag::SAMPLES | tag::GAPS => {
                let entry = Runs::parse(frame.tag, payload)?;
                self.outline.iter_mut().for_each(|outline| outline.add(&entry, &contents.layouts));
                let Runs { segment, start_s, end_s, runs } = entry;
                for run in runs {
                    let count = self.counts.entry((segment, run.channel)).or_default();
                    *count = (run.first + run.count).max(*count);
                }
                self.end_s = self.end_s.max(end_s);
                if frame.tag == tag::SAMPLES {
                    self.index.push(Indexed { offset: frame.offset, start_s, reach_s: end_s });
                }
            }
            _ => {}
        }
        Some(())
    }
}

/// A worker that is replaced may have written a mark that its successor is then given again.
fn drop_repeats(marks: &mut Vec<Mark>) {
    use MarkKind::{Alert, Answer, Kss};
    let mut seen = BTreeSet::new();
    marks.retain(|mark| {
        let times = [mark.onset_s, mark.duration_s].map(f64::to_bits);
        !matches!(mark.kind, Alert | Kss | Answer) || seen.insert((times, mark.annotation().text))
    });
}

fn parse<T: serde::de::DeserializeOwned>(payload: &[u8]) -> Option<T> {
    serde_json::from_slice(payload).ok()
}

fn push_if_new<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if list.last() != Some(&item) {
        list.push(item);
    }
}
