use serde::{Deserialize, Serialize};
use wakeful_recording::{ChannelInfo, Recording};

use crate::{
    Alert, Calibration, CheckResult, Decision, Engine, Error, Event, Listener, Options, Policy,
    WatchedChannel, drowsiness::smooth_in_review,
};

/// Keeps the engine's queues short on a long recording.
const CHUNK_S: f64 = 10.0;

/// One step's probability of closed eyes.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct EyesClosedPoint {
    /// When the engine knew it.
    pub time_s: f64,
    /// `None` for "cannot tell".
    pub p: Option<f32>,
}

/// One step's drowsiness.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DrowsinessPoint {
    /// When the engine knew it.
    pub time_s: f64,
    /// From 0 to 1; `None` for "cannot tell".
    pub score: Option<f32>,
    /// From a model that was trained on ratings.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub kss: Option<f32>,
}

/// The heart's measures at one moment.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct HeartPoint {
    /// When the engine knew them.
    pub time_s: f64,
    /// The measures.
    #[serde(flatten)]
    pub heart: crate::Heart,
}

impl HeartPoint {
    /// There is one a second.
    pub fn of(&Decision { time_s, heart, .. }: &Decision) -> Option<Self> {
        heart.filter(|_| time_s.fract() == 0.0).map(|heart| Self { time_s, heart })
    }
}

/// Everything that the engine said, in the shape of `wakeful analyze --json`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Analysis {
    /// One for each step.
    pub eyes_closed: Vec<EyesClosedPoint>,
    /// One for each step.
    pub drowsiness: Vec<DrowsinessPoint>,
    /// Blinks, closures and the rest, as they were found.
    pub events: Vec<Event>,
    /// Each once, when it starts or escalates.
    pub alerts: Vec<Alert>,
    /// Once a second, where an ECG shows a heart.
    #[serde(default)]
    pub heart: Vec<HeartPoint>,
    /// As it stood at the end.
    pub calibration: Calibration,
    /// The channels that the eyes were last read from.
    #[serde(default)]
    pub watched: Vec<WatchedChannel>,
    /// The last closure check, if there was one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub check: Option<CheckResult>,
    /// All of them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub checks: Vec<CheckResult>,
}

impl Analysis {
    /// Adds all that one step decided. Alerts come from a [`Policy`].
    pub fn add(&mut self, decision: &Decision) {
        self.add_step(decision.time_s, decision.eyes_closed, decision.drowsiness, decision.kss);
        self.heart.extend(HeartPoint::of(decision));
        self.events.extend(&decision.events);
        self.calibration = decision.calibration;
        if !decision.watched.is_empty() {
            self.watched.clone_from(&decision.watched);
        }
        decision.check.iter().for_each(|result| self.add_check(result));
    }

    fn add_check(&mut self, result: &CheckResult) {
        self.check = Some(result.clone());
        self.checks.push(result.clone());
    }

    /// Adds only a step's probability of closed eyes, its drowsiness and its estimated KSS.
    pub fn add_step(&mut self, time_s: f64, p: Option<f32>, score: Option<f32>, kss: Option<f32>) {
        self.eyes_closed.push(EyesClosedPoint { time_s, p });
        self.drowsiness.push(DrowsinessPoint { time_s, score, kss });
    }

    /// The index with hindsight: smoothed both ways, so without the live one's lag.
    pub fn drowsiness_in_review(&self) -> Vec<DrowsinessPoint> {
        let live: Vec<_> = self.drowsiness.iter().map(|point| point.score).collect();
        let revised = self.drowsiness.iter().zip(smooth_in_review(&live));
        revised.map(|(point, score)| DrowsinessPoint { score, ..*point }).collect()
    }
}

/// An engine that nobody listens to. It is given a recording block by block, and keeps what it says.
pub struct Analyzer {
    engine: Engine,
    policy: Policy,
    analysis: Analysis,
}

impl Analyzer {
    /// Fails if the chosen detector or model lacks a channel.
    pub fn new(channels: &[ChannelInfo], options: &Options) -> Result<Self, Error> {
        let engine = Engine::new(channels, options)?;
        options.check(channels)?;
        Ok(Self { engine, policy: Policy::new(Listener::Nobody), analysis: Analysis::default() })
    }

    /// Takes the next samples of each channel, and returns the decisions that they led to.
    pub fn push(&mut self, channels: &[impl AsRef<[f32]>]) -> Result<Vec<Decision>, Error> {
        for (index, samples) in channels.iter().enumerate() {
            self.engine.push(index, samples.as_ref());
        }
        let mut decisions = Vec::new();
        while let Some(decision) = self.engine.step()? {
            self.analysis.add(&decision);
            self.analysis.alerts.extend(self.policy.update(decision.findings));
            decisions.push(decision);
        }
        Ok(decisions)
    }

    /// Ends the recording, with any event that was still going on.
    pub fn finish(mut self) -> Analysis {
        self.analysis.events.extend(self.engine.ongoing_events());
        // The networks have run on these steps already, so they cannot fail on them now.
        if let Ok(Some(result)) = self.engine.hasten_check() {
            self.analysis.add_check(&result);
        }
        self.analysis
    }
}

/// Streams a whole recording through an [`Analyzer`]. Annotations are never looked at.
pub fn analyze(recording: &Recording, options: &Options) -> Result<Analysis, Error> {
    let mut analyzer = Analyzer::new(&recording.channel_infos(), options)?;
    for chunk in 0..(recording.duration_s() / CHUNK_S).ceil() as u64 {
        let start_s = chunk as f64 * CHUNK_S;
        let channels = recording.channels.iter().map(|it| it.between(start_s, start_s + CHUNK_S));
        analyzer.push(&channels.collect::<Vec<_>>())?;
    }
    Ok(analyzer.finish())
}
