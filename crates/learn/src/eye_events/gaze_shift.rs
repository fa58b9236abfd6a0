//! Held looks up and down, which are the hardest thing to tell from a closure.

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use wakeful_detect::training::eye_events::Class;

use super::{RATE_HZ, closure::Edge, samples_in, truth::Truth};
use crate::random::log_uniform;

/// Adds shifts of gaze to a vertical potential in blinks, wherever the eyes are open.
pub(super) fn add_gaze_shifts(potential: &mut [f32], truth: &mut Truth, rng: &mut ChaCha8Rng) {
    let (reach, interval_s) = (rng.random_range(0.3..1.0), log_uniform(1.5, 12.0, rng));
    let mut start_s = rng.random_range(1.0..10.0);
    while samples_in(start_s) < potential.len() {
        let hold_s = log_uniform(0.6, 7.0, rng);
        let height = reach * rng.random_range(0.6..1.1) * if rng.random() { 1.0 } else { -1.2 };
        if !truth.has_closure_in(start_s - 0.3..start_s + hold_s + 0.5) {
            let edges = [(); 2].map(|()| {
                // The lid rides on the eye, and settles after it.
                Edge::random(log_uniform(0.05, 0.14, rng), rng.random_range(-0.15..0.15), rng)
            });
            // A large shift falls short, and a second saccade puts that right.
            let shortfall = rng.random_range(-0.25..0.35_f64).max(0.0);
            let delay_s = rng.random_range(0.12..0.4);
            let way = |edge: Edge, time_s| {
                (1.0 - shortfall) * edge.at(time_s) + shortfall * edge.at(time_s - delay_s)
            };
            let shift = potential[samples_in(start_s)..].iter_mut().take(samples_in(hold_s + 2.0));
            for (i, sample) in shift.enumerate() {
                let time_s = i as f64 / RATE_HZ;
                *sample +=
                    (height * (way(edges[0], time_s) - way(edges[1], time_s - hold_s))) as f32;
            }
            for at_s in [start_s, start_s + hold_s] {
                truth.movements.insert(0, (Some(Class::Saccade), at_s..at_s + 0.07));
            }
        }
        start_s += hold_s + interval_s * rng.random_range(0.3..1.7);
    }
}
