//! Joins every channel that sees the lids into one upright signal, in blinks.

use wakeful_recording::Role;

use super::{
    FRAMES_PER_STEP, RATE_HZ, SAMPLES_PER_STEP,
    band_power::BandPowers,
    high_pass::HighPass,
    inputs::{BLANK_FRAME, Conditions, FRAME_INPUTS, Motion, Sample, step_inputs},
    matched_filter::MatchedFilter,
    median,
    profile::Profile,
    trace::{EyeTrace, StepQuality, Visibility},
};

/// Undoing a high-pass for ever would pile up the electrodes' drift.
const RESTORING_S: f32 = 3.0;
const AREA_S: f32 = 5.0;
/// Drift is the median slope of this many steps, which an edge or a blink leaves as it is.
const DRIFT_STEPS: usize = 13;
/// A sample. Disagreement is judged over about the time of an edge, and over 1.5 s.
const DISAGREEMENT_KEPT: [f32; 2] = [0.9, 0.99];
/// With this much noise, in blinks, a closure cannot be made out.
const SWAMPING_NOISE: f32 = 0.17;
/// In blinks. Swings of this size could be taken for the lids.
const HIDING_UNREST: f32 = 0.3;
/// In blinks. Further from its baseline, as after a wild sample, a channel would saturate the network.
const LARGEST_LEVEL: f32 = 200.0;
/// Two channels of one board have about the same noise; beyond this ratio their gains differ.
const SAME_GAIN_RATIO: f32 = 16.0;

/// One step of the joined signal.
#[derive(Clone, Copy)]
pub struct LidStep {
    /// The network's input.
    pub frames: [[f32; FRAME_INPUTS]; FRAMES_PER_STEP],
    /// Whether a closure could have been seen in it.
    pub visibility: Visibility,
    /// The samples are worth reading, even if they are spoilt.
    pub is_followed: bool,
    pub(crate) has_horizontal: bool,
    pub(crate) has_gap: bool,
    pub(crate) is_eog: bool,
    /// That of the amplifier's high-pass.
    pub(crate) decay_per_s: f32,
    /// How many times rougher than usual it is, as with muscle.
    pub(crate) roughness: f32,
    /// The signal swings by a good part of a blink, and no blink has stood out from that.
    pub(crate) hides_blinks: bool,
    pub(crate) has_sideways_saccade: bool,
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
    pub const BLANK: Self = Self {
        frames: [BLANK_FRAME; FRAMES_PER_STEP],
        visibility: Visibility::Lost,
        is_followed: false,
        has_horizontal: false,
        has_gap: false,
        is_eog: false,
        decay_per_s: 0.0,
        roughness: 0.0,
        hides_blinks: false,
        has_sideways_saccade: false,
        drift: 0.0,
        noise: 0.0,
        changes: [0.0; SAMPLES_PER_STEP],
        restored_changes: [0.0; SAMPLES_PER_STEP],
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

    fn motion(&self, i: usize) -> Motion {
        Motion { change: self.change(i), level: self.level(i) }
    }

    fn noise(&self) -> f32 {
        self.quality.noise / self.size.abs()
    }
}

#[derive(Default)]
pub(super) struct Montage {
    restored_level: f32,
    /// The integral of the level.
    area: f32,
    /// The mean change of each recent step, the oldest first.
    slopes: [f32; DRIFT_STEPS],
    /// By channel: how far it has lately moved apart from the joined signal.
    deviations: Vec<[f32; 2]>,
    matched_filter: MatchedFilter,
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
        let is_followed = noise <= SWAMPING_NOISE;
        let visibility = if is_followed { best.quality.visibility } else { Visibility::Lost };
        let role = traces[profile.channel].as_ref().map(|trace| trace.role);
        let conditions = Conditions {
            is_eog: matches!(role, Some(Role::EogV | Role::EogH)),
            has_horizontal: horizontal.is_some(),
            is_spoilt: visibility != Visibility::Clear,
            noise,
            wander: weighted(&|member| member.quality.wander / member.size.abs()),
            unrest: weighted(&|member| member.quality.unrest / member.size.abs()),
            roughness: weighted(&|member| member.quality.roughness.min(100.0)),
            shared_weight: 1.0 - best.weight,
            bands: BandPowers {
                theta: weighted(&|member| member.quality.bands.theta),
                alpha: weighted(&|member| member.quality.bands.alpha),
                beta: weighted(&|member| member.quality.bands.beta),
                sustained_alpha: weighted(&|member| member.quality.bands.sustained_alpha),
            },
        };

        // A high-pass takes drift out by itself, and its own decay must not be taken for more.
        let high_pass = profile.high_pass;
        let drift = median(self.slopes.into_iter()) / (1.0 + high_pass.decay_per_s.powi(2));
        self.slopes.rotate_left(1);
        self.slopes[DRIFT_STEPS - 1] = 0.0;
        self.deviations.resize(traces.len(), [0.0; 2]);
        let samples: [Sample; SAMPLES_PER_STEP] = std::array::from_fn(|i| {
            let (change, level) = (weighted(&|it| it.change(i)), weighted(&|it| it.level(i)));
            let vertical = Motion { change, level };
            self.slopes[DRIFT_STEPS - 1] += change / SAMPLES_PER_STEP as f32;
            Sample {
                vertical,
                horizontal: horizontal.as_ref().map(|member| member.motion(i)).unwrap_or_default(),
                restored: self.restore(vertical, drift, high_pass),
                disagreement: self.disagreement(&members, i, vertical, high_pass),
            }
        });

        let blink_peak = profile.blink_peak();
        let levels = samples.map(|sample| sample.vertical.level / blink_peak);
        let matches = self.matched_filter.step(&levels, profile.blink.as_ref());
        LidStep {
            frames: step_inputs(&samples, profile, &conditions, matches),
            visibility,
            is_followed,
            has_horizontal: conditions.has_horizontal,
            has_gap: best.quality.has_gap,
            is_eog: conditions.is_eog,
            decay_per_s: high_pass.decay_per_s,
            roughness: conditions.roughness,
            hides_blinks: conditions.unrest > HIDING_UNREST
                && profile.blink.is_none()
                && best.quality.has_settled,
            has_sideways_saccade: false,
            noise,
            drift,
            changes: samples.map(|sample| sample.vertical.change / blink_peak),
            restored_changes: samples.map(|sample| sample.restored.change),
        }
    }

    /// What the signal did before the high-pass, less the drift.
    fn restore(&mut self, motion: Motion, drift: f32, high_pass: HighPass) -> Motion {
        let tick_s = 1.0 / RATE_HZ as f32;
        self.area += (motion.level - self.area / AREA_S) * tick_s;
        let change = motion.change - drift + high_pass.lost_per_s(motion.level, self.area) * tick_s;
        self.restored_level += change - self.restored_level * tick_s / RESTORING_S;
        Motion { change, level: self.restored_level }
    }

    /// Lids move every channel alike, and an electrode that slips moves only its own.
    fn disagreement(
        &mut self,
        members: &[Member],
        i: usize,
        Motion { change, level }: Motion,
        high_pass: HighPass,
    ) -> [f32; 2] {
        let mut variances = [0.0; 2];
        for member in members {
            let apart = member.change(i) - change;
            let lost = high_pass.lost_per_s(member.level(i) - level, 0.0) / RATE_HZ as f32;
            for (scale, apart) in [apart, apart + lost].into_iter().enumerate() {
                let deviation = &mut self.deviations[member.channel][scale];
                *deviation = DISAGREEMENT_KEPT[scale] * *deviation + apart;
                variances[scale] += member.weight * *deviation * *deviation;
            }
        }
        variances.map(f32::sqrt)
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
