//! Joins every channel that sees the lids into one upright signal, in blinks.

use wakeful_recording::Role;

use super::{
    FRAMES_PER_STEP, RATE_HZ, SAMPLES_PER_FRAME, SAMPLES_PER_STEP, median,
    profile::Profile,
    trace::{EyeTrace, StepQuality, Visibility},
};

/// For each sample: speed and level as they come, of the horizontal channel, and with the high-pass
/// undone and drift removed; and how far the channels disagree.
pub(super) const PLANES: usize = 7;
/// For each frame: what is known of the set-up. `Montage::setup` lists them.
const SETUP_INPUTS: usize = 16;
pub(super) const SETUP_START: usize = SAMPLES_PER_FRAME * PLANES;
pub const FRAME_INPUTS: usize = SETUP_START + SETUP_INPUTS;

/// With these a small saccade stands well clear of zero.
const SPEED_GAIN: f32 = 25.0;
const LEVEL_GAIN: f32 = 3.0;
/// Undoing a high-pass for ever would pile up the electrodes' drift.
const RESTORING_S: f32 = 3.0;
/// Drift is the median slope of this many steps, which an edge or a blink leaves as it is.
const DRIFT_STEPS: usize = 13;
/// Disagreement is judged over about the time of an edge.
const DISAGREEMENT_KEPT: f32 = 0.9;
/// With this much noise, in blinks, a closure cannot be made out.
const SWAMPING_NOISE: f32 = 0.17;
/// In blinks. Further from its baseline, as after a wild sample, a channel would saturate the network.
const LARGEST_LEVEL: f32 = 200.0;
/// That of a high-pass at about 0.4 Hz.
const PLAIN_DECAY_PER_S: f32 = 2.5;
/// Two channels of one board have about the same noise; beyond this ratio their gains differ.
const SAME_GAIN_RATIO: f32 = 16.0;

/// One step of the joined signal.
#[derive(Clone, Copy)]
pub struct LidStep {
    /// The network's input.
    pub frames: [[f32; FRAME_INPUTS]; FRAMES_PER_STEP],
    pub visibility: Visibility,
    /// The samples are worth reading, even if they are spoilt.
    pub is_followed: bool,
    pub(crate) ends_at_rail: bool,
    pub(crate) has_horizontal: bool,
    /// The amplifier has little or no high-pass.
    pub(crate) holds_levels: bool,
    /// From EOG electrodes, through little or no high-pass.
    pub(crate) is_plain_eog: bool,
    /// In blinks.
    pub(crate) noise: f32,
    /// The change at each sample, in blinks as the amplifier gives them.
    pub changes: [f32; SAMPLES_PER_STEP],
    /// What is taken for steady drift, in each sample.
    pub(crate) drift: f32,
    /// The change before the amplifier's high-pass, less that drift.
    pub restored_changes: [f32; SAMPLES_PER_STEP],
}

impl LidStep {
    /// A step in which nothing could be seen.
    pub const BLANK: Self = {
        let mut frame = [0.0; FRAME_INPUTS];
        frame[FRAME_INPUTS - 1] = 1.0;
        Self {
            frames: [frame; FRAMES_PER_STEP],
            visibility: Visibility::Lost,
            is_followed: false,
            ends_at_rail: false,
            has_horizontal: false,
            holds_levels: false,
            is_plain_eog: false,
            noise: 0.0,
            drift: 0.0,
            changes: [0.0; SAMPLES_PER_STEP],
            restored_changes: [0.0; SAMPLES_PER_STEP],
        }
    };
}

/// A channel that has a say in this step.
struct Member<'a> {
    channel: usize,
    /// From the sample before the step.
    samples: &'a [f32],
    levels: &'a [f32],
    quality: StepQuality,
    size: f32,
    weight: f32,
}

impl<'a> Member<'a> {
    fn new(channel: usize, trace: &'a EyeTrace, size: f32, steps_ago: usize) -> Option<Self> {
        let step = trace.steps.len().checked_sub(steps_ago + 1)?;
        let (first, quality) = (step * SAMPLES_PER_STEP, trace.steps[step]);
        let disturbance =
            quality.noise.hypot(0.3 * quality.wander) * (quality.roughness / 2.0).max(1.0);
        let member = Self {
            channel,
            samples: trace.samples.get(first.checked_sub(1)?..first + SAMPLES_PER_STEP)?,
            levels: &trace.levels[first..first + SAMPLES_PER_STEP],
            quality,
            size,
            weight: (disturbance / size.abs()).max(1e-4).powi(-2),
        };
        let is_in_range = (0..SAMPLES_PER_STEP).all(|i| member.level(i).abs() < LARGEST_LEVEL);
        (quality.is_followed && is_in_range && member.weight.is_normal()).then_some(member)
    }

    fn change(&self, i: usize) -> f32 {
        (self.samples[i + 1] - self.samples[i]) / self.size
    }

    fn level(&self, i: usize) -> f32 {
        self.levels[i] / self.size
    }

    fn noise(&self) -> f32 {
        self.quality.noise / self.size.abs()
    }
}

#[derive(Default)]
pub(super) struct Montage {
    restored_level: f32,
    /// The mean change of each recent step, the oldest first.
    slopes: [f32; DRIFT_STEPS],
    /// By channel: how far it has lately moved apart from the joined signal.
    deviations: Vec<f32>,
}

impl Montage {
    pub fn join(
        &mut self,
        traces: &[Option<EyeTrace>],
        profile: &Profile,
        steps_ago: usize,
    ) -> LidStep {
        let sideways = horizontal_channel(traces, profile);
        let members = members(traces, profile, sideways, steps_ago);
        let Some(best) = members.iter().max_by(|a, b| a.weight.total_cmp(&b.weight)) else {
            *self = Self::default();
            return LidStep::BLANK;
        };
        let horizontal = sideways.and_then(|channel| {
            let mut member = Member::new(channel, traces[channel].as_ref()?, best.size, steps_ago)?;
            let gain = member.noise() / best.noise();
            if gain.is_normal() && !(1.0 / SAME_GAIN_RATIO..SAME_GAIN_RATIO).contains(&gain) {
                member.size *= gain;
            }
            Some(member).filter(|member| member.quality.visibility == Visibility::Clear)
        });
        let weighted =
            |of: &dyn Fn(&Member) -> f32| members.iter().map(|it| it.weight * of(it)).sum::<f32>();
        let noise = weighted(&|member| member.noise());
        let wander = weighted(&|member| member.quality.wander / member.size.abs());
        let role = traces[profile.channel].as_ref().map(|trace| trace.role);
        let is_eog = matches!(role, Some(Role::EogV | Role::EogH));
        let holds_levels = profile.decay_per_s < PLAIN_DECAY_PER_S;
        // A few blinks that happen to end in a glance down look like a fast high-pass.
        let is_decay_unsure =
            profile.closure.is_none() && profile.blink.as_ref().is_some_and(|it| it.votes < 5);
        let mut step = LidStep {
            visibility: if noise > SWAMPING_NOISE {
                Visibility::Lost
            } else {
                best.quality.visibility
            },
            is_followed: noise <= SWAMPING_NOISE,
            ends_at_rail: best.quality.ends_at_rail,
            has_horizontal: horizontal.is_some(),
            holds_levels,
            is_plain_eog: is_eog && (holds_levels || is_decay_unsure),
            noise,
            ..LidStep::BLANK
        };
        let setup = Self::setup(profile, &step, [noise, wander], 1.0 - best.weight);
        step.frames.iter_mut().for_each(|frame| frame[SETUP_START..].copy_from_slice(&setup));

        let drift = median(self.slopes.into_iter());
        step.drift = drift;
        self.slopes.rotate_left(1);
        self.slopes[DRIFT_STEPS - 1] = 0.0;
        self.deviations.resize(traces.len(), 0.0);
        let (tick_s, blink_peak) = (1.0 / RATE_HZ as f32, profile.blink_peak());
        for i in 0..SAMPLES_PER_STEP {
            let (change, level) = (weighted(&|it| it.change(i)), weighted(&|it| it.level(i)));
            let restored_change = change - drift + profile.decay_per_s * level * tick_s;
            self.restored_level += restored_change - self.restored_level * tick_s / RESTORING_S;
            self.slopes[DRIFT_STEPS - 1] += change / SAMPLES_PER_STEP as f32;
            (step.changes[i], step.restored_changes[i]) = (change / blink_peak, restored_change);
            let mut variance = 0.0;
            for member in &members {
                let deviation = &mut self.deviations[member.channel];
                *deviation = DISAGREEMENT_KEPT * *deviation + member.change(i) - change;
                variance += member.weight * *deviation * *deviation;
            }
            let planes = [
                SPEED_GAIN * change,
                LEVEL_GAIN * level,
                SPEED_GAIN * horizontal.as_ref().map_or(0.0, |it| it.change(i)),
                LEVEL_GAIN * horizontal.as_ref().map_or(0.0, |it| it.level(i)),
                SPEED_GAIN * restored_change,
                LEVEL_GAIN * self.restored_level,
                2.0 * LEVEL_GAIN * variance.sqrt(),
            ];
            step.frames[i / SAMPLES_PER_FRAME][i % SAMPLES_PER_FRAME * PLANES..][..PLANES]
                .copy_from_slice(&planes.map(squashed));
        }
        step
    }

    fn setup(
        profile: &Profile,
        step: &LidStep,
        [noise, wander]: [f32; 2],
        shared_weight: f32,
    ) -> [f32; SETUP_INPUTS] {
        let (blink, size) = (profile.blink.as_ref(), profile.sizes[profile.channel]);
        let log = |value: f32, usual: f32| 0.7 * (value / usual).clamp(0.1, 30.0).ln();
        [
            step.has_horizontal.into(),
            blink.map_or(0.0, |it| (4.0 * it.undershoot()).clamp(-2.0, 4.0)),
            blink.map_or(0.0, |it| it.votes.min(8) as f32 / 8.0),
            blink.map_or(0.0, |it| 2.0 * log(it.width_s(), 0.14)),
            blink.map_or(0.0, |it| 2.0 * log(it.restored_height(0.0) / size, 1.0)),
            blink.map_or(0.0, |it| (5.0 * it.remainder()).clamp(-2.0, 2.0)),
            blink.map_or(0.0, |it| (it.decay_per_s() / 4.0).sqrt()),
            (profile.decay_per_s / 4.0).sqrt(),
            2.0 * profile.remainders[0],
            2.0 * profile.remainders[1],
            profile.closure.is_some().into(),
            profile.closure.map_or(0.0, |closure| 2.0 * log(closure, 1.0)),
            log(noise, 0.02),
            log(wander, 0.06),
            2.0 * shared_weight,
            (step.visibility != Visibility::Clear).into(),
        ]
    }
}

/// The other of a pair of EOG channels, whichever way round the leads are.
pub(super) fn horizontal_channel(traces: &[Option<EyeTrace>], profile: &Profile) -> Option<usize> {
    let role = |channel: usize| traces[channel].as_ref().map(|trace| trace.role);
    let wanted = if role(profile.channel) == Some(Role::EogH) { Role::EogV } else { Role::EogH };
    (0..traces.len()).find(|&channel| role(channel) == Some(wanted))
}

/// Weighted by how clean each is. Spoilt channels have a say only when no other is left.
fn members<'a>(
    traces: &'a [Option<EyeTrace>],
    profile: &Profile,
    horizontal: Option<usize>,
    steps_ago: usize,
) -> Vec<Member<'a>> {
    let member = |(channel, trace): (usize, &'a Option<EyeTrace>)| {
        let trace = trace.as_ref().filter(|_| Some(channel) != horizontal)?;
        Member::new(channel, trace, profile.sizes[channel], steps_ago)
    };
    let mut members: Vec<Member> = traces.iter().enumerate().filter_map(member).collect();
    let is_clear =
        |it: &Member| it.quality.visibility == Visibility::Clear && it.noise() <= SWAMPING_NOISE;
    if members.iter().any(is_clear) {
        members.retain(is_clear);
    }
    let total: f32 = members.iter().map(|member| member.weight).sum();
    members.iter_mut().for_each(|member| member.weight /= total);
    members
}

/// Like a square root for large values, so that a knock is not overwhelming.
fn squashed(value: f32) -> f32 {
    value.clamp(-60.0, 60.0) / (1.0 + value.abs().min(60.0)).sqrt()
}
