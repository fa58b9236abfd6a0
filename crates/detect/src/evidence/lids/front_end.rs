//! Everything ahead of a lid labeller: it learns the set-up, and reads the channels by it.

use std::ops::Range;

use wakeful_recording::{ChannelInfo, Role};

use super::{
    RATE_HZ, SAMPLES_PER_STEP,
    blinks::{ESTABLISHED, NOISE_SALIENCE, Pulses, TypicalBlink},
    change::shows_new_blink,
    edges::ClosureEdges,
    montage::{LidStep, Montage, horizontal_channel},
    profile::{Adaptation, PULSE_DECAY_PER_S, Profile},
    pulse::{AFTER, Pulse},
    saccades::{has_sideways_saccade, left_right_pairs},
    trace::{EyeTrace, Visibility},
};
use crate::{
    CALIBRATION_S, STEP_S,
    channels::FrontEnd,
    evidence::{Amplifier, KEPT_STEPS, PastCue},
};

/// Each reading of a closure costs a run of the network. So only this many pairs of edges are
/// tried, and only the clearest are tried again without the blinks.
const MOST_EDGES: usize = 4;
const MOST_EDGES_AFRESH: usize = 2;
/// Given enough faint readings to choose from, one would pass by chance.
const RIVAL_MERIT: f32 = 0.4;
/// Edges that no blink bears out must stand this far above the background.
const CLARITY_WITHOUT_BLINKS: f32 = 6.0;
/// Behind such a high-pass a blink's undershoot rivals it, and may have been taken for the blink.
/// Edges of this clarity are then tried whatever their sign.
const UNDERSHOOTING_DECAYS_PER_S: Range<f32> = 3.0..PULSE_DECAY_PER_S;
const CLARITY_OVER_UNDERSHOOTS: f32 = 4.0;

/// The joined signal, up to the present.
pub struct Reading {
    /// The oldest first.
    pub steps: Vec<LidStep>,
    /// The set-up is newly understood, so these steps are the recent past, read again.
    pub is_reread: bool,
}

/// Learns where and how the lids show, and joins those channels into one signal.
pub struct LidFrontEnd {
    /// By channel; `None` where the lids are not sought.
    traces: Vec<Option<EyeTrace>>,
    pulses: Vec<Pulses>,
    left_right_pairs: Vec<[usize; 2]>,
    /// From the closure check.
    edges: Option<ClosureEdges>,
    profile: Option<Profile>,
    montage: Montage,
    step: u64,
    lids_seen_step: u64,
    clear_steps: u32,
    has_changed: bool,
    /// Behind closed lids, flutter must not be learnt as the blink.
    pub(super) eyes_are_closed: bool,
    blink_ago_s: Option<f64>,
}

impl LidFrontEnd {
    /// For the channels of this front end.
    pub fn new(front_end: &FrontEnd) -> Self {
        let channels = front_end.channels().zip(front_end.eye_candidates());
        let traces: Vec<_> = channels.map(|(info, is_fit)| trace_for(info, is_fit)).collect();
        Self {
            pulses: traces.iter().map(|_| Pulses::default()).collect(),
            traces,
            left_right_pairs: left_right_pairs(front_end.channels().map(|info| info.name.as_str())),
            edges: None,
            profile: None,
            montage: Montage::default(),
            step: 0,
            lids_seen_step: 0,
            clear_steps: 0,
            has_changed: false,
            eyes_are_closed: false,
            blink_ago_s: None,
        }
    }

    /// Takes the front end's latest step; `None` until a blink or a check has shown the lids.
    /// `cued_steps` more are kept, for a closure check that began so long ago.
    pub fn step(&mut self, front_end: &FrontEnd, cued_steps: usize) -> Option<Reading> {
        (self.step, self.has_changed) = (self.step + 1, false);
        for (slot, trace) in self.traces.iter_mut().zip(front_end.traces()) {
            slot.iter_mut().for_each(|slot| slot.advance(&trace, KEPT_STEPS + cued_steps));
        }
        let is_clear = |trace: &EyeTrace| trace.latest().visibility == Visibility::Clear;
        self.clear_steps =
            self.clear_steps.saturating_add(self.traces.iter().flatten().any(is_clear).into());
        let before = self.find_pulses().then(|| self.revise_profile());
        let profile = self.profile.as_ref()?;
        if let Some(before) =
            before.filter(|it| it.as_ref().is_none_or(|it| !profile.continues(it)))
        {
            self.has_changed |=
                self.edges.is_none() && before.is_none_or(|it| !profile.resembles(&it));
            return self.reread(0);
        }
        let step = LidStep {
            has_sideways_saccade: has_sideways_saccade(
                &self.traces,
                &self.left_right_pairs,
                profile.sizes[profile.channel].abs(),
            ),
            ..self.montage.join(&self.traces, profile, 0)
        };
        Some(Reading { steps: vec![step], is_reread: false })
    }

    /// The ways in which the cued closure could be read, the clearest first.
    pub fn adaptations(&mut self, cue: PastCue) -> Vec<Adaptation> {
        // Behind a high-pass, the closure's own edges look like blinks.
        let since = self.step.saturating_sub(cue.steps() as u64);
        self.pulses.iter_mut().for_each(|pulses| pulses.forget_since(since));
        let channels = 0..self.traces.len();
        let mut all: Vec<_> =
            channels.flat_map(|i| ClosureEdges::find(&self.traces, i, cue)).collect();
        let merit = |edges: &ClosureEdges| {
            let blink = self.pulses[edges.channel].typical().filter(|it| it.votes >= ESTABLISHED);
            let agrees = blink.is_some_and(|blink| blink.height * edges.fit.height > 0.0);
            edges.clarity * if agrees { 2.0 } else { 1.0 }
        };
        let sure_blink = self.clearest_blink().filter(|(_, it)| it.is_beyond_doubt());
        all.retain(|edges| self.could_be_lids(edges, sure_blink));
        let least_merit = RIVAL_MERIT * all.iter().map(merit).fold(0.0, f32::max);
        all.retain(|edges| merit(edges) >= least_merit);
        let all = wakeful_dsp::sorted(all, |a, b| merit(a).total_cmp(&merit(b)).is_gt());
        let reading = |edges: &ClosureEdges, keeps_blinks| Adaptation {
            edges: Some(edges.clone()),
            keeps_blinks,
        };
        let with_blinks = all.iter().take(MOST_EDGES).map(|edges| reading(edges, true));
        // Without the blinks, two of them could pass for edges of their own size.
        let is_unlike_blinks = |edges: &&ClosureEdges| {
            sure_blink.is_none_or(|(channel, blink)| {
                !(0.3..4.0).contains(&edges.size_in(channel, blink.height))
            })
        };
        let afresh = all.iter().take(MOST_EDGES_AFRESH).filter(is_unlike_blinks);
        with_blinks
            .chain([Adaptation::BY_BLINKS])
            .chain(afresh.map(|edges| reading(edges, false)))
            .collect()
    }

    /// The cued closure and the time around it, read this way. Nothing changes.
    pub(crate) fn try_reading(&self, adaptation: &Adaptation, cue: PastCue) -> Option<Reading> {
        let profile = self.profile_from(adaptation.edges.as_ref(), adaptation.keeps_blinks)?;
        Some(self.read_past(&mut Montage::default(), &profile, cue.steps()))
    }

    /// Reads the channels this way from now on, and the cued closure again.
    pub fn adapt(&mut self, adaptation: &Adaptation, cue: PastCue) -> Option<Reading> {
        self.edges.clone_from(&adaptation.edges);
        if !adaptation.keeps_blinks {
            self.pulses.fill_with(Pulses::default);
        }
        self.revise_profile();
        self.note_lids_seen();
        self.reread(cue.steps())
    }

    /// For each channel, the size of a blink before the high-pass; and that high-pass's decay.
    pub fn sizes_and_decay(&self) -> Option<(&[f32], f32)> {
        self.profile.as_ref().map(|profile| (&profile.sizes[..], profile.high_pass.decay_per_s))
    }

    /// If the latest step found a typical blink, how long before its last sample that peaked.
    pub fn blink_ago_s(&self) -> Option<f64> {
        self.blink_ago_s
    }

    /// Whether the latest step's blinks have shown another gain, polarity or lead.
    pub(crate) fn has_changed(&self) -> bool {
        self.has_changed
    }

    /// The channels that the lids are read from.
    pub(crate) fn channels(&self) -> Vec<usize> {
        let Some(profile) = &self.profile else { return Vec::new() };
        let horizontal = horizontal_channel(&self.traces, profile);
        let is_read =
            |&channel: &usize| profile.sizes[channel] != 0.0 && horizontal != Some(channel);
        (0..self.traces.len()).filter(is_read).collect()
    }

    /// A Muse is known by its high-pass, and by seeing the lids from behind the ears.
    pub(crate) fn amplifier(&self, front_end: &FrontEnd) -> Option<Amplifier> {
        let profile = self.profile.as_ref()?;
        let name = &front_end.channels().nth(profile.channel)?.name;
        let decay_per_s = profile.high_pass.decay_per_s;
        let is_muse = (name.ends_with("TP9") || name.ends_with("TP10")) && decay_per_s > 1.0;
        Some(Amplifier { is_muse, decay_per_s })
    }

    /// The role of the channel that shows the lids best.
    pub(crate) fn best_role(&self) -> Option<Role> {
        Some(self.traces[self.profile.as_ref()?.channel].as_ref()?.role)
    }

    /// Whether a blink or a check has shown how to read the channels.
    pub(crate) fn has_profile(&self) -> bool {
        self.profile.is_some()
    }

    pub(crate) fn has_blinks(&self) -> bool {
        self.pulses.iter().filter_map(Pulses::typical).any(|blink| blink.votes >= ESTABLISHED)
    }

    pub(crate) fn has_plain_blinks(&self) -> bool {
        self.clearest_blink().is_some_and(|(_, blink)| blink.is_beyond_doubt())
    }

    pub(crate) fn seeks_in(&self, channel: usize) -> bool {
        self.traces[channel].is_some()
    }

    /// Done after [`CALIBRATION_S`] of good signal in which the lids have shown.
    pub(crate) fn calibration_progress(&self) -> f32 {
        let expects_lids = self.traces.iter().flatten().any(|trace| trace.role.shows_eyes());
        let limit = if self.profile.is_some() { 1.0 } else { 0.99 * f64::from(expects_lids) };
        (f64::from(self.clear_steps) * STEP_S / CALIBRATION_S).min(limit) as f32
    }

    /// Forgets the blinks. What a closure check has shown stands.
    pub(crate) fn recalibrate(&mut self) {
        self.pulses.fill_with(Pulses::default);
        self.clear_steps = 0;
        self.revise_profile();
    }

    /// For a channel whose role has changed.
    pub(crate) fn restart_channel(&mut self, channel: usize, front_end: &FrontEnd) {
        let Some(info) = front_end.channels().nth(channel) else { return };
        let mut fresh = trace_for(info, front_end.eye_candidates()[channel]);
        if let (Some(fresh), Some(other)) = (&mut fresh, self.traces.iter().flatten().next()) {
            fresh.blank_like(other);
        }
        if self.channels().contains(&channel) {
            self.edges = None;
        }
        (self.traces[channel], self.pulses[channel]) = (fresh, Pulses::default());
        self.revise_profile();
    }

    /// Lids that close move where blinks do, the same way and about as far. Anything else is a
    /// glance, or chance.
    fn could_be_lids(
        &self,
        edges: &ClosureEdges,
        sure_blink: Option<(usize, &TypicalBlink)>,
    ) -> bool {
        let fits =
            |channel: usize, blink: &TypicalBlink| edges.size_in(channel, blink.height) > 0.5;
        let own = self.pulses[edges.channel].typical().filter(|it| it.is_believable());
        let is_eog =
            |channel: usize| self.traces[channel].as_ref().is_some_and(|it| it.role == Role::EogV);
        let may_overrule_blinks = UNDERSHOOTING_DECAYS_PER_S
            .contains(&edges.fit.high_pass.decay_per_s)
            && edges.clarity >= CLARITY_OVER_UNDERSHOOTS;
        match (own, sure_blink) {
            _ if may_overrule_blinks && !is_eog(edges.channel) => true,
            (_, Some((channel, blink))) if is_eog(channel) || channel == edges.channel => {
                fits(channel, blink)
            }
            (Some(own), _) if fits(edges.channel, own) => true,
            _ => edges.clarity >= CLARITY_WITHOUT_BLINKS,
        }
    }

    fn reread(&mut self, cued_steps: usize) -> Option<Reading> {
        let mut montage = Montage::default();
        let reading = self.read_past(&mut montage, self.profile.as_ref()?, cued_steps);
        self.montage = montage;
        Some(reading)
    }

    fn read_past(&self, montage: &mut Montage, profile: &Profile, cued_steps: usize) -> Reading {
        let ages = (0..KEPT_STEPS - 1 + cued_steps).rev();
        let steps = ages.map(|ago| montage.join(&self.traces, profile, ago)).collect();
        Reading { steps, is_reread: true }
    }

    /// Returns whether there were any.
    fn find_pulses(&mut self) -> bool {
        let mut has_any = false;
        self.blink_ago_s = None;
        for channel in 0..self.traces.len() {
            let Some(trace) = &self.traces[channel] else { continue };
            let end = trace.samples.len() - AFTER - 1;
            for peak in end - SAMPLES_PER_STEP..end {
                let Some(pulse) = Pulse::at(&self.traces, channel, peak, self.step) else {
                    continue;
                };
                if self.profile.as_ref().is_some_and(|it| it.is_known_blink(channel, &pulse)) {
                    self.blink_ago_s = Some((trace.samples.len() - peak) as f64 / RATE_HZ);
                }
                if self.eyes_are_closed {
                    continue;
                }
                has_any = true;
                self.pulses[channel].add(pulse);
            }
        }
        if self.blink_ago_s.is_some() {
            self.pulses.iter_mut().for_each(Pulses::forget_strangers);
            self.note_lids_seen();
        } else if has_any && self.blinks_have_changed() {
            self.pulses.iter_mut().for_each(Pulses::adopt_strangers);
            (self.edges, self.has_changed) = (None, true);
        }
        has_any
    }

    fn note_lids_seen(&mut self) {
        self.lids_seen_step = self.step;
        self.traces.iter_mut().flatten().for_each(EyeTrace::note_lids_seen);
    }

    fn blinks_have_changed(&self) -> bool {
        let Some(profile) = &self.profile else { return false };
        let blinkless_s = (self.step - self.lids_seen_step) as f64 * STEP_S;
        let mut pulses = self.pulses.iter().enumerate();
        pulses.any(|(channel, pulses)| shows_new_blink(pulses, channel, profile, blinkless_s))
    }

    /// Returns the profile before.
    fn revise_profile(&mut self) -> Option<Profile> {
        let revised = self.profile_from(self.edges.as_ref(), true);
        std::mem::replace(&mut self.profile, revised)
    }

    fn profile_from(&self, edges: Option<&ClosureEdges>, with_blinks: bool) -> Option<Profile> {
        let Some(edges) = edges else {
            return self.clearest_blink().map(|(channel, it)| Profile::from_blink(channel, it));
        };
        Some(Profile::from_closure(edges, with_blinks.then_some(&self.pulses[edges.channel])))
    }

    fn clearest_blink(&self) -> Option<(usize, &TypicalBlink)> {
        let merit = |channel: usize| {
            let (role, pulses) = (self.traces[channel].as_ref()?.role, &self.pulses[channel]);
            let blink = pulses.typical().filter(|blink| blink.is_believable())?;
            let trust = match role {
                Role::EogV => 2.0,
                Role::EegFrontal | Role::EogH => 1.0,
                _ if pulses.is_heartbeat() => return None,
                Role::EegOccipital if blink.votes < ESTABLISHED => return None,
                _ => 1.0,
            };
            // A loose electrode's knocks show on no other, and sink into its noise later on.
            let is_shared = blink.pattern.iter().filter(|share| **share != 0.0).count() > 1;
            let noise = self.traces[channel].as_ref()?.latest().noise;
            let salience = blink.salience.min(2.0 * blink.height.abs() / noise);
            let sharing = if is_shared { 2.0 } else { 1.0 };
            Some((
                trust * sharing * blink.votes as f32 * (salience - NOISE_SALIENCE).clamp(0.5, 40.0),
                channel,
                blink,
            ))
        };
        let best = (0..self.traces.len()).filter_map(merit).max_by(|a, b| a.0.total_cmp(&b.0));
        best.map(|(_, channel, blink)| (channel, blink))
    }
}

/// The back of the head is too far from the lids. A channel that only has that role, as the lone
/// column of an unknown board does, may be anywhere.
fn trace_for(info: &ChannelInfo, is_candidate: bool) -> Option<EyeTrace> {
    let is_occipital = [info.role, Role::guess(&info.name)] == [Role::EegOccipital; 2];
    (is_candidate && !is_occipital).then(|| EyeTrace::new(info)).flatten()
}
