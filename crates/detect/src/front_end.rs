use wakeful_recording::{ChannelInfo, Role};

use crate::{
    ChannelReport, Error, Mains, STEP_S,
    body::{Findings, Watch},
    channel::{ChannelPipeline, Grip},
    eye_events::{Lane, View},
    eye_state::{Features, Rhythms},
};

/// Everything ahead of the networks: quality, filters, resampling, calibration and features.
pub struct FrontEnd {
    channels: Vec<Input>,
    pub(crate) mains: Mains,
    /// Set from the last step's findings: clipping is then borne for a moment.
    pub lids_may_be_down: bool,
    steps: u64,
}

struct Input {
    pipeline: ChannelPipeline,
    /// For occipital EEG.
    rhythms: Option<Rhythms>,
    /// For EOG and frontal EEG.
    lane: Option<Lane>,
    /// For ECG and EMG.
    watch: Option<Watch>,
    /// The latest step, filtered.
    filtered: Vec<f32>,
    is_usable: bool,
}

/// One channel's latest step, for the methods that make their own features.
pub struct Trace<'a> {
    pub info: &'a ChannelInfo,
    pub filtered: &'a [f32],
    pub is_usable: bool,
    /// The signal has changed for good, so calibration must begin again.
    pub is_refitted: bool,
}

pub struct Observation {
    pub reports: Vec<ChannelReport>,
    /// How long every channel has been without data.
    pub gap_s: f64,
    /// `None` when no occipital channel is usable.
    pub features: Option<Features>,
    pub alpha_is_calibrated: bool,
    /// Every channel behind `features` could be noise from an electrode that has just come off.
    pub may_be_noise: bool,
    /// Whether a channel that can carry blinks is usable.
    pub has_eye_channel: bool,
    /// `None` without one, or before its first blink.
    pub eye_view: Option<View>,
    /// The logarithm of (theta + alpha) / beta, where there is EEG.
    pub eeg_slowing: Option<f32>,
}

impl FrontEnd {
    pub fn new(channels: &[ChannelInfo], mains: Mains) -> Result<Self, Error> {
        if channels.is_empty() {
            return Err(Error::NoChannels);
        }
        let channels = channels
            .iter()
            .map(|info| ChannelPipeline::new(info).map(Input::new))
            .collect::<Result<_, _>>()?;
        Ok(Self { channels, mains, lids_may_be_down: false, steps: 0 })
    }

    pub fn push(&mut self, channel: usize, samples: &[f32]) {
        if let Some(input) = self.channels.get_mut(channel) {
            input.pipeline.push(samples);
        }
    }

    /// Takes the next step, if every channel has reached its end.
    pub fn step(&mut self) -> Option<Observation> {
        let end_s = (self.steps + 1) as f64 * STEP_S;
        if !self.channels.iter().all(|input| input.pipeline.reaches(end_s)) {
            return None;
        }
        self.steps += 1;
        let advance = |input: &mut Input| input.advance(end_s, self.mains, self.lids_may_be_down);
        let reports = self.channels.iter_mut().map(advance).collect();
        let gaps_s = self.channels.iter().map(|input| input.pipeline.gap_s());

        // A channel that has not met the person yet would only blur the ones that have.
        let is_calibrated = |rhythms: &&Rhythms| rhythms.calibration_progress() >= 1.0;
        let alpha_is_calibrated = self.rhythms().any(|rhythms| is_calibrated(&rhythms));
        let watching =
            self.rhythms().filter(|rhythms| !alpha_is_calibrated || is_calibrated(rhythms));
        let mut usable =
            self.channels.iter().filter(|input| input.rhythms.iter().any(|r| r.view().is_some()));
        Some(Observation {
            reports,
            gap_s: gaps_s.fold(f64::INFINITY, f64::min),
            features: Features::combine(watching.filter_map(Rhythms::view), alpha_is_calibrated),
            alpha_is_calibrated,
            may_be_noise: usable.all(|input| input.pipeline.grip() == Grip::Doubtful),
            has_eye_channel: self.vertical_lanes().next().is_some(),
            eye_view: self.eye_view(),
            eeg_slowing: self.eeg_slowing(),
        })
    }

    pub fn traces(&self) -> impl Iterator<Item = Trace<'_>> {
        self.channels.iter().map(|input| Trace {
            info: &input.pipeline.info,
            filtered: &input.filtered,
            is_usable: input.is_usable,
            is_refitted: input.pipeline.grip() == Grip::Refitted,
        })
    }

    /// From 0 to 1, for the channel that is furthest along.
    pub fn calibration_progress(&self) -> f32 {
        let lanes = self
            .channels
            .iter()
            .filter_map(|input| input.lane.as_ref())
            .map(Lane::calibration_progress);
        self.rhythms().map(Rhythms::calibration_progress).chain(lanes).fold(0.0, f32::max)
    }

    pub(crate) fn follow_blinks(&mut self) {
        self.channels
            .iter_mut()
            .filter_map(|input| input.lane.as_mut())
            .for_each(Lane::follow_blinks);
    }

    /// Call after each step, with its reports.
    pub(crate) fn body(&mut self, time_s: f64, reports: &[ChannelReport]) -> Findings {
        let inputs = self.channels.iter_mut().zip(reports).enumerate();
        let watches = inputs
            .filter_map(|(i, (input, report))| Some((i, input.watch.as_mut()?, report.quality)));
        Watch::end_step(watches, time_s)
    }

    pub(crate) fn recalibrate(&mut self) {
        for input in &mut self.channels {
            input.pipeline.recalibrate();
            input.rhythms.iter_mut().for_each(Rhythms::recalibrate);
            input.lane.iter_mut().for_each(Lane::recalibrate);
        }
    }

    pub(crate) fn set_role(&mut self, channel: usize, role: Role) {
        if self.channels.get(channel).is_some_and(|input| input.pipeline.info.role != role) {
            let mut pipeline = self.channels.remove(channel).pipeline;
            pipeline.change_role(role);
            self.channels.insert(channel, Input::new(pipeline));
        }
    }

    pub(crate) fn channels(&self) -> impl Iterator<Item = &ChannelInfo> + Clone {
        self.channels.iter().map(|input| &input.pipeline.info)
    }

    fn rhythms(&self) -> impl Iterator<Item = &Rhythms> {
        self.channels.iter().filter_map(|input| input.rhythms.as_ref())
    }

    fn usable_lanes(&self, role: Role) -> impl Iterator<Item = &Lane> {
        let inputs = self.channels.iter().filter(move |input| input.pipeline.info.role == role);
        inputs.filter_map(|input| input.lane.as_ref()).filter(|lane| lane.is_usable())
    }

    /// Best first, each with whether it is a stand-in.
    fn vertical_lanes(&self) -> impl Iterator<Item = (&Lane, bool)> {
        let stand_ins = self.usable_lanes(Role::EegFrontal).map(|lane| (lane, true));
        self.usable_lanes(Role::EogV).map(|lane| (lane, false)).chain(stand_ins)
    }

    fn eye_view(&self) -> Option<View> {
        let horizontal = self.usable_lanes(Role::EogH).next();
        self.vertical_lanes().find_map(|(lane, is_stand_in)| match horizontal {
            // Swapped leads would otherwise hide every closure without a sign.
            Some(other) if !is_stand_in && other.outblinks(lane) => {
                View::new(other, Some(lane), false)
            }
            _ => View::new(lane, horizontal, is_stand_in),
        })
    }

    /// From the first channel of the best kind, or the measure would jump as channels come and go.
    fn eeg_slowing(&self) -> Option<f32> {
        let first_with = |role| self.channels.iter().find(|input| input.pipeline.info.role == role);
        Role::EEG.into_iter().find_map(first_with)?.pipeline.eeg_slowing()
    }
}

impl Input {
    fn new(pipeline: ChannelPipeline) -> Self {
        let ChannelInfo { role, rate_hz, .. } = pipeline.info;
        Self {
            watch: Watch::new(&pipeline.info),
            pipeline,
            rhythms: (role == Role::EegOccipital).then(|| Rhythms::new(rate_hz)).flatten(),
            lane: role.shows_eyes().then(|| Lane::new(rate_hz)).flatten(),
            filtered: Vec::new(),
            is_usable: false,
        }
    }

    fn advance(&mut self, end_s: f64, mains: Mains, lids_may_be_down: bool) -> ChannelReport {
        self.filtered.clear();
        let report = self.pipeline.advance(end_s, mains, |raw, filtered| {
            self.filtered.push(filtered as f32);
            self.rhythms.iter_mut().for_each(|rhythms| rhythms.push(filtered));
            self.lane.iter_mut().for_each(|lane| lane.push(raw));
            self.watch.iter_mut().for_each(|watch| watch.push(raw, filtered));
        });
        self.is_usable = report.quality.is_usable();
        if let Some(rhythms) = &mut self.rhythms {
            if self.pipeline.grip() == Grip::Refitted {
                rhythms.recalibrate();
            }
            rhythms.end_step(report.quality.is_usable());
        }
        self.lane.iter_mut().for_each(|lane| lane.end_step(report.quality, lids_may_be_down));
        report
    }
}
