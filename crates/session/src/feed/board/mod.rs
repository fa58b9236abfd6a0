//! A board on a live link.

mod columns;
mod pace;
mod stream;

use wakeful_boards::{Conversation, Description, Output, Run, Timeline};
use wakeful_recording::Role;

use self::{columns::channels_from_columns, pace::Pace, stream::Stream};
use super::Delivery;
use crate::{
    Hookup, LinkProblem, LinkReport,
    link::{Health, Received},
};

/// Opening the port resets an Arduino, whose bootloader then waits about 2 s.
const BOOT_S: f64 = 4.0;
const PATIENCE_S: f64 = 2.0;
/// Time enough to read out a port's buffer.
const STALE_S: f64 = 0.5;
/// Enough of each column to tell a clock from a signal.
const FRAMES_TO_JUDGE: usize = 50;

pub(crate) struct Board {
    conversation: Conversation,
    intake: Intake,
    /// What the engine was last told to expect.
    stream: Option<Stream>,
    health: Health,
    is_lost: bool,
    /// Frames that come before this are from the time asleep.
    stale_until_s: f64,
    known_roles: Vec<(String, Role)>,
    received: Received,
}

/// What the board is sending, on its way to a known rate and place in time.
struct Intake {
    source: Option<(Description, Timeline)>,
    pace: Pace,
    /// Frames that do not fit the stream, or came before there was one, end to end.
    waiting: Option<Vec<f32>>,
    is_off_the_skin: bool,
}

impl Board {
    pub fn new(hookup: Hookup, now_s: f64) -> Self {
        Self {
            conversation: Conversation::new(hookup.protocol, hookup.guessed_baud, now_s),
            intake: Intake {
                source: None,
                pace: Pace::new(hookup.rate_hz),
                waiting: Some(Vec::new()),
                is_off_the_skin: false,
            },
            stream: None,
            health: Health::new(now_s + BOOT_S),
            is_lost: false,
            stale_until_s: f64::NEG_INFINITY,
            known_roles: hookup.roles,
            received: Received::default(),
        }
    }

    pub fn receive(&mut self, bytes: &[u8], now_s: f64, out: &mut Vec<Delivery>) {
        let mut frames = 0;
        self.conversation.receive(bytes, now_s, |output| {
            if now_s < self.stale_until_s && matches!(output, Output::Frame(_) | Output::Lost(_)) {
                return;
            }
            frames += usize::from(matches!(output, Output::Frame(_)));
            self.intake.take(output, out);
        });
        self.received.bytes += bytes.len() as u64;
        self.received.frames += frames as u64;
        if frames > 0 {
            self.intake.pace.note_arrival(frames, now_s);
            self.expect_samples_by(now_s + PATIENCE_S);
            self.place(|timeline| timeline.settle(now_s), now_s, out);
        }
    }

    /// Call several times a second.
    pub fn advance(&mut self, now_s: f64, out: &mut Vec<Delivery>) {
        self.place(|timeline| timeline.settle(now_s), now_s, out);
        out.extend(self.conversation.poll(now_s).map(Delivery::Order));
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
    }

    pub fn link_lost(&mut self, now_s: f64, out: &mut Vec<Delivery>) {
        self.place(Timeline::interrupt, now_s, out);
        self.conversation.lost(now_s);
        self.is_lost = true;
        self.stream.iter_mut().for_each(|stream| stream.break_off(out));
    }

    /// The board has run on while the computer slept, so its counter no longer says what was lost,
    /// and what a buffer has kept belongs to the gap.
    pub fn wake(&mut self, now_s: f64, out: &mut Vec<Delivery>) {
        self.place(Timeline::interrupt, now_s, out);
        self.stale_until_s = now_s + STALE_S;
        if let Some((_, timeline)) = &mut self.intake.source {
            timeline.add_restart();
            timeline.measure_afresh();
        }
    }

    pub fn bytes_lost(&mut self, to_framing_error: bool, now_s: f64) {
        self.conversation.bytes_lost(to_framing_error, now_s);
        self.received.framing_errors += u64::from(to_framing_error);
    }

    /// When the newest sample came.
    pub fn arrived_s(&self) -> f64 {
        self.intake.source.as_ref().map_or(0.0, |(_, timeline)| timeline.arrived_s())
    }

    /// Whether the engine's latest word is too old to be shown as true.
    pub fn is_behind(&self, now_s: f64) -> bool {
        self.stream.as_ref().is_some_and(|stream| stream.is_behind(now_s))
    }

    pub fn report(&self, now_s: f64) -> LinkReport {
        let problem = if self.is_lost {
            Some(LinkProblem::Disconnected)
        } else if self.health.is_overdue(now_s) {
            Some(self.health.diagnose(self.received, self.conversation.decoder().as_text()))
        } else if self.intake.is_off_the_skin {
            Some(LinkProblem::NoContact)
        } else {
            self.intake.pace.problem.clone()
        };
        let description = self.intake.source.as_ref().map(|(description, _)| description);
        LinkReport {
            board: description.map(|description| description.board.clone()),
            farewell: self.conversation.protocol().farewell().into(),
            bytes: self.received.bytes,
            frames: self.received.frames,
            rejected: self.conversation.rejected(),
            lost: self.stream.as_ref().map_or(0, |stream| stream.lost),
            measured_rate_hz: self.intake.pace.measured_hz,
            nominal_rate_hz: description.and_then(|description| description.nominal_rate_hz),
            problem,
        }
    }

    /// The rate at which the stream's samples are really coming.
    fn clock_hz(&self) -> Option<f64> {
        self.intake.source.as_ref().filter(|_| self.intake.waiting.is_none())?.1.rate_hz()
    }

    fn place(
        &mut self,
        runs: impl FnOnce(&mut Timeline) -> Vec<Run>,
        now_s: f64,
        out: &mut Vec<Delivery>,
    ) {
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
        let rate_hz = pace.rate_to_use(description, timeline, in_use_hz, out);
        if pace.problem.is_some() {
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
        out.push(Delivery::Channels(channels));
        if let Some(earlier) = &self.stream {
            // Gaps have already stood in for the earlier samples.
            let uncovered = (earlier.uncovered_s(now_s) * rate_hz).ceil() as usize;
            keep_latest(&mut waiting, uncovered * description.columns.len());
            stream.lost = earlier.lost;
            // Nothing is watched until the engine has met the person again, so this must be heard.
            out.push(Delivery::LinkLost);
            out.push(Delivery::Note(format!(
                "The board's columns or rate changed (now {rate_hz:.0} Hz), so Wakeful is calibrating again."
            )));
        }
        out.extend(note.map(Delivery::Note));
        stream.deliver(&[Run::new(0, waiting)], now_s, out);
        self.stream = Some(stream);
    }

    fn expect_samples_by(&mut self, deadline_s: f64) {
        self.health.reset(deadline_s, self.received, self.conversation.decoder().as_text());
    }
}

impl Intake {
    fn take(&mut self, output: Output, out: &mut Vec<Delivery>) {
        match (output, &mut self.source) {
            (Output::Description(description), _) => {
                let timeline = Timeline::new(description, self.pace.begin(description));
                self.source = Some((description.clone(), timeline));
                self.waiting = Some(Vec::new());
            }
            // What a headset picks up off the head can pass for EEG.
            (Output::Frame(values), Some((_, timeline))) if self.is_off_the_skin => {
                timeline.add_frame(&vec![f32::NAN; values.len()]);
            }
            (Output::Frame(values), Some((_, timeline))) => timeline.add_frame(values),
            (Output::Lost(frames), Some((_, timeline))) => timeline.add_loss(frames),
            (Output::Restarted, Some((_, timeline))) => timeline.add_restart(),
            (Output::Contact(touches), _) => self.is_off_the_skin = !touches,
            (Output::Marker(text), _) => out.push(Delivery::Marker(text.into())),
            _ => {}
        }
    }
}

fn keep_latest(values: &mut Vec<f32>, count: usize) {
    values.drain(..values.len().saturating_sub(count));
}
