//! A wide family of closures: quick and creeping, with flutter, roll and rebound.

use std::{f64::consts::TAU, ops::Range};

use rand::Rng;
use rand_chacha::ChaCha8Rng;

use super::rate::{RATE_HZ, samples_in};
use crate::random::log_uniform;

/// Of closures that are not cued: those whose lids creep, and those that stop short of an alarm.
const SLOW_SHARE: f64 = 0.28;
const BRIEF_SHARE: f64 = 0.15;
/// Of the closures that last: those whose lids creep, for up to 8 s.
const CREEPING_SLEEP_SHARE: f64 = 0.45;
const SAGGING_SHARE: f64 = 0.2;
/// From as quick as a blink.
const QUICK_CLOSING_S: Range<f64> = 0.06..0.7;
/// Of the closures that are as quick as this: those in which the eyes roll up after the lids have met.
const ROLLING_SHARE: f64 = 0.4;
const ROLLING_CLOSING_S: f64 = 0.3;

/// One closure's potential in blinks, from the lids' first move to their last.
pub(super) struct Closure {
    pub potential: Vec<f32>,
    /// From half shut to half open, after the first move.
    pub shut_s: Range<f64>,
    /// When creeping lids have all but arrived; `None` for quick ones.
    pub crept_s: Option<f64>,
    pub closing_s: f64,
}

/// How a movement gets from 0 to 1.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    length_s: f64,
    /// Above 1 it starts gently, and ends gently.
    powers: [f64; 2],
    /// This share of the way is left to an exponential tail; negative, it overshoots and settles.
    tail: f64,
    tail_s: f64,
}

impl Edge {
    pub fn random(length_s: f64, tail: f64, rng: &mut ChaCha8Rng) -> Self {
        let powers = [(); 2].map(|()| rng.random_range(1.0..2.3));
        Self { length_s, powers, tail, tail_s: log_uniform(0.08, 0.8, rng) }
    }

    pub fn at(self, elapsed_s: f64) -> f64 {
        let x = elapsed_s / self.length_s;
        if x <= 0.0 {
            return 0.0;
        }
        let done = x.min(1.0).powf(self.powers[0]);
        let main = done / (done + (1.0 - x).max(0.0).powf(self.powers[1]));
        main * (1.0 - self.tail * (-(elapsed_s - self.length_s).max(0.0) / self.tail_s).exp())
    }
}

impl Closure {
    /// `height` is this person's usual closure.
    pub fn spontaneous(height: f64, slowest_s: f64, rng: &mut ChaCha8Rng) -> Self {
        let (closing_s, hold_s) = match rng.random::<f64>() {
            share if share < SLOW_SHARE => (rng.random_range(0.7..3.3), log_uniform(1.2, 5.0, rng)),
            share if share < SLOW_SHARE + BRIEF_SHARE => {
                (log_uniform(0.1, 0.4, rng), rng.random_range(0.1..0.6))
            }
            _ => (rng.random_range(QUICK_CLOSING_S), log_uniform(0.9, 7.0, rng)),
        };
        let closing_s = if closing_s > slowest_s {
            slowest_s.min(1.0) * rng.random_range(0.25..1.0)
        } else {
            closing_s
        };
        let closure = Self::new(height * rng.random_range(0.8..1.28), closing_s, hold_s, rng);
        if closure.crept_s.is_none() && rng.random_bool(SAGGING_SHARE) {
            closure.after_sag(rng)
        } else {
            closure
        }
    }

    /// Falling asleep, however little the amplifier shows of it.
    pub fn lasting(height: f64, rng: &mut ChaCha8Rng) -> Self {
        let closing_s = if rng.random_bool(CREEPING_SLEEP_SHARE) {
            rng.random_range(1.0..8.0)
        } else {
            rng.random_range(QUICK_CLOSING_S)
        };
        Self::new(height * rng.random_range(0.8..1.4), closing_s, rng.random_range(8.0..40.0), rng)
    }

    pub fn cued(height: f64, hold_s: f64, rng: &mut ChaCha8Rng) -> Self {
        Self::new(height * rng.random_range(0.8..1.25), rng.random_range(0.06..0.5), hold_s, rng)
    }

    pub fn length_s(&self) -> f64 {
        self.potential.len() as f64 / RATE_HZ
    }

    /// The gaze sinks first, and comes back up behind the closed lids.
    fn after_sag(self, rng: &mut ChaCha8Rng) -> Self {
        let (depth, lead_s) = (rng.random_range(0.15..0.8), log_uniform(0.25, 2.0, rng));
        let sinking = Edge::random(log_uniform(0.1, lead_s, rng), 0.0, rng);
        let rising = Edge::random(log_uniform(0.15, 1.5, rng), 0.0, rng);
        let shut_s = self.shut_s.start + lead_s..self.shut_s.end + lead_s;
        let rises_s = rng.random_range(shut_s.start..=shut_s.end);
        let mut potential =
            [vec![0.0; samples_in(lead_s)], self.potential, vec![0.0; samples_in(1.5)]].concat();
        for (i, sample) in potential.iter_mut().enumerate() {
            let time_s = i as f64 / RATE_HZ;
            *sample -= (depth * (sinking.at(time_s) - rising.at(time_s - rises_s))) as f32;
        }
        Self { potential, shut_s, ..self }
    }

    fn new(height: f64, closing_s: f64, hold_s: f64, rng: &mut ChaCha8Rng) -> Self {
        let is_slow = closing_s > 0.7;
        let opening_s = log_uniform(0.13, if rng.random_bool(0.1) { 1.8 } else { 0.7 }, rng);
        let mut sometimes = |share: f64, range: Range<f64>| {
            if rng.random_bool(share) { rng.random_range(range) } else { 0.0 }
        };
        // The lids settle after they have met, and the eyes swing below their rest on opening.
        let (settling, rebound) = (sometimes(0.5, -0.25..0.3), sometimes(0.5, -0.2..0.25));
        let rolled = sometimes(ROLLING_SHARE * f64::from(closing_s < ROLLING_CLOSING_S), 0.3..1.4);
        let (tilt, roll) = (sometimes(0.4, -0.25..0.25), sometimes(0.35, 0.02..0.22));
        let flutter = sometimes(0.2, 0.02..0.1);
        let alpha = sometimes(if hold_s > 8.0 { 0.45 } else { 0.25 }, 0.01..0.09);
        // Someone who fights sleep pulls at the lids without getting them open.
        let struggle = if is_slow || hold_s > 8.0 { 0.0 } else { sometimes(0.22, 0.15..0.62) };
        let hesitation = if is_slow { sometimes(0.4, 0.0..0.07) } else { 0.0 };
        let (closing, opening) =
            (Edge::random(closing_s, settling, rng), Edge::random(opening_s, rebound, rng));
        let [roll_hz, flutter_hz, alpha_hz, hesitation_hz] =
            [0.2..1.2, 3.0..7.0, 8.5..12.0, 0.7..2.0].map(|range| rng.random_range(range));

        let (opens_s, rolling_s) = (closing_s + hold_s, log_uniform(0.25, 1.2, rng));
        let length_s =
            opens_s + opening_s + if rebound == 0.0 { 0.0 } else { 3.0 * opening.tail_s };
        let (mut potential, mut shut_s) = (Vec::new(), None::<Range<f64>>);
        for time_s in (0..samples_in(length_s)).map(|i| i as f64 / RATE_HZ) {
            let wave = |hz: f64| (TAU * hz * time_s).sin();
            let (closed, held) =
                (closing.at(time_s), ((time_s - closing_s) / hold_s).clamp(0.0, 1.0));
            let lids = closed * (1.0 - opening.at(time_s - opens_s));
            if lids > 0.5 {
                shut_s.get_or_insert(time_s..time_s).end = time_s;
            }
            let unsteady = roll * wave(roll_hz)
                + flutter * wave(flutter_hz) * wave(0.3)
                + alpha * wave(alpha_hz) * (0.75 + 0.25 * wave(0.7));
            let rolling = 1.0 - ((closing_s - time_s).min(0.0) / rolling_s).exp();
            let behind_lids = rolled * (rolling - 0.18) + tilt * held
                - struggle
                    * (0.5 * TAU * hesitation_hz * (time_s - closing_s).max(0.0)).sin().powi(2)
                + (time_s - closing_s).clamp(0.0, 1.0) * unsteady;
            let on_the_way = 4.0 * hesitation * wave(hesitation_hz) * (1.0 - closed);
            potential.push((height * lids * (1.0 + behind_lids + on_the_way)) as f32);
        }
        Self {
            potential,
            shut_s: shut_s.unwrap_or(0.0..0.0),
            crept_s: is_slow.then_some(closing_s),
            closing_s,
        }
    }
}
