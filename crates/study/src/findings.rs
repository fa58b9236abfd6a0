//! What the engine found in a recording, and the measures of any window of it. Tables and reports
//! take all their figures from here.

use std::ops::Range;

use wakeful_detect::{Alert, Level, Quality, STEP_S, State};
use wakeful_recording::{
    import::{Error, Source},
    log::{CLOSURE, Contents, Mark, MarkKind},
};

use crate::{
    alert_from_mark, alerts_without_escalations,
    blinks::{Blink, BlinkShape, LidChannel},
    editing::verdict,
    recorder::name_of,
    spans::Spans,
};

/// A shorter time gives no measure: it holds two or three blinks.
pub(crate) const SHORTEST_WINDOW_S: f64 = 10.0;

pub(crate) struct Findings {
    pub log: Contents,
    /// Artefacts that the engine found, and spans that are annotated as bad.
    pub artefacts: Spans,
    /// Those, and the closures that were asked for.
    pub left_out: Spans,
    pub lid_channel: Option<usize>,
    /// Without those that are left out, as are the rest.
    pub blinks: Vec<Blink>,
    pub closures_s: Vec<Range<f64>>,
    slow_eye_movements_s: Vec<Range<f64>>,
    /// Each alarm once.
    pub alerts: Vec<Alert>,
}

/// The measures of one window.
pub(crate) struct Measures {
    pub window_s: Range<f64>,
    pub left_out_share: f64,
    /// Of the time that is not left out.
    pub cannot_tell_share: f64,
    /// `None` if the eyes could not be told for long enough.
    pub eyes: Option<EyeMeasures>,
    pub index: Option<f64>,
    /// `None` if there is neither an index nor a warning.
    pub was_warned: Option<bool>,
    pub alarms: usize,
    pub nudges: usize,
}

pub(crate) struct EyeMeasures {
    pub perclos: f64,
    pub closures: usize,
    pub longest_closure_s: f64,
    /// These are `None` with alpha alone, which shows closures but neither blinks nor movements.
    pub blink_rate_per_min: Option<f64>,
    pub slow_eye_movement_share: Option<f64>,
    pub mean_blink: Option<BlinkShape>,
}

impl Findings {
    /// `log` has the marks and the engine's steps for this source.
    pub fn new(source: &mut Source<'_>, log: Contents) -> Result<Self, Error> {
        let events = |name: &str| -> Vec<Range<f64>> {
            let stands = |mark: &&Mark| {
                mark.kind == MarkKind::EyeEvent
                    && mark.text == name
                    && verdict(&log.marks, mark) != Some(false)
            };
            log.marks.iter().filter(stands).map(|mark| mark.onset_s..mark.end_s()).collect()
        };
        let bad = log.marks.iter().filter(|mark| is_bad(mark)).map(|it| it.onset_s..it.end_s());
        let spoilt = [events("artefact"), events("yawn"), bad.collect()].concat();
        let cued = log.marks.iter().filter_map(Mark::cued_closure_s);
        let left_out = Spans::union(spoilt.iter().cloned().chain(cued));

        let mut blinks_s = events("blink");
        blinks_s.retain(|blink| !left_out.contains(blink.start) && !left_out.contains(blink.end));
        let lids = LidChannel::find(source, &blinks_s)?;
        let blinks = match lids {
            Some(lids) => lids.measure(source, &blinks_s)?,
            None => blinks_s.iter().map(|it| Blink { onset_s: it.start, shape: None }).collect(),
        };
        let alerts: Vec<Alert> = log.marks.iter().filter_map(alert_from_mark).collect();
        Ok(Self {
            artefacts: Spans::union(spoilt),
            left_out,
            lid_channel: lids.map(|lids| lids.index),
            blinks,
            closures_s: events(CLOSURE),
            slow_eye_movements_s: events("rolling"),
            alerts: alerts_without_escalations(&alerts),
            log,
        })
    }

    /// A measure needs `shortest_s` of signal, and half of the time that is not left out.
    pub fn measure(&self, window_s: Range<f64>, shortest_s: f64) -> Measures {
        let kept = self.left_out.rest_of(&window_s);
        let kept_s = kept.seconds_in(&window_s);
        let is_enough = |seconds: f64| seconds >= shortest_s.max(kept_s / 2.0);

        let (mut told_s, mut lids_seen_s, mut indexed_s, mut index_sum) = (0.0, 0.0, 0.0, 0.0);
        let usable = [Quality::Good, Quality::Hum].map(name_of);
        let (mut was_warned, warning) = (false, name_of(State::Warning));
        let mut previous_s = f64::NEG_INFINITY;
        for step in self.log.outputs(window_s.start, window_s.end) {
            // A step is not quite `STEP_S` where the board's clock has been corrected.
            let since_s = step.time_s - std::mem::replace(&mut previous_s, step.time_s);
            let step_s = if since_s < 1.5 * STEP_S { since_s } else { STEP_S };
            // A warning can stand from before the window.
            was_warned |= step.state == warning;
            if !kept.contains(step.time_s) {
                continue;
            }
            if step.eyes_closed.is_some() {
                told_s += step_s;
            }
            // "Cannot tell" is often just a long wait for a blink, which the blink rate must count.
            let quality = self.lid_channel.and_then(|channel| step.quality.get(channel));
            if step.eyes_closed.is_some() || quality.is_some_and(|it| usable.contains(it)) {
                lids_seen_s += step_s;
            }
            if let Some(index) = step.drowsiness {
                indexed_s += step_s;
                index_sum += step_s * f64::from(index);
            }
        }
        let alerts = |level| {
            let is_inside = move |alert: &&Alert| alert.level == level;
            self.alerts.iter().filter(is_inside).map(|alert| alert.time_s)
        };
        was_warned |= alerts(Level::Warning).any(|time_s| window_s.contains(&time_s));
        let count = |level| alerts(level).filter(|&time_s| kept.contains(time_s)).count();
        let index = is_enough(indexed_s).then(|| index_sum / indexed_s);
        let length_s = window_s.end - window_s.start;
        Measures {
            left_out_share: if length_s > 0.0 { 1.0 - kept_s / length_s } else { 0.0 },
            cannot_tell_share: if told_s > 0.0 { (1.0 - told_s / kept_s).max(0.0) } else { 1.0 },
            eyes: is_enough(told_s)
                .then(|| self.eyes(&kept, told_s.min(kept_s), lids_seen_s.min(kept_s))),
            index,
            was_warned: (was_warned || index.is_some()).then_some(was_warned),
            alarms: count(Level::Alarm),
            nudges: count(Level::Nudge),
            window_s,
        }
    }

    fn eyes(&self, kept: &Spans, told_s: f64, lids_seen_s: f64) -> EyeMeasures {
        let seconds_inside = |events: &[Range<f64>]| -> Vec<f64> {
            events.iter().map(|event| kept.seconds_in(event)).filter(|&it| it > 0.0).collect()
        };
        let share =
            |seconds: &[f64], of_s: f64| (seconds.iter().fold(0.0, |a, b| a + b) / of_s).min(1.0);
        let closures_s = seconds_inside(&self.closures_s);
        let blinks = || self.blinks.iter().filter(|blink| kept.contains(blink.onset_s));
        let shapes: Vec<BlinkShape> = blinks().filter_map(|blink| blink.shape).collect();
        let sees_lids = !self.blinks.is_empty();
        EyeMeasures {
            perclos: share(&closures_s, told_s),
            closures: closures_s.len(),
            longest_closure_s: closures_s.iter().copied().fold(0.0, f64::max),
            blink_rate_per_min: sees_lids.then(|| 60.0 * blinks().count() as f64 / lids_seen_s),
            slow_eye_movement_share: sees_lids
                .then(|| share(&seconds_inside(&self.slow_eye_movements_s), lids_seen_s)),
            mean_blink: BlinkShape::mean(&shapes),
        }
    }
}

/// As MNE has it.
fn is_bad(mark: &Mark) -> bool {
    let text = mark.text.trim().to_lowercase();
    mark.kind == MarkKind::Marker && (text == "bad" || text.starts_with("bad_"))
}
