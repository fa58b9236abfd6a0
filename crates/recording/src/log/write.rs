use std::io::{self, Write};

use serde::Serialize;

use super::{
    ClockReading, Contents, Edit, Layout, Mark, Output, Snapshot, Start, Study,
    buffer::SampleBuffer,
    frame::{self, tag},
};
use crate::{ChannelInfo, Role, limits::MAX_DURATION_S};

/// The start, study and layout are repeated this often, so that damage to one copy costs nothing
/// and a summary needs only the end of the file.
pub(super) const RECAP_EVERY_BYTES: usize = 32 * 1024;

/// Collects entries, and gives them to the sink only in [`flush`](Self::flush).
///
/// A failed flush loses what it held and nothing else: the writer stays usable, and later samples
/// keep their times.
pub struct Writer<W> {
    sink: W,
    has_header: bool,
    unwritten: Vec<u8>,
    bytes_since_recap: usize,
    start: Start,
    study: Study,
    settings: Option<Snapshot>,
    model: Option<Snapshot>,
    layout: Option<Layout>,
    first_segment: u32,
    buffer: SampleBuffer,
}

impl<W: Write> Writer<W> {
    /// Begins a log in an empty sink, and flushes.
    pub fn new(sink: W, start: &Start) -> io::Result<Self> {
        let mut writer = Self::unflushed(sink, start);
        writer.recap()?;
        writer.flush()?;
        Ok(writer)
    }

    fn unflushed(sink: W, start: &Start) -> Self {
        Self {
            sink,
            has_header: false,
            unwritten: Vec::new(),
            bytes_since_recap: 0,
            start: start.clone(),
            study: Study::default(),
            settings: None,
            model: None,
            layout: None,
            first_segment: 0,
            buffer: SampleBuffer::new(0),
        }
    }

    /// Carries on a log, whole or cut, whose samples reach `time_s` or a little further. `end_of_log`
    /// writes after its last byte. Samples that are written again take the place of the old.
    pub fn resume(end_of_log: W, start: &Start, time_s: f64) -> io::Result<Self> {
        let mut writer = Self::new(end_of_log, start)?;
        // The old part need not be read for its segments: none has lasted under a millisecond.
        writer.first_segment = (1000.0 * time_s.clamp(0.0, MAX_DURATION_S)) as u32 + 1;
        Ok(writer)
    }

    /// The same for a log that has been read, and that nothing else is writing.
    pub fn resume_after(end_of_log: W, log: &Contents) -> Self {
        let mut writer = Self::unflushed(end_of_log, &log.start);
        writer.has_header = true;
        writer.study = log.study.clone();
        let segments = log.layouts.iter().map(|layout| layout.segment.saturating_add(1));
        writer.first_segment = segments.max().unwrap_or(0);
        writer
    }

    /// Entries that make these the log's first samples, for a stream whose rate is only estimated
    /// so far. They may stand at the end of the file only until the writer next writes to it.
    pub fn draft(
        &self,
        channels: &[ChannelInfo],
        samples: &[Vec<f32>],
        remark: &Mark,
    ) -> io::Result<Vec<u8>> {
        let (segment, channels) = (self.first_segment, channels.to_vec());
        let layout = Layout { segment, start_s: 0.0, time_s: 0.0, channels };
        require(self.layout.is_none() && layout.is_valid(), "there can be no such draft")?;
        require(samples.len() == layout.channels.len(), "the samples do not fit the layout")?;
        let (mut entries, mut buffer) = (Vec::new(), SampleBuffer::new(samples.len()));
        append_json(&mut entries, tag::LAYOUT, &layout)?;
        append_json(&mut entries, tag::MARK, remark)?;
        buffer.add(&layout, samples, &mut entries)?;
        buffer.seal(&layout, &mut entries)?;
        Ok(entries)
    }

    /// Corrects the start; the latest stands.
    pub fn start(&mut self, start: &Start) -> io::Result<()> {
        self.start = start.clone();
        append_json(&mut self.unwritten, tag::START, start)
    }

    /// Sets the title, the participant, the condition and the notes; the latest stands.
    pub fn study(&mut self, study: &Study) -> io::Result<()> {
        append_json(&mut self.unwritten, tag::STUDY, study)?;
        self.study = study.clone();
        Ok(())
    }

    /// Notes the settings that hold from `time_s` on.
    pub fn settings(&mut self, time_s: f64, json: &str) -> io::Result<()> {
        self.settings = Some(self.snapshot(tag::SETTINGS, time_s, json)?);
        Ok(())
    }

    /// Notes which program and weights decide from `time_s` on.
    pub fn model(&mut self, time_s: f64, json: &str) -> io::Result<()> {
        self.model = Some(self.snapshot(tag::MODEL, time_s, json)?);
        Ok(())
    }

    /// The next samples are of these channels, and the first of them is at `time_s`.
    pub fn layout(&mut self, time_s: f64, channels: &[ChannelInfo]) -> io::Result<()> {
        let segment = self.layout.as_ref().map_or(self.first_segment, |layout| layout.segment + 1);
        let layout = Layout { segment, start_s: time_s, time_s, channels: channels.to_vec() };
        require(layout.is_valid(), "a layout's time, rates or channel count is out of range")?;
        self.seal_samples()?;
        // Twice, since the segment may end before the next recap.
        append_json(&mut self.unwritten, tag::LAYOUT, &layout)?;
        append_json(&mut self.unwritten, tag::LAYOUT, &layout)?;
        (self.layout, self.buffer) = (Some(layout), SampleBuffer::new(channels.len()));
        Ok(())
    }

    /// Changes one channel's role. Its samples run on unbroken.
    pub fn role(&mut self, time_s: f64, channel: usize, role: Role) -> io::Result<()> {
        require(
            channel < self.buffer.channel_count() && time_s.is_finite(),
            "no such channel or time",
        )?;
        let Some(layout) = &mut self.layout else { return Ok(()) };
        (layout.time_s, layout.channels[channel].role) = (time_s, role);
        append_json(&mut self.unwritten, tag::LAYOUT, layout)
    }

    /// The next samples of each channel. A lost sample is NaN; a run of them takes almost no room.
    pub fn samples(&mut self, channels: &[impl AsRef<[f32]>]) -> io::Result<()> {
        require(
            channels.len() == self.buffer.channel_count(),
            "the samples do not fit the layout",
        )?;
        let Some(layout) = &self.layout else { return Ok(()) };
        self.buffer.add(layout, channels, &mut self.unwritten)
    }

    /// The next `lost` samples of each channel never came.
    pub fn gap(&mut self, lost: &[u64]) -> io::Result<()> {
        require(lost.len() == self.buffer.channel_count(), "the gap does not fit the layout")?;
        self.buffer.skip(lost);
        Ok(())
    }

    /// Marks may come in any order. One whose time is not a number is refused.
    pub fn mark(&mut self, mark: &Mark) -> io::Result<()> {
        require((mark.onset_s + mark.duration_s).is_finite(), "a mark's time is not a number")?;
        append_json(&mut self.unwritten, tag::MARK, mark)
    }

    /// Notes the computer's time.
    pub fn clock(&mut self, reading: ClockReading) -> io::Result<()> {
        require((reading.time_s + reading.unix_s).is_finite(), "a clock's time is not a number")?;
        append_json(&mut self.unwritten, tag::CLOCK, &reading)
    }

    /// Stores one step of the engine.
    pub fn output(&mut self, output: &Output) -> io::Result<()> {
        frame::append(&mut self.unwritten, tag::OUTPUT, &output.payload())
    }

    /// Writes all that was appended, and flushes the sink.
    pub fn flush(&mut self) -> io::Result<()> {
        self.seal_samples()?;
        self.bytes_since_recap += self.unwritten.len();
        if self.bytes_since_recap >= RECAP_EVERY_BYTES + 8 * self.study.notes.len() {
            self.recap()?;
        }
        let written = self.write_unwritten();
        self.unwritten.clear();
        if written.is_err() {
            self.restate()?;
        }
        written
    }

    /// Carries on in another, empty sink, and returns the old one as it is. What was not flushed
    /// goes to the new one. That is a whole log with the same times, so it begins with a gap.
    pub fn move_to(&mut self, sink: W) -> io::Result<W> {
        self.restate()?;
        self.has_header = false;
        Ok(std::mem::replace(&mut self.sink, sink))
    }

    /// It holds only what has been flushed.
    pub fn sink(&self) -> &W {
        &self.sink
    }

    /// Flushes, and returns the sink.
    pub fn finish(mut self) -> io::Result<W> {
        self.flush()?;
        Ok(self.sink)
    }

    fn write_unwritten(&mut self) -> io::Result<()> {
        if !self.has_header {
            self.sink.write_all(&frame::header())?;
            self.has_header = true;
        }
        self.sink.write_all(&self.unwritten)?;
        self.sink.flush()
    }

    fn snapshot(&mut self, tag: u8, time_s: f64, json: &str) -> io::Result<Snapshot> {
        require(time_s.is_finite(), "the time is not a number")?;
        let snapshot = Snapshot { time_s, json: json.into() };
        append_json(&mut self.unwritten, tag, &snapshot)?;
        Ok(snapshot)
    }

    fn recap(&mut self) -> io::Result<()> {
        self.bytes_since_recap = 0;
        append_json(&mut self.unwritten, tag::START, &self.start)?;
        append_json(&mut self.unwritten, tag::STUDY, &self.study)?;
        self.layout.iter().try_for_each(|it| append_json(&mut self.unwritten, tag::LAYOUT, it))
    }

    /// Everything that stands, for a sink that may have none of it.
    fn restate(&mut self) -> io::Result<()> {
        for (tag, snapshot) in [(tag::SETTINGS, &self.settings), (tag::MODEL, &self.model)] {
            snapshot.iter().try_for_each(|it| append_json(&mut self.unwritten, tag, it))?;
        }
        self.recap()
    }

    fn seal_samples(&mut self) -> io::Result<()> {
        let Some(layout) = &self.layout else { return Ok(()) };
        self.buffer.seal(layout, &mut self.unwritten)
    }
}

/// Renames or relabels a finished log, whole or cut. `end_of_log` writes after its last byte.
pub fn append_study(end_of_log: impl Write, study: &Study) -> io::Result<()> {
    append_to_log(end_of_log, tag::STUDY, study)
}

/// Changes the marks of a finished log, whole or cut. `end_of_log` writes after its last byte.
pub fn append_edit(end_of_log: impl Write, edit: &Edit) -> io::Result<()> {
    let is_timed = |mark: &Mark| (mark.onset_s + mark.duration_s).is_finite();
    require(edit.added.iter().chain(&edit.removed).all(is_timed), "a mark's time is not a number")?;
    append_to_log(end_of_log, tag::EDIT, edit)
}

fn append_to_log(mut end_of_log: impl Write, tag: u8, value: &impl Serialize) -> io::Result<()> {
    let mut entry = Vec::new();
    append_json(&mut entry, tag, value)?;
    end_of_log.write_all(&entry)?;
    end_of_log.flush()
}

/// Adds a mark to a finished log, whole or cut. `end_of_log` writes after its last byte.
pub fn append_mark(end_of_log: impl Write, mark: &Mark) -> io::Result<()> {
    require((mark.onset_s + mark.duration_s).is_finite(), "a mark's time is not a number")?;
    append_to_log(end_of_log, tag::MARK, mark)
}

fn append_json(out: &mut Vec<u8>, tag: u8, value: &impl Serialize) -> io::Result<()> {
    frame::append(out, tag, &serde_json::to_vec(value)?)
}

fn require(condition: bool, problem: &'static str) -> io::Result<()> {
    condition.then_some(()).ok_or_else(|| io::Error::new(io::ErrorKind::InvalidInput, problem))
}
