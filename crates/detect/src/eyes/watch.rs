//! Runs the detectors, holds their closure check, and reports one state of the eyes.

use wakeful_recording::{ChannelInfo, Role};

use super::{
    alpha_watch::AlphaWatch,
    check::{CheckFailure, CheckResult, CheckState, ClosureCue, WatchedChannel},
    checking::{Checking, Proven},
    classic_watch::ClassicWatch,
    fusion::{EyeStateFusion, Opinion},
    lid_watch::LidWatch,
    state::{EyeReport, Eyes},
};
use crate::{
    CALIBRATION_S, Error, Event, EventKind, Quality, STEP_S,
    channels::FrontEnd,
    evidence::{
        alpha::{AlphaFrontEnd, StreamingNetwork},
        classic,
        lids::LidLabeller,
    },
    rules::{ALPHA_LAG_S, FIRST_BLINK_S, FIRST_UNEXPECTED_BLINK_S},
};

/// A calibration with more than this share of closed eyes teaches the model to overlook them.
const DOUBTFUL_CLOSED_SHARE: f64 = 0.3;

/// What reads the channels.
pub(crate) struct Detectors {
    pub lids: Box<dyn LidLabeller>,
    pub alpha: StreamingNetwork,
    pub classic: Option<ClassicWatch>,
}

pub(crate) struct EyeWatch {
    lids: LidWatch,
    alpha: AlphaWatch,
    classic: Option<ClassicWatch>,
    fusion: EyeStateFusion,
    checking: Checking,
    result: Option<CheckResult>,
    blinkless_s: f64,
    closed_in_calibration_s: f64,
}

impl EyeWatch {
    pub fn new(front_end: &FrontEnd, detectors: Detectors) -> Self {
        Self {
            lids: LidWatch::new(front_end, detectors.lids),
            alpha: AlphaWatch::new(front_end, detectors.alpha),
            classic: detectors.classic,
            fusion: EyeStateFusion::default(),
            checking: Checking::default(),
            result: None,
            blinkless_s: 0.0,
            closed_in_calibration_s: 0.0,
        }
    }

    pub fn step(&mut self, time_s: f64, front_end: &FrontEnd) -> Result<EyeReport, Error> {
        let cue = self.checking.running(time_s);
        let cued_steps = cue.map_or(0, |cue| cue.seen_at(time_s).steps());
        let lids = self.lids.step(time_s, front_end, cued_steps)?;
        let proven = self.checking.proven();
        // Frontal EEG, or a guess, may see closures too faintly to speak against alpha.
        let is_eog = self.lids.reads_eog();
        let lids_are_trusted = proven.map_or(is_eog, |proven| proven.lids);
        if let Some(reopened_s) = lids.reopened_s {
            self.alpha.tracker.overrule(reopened_s + ALPHA_LAG_S);
        } else if lids.has_blinked && lids_are_trusted {
            self.alpha.tracker.discard_evidence(time_s + ALPHA_LAG_S / 2.0);
        } else if self.alpha.tracker.has_evidence() && self.lids_contradict_alpha(front_end) {
            self.alpha.tracker.discard_evidence(time_s);
        }
        let is_backup = lids_are_trusted && self.lids.tracker.sees_lids();
        let (alpha_p, alpha_reopened_s) =
            self.alpha.step(time_s, front_end, cued_steps, is_backup)?;

        let opinions = [
            Opinion {
                eyes: self.lids.tracker.eyes(),
                eyes_closed: lids.eyes_closed,
                may_reassure: proven.map_or(is_eog || alpha_p.is_none(), |proven| proven.lids),
            },
            Opinion {
                eyes: self.alpha.tracker.eyes(),
                eyes_closed: alpha_p,
                may_reassure: proven.is_none_or(|proven| proven.alpha),
            },
        ];
        let (eyes, closure) =
            self.fusion.update(time_s, opinions, lids.reopened_s.or(alpha_reopened_s));
        let eyes_closed = opinions.into_iter().filter_map(Opinion::probability).reduce(f32::max);
        let (awaits_blink, is_patient) = self.wait_for_blink(front_end);
        let mut report = EyeReport {
            eyes,
            eyes_closed,
            has_signal: eyes_closed.is_some() || is_patient,
            awaits_blink: awaits_blink && eyes_closed.is_none(),
            sees_lids: self.lids.tracker.sees_lids(),
            events: lids.events.into_iter().chain(closure).collect(),
            blinks: lids.blinks,
        };
        self.alpha.front_end.eyes_are_closed =
            eyes.are_closed() || alpha_p.is_some_and(|p| p > 0.5);
        // A classic detector takes any calibration for open eyes, so the networks judge that.
        if eyes.are_closed() && cue.is_none() && self.calibration_progress() < 1.0 {
            self.closed_in_calibration_s += STEP_S;
        }
        self.classic.iter_mut().for_each(|classic| classic.decide(time_s, front_end, &mut report));
        if self.checking.has_failed() {
            report.eyes_closed = None;
        }
        self.follow_setup(front_end);
        if let Some(cue) = cue {
            self.follow_check(time_s, cue, front_end, report.eyes)?;
        }
        Ok(report)
    }

    pub fn check_state(&self, time_s: f64) -> CheckState {
        self.checking.state(time_s)
    }

    pub fn cue_closure(&mut self, cue: ClosureCue) {
        self.checking.add(cue);
    }

    pub fn next_cue(&self) -> Option<ClosureCue> {
        self.checking.next_cue()
    }

    pub fn cancel_check(&mut self) {
        self.checking.cancel();
    }

    pub fn interrupt_check(&mut self, time_s: f64) {
        self.result = self.checking.interrupt(time_s).or(self.result.take());
    }

    /// Concludes a check whose eyes have been told to open, without waiting for them.
    pub fn hasten_check(&mut self, time_s: f64, front_end: &FrontEnd) -> Result<(), Error> {
        match self.checking.next_cue() {
            Some(cue) if time_s >= cue.end_s() => self.conclude(time_s, cue, front_end)?,
            Some(cue) => self.result = Some(CheckResult::failed(cue, CheckFailure::Interrupted)),
            None => {}
        }
        Ok(())
    }

    pub fn take_result(&mut self) -> Option<CheckResult> {
        self.result.take()
    }

    pub fn watched(&self, front_end: &FrontEnd) -> Vec<WatchedChannel> {
        let proven = self.checking.proven();
        let channels = front_end.channels().enumerate().map(|(channel, info)| {
            let (lids, alpha) = self.reads(channel, info);
            let is_named = matches!(info.role, Role::EogV | Role::EegFrontal);
            WatchedChannel { channel, lids, alpha, is_guess: lids && !is_named && proven.is_none() }
        });
        channels.filter(|it| it.lids || it.alpha).collect()
    }

    pub fn ongoing_closure(&self, time_s: f64) -> Option<Event> {
        let Some(classic) = &self.classic else { return self.fusion.ongoing_closure(time_s) };
        Some(Event::spanning(EventKind::Closure, classic.tracker.eyes().closed_since_s()?, time_s))
    }

    /// From 0 to 1, for the evidence that is furthest along.
    pub fn calibration_progress(&self) -> f32 {
        let Some(classic) = &self.classic else {
            return self
                .lids
                .front_end
                .calibration_progress()
                .max(self.alpha.front_end.calibration_progress());
        };
        classic.meter.calibration_progress()
    }

    pub fn calibration_is_doubtful(&self) -> bool {
        self.closed_in_calibration_s > DOUBTFUL_CLOSED_SHARE * CALIBRATION_S
    }

    pub fn recalibrate(&mut self) {
        self.lids.front_end.recalibrate();
        self.alpha.front_end.recalibrate();
        self.classic.iter_mut().for_each(|classic| classic.meter.recalibrate());
        self.closed_in_calibration_s = 0.0;
    }

    /// For a channel whose role has changed.
    pub fn restart_channel(&mut self, channel: usize, front_end: &FrontEnd) {
        if self.lids.front_end.reads(channel) || self.alpha.front_end.reads(channel) {
            self.checking.outdate();
        }
        self.lids.restart_channel(channel, front_end);
        self.alpha.front_end.restart_channel(channel, front_end);
    }

    pub fn replace_channels(&mut self, time_s: f64, front_end: &FrontEnd) {
        self.interrupt_check(time_s);
        self.checking.outdate();
        self.lids.replace_channels(front_end);
        self.alpha.front_end = AlphaFrontEnd::new(front_end);
        self.classic.iter_mut().for_each(|classic| classic.meter.forget_channels());
        (self.closed_in_calibration_s, self.blinkless_s) = (0.0, 0.0);
    }

    /// Whether the lids are read from this channel, and whether alpha is.
    fn reads(&self, channel: usize, info: &ChannelInfo) -> (bool, bool) {
        let proven = self.checking.proven();
        match self.classic {
            Some(_) => (false, classic::reads(info)),
            None => (
                self.lids.front_end.reads(channel) && proven.is_none_or(|it| it.lids),
                self.alpha.front_end.reads(channel) && proven.is_none_or(|it| it.alpha),
            ),
        }
    }

    /// Open eyes give bursts of alpha on the forehead too. There the lids have the last word, since
    /// the same electrodes would have shown them closing.
    fn lids_contradict_alpha(&self, front_end: &FrontEnd) -> bool {
        self.checking.proven().is_some_and(|proven| proven.lids)
            && self.alpha_is_only_beside_lids(front_end)
            && self.lids.tracker.rules_out_closure()
    }

    /// Whether every channel that alpha is read from shows the lids too.
    fn alpha_is_only_beside_lids(&self, front_end: &FrontEnd) -> bool {
        let mut channels = 0..front_end.channels().count();
        channels.all(|it| self.lids.front_end.reads(it) || !self.alpha.front_end.reads(it))
    }

    /// Whether a good channel lacks only a blink, and whether that is still no fault.
    fn wait_for_blink(&mut self, front_end: &FrontEnd) -> (bool, bool) {
        if self.lids.front_end.has_profile() {
            self.blinkless_s = 0.0;
            let awaits = self.lids.tracker.awaits_blink();
            return (awaits, awaits && !self.lids.tracker.has_waited_too_long());
        }
        let sought =
            front_end.traces().enumerate().filter(|(i, _)| self.lids.front_end.seeks_in(*i));
        let limit_s = |role| match role {
            Role::EegOccipital => None,
            Role::Other | Role::EogH if self.checking.next_cue().is_none() => {
                Some(FIRST_UNEXPECTED_BLINK_S)
            }
            _ => Some(FIRST_BLINK_S),
        };
        let limits_s =
            sought.filter(|(_, it)| it.is_usable).filter_map(|(_, it)| limit_s(it.info.role));
        let Some(limit_s) = limits_s.reduce(f64::max) else { return (false, false) };
        self.blinkless_s += STEP_S;
        (true, self.blinkless_s < limit_s)
    }

    fn follow_setup(&mut self, front_end: &FrontEnd) {
        let lids_have_changed = self.lids.front_end.has_changed();
        let Some(proven) = self.checking.proven() else { return };
        let traces = front_end.traces().enumerate();
        let is_off =
            traces.filter(|(channel, it)| self.reads(*channel, it.info) != (false, false)).all(
                |(_, it)| matches!(it.quality, Quality::Flat | Quality::Clipped | Quality::LeadOff),
            );
        self.checking.note_contact(is_off);
        let alpha_has_changed = !proven.lids && self.alpha.front_end.level_has_changed();
        if (proven.lids && lids_have_changed) || alpha_has_changed {
            self.checking.outdate();
        }
    }

    fn follow_check(
        &mut self,
        time_s: f64,
        cue: ClosureCue,
        front_end: &FrontEnd,
        eyes: Eyes,
    ) -> Result<(), Error> {
        let mut candidates = front_end.traces().zip(front_end.eye_candidates());
        self.checking.usable_steps +=
            usize::from(candidates.any(|(it, is_fit)| is_fit && it.is_usable));
        if eyes.closed_since_s().is_some_and(|since_s| since_s > cue.start_s() - 1.0) {
            self.checking.classic_alarm_s.get_or_insert(time_s);
        }
        if time_s >= cue.result_s() { self.conclude(time_s, cue, front_end) } else { Ok(()) }
    }

    fn conclude(
        &mut self,
        time_s: f64,
        cue: ClosureCue,
        front_end: &FrontEnd,
    ) -> Result<(), Error> {
        let (lids, mut alpha) = (self.lids.check(time_s, cue)?, self.alpha.check(time_s, cue)?);
        // Electrodes that show blinks plainly, and no closure, have seen the alpha of open eyes.
        if alpha.alarm_s.is_some()
            && lids.alarm_s.is_none()
            && self.lids.front_end.has_plain_blinks()
            && self.alpha_is_only_beside_lids(front_end)
        {
            (alpha.alarm_s, alpha.has_risen) = (None, false);
            self.alpha.front_end.forget_closure();
        }
        // The alpha that lingers is the cued closure's.
        self.alpha.tracker.overrule(time_s + ALPHA_LAG_S / 2.0);
        let alarms_s = match &mut self.classic {
            Some(classic) => {
                classic.tracker.overrule(time_s + ALPHA_LAG_S / 2.0);
                if classic.meter.calibration_progress() < 1.0 {
                    classic.meter.recalibrate();
                }
                [None, self.checking.classic_alarm_s]
            }
            None => [lids.alarm_s, alpha.alarm_s],
        };
        let proven = Proven { lids: alarms_s[0].is_some(), alpha: alarms_s[1].is_some() };
        let mut result = CheckResult::failed(
            cue,
            match () {
                () if !front_end.eye_candidates().contains(&true) => CheckFailure::NoChannel,
                () if 5 * self.checking.usable_steps < 4 * cue.seen_at(time_s).steps() => {
                    CheckFailure::BadSignal
                }
                () if alpha.was_disturbed => CheckFailure::Movement,
                () if lids.has_edges || alpha.has_risen => CheckFailure::TooFaint,
                () if self.lids.front_end.has_blinks() => CheckFailure::OnlyBlinks,
                () => CheckFailure::NothingSeen,
            },
        );
        if let Some(alarm_s) = alarms_s.into_iter().flatten().reduce(f64::min) {
            let signs = match (proven.lids, proven.alpha) {
                (true, true) => "the lids and in the alpha rhythm",
                (true, false) => "the lids",
                (false, _) => "the alpha rhythm",
            };
            result = CheckResult::passed(cue, Vec::new(), signs, alarm_s);
        }
        self.checking.conclude(&result, proven);
        if result.passed {
            let name =
                |it: &WatchedChannel| Some(front_end.channels().nth(it.channel)?.name.clone());
            result.channels = self.watched(front_end).iter().filter_map(name).collect();
        }
        self.result = Some(result);
        Ok(())
    }
}
