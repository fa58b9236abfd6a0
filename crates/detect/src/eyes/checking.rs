//! When closure checks fall due, what the last one showed, and whether that still holds.

use super::{
    check::{CheckFailure, CheckResult, CheckState},
    fusion::is_beside,
};
use crate::{
    Quality, STEP_S,
    channels::FrontEnd,
    evidence::{ByDetector, CheckFinding, ClosureCue, Opinion, Sighting},
    rules::REFITTED_AFTER_S,
};

/// A check needs a usable channel for this share of its time.
const USABLE_SHARE: f64 = 0.8;

/// The evidence by which a check passed.
#[derive(Clone, Copy, Default)]
pub(super) struct Proven {
    pub lids: bool,
    pub alpha: bool,
}

#[derive(Default)]
pub(crate) struct Checking {
    /// Soonest first.
    cues: Vec<ClosureCue>,
    /// Never `Running`, which is a matter of the time.
    state: CheckState,
    proven: Proven,
    /// The channels that the detectors with a say last read.
    lid_channels: Vec<usize>,
    alpha_channels: Vec<usize>,
    knows_blinks: bool,
    /// For how long the running check has had a usable channel.
    usable_s: f64,
    /// For how long the electrodes have been off.
    off_s: f64,
}

impl Checking {
    pub fn add(&mut self, cue: ClosureCue) {
        self.cues.insert(self.cues.partition_point(|it| it.start_s() <= cue.start_s()), cue);
    }

    pub fn next_cue(&self) -> Option<ClosureCue> {
        self.cues.first().copied()
    }

    pub fn running(&self, time_s: f64) -> Option<ClosureCue> {
        self.next_cue().filter(|cue| time_s > cue.start_s())
    }

    /// Drops the running check, or else the next.
    pub fn cancel(&mut self) -> Option<ClosureCue> {
        self.usable_s = 0.0;
        (!self.cues.is_empty()).then(|| self.cues.remove(0))
    }

    pub fn state(&self, time_s: f64) -> CheckState {
        if self.running(time_s).is_some() { CheckState::Running } else { self.state }
    }

    /// Ends a running check without a finding, so what was known before it stands.
    pub fn interrupt(&mut self, time_s: f64) -> Option<CheckResult> {
        self.running(time_s)?;
        Some(CheckResult::failed(self.cancel()?, CheckFailure::Interrupted))
    }

    pub fn outdate(&mut self) {
        if self.state == CheckState::Passed {
            self.state = CheckState::Outdated;
        }
    }

    /// For a channel whose role has changed.
    pub fn restart_channel(&mut self, channel: usize) {
        if self.lid_channels.contains(&channel) || self.alpha_channels.contains(&channel) {
            self.outdate();
        }
    }

    pub fn conclude(
        &mut self,
        time_s: f64,
        cue: ClosureCue,
        front_end: &FrontEnd,
        findings: ByDetector<CheckFinding>,
    ) -> CheckResult {
        let ByDetector { mut lids, mut alpha, classic } = findings;
        if let Some(classic) = classic {
            (lids, alpha) =
                (CheckFinding { sighting: Sighting::Nothing, channels: Vec::new() }, classic);
        }
        // Electrodes that show blinks plainly, and no closure, have seen the alpha of open eyes.
        if lids.alarm_s().is_none()
            && alpha.alarm_s().is_some()
            && self.knows_blinks
            && is_beside(&alpha.channels, &lids.channels)
        {
            alpha.sighting = Sighting::Nothing;
        }
        let is_usable = self.usable_s >= USABLE_SHARE * (time_s - cue.start_s());
        let alarm_s = lids.alarm_s().into_iter().chain(alpha.alarm_s()).reduce(f64::min);
        let best = if lids.sighting > alpha.sighting { lids.sighting } else { alpha.sighting };
        let outcome = match alarm_s.map_or(best, Sighting::Alarm) {
            Sighting::Alarm(alarm_s) => Ok(alarm_s),
            _ if !front_end.eye_candidates().contains(&true) => Err(CheckFailure::NoChannel),
            _ if !is_usable => Err(CheckFailure::BadSignal),
            Sighting::Movement => Err(CheckFailure::Movement),
            Sighting::Noise => Err(CheckFailure::Noise),
            Sighting::Faint => Err(CheckFailure::TooFaint),
            Sighting::OnlyBlinks => Err(CheckFailure::OnlyBlinks),
            Sighting::Nothing => Err(CheckFailure::NothingSeen),
        };
        self.cancel();
        self.proven = Proven { lids: lids.alarm_s().is_some(), alpha: alpha.alarm_s().is_some() };
        self.state = outcome.map_or_else(CheckState::Failed, |_| CheckState::Passed);
        (self.lid_channels, self.alpha_channels) = (lids.channels, alpha.channels);
        match outcome {
            Ok(alarm_s) => self.passed(cue, front_end, alarm_s),
            Err(failure) => CheckResult::failed(cue, failure),
        }
    }

    pub fn has_failed(&self) -> bool {
        matches!(self.state, CheckState::Failed(_))
    }

    /// `None` unless the last check passed, and still holds.
    pub(super) fn proven(&self) -> Option<Proven> {
        (self.state == CheckState::Passed).then_some(self.proven)
    }

    /// Whether the lids are read from this channel, and whether alpha is.
    pub(super) fn reads(&self, channel: usize) -> (bool, bool) {
        let Proven { lids, alpha } = self.proven().unwrap_or(Proven { lids: true, alpha: true });
        (
            lids && self.lid_channels.contains(&channel),
            alpha && self.alpha_channels.contains(&channel),
        )
    }

    /// Takes each step, and outdates the check if the set-up is no longer the one that passed it.
    pub(super) fn follow(
        &mut self,
        time_s: f64,
        front_end: &FrontEnd,
        opinions: &ByDetector<Opinion>,
    ) {
        let ByDetector { lids, alpha, classic } = opinions;
        (self.lid_channels, self.alpha_channels) = match classic {
            Some(classic) => (Vec::new(), classic.channels.clone()),
            None => (lids.channels.clone(), alpha.channels.clone()),
        };
        self.knows_blinks = lids.knows_blinks;
        let mut candidates = front_end.traces().zip(front_end.eye_candidates());
        if self.running(time_s).is_some()
            && candidates.any(|(trace, is_fit)| is_fit && trace.is_usable)
        {
            self.usable_s += STEP_S;
        }
        let Some(proven) = self.proven() else { return };
        let is_off = front_end.traces().enumerate().all(|(channel, trace)| {
            let (lids, alpha) = self.reads(channel);
            let quality = trace.qualities.when_read_for(lids, alpha);
            !(lids || alpha)
                || matches!(quality, Quality::Flat | Quality::Clipped | Quality::LeadOff)
        });
        // Electrodes that were off for long have probably been put back somewhere else.
        let is_refitted = !is_off && self.off_s >= REFITTED_AFTER_S;
        self.off_s = if is_off { self.off_s + STEP_S } else { 0.0 };
        if is_refitted || if proven.lids { lids.has_changed } else { alpha.has_changed } {
            self.outdate();
        }
    }

    fn passed(&self, cue: ClosureCue, front_end: &FrontEnd, alarm_s: f64) -> CheckResult {
        let signs = match (self.proven.lids, self.proven.alpha) {
            (true, true) => "the lids and in the alpha rhythm",
            (true, false) => "the lids",
            (false, _) => "the alpha rhythm",
        };
        let read =
            front_end.channels().enumerate().filter(|(i, _)| self.reads(*i) != (false, false));
        CheckResult::passed(cue, read.map(|(_, info)| info.name.clone()).collect(), signs, alarm_s)
    }
}
