//! One real person's open eyes, with the blinks that the engine's shape rule finds in them.

use std::ops::Range;

use wakeful_detect::{
    Mains, STEP_S,
    training::{
        FrontEnd,
        eye_events::{LATENCY_S, LidFrontEnd},
    },
};
use wakeful_dsp::{dot, median, upper_median};
use wakeful_recording::ChannelInfo;

use super::{
    blinking::DOWN,
    rate::{RATE_HZ, samples_in},
    splice::SHORTEST_SOURCE,
};
use crate::Error;

/// With fewer, their size and sign cannot be trusted.
const FEWEST_BLINKS: usize = 4;
/// A change of this many blinks within a fifth of a second is a movement of some kind.
const MOVEMENT: f32 = 0.3;
/// On a noisy channel it must also be this many times the usual change.
const MOVEMENT_SALIENCE: f32 = 4.0;
/// The rule also finds ripples, on one channel or another. In the joined signal a blink rises and
/// falls by this many times the least movement.
const BLINK_IN_MOVEMENTS: f32 = 1.4;
/// In blinks.
const HELD_RISE: f32 = 0.8;
/// The rate of the engine's joined signal.
const JOINED_HZ: f64 = 64.0;

pub(super) struct Background {
    /// At [`RATE_HZ`]: the open eyes, and then any closed ones.
    pub channels: Vec<Vec<f32>>,
    pub open_len: usize,
    pub closed: Option<Range<usize>>,
    /// Stretches of the open eyes in which they do not move.
    pub pauses: Vec<Range<usize>>,
    /// For each channel, the size of a blink before the amplifier's high-pass.
    pub sizes: Vec<f32>,
    pub decay_per_s: f64,
    /// False where they have another sign or place than other people's on this device. The rule has
    /// then been misled, as it will be live, and the stretch can only teach what is no closure.
    pub has_true_blinks: bool,
    pub blinks_s: Vec<Range<f64>>,
    /// Blinks too.
    pub movements_s: Vec<Range<f64>>,
    /// Abrupt rises that last. Nobody filmed these eyes, so they may well have closed.
    pub held_rises_s: Vec<Range<f64>>,
}

/// One person's blinks show their device only roughly, and many people's show it well. `devices`
/// has the channel names of each background.
pub(super) fn compare_with_peers(backgrounds: &mut [Background], devices: &[Vec<&str>]) {
    let found: Vec<_> = backgrounds.iter().map(|it| (it.decay_per_s, it.sizes.clone())).collect();
    for (background, device) in backgrounds.iter_mut().zip(devices) {
        let peers =
            || found.iter().zip(devices).filter(|(_, other)| *other == device).map(|(it, _)| it);
        let own = &background.sizes;
        let is_alike =
            |other: &[f32]| dot(own, other) > 0.6 * (dot(own, own) * dot(other, other)).sqrt();
        let mut decays: Vec<f64> = peers().filter(|it| is_alike(&it.1)).map(|it| it.0).collect();
        background.has_true_blinks = 2 * decays.len() >= peers().count();
        background.decay_per_s = median(&mut decays).unwrap_or(background.decay_per_s);
    }
}

impl Background {
    /// The eyes are open for the first `open_len` samples, and closed after them.
    pub fn new(channels: Vec<Vec<f32>>, open_len: usize) -> Result<Option<Self>, Error> {
        let infos = vec![ChannelInfo::new("Fp1", RATE_HZ, ""); channels.len()];
        let mut front_end = FrontEnd::new(&infos, Mains::Auto)?;
        for (index, samples) in channels.iter().enumerate() {
            front_end.push(index, &samples[..open_len]);
        }
        let mut lids = LidFrontEnd::new(&front_end);
        // The joined signal with the high-pass undone, as changes; and where its blinks peak.
        let (mut changes, mut peaks) = (Vec::new(), Vec::new());
        while front_end.step().is_some() {
            changes.resize(changes.len() + (STEP_S * JOINED_HZ) as usize, 0.0);
            let steps = lids.step(&front_end, 0).map(|reading| reading.steps).unwrap_or_default();
            let latest = steps.iter().flat_map(|step| step.restored_changes);
            changes.iter_mut().rev().zip(latest.rev()).for_each(|(slot, change)| *slot = change);
            peaks.extend(
                lids.blink_ago_s().map(|ago_s| changes.len() - (ago_s * JOINED_HZ) as usize),
            );
        }
        peaks.dedup_by(|later, earlier| later.abs_diff(*earlier) < 8);
        let Some((sizes, decay_per_s)) = lids.sizes_and_decay() else { return Ok(None) };
        let seconds = |span: Range<usize>| {
            span.start as f64 / JOINED_HZ - LATENCY_S..span.end as f64 / JOINED_HZ - LATENCY_S
        };
        let least = least_movement(&changes);
        let blinks = peaks.iter().filter_map(|&peak| lids_down(&changes, peak, least));
        let blinks_s: Vec<_> = blinks.map(seconds).collect();
        if blinks_s.len() < FEWEST_BLINKS {
            return Ok(None);
        }
        let pulses = peaks.iter().map(|peak| peak.saturating_sub(6)..peak + 8);
        let movements_s: Vec<_> =
            movements(&changes, least).into_iter().chain(pulses).map(seconds).collect();
        let closed = Some(open_len..channels[0].len()).filter(|it| it.len() >= SHORTEST_SOURCE);
        Ok(Some(Self {
            channels,
            open_len,
            closed,
            pauses: pauses(&movements_s, open_len),
            sizes: sizes.to_vec(),
            has_true_blinks: true,
            decay_per_s: decay_per_s.into(),
            blinks_s,
            movements_s,
            held_rises_s: held_rises(&changes).map(seconds).collect(),
        }))
    }
}

fn lids_down(changes: &[f32], peak: usize, least_movement: f32) -> Option<Range<usize>> {
    let (first, mut level) = (peak.checked_sub(16)?, 0.0);
    let rise = |change: &f32| {
        level += change;
        level
    };
    let levels: Vec<f32> = changes.get(first..peak + 32)?.iter().map(rise).collect();
    let height = |side: &[f32]| side.iter().map(|level| levels[16] - level).fold(0.0, f32::max);
    if height(&levels[..16]).min(height(&levels[16..])) < BLINK_IN_MOVEMENTS * least_movement {
        return None;
    }
    let is_down = |level: &&f32| **level > DOWN * levels[16];
    let before = levels[..16].iter().rev().take_while(is_down).count();
    Some(peak - before..peak + levels[16..].iter().take_while(is_down).count())
}

fn held_rises(changes: &[f32]) -> impl Iterator<Item = Range<usize>> {
    let [rising, held, doubted] = [0.4, 1.2, 4.0].map(|it| (it * JOINED_HZ) as usize);
    changes.windows(held).enumerate().filter_map(move |(start, window)| {
        let mut level: f32 = window[..rising].iter().sum();
        let is_held = window[rising..].iter().all(|change| {
            level += change;
            level > HELD_RISE
        });
        is_held.then_some(start..start + doubted)
    })
}

fn least_movement(changes: &[f32]) -> f32 {
    let sizes = changes.windows(12).map(|window| window.iter().sum::<f32>().abs());
    let usual = upper_median(&mut sizes.collect::<Vec<_>>());
    MOVEMENT.max(MOVEMENT_SALIENCE * usual.unwrap_or(0.0))
}

/// Before the first blink nothing is known, which counts as movement too.
fn movements(changes: &[f32], least: f32) -> Vec<Range<usize>> {
    let mut spans: Vec<Range<usize>> = Vec::new();
    for (start, window) in changes.windows(12).enumerate() {
        if window.iter().sum::<f32>().abs() > least || window.iter().all(|change| *change == 0.0) {
            match spans.last_mut().filter(|last| last.end >= start) {
                Some(last) => last.end = start + window.len(),
                None => spans.push(start..start + window.len()),
            }
        }
    }
    spans
}

fn pauses(movements_s: &[Range<f64>], len: usize) -> Vec<Range<usize>> {
    let mut is_still = vec![true; len];
    for span_s in movements_s {
        is_still[samples_in(span_s.start - 0.1).min(len)..samples_in(span_s.end + 0.3).min(len)]
            .fill(false);
    }
    let (mut pauses, mut start) = (Vec::new(), 0);
    for run in is_still.chunk_by(|a, b| a == b) {
        if run[0] && run.len() >= SHORTEST_SOURCE {
            pauses.push(start..start + run.len());
        }
        start += run.len();
    }
    pauses
}
