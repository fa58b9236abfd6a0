//! Which detectors and models to run, and how.

use std::{
    fs,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, bail};
use wakeful_detect::{Detector, Mains, Model, Options, Sensitivity, Task};
use wakeful_learn::{Candidate, Comparing, Labelled};
use wakeful_recording::Role;
use wakeful_study::MadeBy;

use crate::input::named;

#[derive(clap::Args)]
pub struct EngineOptions {
    /// How closed eyes are found: cnn, velocity, alpha-envelope, alpha-spectrum, decision-tree or
    /// narrow-band. `evaluate` takes several, or all [default: cnn, or the one that a model tunes]
    #[arg(long = "detector", value_name = "NAME", value_delimiter = ',', value_parser = parse_detector)]
    detectors: Vec<Choice>,
    /// A model from `wakeful train`, in place of the built-in one for its task; may be repeated
    #[arg(long = "model", value_name = "FILE")]
    models: Vec<PathBuf>,
    /// The mains notch: auto, 50, 60 or off [default: auto]
    #[arg(long, value_name = "HZ", value_parser = named::<Mains>)]
    mains: Option<Mains>,
    /// How early drowsiness is warned of: low, normal or high [default: normal]
    #[arg(long, value_name = "LEVEL", value_parser = named::<Sensitivity>)]
    sensitivity: Option<Sensitivity>,
}

#[derive(Clone, Copy)]
enum Choice {
    One(Detector),
    All,
}

fn parse_detector(text: &str) -> Result<Choice> {
    if text == "all" { Ok(Choice::All) } else { named(text).map(Choice::One) }
}

pub fn read_model(path: &Path) -> Result<Model> {
    let name = || path.display().to_string();
    Model::from_bytes(&fs::read(path).with_context(name)?).with_context(name)
}

impl EngineOptions {
    /// For one engine.
    pub fn load(&self) -> Result<Options> {
        let mut chosen = match self.detectors[..] {
            [] => None,
            [Choice::One(detector)] => Some(detector),
            _ => bail!("--detector: only `evaluate` takes more than one"),
        };
        let mut options = Options::default();
        for path in &self.models {
            let model = read_model(path)?;
            let task = model.card().task;
            if let Some(tuned) = task.detector().filter(|&it| *chosen.get_or_insert(it) != it) {
                bail!(
                    "{}: it tunes {}, which is not the detector in use",
                    path.display(),
                    tuned.name()
                );
            }
            options.models.push(model);
        }
        options.detector = chosen.unwrap_or_default();
        options.mains = self.mains.unwrap_or_default();
        options.sensitivity = self.sensitivity.unwrap_or_default();
        if options.detector.tuned_by().is_some()
            && options.models.iter().any(|it| it.card().task == Task::EyeState)
        {
            bail!(
                "--model: the {} detector does not use an eye-state model",
                options.detector.name()
            );
        }
        Ok(options)
    }

    /// Whether any of them was given, which a log's stored findings would not follow.
    pub fn are_chosen(&self) -> bool {
        !self.detectors.is_empty()
            || !self.models.is_empty()
            || self.mains.is_some()
            || self.sensitivity.is_some()
    }

    /// For a comparison: all of its detectors and models.
    pub fn made_by(&self, recordings: &[Labelled]) -> Result<MadeBy> {
        let mut options = Options::default();
        options.mains = self.mains.unwrap_or_default();
        options.sensitivity = self.sensitivity.unwrap_or_default();
        let mut made_by = MadeBy::of_options(&options)?;
        let mut detectors = self.chosen_for(recordings);
        if detectors.is_empty() {
            detectors.push(Detector::default());
        }
        made_by.detector = Some(detectors.iter().map(|it| it.name()).collect::<Vec<_>>().join(","));
        made_by.models.clear();
        for path in &self.models {
            made_by.models.push(MadeBy::model_name(&read_model(path)?)?);
        }
        for detector in detectors {
            options.detector = detector;
            made_by.models.extend(MadeBy::of_options(&options)?.models);
        }
        made_by.models.sort();
        made_by.models.dedup();
        Ok(made_by)
    }

    /// A model for a CNN joins the detectors that run it; any other is a candidate of its own.
    pub fn candidates(&self, recordings: &[Labelled]) -> Result<(Vec<Candidate>, Comparing)> {
        let (mut candidates, mut networks) = (Vec::new(), Vec::new());
        let mut detectors = self.chosen_for(recordings);
        for path in &self.models {
            let model = read_model(path)?;
            let task = model.card().task;
            if matches!(task, Task::EyeState | Task::EyeEvents) {
                networks.push(model.to_bytes()?);
            } else {
                candidates.push(Candidate::model(&path.display().to_string(), model.to_bytes()?));
            }
        }
        let runs_networks = detectors.iter().any(|detector| detector.tuned_by().is_none());
        if !runs_networks
            && (!networks.is_empty() || (detectors.is_empty() && candidates.is_empty()))
        {
            detectors.push(Detector::Cnn);
        }
        let with_networks = |detector: Detector| {
            let used = networks.iter().filter(|_| detector.tuned_by().is_none()).cloned();
            used.fold(Candidate::detector(detector), Candidate::with_model)
        };
        candidates.extend(detectors.into_iter().map(with_networks));
        let mut comparing = Comparing::default();
        comparing.mains = self.mains.unwrap_or_default();
        comparing.sensitivity = self.sensitivity.unwrap_or_default();
        Ok((candidates, comparing))
    }

    fn chosen_for(&self, recordings: &[Labelled]) -> Vec<Detector> {
        let mut channels = recordings.iter().flat_map(Labelled::channels);
        let shows_lids = channels.any(|info| matches!(info.role, Role::EogV | Role::EegFrontal));
        // Without such a channel, `velocity` would only repeat `cnn`.
        let all =
            || Detector::ALL.iter().copied().filter(|&it| it != Detector::Velocity || shows_lids);
        let expanded = |choice: &Choice| match *choice {
            Choice::One(detector) => vec![detector],
            Choice::All => all().collect(),
        };
        self.detectors.iter().flat_map(expanded).collect()
    }
}
