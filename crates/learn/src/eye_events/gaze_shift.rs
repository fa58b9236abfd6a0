//! Held looks up and down, which are the hardest thing to tell from a closure.

use std::ops::Range;

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use wakeful_detect::training::eye_events::Class;

use super::{
    closure::Edge,
    rate::{RATE_HZ, samples_in},
    truth::{Truth, overlap},
};
use crate::random::log_uniform;

/// In the person's closures: eyes roll further behind closed lids than they look up.
const HIGHEST_LOOKS: Range<f64> = 0.25..0.76;
/// In blinks. The lids follow a look down, and add to it.
const LOWEST_LOOKS: Range<f64> = 0.3..2.0;
/// Of the people: those whose lids trail their eyes, and so round each shift off.
const TRAILING_SHARE: f64 = 0.55;
/// Of the shifts: those that go with a blink, and the small ones that go on behind closed lids.
const BLINKING_SHARE: f64 = 0.25;
const HIDDEN_SHARE: f64 = 0.7;
const LARGEST_HIDDEN: f64 = 0.75;
const AWAKE_S: f64 = 5.0;
/// Of the looks: those from which the eyes soon go on.
const ONWARD_SHARE: f64 = 0.2;

/// Adds shifts of gaze to a vertical potential in blinks.
pub(super) fn add_gaze_shifts(potential: &mut [f32], truth: &mut Truth, rng: &mut ChaCha8Rng) {
    let highest = truth.closure_height.min(2.0) * rng.random_range(HIGHEST_LOOKS);
    let lowest = rng.random_range(LOWEST_LOOKS);
    let (interval_s, up_share) = (log_uniform(1.2, 12.0, rng), rng.random_range(0.0..0.9));
    let travel_s = if rng.random_bool(TRAILING_SHARE) { 0.12..0.33 } else { 0.04..0.12 };
    let travel_s = rng.random_range(travel_s);
    let mut start_s = rng.random_range(1.0..10.0);
    while samples_in(start_s) < potential.len() {
        let (height, hold_s) = if rng.random_bool(up_share) {
            (highest * rng.random_range(0.65..1.05), log_uniform(0.6, 6.0, rng))
        } else {
            (-lowest * rng.random_range(0.25..1.0), log_uniform(0.2, 6.0, rng))
        };
        let mut look_s = start_s..start_s + hold_s;
        if rng.random_bool(BLINKING_SHARE) {
            look_s = with_blink(look_s, truth, rng);
        }
        let is_hidden = truth.has_closure_in(look_s.start - 0.3..look_s.end + 0.5);
        // A sleeper's eyes roll, but make no saccades.
        let is_asleep = truth.closures.iter().any(|closure| {
            overlap(&(closure.shut_s.start + AWAKE_S..closure.shut_s.end), &look_s)
                && closure.shut_s.end - closure.shut_s.start > AWAKE_S
        });
        if !is_hidden
            || (!is_asleep && height.abs() < LARGEST_HIDDEN && rng.random_bool(HIDDEN_SHARE))
        {
            let mut shifts = vec![(look_s.start, height), (look_s.end, -height)];
            let onward_s = look_s.start + travel_s + rng.random_range(0.15..0.7);
            if !is_hidden && onward_s < look_s.end && rng.random_bool(ONWARD_SHARE) {
                let onward = (height * rng.random_range(0.4..1.0)).min(1.45 * highest - height);
                shifts.push((onward_s, onward));
                shifts[1].1 -= onward;
            }
            for (at_s, height) in shifts {
                add_shift(potential, at_s, height, travel_s, rng);
                truth.movements.insert(0, (Some(Class::Saccade), at_s..at_s + travel_s));
            }
        }
        start_s = look_s.end + interval_s * rng.random_range(0.3..1.7);
    }
}

/// The same look, moved to begin or to end with the next blink if one comes soon.
fn with_blink(look_s: Range<f64>, truth: &Truth, rng: &mut ChaCha8Rng) -> Range<f64> {
    let edge_s = if rng.random() { look_s.start } else { look_s.end };
    let waits_s = truth.blinks_s.iter().map(|blink| blink.start - edge_s);
    let wait_s = waits_s.filter(|wait_s| (0.0..5.0).contains(wait_s)).reduce(f64::min);
    let wait_s = wait_s.map_or(0.0, |wait_s| wait_s + rng.random_range(-0.1..0.1));
    look_s.start + wait_s..look_s.end + wait_s
}

/// A large shift often falls short, and a second saccade puts that right.
fn add_shift(potential: &mut [f32], at_s: f64, height: f64, travel_s: f64, rng: &mut ChaCha8Rng) {
    // The lid rides on the eye, and settles after it.
    let settling = rng.random_range(-0.2..0.2);
    let edge = Edge::random(travel_s * log_uniform(0.7, 1.5, rng), settling, rng);
    let shortfall = rng.random_range(-0.4..0.45_f64).max(0.0);
    let delay_s = travel_s + rng.random_range(0.05..0.25);
    let (first, settled) = (samples_in(at_s), samples_in(3.0));
    for (i, sample) in potential.iter_mut().skip(first).enumerate() {
        let time_s = i as f64 / RATE_HZ;
        let way = || (1.0 - shortfall) * edge.at(time_s) + shortfall * edge.at(time_s - delay_s);
        *sample += (height * if i < settled { way() } else { 1.0 }) as f32;
    }
}
