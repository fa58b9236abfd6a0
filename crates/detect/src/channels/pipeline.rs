//! One channel on its way from raw samples to a filtered signal of known quality.

use std::collections::VecDeque;

use wakeful_recording::{ChannelInfo, Role};

use super::{
    contact::ContactState,
    filter::RoleFilter,
    mains::Mains,
    quality::{Qualities, Quality, QualityMonitor},
};
use crate::{Error, MAX_RATE_HZ, MIN_RATE_HZ};

/// No converter gives larger values, and their squares would overflow.
const LARGEST_SAMPLE: f32 = 1e12;

pub(super) struct ChannelPipeline {
    pub info: ChannelInfo,
    waiting: VecDeque<f32>,
    consumed: usize,
    /// `None` for a channel that is too slow to judge.
    monitor: Option<QualityMonitor>,
    filter: RoleFilter,
    /// The latest step.
    pub raw: Vec<f32>,
    pub filtered: Vec<f32>,
    pub qualities: Qualities,
    pub notch_hz: Option<f64>,
    /// The length of the gap that the latest sample belongs to.
    gap_samples: usize,
}

impl ChannelPipeline {
    pub fn new(info: &ChannelInfo) -> Result<Self, Error> {
        if !(info.rate_hz > 0.0 && info.rate_hz <= MAX_RATE_HZ) {
            return Err(Error::Rate { channel: info.name.clone(), rate_hz: info.rate_hz });
        }
        Ok(Self {
            info: info.clone(),
            waiting: VecDeque::new(),
            consumed: 0,
            monitor: (info.rate_hz >= MIN_RATE_HZ).then(|| QualityMonitor::new(info)),
            filter: RoleFilter::new(info),
            raw: Vec::new(),
            filtered: Vec::new(),
            qualities: Qualities::all(Quality::Starting),
            notch_hz: None,
            gap_samples: 0,
        })
    }

    /// Starts filtering and judging afresh, without losing a sample.
    pub fn change_role(&mut self, role: Role) {
        self.info.role = role;
        self.monitor = self.monitor.take().map(|_| QualityMonitor::new(&self.info));
        self.filter = RoleFilter::new(&self.info);
    }

    pub fn push(&mut self, samples: &[f32]) {
        let checked = |&x: &f32| if x.abs() <= LARGEST_SAMPLE { x } else { f32::NAN };
        self.waiting.extend(samples.iter().map(checked));
    }

    pub fn reaches(&self, time_s: f64) -> bool {
        self.consumed + self.waiting.len() >= self.info.samples_before(time_s)
    }

    /// Makes the samples before `time_s` the latest step.
    pub fn advance(&mut self, time_s: f64, mains: Mains) {
        let follows_gap = self.qualities.by_role == Quality::NoData;
        let count = (self.info.samples_before(time_s) - self.consumed).min(self.waiting.len());
        self.consumed += count;
        self.raw.clear();
        self.raw.extend(self.waiting.drain(..count));
        let lost = self.raw.iter().rev().take_while(|sample| sample.is_nan()).count();
        self.gap_samples = lost + if lost == count { self.gap_samples } else { 0 };
        let Some(monitor) = &mut self.monitor else {
            self.qualities = Qualities::all(Quality::TooSlow);
            return;
        };
        self.raw.iter().for_each(|&sample| monitor.push(sample));
        self.filtered.clear();
        self.filter.run_into(&self.raw, &mut self.filtered);
        self.qualities = monitor.assess();
        self.notch_hz = monitor.notch_hz(mains);
        self.filter.set_notch(self.notch_hz);
        let quality = self.qualities.by_role;
        // Or the filters would ring with what was wrong long after it has passed. The step in
        // which data returns is never judged, so it is not trusted either.
        if follows_gap || !(quality.is_usable() || quality == Quality::Starting) {
            self.filter.restart();
        }
    }

    pub fn contact(&self) -> ContactState {
        self.monitor.as_ref().map(|monitor| monitor.contact_state).unwrap_or_default()
    }

    pub fn eeg_slowing(&self) -> Option<f32> {
        self.monitor.as_ref()?.slowing.filter(|_| self.qualities.by_role.is_usable())
    }

    pub fn gap_s(&self) -> f64 {
        self.gap_samples as f64 / self.info.rate_hz
    }

    pub fn tolerate_hum(&mut self) {
        if let Some(monitor) =
            self.monitor.as_mut().filter(|_| self.qualities.for_alpha.is_usable())
        {
            monitor.tolerate_hum();
        }
    }

    pub fn recalibrate(&mut self) {
        self.monitor.iter_mut().for_each(QualityMonitor::recalibrate);
    }
}
