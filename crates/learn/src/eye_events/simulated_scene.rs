//! A simulated person on any amplifier, with real electrode noise, and with closures laid over.

use std::ops::Range;

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use wakeful_detect::training::eye_events::Class;
use wakeful_dsp::Filter;
use wakeful_recording::label;
use wakeful_simulate::{Potentials, open_eyed_potentials};

use super::{
    RATE_HZ,
    amplifier::{Coupling, filter},
    blinking::add_blinking,
    closure::Edge,
    electrode_noise::ElectrodeNoise,
    gaze_shift::add_gaze_shifts,
    samples_in,
    scene::{Closures, DURATION_S, Scene},
    truth::{LidMovement, Truth, overlap},
};
use crate::random::{either_sign, log_uniform, noise, pick};

/// The shares of scenes with a horizontal channel, with a second forehead channel, in which the
/// person sits still, looks about little, seldom blinks, or holds looks up and down.
const HORIZONTAL_SHARE: f64 = 0.22;
const TWIN_SHARE: f64 = 0.12;
const STILL_SHARE: f64 = 0.6;
const FIXATING_SHARE: f64 = 0.45;
const STARING_SHARE: f64 = 0.3;
const GAZE_SHIFT_SHARE: f64 = 0.3;
/// Scenes that keep the simulator's blinks, which slow down with sleepiness.
const SIMULATORS_BLINKS_SHARE: f64 = 0.4;
/// Scenes in which the eyes and the body go on moving behind closed lids.
const FIDGETING_SHARE: f64 = 0.25;
/// The shares with real electrode noise, with the large slow waves of sweat, and with rails.
const REAL_NOISE_SHARE: f64 = 0.5;
const SWEAT_SHARE: f64 = 0.4;
const RAIL_SHARE: f64 = 0.1;

pub(super) fn simulated_scene(noises: &[ElectrodeNoise], rng: &mut ChaCha8Rng) -> Scene {
    let person = open_eyed_potentials(rng.random(), DURATION_S);
    let has_horizontal = rng.random_bool(HORIZONTAL_SHARE);
    let [moves, looks] = [STILL_SHARE, FIXATING_SHARE].map(|share| !rng.random_bool(share));
    let classes = [
        (label::SACCADE, Class::Saccade, looks),
        (label::YAWN, Class::Yawn, moves),
        (label::ARTEFACT, Class::Artefact, moves),
        // Slow eye movements go sideways, so a vertical channel alone is not asked about them.
        (label::SLOW_EYE_MOVEMENT, Class::SlowMovement, looks && has_horizontal),
    ];
    let named = classes
        .into_iter()
        .filter(|it| it.2)
        .flat_map(|(text, class, _)| spans(&person, text).map(move |span| (Some(class), span)));
    let movements: Vec<_> = named.collect();
    let fidgets = rng.random_bool(FIDGETING_SHARE);
    let is_free = |span: Range<f64>| {
        let is_body =
            |class| class == Some(Class::Yawn) || (class == Some(Class::Artefact) && !fidgets);
        !movements.iter().any(|(class, other)| is_body(*class) && overlap(other, &span))
    };
    let (len, board) = (samples_in(DURATION_S.into()), Board::random(rng));
    let Closures { potential: mut vertical, mut truth, cue } =
        Closures::random(len, board.coupling, is_free, rng);
    truth.movements = movements;
    if rng.random_bool(SIMULATORS_BLINKS_SHARE) {
        add_blinks(&mut vertical, &person, &mut truth, rng);
    } else {
        add_blinking(&mut vertical, &mut truth, rng);
    }
    if rng.random_bool(GAZE_SHIFT_SHARE) {
        add_gaze_shifts(&mut vertical, &mut truth, rng);
    }
    let mut axes = [vertical, vec![0.0; len]];
    for (axis, potential) in axes.iter_mut().enumerate() {
        add(
            potential,
            &gaze_with_open_eyes(&person.gaze[axis], if fidgets { &[] } else { &truth.closures }),
            if looks { 1.0 } else { 0.12 },
        );
        add(potential, &decimated(&person.body[axis]), moves.into());
    }
    let muscle = if moves { decimated(&person.muscle) } else { vec![0.0; len] };

    let labels = match () {
        () if has_horizontal => vec!["EOG V", "EOG H"],
        () if rng.random_bool(TWIN_SHARE) => vec!["Fp1", "Fp2"],
        () => vec!["EOG V"],
    };
    let channel = |&label: &&str| {
        let (own, leak) = (usize::from(label == "EOG H"), rng.random_range(-0.25..0.25));
        let mut signal = axes[own].clone();
        add(&mut signal, &axes[1 - own], leak);
        if !noises.is_empty() && rng.random_bool(REAL_NOISE_SHARE) {
            pick(noises, rng).add_to(&mut signal, rng);
        }
        board.record(&mut signal, &muscle, rng);
        (signal, if own == 0 { 1.0 } else { leak })
    };
    let (channels, sizes) = labels.iter().map(channel).unzip();
    Scene { labels, channels, sizes, coupling: board.coupling, truth, cue }
}

fn spans<'a>(person: &'a Potentials, text: &'a str) -> impl Iterator<Item = Range<f64>> + 'a {
    person.truth.iter().filter(move |it| it.text == text).map(|it| it.onset_s..it.end_s())
}

fn decimated(potential: &[f32]) -> Vec<f32> {
    potential.iter().step_by((wakeful_simulate::RATE_HZ / RATE_HZ) as usize).copied().collect()
}

fn add(signal: &mut [f32], added: &[f32], gain: f32) {
    signal.iter_mut().zip(added).for_each(|(sample, added)| *sample += gain * added);
}

/// All but those that would fall in a closure, or fewer for someone who stares.
fn add_blinks(vertical: &mut [f32], person: &Potentials, truth: &mut Truth, rng: &mut ChaCha8Rng) {
    let kept_share = if rng.random_bool(STARING_SHARE) { rng.random_range(0.05..0.4) } else { 1.0 };
    let (lids, mut start) = (decimated(&person.lids), 0);
    for movement in lids.chunk_by(|a, b| (*a == 0.0) == (*b == 0.0)) {
        let span_s = start as f64 / RATE_HZ..(start + movement.len()) as f64 / RATE_HZ;
        if !truth.has_closure_in(span_s.clone()) && rng.random_bool(kept_share) {
            add(&mut vertical[start..], movement, 1.0);
            truth
                .blinks_s
                .extend(spans(person, label::BLINK).filter(|it| span_s.contains(&it.start)));
        }
        start += movement.len();
    }
}

/// Little draws the gaze behind closed lids; it catches up as they open.
fn gaze_with_open_eyes(gaze: &[f32], closures: &[LidMovement]) -> Vec<f32> {
    let mut gaze = decimated(gaze);
    for closure in closures {
        let (first, last) = (samples_in(closure.moving_s.start), samples_in(closure.moving_s.end));
        let Some(span) = gaze.get_mut(first..last) else { continue };
        let (held, len) = (span[0], span.len());
        for (i, sample) in span.iter_mut().enumerate() {
            *sample += (held - *sample) * ((len - i) as f32 / 24.0).min(1.0);
        }
    }
    gaze
}

/// Electrodes and amplifier. Sizes are in blinks.
struct Board {
    white: f32,
    /// Brain waves and skin potentials: the size and the corner of each band of noise.
    coloured: [(f32, f64); 3],
    alpha: f32,
    slope_per_s: f64,
    sweat: f64,
    coupling: Coupling,
    top_hz: f64,
    rail: f32,
}

impl Board {
    fn random(rng: &mut ChaCha8Rng) -> Self {
        let coupling = Coupling::random(rng);
        let has_rail = !matches!(coupling, Coupling::Direct) && rng.random_bool(RAIL_SHARE);
        let band = |(low, high, corner_hz): (f64, f64, f64)| {
            (log_uniform(low, high, rng) as f32, corner_hz)
        };
        Self {
            coloured: [(0.002, 0.06, 3.0), (0.005, 0.14, 0.25), (0.03, 1.2, 0.01)].map(band),
            white: log_uniform(0.002, 0.06, rng) as f32,
            alpha: log_uniform(0.001, 0.1, rng) as f32,
            slope_per_s: either_sign(log_uniform(0.01, 2.0, rng), rng)
                * f64::from(rng.random_bool(0.5)),
            sweat: log_uniform(0.25, 7.0, rng) * f64::from(rng.random_bool(SWEAT_SHARE)),
            coupling,
            top_hz: log_uniform(7.0, 90.0, rng),
            rail: if has_rail { log_uniform(0.8, 2.5, rng) as f32 } else { f32::INFINITY },
        }
    }

    fn record(&self, signal: &mut [f32], muscle: &[f32], rng: &mut ChaCha8Rng) {
        for (i, white) in noise(signal.len(), rng).into_iter().enumerate() {
            signal[i] += (self.white + 0.7 * muscle[i]) * white
                + (self.slope_per_s * i as f64 / RATE_HZ) as f32;
        }
        for (size, corner_hz) in self.coloured {
            add(signal, &coloured_noise(signal.len(), corner_hz, rng), size);
        }
        let mut alpha = noise(signal.len(), rng);
        filter(&mut alpha, Filter::resonator(rng.random_range(8.5..12.0), 1.5, RATE_HZ));
        add(signal, &alpha, 5.0 * self.alpha);
        if self.sweat > 0.0 {
            self.add_sweat(signal, rng);
        }
        self.coupling.apply(signal);
        filter(signal, Filter::low_pass(2, self.top_hz, RATE_HZ));
        signal.iter_mut().for_each(|sample| *sample = sample.clamp(-self.rail, self.rail));
    }

    /// The level heads for somewhere new every few seconds.
    fn add_sweat(&self, signal: &mut [f32], rng: &mut ChaCha8Rng) {
        let (mut rest, mut level, pace_s) = (signal, 0.0, log_uniform(1.5, 6.0, rng));
        let restless_share = rng.random_range(0.25..1.0);
        while !rest.is_empty() {
            let length_s = pace_s * log_uniform(0.5, 2.5, rng);
            let (edge, change) = (
                Edge::random(length_s, 0.0, rng),
                self.sweat
                    * rng.random_range(-1.0..1.0)
                    * if rng.random_bool(restless_share) { 1.0 } else { 0.15 }
                    - 0.3 * level,
            );
            let (wave, later) = rest.split_at_mut(samples_in(length_s).min(rest.len()));
            for (i, sample) in wave.iter_mut().enumerate() {
                *sample += (level + change * edge.at(i as f64 / RATE_HZ)) as f32;
            }
            (rest, level) = (later, level + change);
        }
    }
}

/// With a deviation of 1, and a spectrum that falls above the corner.
pub(super) fn coloured_noise(len: usize, corner_hz: f64, rng: &mut ChaCha8Rng) -> Vec<f32> {
    let kept = (-std::f64::consts::TAU * corner_hz / RATE_HZ).exp() as f32;
    let (kick, mut level) = ((1.0 - kept * kept).sqrt(), 0.0);
    let step = |white: f32| {
        level = kept * level + kick * white;
        level
    };
    noise(len, rng).into_iter().map(step).collect()
}
