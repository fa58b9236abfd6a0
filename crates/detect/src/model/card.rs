use serde::{Deserialize, Serialize};

use super::Validation;
use crate::{Design, Task};

/// The newest. Format 2 gave the two eye networks more inputs, and allows quantised weights. Format 3
/// gave the lid network the rhythms, the match with the person's blink and a longer context.
pub(super) const FORMAT: u32 = 3;

/// How a model was made; stored inside its file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ModelCard {
    /// The version of the model file.
    pub format: u32,
    /// What the model is for.
    pub task: Task,
    /// That of its training.
    pub seed: u64,
    /// How many steps its training took.
    pub steps: usize,
    /// Everyone it was trained on, so that it is never scored on them.
    pub people: Vec<String>,
    /// A checksum of the start of each recording that it was trained on.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub recordings: Vec<u32>,
    /// Of a drowsiness model.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub design: Option<Design>,
    /// A decision tree has blinks as a third class.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub blinks: bool,
    /// How it did on data that it was not trained on.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub validation: Option<Validation>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) seal: Option<u32>,
}

impl ModelCard {
    #[doc(hidden)]
    pub fn new(task: Task, seed: u64, steps: usize, people: Vec<String>) -> Self {
        let (recordings, design, validation, seal) = Default::default();
        let (format, blinks) = (FORMAT, false);
        Self { format, task, seed, steps, people, recordings, design, blinks, validation, seal }
    }

    /// Headings and their text, for people to read.
    pub fn describe(&self) -> Vec<(String, String)> {
        let purpose = match (self.task.detector(), self.task) {
            (Some(detector), _) if self.blinks => {
                format!("{}: closed eyes and blinks from occipital EEG", detector.title())
            }
            (Some(detector), _) => format!("{}: closed eyes from occipital EEG", detector.title()),
            (_, Task::EyeState) => "CNN: closed eyes from occipital EEG".into(),
            (_, Task::EyeEvents) => "CNN: blinks, closures and eye movements from EOG".into(),
            _ => "Drowsiness".into(),
        };
        let mut rows = vec![("Model".into(), purpose)];
        rows.extend(self.design.iter().flat_map(Design::describe));
        let people = match self.people.len() {
            0 => "no real person".into(),
            1..=5 => self.people.join(", "),
            count => format!("{count} people"),
        };
        rows.push(("Trained on".into(), people));
        if self.steps > 0 {
            rows.push(("Training".into(), format!("{} steps, seed {}", self.steps, self.seed)));
        }
        rows.extend(self.validation.iter().flat_map(Validation::describe));
        rows
    }
}
