//! The charts of review, as files.

use leptos::prelude::*;
use wakeful_figures::{Axis, Figure, Series, reports};
use wakeful_recording::import::Description;
use wakeful_study::review::{Extent, View};
use wasm_bindgen::JsCast;

use super::figure::{SavableFigure, save_canvas};
use crate::state::library::Reviewer;

/// They are drawn only while it is unfolded, since they follow every move through the recording.
#[component]
pub fn SavedCharts(reviewer: Reviewer) -> impl IntoView {
    let (is_unfolded, problem) = (RwSignal::new(false), RwSignal::new(None));
    let save_spectrogram = move |_| {
        if let Ok(Some(canvas)) = document().query_selector("canvas[aria-label=Spectrogram]") {
            save_canvas(canvas.unchecked_ref(), "wakeful-spectrogram.png".into(), problem);
        }
    };
    let charts = move || {
        is_unfolded.get().then_some(())?;
        let figures =
            figures(reviewer.view.read().as_ref()?, reviewer.description.read().as_ref()?);
        let savable = |(name, figure): (String, Figure)| view! { <SavableFigure name figure /> };
        Some(view! {
            <div class="plots large">{figures.into_iter().map(savable).collect_view()}</div>
            <div class="buttons"><button on:click=save_spectrogram>"Spectrogram as PNG"</button></div>
            {move || problem.get().map(|cause| view! { <p class="problem" role="alert">"Cannot save it: "{cause}"."</p> })}
        })
    };
    view! {
        <section class="panel report" aria-label="Charts to save">
            <div class="buttons">
                <button aria-expanded=move || is_unfolded.get().to_string() on:click=move |_| is_unfolded.update(|it| *it = !*it)>"Save the charts"</button>
            </div>
            {charts}
        </section>
    }
}

/// Each with a name for its file.
fn figures(view: &View, found: &Description) -> Vec<(String, Figure)> {
    let title = |text: &str| reports::titled(text, found.start.simulated);
    let trace = |(channel, points): &(usize, Vec<(f64, Extent)>)| {
        let info = found.channels.get(*channel)?;
        let figure = reports::of_trace(&title(&info.name), info, line_through(points));
        Some((format!("trace-{}", channel + 1), figure))
    };
    let time = Axis::new("seconds from the start", view.span_s.clone());
    let mut findings = Figure::new(&title("Findings"), time, Axis::new("0 to 1", 0.0..1.0));
    findings.series = vec![
        Series::line("drowsiness index", line_through(&view.drowsiness)),
        Series::line("eyes closed", line_through(&view.eyes_closed)),
    ];
    let findings = (!view.eyes_closed.is_empty()).then(|| ("findings".into(), findings));
    view.traces.iter().filter_map(trace).chain(findings).collect()
}

/// From each column's lowest value to its highest, so that no spike is lost.
fn line_through(columns: &[(f64, Extent)]) -> Vec<(f64, f64)> {
    let ends =
        columns.iter().flat_map(|&(time_s, extent)| extent.map(|it| (time_s, f64::from(it))));
    let mut points: Vec<(f64, f64)> = ends.collect();
    points.dedup();
    points
}
