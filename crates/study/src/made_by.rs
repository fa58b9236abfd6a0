//! Which program, detector, models and settings made a result.

use std::{collections::BTreeMap, fmt};

use serde::{Deserialize, Serialize};
use serde_json::Value;
use wakeful_detect::{Model, Options};
use wakeful_recording::log::Contents;

use crate::recorder::name_of;

/// The settings that bear on what the engine finds.
const SETTINGS: [&str; 2] = ["mains", "sensitivity"];

/// What it takes to make a result again.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MadeBy {
    /// Wakeful's.
    pub version: String,
    /// `None` for a result that no detector had a part in, or if it is not known.
    pub detector: Option<String>,
    /// Each is a task and the CRC-32 of its weights, as in `eye-events:0a1b2c3d`.
    pub models: Vec<String>,
    /// A setting that was changed on the way has all its values, with slashes between them.
    pub settings: BTreeMap<String, String>,
}

impl Default for MadeBy {
    fn default() -> Self {
        let version = env!("CARGO_PKG_VERSION").into();
        Self { version, detector: None, models: Vec::new(), settings: BTreeMap::new() }
    }
}

impl MadeBy {
    /// For an engine that runs now.
    pub fn of_options(options: &Options) -> Result<Self, wakeful_detect::Error> {
        let values = [name_of(options.mains), name_of(options.sensitivity)];
        Ok(Self {
            detector: Some(options.detector.name().into()),
            models: options
                .models_in_use()?
                .iter()
                .map(Self::model_name)
                .collect::<Result<_, _>>()?,
            settings: SETTINGS.map(String::from).into_iter().zip(values).collect(),
            ..Self::default()
        })
    }

    /// As it stands in [`Self::models`].
    pub fn model_name(model: &Model) -> Result<String, wakeful_detect::Error> {
        Ok(format!("{}:{:08x}", name_of(model.card().task), model.checksum()?))
    }

    /// For the findings that a log has stored.
    pub(crate) fn of_log(log: &Contents) -> Option<Self> {
        let identity: Value = serde_json::from_str(&log.models.first()?.json).ok()?;
        let name = |model: &Value| {
            Some(format!("{}:{}", model["task"].as_str()?, model["crc32"].as_str()?))
        };
        let snapshots: Vec<Value> =
            log.settings.iter().filter_map(|it| serde_json::from_str(&it.json).ok()).collect();
        let setting = |key: &str| {
            let mut values: Vec<&str> =
                snapshots.iter().filter_map(|it| it["settings"][key].as_str()).collect();
            values.dedup();
            (!values.is_empty()).then(|| (key.into(), values.join("/")))
        };
        Some(Self {
            version: identity["wakeful"].as_str()?.into(),
            detector: identity["detector"].as_str().map(Into::into),
            models: identity["models"].as_array()?.iter().filter_map(name).collect(),
            settings: SETTINGS.into_iter().filter_map(setting).collect(),
        })
    }

    pub(crate) fn distinct<'a>(all: impl Iterator<Item = &'a Self>) -> Vec<Self> {
        let mut distinct = Vec::new();
        for made_by in all {
            if !distinct.contains(made_by) {
                distinct.push(made_by.clone());
            }
        }
        distinct
    }

    /// For a table: the version, the detector, the models and the settings.
    pub(crate) fn cells(&self) -> [String; 4] {
        let settings: Vec<String> =
            self.settings.iter().map(|(key, value)| format!("{key}={value}")).collect();
        let detector = self.detector.clone().unwrap_or_default();
        [self.version.clone(), detector, self.models.join(" "), settings.join(" ")]
    }

    pub(crate) fn from_cells([version, detector, models, settings]: [&str; 4]) -> Option<Self> {
        let pairs = settings.split_whitespace().filter_map(|pair| pair.split_once('='));
        (!version.is_empty()).then(|| Self {
            version: version.into(),
            detector: Some(detector.to_owned()).filter(|name| !name.is_empty()),
            models: models.split_whitespace().map(Into::into).collect(),
            settings: pairs.map(|(key, value)| (key.into(), value.into())).collect(),
        })
    }
}

impl fmt::Display for MadeBy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let settings = self.settings.iter().map(|(key, value)| format!("{key} {value}"));
        let details = self.detector.iter().map(|name| format!("detector {name}"));
        let models = self.models.iter().map(|model| format!("model {model}"));
        let details: Vec<String> = details.chain(models).chain(settings).collect();
        write!(f, "Wakeful {} ({})", self.version, details.join(", "))
    }
}
