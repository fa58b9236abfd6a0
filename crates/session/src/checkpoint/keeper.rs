//! Follows a session from outside its worker, and keeps what a successor would need.

use std::collections::VecDeque;

use serde_bytes::ByteBuf;
use wakeful_detect::{CheckFailure, CheckState, Decision};
use wakeful_recording::{ChannelInfo, log::Mark};

use super::{Bookmark, Checkpoint, Excerpt, Progress, parts, unstored::Head};
use crate::{BoardConfig, IncidentKind, Layout, Update};

/// The drowsiness index looks back this far.
const RECENT_S: f64 = 180.0;
/// A fast board keeps less, since the new engine must get through it in a moment.
const RECENT_SAMPLES: f64 = 400_000.0;
/// Enough to hold a whole closure check until its result is known.
const LEAST_RECENT_S: f64 = 30.0;
/// Of a board that sends more samples a second, over all channels, nothing is kept.
const MOST_SAMPLES_PER_S: f64 = 20_000.0;
/// Baselines that need a number of blinks take this much longer than calibration.
const AFTER_CALIBRATION_S: f64 = 30.0;
const LONGEST_CALIBRATION_S: f64 = 180.0;
/// Progress that falls back to below this has started over.
const RESTARTED_PROGRESS: f32 = 0.05;
/// The blinks that a closure check begins with, and time for the filters to settle.
const BEFORE_CUE_S: f64 = 15.0;
/// Bytes from before the bookmark bring a new decoder and its clock into step with the old.
const RUN_IN_S: f64 = 3.0;
/// Bytes reach the recording sooner than this, unless something is wrong.
const OVERDUE_S: f64 = 0.45;
/// A shorter rest stops the time since the last break, but does not set it back.
const SHORTEST_BREAK_S: f64 = 15.0 * 60.0;

/// Give it every update, and every byte that the worker is given.
#[derive(Default)]
pub struct CheckpointKeeper {
    /// By which bytes that no worker has stored can be decoded.
    pub board: BoardConfig,
    progress: Progress,
    excerpt: Excerpt,
    layout_start_s: Option<f64>,
    /// The time of the next sample.
    next_s: f64,
    calibrated: f32,
    /// Each with its arrival by the calendar, and the bytes that came before it.
    batches: VecDeque<(f64, u64, Vec<u8>)>,
    sent_bytes: u64,
    taken_bytes: u64,
    /// How far the recording itself has come, and how many bytes have gone into it.
    stored: (Bookmark, u64),
    is_from_storage: bool,
}

impl CheckpointKeeper {
    /// For a new page, from what the last one stored: its [`progress`](Self::progress) and its
    /// [`set_up_signal`](Self::set_up_signal), which may be older, damaged or missing.
    pub fn from_storage(mut progress: Progress, signal: &[u8]) -> Self {
        progress.bookmark.is_flowing = false;
        let excerpt =
            Excerpt::from_bytes(signal, progress.channels_since_s, progress.bookmark.signal_s);
        Self { progress, excerpt, is_from_storage: true, ..Self::default() }
    }

    /// The drive is paused, and its worker and link are ended. The next worker keeps the
    /// calibration but not the closure check, since the electrodes may have been off.
    pub(crate) fn rest(&mut self) {
        let board = std::mem::take(&mut self.board);
        *self = Self { board, ..Self::from_storage(self.progress.clone(), &self.set_up_signal()) };
        (self.progress.is_resting, self.progress.check) = (true, CheckState::Unchecked);
    }

    /// Bytes from the board, and when they came by the calendar.
    pub fn add_bytes(&mut self, bytes: &[u8], arrived_s: f64) {
        self.batches.push_back((arrived_s, self.sent_bytes, bytes.into()));
        self.sent_bytes += bytes.len() as u64;
    }

    /// The link was lost or opened again, so the bytes that follow do not join on.
    pub fn break_link(&mut self) {
        self.batches.clear();
    }

    /// Takes the worker's next update.
    pub fn add_update(&mut self, update: &Update) {
        update.layout.iter().for_each(|layout| self.lay_out(layout));
        update.decisions.iter().for_each(|decision| self.add_decision(decision));
        if let Some(preamble) = &update.preamble {
            self.excerpt.preamble = preamble.to_vec();
        }
        // Until its first layout, a session that is being resumed has no engine to speak for.
        if self.layout_start_s.is_some() {
            (self.is_from_storage, self.progress.is_resting) = (false, false);
            if update.findings.check != CheckState::Running {
                self.progress.check = update.findings.check;
            }
        }
        for rest in update.incidents.iter().filter(|it| it.kind == IncidentKind::Rest) {
            if rest.duration_s >= SHORTEST_BREAK_S {
                self.progress.break_ended_s = rest.onset_s;
            }
            self.progress.break_ended_s += rest.duration_s;
        }
        self.progress.bookmark = update.bookmark;
        self.add_samples(&update.samples);

        self.taken_bytes = update.link.as_ref().map_or(0, |link| link.bytes);
        if !update.awaits_file {
            self.stored = (update.bookmark, self.taken_bytes);
        }
        let stored = self.batches_within(self.stored.1);
        if let Some(&(newest_s, ..)) = self.batches.get(stored.wrapping_sub(1)) {
            while self.batches.front().is_some_and(|batch| batch.0 < newest_s - RUN_IN_S) {
                self.batches.pop_front();
            }
        }
    }

    /// Drops the signal and the bytes, in case they are what killed a worker.
    pub fn forget_signal(&mut self) {
        self.excerpt = Excerpt::default();
        self.batches.clear();
    }

    /// For the next worker, whose updates follow.
    pub fn checkpoint(&mut self) -> Checkpoint {
        self.layout_start_s = None;
        let taken_batches = self.batches_within(self.taken_bytes);
        let batches = self.batches.iter().map(|(at_s, _, it)| (*at_s, ByteBuf::from(it.clone())));
        Checkpoint {
            progress: self.progress.clone(),
            signal: self.excerpt.to_bytes(&|_| true).into(),
            batches: batches.collect(),
            taken_batches,
            earlier_bytes: self.batches.get(taken_batches).map_or(self.sent_bytes, |it| it.1),
            is_from_storage: self.is_from_storage,
        }
    }

    /// To be stored every few seconds.
    pub fn progress(&self) -> &Progress {
        &self.progress
    }

    /// The signal of the calibration and of the closure check, to be stored when it has changed.
    pub fn set_up_signal(&self) -> Vec<u8> {
        self.excerpt.to_bytes(&|start_s| is_set_up(&self.progress, start_s))
    }

    /// It changes whenever [`Self::set_up_signal`] does by a second or more.
    pub fn set_up_version(&self) -> f64 {
        let starts_s = self.excerpt.blocks.iter().map(|block| block.start_s + 1.0);
        starts_s.filter(|end_s| is_set_up(&self.progress, end_s - 1.0)).sum()
    }

    /// These marks, and any bytes that are overdue in the recording. `None` if there are neither.
    pub(crate) fn unstored(&self, marks: Vec<Mark>, calendar_s: f64) -> Option<Vec<u8>> {
        let (Bookmark { signal_s, is_flowing, .. }, stored_bytes) = self.stored;
        let stored_batches = self.batches_within(stored_bytes);
        let oldest = self.batches.get(stored_batches);
        let is_overdue =
            is_flowing && oldest.is_some_and(|batch| calendar_s - batch.0 >= OVERDUE_S);
        if marks.is_empty() && !is_overdue {
            return None;
        }
        let mut head = Head { marks, ..Head::default() };
        if is_overdue {
            let (config, channels) = (self.board.clone(), self.progress.channels.clone());
            let rate_bits = channels.first()?.rate_hz.to_bits();
            head = Head { config, channels, rate_bits, signal_s, stored_batches, ..head };
        }
        let head = serde_json::to_vec(&head).ok()?;
        let batches =
            self.batches.iter().filter(|_| is_overdue).map(|batch| (batch.0, &batch.2[..]));
        Some(parts::join(
            [(0.0, &head[..]), (0.0, &self.excerpt.preamble[..])].into_iter().chain(batches),
        ))
    }

    fn batches_within(&self, bytes: u64) -> usize {
        self.batches.partition_point(|batch| batch.1 < bytes)
    }

    fn lay_out(&mut self, &Layout { ref channels, start_s }: &Layout) {
        if !are_same_columns(channels, &self.progress.channels) {
            self.excerpt.blocks.clear();
            self.progress.cues.clear();
            self.progress.channels_since_s = start_s;
            self.progress.calibration_s = (start_s, start_s);
        }
        self.progress.channels.clone_from(channels);
        // A change of role repeats the layout's start.
        if self.layout_start_s.replace(start_s) != Some(start_s) {
            self.next_s = start_s;
        }
    }

    fn add_decision(&mut self, decision: &Decision) {
        let (time_s, calibrated) = (decision.time_s, decision.calibration.progress);
        let before = std::mem::replace(&mut self.calibrated, calibrated);
        let (start_s, end_s) = &mut self.progress.calibration_s;
        if calibrated < before.min(RESTARTED_PROGRESS) {
            *start_s = time_s;
        }
        if calibrated < 1.0 {
            *start_s = start_s.max(time_s - LONGEST_CALIBRATION_S);
            *end_s = time_s + AFTER_CALIBRATION_S;
        }
        let is_judged = |failure| failure != Some(CheckFailure::Interrupted);
        self.progress
            .cues
            .extend(decision.check.iter().filter(|it| is_judged(it.failure)).map(|it| it.cue));
    }

    fn add_samples(&mut self, samples: &[Vec<f32>]) {
        let (Some(info), Some(first)) = (self.progress.channels.first(), samples.first()) else {
            return;
        };
        let samples_per_s = info.rate_hz * samples.len() as f64;
        if samples_per_s <= MOST_SAMPLES_PER_S {
            self.excerpt.add(self.next_s, info.rate_hz, samples);
        }
        self.next_s += first.len() as f64 / info.rate_hz;
        let recent_s = (RECENT_SAMPLES / samples_per_s).clamp(LEAST_RECENT_S, RECENT_S);
        let (progress, since_s) = (&self.progress, self.next_s - recent_s);
        self.excerpt.blocks.retain(|it| it.start_s >= since_s || is_set_up(progress, it.start_s));
    }
}

fn is_set_up(progress: &Progress, time_s: f64) -> bool {
    let (start_s, end_s) = progress.calibration_s;
    let check_s =
        progress.cues.last().map(|cue| cue.start_s() - BEFORE_CUE_S..cue.result_s() + 1.0);
    (start_s..end_s).contains(&time_s) || check_s.is_some_and(|it| it.contains(&time_s))
}

/// Whatever their roles.
pub(crate) fn are_same_columns(some: &[ChannelInfo], others: &[ChannelInfo]) -> bool {
    some.len() == others.len()
        && some.iter().zip(others).all(|(a, b)| a.name == b.name && a.rate_hz == b.rate_hz)
}
