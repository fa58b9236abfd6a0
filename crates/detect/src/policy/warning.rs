//! The advisory and the warning for drowsiness.

use super::Cause;
use crate::{
    Drowsiness, Findings,
    rules::{ADVISORY_INTERVAL_S, WARNING_SNOOZE_S},
};

#[derive(Default)]
pub(super) struct WarningRule {
    drowsiness: Drowsiness,
    is_sounding: bool,
    next_advisory_s: f64,
    next_warning_s: f64,
}

impl WarningRule {
    pub fn update(&mut self, findings: &Findings) -> Option<Cause> {
        let &Findings { time_s, drowsiness, .. } = findings;
        if findings.is_checking || findings.is_cued {
            return None;
        }
        let before = std::mem::replace(&mut self.drowsiness, drowsiness);
        let has_risen = before == Drowsiness::Low && drowsiness > before;
        if drowsiness == Drowsiness::High && !self.is_sounding && time_s >= self.next_warning_s {
            self.is_sounding = true;
            Some(Cause::Drowsy)
        } else if has_risen && time_s >= self.next_advisory_s {
            self.next_advisory_s = time_s + ADVISORY_INTERVAL_S;
            Some(Cause::DrowsinessRising)
        } else {
            None
        }
    }

    pub fn acknowledge(&mut self, time_s: f64) {
        if std::mem::take(&mut self.is_sounding) {
            self.next_warning_s = time_s + WARNING_SNOOZE_S;
        }
    }

    pub fn sounding(&self) -> Option<Cause> {
        self.is_sounding.then_some(Cause::Drowsy)
    }
}
