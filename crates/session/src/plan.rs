//! A study's protocol, and the file in which it is shared.

use serde::{Deserialize, Serialize};

use crate::{Language, PlanError, Settings, Step, kss::Wording, plan_error::FORMAT};

const LONGEST_FILE: usize = 64 * 1024;

/// What a protocol holds besides the session's [`Settings`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Plan {
    /// The driver's view gives way to one that shows neither signals nor the model's opinion.
    pub participant_screen: bool,
    /// The words of the rating prompt.
    pub kss: Wording,
    /// The keys that set a marker during a session.
    pub markers: Vec<MarkerKey>,
    /// `None` leaves it to each computer.
    pub language: Option<Language>,
    /// With any, a session runs through them by itself and then ends.
    pub steps: Vec<Step>,
    /// A link gives its sessions this condition, since a participant cannot be asked for it.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub condition: String,
}

/// A key that sets a marker in the recording.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MarkerKey {
    /// In lower case.
    pub key: char,
    /// What the marker says.
    pub text: String,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct File {
    wakeful_protocol: u32,
    #[serde(default)]
    pub settings: Settings,
    #[serde(default)]
    study: Plan,
}

impl Default for Plan {
    fn default() -> Self {
        let markers = vec![MarkerKey { key: 'm', text: "marker".into() }];
        let (kss, steps) = (Wording::default(), Vec::new());
        Self {
            participant_screen: false,
            kss,
            markers,
            language: None,
            steps,
            condition: String::new(),
        }
    }
}

impl Plan {
    pub(crate) fn file(&self, settings: Settings) -> File {
        File { wakeful_protocol: FORMAT, settings, study: self.clone() }
    }

    /// The protocol file, indented for people to read.
    pub fn to_json(&self, settings: Settings) -> Result<String, PlanError> {
        Ok(serde_json::to_string_pretty(&self.file(settings))?)
    }

    /// The same file for a link: on one line, and without wording that is Wakeful's own.
    pub fn to_short_json(&self, settings: Settings) -> Result<String, PlanError> {
        let mut file = serde_json::to_value(self.file(settings))?;
        let usual = serde_json::to_value(Wording::default())?;
        if let Some(wording) = file["study"]["kss"].as_object_mut() {
            wording.retain(|name, words| usual[name] != *words);
        }
        Ok(file.to_string())
    }

    /// Reads a protocol file, and checks its markers and its steps.
    pub fn from_json(text: &str) -> Result<(Self, Settings), PlanError> {
        let text = text.trim_start_matches('\u{feff}');
        if text.len() > LONGEST_FILE || !text.contains("\"wakeful_protocol\"") {
            return Err(PlanError::Foreign);
        }
        match serde_json::from_str::<serde_json::Value>(text)?["wakeful_protocol"].as_u64() {
            Some(format) if format == u64::from(FORMAT) => {}
            other => return Err(other.map_or(PlanError::Foreign, PlanError::Format)),
        }
        let File { settings, mut study, .. } = serde_json::from_str(text)?;
        study.markers = Self::parse_markers(&study.markers_as_text())?;
        (1..).zip(&study.steps).try_for_each(|(number, step)| step.check(number))?;
        Ok((study, settings))
    }

    /// Reads `m = marker; o = overtaking`. Digits are taken by the KSS prompt.
    pub fn parse_markers(text: &str) -> Result<Vec<MarkerKey>, PlanError> {
        let mut markers: Vec<MarkerKey> = Vec::new();
        for entry in text.split(';').map(str::trim).filter(|entry| !entry.is_empty()) {
            let (key, text) = entry.split_once('=').unwrap_or_default();
            let (key, text) = (key.trim().to_lowercase().parse::<char>().ok(), text.trim());
            let key = key.filter(|key| key.is_alphabetic() && !text.is_empty());
            let key = key.ok_or_else(|| PlanError::Marker(entry.into()))?;
            if markers.iter().any(|marker| marker.key == key) {
                return Err(PlanError::RepeatedKey(key));
            }
            markers.push(MarkerKey { key, text: text.into() });
        }
        Ok(markers)
    }

    /// In the form that [`Self::parse_markers`] reads.
    pub fn markers_as_text(&self) -> String {
        let entries = self.markers.iter().map(|marker| format!("{} = {}", marker.key, marker.text));
        entries.collect::<Vec<_>>().join("; ")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_protocol_comes_back_from_its_file() {
        let mut plan = Plan {
            markers: Plan::parse_markers("Ö = über=holen ;m=x;").unwrap(),
            ..Plan::default()
        };
        plan.kss.levels[0] = "يقظ للغاية".into();
        (plan.language, plan.steps) = (Some(Language::German), Step::usual_sequence());
        let settings = Settings { silent: true, rating_interval_min: 7, ..Settings::default() };
        let file = format!("\u{feff}{}", plan.to_json(settings).unwrap());
        let short = plan.to_short_json(settings).unwrap();
        assert!(!short.contains("question"), "{short}");
        assert_eq!(Plan::from_json(&short).unwrap(), (plan.clone(), settings));
        assert_eq!(Plan::from_json(&file).unwrap(), (plan, settings));
    }

    #[test]
    fn the_first_format_still_opens() {
        let file = r#"{"wakeful_protocol": 1, "settings": {"silent": true, "sensitivity": "high"},
            "study": {"participant_screen": true, "markers": [{"key": "o", "text": "overtaking"}],
            "kss": {"question": "Müde?"}}}"#;
        let (plan, settings) = Plan::from_json(file).unwrap();
        assert!(settings.silent && plan.participant_screen);
        assert!(plan.steps.is_empty() && plan.language.is_none());
        assert_eq!(
            (plan.markers_as_text().as_str(), plan.kss.question.as_str()),
            ("o = overtaking", "Müde?")
        );
    }

    #[test]
    fn a_bad_file_is_refused_with_its_cause() {
        let cases = [
            ("{}", "not a Wakeful protocol"),
            (r#"{"wakeful_protocol": 2}"#, "update it"),
            (
                r#"{"wakeful_protocol": 1, "study": {"kss": {"levels": ["a"]}}}"#,
                "length 9 at line 1",
            ),
            (
                r#"{"wakeful_protocol": 1, "study": {"markers": [{"key": "1", "text": "a"}]}}"#,
                "one letter",
            ),
            (
                r#"{"wakeful_protocol": 1, "study": {"steps": [{"step": "rating"}, {"step": "pvt", "minutes": 5}]}}"#,
                "step 2: a PVT lasts 3 or 10",
            ),
            (r#"{"wakeful_protocol": 1, "study": {"steps": [{"step": "nap"}]}}"#, "`nap`"),
        ];
        for (file, cause) in cases {
            let error = Plan::from_json(file).unwrap_err().to_string();
            assert!(error.contains(cause), "{error}");
        }
    }
}
