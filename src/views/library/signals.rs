//! The traces, findings and spectrogram of a recording, and moving through them.

use leptos::{ev, html::Div, prelude::*};
use wakeful_recording::{
    ChannelInfo,
    log::{Mark, MarkKind},
};
use wakeful_study::review::{Landmark, TraceFilter, View};

use super::{
    annotations::{MarkEditor, MarkList},
    review_keys::ReviewKeys,
    saved_charts::SavedCharts,
};
use crate::{
    charts::{
        Chart, Drawn, Surface,
        review::{self, Highlights},
    },
    notation::clock,
    state::library::{Reviewer, SCALES},
    views::choice::{Checkbox, Dropdown},
};

const FINDINGS: &str = "Index, events, alerts and ratings";
/// A press that moves less than this many pixels is a click, which selects a mark this near.
const NEAR_PX: f64 = 5.0;

type DrawView = Box<dyn Fn(&Surface, &View) -> Drawn>;

fn channels_of(reviewer: Reviewer) -> Vec<ChannelInfo> {
    reviewer.description.read_untracked().as_ref().map(|it| it.channels.clone()).unwrap_or_default()
}

#[component]
pub fn SignalBrowser(reviewer: Reviewer) -> impl IntoView {
    let channels = StoredValue::new(channels_of(reviewer));
    let highlights = move || Highlights {
        cursor_s: reviewer.cursor_s.get(),
        selected_s: reviewer.selected.get().map(|it| it.onset_s..it.onset_s + it.duration_s),
    };
    let chart = move |label: &'static str, draw: DrawView| {
        let draw = move |surface: &Surface| match reviewer.view.read().as_ref() {
            Some(view) => draw(surface, view),
            None => surface.say("Reading…"),
        };
        let track = move || {
            reviewer.view.track();
            reviewer.scale.track();
            highlights();
        };
        view! { <Chart label track draw /> }
    };
    let names = move || channels.get_value().into_iter().map(|info| info.name).enumerate();
    let toggle = move |(channel, label): (usize, String)| {
        let value = Signal::derive(move || reviewer.channels.read().contains(&channel));
        view! { <Checkbox label value on_change=move |on| reviewer.show_channel(channel, on) /> }
    };
    let area = NodeRef::<Div>::new();
    let axis_width = move || {
        area.get_untracked().map_or(1.0, |it| {
            (f64::from(it.client_width()) - review::MARGINS[0] - review::MARGINS[1]).max(1.0)
        })
    };
    let is_on_chart =
        |event: &ev::MouseEvent| event_target::<web_sys::Element>(event).tag_name() == "CANVAS";
    let wheel = move |event: ev::WheelEvent| {
        if is_on_chart(&event) && (event.ctrl_key() || event.meta_key()) {
            event.prevent_default();
            let share = (event.offset_x() - review::MARGINS[0]) / axis_width();
            reviewer
                .zoom((event.delta_y().clamp(-100.0, 100.0) / 150.0).exp2(), share.clamp(0.0, 1.0));
        }
    };
    let seconds_per_px =
        move || reviewer.span_s.with_untracked(|it| it.end - it.start) / axis_width();
    let time_at = move |event: &ev::PointerEvent| {
        let span_s = reviewer.span_s.get_untracked();
        let time_s = span_s.start + (event.offset_x() - review::MARGINS[0]) * seconds_per_px();
        time_s.clamp(span_s.start, span_s.end)
    };
    // Where the pointer went down, in pixels and in time.
    let pressed = StoredValue::new(None::<(f64, f64)>);
    let press = move |event: ev::PointerEvent| {
        pressed.set_value(is_on_chart(&event).then(|| (event.client_x(), time_at(&event))));
    };
    let drag = move |event: ev::PointerEvent| match pressed.get_value() {
        Some(_) if event.buttons() != 1 || !is_on_chart(&event) => {}
        Some((_, from_s)) if event.shift_key() => {
            let to_s = time_at(&event);
            reviewer.place_cursor(Some(from_s.min(to_s)..from_s.max(to_s)));
        }
        Some(_) => reviewer.pan(-f64::from(event.movement_x()) / axis_width()),
        None => {}
    };
    let release = move |event: ev::PointerEvent| {
        let Some((x, time_s)) = pressed.write_value().take() else { return };
        let label = event_target::<web_sys::Element>(&event).get_attribute("aria-label");
        match ((event.client_x() - x).abs() < NEAR_PX, label.as_deref()) {
            (false, _) => {}
            (true, Some(FINDINGS)) => {
                let view = reviewer.view.read_untracked();
                reviewer.select(
                    view.as_ref().and_then(|it| nearest(it, time_s, NEAR_PX * seconds_per_px())),
                );
            }
            (true, _) => reviewer.place_cursor(Some(time_s..time_s)),
        }
    };
    view! {
        <Scrubber reviewer />
        <div
            node_ref=area class="panel stack" tabindex="-1" style=("--lanes", move || reviewer.channels.read().len().to_string())
            on:wheel=wheel on:pointerdown=press on:pointermove=drag on:pointerup=release
        >
            <header><h2>"Traces"</h2>{names().map(toggle).collect_view()}<TraceSettings reviewer /></header>
            {chart("Traces", Box::new(move |surface, view| {
                review::draw_traces(surface, view, &channels.read_value(), reviewer.scale.get(), &highlights())
            }))}
            <header>
                <h2>"Findings"</h2>
                <p class="legend">
                    <span class="index">"drowsiness index"</span>
                    <span class="probability">"eyes closed"</span>
                    <span class="closure">"closure"</span>
                    <span class="blink">"blinks and other events"</span>
                    <span class="cued">"cued to close"</span>
                    <span class="kss">"KSS"</span>
                </p>
            </header>
            {chart(FINDINGS, Box::new(move |surface, view| review::draw_findings(surface, view, &highlights())))}
            <header>
                <h2>"Spectrogram"</h2>
                <Dropdown label="Channel" options={names().collect::<Vec<_>>()} value=reviewer.analysed on_pick=move |channel| reviewer.analyse(channel) />
            </header>
            {chart("Spectrogram", Box::new(move |surface, view| match channels.read_value().get(reviewer.analysed.get()) {
                Some(channel) => review::draw_spectrogram(surface, view, channel),
                None => surface.say("There are no channels"),
            }))}
        </div>
        <MarkList reviewer />
        <SavedCharts reviewer />
        <ReviewKeys reviewer />
    }
}

/// Of several marks at this time, the shortest, since a long one can be clicked elsewhere.
fn nearest(view: &View, time_s: f64, within_s: f64) -> Option<Mark> {
    let distance_s = |it: &Mark| (it.onset_s - time_s).max(time_s - it.onset_s - it.duration_s);
    let near =
        view.marks.iter().filter(|it| it.kind != MarkKind::Verdict && distance_s(it) <= within_s);
    near.min_by(|a, b| a.duration_s.total_cmp(&b.duration_s)).cloned()
}

#[component]
fn Scrubber(reviewer: Reviewer) -> impl IntoView {
    let length_s = move || reviewer.span_s.with(|span| span.end - span.start);
    let shown = move || {
        let view = reviewer.view.read();
        let span_s = &view.as_ref()?.span_s;
        Some(format!(
            "{} to {} of {}",
            clock(span_s.start),
            clock(span_s.end),
            clock(reviewer.duration_s())
        ))
    };
    let scrub = move |event| {
        reviewer.show(event_target_value(&event).parse().unwrap_or(0.0), untrack(length_s))
    };
    view! {
        <section class="panel scrubber" aria-label="Position">
            <div class="buttons">
                <button on:click=move |_| reviewer.pan(-1.0)>"Earlier"</button>
                <button on:click=move |_| reviewer.pan(1.0)>"Later"</button>
                <button on:click=move |_| reviewer.zoom(0.25, 0.5)>"Zoom in"</button>
                <button on:click=move |_| reviewer.zoom(4.0, 0.5)>"Zoom out"</button>
                <button on:click=move |_| reviewer.show(0.0, f64::INFINITY)>"Whole"</button>
            </div>
            <input
                type="range" min="0" aria-label="Start of the stretch shown, in seconds"
                max=move || reviewer.duration_s() - length_s()
                step=move || length_s() / 20.0
                prop:value=move || reviewer.span_s.get().start
                on:input=scrub
            />
            <output>{shown}</output>
            <Jumps reviewer />
            <MarkEditor reviewer />
        </section>
    }
}

#[component]
fn Jumps(reviewer: Reviewer) -> impl IntoView {
    let pair = move |(landmark, name): (Landmark, &'static str)| {
        view! {
            <div class="jump">
                <button aria-label=format!("Previous {name}") on:click=move |_| reviewer.jump(landmark, false)>"‹"</button>
                <span aria-hidden="true">{name}</span>
                <button aria-label=format!("Next {name}") on:click=move |_| reviewer.jump(landmark, true)>"›"</button>
            </div>
        }
    };
    let landmarks =
        [(Landmark::Alert, "alert"), (Landmark::Closure, "closure"), (Landmark::Rating, "rating")];
    view! { <div class="buttons">{landmarks.map(pair)}</div> }
}

#[component]
fn TraceSettings(reviewer: Reviewer) -> impl IntoView {
    let choices = |none: &str, values: &[f64], unit: &str| -> Vec<(Option<f64>, String)> {
        let some = values.iter().map(|&value| (Some(value), format!("{value} {unit}")));
        [(None, none.into())].into_iter().chain(some).collect()
    };
    let part = move |label: &'static str,
                     values: &[f64],
                     place: fn(&mut TraceFilter) -> &mut Option<f64>| {
        let value = Signal::derive(move || *place(&mut reviewer.filter.get()));
        view! { <Dropdown label options=choices("off", values, "Hz") value on_pick=move |hz| reviewer.change_filter(|filter| *place(filter) = hz) /> }
    };
    let is_unfiltered = move || {
        !reviewer.filter.read().is_off()
            && reviewer.view.read().as_ref().is_some_and(|it| !it.is_filtered)
    };
    view! {
        <Dropdown label="Scale" options=choices("fit", &SCALES, "a lane") value=reviewer.scale on_pick=move |it| reviewer.set_scale(it) />
        {part("High-pass", &[0.1, 0.3, 0.5, 1.0, 5.0, 10.0], |it| &mut it.high_pass_hz)}
        {part("Low-pass", &[10.0, 15.0, 30.0, 35.0, 70.0], |it| &mut it.low_pass_hz)}
        {part("Notch", &[50.0, 60.0], |it| &mut it.notch_hz)}
        <p class="hint" hidden=move || !is_unfiltered()>"A stretch this long is shown unfiltered."</p>
    }
}
