//! Each wearer's most alert blinks, kept between drives so that setting off tired hides nothing.

use std::collections::BTreeMap;

use leptos::prelude::*;
use wakeful_detect::BlinkBaseline;
use wakeful_session::{Origin, Update, from_json_leniently};

use super::Monitor;
use crate::browser::local_storage;

/// By participant code, which is empty for this computer's driver.
const KEY: &str = "wakeful.blink-baselines.v1";

fn stored() -> BTreeMap<String, BlinkBaseline> {
    from_json_leniently(&local_storage::read(KEY).unwrap_or_default())
}

fn store(baselines: &BTreeMap<String, BlinkBaseline>) {
    if let Ok(json) = serde_json::to_string(baselines) {
        local_storage::write(KEY, &json);
    }
}

impl Monitor {
    pub fn stored_blink_baseline(self) -> Option<BlinkBaseline> {
        stored().remove(&self.wearer())
    }

    /// For when someone else has taken the wheel under the same code.
    pub fn forget_blink_baseline(self) {
        let mut baselines = stored();
        baselines.remove(&self.wearer());
        store(&baselines);
        if let Some((_, setup)) = &mut self.equipment.write_value().launch {
            setup.blink_baseline = None;
        }
        self.send(wakeful_session::Request::ForgetBlinkBaseline);
    }

    pub(super) fn remember_blink_baseline(self, update: &Update) {
        let todays = update.decisions.iter().find_map(|decision| decision.blink_baseline);
        let Some(todays) = todays.filter(|_| self.shown.origin.get_untracked() == Origin::Board)
        else {
            return;
        };
        let mut baselines = stored();
        let kept = baselines.entry(self.wearer()).or_insert(todays);
        *kept = kept.most_alert(todays);
        store(&baselines);
    }

    fn wearer(self) -> String {
        self.choices.study.read_untracked().participant.trim().into()
    }
}
