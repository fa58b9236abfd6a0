//! A driver whose story is told to the whole engine. The traces are drawn here from straight and
//! half-cosine pieces, and not by the simulator that the network was trained on.

use std::f64::consts::{PI, TAU};

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use wakeful_detect::{
    Acknowledgement, Analysis, BlinkBaseline, Cause, ClosureCue, Engine, EventKind, Level, Options,
    Policy, Status,
};
use wakeful_recording::ChannelInfo;

pub const RATE_HZ: f64 = 512.0;
/// Most stories begin after this much ordinary blinking, with a closure check in it.
pub const START_S: f64 = 50.0;

/// A 12-bit, inverted board with one vertical channel.
pub struct Story {
    pub engine: Engine,
    pub policy: Policy,
    pub analysis: Analysis,
    pub blink_baseline: Option<BlinkBaseline>,
    pub rng: ChaCha8Rng,
    /// In blinks.
    pub level: f64,
    pub high_pass_hz: f64,
    charge: f64,
    pub gain: f64,
    pub now_s: f64,
    /// When the link loses what is sent.
    pub lost_s: std::ops::Range<f64>,
}

impl Story {
    /// With a closure check that has passed.
    pub fn begin(label: &str, high_pass_hz: f64) -> Self {
        let mut story = Self::new(label, high_pass_hz, &Options::default());
        story.drives(10.0).is_checked(1.1).drives(START_S - 20.0);
        assert!(
            story.analysis.check.as_ref().is_some_and(|check| check.passed),
            "{high_pass_hz} Hz"
        );
        story.analysis.events.retain(|event| event.kind != EventKind::Closure);
        story
    }

    pub fn new(label: &str, high_pass_hz: f64, options: &Options) -> Self {
        let engine = Engine::new(&[ChannelInfo::new(label, RATE_HZ, "counts")], options);
        Self {
            engine: engine.expect("an engine"),
            policy: Policy::default(),
            analysis: Analysis::default(),
            blink_baseline: None,
            rng: ChaCha8Rng::seed_from_u64(1),
            level: 0.0,
            high_pass_hz,
            charge: 0.0,
            gain: 1.0,
            now_s: 0.0,
            lost_s: 0.0..0.0,
        }
    }

    /// Takes 10 s. On the cue, the trace moves by `height` blinks.
    pub fn is_checked(&mut self, height: f64) -> &mut Self {
        let start_s = self.engine.time_s() + 1.0;
        self.engine.cue_closure(ClosureCue::new(start_s, start_s + 5.0).expect("a cue"));
        self.holds(1.5).moves(height, 0.25).holds(4.75).moves(0.0, 0.25).holds(3.25)
    }

    /// The same story on a DC-coupled and an AC-coupled board.
    pub fn on_both_boards() -> [Self; 2] {
        [0.0, 0.16].map(|high_pass_hz| Self::begin("EOG V", high_pass_hz))
    }

    pub fn send(&mut self, samples: &[f32]) -> &mut Self {
        self.engine.push(0, samples);
        while let Some(decision) = self.engine.step().expect("a step") {
            self.analysis.add(&decision);
            self.analysis.alerts.extend(self.policy.update(decision.findings));
            self.blink_baseline = decision.blink_baseline.or(self.blink_baseline);
        }
        self
    }

    pub fn moves(&mut self, to: f64, seconds: f64) -> &mut Self {
        let (from, count) = (std::mem::replace(&mut self.level, to), (seconds * RATE_HZ).round());
        let sample = |i| {
            let level = from + (to - from) * (0.5 - 0.5 * (PI * f64::from(i) / count).cos());
            self.charge += TAU * self.high_pass_hz / RATE_HZ * (level - self.charge);
            self.now_s += 1.0 / RATE_HZ;
            let signal = self.rng.random_range(-12.0..12.0) - 400.0 * (level - self.charge);
            let count = (2048.0 + self.gain * signal).round() as f32;
            if self.lost_s.contains(&self.now_s) { f32::NAN } else { count }
        };
        let samples: Vec<f32> = (0..count as u32).map(sample).collect();
        self.send(&samples)
    }

    pub fn holds(&mut self, seconds: f64) -> &mut Self {
        self.moves(self.level, seconds)
    }

    /// Waves of 10 Hz about the present level.
    pub fn shows_alpha(&mut self, seconds: f64) -> &mut Self {
        let level = self.level;
        for _ in 0..(10.0 * seconds) as u32 {
            self.moves(level + 0.03, 0.05).moves(level - 0.03, 0.05);
        }
        self.level = level;
        self
    }

    /// With a blink every 5 s.
    pub fn drives(&mut self, seconds: f64) -> &mut Self {
        for _ in 0..(seconds / 5.0) as u32 {
            self.holds(2.0).moves(1.0, 0.1).moves(0.0, 0.2).holds(2.7);
        }
        self
    }

    pub fn drives_drowsily(&mut self, seconds: f64) -> &mut Self {
        for _ in 0..(seconds / 2.5) as u32 {
            self.holds(1.8).moves(1.0, 0.2).holds(0.1).moves(0.0, 0.4);
        }
        self
    }

    pub fn alerts(&self) -> Vec<Cause> {
        self.analysis.alerts.iter().map(|alert| alert.cause).collect()
    }

    pub fn count(&self, kind: EventKind) -> usize {
        self.analysis.events.iter().filter(|event| event.kind == kind).count()
    }

    pub fn acknowledge(&mut self) {
        self.policy.acknowledge(Acknowledgement::Press);
    }

    pub fn status(&self) -> Status {
        self.policy.status()
    }

    pub fn state(&self) -> wakeful_detect::State {
        self.status().state
    }

    pub fn sounding(&self) -> Option<Level> {
        self.status().sounding.map(Cause::level)
    }
}
