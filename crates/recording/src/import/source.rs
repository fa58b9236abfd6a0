use std::ops::Range;

use crate::{
    Annotation, Recording, Role, StartTime,
    limits::{MAX_DURATION_S, MAX_LOST_SAMPLES},
    log::{Contents, Edit, Mark, MarkKind, Study, clock},
    reader::{Description, Error, Samples},
    window::{self, Window},
};

/// About this many samples, over all channels, make a block: 1 MB.
pub(crate) const BLOCK_SAMPLES: u64 = 250_000;
const LONGEST_BLOCK_S: f64 = 60.0;

/// An open recording of any format.
pub struct Source<'a> {
    description: Description,
    samples: Box<dyn Samples + 'a>,
    pub(super) was_packed: bool,
}

/// One stretch of all channels, from [`Source::blocks`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Block {
    /// From the start of the recording.
    pub start_s: f64,
    /// Where the next block starts, or the recording ends.
    pub end_s: f64,
    /// Each channel's samples in this time. A lost one is NaN.
    pub channels: Vec<Vec<f32>>,
}

impl<'a> Source<'a> {
    pub(super) fn new(mut description: Description, samples: impl Samples + 'a) -> Self {
        if description.start.time.take_if(|time| !time.is_plausible()).is_some() {
            description.warnings.push("its start is no real date, and is left out".into());
        }
        description.annotations.sort_by(|a, b| a.onset_s.total_cmp(&b.onset_s));
        Self { description, samples: Box::new(samples), was_packed: false }
    }

    pub(super) fn of((description, samples): (Description, impl Samples + 'a)) -> Self {
        Self::new(description, samples)
    }

    /// A recording in memory, so that it can be exported.
    pub fn from_recording(recording: &'a Recording) -> Self {
        let description = Description {
            channels: recording.channel_infos(),
            lengths: recording.channels.iter().map(|c| c.samples.len() as u64).collect(),
            annotations: recording.annotations.clone(),
            study: Study::new(recording.person.as_deref().unwrap_or(""), "", ""),
            ..Description::default()
        };
        Self::new(description, recording)
    }

    /// Its channels, annotations and warnings, which are known without reading a sample.
    pub fn description(&self) -> &Description {
        &self.description
    }

    /// Whether it came out of a zip archive or a gzip file.
    pub fn was_packed(&self) -> bool {
        self.was_packed
    }

    /// The marks, settings and engine output, if this is a log.
    pub fn log(&self) -> Option<&Contents> {
        self.samples.log()
    }

    /// A log's marks, or what another format's annotations stand for.
    pub fn marks(&self) -> Vec<Mark> {
        if let Some(log) = self.log() {
            return log.marks.clone();
        }
        let mark = |annotation: &Annotation| {
            let mut mark = Mark::from_annotation(annotation);
            if self.description.is_closure_check(annotation) {
                mark.kind = MarkKind::Cue;
            }
            mark
        };
        self.description.annotations.iter().map(mark).collect()
    }

    /// Gives every rate and time by the computer's clock, if a log shows that the board's was off.
    /// The file is not changed, so nothing that is found from here on may be appended to it.
    pub fn use_true_time(&mut self) {
        let Some(log) = self.samples.log_mut() else { return };
        let Some(scale) = clock::time_scale(&log.clock) else { return };
        log.scale_times(scale);
        let found = &mut self.description;
        found.annotations = log.marks.iter().map(Mark::annotation).collect();
        found.channels.iter_mut().for_each(|channel| channel.rate_hz /= scale);
        for check in &mut found.closure_checks {
            *check = check.start * scale..check.end * scale;
        }
    }

    /// This time of the recording in UTC, as ISO 8601. `None` if its start or its time zone is unknown.
    pub fn utc(&self, time_s: f64) -> Option<String> {
        let start = self.description.start.time.filter(|time| time.utc_offset_min.is_some())?;
        let noted_s = self.log().and_then(|log| clock::unix_s(&log.clock, time_s));
        let unix_s = noted_s.unwrap_or(start.unix_ms as f64 / 1e3 + time_s);
        let time = Some(StartTime::new((unix_s * 1e3).round() as i64, 0));
        Some(time.filter(|time| time.is_plausible())?.to_string().replace("+00:00", "Z"))
    }

    /// For the channel at this index, if there is one. The file is not changed.
    pub fn set_role(&mut self, channel: usize, role: Role) {
        if let Some(info) = self.description.channels.get_mut(channel) {
            info.role = role;
        }
    }

    /// For exports. The file is not changed.
    pub fn set_study(&mut self, study: Study) {
        self.description.study = study;
    }

    /// For exports that are to be shared. The file is not changed.
    pub fn leave_out_date(&mut self) {
        self.use_true_time();
        if let Some(log) = self.samples.log_mut() {
            log.clock.clear();
        }
        self.description.start.time = None;
        // A title is often the date.
        self.description.study.title.clear();
    }

    /// For exports that are to be shared: drops the study's notes and the marks that are notes. The
    /// file is not changed.
    pub fn leave_out_notes(&mut self) {
        let is_note = |text: &str| text.starts_with("note: ") || text.starts_with("notes: ");
        self.description.study.notes.clear();
        self.description.annotations.retain(|it| !is_note(&it.text));
        if let Some(log) = self.samples.log_mut() {
            log.marks.retain(|mark| !is_note(&mark.annotation().text));
        }
    }

    /// Follows an edit that was [appended](crate::log::append_edit) to a log after it was opened.
    pub fn apply(&mut self, edit: Edit) {
        if let Some(log) = self.samples.log_mut() {
            log.apply(edit);
            self.description.annotations = log.marks.iter().map(Mark::annotation).collect();
        }
    }

    /// Gives `visit` each channel's index with short stretches of time, and the lowest and highest
    /// sample in each. False unless this is the first call for a log that was opened with
    /// [`outlines`](super::Options::outlines).
    pub fn take_outline(&mut self, mut visit: impl FnMut(usize, Range<f64>, [f32; 2])) -> bool {
        self.samples.take_outline(&mut visit)
    }

    /// Each channel from `start_s` up to but not including `end_s`, as far as it goes. The first
    /// sample is number [`samples_before(start_s)`](crate::ChannelInfo::samples_before).
    pub fn read(&mut self, start_s: f64, end_s: f64) -> Result<Vec<Vec<f32>>, Error> {
        let Description { channels, lengths, .. } = &self.description;
        let mut windows = Window::over(channels, lengths, start_s, end_s)?;
        self.samples.fill(&mut windows)?;
        Ok(window::samples(windows))
    }

    pub(crate) fn windows(&mut self, ranges: Vec<Range<u64>>) -> Result<Vec<Window>, Error> {
        let mut windows = Window::at(ranges, &self.description.lengths)?;
        self.samples.fill(&mut windows)?;
        Ok(windows)
    }

    /// The whole recording in order, about a megabyte at a time.
    pub fn blocks(&mut self) -> impl ExactSizeIterator<Item = Result<Block, Error>> {
        let total_hz: f64 = self.description.channels.iter().map(|info| info.rate_hz).sum();
        let block_s = (BLOCK_SAMPLES as f64 / total_hz).min(LONGEST_BLOCK_S);
        let duration_s = self.description.duration_s();
        (0..(duration_s / block_s).ceil() as usize).map(move |index| {
            let [start_s, end_s] = [index, index + 1].map(|edge| edge as f64 * block_s);
            Ok(Block {
                start_s,
                end_s: end_s.min(duration_s),
                channels: self.read(start_s, end_s)?,
            })
        })
    }

    /// Holds all of it in memory, up to [a limit](crate::limits::MAX_SAMPLES_IN_MEMORY).
    pub fn to_recording(&mut self) -> Result<Recording, Error> {
        let samples = self.read(0.0, f64::INFINITY)?;
        Ok(self.description.with_samples(samples))
    }

    pub(super) fn check_size(&self) -> Result<(), Error> {
        if self.description.duration_s() > MAX_DURATION_S + 1.0 {
            return Err(Error::Unusable("the recording is longer than the limit of a week".into()));
        }
        let total: u64 = self.description.lengths.iter().sum();
        if total.saturating_sub(self.samples.stored()) > MAX_LOST_SAMPLES {
            let problem =
                format!("its gaps span more than the limit of {MAX_LOST_SAMPLES} samples");
            return Err(Error::Unusable(problem));
        }
        Ok(())
    }
}

impl Samples for &Recording {
    fn fill(&mut self, windows: &mut [Window]) -> Result<(), Error> {
        for (window, channel) in windows.iter_mut().zip(&self.channels) {
            window.put(0, channel.samples.len() as u64, |index| channel.samples[index]);
        }
        Ok(())
    }

    fn stored(&self) -> u64 {
        self.channels.iter().map(|channel| channel.samples.len() as u64).sum()
    }
}
