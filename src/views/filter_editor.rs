//! A filter of one's own for one channel's charts. The recording and the engine never see it.

use leptos::prelude::*;
use wakeful_dsp::{Design, LowPass};

use super::choice::{Dropdown, TextField, labelled};
use crate::{
    charts::{Chart, spectrum},
    state::monitor::monitor,
};

const PRESETS: [(Option<Design>, &str); 5] = [
    (None, "The role's own"),
    (Some(Design::ECG), "ECG, 40/45 Hz"),
    (Some(Design::EOG), "EOG, 40/45 Hz"),
    (Some(Design::EMG), "EMG, 100/105 Hz"),
    (Some(Design::BUTTERWORTH), "Butterworth"),
];

#[component]
pub fn FilterEditor() -> impl IntoView {
    let (monitor, channel) = (monitor(), RwSignal::new(0));
    // What the fields say, which may be a design that cannot be built.
    let draft = StoredValue::new(None::<Design>);
    let (refills, problem) = (RwSignal::new(0), RwSignal::new(None::<String>));
    // The design, and a sentence on its delay.
    let in_use = move || {
        let scope = monitor.scope.read_value();
        let trace = scope.traces().get(channel.get())?;
        let (design, filter) = trace.own_filter()?;
        let taps = filter.taps().len();
        let delay_ms = 1000.0 * (taps / 2) as f64 / trace.info().rate_hz;
        Some((
            design,
            (taps > 0).then(|| format!("{taps} taps, which delay the trace by {delay_ms:.0} ms.")),
        ))
    };
    Effect::new(move || {
        monitor.shown.channels.track();
        draft.set_value(in_use().map(|(design, _)| design));
        problem.set(None);
        refills.update(|count| *count += 1);
    });
    let apply = move |design: Option<Design>| {
        draft.set_value(design);
        let outcome = monitor.set_display_filter(channel.get_untracked(), design);
        problem.set(outcome.err().map(|error| format!("This filter is not in use: {error}.")));
    };
    let preset = move |(design, name): (Option<Design>, &'static str)| {
        view! { <button on:click=move |_| { apply(design); refills.update(|count| *count += 1) }>{name}</button> }
    };
    let change = Callback::new(move |design| apply(Some(design)));
    // Made anew each time, or what was typed in them would stay.
    let fields =
        move |_| draft.get_value().map(|design| view! { <DesignFields design on_change=change /> });
    let names = move || monitor.shown.numbered_channel_names();
    view! {
        <details class="panel filters">
            <summary>"Display filter"</summary>
            <div class="editor">
                <div class="fields">
                    <Dropdown label="Filtered channel" options=Signal::derive(names) value=channel on_pick=move |picked| channel.set(picked) />
                    <div class="buttons wide" role="group" aria-label="Presets">{PRESETS.map(preset)}</div>
                    <For each=move || [refills.get()] key=|count| *count children=fields />
                    {move || problem.get().map(|problem| view! { <p class="problem" role="alert">{problem}</p> })}
                    <p class="hint">
                        {move || problem.with(|_| in_use().map(|(_, delay)| delay))}
                        " It changes the charts only, never what is recorded or what the models see."
                    </p>
                </div>
                <Chart
                    label="Response of the filter"
                    track=move || problem.track()
                    draw=move |surface| match monitor.scope.read_value().traces().get(channel.get()) {
                        Some(trace) => spectrum::draw_response(surface, trace),
                        None => surface.say("No samples yet"),
                    }
                />
            </div>
        </details>
    }
}

#[component]
fn DesignFields(design: Design, on_change: Callback<Design>) -> impl IntoView {
    let design = StoredValue::new(design);
    let change = move |change: &dyn Fn(&mut Design)| {
        design.update_value(change);
        on_change.run(design.get_value());
    };
    let hertz = move |label: &'static str,
                      initial: Option<f64>,
                      set: fn(&mut Design, Option<f64>)| {
        let take = move |text: &str| {
            let text = text.trim().replace(',', ".");
            let hz = (!text.is_empty())
                .then(|| text.parse())
                .transpose()
                .map_err(|_| "this is a number of hertz")?;
            change(&|design| set(design, hz));
            Ok(())
        };
        view! { <TextField label placeholder="none" initial=initial.map(|hz| hz.to_string()).unwrap_or_default() take /> }
    };
    let initial = design.get_value();
    let low_pass = match initial.low_pass {
        LowPass::Equiripple { pass_hz, stop_hz } => view! {
            {hertz("Pass band to, Hz", Some(pass_hz), |it, hz| {
                if let LowPass::Equiripple { pass_hz, .. } = &mut it.low_pass { *pass_hz = hz.unwrap_or(0.0) }
            })}
            {hertz("Stop band from, Hz", Some(stop_hz), |it, hz| {
                if let LowPass::Equiripple { stop_hz, .. } = &mut it.low_pass { *stop_hz = hz.unwrap_or(0.0) }
            })}
        }
        .into_any(),
        other => {
            let cutoff_hz = if let LowPass::Butterworth { cutoff_hz } = other { Some(cutoff_hz) } else { None };
            let set = |it: &mut Design, hz: Option<f64>| {
                it.low_pass = hz.map_or(LowPass::None, |cutoff_hz| LowPass::Butterworth { cutoff_hz });
            };
            hertz("Low-pass, Hz", cutoff_hz, set).into_any()
        }
    };
    view! {
        {hertz("High-pass, Hz", initial.high_pass_hz, |it, hz| it.high_pass_hz = hz)}
        {low_pass}
        {hertz("Notch, Hz", initial.notch_hz, |it, hz| it.notch_hz = hz)}
        <Dropdown
            label="Butterworth order"
            options=labelled([(2, "2"), (4, "4"), (6, "6"), (8, "8")])
            value=initial.order
            on_pick=move |order| change(&|design| design.order = order)
        />
    }
}
