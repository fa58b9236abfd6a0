//! How a new session carries on from a checkpoint of one that died.

use std::io;

use wakeful_detect::{CheckState, ClosureCue, Engine, STEP_S};
use wakeful_recording::ChannelInfo;
use wakeful_study::Recorder;

use super::{
    Session,
    resumption::Resumption,
    sleep::{LIVED_S, LONGEST_GAP_S},
};
use crate::{
    Checkpoint, Error, Incident, IncidentKind, Layout, Plan, Request,
    checkpoint::{Excerpt, Progress, are_same_columns},
    feed::Feed,
};

/// After a longer absence the electrodes may have been moved, so the closure check is due again.
const CHECK_HOLDS_S: f64 = 600.0;
/// The gap where the calendar has been put back. It clears what was recorded after the bookmark.
const UNKNOWN_GAP_S: f64 = 60.0;

impl Session {
    /// Makes a new session of a board or the demo carry on an old one. Call it after
    /// [`Self::use_models`] and [`Self::set_calendar`], in place of [`Self::record_with`], and with
    /// a recorder that [resumes](Recorder::resume) the old recording.
    ///
    /// Returns the time that the session has reached: that of the last bytes in the checkpoint.
    pub fn resume_from(
        &mut self,
        checkpoint: Checkpoint,
        recording: Option<(io::Result<Recorder>, &Plan)>,
    ) -> Result<f64, Error> {
        let Checkpoint { progress, signal, batches, taken_batches, .. } = &checkpoint;
        let bookmark = progress.bookmark;
        let excerpt = Excerpt::from_bytes(signal, progress.channels_since_s, bookmark.signal_s);
        let fresh_channels = self.engine.take().map(|engine| engine.channels());
        self.resumption = Some(self.restore(progress, &excerpt, checkpoint.is_from_storage)?);
        self.chosen_roles.extend(progress.channels.iter().map(|it| (it.name.clone(), it.role)));
        (self.signal_s, self.awaiting_since_s) = (bookmark.signal_s, None);
        if let Some((recorder, plan)) = recording {
            self.record_with(recorder, plan);
        }

        let epoch_s = self.epoch_s;
        let timed = batches.iter().map(|(at_s, bytes)| (at_s - epoch_s, &bytes[..]));
        let taken = if bookmark.is_flowing { *taken_batches } else { 0 };
        let channels = match &mut self.feed {
            Feed::Board(board) => {
                let run_in = &mut timed.clone().take(taken);
                let is_joined =
                    board.resume(&progress.channels, &excerpt.preamble, run_in, self.now_s);
                board.count_from(checkpoint.earlier_bytes);
                is_joined.then(|| progress.channels.clone())
            }
            Feed::Demo(demo) => {
                demo.skip(bookmark.signal_s);
                fresh_channels
            }
            Feed::Replay(_) => None,
        };
        if let Some(channels) = channels {
            self.rejoin(channels, None)?;
        }
        if let Some((last_s, _)) = timed.clone().next_back() {
            self.now_s = self.now_s.min(last_s);
        }
        for (at_s, bytes) in timed.skip(*taken_batches) {
            self.handle(Request::Bytes(bytes.into()), at_s.min(self.now_s))?;
        }
        Ok(self.now_s)
    }

    /// The first samples are about to come. They follow on from the bookmark, or else the clock
    /// says that they began at `began_s`.
    pub(super) fn rejoin(
        &mut self,
        mut channels: Vec<ChannelInfo>,
        began_s: Option<f64>,
    ) -> Result<(), Error> {
        let Some(resumption) = self.resumption.take() else { return Ok(()) };
        let Resumption { bookmark, engine, pushed_s, unstored, gap_kind } = resumption;
        self.apply_chosen_roles(&mut channels);
        let engine = engine.filter(|engine| are_same_columns(&engine.channels(), &channels));
        let (mut engine, pushed_s, unstored) = match engine {
            Some(engine) => (engine, pushed_s, unstored),
            None => (self.engine_from(&channels, bookmark.signal_s)?, 0.0, Vec::new()),
        };
        let gap_s = match began_s.map_or(0.0, |it| self.epoch_s + it - bookmark.arrived_s) {
            ..-1.0 => UNKNOWN_GAP_S,
            gap_s => gap_s.clamp(0.0, LONGEST_GAP_S),
        };
        // In whole samples, so that the log puts these just where it would have put the old ones.
        let rate_hz = channels[0].rate_hz;
        let (reached, lost) =
            ((bookmark.signal_s * rate_hz + 0.01).round(), (gap_s * rate_hz).round());
        let start_s = (reached + lost) / rate_hz;
        pass_gap(&mut engine, start_s - pushed_s)?;
        if gap_kind.is_some() {
            engine.excuse_gap();
        }

        let rewritten = unstored.first().map_or(0, Vec::len) as f64;
        self.journal.write(|recorder| {
            recorder.layout((reached - rewritten).max(0.0) / rate_hz, &channels);
            if rewritten > 0.0 {
                recorder.samples(&unstored);
            }
            recorder.gap(&vec![lost as u64; channels.len()]);
        });
        (self.engine, self.first_rate_hz) = (Some(engine), rate_hz);
        (self.layout_start_s, self.signal_s) = (start_s, start_s);
        self.news.layout = Some(Layout { channels, start_s });
        if let Some(kind) = gap_kind {
            self.add_incident(Incident { kind, onset_s: bookmark.signal_s, duration_s: gap_s });
        }
        Ok(())
    }

    fn restore(
        &self,
        progress: &Progress,
        excerpt: &Excerpt,
        is_from_storage: bool,
    ) -> Result<Resumption, Error> {
        let bookmark = progress.bookmark;
        let kind = if progress.is_resting { IncidentKind::Rest } else { IncidentKind::Resumption };
        let mut resumption = Resumption {
            bookmark,
            engine: None,
            pushed_s: 0.0,
            unstored: Vec::new(),
            gap_kind: is_from_storage.then_some(kind),
        };
        let Some(info) = progress.channels.first() else { return Ok(resumption) };
        let away_s = self.epoch_s + self.now_s - bookmark.arrived_s;
        let is_judged = match progress.check {
            CheckState::Passed => away_s <= CHECK_HOLDS_S,
            CheckState::Failed(_) => true,
            _ => false,
        };
        let (mut engine, mut pushed_s) = self.retrain(progress, excerpt, is_judged)?;
        // A check that had failed must not pass by being judged on less signal.
        if engine.findings().check == CheckState::Passed && progress.check != CheckState::Passed {
            (engine, pushed_s) = self.retrain(progress, excerpt, false)?;
        }

        let columns = progress.channels.len();
        resumption.unstored = vec![Vec::new(); columns];
        let mut end_s = bookmark.signal_s;
        // The last block may have only just begun.
        for block in excerpt.blocks.iter().rev().take(2) {
            if ((end_s - block.start_s) * info.rate_hz - block.frames(columns) as f64).abs() < 0.5 {
                end_s = block.start_s;
                for (later, earlier) in resumption.unstored.iter_mut().zip(block.columns(columns)) {
                    *later = [&earlier[..], later].concat();
                }
            }
        }
        (resumption.engine, resumption.pushed_s) = (Some(engine), pushed_s);
        Ok(resumption)
    }

    /// A new engine that has been through the excerpt, and the time at which that ended. Unless the
    /// closure checks are judged, they only keep their closures from counting as drowsiness.
    fn retrain(
        &self,
        progress: &Progress,
        excerpt: &Excerpt,
        is_judged: bool,
    ) -> Result<(Engine, f64), Error> {
        let (columns, rate_hz) = (progress.channels.len(), progress.channels[0].rate_hz);
        let mut engine = self.engine_from(&progress.channels, progress.bookmark.signal_s)?;
        let is_kept = |time_s: f64| {
            let has_it = |start_s: f64, frames: usize| {
                (start_s..start_s + (frames + 1) as f64 / rate_hz).contains(&time_s)
            };
            excerpt.blocks.iter().any(|block| has_it(block.start_s, block.frames(columns)))
        };
        let is_whole = |cue: &&ClosureCue| is_kept(cue.start_s()) && is_kept(cue.result_s());
        progress.cues.iter().filter(is_whole).for_each(|&cue| engine.cue_closure(cue));
        let is_judged = is_judged && progress.cues.last().is_some_and(|cue| is_whole(&cue));
        engine.set_mains(self.settings.mains);
        engine.set_sensitivity(self.settings.sensitivity);

        let (mut pushed_s, mut recalibrates) = (0.0, progress.calibration_s.0 > 0.0);
        for block in &excerpt.blocks {
            pass_gap(&mut engine, block.start_s - pushed_s)?;
            if recalibrates && block.start_s >= progress.calibration_s.0 {
                engine.recalibrate();
                recalibrates = false;
            }
            for (channel, samples) in block.columns(columns).iter().enumerate() {
                engine.push(channel, samples);
            }
            pushed_s = block.start_s + block.frames(columns) as f64 / rate_hz;
            loop {
                let result_s = engine.next_cue().filter(|_| !is_judged).map(ClosureCue::result_s);
                let is_pending = result_s.is_some_and(|it| it > progress.bookmark.signal_s);
                if !is_pending && result_s.is_some_and(|it| engine.time_s() + STEP_S >= it) {
                    engine.cancel_check();
                }
                if engine.step()?.is_none() {
                    break;
                }
            }
        }
        Ok((engine, pushed_s))
    }

    /// It has only those of the demo's own cues that have yet to come to a result.
    fn engine_from(&self, channels: &[ChannelInfo], time_s: f64) -> Result<Engine, Error> {
        let mut options = self.options.clone();
        options.cues.retain(|cue| cue.result_s() > time_s);
        Ok(Engine::new(channels, &options)?)
    }
}

/// Takes the engine over a gap whose decisions nobody is to hear of.
fn pass_gap(engine: &mut Engine, gap_s: f64) -> Result<(), Error> {
    let channels = engine.channels();
    let skipped_s = ((gap_s - LIVED_S).max(0.0) / STEP_S).floor() * STEP_S;
    let lost = vec![f32::NAN; ((gap_s - skipped_s) * channels[0].rate_hz).round() as usize];
    if lost.is_empty() {
        return Ok(());
    }
    (0..channels.len()).for_each(|channel| engine.push(channel, &lost));
    while engine.step()?.is_some() {}
    engine.skip(skipped_s);
    Ok(())
}
