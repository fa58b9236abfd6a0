use std::ops::Range;

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use wakeful_detect::{CALIBRATION_S, ClosureCue};

use crate::{eye_state::corpus::RATE_HZ, random::log_uniform};

/// Calibration, and the two seconds that the front end needs before it starts.
pub(super) const LEAD_IN_S: f64 = CALIBRATION_S + 2.0;
/// No label is given for this long after the lids move.
const UNSETTLED_S: f64 = 1.25;
const URGENT_S: f64 = 4.5;

/// When an episode's eyes are closed.
pub(super) struct Schedule {
    closures_s: Vec<Range<f64>>,
    end_s: f64,
}

impl Schedule {
    pub fn always_open(end_s: f64) -> Self {
        Self { closures_s: Vec::new(), end_s }
    }

    pub fn random(start_s: f64, end_s: f64, rng: &mut ChaCha8Rng) -> Self {
        let mut closures_s = Vec::new();
        let mut time_s = start_s + log_uniform(0.5, 30.0, rng);
        while time_s < end_s {
            let reopened_s = time_s + log_uniform(4.0, 50.0, rng);
            closures_s.push(time_s..reopened_s);
            time_s = reopened_s + log_uniform(5.0, 70.0, rng);
        }
        Self { closures_s, end_s }
    }

    /// Adds the closure that answers a check.
    pub fn follow(&mut self, cue: ClosureCue, rng: &mut ChaCha8Rng) {
        let [closed_s, opened_s] =
            [cue.start_s(), cue.end_s()].map(|at_s| at_s + rng.random_range(0.0..1.0));
        self.closures_s.push(closed_s..opened_s);
    }

    pub fn samples(&self) -> usize {
        (self.end_s * RATE_HZ) as usize
    }

    pub fn label(&self, time_s: f64) -> Option<bool> {
        let closed = self.is_closed(time_s);
        (closed == self.is_closed(time_s - UNSETTLED_S)).then_some(closed)
    }

    /// Whether the eyes have only just closed, so that the alarm is waiting for the answer.
    pub fn is_urgent(&self, time_s: f64) -> bool {
        self.is_closed(time_s) && !self.is_closed(time_s - URGENT_S)
    }

    /// For each sample, how far the cortex has followed the lids: 0 open, 1 closed.
    pub fn response(&self, rng: &mut ChaCha8Rng) -> Vec<f32> {
        let speed = 1.0 / (rng.random_range(0.1..0.5) * RATE_HZ) as f32;
        let mut level = 0.0;
        let follow = |i: usize| {
            level += speed * (f32::from(self.is_closed(i as f64 / RATE_HZ)) - level);
            // Left to decay, the level would become a denormal number, which is very slow.
            if level < 1e-6 {
                level = 0.0;
            }
            level
        };
        (0..self.samples()).map(follow).collect()
    }

    fn is_closed(&self, time_s: f64) -> bool {
        self.closures_s.iter().any(|closure| closure.contains(&time_s))
    }
}
