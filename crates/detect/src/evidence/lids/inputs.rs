//! What the lid network reads for one frame. Model files depend on the order and the scale of these
//! values, so new ones go at the end: a network of an earlier format reads only the first ones.

use super::{
    FRAMES_PER_STEP, SAMPLES_PER_FRAME, band_power::BandPowers, matched_filter::BlinkMatch,
    profile::Profile,
};

pub(super) const SAMPLE_INPUTS: usize = 8;
pub(super) const SETUP_START: usize = SAMPLES_PER_FRAME * SAMPLE_INPUTS;
pub(super) const STATE_START: usize = SETUP_START + 20;
/// How many values the network reads for one frame.
pub const FRAME_INPUTS: usize = STATE_START + 8;

/// For a frame in which nothing could be seen: only [`Conditions::is_spoilt`] is set.
pub(super) const BLANK_FRAME: [f32; FRAME_INPUTS] = {
    let mut frame = [0.0; FRAME_INPUTS];
    frame[STATE_START - 1] = 1.0;
    frame
};

/// With these a small saccade stands well clear of zero.
const SPEED_GAIN: f32 = 25.0;
const LEVEL_GAIN: f32 = 3.0;

/// A signal at one sample, in blinks.
#[derive(Clone, Copy, Default)]
pub(super) struct Motion {
    pub change: f32,
    pub level: f32,
}

/// The joined signal at one sample.
#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub vertical: Motion,
    pub horizontal: Motion,
    /// With the high-pass undone, and drift removed.
    pub restored: Motion,
    /// How far the channels disagree: over the time of an edge, and of a closure.
    pub disagreement: [f32; 2],
}

/// The state of the signal in one step. Sizes are in blinks.
pub(super) struct Conditions {
    pub is_eog: bool,
    pub has_horizontal: bool,
    pub is_spoilt: bool,
    pub noise: f32,
    pub wander: f32,
    pub unrest: f32,
    pub roughness: f32,
    /// The weight of all channels but the best.
    pub shared_weight: f32,
    pub bands: BandPowers,
}

/// For the samples of one step, and each frame's match.
pub(super) fn step_inputs(
    samples: &[Sample],
    profile: &Profile,
    conditions: &Conditions,
    matches: [BlinkMatch; FRAMES_PER_STEP],
) -> [[f32; FRAME_INPUTS]; FRAMES_PER_STEP] {
    let setup = setup_inputs(profile, conditions);
    std::array::from_fn(|index| {
        let mut frame = [0.0; FRAME_INPUTS];
        let own = &samples[index * SAMPLES_PER_FRAME..][..SAMPLES_PER_FRAME];
        for (inputs, sample) in frame.chunks_exact_mut(SAMPLE_INPUTS).zip(own) {
            inputs.copy_from_slice(&sample_inputs(sample));
        }
        frame[SETUP_START..STATE_START].copy_from_slice(&setup);
        frame[STATE_START..].copy_from_slice(&state_inputs(conditions, matches[index]));
        frame
    })
}

fn state_inputs(conditions: &Conditions, blink: BlinkMatch) -> [f32; FRAME_INPUTS - STATE_START] {
    [
        conditions.is_eog.into(),
        0.5 * conditions.bands.theta,
        0.5 * conditions.bands.alpha,
        0.5 * conditions.bands.beta,
        conditions.bands.sustained_alpha,
        log_ratio(conditions.roughness, 1.0),
        2.0 * blink.correlation.powi(6),
        squashed(LEVEL_GAIN * blink.size * blink.correlation.powi(2)),
    ]
}

fn sample_inputs(sample: &Sample) -> [f32; SAMPLE_INPUTS] {
    let inputs = [
        SPEED_GAIN * sample.vertical.change,
        LEVEL_GAIN * sample.vertical.level,
        SPEED_GAIN * sample.horizontal.change,
        LEVEL_GAIN * sample.horizontal.level,
        SPEED_GAIN * sample.restored.change,
        LEVEL_GAIN * sample.restored.level,
        2.0 * LEVEL_GAIN * sample.disagreement[0],
        LEVEL_GAIN * sample.disagreement[1],
    ];
    inputs.map(squashed)
}

fn setup_inputs(profile: &Profile, conditions: &Conditions) -> [f32; STATE_START - SETUP_START] {
    let (blink, closure) = (profile.blink.as_ref(), profile.closure);
    let size = profile.sizes[profile.channel];
    [
        conditions.has_horizontal.into(),
        blink.map_or(0.0, |blink| (4.0 * blink.undershoot()).clamp(-2.0, 4.0)),
        blink.map_or(0.0, |blink| blink.votes.min(8) as f32 / 8.0),
        blink.map_or(0.0, |blink| 2.0 * log_ratio(blink.width_s(), 0.14)),
        blink.map_or(0.0, |blink| 2.0 * log_ratio(blink.restored_height(0.0) / size, 1.0)),
        blink.map_or(0.0, |blink| (5.0 * blink.remainder()).clamp(-2.0, 2.0)),
        blink.map_or(0.0, |blink| (blink.decay_per_s() / 4.0).sqrt()),
        blink.map_or(0.0, |blink| 3.0 * log_ratio(blink.closing_s(), 0.075)),
        (profile.high_pass.decay_per_s / 4.0).sqrt(),
        3.0 * profile.high_pass.resonance,
        closure.is_some().into(),
        closure.map_or(0.0, |closure| 2.0 * closure.remainders[0]),
        closure.map_or(0.0, |closure| 2.0 * closure.remainders[1]),
        closure.map_or(0.0, |closure| 2.0 * log_ratio(closure.height, 1.0)),
        closure.map_or(0.0, |closure| 2.0 * log_ratio(closure.closing_s, 0.25)),
        log_ratio(conditions.noise, 0.02),
        log_ratio(conditions.wander, 0.06),
        log_ratio(conditions.unrest, 0.2),
        2.0 * conditions.shared_weight,
        conditions.is_spoilt.into(),
    ]
}

fn log_ratio(value: f32, usual: f32) -> f32 {
    0.7 * (value / usual).clamp(0.1, 30.0).ln()
}

/// Like a square root for large values, so that a knock is not overwhelming.
fn squashed(value: f32) -> f32 {
    value.clamp(-60.0, 60.0) / (1.0 + value.abs().min(60.0)).sqrt()
}
