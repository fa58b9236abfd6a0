//! What a session does about the time in which the computer slept.

use super::Session;
use crate::{
    Absence, Error, Incident, IncidentKind, Layout,
    feed::{Delivery, Feed},
};

/// This much of the gap goes through the engine, which is enough for it to lose the signal.
pub(super) const LIVED_S: f64 = 3.0;
/// A longer one is likelier a calendar that was put right, and could outgrow what a file may cover.
pub(super) const LONGEST_GAP_S: f64 = 24.0 * 3600.0;

impl Session {
    /// For time that `now_s` does not count. If it was sleep, a board's signal gets a marked gap of
    /// that length, and is a fault until it is back. Playback just carries on.
    pub fn wake(&mut self, absence: Absence, now_s: f64) -> Result<(), Error> {
        match (absence, &mut self.feed) {
            (Absence::Sleep(slept_s), _) => self.add_sleep(slept_s, now_s),
            (Absence::CalendarJump(jump_s), Feed::Board(board)) => {
                board.suspect_sleep(jump_s, now_s);
                self.notice_sleep(now_s)
            }
            (Absence::CalendarJump(_), _) => Ok(()),
        }
    }

    pub(super) fn notice_sleep(&mut self, now_s: f64) -> Result<(), Error> {
        let Feed::Board(board) = &mut self.feed else { return Ok(()) };
        board.take_proven_sleep(now_s).map_or(Ok(()), |slept_s| self.add_sleep(slept_s, now_s))
    }

    fn add_sleep(&mut self, slept_s: f64, now_s: f64) -> Result<(), Error> {
        let Feed::Board(board) = &mut self.feed else { return Ok(()) };
        let mut deliveries = Vec::new();
        board.wake(now_s, &mut deliveries);
        self.interrupt_check();
        self.take_in(deliveries)?;
        let Some(channels) = self.engine.as_ref().map(wakeful_detect::Engine::channels) else {
            self.awaiting_since_s.iter_mut().for_each(|since_s| *since_s -= slept_s);
            return Ok(());
        };
        self.stop_test();

        let (onset_s, gap_s) = (self.signal_s, slept_s.clamp(0.0, LONGEST_GAP_S));
        let frames = (gap_s.min(LIVED_S) * self.first_rate_hz).round() as usize;
        let lost = Delivery::Samples(vec![vec![f32::NAN; frames]; channels.len()]);
        self.take_in(vec![Delivery::LinkLost, lost])?;
        let skipped_s = self.engine.as_mut().map_or(0.0, |engine| engine.skip(gap_s - LIVED_S));
        let skipped = (skipped_s * self.first_rate_hz).round() as u64;
        self.journal.write(|recorder| recorder.gap(&vec![skipped; channels.len()]));
        self.signal_s += skipped_s;

        self.layout_start_s = self.signal_s;
        self.news.samples.clear();
        self.news.layout = Some(Layout { channels, start_s: self.signal_s });
        self.add_incident(Incident { kind: IncidentKind::Sleep, onset_s, duration_s: gap_s });
        Ok(())
    }
}
