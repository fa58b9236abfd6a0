//! The simulated driver's face, drawn from the same lids and gaze that make the signal.

use leptos::prelude::*;
use wakeful_session::Controls;

use crate::state::monitor::monitor;

/// How far the lids hang at the top of the sleepiness scale.
const DROOP: f64 = 0.45;
/// In the drawing's units.
const IRIS_PER_DEGREE: f64 = 0.4;

#[component]
pub fn Face(controls: RwSignal<Controls>) -> impl IntoView {
    let monitor = monitor();
    let pose = Memo::new(move |_| {
        let Some(story) = monitor.shown.story.get() else { return (0.0, [0.0; 2]) };
        let droop = DROOP * story.sleepiness;
        // At speed, blinks would flicker.
        let (lids, gaze) =
            if story.speed > 1.0 { (0.0, [0.0; 2]) } else { (story.lids, story.gaze) };
        (droop + (1.0 - droop) * lids, gaze)
    });
    let opening = move || format!("M-24 0Q0 {:.1} 24 0Q0 20-24 0Z", -30.0 + 50.0 * pose.get().0);
    let iris = move || {
        let [up, right] = pose.get().1.map(|degrees| IRIS_PER_DEGREE * degrees.clamp(-25.0, 25.0));
        format!("translate({right:.1} {:.1})", -2.0 - up)
    };
    let brows = move || format!("translate(0 {:.1})", 5.0 * pose.get().0);
    let eye = move |place: &'static str| {
        view! {
            <g transform=place>
                <path class="white" d=opening />
                <g clip-path="url(#eye-opening)">
                    <g transform=iris><circle class="iris" r="11" /><circle class="pupil" r="5" /></g>
                </g>
                <path d=opening />
                <path d="M-24-27Q0-37 24-27" transform=brows />
            </g>
        }
    };
    let lower = move || {
        if controls.get().electrode_off { "translate(176 196)" } else { "translate(138 132)" }
    };
    let name = move || {
        if pose.get().0 > 0.9 { "The driver, eyes closed" } else { "The driver, eyes open" }
    };
    view! {
        <svg class="face" viewBox="0 0 200 220" role="img" aria-label=name>
            <clipPath id="eye-opening"><path d=opening /></clipPath>
            <path class="skin" d="M100 8C48 8 20 42 20 100S54 212 100 212S180 158 180 100S152 8 100 8Z" />
            {eye("translate(62 100)")}
            {eye("translate(138 100)")}
            <path d="M101 112L92 146Q100 151 108 146M78 174Q100 180 122 174" />
            <g class="electrode" transform="translate(138 50)"><path d="M0 0Q40-10 62 20" /><circle r="7" /></g>
            <g class="electrode" transform=lower><path d="M0 0Q40 10 62-20" /><circle r="7" /></g>
        </svg>
    }
}
