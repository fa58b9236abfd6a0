use leptos::prelude::*;

use crate::state::monitor::monitor;

/// Drawing units for a degree, and how far a pupil can go.
const TRAVEL_PER_DEGREE: f64 = 0.6;
const REACH: [f64; 2] = [6.0, 13.0];

/// A pair of eyes that follow the wearer's, as in a mirror. The pupils move once the guided
/// calibration has found the gaze scale.
#[component]
pub fn LiveEyes() -> impl IntoView {
    let monitor = monitor();
    let closed = Memo::new(move |_| {
        monitor
            .readings
            .latest
            .read()
            .as_ref()
            .and_then(|latest| latest.eyes_closed)
            .map(|p| p >= 0.5)
    });
    let gaze = Memo::new(move |_| {
        monitor.samples_arrived.track();
        let report = monitor.eye_tests.guide_report.get()?;
        let degrees = |axis| {
            monitor.scope.with_value(|scope| scope.gaze_degrees(axis?)).unwrap_or(0.0).round()
        };
        Some([degrees(report.vertical), degrees(report.horizontal)])
    });
    let pupil = move || {
        let [up, right] = gaze.get().unwrap_or_default();
        let travel = |degrees: f64, reach: f64| (degrees * TRAVEL_PER_DEGREE).clamp(-reach, reach);
        format!("translate({} {})", travel(right, REACH[1]), travel(-up, REACH[0]))
    };
    let words = move || match (closed.get(), gaze.get()) {
        (None, _) => "cannot tell".into(),
        (Some(true), _) => "closed".into(),
        (Some(false), None) => "open".into(),
        (Some(false), Some([up, right])) => format!(
            "open, {}° {}, {}° {}",
            right.abs(),
            if right < 0.0 { "left" } else { "right" },
            up.abs(),
            if up < 0.0 { "down" } else { "up" }
        ),
    };
    let eye = move |x: i32| {
        view! {
            <g transform=format!("translate({x} 18)")>
                <path d=move || if closed.get() == Some(true) { "M-24 0Q0 18 24 0" } else { "M-24 0Q0-28 24 0Q0 28-24 0Z" } />
                <circle r=move || if closed.get() == Some(false) { 6 } else { 0 } transform=pupil />
            </g>
        }
    };
    view! {
        <span class="live-eyes" class:unknown=move || closed.get().is_none()>
            <span>{words}</span>
            <svg viewBox="0 0 112 36" aria-hidden="true">{[27, 85].map(eye)}</svg>
        </span>
    }
}
