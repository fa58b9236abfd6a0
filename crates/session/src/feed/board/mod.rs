//! A board on a live link.

mod bursts;
mod columns;
mod pace;
mod resuming;
mod sleep;
mod stream;

use wakeful_boards::{Conversation, Description, Order, Output, PlacedFrames, Timeline};
use wakeful_recording::{ChannelInfo, Role};

use self::{
    bursts::Bursts,
    columns::channels_from_columns,
    pace::{FRAMES_TO_JUDGE, Pace},
    sleep::SuspectedSleep,
    stream::Stream,
};
use super::Delivery;
use crate::{
    BoardConfig, LinkProblem, LinkReport, SourceNote,
    checkpoint::are_same_columns,
    link::{Health, Received},
};

/// Opening the port resets an Arduino, whose bootloader then waits about 2 s.
const BOOT_S: f64 = 4.0;
const PATIENCE_S: f64 = 2.0;
/// Room for all that a board says ahead of its first frame.
const PREAMBLE_BYTES: usize = 4096;
/// A shorter stretch says nothing of its rate.
const SHORTEST_DRAFT_S: f64 = 0.1;

pub(crate) struct Board {
    conversation: Conversation,
    intake: Intake,
    /// What the engine was last told to expect.
    stream: Option<Stream>,
    health: Health,
    is_lost: bool,
    /// Frames that come before this are from the time asleep.
    stale_until_s: f64,
    suspected_sleep: Option<SuspectedSleep>,
    known_roles: Vec<(String, Role)>,
    received: Received,
    bursts: Bursts,
    guessed_baud: Option<u32>,
    latest_bytes: Vec<u8>,
    /// Those bytes as they were when the columns were described, until they have been passed on.
    preamble: Option<Vec<u8>>,
    /// When the stream's first sample came.
    began_s: f64,
    /// The stream has the channels of the session that this one carries on.
    has_resumed_channels: bool,
    /// That session had started the board, and commands to start it would only interrupt it.
    is_running: bool,
}

/// The samples that wait for their rate to be measured.
pub(crate) struct Draft {
    pub channels: Vec<ChannelInfo>,
    pub samples: Vec<Vec<f32>>,
    pub duration_s: f64,
}

/// What the board is sending, on its way to a known rate and place in time.
struct Intake {
    source: Option<(Description, Timeline)>,
    pace: Pace,
    /// Frames that do not fit the stream, or came before there was one, end to end.
    waiting: Option<Vec<f32>>,
    is_off_the_skin: bool,
    battery: Option<u8>,
    /// When the first of these columns' frames came, and the link's count of frames with them.
    first_arrival: Option<(f64, u64)>,
    /// The channels of the session that this one carries on, until there is a stream.
    resumed: Vec<ChannelInfo>,
}

impl Board {
    pub fn new(config: BoardConfig, now_s: f64) -> Self {
        Self {
            conversation: Conversation::new(config.protocol, config.guessed_baud, now_s),
            intake: Intake {
                source: None,
                pace: Pace::new(config.rate_hz),
                waiting: Some(Vec::new()),
                is_off_the_skin: false,
                battery: None,
                first_arrival: None,
                resumed: Vec::new(),
            },
            stream: None,
            health: Health::new(now_s + BOOT_S),
            is_lost: false,
            stale_until_s: f64::NEG_INFINITY,
            suspected_sleep: None,
            known_roles: config.roles,
            received: Received::default(),
            bursts: Bursts::default(),
            guessed_baud: config.guessed_baud,
            latest_bytes: Vec::new(),
            preamble: None,
            began_s: now_s,
            has_resumed_channels: false,
            is_running: false,
        }
    }

    pub fn receive(&mut self, bytes: &[u8], now_s: f64, out: &mut Vec<Delivery>) {
        let (mut frames, mut is_described) = (0, false);
        self.conversation.receive(bytes, now_s, |output| {
            let has_slept = self.suspected_sleep.as_mut().is_some_and(|sleep| sleep.hear(&output));
            if (has_slept || now_s < self.stale_until_s)
                && matches!(output, Output::Frame(_) | Output::Lost(_))
            {
                return;
            }
            frames += usize::from(matches!(output, Output::Frame(_)));
            is_described |= matches!(output, Output::Description(_));
            self.intake.take(output, out);
        });
        self.latest_bytes.drain(..self.latest_bytes.len().saturating_sub(PREAMBLE_BYTES));
        self.latest_bytes.extend_from_slice(bytes);
        if is_described {
            self.preamble = Some(self.latest_bytes.clone());
        }
        self.received.bytes += bytes.len() as u64;
        self.received.frames += frames as u64;
        if frames > 0 {
            self.intake.pace.note_arrival(frames, now_s);
            self.bursts.note_arrival(frames, now_s);
            self.intake.first_arrival.get_or_insert((now_s, self.received.frames));
            self.expect_samples_by(now_s + PATIENCE_S);
            self.place(|timeline| timeline.settle(now_s), now_s, out);
        }
    }

    /// Call several times a second.
    pub fn advance(&mut self, now_s: f64, out: &mut Vec<Delivery>) {
        self.place(|timeline| timeline.settle(now_s), now_s, out);
        let is_needed = |order: &Order| !(self.is_running && matches!(order, Order::Write(_)));
        out.extend(self.conversation.poll(now_s).filter(is_needed).map(Delivery::Order));
        // The samples still go to the recording and the engine, whose alarm is better late than never.
        if self.bursts.are_too_far_apart(now_s) {
            out.push(Delivery::LinkLost);
        }
        if self.conversation.has_more_to_try() && self.conversation.is_greeting(now_s) {
            self.health.postpone(now_s + PATIENCE_S);
        }
        let clock_hz = self.clock_hz();
        let is_holding = self.intake.source.as_ref().is_some_and(|(_, it)| it.is_holding());
        if let Some(stream) = &mut self.stream {
            stream.watch(now_s, out);
            if !is_holding {
                stream.fill(now_s, clock_hz, out);
            }
        }
    }

    pub fn link_opened(&mut self, guessed_baud: Option<u32>, now_s: f64, out: &mut Vec<Delivery>) {
        // A problem stays on show while the link is reopened time after time in search of a cure.
        let was_routine = !self.conversation.is_open() && !self.conversation.has_more_to_try();
        if std::mem::take(&mut self.is_lost) || !was_routine {
            self.intake.pace.problem = None;
            self.expect_samples_by(now_s + BOOT_S);
        }
        self.place(Timeline::interrupt, now_s, out);
        if let Some((description, timeline)) = &mut self.intake.source
            && description.nominal_rate_hz.is_none()
        {
            timeline.measure_afresh();
        }
        self.conversation.opened(guessed_baud, now_s);
        (self.bursts, self.is_running) = (Bursts::default(), false);
    }

    pub fn link_lost(&mut self, now_s: f64, out: &mut Vec<Delivery>) {
        self.place(Timeline::interrupt, now_s, out);
        self.conversation.lost(now_s);
        self.is_lost = true;
        self.stream.iter_mut().for_each(|stream| stream.break_off(out));
    }

    pub fn bytes_lost(&mut self, to_framing_error: bool, now_s: f64) {
        self.conversation.bytes_lost(to_framing_error, now_s);
        self.received.framing_errors += u64::from(to_framing_error);
    }

    /// When the newest sample came.
    pub fn arrived_s(&self) -> f64 {
        self.intake.source.as_ref().map_or(0.0, |(_, timeline)| timeline.arrived_s())
    }

    /// When the first sample of the latest channels came.
    pub fn began_s(&self) -> f64 {
        self.began_s
    }

    /// When the newest sample that was delivered came, or would have.
    pub fn delivered_s(&self, now_s: f64) -> Option<f64> {
        self.stream.as_ref().map(|stream| now_s - stream.uncovered_s(now_s))
    }

    /// Whether each new frame goes straight on to the engine.
    pub fn is_flowing(&self, now_s: f64) -> bool {
        self.stream.is_some()
            && self.intake.waiting.is_none()
            && !self.is_lost
            && !self.is_behind(now_s)
    }

    pub fn take_preamble(&mut self) -> Option<Vec<u8>> {
        self.preamble.take()
    }

    /// `None` once there is a stream, and while the samples are of no use.
    pub fn draft(&self, now_s: f64) -> Option<Draft> {
        let (description, timeline) =
            self.intake.source.as_ref().filter(|_| self.stream.is_none())?;
        let (waiting, (first_s, frames)) =
            self.intake.waiting.as_ref().zip(self.intake.first_arrival)?;
        let span_s = timeline.arrived_s() - first_s;
        if span_s < SHORTEST_DRAFT_S || self.problem(now_s).is_some_and(|it| !it.is_silence()) {
            return None;
        }
        let rate_hz = timeline.rate_hz().unwrap_or((self.received.frames - frames) as f64 / span_s);
        let columns = description.columns.len();
        let samples = Stream::new(rate_hz, columns, now_s).columns_of(waiting);
        let (channels, _) =
            channels_from_columns(description, &samples, rate_hz, &self.known_roles);
        let duration_s = samples.first()?.len() as f64 / rate_hz;
        Some(Draft { channels, samples, duration_s })
    }

    /// Whether the engine's latest word is too old to be shown as true.
    pub fn is_behind(&self, now_s: f64) -> bool {
        self.stream.as_ref().is_some_and(|stream| stream.is_behind(now_s))
    }

    pub fn report(&self, now_s: f64) -> LinkReport {
        let description = self.intake.source.as_ref().map(|(description, _)| description);
        LinkReport {
            board: description.map(|description| description.board.clone()),
            stop_command: self.conversation.protocol().stop_command().into(),
            battery: self.intake.battery,
            bytes: self.received.bytes,
            frames: self.received.frames,
            rejected: self.conversation.rejected(),
            lost: self.stream.as_ref().map_or(0, |stream| stream.lost),
            measured_rate_hz: self.intake.pace.measured_hz,
            nominal_rate_hz: description.and_then(|description| description.nominal_rate_hz),
            problem: self.problem(now_s),
        }
    }

    fn problem(&self, now_s: f64) -> Option<LinkProblem> {
        if self.is_lost {
            Some(LinkProblem::Disconnected)
        } else if self.bursts.are_too_far_apart(now_s) {
            Some(LinkProblem::Bursts)
        } else if self.health.is_overdue(now_s) {
            Some(self.health.diagnose(self.received, self.conversation.decoder().as_text()))
        } else if self.intake.is_off_the_skin {
            Some(LinkProblem::NoContact)
        } else {
            self.intake.pace.problem.clone()
        }
    }

    /// The rate at which the stream's samples are really coming.
    fn clock_hz(&self) -> Option<f64> {
        self.intake.source.as_ref().filter(|_| self.intake.waiting.is_none())?.1.rate_hz()
    }

    fn place(
        &mut self,
        runs: impl FnOnce(&mut Timeline) -> Vec<PlacedFrames>,
        now_s: f64,
        out: &mut Vec<Delivery>,
    ) {
        let resumed_hz = self.intake.resumed_rate_hz();
        let Intake { source: Some((description, timeline)), pace, waiting, .. } = &mut self.intake
        else {
            return;
        };
        let runs = runs(timeline);
        if runs.is_empty() {
            return;
        }
        let columns = description.columns.len();
        match (waiting.as_mut(), &mut self.stream) {
            (Some(waiting), _) => {
                // Nobody is owed what came before a long gap that preceded monitoring.
                for run in runs {
                    match usize::try_from(run.gap) {
                        Ok(gap @ ..FRAMES_TO_JUDGE) => {
                            waiting.resize(waiting.len() + gap * columns, f32::NAN)
                        }
                        _ => waiting.clear(),
                    }
                    waiting.extend(run.values);
                }
            }
            (None, Some(stream)) => stream.deliver(&runs, timeline.arrived_s(), out),
            (None, None) => {}
        }

        let in_use_hz = self.stream.as_ref().filter(|_| waiting.is_none()).map(|s| s.rate_hz);
        let rate_hz = pace.rate_to_use(description, timeline, in_use_hz.or(resumed_hz), out);
        if pace.problem.is_some() || (rate_hz.is_none() && self.bursts.are_too_far_apart(now_s)) {
            return keep_latest(waiting.get_or_insert_default(), FRAMES_TO_JUDGE * columns);
        }
        let Some(rate_hz) = rate_hz.filter(|&hz| Some(hz) != in_use_hz) else { return };
        if waiting.get_or_insert_default().len() >= FRAMES_TO_JUDGE * columns {
            self.begin_stream(rate_hz, now_s, out);
        }
    }

    fn begin_stream(&mut self, rate_hz: f64, now_s: f64, out: &mut Vec<Delivery>) {
        let (Some((description, _)), Some(mut waiting)) =
            (&self.intake.source, self.intake.waiting.take())
        else {
            return;
        };
        let mut stream = Stream::new(rate_hz, description.columns.len(), now_s);
        let (channels, note) = channels_from_columns(
            description,
            &stream.columns_of(&waiting),
            rate_hz,
            &self.known_roles,
        );
        self.has_resumed_channels =
            are_same_columns(&channels, &std::mem::take(&mut self.intake.resumed));
        let note = note.filter(|_| !self.has_resumed_channels);
        self.began_s = now_s - (waiting.len() / channels.len().max(1)) as f64 / rate_hz;
        out.push(Delivery::Channels(channels));
        if let Some(earlier) = &self.stream {
            // Gaps have already stood in for the earlier samples.
            let uncovered = (earlier.uncovered_s(now_s) * rate_hz).ceil() as usize;
            keep_latest(&mut waiting, uncovered * description.columns.len());
            stream.lost = earlier.lost;
            // Nothing is watched until the engine has met the person again, so this must be heard.
            out.push(Delivery::LinkLost);
            out.push(Delivery::Note(SourceNote::ChannelsChanged(rate_hz)));
        }
        out.extend(note.map(Delivery::Note));
        stream.deliver(&[PlacedFrames::new(0, waiting)], now_s, out);
        self.stream = Some(stream);
    }

    fn expect_samples_by(&mut self, deadline_s: f64) {
        self.health.reset(deadline_s, self.received, self.conversation.decoder().as_text());
    }
}

impl Intake {
    /// The old session's rate, if the board has its columns. It need not be measured again.
    fn resumed_rate_hz(&self) -> Option<f64> {
        let (first, (description, _)) = self.resumed.first().zip(self.source.as_ref())?;
        description
            .names()
            .iter()
            .eq(self.resumed.iter().map(|it| &it.name))
            .then_some(first.rate_hz)
    }

    fn take(&mut self, output: Output, out: &mut Vec<Delivery>) {
        match (output, &mut self.source) {
            (Output::Description(description), _) => {
                let timeline = Timeline::new(description, self.pace.begin(description));
                self.source = Some((description.clone(), timeline));
                (self.waiting, self.first_arrival) = (Some(Vec::new()), None);
            }
            // What a headset picks up off the head can pass for EEG.
            (Output::Frame(values), Some((_, timeline))) if self.is_off_the_skin => {
                timeline.add_frame(&vec![f32::NAN; values.len()]);
            }
            (Output::Frame(values), Some((_, timeline))) => timeline.add_frame(values),
            (Output::Lost(frames), Some((_, timeline))) => timeline.add_loss(frames),
            (Output::Restarted, Some((_, timeline))) => timeline.add_restart(),
            (Output::Contact(touches), _) => self.is_off_the_skin = !touches,
            (Output::Battery(percent), _) => self.battery = Some(percent),
            (Output::Marker(text), _) => out.push(Delivery::Marker(text.into())),
            _ => {}
        }
    }
}

fn keep_latest(values: &mut Vec<f32>, count: usize) {
    values.drain(..values.len().saturating_sub(count));
}
