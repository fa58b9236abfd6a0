//! A simulated person on any amplifier, with real electrode noise, and with closures laid over.

use std::ops::Range;

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use wakeful_detect::training::eye_events::Class;
use wakeful_recording::label;
use wakeful_simulate::{Potentials, open_eyed_potentials};

use super::{
    blinking::add_blinking,
    board::{Board, add},
    disturbance::add_spindles,
    gaze_shift::add_gaze_shifts,
    rate::{RATE_HZ, samples_in},
    resting_signal::RestingSignal,
    scene::{Closures, DURATION_S, Scene},
    truth::{LidMovement, Truth, overlap},
};

/// The shares of scenes with a horizontal channel, with a vertical one alone, with a second
/// forehead channel, and in which the person sits still, looks about little or seldom blinks.
const HORIZONTAL_SHARE: f64 = 0.25;
const VERTICAL_SHARE: f64 = 0.35;
const TWIN_SHARE: f64 = 0.3;
const STILL_SHARE: f64 = 0.48;
const FIXATING_SHARE: f64 = 0.42;
const STARING_SHARE: f64 = 0.4;
/// Scenes with held looks up and down: on EOG, and on the forehead, where they show less.
const EOG_GAZE_SHIFT_SHARE: f64 = 0.5;
const FOREHEAD_GAZE_SHIFT_SHARE: f64 = 0.25;
/// Scenes that keep the simulator's blinks, which slow down with sleepiness.
const SIMULATORS_BLINKS_SHARE: f64 = 0.45;
/// Scenes in which the eyes and the body go on moving behind lids that close briefly.
const FIDGETING_SHARE: f64 = 0.6;
const LONGEST_FIDGET_S: f64 = 7.0;
/// Scenes with a stretch in which open eyes neither blink nor move.
const STARE_SHARE: f64 = 0.3;
const REAL_NOISE_SHARE: f64 = 0.45;

pub(super) fn simulated_scene(resting: &[RestingSignal], rng: &mut ChaCha8Rng) -> Scene {
    let person = open_eyed_potentials(rng.random(), DURATION_S);
    let has_horizontal = rng.random_bool(HORIZONTAL_SHARE);
    let is_eog = has_horizontal || rng.random_bool(VERTICAL_SHARE);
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
    let stare_s = rng.random_bool(STARE_SHARE).then(|| {
        let start_s = rng.random_range(12.0..60.0);
        start_s..start_s + rng.random_range(8.0..35.0)
    });
    if let Some(stare_s) = &stare_s {
        truth.movements.retain(|(class, span)| {
            !matches!(class, Some(Class::Saccade | Class::SlowMovement)) || !overlap(span, stare_s)
        });
    }
    truth.stare_s = stare_s;
    if rng.random_bool(SIMULATORS_BLINKS_SHARE) {
        add_blinks(&mut vertical, &person, &mut truth, rng);
    } else {
        add_blinking(&mut vertical, &mut truth, rng);
    }
    if rng.random_bool(if is_eog { EOG_GAZE_SHIFT_SHARE } else { FOREHEAD_GAZE_SHIFT_SHARE }) {
        add_gaze_shifts(&mut vertical, &mut truth, rng);
    }
    add_spindles(&mut vertical, rng);
    let is_restful =
        |it: &&LidMovement| !fidgets || it.shut_s.end - it.shut_s.start > LONGEST_FIDGET_S;
    let restful = truth.closures.iter().filter(is_restful);
    let restful: Vec<_> =
        restful.map(|it| it.moving_s.clone()).chain(truth.stare_s.clone()).collect();
    // Some eyes hold quite still, or a still trace alone would pass for closed eyes.
    let gaze_size = if looks { 1.0 } else { rng.random_range(-0.1..0.15_f32).max(0.0) };
    let mut axes = [vertical, vec![0.0; len]];
    for (axis, potential) in axes.iter_mut().enumerate() {
        add(potential, &gaze_with_rests(&person.gaze[axis], &restful), gaze_size);
        add(potential, &decimated(&person.body[axis]), moves.into());
    }
    let muscle = if moves { decimated(&person.muscle) } else { vec![0.0; len] };

    let shared_sweat = board.sweat(len, rng);
    let labels = match () {
        () if has_horizontal => vec!["EOG V", "EOG H"],
        () if is_eog => vec!["EOG V"],
        () if rng.random_bool(TWIN_SHARE) => vec!["Fp1", "Fp2"],
        () => vec!["Fp1"],
    };
    let channel = |&label: &&str| {
        let (own, leak) = (usize::from(label == "EOG H"), rng.random_range(-0.25..0.25));
        let mut signal = axes[own].clone();
        add(&mut signal, &axes[1 - own], leak);
        if rng.random_bool(REAL_NOISE_SHARE)
            && let Some(resting) = RestingSignal::pick(resting, rng)
        {
            resting.add_to(&mut signal, &truth.closed_s(), rng);
        }
        board.record(&mut signal, &muscle, &shared_sweat, rng);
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

/// All but those that would fall in a closure, or fewer for someone who stares.
fn add_blinks(vertical: &mut [f32], person: &Potentials, truth: &mut Truth, rng: &mut ChaCha8Rng) {
    let kept_share = if rng.random_bool(STARING_SHARE) { rng.random_range(0.05..0.4) } else { 1.0 };
    let (lids, mut start) = (decimated(&person.lids), 0);
    for movement in lids.chunk_by(|a, b| (*a == 0.0) == (*b == 0.0)) {
        let span_s = start as f64 / RATE_HZ..(start + movement.len()) as f64 / RATE_HZ;
        if truth.may_blink_in(span_s.clone()) && rng.random_bool(kept_share) {
            add(&mut vertical[start..], movement, 1.0);
            truth
                .blinks_s
                .extend(spans(person, label::BLINK).filter(|it| span_s.contains(&it.start)));
        }
        start += movement.len();
    }
}

/// The gaze rests in these spans, and catches up as they end.
fn gaze_with_rests(gaze: &[f32], rests_s: &[Range<f64>]) -> Vec<f32> {
    let mut gaze = decimated(gaze);
    for rest_s in rests_s {
        let (first, last) = (samples_in(rest_s.start), samples_in(rest_s.end));
        let Some(&held) = gaze.get(first) else { continue };
        let len = last - first;
        for (i, sample) in gaze[first..].iter_mut().take(len).enumerate() {
            *sample += (held - *sample) * ((len - i) as f32 / 24.0).min(1.0);
        }
    }
    gaze
}
