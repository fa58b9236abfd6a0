//! Pulses with the shape of a blink: short, round, and far above the noise.

use std::ops::{Range, RangeInclusive};

use wakeful_dsp::dot;

use super::{RATE_HZ, highest, lowest, mean, median, samples_in, trace::EyeTrace};

/// How much of the signal is kept before and after a pulse's peak.
pub(super) const BEFORE: usize = samples_in(0.35);
pub(super) const AFTER: usize = samples_in(0.65);
pub(super) const SPAN: usize = BEFORE + 1 + AFTER;
/// The time that lids take to close, and to open.
const RISE: usize = samples_in(0.25);
const FALL: usize = samples_in(0.4);

/// Times the noise. Noise and drift alone seldom reach it.
const LEAST_SALIENCE: f32 = 10.0;
/// A high-pass makes a blink fall further than it rose, but its rebound does not.
const FALL_SHARES: Range<f32> = 0.55..2.4;
/// A saccade or a knock covers more of its height than this in one sample; a lid cannot.
const STEEPEST_SHARE: f32 = 0.38;
/// Samples at half height: anything narrower is a spike, and wider a glance.
const HALF_WIDTHS: RangeInclusive<usize> = 4..=samples_in(0.45);
/// A quick glance has a flat top, nearly as wide as its base.
const FLAT_TOP_SHARE: f32 = 0.7;
/// By the end of its span, less than this share of a blink is left.
const STEP_REMAINDER: f32 = 0.7;
/// Two channels see the same movement if they correlate this well.
const SAME_MOVEMENT: f32 = 0.8;

#[derive(Clone)]
pub(super) struct Pulse {
    /// Counted in steps since the start.
    pub step: u64,
    /// Negative on an inverted channel.
    pub height: f32,
    /// Its height over the noise, which compares across channels of any gain.
    pub salience: f32,
    /// Upright, from its own baseline, in its own height.
    pub shape: [f32; SPAN],
    /// Its size on each channel, where its own has 1.
    pub pattern: Vec<f32>,
}

impl Pulse {
    /// The pulse that has its peak at this sample of this channel, if there is one.
    pub fn at(traces: &[Option<EyeTrace>], channel: usize, peak: usize, step: u64) -> Option<Self> {
        let trace = traces[channel].as_ref()?;
        let smooth =
            |i: usize| (trace.samples[i - 1] + trace.samples[i + 1]) / 4.0 + trace.samples[i] / 2.0;
        let (top, noise) = (smooth(peak), trace.latest().noise);
        let prominence = top - (smooth(peak - RISE / 2) + smooth(peak + RISE / 2)) / 2.0;
        let sign = prominence.signum();
        if prominence.abs() <= 2.0 * noise
            || sign * top <= sign * smooth(peak - 1)
            || (peak - RISE / 2..=peak + RISE / 2).any(|i| sign * smooth(i) > sign * top)
            || !trace
                .is_throughout(peak - BEFORE..peak + AFTER, |it| it.is_followed && !it.has_bridge)
        {
            return None;
        }
        let slope = drift_before(&trace.samples, peak + AFTER, samples_in(4.0));
        let upright: [f32; SPAN] =
            std::array::from_fn(|i| sign * (smooth(peak - BEFORE + i) - slope * i as f32));
        let rise = blink_rise(&upright).filter(|rise| *rise > LEAST_SALIENCE * noise)?;
        // The blink before may still be fading, and must not pass for the resting level.
        let baseline = mean(&upright[..BEFORE - RISE + 2]).min(upright[BEFORE] - 0.9 * rise);
        Some(Self {
            step,
            height: sign * rise,
            salience: rise / noise.max(f32::MIN_POSITIVE),
            shape: upright.map(|sample| (sample - baseline) / rise),
            pattern: pattern(traces, channel, peak - RISE..peak + RISE),
        })
    }

    /// Whether it is what a high-pass with this decay leaves of a step, such as a glance or a closure.
    pub fn is_step(&self, decay_per_s: f32) -> bool {
        let restored = restored(&self.shape, decay_per_s);
        mean(&restored[SPAN - 8..]) > STEP_REMAINDER * highest(&restored)
    }
}

/// A pulse's shape before a high-pass with this decay.
pub(super) fn restored(shape: &[f32; SPAN], decay_per_s: f32) -> Vec<f32> {
    with_areas(shape).map(|(level, area)| level + decay_per_s * area).collect()
}

/// Each level of a pulse's shape, with its integral so far.
pub(super) fn with_areas(shape: &[f32; SPAN]) -> impl Iterator<Item = (f32, f32)> {
    shape.iter().scan(0.0, |area, &level| {
        *area += level / RATE_HZ as f32;
        Some((level, *area))
    })
}

fn blink_rise(upright: &[f32; SPAN]) -> Option<f32> {
    let (closing, opening) = (&upright[BEFORE - RISE..BEFORE], &upright[BEFORE..BEFORE + FALL]);
    let peak = upright[BEFORE];
    let (rise, fall) = (peak - lowest(closing), peak - lowest(opening));
    let width_at = |share: f32| {
        let is_above = |x: &&f32| **x > peak - (1.0 - share) * rise.min(fall);
        closing.iter().rev().take_while(is_above).count()
            + opening.iter().take_while(is_above).count()
    };
    let is_smooth = |pair: &[f32]| (pair[1] - pair[0]).abs() < STEEPEST_SHARE * rise.max(fall);
    let is_blink = FALL_SHARES.contains(&(fall / rise))
        && upright[BEFORE - RISE..BEFORE + FALL].windows(2).all(is_smooth)
        && HALF_WIDTHS.contains(&width_at(0.5))
        && (width_at(0.85) as f32) < FLAT_TOP_SHARE * width_at(0.5) as f32;
    is_blink.then_some(rise)
}

/// The steady change per sample over the `len` samples before `end`, whatever the eyes did in them.
fn drift_before(samples: &[f32], end: usize, len: usize) -> f32 {
    let (recent, reach) = (&samples[end.saturating_sub(len)..end], len / 4);
    let pairs = recent.iter().zip(recent.iter().skip(reach)).step_by(2);
    median(pairs.map(|(before, after)| (after - before) / reach as f32))
}

/// How large each channel's copy is of what `channel` shows in these samples; zero where it shows
/// something else.
pub(super) fn pattern(traces: &[Option<EyeTrace>], channel: usize, span: Range<usize>) -> Vec<f32> {
    let speeds = |trace: &Option<EyeTrace>| -> Vec<f32> {
        let Some(EyeTrace { samples, .. }) = trace else { return Vec::new() };
        let speeds: Vec<f32> = span.clone().map(|i| samples[i + 3] - samples[i - 3]).collect();
        let drift = mean(&speeds);
        speeds.iter().map(|speed| speed - drift).collect()
    };
    let own = speeds(&traces[channel]);
    let size = |other: Vec<f32>| {
        let (shared, power) = (dot(&own, &other), dot(&own, &own));
        let correlation = (shared / (power * dot(&other, &other)).sqrt()) as f32;
        if correlation.abs() >= SAME_MOVEMENT { (shared / power) as f32 } else { 0.0 }
    };
    traces.iter().map(speeds).map(size).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Through a high-pass of 1.3 Hz. The potential rises in 0.1 s, and may fall again in 0.2 s.
    fn is_step(falls: bool) -> bool {
        const DECAY_PER_S: f32 = 8.2;
        let mut charge = 0.0;
        let shape = std::array::from_fn(|i| {
            let after_peak_s = (i as f32 - BEFORE as f32) / RATE_HZ as f32;
            let fallen = f32::from(falls) * (after_peak_s / 0.2).clamp(0.0, 1.0);
            let level = (1.0 + after_peak_s / 0.1).clamp(0.0, 1.0) - fallen - charge;
            charge += DECAY_PER_S / RATE_HZ as f32 * level;
            level
        });
        Pulse { step: 0, height: 1.0, salience: 20.0, shape, pattern: vec![1.0] }
            .is_step(DECAY_PER_S)
    }

    #[test]
    fn behind_a_high_pass_a_held_look_is_told_from_a_blink() {
        assert_eq!((is_step(false), is_step(true)), (true, false));
    }
}
