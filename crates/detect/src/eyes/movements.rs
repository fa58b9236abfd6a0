//! Turns a labeller's frames into events: blinks, saccades, rolling, artefacts and yawns.

use wakeful_dsp::SlidingWindow;

use super::state::Blink;
use crate::{
    Event, EventKind,
    evidence::lids::{
        CLASSES, Class, FRAME_S, FRAMES_PER_STEP, Frame, LABEL_LAG_S, LidStep, RATE_HZ, highest,
        lowest, samples_in,
    },
    rules::{ALARM_AFTER_S, LONGEST_BLINK_S},
};

/// A run of one class starts above the first probability and ends below the second.
const RUN_STARTS: f32 = 0.5;
const RUN_ENDS: f32 = 0.3;
/// In blinks. Anything else that is named a blink proves nothing: it may be a twitch or a knock.
const BLINK_HEIGHTS: std::ops::Range<f32> = 0.35..3.0;
const KEPT_SAMPLES: usize = samples_in(4.0);

/// A movement that has just ended.
pub(super) struct Movement {
    pub event: Event,
    /// The lids went down and came up again by about a blink's height.
    pub is_whole_blink: bool,
    pub blink: Option<Blink>,
}

/// Frames in a row that have one class.
#[derive(Clone, Copy)]
struct ClassRun {
    onset_s: f64,
    /// The sum of its frames' probabilities, in seconds.
    weight_s: f64,
}

pub(super) struct Movements {
    runs: [Option<ClassRun>; CLASSES],
    /// The signal in blinks, whose level drifts.
    trace: SlidingWindow,
    level: f32,
}

impl Default for Movements {
    fn default() -> Self {
        Self { runs: [None; CLASSES], trace: SlidingWindow::new(KEPT_SAMPLES), level: 0.0 }
    }
}

impl Movements {
    /// When the lids went down, if they are still named as down.
    pub fn lids_down_since_s(&self) -> Option<f64> {
        self.runs[Class::LidsDown as usize].map(|run| run.onset_s)
    }

    /// `now_s` is the time of the step's last sample.
    pub fn update(&mut self, now_s: f64, step: &LidStep, frames: &[Frame]) -> Vec<Movement> {
        for change in step.changes {
            // The leak is too slow to see, and keeps a night's drift within single precision.
            self.level = 0.9999 * self.level + change;
            self.trace.push(self.level);
        }
        if !step.is_followed {
            self.runs = [None; CLASSES];
            return Vec::new();
        }
        let mut ended = Vec::new();
        for (index, frame) in frames.iter().enumerate() {
            use Class::{Artefact, LidsDown, Saccade, SlowMovement, Yawn};
            let at_s = now_s - LABEL_LAG_S - (FRAMES_PER_STEP - index) as f64 * FRAME_S;
            for class in [LidsDown, Saccade, SlowMovement, Artefact, Yawn] {
                let (p, run) = (frame.classes[class as usize], &mut self.runs[class as usize]);
                if p > if run.is_some() { RUN_ENDS } else { RUN_STARTS } {
                    run.get_or_insert(ClassRun { onset_s: at_s, weight_s: 0.0 }).weight_s +=
                        f64::from(p) * FRAME_S;
                } else if let Some(run) = run.take() {
                    let event = event_from_run(class, run, at_s, step.has_horizontal);
                    ended.extend(event.map(|event| self.measured(event, now_s)));
                }
            }
        }
        ended
    }

    fn measured(&self, event: Event, now_s: f64) -> Movement {
        let samples = self.trace.samples();
        let place = |time_s: f64| samples.len().saturating_sub(samples_in(now_s - time_s));
        let course =
            &samples[place(event.onset_s - 0.15)..place(event.onset_s + event.duration_s + 0.2)];
        let peak = course.iter().position(|&sample| sample == highest(course));
        let Some(peak) =
            peak.filter(|_| matches!(event.kind, EventKind::Blink | EventKind::Closure))
        else {
            return Movement { event, is_whole_blink: false, blink: None };
        };
        let (closing, opening) = (&course[..=peak], &course[peak..]);
        let (rise, fall) = (course[peak] - lowest(closing), course[peak] - lowest(opening));
        let steepest = |edge: &[f32]| {
            edge.windows(3).map(|w| (w[2] - w[0]).abs() / 2.0).fold(0.0, f32::max) * RATE_HZ as f32
        };
        let above = |edge: &[f32], height: f32| {
            edge.iter().filter(|&&x| x > course[peak] - height / 2.0).count()
        };
        // A partial blink is quicker than a full one, whatever the sleepiness.
        let blink = (event.kind == EventKind::Blink && rise.min(fall) > 0.6).then(|| Blink {
            duration_s: (above(closing, rise) + above(opening, fall) - 1) as f32 / RATE_HZ as f32,
            closing_speed: steepest(closing) / rise,
            opening_speed: steepest(opening) / fall,
        });
        let is_whole_blink = BLINK_HEIGHTS.contains(&rise) && fall > 0.5 * rise;
        Movement { event, is_whole_blink, blink }
    }
}

/// Each class needs enough weight to be more than a flicker.
fn event_from_run(class: Class, run: ClassRun, end_s: f64, has_horizontal: bool) -> Option<Event> {
    let ClassRun { onset_s, weight_s } = run;
    let kind = match class {
        Class::LidsDown if weight_s < 0.05 => return None,
        Class::LidsDown if end_s - onset_s <= LONGEST_BLINK_S => EventKind::Blink,
        Class::LidsDown if end_s - onset_s <= 1.25 * ALARM_AFTER_S => EventKind::Closure,
        Class::Saccade if weight_s > 0.08 => EventKind::Saccade,
        Class::SlowMovement if weight_s > 1.0 && has_horizontal => EventKind::SlowEyeMovement,
        Class::Artefact if weight_s > 0.5 => EventKind::Artefact,
        Class::Yawn if weight_s > 1.2 => return Some(Event::yawn(onset_s, end_s)),
        _ => return None,
    };
    Some(Event::spanning(kind, onset_s, end_s))
}
