use leptos::prelude::*;
use wakeful_session::{Activity, Drive};
use wakeful_study::cued::{Outcome, Stage};

use crate::{
    charts::{Chart, spectrum},
    state::monitor::monitor,
    views::table::{ConfusionTable, figure},
    words::text,
};

#[component]
pub fn CuedOverlay() -> impl IntoView {
    let monitor = monitor();
    move || {
        let Activity::CuedTest(stage) = monitor.shown.activity.get() else { return None };
        let cue = match stage {
            Stage::AwaitingCalibration => "cued-waiting",
            Stage::Closed => "say-close",
            Stage::Open => "cued-keep-open",
            _ => "cued-over",
        };
        Some(view! {
            <section class="guide" aria-label=text("cued-label")>
                <i style:left="50%" style:top="50%"></i>
                <h2 role="status">{text(cue)}</h2>
                <button on:click=move |_| monitor.act(Drive::stop_test)>{text("end-test")}</button>
            </section>
        })
    }
}

#[component]
pub fn CuedResult(outcome: Outcome) -> impl IntoView {
    let Outcome { design, confusion, undecided, spectra, .. } = outcome;
    let reading = if design.is_control {
        "Nobody was attached, so it should not tell the blocks apart, and the alpha ratio should be near 1."
    } else {
        "Four decisions a second, leaving out 2 s after each cue."
    };
    let overlaid = spectra.map(|spectra| {
        let heading = format!("{}: alpha ratio {}, closed over open", spectra.channel.name, figure(spectra.alpha_ratio, 2));
        view! {
            <div class="overlaid">
                <p class="legend"><b>{heading}</b><span class="open">"eyes open"</span><span class="closed">"eyes closed"</span></p>
                <Chart label="Spectra with open and closed eyes" track=|| () draw=move |surface| spectrum::draw_overlaid(surface, &spectra) />
            </div>
        }
    });
    view! {
        <section class="panel extra" aria-label="Result of the cued test">
            <div class="matrix">
                <ConfusionTable caption="The engine against the cues" headings=["Cue", "Said closed", "Said open"] truths=["eyes closed", "eyes open"] confusion />
                <p class="hint">{format!("{reading} It could not tell at {undecided} more.")}</p>
            </div>
            {overlaid}
        </section>
    }
}
