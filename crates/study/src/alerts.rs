//! Alerts as a log stores them. Nothing else reads or writes their text.

use wakeful_detect::{Alert, Cause};
use wakeful_recording::log::{Mark, MarkKind};

/// Its text has the level and the cause, for people to read in exports.
pub fn mark_from_alert(alert: Alert) -> Mark {
    let text = format!("{}, {}", alert.level.name(), alert.cause.description());
    Mark::new(MarkKind::Alert, alert.time_s, 0.0, &text, None)
}

/// `None` for a mark of another kind, or a cause from a later version.
pub fn alert_from_mark(mark: &Mark) -> Option<Alert> {
    let (_, description) = mark.text.split_once(", ").filter(|_| mark.kind == MarkKind::Alert)?;
    let cause = Cause::ALL.into_iter().find(|cause| cause.description() == description)?;
    Some(Alert::new(mark.onset_s, cause))
}
