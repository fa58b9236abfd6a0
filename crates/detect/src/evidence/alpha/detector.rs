//! Alpha from end to end: its front end, the network, and the state that its answers give.

use super::{AlphaFrontEnd, StreamingNetwork, tracker::AlphaTracker};
use crate::{
    Error, STEP_S,
    channels::FrontEnd,
    evidence::{CheckFinding, ClosureCue, EyeDetector, Opinion, Sighting},
    rules::LEAST_ALPHA_RISE,
};

/// Alpha that rises this many times has answered the cue, even if too weakly to be of use. Open
/// eyes seldom vary by so much.
const VISIBLE_RISE: f32 = 2.8;

pub(crate) struct AlphaDetector {
    front_end: AlphaFrontEnd,
    network: StreamingNetwork,
    tracker: AlphaTracker,
}

impl AlphaDetector {
    pub fn new(front_end: &FrontEnd, network: StreamingNetwork) -> Self {
        Self { front_end: AlphaFrontEnd::new(front_end), network, tracker: AlphaTracker::default() }
    }

    /// When the alarm would have sounded for the cued closure, had it been read as it is now.
    fn cued_alarm_s(&mut self, time_s: f64, cue: ClosureCue) -> Result<Option<f64>, Error> {
        let features = self.front_end.reread(cue.seen_at(time_s));
        let (mut tracker, mut alarm_s) = (AlphaTracker::default(), None);
        self.network.forget();
        for (features, ago) in features.iter().zip((0..features.len()).rev()) {
            let (step_s, was_closed) = (time_s - ago as f64 * STEP_S, tracker.eyes().are_closed());
            tracker.update(step_s, self.network.step(features.as_ref())?, false, true);
            let is_new = tracker.eyes().are_closed() && !was_closed && step_s > cue.start_s();
            alarm_s = alarm_s.or(is_new.then_some(step_s));
        }
        Ok(alarm_s)
    }
}

impl EyeDetector for AlphaDetector {
    fn step(
        &mut self,
        time_s: f64,
        front_end: &FrontEnd,
        cue: Option<ClosureCue>,
    ) -> Result<Opinion, Error> {
        let cued_steps = cue.map_or(0, |cue| cue.seen_at(time_s).steps());
        let p = self.network.step(self.front_end.step(front_end, cued_steps).as_ref())?;
        let channels = self.front_end.channels();
        let calibration_progress = self.front_end.calibration_progress();
        let is_cautious = self.front_end.is_adapted() || calibration_progress < 1.0;
        let reopened_s =
            self.tracker.update(time_s, p, front_end.may_be_noise(&channels), is_cautious);
        self.front_end.eyes_are_closed =
            self.tracker.eyes().are_closed() || p.is_some_and(|p| p > 0.5);
        Ok(Opinion {
            eyes: self.tracker.eyes(),
            eyes_closed: p,
            reopened_s,
            channels,
            calibration_progress,
            has_changed: self.front_end.level_has_changed(),
            ..Opinion::default()
        })
    }

    fn check(&mut self, time_s: f64, cue: ClosureCue) -> Result<CheckFinding, Error> {
        let rise = self.front_end.adapt(cue.seen_at(time_s)).unwrap_or(0.0);
        let alarm_s = if rise >= LEAST_ALPHA_RISE { self.cued_alarm_s(time_s, cue)? } else { None };
        if alarm_s.is_none() {
            self.front_end.forget_closure();
        }
        self.tracker.end_cued_closure(time_s);
        let sighting = match alarm_s {
            Some(at_s) => Sighting::Alarm(at_s),
            None if self.front_end.was_disturbed(cue.seen_at(time_s)) => Sighting::Movement,
            None if rise >= VISIBLE_RISE => Sighting::Faint,
            None => Sighting::Nothing,
        };
        Ok(CheckFinding { sighting, channels: self.front_end.channels() })
    }

    fn recalibrate(&mut self) {
        self.front_end.recalibrate();
    }

    fn restart_channel(&mut self, channel: usize, front_end: &FrontEnd) {
        self.front_end.restart_channel(channel, front_end);
    }

    fn replace_channels(&mut self, front_end: &FrontEnd) {
        self.front_end = AlphaFrontEnd::new(front_end);
    }
}
