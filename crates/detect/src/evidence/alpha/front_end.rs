//! Everything ahead of the eye-state network: which channels show alpha, and their features.

use wakeful_recording::{ChannelInfo, Role};

use super::{
    features::{AlphaMemory, Features},
    rhythms::Rhythms,
};
use crate::{
    channels::FrontEnd,
    evidence::{KEPT_STEPS, PastCue},
};

/// Away from the back of the head, or at an unknown place, a closure must raise alpha this many
/// times. Among many channels, less happens by chance.
const UNEXPECTED_RISE: f32 = 5.0;
/// A channel with less than this share of the best one's rise would only blur it.
const HELPFUL_SHARE: f32 = 0.4;
/// With this much it is kept all the same, since the best one may come off.
const AMPLE_RISE: f32 = 10.0;
/// Power this far from the calibration's, as a natural logarithm, and for this many steps, is
/// another gain or contact.
const CHANGED_LOG_LEVEL: f32 = 2.3;
const CHANGED_STEPS: u32 = 240;

/// Chooses the channels that show alpha, and makes the eye-state network's input from them.
pub struct AlphaFrontEnd {
    /// By channel; `None` where alpha is not sought.
    rhythms: Vec<Option<Rhythms>>,
    memory: AlphaMemory,
    changed_steps: u32,
    /// Set from the last step's findings. After a check, calibration leaves closed eyes out.
    pub eyes_are_closed: bool,
}

impl AlphaFrontEnd {
    /// For the channels of this front end.
    pub fn new(front_end: &FrontEnd) -> Self {
        let channels = front_end.channels().zip(front_end.eye_candidates());
        Self {
            rhythms: channels.map(|(info, is_fit)| rhythms_for(info, is_fit)).collect(),
            memory: AlphaMemory::default(),
            changed_steps: 0,
            eyes_are_closed: false,
        }
    }

    /// Takes the front end's latest step; `None` when no channel with alpha is usable.
    /// `cued_steps` more are kept, for a closure check that began so long ago.
    pub fn step(&mut self, front_end: &FrontEnd, cued_steps: usize) -> Option<Features> {
        let skips_calibration = self.eyes_are_closed && self.is_adapted();
        for (slot, trace) in self.rhythms.iter_mut().zip(front_end.traces()) {
            let Some(rhythms) = slot else { continue };
            rhythms.advance(&trace, KEPT_STEPS + cued_steps, skips_calibration);
        }
        let mut memory = std::mem::take(&mut self.memory);
        let features = self.features(&mut memory, 0);
        self.memory = memory;
        if let Some(features) = &features {
            let is_changed = features.log_level().abs() > CHANGED_LOG_LEVEL;
            self.changed_steps = if is_changed { self.changed_steps.saturating_add(1) } else { 0 };
        }
        features
    }

    /// Reads the channels whose alpha rose in the cued closure from now on. Returns how many
    /// times it rose in them.
    pub fn adapt(&mut self, cue: PastCue) -> Option<f32> {
        let rise = |rhythms: &mut Rhythms| {
            let least = if rhythms.role == Role::EegOccipital { 0.0 } else { UNEXPECTED_RISE };
            rhythms.learn_closure(cue).filter(|&rise| rise >= least)
        };
        let mut rises: Vec<Option<f32>> = self.rhythms.iter_mut().flatten().map(rise).collect();
        let best = rises.iter().flatten().copied().fold(0.0, f32::max);
        for (rhythms, rise) in self.rhythms.iter_mut().flatten().zip(&mut rises) {
            *rise = rise.filter(|&rise| rise >= (HELPFUL_SHARE * best).min(AMPLE_RISE));
            if rise.is_none() {
                rhythms.forget_closure();
            }
        }
        let count = rises.iter().flatten().count();
        (count > 0).then(|| rises.iter().flatten().sum::<f32>() / count as f32)
    }

    /// Whether movement or muscle drowned the cued closure in some channel of EEG.
    pub(crate) fn was_disturbed(&self, cue: PastCue) -> bool {
        self.rhythms
            .iter()
            .flatten()
            .any(|it| Role::EEG.contains(&it.role) && it.was_disturbed(cue))
    }

    /// Goes back to the occipital channels, and to not knowing how closed eyes look.
    pub fn forget_closure(&mut self) {
        self.rhythms.iter_mut().flatten().for_each(Rhythms::forget_closure);
    }

    /// The features of the cued closure and of the steps around it, as they would be made now.
    pub(crate) fn reread(&self, cue: PastCue) -> Vec<Option<Features>> {
        let mut memory = AlphaMemory::default();
        (0..KEPT_STEPS + cue.steps()).rev().map(|ago| self.features(&mut memory, ago)).collect()
    }

    /// The channels that are read.
    pub(super) fn channels(&self) -> Vec<usize> {
        let is_read = |slot: &Option<Rhythms>| slot.as_ref().is_some_and(|it| self.is_read(it));
        (0..self.rhythms.len()).filter(|&channel| is_read(&self.rhythms[channel])).collect()
    }

    /// From 0 to 1, for the channel that is furthest along.
    pub(crate) fn calibration_progress(&self) -> f32 {
        self.read().map(Rhythms::calibration_progress).fold(0.0, f32::max)
    }

    pub(crate) fn level_has_changed(&self) -> bool {
        self.changed_steps >= CHANGED_STEPS
    }

    pub(crate) fn recalibrate(&mut self) {
        self.rhythms.iter_mut().flatten().for_each(Rhythms::recalibrate);
        self.changed_steps = 0;
    }

    /// For a channel whose role has changed.
    pub(crate) fn restart_channel(&mut self, channel: usize, front_end: &FrontEnd) {
        let (info, is_fit) =
            (front_end.channels().nth(channel), front_end.eye_candidates()[channel]);
        self.rhythms[channel] = info.and_then(|info| rhythms_for(info, is_fit));
    }

    pub(crate) fn is_adapted(&self) -> bool {
        self.rhythms.iter().flatten().any(Rhythms::has_closure)
    }

    fn is_read(&self, rhythms: &Rhythms) -> bool {
        rhythms.has_closure() || (rhythms.role == Role::EegOccipital && !self.is_adapted())
    }

    fn read(&self) -> impl Iterator<Item = &Rhythms> {
        self.rhythms.iter().flatten().filter(|rhythms| self.is_read(rhythms))
    }

    fn features(&self, memory: &mut AlphaMemory, steps_ago: usize) -> Option<Features> {
        let usable =
            || self.read().filter_map(|it| Some((it.is_calibrated(), it.ratios(steps_ago)?)));
        // A channel that has not met the person yet would only blur the ones that have.
        let is_calibrated = usable().any(|(is_calibrated, _)| is_calibrated);
        let alike = usable().filter(|it| it.0 == is_calibrated).map(|(_, ratios)| ratios);
        memory.features(&alike.collect::<Vec<_>>(), is_calibrated)
    }
}

fn rhythms_for(info: &ChannelInfo, is_candidate: bool) -> Option<Rhythms> {
    let is_eog = matches!(info.role, Role::EogV | Role::EogH);
    (is_candidate && !is_eog).then(|| Rhythms::new(info)).flatten()
}
