//! Alerts as a log stores them. Nothing else reads or writes their text.

use wakeful_detect::{Alert, Cause, Level};
use wakeful_recording::log::{Mark, MarkKind};

/// An alarm grows more urgent twice within this time.
const ESCALATION_S: f64 = 6.0;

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

/// The alerts with each alarm listed once: at its start, with the longest closure that was seen.
pub fn alerts_without_escalations(alerts: &[Alert]) -> Vec<Alert> {
    let mut listed: Vec<Alert> = Vec::new();
    for &alert in alerts {
        let began = listed.iter_mut().rfind(|it| it.level == Level::Alarm).filter(|it| {
            alert.level == Level::Alarm
                && alert.cause > it.cause
                && alert.time_s - it.time_s <= ESCALATION_S
        });
        match began {
            Some(_) if alert.cause == Cause::NotSeenToOpen => {}
            Some(began) => began.cause = alert.cause,
            None => listed.push(alert),
        }
    }
    listed
}
