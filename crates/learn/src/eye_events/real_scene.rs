//! A real person, faster or slower, on some of their channels. Lids are laid over them, and behind
//! those lids lies the person's own closed-eye signal, if it was recorded.

use std::{f64::consts::SQRT_2, ops::Range};

use rand::Rng;
use rand_chacha::ChaCha8Rng;

use super::{
    amplifier::Coupling,
    background::Background,
    board::add,
    disturbance::add_disturbances,
    gaze_shift::add_gaze_shifts,
    rate::{RATE_HZ, samples_in},
    resting_signal::RestingSignal,
    scene::{Closures, DURATION_S, Scene},
    splice::Splice,
    truth::{Truth, overlap},
};
use crate::random::{log_uniform, pick};

/// Scenes that keep one channel alone, and those that get another amplifier than their own.
const ONE_CHANNEL_SHARE: f64 = 0.3;
const RECOUPLED_SHARE: f64 = 0.2;
/// Of those with channels far from the eyes: scenes whose reference moves to the forehead, behind a
/// fast high-pass, as on a headband.
const HEADBAND_SHARE: f64 = 0.4;
const GAZE_SHIFT_SHARE: f64 = 0.35;
/// Scenes in which the person stares for a while, and those in which someone else's resting signal
/// stands in for closed eyes that were not recorded.
const STARE_SHARE: f64 = 0.5;
const BORROWING_SHARE: f64 = 0.4;
/// Undoing a high-pass for longer than this would pile up the electrodes' drift.
const RESTORING_S: f64 = 4.0;
/// Behind a faster high-pass, any knock is restored to a held rise.
const FASTEST_HOLDING_DECAY_PER_S: f64 = 2.0;

pub(super) fn real_scene(
    background: &Background,
    resting: &[RestingSignal],
    rng: &mut ChaCha8Rng,
) -> Scene {
    let (len, available) = (samples_in(DURATION_S.into()), (background.open_len - 2) as f64);
    let speed = log_uniform(0.72, 1.3, rng).min(available / len as f64);
    let first = rng.random::<f64>() * (available - speed * len as f64).max(0.0);
    let played = |spans: &[Range<f64>]| -> Vec<Range<f64>> {
        let time_s = |at_s: f64| (at_s - first / RATE_HZ) / speed;
        let spans = spans.iter().map(|span| time_s(span.start)..time_s(span.end));
        spans.filter(|span| overlap(span, &(0.0..DURATION_S.into()))).collect()
    };
    let (blinks_s, movements_s) = (played(&background.blinks_s), played(&background.movements_s));

    // Blinks show less than the amplifier's whole decay, since lids open slowly.
    let decay_per_s = speed * background.decay_per_s * log_uniform(1.0, 2.0, rng);
    let headband = headband_leads(&background.sizes, rng)
        .filter(|_| background.closed.is_some() && rng.random_bool(HEADBAND_SHARE));
    let recoupling = match headband {
        Some(_) => Some(Coupling::FirstOrder { decay_per_s: log_uniform(4.0, 11.0, rng) }),
        None => rng.random_bool(RECOUPLED_SHARE).then(|| Coupling::random(rng)),
    };
    let leads = headband.unwrap_or_else(|| own_leads(&background.sizes, rng));
    let coupling = if recoupling.is_some() || rng.random_bool(0.85) {
        Coupling::FirstOrder { decay_per_s }
    } else {
        Coupling::SecondOrder { corner_hz: decay_per_s / SQRT_2 / std::f64::consts::TAU }
    };
    let can_close = background.has_true_blinks && !background.pauses.is_empty();
    let Closures { mut potential, mut truth, cue } =
        Closures::random(len, recoupling.unwrap_or(coupling), |_| can_close, rng);

    let mut splice = Splice::new(first, speed, len);
    let mut replaced_s = Vec::new();
    for (mut span_s, is_closed) in blinkless_spans(&truth, can_close, rng) {
        let is_moving = movements_s.iter().any(|movement| overlap(movement, &span_s));
        let closed = background.closed.clone().filter(|_| is_closed).map(|closed| vec![closed]);
        if is_moving || closed.is_some() {
            span_s = around_blinks(span_s, &blinks_s);
            splice.replace(&span_s, closed.as_ref().unwrap_or(&background.pauses), rng);
            replaced_s.push(span_s);
        }
    }
    let is_kept = |span: &&Range<f64>| !replaced_s.iter().any(|gone| overlap(gone, span));
    if background.has_true_blinks {
        truth.blinks_s.extend(blinks_s.iter().filter(is_kept).cloned());
    }
    // Beside a known blink, a movement is that blink's own rise and fall.
    let is_unnamed = |span: &&Range<f64>| {
        let is_blink = |it: &Range<f64>| it.start - 0.35 < span.start && span.end < it.end + 0.5;
        let is_gone = |it: &Range<f64>| it.start <= span.start && span.end <= it.end;
        !truth.blinks_s.iter().any(is_blink) && !replaced_s.iter().any(is_gone)
    };
    truth.movements = movements_s.iter().filter(is_unnamed).map(|it| (None, it.clone())).collect();
    if background.decay_per_s < FASTEST_HOLDING_DECAY_PER_S {
        truth.doubted_s = played(&background.held_rises_s);
    }
    if rng.random_bool(GAZE_SHIFT_SHARE) {
        add_gaze_shifts(&mut potential, &mut truth, rng);
    }
    if background.closed.is_none()
        && rng.random_bool(BORROWING_SHARE)
        && let Some(borrowed) = RestingSignal::pick(resting, rng)
    {
        borrowed.add_to(&mut potential, &truth.closed_s(), rng);
    }
    coupling.apply(&mut potential);

    let record = |lead: Lead| {
        let play = |channel: usize| splice.play(&background.channels[channel], decay_per_s);
        let (mut signal, mut size) = (play(lead.channel), background.sizes[lead.channel]);
        if let Some(reference) = lead.reference {
            add(&mut signal, &play(reference), -1.0);
            size -= background.sizes[reference];
        }
        // A closure moves the eyes as a blink does, but not quite alike on every electrode.
        size *= rng.random_range(0.95..1.05);
        add(&mut signal, &potential, size);
        if let Some(coupling) = recoupling {
            undo_high_pass(&mut signal, decay_per_s);
            coupling.apply(&mut signal);
        }
        (signal, size)
    };
    let (mut channels, sizes): (Vec<_>, Vec<_>) = leads.into_iter().map(record).unzip();
    add_disturbances(&mut channels, &sizes, rng);
    Scene {
        labels: vec!["Fp1"; channels.len()],
        channels,
        sizes,
        coupling: recoupling.unwrap_or(coupling),
        truth,
        cue,
    }
}

/// The closures and perhaps a stare, in order, each with whether the eyes are closed.
fn blinkless_spans(
    truth: &Truth,
    can_stare: bool,
    rng: &mut ChaCha8Rng,
) -> Vec<(Range<f64>, bool)> {
    let closed = truth.closures.iter().map(|it| (it.moving_s.start - 0.1..it.moving_s.end, true));
    let mut spans: Vec<_> = closed.collect();
    if can_stare && rng.random_bool(STARE_SHARE) {
        let start_s = rng.random_range(15.0..60.0);
        let next = spans.partition_point(|(span, _)| span.end < start_s);
        let latest_s = spans.get(next).map_or(f64::INFINITY, |(span, _)| span.start);
        let end_s = latest_s.min(start_s + rng.random_range(8.0..35.0));
        if start_s < end_s {
            spans.insert(next, (start_s..end_s, false));
        }
    }
    spans
}

/// Grown so that it cuts no blink in two.
fn around_blinks(span_s: Range<f64>, blinks_s: &[Range<f64>]) -> Range<f64> {
    let whole = blinks_s.iter().map(|blink| blink.start - 0.3..blink.end + 0.4);
    let cut = whole.filter(|blink| overlap(blink, &span_s));
    cut.fold(span_s.clone(), |span, blink| span.start.min(blink.start)..span.end.max(blink.end))
}

/// A channel of the recording, perhaps less another.
struct Lead {
    channel: usize,
    reference: Option<usize>,
}

/// The channels whose blink, against the largest, is in this range.
fn channels_sized(sizes: &[f32], shares: Range<f32>) -> Vec<usize> {
    let largest = sizes.iter().map(|size| size.abs()).fold(0.0, f32::max);
    (0..sizes.len()).filter(|&i| shares.contains(&(sizes[i].abs() / largest))).collect()
}

fn own_leads(sizes: &[f32], rng: &mut ChaCha8Rng) -> Vec<Lead> {
    let strong = channels_sized(sizes, 0.6..f32::INFINITY);
    let channels = match rng.random::<f64>() {
        share if share < ONE_CHANNEL_SHARE => vec![*pick(&strong, rng)],
        share if share < 2.0 * ONE_CHANNEL_SHARE => strong,
        _ => channels_sized(sizes, f32::MIN_POSITIVE..f32::INFINITY),
    };
    channels.into_iter().map(|channel| Lead { channel, reference: None }).collect()
}

/// The last two channels that hardly see the lids, against one that sees them well.
fn headband_leads(sizes: &[f32], rng: &mut ChaCha8Rng) -> Option<Vec<Lead>> {
    let reference = Some(*pick(&channels_sized(sizes, 0.8..f32::INFINITY), rng));
    let far = channels_sized(sizes, 0.0..0.3).into_iter().rev().take(2);
    Some(far.map(|channel| Lead { channel, reference }).collect::<Vec<_>>())
        .filter(|leads| !leads.is_empty())
}

fn undo_high_pass(signal: &mut [f32], decay_per_s: f64) {
    let mean = signal.iter().sum::<f32>() / signal.len() as f32;
    let mut area = 0.0;
    for sample in signal {
        area += (f64::from(*sample - mean) - area / RESTORING_S) / RATE_HZ;
        *sample += (decay_per_s * area) as f32 - mean;
    }
}
