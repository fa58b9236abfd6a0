//! Figures that would change with every decision. Any change has the whole page laid out and
//! composited, so they keep step with the toolbar's clock, at a pace that can be read.

use leptos::prelude::*;

use crate::state::monitor::Monitor;

/// When the figures were last due.
#[derive(Clone, Copy, PartialEq)]
pub struct Moment {
    second: Option<u32>,
    are_eyes_closed: Option<bool>,
    is_running: bool,
}

/// What `read` gives, taken anew whenever the [`moment`] changes.
pub fn each_second<T: PartialEq + Send + Sync + 'static>(
    monitor: Monitor,
    read: impl Fn() -> T + Send + Sync + 'static,
) -> Memo<T> {
    let moment = moment(monitor);
    // Only to track it would not do, since a memo follows nothing until it has been read.
    Memo::new(move |_| moment.with(|_| untrack(&read)))
}

/// Changes with the clock, and at once when the eyes change or the session ends.
pub fn moment(monitor: Monitor) -> Memo<Moment> {
    Memo::new(move |_| {
        let latest = monitor.shown.latest.read();
        Moment {
            second: latest.as_ref().map(|it| it.time_s as u32),
            are_eyes_closed: latest.as_ref().and_then(|it| it.eyes_closed).map(|p| p >= 0.5),
            is_running: monitor.shown.is_running(),
        }
    })
}
