//! A stretch of eye channels with its truth, and the closures that are laid over it.

use std::ops::Range;

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use wakeful_detect::ClosureCue;

use super::{
    amplifier::Coupling,
    blinking::add_blink,
    closure::Closure,
    rate::{RATE_HZ, samples_in},
    truth::{LidMovement, Truth},
};
use crate::random::log_uniform;

pub(super) const DURATION_S: u32 = 80;
const CHECKED_SHARE: f64 = 0.55;
/// People whose usual blink is a partial one, so that a closure is several times as tall.
const TALL_SHARE: f64 = 0.1;
/// A closure waits this long at most for a place where it fits.
const PATIENCE_S: f64 = 12.0;
/// The shares of closures that last, that follow a blink, and that another soon follows, as in
/// someone who fights sleep.
const LASTING_SHARE: f64 = 0.12;
const AFTER_BLINK_SHARE: f64 = 0.12;
const RUN_SHARE: f64 = 0.27;

pub(super) struct Scene {
    pub labels: Vec<&'static str>,
    pub channels: Vec<Vec<f32>>,
    /// For each channel, the size of a blink before the amplifier's high-pass.
    pub sizes: Vec<f32>,
    pub coupling: Coupling,
    pub truth: Truth,
    pub cue: Option<ClosureCue>,
}

/// The closures of one scene, as a potential in blinks.
pub(super) struct Closures {
    pub potential: Vec<f32>,
    pub truth: Truth,
    pub cue: Option<ClosureCue>,
}

impl Closures {
    /// Each lies where `is_free` allows it.
    pub fn random(
        len: usize,
        coupling: Coupling,
        is_free: impl Fn(Range<f64>) -> bool,
        rng: &mut ChaCha8Rng,
    ) -> Self {
        let mut all = Self { potential: vec![0.0; len], truth: Truth::default(), cue: None };
        let is_checked = rng.random_bool(CHECKED_SHARE);
        // Closed eyes roll up further than blinking ones. Less than that takes a check to be believed.
        let height = if rng.random_bool(TALL_SHARE) {
            log_uniform(2.0, 4.0, rng)
        } else {
            log_uniform(if is_checked { 1.0 } else { 1.15 }, 1.9, rng)
        };
        all.truth.closure_height = height;
        let mut time_s = log_uniform(2.0, 20.0, rng);
        if is_checked {
            let closure = Closure::cued(height, rng.random_range(2.7..6.0), rng);
            if let Some(shut_s) = all.place(&closure, coupling, &mut time_s, &is_free) {
                let [start_s, end_s] =
                    [shut_s.start, shut_s.end].map(|at_s| at_s - rng.random_range(0.1..1.3));
                all.cue = ClosureCue::new(start_s, end_s).ok();
            }
        }
        time_s = time_s.max(10.0);
        let interval_s = log_uniform(6.0, 45.0, rng);
        let mut is_in_run = false;
        while samples_in(time_s) < len {
            if !is_in_run {
                time_s += 1.5 + interval_s * rng.random::<f64>();
            }
            if rng.random_bool(AFTER_BLINK_SHARE)
                && is_free(time_s..time_s + 1.0)
                && let Some(down_s) = add_blink(&mut all.potential, time_s, rng)
            {
                time_s = down_s.end + rng.random_range(0.05..0.5);
                all.truth.blinks_s.push(down_s);
            }
            let closure = if rng.random_bool(LASTING_SHARE) {
                Closure::lasting(height, rng)
            } else {
                Closure::spontaneous(height, coupling.slowest_closing_s(), rng)
            };
            let shut_s = all.place(&closure, coupling, &mut time_s, &is_free);
            let run_s = shut_s.filter(|_| rng.random_bool(RUN_SHARE));
            is_in_run = run_s.is_some();
            time_s = run_s.map_or(time_s, |shut_s| shut_s.end + rng.random_range(0.4..2.0));
        }
        all
    }

    /// At the first free place from `time_s` on, which moves past it. Returns when it is shut.
    fn place(
        &mut self,
        closure: &Closure,
        coupling: Coupling,
        time_s: &mut f64,
        is_free: impl Fn(Range<f64>) -> bool,
    ) -> Option<Range<f64>> {
        let mut starts =
            (samples_in(*time_s)..samples_in(*time_s + PATIENCE_S)).step_by(samples_in(0.25));
        let start = starts.find(|&start| {
            let start_s = start as f64 / RATE_HZ;
            is_free(start_s - 0.2..start_s + closure.shut_s.end.min(5.0) + 0.2)
        })?;
        let place = self.potential.get_mut(start..)?;
        place.iter_mut().zip(&closure.potential).for_each(|(sample, added)| *sample += added);
        let start_s = start as f64 / RATE_HZ;
        *time_s = start_s + closure.length_s();
        let shut_s = start_s + closure.shut_s.start..start_s + closure.shut_s.end;
        let (moving_s, crept_s) =
            (start_s..shut_s.end + 0.2, closure.crept_s.map(|it| start_s + it));
        let has_edge = closure.closing_s <= coupling.slowest_closing_s().min(3.3);
        self.truth.closures.push(LidMovement {
            shut_s: shut_s.clone(),
            moving_s,
            crept_s,
            has_edge,
        });
        Some(shut_s)
    }
}
