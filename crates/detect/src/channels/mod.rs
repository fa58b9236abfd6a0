//! The first stage: every channel from raw samples to a filtered signal of known quality.

mod contact;
mod filter;
mod hold;
mod mains;
mod pipeline;
mod quality;
mod repetition;

pub use filter::RoleFilter;
pub(crate) use hold::{BLOCK, Hold};
pub use mains::Mains;
pub use quality::{ChannelReport, Quality};
use wakeful_recording::{ChannelInfo, Role};

use self::{contact::ContactState, pipeline::ChannelPipeline, quality::Qualities};
use crate::{Error, MIN_RATE_HZ, STEP_S};

/// The eyes are sought in this many channels at most, so that a large cap does not stall the engine.
const MOST_EYE_CANDIDATES: usize = 32;

/// Cuts all channels into steps, and filters and judges each.
pub struct FrontEnd {
    channels: Vec<ChannelPipeline>,
    pub(crate) mains: Mains,
    steps: u64,
}

/// One channel's latest step.
pub struct Trace<'a> {
    pub info: &'a ChannelInfo,
    /// A lost sample is NaN.
    pub raw: &'a [f32],
    pub filtered: &'a [f32],
    pub qualities: Qualities,
    pub notch_hz: Option<f64>,
    /// For what its role says that it carries.
    pub is_usable: bool,
    /// The signal has changed for good, so calibration must begin again.
    pub is_refitted: bool,
}

/// What one step shows of the channels as a whole.
pub struct Observation {
    /// How long every channel has been without data.
    pub gap_s: f64,
    /// The logarithm of theta / beta, where there is EEG.
    pub eeg_slowing: Option<f32>,
}

impl FrontEnd {
    /// Fails for no channels, or for a rate out of range.
    pub fn new(channels: &[ChannelInfo], mains: Mains) -> Result<Self, Error> {
        if channels.is_empty() {
            return Err(Error::NoChannels);
        }
        let channels = channels.iter().map(ChannelPipeline::new).collect::<Result<_, _>>()?;
        Ok(Self { channels, mains, steps: 0 })
    }

    /// Queues a channel's next samples. NaN is a lost one.
    pub fn push(&mut self, channel: usize, samples: &[f32]) {
        if let Some(pipeline) = self.channels.get_mut(channel) {
            pipeline.push(samples);
        }
    }

    /// Takes the next step, if every channel has reached its end.
    pub fn step(&mut self) -> Option<Observation> {
        let end_s = (self.steps + 1) as f64 * STEP_S;
        if !self.channels.iter().all(|pipeline| pipeline.reaches(end_s)) {
            return None;
        }
        self.steps += 1;
        self.channels.iter_mut().for_each(|pipeline| pipeline.advance(end_s, self.mains));
        Some(Observation {
            gap_s: self.channels.iter().map(ChannelPipeline::gap_s).fold(f64::INFINITY, f64::min),
            eeg_slowing: self.eeg_slowing(),
        })
    }

    /// Each channel's part of the latest step.
    pub fn traces(&self) -> impl Iterator<Item = Trace<'_>> {
        self.channels.iter().map(|pipeline| Trace {
            info: &pipeline.info,
            raw: &pipeline.raw,
            filtered: &pipeline.filtered,
            qualities: pipeline.qualities,
            notch_hz: pipeline.notch_hz,
            is_usable: pipeline.qualities.by_role.is_usable(),
            is_refitted: pipeline.contact() == ContactState::Refitted,
        })
    }

    /// For each channel, whether the eyes may be sought in it.
    pub(crate) fn eye_candidates(&self) -> Vec<bool> {
        let is_named =
            |info: &ChannelInfo| info.role.shows_eyes() || info.role == Role::EegOccipital;
        let mut spare = MOST_EYE_CANDIDATES;
        let is_candidate = |info: &ChannelInfo| {
            // `Other` against what the label says is the user's way of leaving a channel out.
            let is_unknown = [info.role, Role::guess(&info.name)] == [Role::Other; 2]
                && !wakeful_recording::is_computed(&info.name);
            let is_guess = (info.role == Role::Eeg || is_unknown) && spare > 0;
            spare -= usize::from(is_guess);
            (is_named(info) || is_guess) && info.rate_hz >= MIN_RATE_HZ
        };
        self.channels().map(is_candidate).collect()
    }

    /// Whether all of these could be noise from electrodes that have just come off.
    pub(crate) fn may_be_noise(&self, channels: &[usize]) -> bool {
        channels.iter().map(|&channel| &self.channels[channel]).all(|pipeline| {
            pipeline.contact() == ContactState::Doubtful
                || !pipeline.qualities.for_alpha.is_usable()
        })
    }

    /// For a moment at which the eyes have been told to be closed. Hum that does not swamp a channel
    /// then is tolerated, although it will stand further above open eyes.
    pub(crate) fn tolerate_hum(&mut self) {
        self.channels.iter_mut().for_each(ChannelPipeline::tolerate_hum);
    }

    pub(crate) fn recalibrate(&mut self) {
        self.channels.iter_mut().for_each(ChannelPipeline::recalibrate);
    }

    /// Returns whether that was a change.
    pub(crate) fn set_role(&mut self, channel: usize, role: Role) -> bool {
        let changed = self.channels.get_mut(channel).filter(|it| it.info.role != role);
        changed.map(|pipeline| pipeline.change_role(role)).is_some()
    }

    pub(crate) fn channels(&self) -> impl Iterator<Item = &ChannelInfo> + Clone {
        self.channels.iter().map(|pipeline| &pipeline.info)
    }

    /// From the first channel of the best kind, or the measure would jump as channels come and go.
    fn eeg_slowing(&self) -> Option<f32> {
        let first_with = |role| self.channels.iter().find(|it| it.info.role == role);
        Role::EEG.into_iter().find_map(first_with)?.eeg_slowing()
    }
}
