use serde::{Deserialize, Serialize};
use wakeful_recording::{ChannelInfo, Role};

use crate::{
    BlinkBaseline, ChannelReport, CheckFailure, CheckResult, CheckState, ClosureCue, Detector,
    Error, Event, EventKind, Factor, Findings, Mains, Options, Quality, STEP_S, Sensitivity, Task,
    WatchedChannel,
    channels::{FrontEnd, Trace},
    drowsiness::{DrowsinessIndex, estimate::Estimator},
    evidence::{Detectors, body::Body},
    eyes::EyeState,
    findings::{Appraisal, Evidence, SignalWatch},
    needs::unmet_need,
};

/// How far the engine has got to know the person.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Calibration {
    /// From 0 to 1. Until then the model works from population defaults.
    pub progress: f32,
    /// The eyes seemed closed for much of it, so later closures may be missed.
    pub doubtful: bool,
    /// An eye channel is usable, but tells nothing until it has shown a clear blink.
    pub awaits_blink: bool,
}

/// What the engine knows at the end of one step.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Decision {
    /// The end of the step.
    pub time_s: f64,
    /// `None` means "cannot tell".
    pub eyes_closed: Option<f32>,
    /// The index or, on the same scale, a drowsiness model's score.
    pub drowsiness: Option<f32>,
    /// From 1 to 9, by a drowsiness model that was trained on ratings.
    pub kss: Option<f32>,
    /// A drowsiness model's probability that the person is drowsy.
    pub drowsy: Option<f32>,
    /// Which channel the chosen detector or model lacks, for people to read.
    pub unmet_need: Option<String>,
    /// Why the index is what it is. A model gives no reasons.
    pub factors: Vec<Factor>,
    /// The blinks of calibration, to keep for another day. It is given once, when a check holds.
    pub blink_baseline: Option<BlinkBaseline>,
    /// How far calibration has come.
    pub calibration: Calibration,
    /// One for each channel, in order.
    pub channels: Vec<ChannelReport>,
    /// The channels that the eyes are being read from.
    #[serde(default)]
    pub watched: Vec<WatchedChannel>,
    /// Of a closure check that has just ended.
    #[serde(default)]
    pub check: Option<CheckResult>,
    /// From the first ECG channel, while it shows a heart.
    pub heart: Option<crate::Heart>,
    /// For each usable EMG channel.
    pub muscles: Vec<crate::Muscle>,
    /// Events that have just ended.
    pub events: Vec<Event>,
    /// What a [`Policy`](crate::Policy) makes alerts of.
    pub findings: Findings,
}

/// Push samples, then [`step`](Self::step) until it gives `None`.
pub struct Engine {
    front_end: FrontEnd,
    detector: Detector,
    detectors: Detectors,
    eyes: EyeState,
    /// Of a check that was cut short between two steps.
    interrupted: Option<CheckResult>,
    body: Body,
    drowsiness: DrowsinessIndex,
    /// The index as it stood when a closure check began, to go back to when that ends.
    drowsiness_before_cue: Option<DrowsinessIndex>,
    stored_baseline: Option<BlinkBaseline>,
    has_given_baseline: bool,
    estimator: Option<Estimator>,
    appraisal: Appraisal,
    is_cued: bool,
    time_s: f64,
    artefact_since_s: Option<f64>,
}

impl Engine {
    /// Fails for no channels, a rate out of range, or a model that cannot be used.
    pub fn new(channels: &[ChannelInfo], options: &Options) -> Result<Self, Error> {
        let front_end = FrontEnd::new(channels, options.mains)?;
        let detectors = options.detector.build(&front_end, &|task| options.given(task).cloned())?;
        let mut eyes = EyeState::default();
        options.cues.iter().for_each(|&cue| eyes.checking.add(cue));
        let estimator = options.given(Task::Drowsiness).map(crate::Model::drowsiness_network);
        Ok(Self {
            body: Body::new(&front_end),
            front_end,
            detector: options.detector,
            detectors,
            eyes,
            interrupted: None,
            drowsiness_before_cue: None,
            drowsiness: DrowsinessIndex::default(),
            stored_baseline: options.blink_baseline,
            has_given_baseline: false,
            estimator: estimator
                .transpose()?
                .map(|(design, network)| Estimator::new(design, network)),
            appraisal: Appraisal::new(options.sensitivity),
            is_cued: false,
            time_s: 0.0,
            artefact_since_s: None,
        })
    }

    /// Whether this channel's role says that it can show closed eyes. Others may be found to:
    /// see [`Decision::watched`].
    pub fn watches(channel: &ChannelInfo) -> bool {
        matches!(channel.role, Role::EogV | Role::EegFrontal | Role::EegOccipital)
    }

    /// Appends to the channel at this index, if there is one. A lost sample is NaN.
    pub fn push(&mut self, channel: usize, samples: &[f32]) {
        self.front_end.push(channel, samples);
    }

    /// Decides on the next [`STEP_S`] seconds, once every channel has them.
    pub fn step(&mut self) -> Result<Option<Decision>, Error> {
        let Some(observation) = self.front_end.step() else { return Ok(None) };
        self.time_s += STEP_S;
        let time_s = self.time_s;
        let cue = self.eyes.checking.running(time_s);
        if cue.is_some_and(|cue| time_s <= cue.end_s()) {
            self.front_end.tolerate_hum();
        }
        let opinions =
            self.detectors.ask(|detector| detector.step(time_s, &self.front_end, cue))?;
        let mut seen = self.eyes.update(time_s, &self.front_end, opinions);
        let has_signal = seen.has_signal();
        if self.eyes.checking.has_failed() {
            seen.eyes_closed = None;
        }
        let result = match cue.filter(|cue| time_s >= cue.result_s()) {
            Some(cue) => Some(self.conclude_check(cue)?),
            None => self.interrupted.take(),
        };
        let watched = self.eyes.watched(&self.front_end);
        let reports = self.channel_reports(&watched);
        // The step that ends a check has still been read as before it.
        let check =
            if result.is_some() { CheckState::Running } else { self.eyes.checking.state(time_s) };
        self.set_index_aside(check == CheckState::Running);
        let progress = self.eyes.calibration_progress();
        let artefact = self.track_artefact(has_signal, &reports);
        let (index, factors) = if self.is_cued {
            (None, Vec::new())
        } else {
            self.drowsiness.update(time_s, &seen, observation.eeg_slowing, self.stored_baseline)
        };
        let estimate = match &mut self.estimator {
            Some(estimator) => estimator.update(&self.front_end, self.is_cued)?,
            None => None,
        };
        let model = self.estimator.as_ref();
        let settled_score = estimate.filter(|it| it.is_settled).map(|it| it.score);

        let doubtful = self.eyes.calibration_is_doubtful();
        self.appraisal.update(Evidence {
            time_s,
            eyes: seen.eyes,
            is_by_alpha_alone: seen.is_by_alpha_alone,
            is_proof_stale: seen.wait.is_some_and(|wait| wait.is_stale),
            is_cued: self.is_cued,
            is_checking: check == CheckState::Running,
            // While a model cannot tell, the index still warns.
            drowsiness: settled_score.or(index),
            has_signal,
            gap_s: observation.gap_s,
            is_calibrating: progress < 1.0,
            is_model_undecided: model.is_some() && settled_score.is_none() && !self.is_cued,
            is_model_blind: model.is_some_and(|model| !model.has_signal()),
        });
        let body = self.body.step(time_s, &self.front_end);
        Ok(Some(Decision {
            time_s,
            eyes_closed: seen.eyes_closed,
            drowsiness: if model.is_some() { estimate.map(|it| it.score) } else { index },
            kss: estimate.and_then(|estimate| estimate.kss),
            drowsy: estimate.map(|estimate| estimate.drowsy),
            unmet_need: unmet_need(
                self.detector,
                model.map(Estimator::design),
                self.front_end.channels(),
            ),
            factors: if model.is_some() { Vec::new() } else { factors },
            blink_baseline: self.new_blink_baseline(check),
            calibration: Calibration { progress, doubtful, awaits_blink: seen.wait.is_some() },
            channels: reports,
            watched,
            check: result,
            heart: body.heart,
            muscles: body.muscles,
            events: seen.events.into_iter().chain(artefact).chain(body.events).collect(),
            findings: self.findings(),
        }))
    }

    /// Those of the latest step, with any change of the check or the link since.
    pub fn findings(&self) -> Findings {
        self.appraisal.findings(self.eyes.checking.state(self.time_s))
    }

    /// The end of the latest step.
    pub fn time_s(&self) -> f64 {
        self.time_s
    }

    /// The channels, with their present roles.
    pub fn channels(&self) -> Vec<ChannelInfo> {
        self.front_end.channels().cloned().collect()
    }

    /// Events that have begun and not ended, cut at the present.
    pub fn ongoing_events(&self) -> Vec<Event> {
        self.eyes.ongoing_closure(self.time_s).into_iter().chain(self.ongoing_artefact()).collect()
    }

    /// Adds a closure check. Its result is in the first decision from [`ClosureCue::result_s`] on, and until
    /// then closed eyes raise no alarm. A cue that began more than a few seconds ago is too late.
    pub fn cue_closure(&mut self, cue: ClosureCue) {
        self.eyes.checking.add(cue);
    }

    /// The closure check that is running, or else the next.
    pub fn next_cue(&self) -> Option<ClosureCue> {
        self.eyes.checking.next_cue()
    }

    /// Drops that check without a result. What was known before it stands.
    pub fn cancel_check(&mut self) {
        self.eyes.checking.cancel();
    }

    /// For the end of a recording: the result of a check that it cuts short.
    pub(crate) fn hasten_check(&mut self) -> Result<Option<CheckResult>, Error> {
        Ok(match self.next_cue() {
            Some(cue) if self.time_s >= cue.end_s() => Some(self.conclude_check(cue)?),
            Some(cue) => Some(CheckResult::failed(cue, CheckFailure::Interrupted)),
            None => None,
        })
    }

    /// Finds the fault now, for a caller who knows that samples have stopped. It ends as any other.
    pub fn lose_link(&mut self) {
        self.appraisal.signal = SignalWatch::link_lost();
    }

    /// The gap that has just passed was no fault of the signal, which gets its time to come back.
    pub fn excuse_gap(&mut self) {
        self.appraisal.signal = SignalWatch::default();
    }

    /// Jumps over a long gap at once, and returns how far: `seconds`, down to whole steps. Give it
    /// the gap's first seconds as NaN, so that it knows the signal to be lost.
    pub fn skip(&mut self, seconds: f64) -> f64 {
        let skipped_s = (seconds / STEP_S).floor().max(0.0) * STEP_S;
        self.time_s += skipped_s;
        if skipped_s > 0.0 {
            self.interrupt_check();
        }
        skipped_s
    }

    /// Learns the person's open eyes afresh. What a closure check has shown stands.
    pub fn recalibrate(&mut self) {
        self.front_end.recalibrate();
        self.drowsiness.recalibrate();
        self.has_given_baseline = false;
        self.drowsiness_before_cue.iter_mut().for_each(DrowsinessIndex::recalibrate);
        self.detectors.each().for_each(|detector| detector.recalibrate());
        self.eyes.recalibrate();
    }

    /// Reads the channel in another role from now on.
    pub fn set_role(&mut self, channel: usize, role: Role) {
        if self.front_end.set_role(channel, role) {
            self.eyes.checking.restart_channel(channel);
            self.detectors
                .each()
                .for_each(|detector| detector.restart_channel(channel, &self.front_end));
            self.body.restart_channel(channel, &self.front_end);
        }
    }

    /// Takes effect from the next step.
    pub fn set_mains(&mut self, mains: Mains) {
        self.front_end.mains = mains;
    }

    /// Takes effect from the next step.
    pub fn set_sensitivity(&mut self, sensitivity: Sensitivity) {
        self.appraisal.sensitivity = sensitivity;
    }

    /// As [`Options::blink_baseline`], from the next step.
    pub fn set_blink_baseline(&mut self, baseline: Option<BlinkBaseline>) {
        self.stored_baseline = baseline;
    }

    /// While the eyes close because they are told to, they say nothing of drowsiness.
    pub fn set_cued(&mut self, is_cued: bool) {
        self.is_cued = is_cued;
    }

    /// Carries on from [`Self::time_s`] with other channels or rates, which are calibrated anew.
    /// Samples that no step has used are dropped.
    pub fn replace_channels(&mut self, channels: &[ChannelInfo]) -> Result<(), Error> {
        self.front_end = FrontEnd::new(channels, self.front_end.mains)?;
        self.detectors.each().for_each(|detector| detector.replace_channels(&self.front_end));
        self.interrupt_check();
        self.eyes.checking.outdate();
        self.eyes.recalibrate();
        self.body = Body::new(&self.front_end);
        self.estimator.iter_mut().for_each(Estimator::forget_channels);
        Ok(())
    }

    fn conclude_check(&mut self, cue: ClosureCue) -> Result<CheckResult, Error> {
        let findings = self.detectors.ask(|detector| detector.check(self.time_s, cue))?;
        Ok(self.eyes.checking.conclude(self.time_s, cue, &self.front_end, findings))
    }

    /// Without a check, what was taken for blinks may be something else, and must not be kept.
    fn new_blink_baseline(&mut self, check: CheckState) -> Option<BlinkBaseline> {
        let is_due = check == CheckState::Passed && !self.has_given_baseline;
        let baseline = is_due.then(|| self.drowsiness.blink_baseline())??;
        self.has_given_baseline = true;
        Some(baseline)
    }

    fn interrupt_check(&mut self) {
        self.interrupted = self.eyes.checking.interrupt(self.time_s).or(self.interrupted.take());
    }

    /// Each channel is judged for what is read from it.
    fn channel_reports(&self, watched: &[WatchedChannel]) -> Vec<ChannelReport> {
        let report = |(channel, trace): (usize, Trace)| {
            let read = watched.iter().find(|watched| watched.channel == channel);
            let (lids, alpha) = read.map_or((false, false), |read| (read.lids, read.alpha));
            ChannelReport {
                quality: trace.qualities.when_read_for(lids, alpha),
                notch_hz: trace.notch_hz,
            }
        };
        self.front_end.traces().enumerate().map(report).collect()
    }

    /// Eyes that close on a cue say nothing of drowsiness.
    fn set_index_aside(&mut self, is_checking: bool) {
        if is_checking {
            self.drowsiness_before_cue.get_or_insert_with(|| self.drowsiness.clone());
        } else if let Some(before) = self.drowsiness_before_cue.take() {
            self.drowsiness = before;
        }
    }

    fn track_artefact(&mut self, has_signal: bool, reports: &[ChannelReport]) -> Option<Event> {
        let is_spoilt = |(channel, report): (&ChannelInfo, &ChannelReport)| {
            use Quality::{Clipped, Flat, LeadOff, MainsDominated, Repeating};
            Self::watches(channel)
                && matches!(report.quality, Flat | Clipped | MainsDominated | LeadOff | Repeating)
        };
        if !has_signal && self.front_end.channels().zip(reports).any(is_spoilt) {
            self.artefact_since_s.get_or_insert(self.time_s - STEP_S);
            return None;
        }
        self.ongoing_artefact().inspect(|_| self.artefact_since_s = None)
    }

    fn ongoing_artefact(&self) -> Option<Event> {
        Some(Event::spanning(EventKind::Artefact, self.artefact_since_s?, self.time_s))
    }
}
