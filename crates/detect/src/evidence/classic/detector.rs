//! One of the classic detectors from end to end: its measures, its rule, and the state that they give.

use super::{Class, ClassicMethod, LevelMeter, Rule, reads};
use crate::{
    Error, Event, EventKind,
    channels::FrontEnd,
    evidence::{CheckFinding, ClosureCue, EyeDetector, Opinion, Sighting, alpha::AlphaTracker},
};

/// The tree knows only that a blink has entered its window, about this long ago and this long.
const BLINK_AGO_S: f64 = 0.6;
const BLINK_S: f64 = 0.3;

pub(crate) struct ClassicDetector {
    meter: LevelMeter,
    rule: Rule,
    tracker: AlphaTracker,
    channels: Vec<usize>,
    was_blink: bool,
    /// The latest cue that it has raised the alarm for, and when.
    cued_alarm: Option<(ClosureCue, f64)>,
}

impl ClassicDetector {
    pub fn new(method: &'static ClassicMethod, rule: Rule) -> Self {
        let (meter, tracker) = (LevelMeter::new(method), AlphaTracker::default());
        Self { meter, rule, tracker, channels: Vec::new(), was_blink: false, cued_alarm: None }
    }
}

impl EyeDetector for ClassicDetector {
    fn step(
        &mut self,
        time_s: f64,
        front_end: &FrontEnd,
        cue: Option<ClosureCue>,
    ) -> Result<Opinion, Error> {
        let shares = self.rule.step(self.meter.step(front_end).as_ref());
        let p = shares.map(|shares| shares[Class::Closed as usize]);
        let read = front_end.channels().enumerate().filter(|(_, info)| reads(info));
        self.channels = read.map(|(channel, _)| channel).collect();
        let calibration_progress = self.meter.calibration_progress();
        let may_be_noise = front_end.may_be_noise(&self.channels);
        let reopened_s = self.tracker.update(time_s, p, may_be_noise, calibration_progress < 1.0);

        let eyes = self.tracker.eyes();
        if let (Some(cue), Some(since_s)) = (cue, eyes.closed_since_s())
            && cue.is_answered_at(since_s)
            && self.cued_alarm.is_none_or(|(answered, _)| answered != cue)
        {
            self.cued_alarm = Some((cue, time_s));
        }
        let is_blink = shares.is_some_and(|shares| shares[Class::Blink as usize] > 0.5);
        let is_new_blink = !std::mem::replace(&mut self.was_blink, is_blink) && is_blink;
        let onset_s = time_s - BLINK_AGO_S;
        let blink =
            is_new_blink.then(|| Event::spanning(EventKind::Blink, onset_s, onset_s + BLINK_S));
        Ok(Opinion {
            eyes,
            eyes_closed: p,
            reopened_s,
            events: blink.into_iter().collect(),
            channels: self.channels.clone(),
            calibration_progress,
            ..Opinion::default()
        })
    }

    fn check(&mut self, time_s: f64, cue: ClosureCue) -> Result<CheckFinding, Error> {
        self.tracker.end_cued_closure(time_s);
        // It takes whatever comes in calibration for open eyes.
        if self.meter.calibration_progress() < 1.0 {
            self.meter.recalibrate();
        }
        let alarm = self.cued_alarm.filter(|(answered, _)| *answered == cue);
        let sighting = alarm.map_or(Sighting::Nothing, |(_, at_s)| Sighting::Alarm(at_s));
        Ok(CheckFinding { sighting, channels: self.channels.clone() })
    }

    fn recalibrate(&mut self) {
        self.meter.recalibrate();
    }

    /// The meter looks at each channel's role at every step.
    fn restart_channel(&mut self, _: usize, _: &FrontEnd) {}

    fn replace_channels(&mut self, _: &FrontEnd) {
        self.meter.forget_channels();
    }
}
