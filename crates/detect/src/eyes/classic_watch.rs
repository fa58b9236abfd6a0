//! The state of the eyes by one of the classic detectors, which then has the only say.

use super::{
    alpha_tracker::AlphaTracker,
    state::{EyeReport, Eyes},
};
use crate::{
    Event, EventKind,
    channels::FrontEnd,
    evidence::classic::{Class, ClassicMethod, LevelMeter, Rule, reads},
};

/// The tree knows only that a blink has entered its window, about this long ago and this long.
const BLINK_AGO_S: f64 = 0.6;
const BLINK_S: f64 = 0.3;

pub(crate) struct ClassicWatch {
    pub(super) meter: LevelMeter,
    pub(super) tracker: AlphaTracker,
    rule: Rule,
    was_blink: bool,
}

impl ClassicWatch {
    pub fn new(method: &'static ClassicMethod, rule: Rule) -> Self {
        let (meter, tracker) = (LevelMeter::new(method), AlphaTracker::default());
        Self { meter, tracker, rule, was_blink: false }
    }

    /// Replaces all that `report` says of closed eyes. What the EOG saw of blinks and gaze stays.
    pub(super) fn decide(&mut self, time_s: f64, front_end: &FrontEnd, report: &mut EyeReport) {
        let shares = self.rule.step(self.meter.step(front_end).as_ref());
        let p = shares.map(|shares| shares[Class::Closed as usize]);
        let before = self.tracker.eyes();
        let mut usable = front_end.traces().filter(|trace| reads(trace.info) && trace.is_usable);
        let may_be_noise = usable.all(|trace| trace.may_be_noise);
        let is_cautious = self.meter.calibration_progress() < 1.0;
        let reopened_s = self.tracker.update(time_s, p, may_be_noise, is_cautious);
        (report.eyes, report.eyes_closed) = (self.tracker.eyes(), p);
        (report.has_signal, report.awaits_blink) = (p.is_some(), false);

        report.events.retain(|event| event.kind != EventKind::Closure);
        if let (Eyes::Closed { since_s }, false) = (before, report.eyes.are_closed()) {
            let end_s = reopened_s.unwrap_or(time_s);
            report.events.push(Event::spanning(EventKind::Closure, since_s, end_s));
        }
        let is_blink = shares.is_some_and(|shares| shares[Class::Blink as usize] > 0.5);
        if is_blink && !self.was_blink && !report.sees_lids {
            let onset_s = time_s - BLINK_AGO_S;
            report.events.push(Event::spanning(EventKind::Blink, onset_s, onset_s + BLINK_S));
        }
        self.was_blink = is_blink;
    }
}
