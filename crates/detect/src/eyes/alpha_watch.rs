//! Alpha from end to end: its front end, the network, and the state that its answers give.

use super::{alpha_tracker::AlphaTracker, check::ClosureCue};
use crate::{
    Error, STEP_S,
    channels::FrontEnd,
    evidence::alpha::{AlphaFrontEnd, StreamingNetwork},
    rules::LEAST_ALPHA_RISE,
};

/// Alpha that rises this many times has answered the cue, even if too weakly to be of use. Open
/// eyes seldom vary by so much.
const VISIBLE_RISE: f32 = 2.8;

/// What alpha showed of a cued closure.
pub(super) struct AlphaVerdict {
    /// When the alarm would have sounded, if it would.
    pub alarm_s: Option<f64>,
    pub has_risen: bool,
    pub was_disturbed: bool,
}

pub(super) struct AlphaWatch {
    pub front_end: AlphaFrontEnd,
    pub tracker: AlphaTracker,
    network: StreamingNetwork,
}

impl AlphaWatch {
    pub fn new(front_end: &FrontEnd, network: StreamingNetwork) -> Self {
        Self { front_end: AlphaFrontEnd::new(front_end), tracker: AlphaTracker::default(), network }
    }

    /// Gives the probability of closed eyes, and when they opened if that has just become clear.
    pub fn step(
        &mut self,
        time_s: f64,
        front_end: &FrontEnd,
        cued_steps: usize,
        is_backup: bool,
    ) -> Result<(Option<f32>, Option<f64>), Error> {
        let p = self.network.step(self.front_end.step(front_end, cued_steps).as_ref())?;
        let mut read = front_end.traces().enumerate().filter(|(i, _)| self.front_end.reads(*i));
        let may_be_noise = read.all(|(_, trace)| trace.may_be_noise || !trace.is_usable);
        let is_cautious =
            is_backup || self.front_end.is_adapted() || self.front_end.calibration_progress() < 1.0;
        Ok((p, self.tracker.update(time_s, p, may_be_noise, is_cautious)))
    }

    /// Keeps the closed eyes' level only if, by it, the alarm would have sounded.
    pub fn check(&mut self, time_s: f64, cue: ClosureCue) -> Result<AlphaVerdict, Error> {
        let rise = self.front_end.adapt(cue.seen_at(time_s)).unwrap_or(0.0);
        let mut alarm_s = None;
        if rise >= LEAST_ALPHA_RISE {
            let features = self.front_end.reread(cue.seen_at(time_s));
            let mut tracker = AlphaTracker::default();
            self.network.forget();
            for (features, ago) in features.iter().zip((0..features.len()).rev()) {
                let (step_s, was_closed) =
                    (time_s - ago as f64 * STEP_S, tracker.eyes().are_closed());
                tracker.update(step_s, self.network.step(features.as_ref())?, false, true);
                let is_new = tracker.eyes().are_closed() && !was_closed && step_s > cue.start_s();
                alarm_s = alarm_s.or(is_new.then_some(step_s));
            }
        }
        if alarm_s.is_none() {
            self.front_end.forget_closure();
        }
        let was_disturbed = self.front_end.was_disturbed(cue.seen_at(time_s));
        Ok(AlphaVerdict { alarm_s, has_risen: rise >= VISIBLE_RISE, was_disturbed })
    }
}
