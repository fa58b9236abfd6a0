//! Reads stored settings of which some part is unknown or damaged.

use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

/// Each field that cannot be read takes its default, and the rest are kept, within nested objects
/// too. `T` must accept an object with missing fields.
///
/// ```
/// use wakeful_session::{Settings, from_json_leniently};
///
/// let settings: Settings = from_json_leniently(r#"{"detector": "of next year", "silent": true}"#);
/// assert!(settings.silent && settings.detector == Settings::default().detector);
/// ```
pub fn from_json_leniently<T: DeserializeOwned + Default>(json: &str) -> T {
    let read = |json: &str| serde_json::from_str::<T>(json).ok();
    let salvage = || {
        let stored = serde_json::from_str(json).ok()?;
        read(&readable_part(stored, &|part| read(&part.to_string()).is_some())?.to_string())
    };
    read(json).or_else(salvage).unwrap_or_default()
}

fn readable_part(value: Value, is_readable: &dyn Fn(Value) -> bool) -> Option<Value> {
    if is_readable(value.clone()) {
        return Some(value);
    }
    let Value::Object(fields) = value else { return None };
    let mut kept = Map::new();
    for (name, field) in fields {
        let fits = |part| {
            let mut with_it = kept.clone();
            with_it.insert(name.clone(), part);
            is_readable(Value::Object(with_it))
        };
        if let Some(part) = readable_part(field, &fits) {
            kept.insert(name, part);
        }
    }
    Some(Value::Object(kept)).filter(|kept| is_readable(kept.clone()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Plan;

    #[test]
    fn a_bad_value_at_any_depth_costs_only_itself() {
        let json = r#"{"participant_screen": true, "markers": 7,
            "kss": {"question": "Müde?", "levels": ["too few"], "skip": "Weiter"}}"#;
        let mut expected = Plan { participant_screen: true, ..Plan::default() };
        (expected.kss.question, expected.kss.skip) = ("Müde?".into(), "Weiter".into());
        assert_eq!(from_json_leniently::<Plan>(json), expected);
    }

    #[test]
    fn what_is_no_object_gives_the_defaults() {
        for json in ["", "{", "null", "7"] {
            assert_eq!(from_json_leniently::<Plan>(json), Plan::default());
        }
    }
}
