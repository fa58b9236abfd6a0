//! Blinks and closures. A lid sliding over the cornea gives the large vertical potential.
//!
//! A lid falls about twice as fast as it rises. With sleepiness both slow down, it stays down for
//! longer, and blinks come more often.

use wakeful_recording::label;

use crate::{
    Scenario,
    motion::{Excursion, Moment, ease},
};

/// How long after an instruction a person begins to move.
pub(crate) const REACTION_S: f64 = 0.3;
/// The lids count as down beyond this share of their travel; truth is annotated from there.
const DOWN: f64 = 0.4;

#[derive(Default)]
pub(crate) struct Lids {
    movement: Movement,
    scripted_closure_done: bool,
    open_until_s: f64,
    is_held_shut: bool,
    pub only_blinks: bool,
}

#[derive(Clone, Copy, Default)]
struct Movement {
    course: Excursion,
    height: f64,
    /// The share of the travel that a heavy lid creeps before it drops, and over how long.
    creep: f64,
    creep_s: f64,
    /// Above 1, reopening starts fast and ends in a long tail, as a blink's does.
    tail: f64,
    /// Reopening eyes swing below their resting level.
    undershoot: f64,
    /// Behind closed lids the eyes roll, and the plateau tilts by this share.
    tilt: f64,
    /// The share of the travel that the lids had already made, as when a blink becomes a closure.
    head_start: f64,
}

impl Movement {
    fn start_s(&self) -> f64 {
        self.course.onset_s - self.creep_s
    }

    fn finish_s(&self) -> f64 {
        self.course.end_s() + if self.undershoot > 0.0 { self.course.back_s } else { 0.0 }
    }

    fn travel(&self, time_s: f64) -> f64 {
        let Excursion { onset_s, out_s, hold_s, back_s } = self.course;
        if time_s <= self.start_s() || back_s == 0.0 {
            return self.head_start;
        }
        let crept = ((time_s - self.start_s()) / (self.creep_s + out_s)).min(1.0);
        let down = self.creep * crept + (1.0 - self.creep) * ease(time_s - onset_s, out_s);
        let down = down + self.head_start * (1.0 - down);
        let tilted = 1.0 + self.tilt * ease(time_s - onset_s - out_s, hold_s);
        let since_return_s = time_s - self.course.return_s();
        let still_down = (1.0 - ease(since_return_s, back_s)).powf(self.tail);
        let dip = ease(since_return_s - 0.4 * back_s, 0.6 * back_s)
            - ease(since_return_s - back_s, back_s);
        down * tilted * still_down - self.undershoot * dip
    }

    /// When the lids pass [`DOWN`], each way.
    fn down_s(&self) -> (f64, f64) {
        let step_s = 0.005;
        let times_s = (0..((self.finish_s() - self.start_s()) / step_s) as u32)
            .map(|i| self.start_s() + f64::from(i) * step_s);
        let mut down = times_s.filter(|&time_s| self.travel(time_s) > DOWN);
        let first_s = down.next().unwrap_or(self.course.onset_s);
        (first_s, down.next_back().unwrap_or(first_s))
    }
}

impl Lids {
    /// The lids' potential, in blinks.
    pub fn advance(&mut self, now: &mut Moment) -> f64 {
        if self.is_held_shut {
            let course = &mut self.movement.course;
            course.hold_s = (now.time_s - course.onset_s - course.out_s).max(0.0);
        }
        if now.time_s >= self.movement.finish_s().max(self.open_until_s) {
            self.plan(now);
        }
        self.movement.height * self.movement.travel(now.time_s)
    }

    /// From 0, open, to 1, shut.
    pub fn travel(&self, time_s: f64) -> f64 {
        (self.movement.height * self.movement.travel(time_s)).clamp(0.0, 1.0)
    }

    pub fn hold_shut(&mut self, time_s: f64, is_held: bool) {
        if is_held && !self.is_held_shut {
            let course = Excursion { onset_s: time_s, out_s: 0.25, hold_s: 0.0, back_s: 0.3 };
            let height = 1.2;
            let head_start = self.movement.height * self.movement.travel(time_s) / height;
            self.movement =
                Movement { course, height, tail: 1.0, head_start, ..Movement::default() };
        }
        self.is_held_shut = is_held;
    }

    /// The end of a closure that has begun or is about to.
    pub fn shut_until_s(&self, time_s: f64) -> Option<f64> {
        let course = self.movement.course;
        (course.hold_s > 0.8 && time_s > course.onset_s - 0.3).then(|| course.end_s())
    }

    pub fn stay_open(&mut self, time_s: f64, seconds: f64) {
        if time_s < self.movement.start_s() {
            self.movement = Movement::default();
        }
        (self.open_until_s, self.scripted_closure_done) = (time_s + seconds, true);
    }

    pub fn obey(&mut self, time_s: f64, seconds: f64) {
        let course = Excursion {
            onset_s: time_s + REACTION_S,
            out_s: 0.1,
            hold_s: (seconds - 0.3).max(0.0),
            back_s: 0.25,
        };
        self.movement = Movement { course, height: 1.0, tail: 1.5, ..Movement::default() };
    }

    fn plan(&mut self, now: &mut Moment) {
        let interval_s = now.person.blink_interval_s * now.by_sleepiness(1.0, 0.6);
        let is_first = self.movement.height == 0.0;
        let wait_s = match () {
            () if is_first => now.between(1.5, 2.5),
            // Blinks often come in pairs.
            () if now.chance(0.1) => now.between(0.02, 0.3),
            () => 0.3 + now.wait(interval_s),
        };
        let onset_s = now.time_s + wait_s;
        let scripted_s = now.scenario.scripted_closure_s().filter(|_| !self.scripted_closure_done);
        self.movement = match scripted_s {
            Some(at_s) if onset_s + 1.5 > at_s => {
                self.scripted_closure_done = true;
                let course = Excursion {
                    onset_s: at_s,
                    out_s: 0.3,
                    hold_s: now.between(6.0, 9.0),
                    back_s: 0.3,
                };
                Movement { course, height: 1.1, tail: 1.0, ..Movement::default() }
            }
            _ if !is_first
                && !self.only_blinks
                && now.chance(now.scenario.closure_chance(now.sleepiness)) =>
            {
                closure(onset_s + 0.6, now)
            }
            _ => blink(onset_s, now),
        };
        let (from_s, to_s) = self.movement.down_s();
        now.note(
            from_s,
            to_s,
            if to_s - from_s >= 1.0 { label::EYES_CLOSED } else { label::BLINK },
        );
    }
}

fn blink(onset_s: f64, now: &mut Moment) -> Movement {
    let is_partial = now.chance(0.12);
    let slowness =
        now.person.lid_slowness * now.between(0.85, 1.2) * if is_partial { 0.8 } else { 1.0 };
    let course = Excursion {
        onset_s,
        out_s: slowness * now.by_sleepiness(0.11, 0.18),
        hold_s: now.by_sleepiness(0.02, 0.25) * now.between(0.0, 1.0),
        back_s: slowness * now.by_sleepiness(0.26, 0.5),
    };
    Movement {
        course,
        height: if is_partial { now.between(0.4, 0.75) } else { now.between(0.8, 1.2) },
        tail: now.between(1.2, 2.6),
        undershoot: now.between(-0.1, 0.1).max(0.0),
        ..Movement::default()
    }
}

fn closure(onset_s: f64, now: &mut Moment) -> Movement {
    // Training needs the closures that stop just short of a second, too.
    let shortest_s = if now.scenario == Scenario::Varied { 0.35 } else { 1.1 };
    let course = Excursion {
        onset_s,
        out_s: now.log_between(0.12, 0.7),
        hold_s: now.log_between(shortest_s, 6.0),
        back_s: now.log_between(0.15, 0.8),
    };
    Movement {
        course,
        height: now.log_between(0.7, 1.7),
        creep: now.between(-0.2, 0.35).max(0.0),
        creep_s: now.between(0.05, 0.5),
        tail: now.between(0.8, 1.6),
        undershoot: now.between(-0.1, 0.2).max(0.0),
        tilt: now.between(-0.2, 0.25),
        head_start: 0.0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lids_that_are_held_shut_in_mid_movement_go_on_from_where_they_are() {
        let mut lids = Lids::default();
        lids.obey(0.0, 0.3);
        let before = lids.travel(0.35);
        lids.hold_shut(0.35, true);
        assert!(before > 0.3);
        for time_s in [0.35, 0.352] {
            assert!((lids.travel(time_s) - before).abs() < 0.01, "{time_s} s");
        }
        assert_eq!(lids.travel(0.6), 1.0);
    }
}
