//! The third stage: whether the eyes are open, closed or unknown, and the closure check that shows
//! whether that can be told at all. It reads the detectors' opinions, and tells them nothing.

mod check;
mod checking;
mod fusion;

pub use check::{CheckFailure, CheckResult, CheckState, WatchedChannel};
pub(crate) use checking::Checking;
pub(crate) use fusion::EyeReport;
use wakeful_recording::Role;

use self::fusion::Fusion;
use crate::{
    CALIBRATION_S, Event, STEP_S,
    channels::FrontEnd,
    evidence::{ByDetector, Opinion},
};

/// A calibration with more than this share of closed eyes teaches the model to overlook them.
const DOUBTFUL_CLOSED_SHARE: f64 = 0.3;

#[derive(Default)]
pub(crate) struct EyeState {
    pub checking: Checking,
    fusion: Fusion,
    calibration_progress: f32,
    closed_in_calibration_s: f64,
}

impl EyeState {
    pub fn update(
        &mut self,
        time_s: f64,
        front_end: &FrontEnd,
        opinions: ByDetector<Opinion>,
    ) -> EyeReport {
        let ByDetector { lids, alpha, classic } = &opinions;
        self.calibration_progress = classic
            .as_ref()
            .map_or(lids.calibration_progress.max(alpha.calibration_progress), |classic| {
                classic.calibration_progress
            });
        // A classic detector takes any calibration for open eyes, so the networks judge that.
        let is_closed = lids.eyes.are_closed() || alpha.eyes.are_closed();
        if is_closed && self.calibration_progress < 1.0 && self.checking.running(time_s).is_none() {
            self.closed_in_calibration_s += STEP_S;
        }
        self.checking.follow(time_s, front_end, &opinions);
        self.fusion.update(time_s, opinions, self.checking.proven())
    }

    /// The channels that the eyes are being read from.
    pub fn watched(&self, front_end: &FrontEnd) -> Vec<WatchedChannel> {
        let is_checked = self.checking.proven().is_some();
        let channels = front_end.channels().enumerate().map(|(channel, info)| {
            let (lids, alpha) = self.checking.reads(channel);
            let is_named = matches!(info.role, Role::EogV | Role::EegFrontal);
            WatchedChannel { channel, lids, alpha, is_guess: lids && !is_named && !is_checked }
        });
        channels.filter(|watched| watched.lids || watched.alpha).collect()
    }

    pub fn ongoing_closure(&self, time_s: f64) -> Option<Event> {
        self.fusion.ongoing_closure(time_s)
    }

    /// From 0 to 1, for the evidence that is furthest along.
    pub fn calibration_progress(&self) -> f32 {
        self.calibration_progress
    }

    pub fn calibration_is_doubtful(&self) -> bool {
        self.closed_in_calibration_s > DOUBTFUL_CLOSED_SHARE * CALIBRATION_S
    }

    pub fn recalibrate(&mut self) {
        self.closed_in_calibration_s = 0.0;
    }
}
