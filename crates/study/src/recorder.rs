//! Puts a session into a log. Its failures are reported, never raised: monitoring comes first.

use std::io::{self, Write};

use serde::Serialize;
use wakeful_detect::{CheckFailure, CheckResult, Decision, Event, Model, Options};
use wakeful_recording::{
    ChannelInfo, Role, StartTime,
    log::{CLOSURE_CHECK, ClockReading, Mark, MarkKind, Output, Start, Study, Writer},
};

const DRAFT_REMARK: &str = "The recording broke off before the sample rate had been measured, so the \
                            rate of its first seconds is an estimate.";

type DraftSink = Box<dyn FnMut(&[u8]) -> io::Result<()>>;

/// Writes one session's samples, decisions and marks.
pub struct Recorder {
    writer: Writer<Box<dyn Write>>,
    drafts: Option<DraftSink>,
    /// Why the latest flush failed.
    failure: Option<String>,
    /// Why some entry was not taken.
    refusal: Option<String>,
    start: Start,
    /// From that start until the first sample.
    delay_ms: i64,
    has_signal: bool,
}

impl Recorder {
    /// The sink must be empty.
    pub fn new(sink: impl Write + 'static, start: &Start, study: &Study) -> io::Result<Self> {
        Self::with_writer(Writer::new(Box::new(sink) as Box<dyn Write>, start)?, start, study)
    }

    /// Carries on a recording that broke off at `time_s`. The sink writes after its last byte.
    pub fn resume(
        sink: impl Write + 'static,
        start: &Start,
        study: &Study,
        time_s: f64,
    ) -> io::Result<Self> {
        let writer = Writer::resume(Box::new(sink) as Box<dyn Write>, start, time_s)?;
        Ok(Self { has_signal: time_s > 0.0, ..Self::with_writer(writer, start, study)? })
    }

    /// Lets [`Self::draft`] work. `write` must put its bytes after the end of the log, where the
    /// next draft, or the next write to the log's sink, takes their place.
    pub fn keep_drafts(&mut self, write: impl FnMut(&[u8]) -> io::Result<()> + 'static) {
        self.drafts = Some(Box::new(write));
    }

    /// Stores all the samples so far, while their rate is still being measured. Call it after each
    /// flush until the first layout.
    pub fn draft(&mut self, channels: &[ChannelInfo], samples: &[Vec<f32>]) {
        let remark = Mark::new(MarkKind::Note, 0.0, 0.0, DRAFT_REMARK, None);
        // There is no draft of a rate out of range, or once the samples have their layout.
        if let (Some(write), Ok(draft)) =
            (&mut self.drafts, self.writer.draft(channels, samples, &remark))
        {
            match write(&draft) {
                Ok(()) => self.has_signal = true,
                Err(error) => self.failure = Some(error.to_string()),
            }
        }
    }

    /// When the first sample came or, before it has, when the recording was begun.
    pub fn start_time(&self) -> Option<StartTime> {
        let mut time = self.start.time?;
        time.unix_ms = time.unix_ms.saturating_add(self.delay_ms);
        Some(time)
    }

    /// The first sample came this long after the recording was begun.
    pub fn delay_start(&mut self, seconds: f64) {
        let mut start = self.start.clone();
        self.delay_ms = (1000.0 * seconds) as i64;
        start.time = self.start_time();
        self.append(|writer| writer.start(&start));
    }

    /// Sets the title, the participant, the condition and the notes; the latest stands.
    pub fn study(&mut self, study: &Study) {
        self.append(|writer| writer.study(study));
    }

    /// Notes, as JSON, the settings that hold from `time_s` on.
    pub fn settings(&mut self, time_s: f64, settings: &impl Serialize) {
        self.append(|writer| writer.settings(time_s, &serde_json::to_string(settings)?));
    }

    /// Notes which program and weights give the decisions from now on.
    pub fn models(&mut self, time_s: f64, options: &Options) {
        let identity = |model: &Model| {
            let (card, crc32) = (model.card(), format!("{:08x}", model.checksum()?));
            Ok(
                serde_json::json!({ "task": card.task, "seed": card.seed, "steps": card.steps, "crc32": crc32 }),
            )
        };
        let models: Result<Vec<_>, _> =
            options.models_in_use().and_then(|it| it.iter().map(identity).collect());
        self.append(|writer| {
            let models = models.map_err(io::Error::other)?;
            let version = env!("CARGO_PKG_VERSION");
            let json = serde_json::json!({ "wakeful": version, "detector": options.detector, "models": models });
            writer.model(time_s, &json.to_string())
        });
    }

    /// The next samples are of these channels, and the first of them is at `time_s`.
    pub fn layout(&mut self, time_s: f64, channels: &[ChannelInfo]) {
        self.has_signal = true;
        self.append(|writer| writer.layout(time_s, channels));
    }

    /// Changes the role of the channel at this index. Its samples run on unbroken.
    pub fn role(&mut self, time_s: f64, channel: usize, role: Role) {
        self.append(|writer| writer.role(time_s, channel, role));
    }

    /// The next samples of each channel. A lost one is NaN.
    pub fn samples(&mut self, channels: &[Vec<f32>]) {
        self.append(|writer| writer.samples(channels));
    }

    /// The next `lost` samples of each channel never came.
    pub fn gap(&mut self, lost: &[u64]) {
        self.append(|writer| writer.gap(lost));
    }

    /// The sample at `time_s` came at this time, in seconds since 1970.
    pub fn clock(&mut self, time_s: f64, unix_s: f64) {
        self.append(|writer| writer.clock(ClockReading { time_s, unix_s }));
    }

    /// Marks may come in any order.
    pub fn mark(&mut self, mark: &Mark) {
        self.append(|writer| writer.mark(mark));
    }

    /// Stores what the engine found, as a mark.
    pub fn event(&mut self, event: &Event) {
        self.mark(&Mark::new(
            MarkKind::EyeEvent,
            event.onset_s,
            event.duration_s,
            event.name(),
            None,
        ));
    }

    /// Stores one step of the engine, with its events and any closure check's result.
    pub fn decision(&mut self, decision: &Decision) {
        let &Decision { time_s, eyes_closed, drowsiness, .. } = decision;
        let quality = decision.channels.iter().map(|report| name_of(report.quality)).collect();
        let output = Output::new(
            time_s,
            eyes_closed,
            drowsiness,
            &name_of(decision.findings.state),
            quality,
        );
        self.append(|writer| writer.output(&output));
        decision.events.iter().for_each(|event| self.event(event));
        decision.check.iter().for_each(|result| self.check(time_s, result));
    }

    /// What could not be written is lost, and becomes a gap if writing works again.
    pub fn flush(&mut self) {
        self.failure = self.writer.flush().err().map(|error| error.to_string());
    }

    /// Why something was not stored.
    pub fn problem(&self) -> Option<&str> {
        self.failure.as_deref().or(self.refusal.as_deref())
    }

    /// Whether there has been anything to record but settings.
    pub fn has_signal(&self) -> bool {
        self.has_signal
    }

    fn with_writer(
        mut writer: Writer<Box<dyn Write>>,
        start: &Start,
        study: &Study,
    ) -> io::Result<Self> {
        writer.study(study)?;
        Ok(Self {
            writer,
            drafts: None,
            failure: None,
            refusal: None,
            start: start.clone(),
            delay_ms: 0,
            has_signal: false,
        })
    }

    /// The cue is for replay and the note for people. A replay could not cut a check short as it
    /// was, so such a check leaves no cue.
    fn check(&mut self, time_s: f64, result: &CheckResult) {
        if result.failure != Some(CheckFailure::Interrupted) {
            let (start_s, end_s) = (result.cue.start_s(), result.cue.end_s());
            self.mark(&Mark::new(MarkKind::Cue, start_s, end_s - start_s, CLOSURE_CHECK, None));
        }
        let verdict = if result.passed {
            format!("passed on {}", result.channels.join(", "))
        } else {
            "failed".into()
        };
        let text = format!("Closure check {verdict}. {}", result.reason);
        self.mark(&Mark::new(MarkKind::Note, time_s, 0.0, &text, result.alarm_after_s));
    }

    fn append(&mut self, entry: impl FnOnce(&mut Writer<Box<dyn Write>>) -> io::Result<()>) {
        if let Err(error) = entry(&mut self.writer) {
            self.refusal = Some(error.to_string());
        }
    }
}

/// The name that a state or a quality has in JSON.
pub(crate) fn name_of(value: impl Serialize) -> String {
    let name = serde_json::to_value(value).unwrap_or_default();
    name.as_str().unwrap_or_default().into()
}
