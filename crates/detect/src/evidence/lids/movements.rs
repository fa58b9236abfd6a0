//! Turns a labeller's frames into events: blinks, saccades, rolling, artefacts and yawns.

use wakeful_dsp::SlidingWindow;

use super::{
    CLASSES, Class, FRAME_S, FRAMES_PER_STEP, Frame, LABEL_LAG_S, LidStep, RATE_HZ, highest,
    lowest,
    saccades::{SACCADE_LAG_S, has_vertical_saccade},
    samples_in,
};
use crate::{
    Event, EventKind,
    evidence::Blink,
    rules::{ALARM_AFTER_S, LONGEST_BLINK_S},
};

/// A run of one class starts above the first probability and ends below the second.
const RUN_STARTS: f32 = 0.35;
const RUN_ENDS: f32 = 0.3;
/// In blinks. Anything else that is named a blink proves nothing: it may be a twitch or a knock.
const BLINK_HEIGHTS: std::ops::Range<f32> = 0.35..3.0;
/// In blinks. A partial blink is quicker than a full one, and a forced one slower, whatever the
/// sleepiness.
const SPONTANEOUS_HEIGHTS: std::ops::Range<f32> = 0.6..1.7;
/// A rise that ends within this share of itself of an earlier level is a return to it.
const RETURN_SHARE: f32 = 0.37;
/// A saccade covers this share of its way in one sample, and seldom rises by more blinks than this.
const SACCADE_STEEPNESS: f32 = 0.24;
const LARGEST_LOOK: f32 = 0.8;
/// In blinks. A smaller rise may be an everyday look.
const HELD_RISE: f32 = 0.6;
/// The labeller and the rule for abrupt steps may both find one saccade, this far apart.
const SAME_SACCADE_S: f64 = 0.4;
const KEPT_SAMPLES: usize = samples_in(8.0);

/// A movement that has just ended.
pub(super) struct Movement {
    pub event: Event,
    /// It is named a blink, and has about a blink's height.
    pub is_whole_blink: bool,
    /// The highest that the labeller gave it.
    pub probability: f32,
    /// In blinks; zero unless it is the lids'.
    pub height: f32,
    pub blink: Option<Blink>,
}

/// Frames in a row that have one class.
#[derive(Clone, Copy)]
struct ClassRun {
    onset_s: f64,
    /// The sum of its frames' probabilities, in seconds.
    weight_s: f64,
    /// The highest of them.
    peak: f32,
}

pub(super) struct Movements {
    runs: [Option<ClassRun>; CLASSES],
    latest_saccade_s: f64,
    has_abrupt_step: bool,
    /// That step, until it is known not to be a blink.
    abrupt_step_s: Option<f64>,
    /// The signal in blinks, whose level drifts: as it comes, and before the high-pass.
    trace: SlidingWindow,
    restored: SlidingWindow,
}

impl Default for Movements {
    fn default() -> Self {
        let [trace, restored] = [(); 2].map(|()| SlidingWindow::new(KEPT_SAMPLES));
        Self {
            runs: [None; CLASSES],
            latest_saccade_s: 0.0,
            has_abrupt_step: false,
            abrupt_step_s: None,
            trace,
            restored,
        }
    }
}

impl Movements {
    /// When the lids went down, if they are still named as down.
    pub fn lids_down_since_s(&self) -> Option<f64> {
        self.runs[Class::LidsDown as usize].map(|run| run.onset_s)
    }

    /// Whether the trace's latest rise has only brought it back to a level that it held before, as
    /// the end of a glance down does.
    pub fn has_returned(&self) -> bool {
        // The decay is only an estimate, so the trace is tried both ways.
        ends_in_return(self.trace.samples()) || ends_in_return(self.restored.samples())
    }

    /// Whether the latest rise was as small and as abrupt as a look up at the mirror.
    pub fn has_looked_up(&self) -> bool {
        let recent = self.trace.latest(samples_in(1.7));
        let steepest = recent.windows(2).map(|pair| pair[1] - pair[0]).fold(0.0, f32::max);
        let rise = largest_rise(recent);
        rise < LARGEST_LOOK && steepest > SACCADE_STEEPNESS * rise
    }

    /// Whether the trace rose by a good part of a blink about a second ago, and has stayed there.
    pub fn holds_rise(&self) -> bool {
        let recent = self.restored.latest(samples_in(1.8));
        let (before, held) = (recent.get(..samples_in(0.3)), recent.get(samples_in(0.8)..));
        before.zip(held).is_some_and(|(before, held)| lowest(held) - highest(before) > HELD_RISE)
    }

    /// Whether the latest step has shown one, which may be a saccade or the start of a blink.
    pub fn has_abrupt_step(&self) -> bool {
        self.has_abrupt_step
    }

    /// `now_s` is the time of the step's last sample.
    pub fn update(&mut self, now_s: f64, step: &LidStep, frames: &[Frame]) -> Vec<Movement> {
        for (change, restored) in step.changes.into_iter().zip(step.restored_changes) {
            for (trace, change) in
                [(&mut self.trace, change), (&mut self.restored, restored + step.drift)]
            {
                // The leak is too slow to see, and keeps a night's drift within single precision.
                trace.push(0.9999 * trace.latest(1).first().unwrap_or(&0.0) + change);
            }
        }
        if !step.is_followed {
            self.runs = [None; CLASSES];
            return Vec::new();
        }
        let is_lids =
            |frame: &Frame| frame.classes[Class::LidsDown as usize].max(frame.reopened) > RUN_ENDS;
        let may_be_lids = self.lids_down_since_s().is_some() || frames.iter().any(is_lids);
        let mut ended = Vec::new();
        for (index, frame) in frames.iter().enumerate() {
            use Class::{Artefact, LidsDown, Saccade, SlowMovement, Yawn};
            let at_s = now_s - LABEL_LAG_S - (FRAMES_PER_STEP - index) as f64 * FRAME_S;
            for class in [LidsDown, Saccade, SlowMovement, Artefact, Yawn] {
                let (p, run) = (frame.classes[class as usize], &mut self.runs[class as usize]);
                if p > if run.is_some() { RUN_ENDS } else { RUN_STARTS } {
                    let run = run.get_or_insert(ClassRun { onset_s: at_s, weight_s: 0.0, peak: p });
                    run.weight_s += f64::from(p) * FRAME_S;
                    run.peak = run.peak.max(p);
                } else if let Some(run) = run.take() {
                    let event = event_from_run(class, run, at_s, step.has_horizontal);
                    ended.extend(event.map(|event| self.measured(event, run.peak, now_s)));
                }
            }
        }
        // A blink or an opening has such a step too, and is named a moment later.
        if let Some(end_s) = self.abrupt_step_s.take().filter(|_| !may_be_lids) {
            let saccade = Event::spanning(EventKind::Saccade, end_s - FRAME_S, end_s);
            ended.push(self.measured(saccade, 1.0, now_s));
        }
        self.has_abrupt_step =
            step.has_sideways_saccade || has_vertical_saccade(self.trace.samples());
        self.abrupt_step_s =
            (self.has_abrupt_step && !may_be_lids).then_some(now_s - SACCADE_LAG_S);
        ended.retain(|Movement { event, .. }| {
            event.kind != EventKind::Saccade
                || (event.onset_s - std::mem::replace(&mut self.latest_saccade_s, event.onset_s))
                    .abs()
                    > SAME_SACCADE_S
        });
        ended
    }

    fn measured(&self, event: Event, probability: f32, now_s: f64) -> Movement {
        let samples = self.trace.samples();
        let place = |time_s: f64| samples.len().saturating_sub(samples_in(now_s - time_s));
        let course =
            &samples[place(event.onset_s - 0.15)..place(event.onset_s + event.duration_s + 0.2)];
        let peak = course.iter().position(|&sample| sample == highest(course));
        let Some(peak) =
            peak.filter(|_| matches!(event.kind, EventKind::Blink | EventKind::Closure))
        else {
            return Movement {
                event,
                probability,
                is_whole_blink: false,
                height: 0.0,
                blink: None,
            };
        };
        let (closing, opening) = (&course[..=peak], &course[peak..]);
        let (rise, fall) = (course[peak] - lowest(closing), course[peak] - lowest(opening));
        let steepest = |edge: &[f32]| {
            edge.windows(3).map(|w| (w[2] - w[0]).abs() / 2.0).fold(0.0, f32::max) * RATE_HZ as f32
        };
        let above = |edge: &[f32], height: f32| {
            edge.iter().filter(|&&x| x > course[peak] - height / 2.0).count()
        };
        let is_spontaneous = SPONTANEOUS_HEIGHTS.contains(&rise.min(fall));
        let blink = (event.kind == EventKind::Blink && is_spontaneous).then(|| Blink {
            duration_s: (above(closing, rise) + above(opening, fall) - 1) as f32 / RATE_HZ as f32,
            closing_speed: steepest(closing) / rise,
            opening_speed: steepest(opening) / fall,
        });
        let is_whole_blink = BLINK_HEIGHTS.contains(&rise);
        Movement { event, probability, is_whole_blink, height: rise.min(fall), blink }
    }
}

fn largest_rise(samples: &[f32]) -> f32 {
    let rises = samples.iter().scan(f32::INFINITY, |low, &x| {
        *low = low.min(x);
        Some(x - *low)
    });
    rises.fold(0.0, f32::max)
}

/// A blink is too brief to count as a level.
fn held_levels(samples: &[f32]) -> Vec<f32> {
    samples.windows(samples_in(0.4)).map(lowest).collect()
}

fn ends_in_return(samples: &[f32]) -> bool {
    let held = |span: &[f32]| highest(&held_levels(span));
    let first = samples.len().saturating_sub(samples_in(3.5));
    let by_level = |&a: &usize, &b: &usize| samples[a].total_cmp(&samples[b]);
    let Some(bottom) = (first..samples.len()).min_by(by_level) else { return false };
    let (before, after) = (held(&samples[..bottom]), held(&samples[bottom..]));
    (after - before).abs() < RETURN_SHARE * (after - samples[bottom])
}

/// Each class needs enough weight to be more than a flicker.
fn event_from_run(class: Class, run: ClassRun, end_s: f64, has_horizontal: bool) -> Option<Event> {
    let ClassRun { onset_s, weight_s, .. } = run;
    let kind = match class {
        Class::LidsDown if weight_s < 0.05 => return None,
        Class::LidsDown if end_s - onset_s <= LONGEST_BLINK_S => EventKind::Blink,
        Class::LidsDown if end_s - onset_s <= 1.25 * ALARM_AFTER_S => EventKind::Closure,
        Class::Saccade if weight_s > 0.05 => EventKind::Saccade,
        Class::SlowMovement if weight_s > 1.0 && has_horizontal => EventKind::SlowEyeMovement,
        Class::Artefact if weight_s > 0.5 => EventKind::Artefact,
        Class::Yawn if weight_s > 0.6 => return Some(Event::yawn(onset_s, end_s)),
        _ => return None,
    };
    Some(Event::spanning(kind, onset_s, end_s))
}
