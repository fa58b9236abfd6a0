//! The figures of a drive's summary, counted as it goes.

use serde::{Deserialize, Serialize};
use wakeful_detect::{CheckState, Decision, Engine, Quality, STEP_S};
use wakeful_recording::ChannelInfo;

use crate::{Incident, IncidentKind, Update};

/// A smaller share of a drive is not worth changing the set-up for.
const NOTABLE_SHARE: f64 = 0.02;
/// Set-up itself is unchecked for about this long.
const SET_UP_S: f64 = 60.0;

/// Something to put right before the next drive.
#[derive(Clone, Debug, PartialEq)]
pub enum SetUpProblem {
    /// No closure check held for this share of the drive.
    Unchecked(f64),
    /// A channel that should show the eyes was unusable.
    Channel {
        /// As in the layout.
        name: String,
        /// The commonest reason.
        quality: Quality,
        /// Of the drive, for all reasons together.
        share: f64,
    },
    /// The chosen detector or model lacked a channel, as these words say.
    Need(String),
    /// The link gave no samples for this share of the drive.
    Link(f64),
    /// The computer slept or lagged, or the engine or the page died, so many times.
    Computer(u32),
}

/// It is stored with the drive's progress, so that it goes on after a reload.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct DriveTally {
    /// The signal's time at the end of the last sample or rest.
    end_s: f64,
    #[serde(default)]
    last_rest_end_s: f64,
    rested_s: f64,
    watched_s: f64,
    unchecked_s: f64,
    no_data_s: f64,
    has_passed_check: bool,
    computer_incidents: u32,
    unmet_need: Option<String>,
    channels: Vec<ChannelInfo>,
    /// A channel's name, what was wrong with it, and for how long.
    unusable_s: Vec<(String, Quality, f64)>,
}

impl DriveTally {
    /// `is_watched` is whether the verdict has no reason why the eyes are unwatched.
    pub(crate) fn add(&mut self, update: &Update, is_watched: bool) {
        update.layout.iter().for_each(|layout| self.channels.clone_from(&layout.channels));
        self.reach(update.bookmark.signal_s);
        for decision in &update.decisions {
            let is_checked = decision.findings.check == CheckState::Passed;
            self.has_passed_check |= is_checked;
            self.unmet_need.clone_from(&decision.unmet_need);
            if !is_checked {
                self.unchecked_s += STEP_S;
            } else if is_watched && decision.eyes_closed.is_some() {
                self.watched_s += STEP_S;
            }
            self.add_quality(decision);
        }
    }

    pub(crate) fn add_incident(&mut self, Incident { kind, onset_s, duration_s }: Incident) {
        if kind == IncidentKind::Rest {
            self.rested_s += duration_s;
            self.last_rest_end_s = onset_s + duration_s;
            self.reach(self.last_rest_end_s);
        } else {
            self.computer_incidents += 1;
        }
    }

    /// The drive has lasted until this time of the signal.
    fn reach(&mut self, time_s: f64) {
        self.end_s = self.end_s.max(time_s);
    }

    /// The finished recording has this length. A rest at its end has no samples, and lasts beyond it.
    pub fn end_at(&mut self, recorded_s: f64) {
        self.end_s = recorded_s.max(self.last_rest_end_s);
    }

    pub(crate) fn has_computer_failed(&self) -> bool {
        self.computer_incidents > 0
    }

    /// From the first sample to the last, less the rests.
    pub fn length_s(&self) -> f64 {
        (self.end_s - self.rested_s).max(0.0)
    }

    /// The time spent paused.
    pub fn rested_s(&self) -> f64 {
        self.rested_s
    }

    /// The share of the length in which a closure check held, and the engine could tell the eyes
    /// in time.
    pub fn watched_share(&self) -> f64 {
        self.share(self.watched_s)
    }

    /// What cost the drive a notable part of its watch.
    pub fn problems(&self) -> Vec<SetUpProblem> {
        let notable = |seconds| Some(self.share(seconds)).filter(|&it| it >= NOTABLE_SHARE);
        let mut problems = Vec::from_iter(self.unmet_need.clone().map(SetUpProblem::Need));
        if !self.has_passed_check {
            problems.push(SetUpProblem::Unchecked(1.0));
        } else if notable(self.unchecked_s - SET_UP_S).is_some() {
            problems.push(SetUpProblem::Unchecked(self.share(self.unchecked_s)));
        }
        for ChannelInfo { name, .. } in &self.channels {
            let spells = || self.unusable_s.iter().filter(|it| it.0 == *name);
            let commonest = spells().max_by(|a, b| a.2.total_cmp(&b.2));
            if let Some((it, share)) = commonest.zip(notable(spells().map(|it| it.2).sum())) {
                problems.push(SetUpProblem::Channel { name: name.clone(), quality: it.1, share });
            }
        }
        problems.extend(notable(self.no_data_s).map(SetUpProblem::Link));
        if self.computer_incidents > 0 {
            problems.push(SetUpProblem::Computer(self.computer_incidents));
        }
        problems
    }

    fn share(&self, seconds: f64) -> f64 {
        (seconds / self.length_s().max(STEP_S)).min(1.0)
    }

    fn add_quality(&mut self, decision: &Decision) {
        if decision.channels.iter().all(|it| it.quality == Quality::NoData) {
            self.no_data_s += STEP_S;
            return;
        }
        for (channel, (info, report)) in self.channels.iter().zip(&decision.channels).enumerate() {
            let matters =
                Engine::watches(info) || decision.watched.iter().any(|it| it.channel == channel);
            let quality = report.quality;
            if !matters || quality.is_usable() || quality == Quality::Starting {
                continue;
            }
            match self.unusable_s.iter_mut().find(|it| it.0 == info.name && it.1 == quality) {
                Some(spell) => spell.2 += STEP_S,
                None => self.unusable_s.push((info.name.clone(), quality, STEP_S)),
            }
        }
    }
}
