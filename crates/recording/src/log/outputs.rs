//! What the engine said at each step.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::frame::take;

/// What the engine decided at one step.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Output {
    /// The end of the step.
    pub time_s: f64,
    /// The probability that the eyes were closed. `None` means "cannot tell".
    pub eyes_closed: Option<f32>,
    /// From 0 to 1. `None` means "cannot tell".
    pub drowsiness: Option<f32>,
    /// The name of the state that the signal gave, such as `awake`.
    pub state: String,
    /// One name for each channel of the layout at that time.
    pub quality: Vec<String>,
}

impl Output {
    /// States and qualities are names, so that a log can hold those of any version.
    pub fn new(
        time_s: f64,
        eyes_closed: Option<f32>,
        drowsiness: Option<f32>,
        state: &str,
        quality: Vec<String>,
    ) -> Self {
        Self { time_s, eyes_closed, drowsiness, state: state.into(), quality }
    }

    pub(super) fn payload(&self) -> Vec<u8> {
        let mut bytes = self.time_s.to_le_bytes().to_vec();
        for value in [self.eyes_closed, self.drowsiness] {
            bytes.extend(value.unwrap_or(f32::NAN).to_le_bytes());
        }
        let names = std::iter::once(&self.state).chain(&self.quality);
        bytes.extend(
            names.map(|name| name.replace('\t', " ")).collect::<Vec<_>>().join("\t").bytes(),
        );
        bytes
    }
}

/// A day has 345,600 steps, so their names are kept once.
#[derive(Clone, Debug, Default)]
pub(super) struct Outputs {
    steps: Vec<Step>,
    names: Vec<String>,
    places: BTreeMap<String, usize>,
}

#[derive(Clone, Debug)]
struct Step {
    time_s: f64,
    values: [f32; 2],
    names: usize,
}

impl Outputs {
    pub fn add(&mut self, mut payload: &[u8]) -> Option<()> {
        let time_s = Some(f64::from_le_bytes(take(&mut payload)?)).filter(|s| s.is_finite())?;
        let values = [take(&mut payload)?, take(&mut payload)?].map(f32::from_le_bytes);
        let text = std::str::from_utf8(payload).ok()?;
        let names = self.places.get(text).copied().unwrap_or_else(|| {
            self.places.insert(text.into(), self.names.len());
            self.names.push(text.into());
            self.names.len() - 1
        });
        self.steps.push(Step { time_s, values, names });
        Some(())
    }

    pub fn sort(&mut self) {
        self.steps.sort_by(|a, b| a.time_s.total_cmp(&b.time_s));
    }

    pub fn scale_times(&mut self, scale: f64) {
        self.steps.iter_mut().for_each(|step| step.time_s *= scale);
    }

    pub fn between(&self, start_s: f64, end_s: f64) -> impl ExactSizeIterator<Item = Output> {
        let before = |time_s: f64| self.steps.partition_point(|step| step.time_s < time_s);
        self.steps[before(start_s).min(before(end_s))..before(end_s)].iter().map(|step| {
            let [eyes_closed, drowsiness] = step.values.map(|v| v.is_finite().then_some(v));
            let mut names = self.names[step.names].split('\t');
            let state = names.next().unwrap_or_default();
            Output::new(
                step.time_s,
                eyes_closed,
                drowsiness,
                state,
                names.map(Into::into).collect(),
            )
        })
    }
}
