//! The researcher's view. Nothing chosen here, bar roles and the notch, changes what the engine sees.

use leptos::prelude::*;
use wakeful_detect::Engine;
use wakeful_session::{Scope, Trace};

use super::{
    body::BodyPanels,
    channels::ChannelTable,
    choice::{Dropdown, Segments},
    drowsiness::DrowsinessPanel,
    each_second::each_second,
    eyes::LiveEyes,
    filter_editor::FilterEditor,
    history::{EventList, Timeline, TimelineChart},
};
use crate::{
    charts::{
        Chart, Drawn, Surface, bands, model, palette, spectrogram, spectrum,
        traces::{TraceChart, TraceSettings},
    },
    state::monitor::{Monitor, monitor},
};

const SPANS_S: [u32; 5] = [2, 5, 10, 30, 60];
const LANES_SHOWN_AT_FIRST: usize = 8;
/// Each period is a little under a number of the engine's steps.
const MODEL_PERIOD_MS: f64 = 200.0;
/// The spectrum and the band powers are averages over 4 s.
const SPECTRA_PERIOD_MS: f64 = 450.0;
/// It moves by a few pixels in this time.
const SPECTROGRAM_PERIOD_MS: f64 = 950.0;

/// What the researcher has chosen to see. It outlasts a look at another view.
#[derive(Clone, Copy)]
pub struct Display {
    monitor: Monitor,
    pub lanes: RwSignal<Vec<TraceSettings>>,
    filtered: Memo<bool>,
    span_s: Memo<u32>,
    /// The channel whose spectra are shown.
    analysed: RwSignal<usize>,
    /// A copy of the samples while the charts are paused; monitoring goes on.
    frozen: RwSignal<Option<Scope>>,
}

impl Display {
    pub fn new() -> Self {
        let monitor = monitor();
        let display = Self {
            monitor,
            lanes: RwSignal::default(),
            filtered: Memo::new(move |_| monitor.preferences.read().shows_filtered),
            span_s: Memo::new(move |_| monitor.preferences.read().span_s.max(1)),
            analysed: RwSignal::default(),
            frozen: RwSignal::default(),
        };
        Effect::new(move || {
            let channels = monitor.shown.channels.get();
            if channels.len() != display.lanes.read_untracked().len() {
                let lane = |(index, info)| TraceSettings {
                    visible: index < LANES_SHOWN_AT_FIRST || Engine::watches(info),
                    gain: 1.0,
                    offset: 0.0,
                };
                display.lanes.set(channels.iter().enumerate().map(lane).collect());
                display.analysed.set(channels.iter().rposition(Engine::watches).unwrap_or(0));
            }
        });
        display
    }

    fn track(self) {
        self.lanes.track();
        self.filtered.track();
        self.span_s.track();
        self.analysed.track();
        if !self.is_paused() {
            self.monitor.updated.track();
        }
    }

    fn track_samples(self) {
        if !self.is_paused() {
            self.monitor.samples_arrived.track();
        }
    }

    fn is_paused(self) -> bool {
        self.frozen.read().is_some()
    }

    fn with_scope(self, draw: impl FnOnce(&Scope) -> Drawn) -> Drawn {
        match self.frozen.read().as_ref() {
            Some(frozen) => draw(frozen),
            None => self.monitor.scope.with_value(draw),
        }
    }

    fn with_analysed(self, surface: &Surface, draw: impl FnOnce(&Trace, bool) -> Drawn) -> Drawn {
        self.with_scope(|scope| match scope.traces().get(self.analysed.get()) {
            Some(trace) => draw(trace, self.filtered.get()),
            None => surface.say("No samples yet"),
        })
    }
}

#[component]
pub fn Signals() -> impl IntoView {
    view! {
        <div class="signals">
            <Traces />
            <Spectra />
            <BodyPanels />
            <Timeline chart=view! { <TimelineChart /> }.into_any() />
            <DrowsinessPanel />
            <ChannelTable lanes={expect_context::<Display>().lanes} />
            <EventList />
            <FilterEditor />
        </div>
    }
}

#[component]
fn Traces() -> impl IntoView {
    let (monitor, display) = (monitor(), expect_context::<Display>());
    let toggle_pause =
        move |_| display.frozen.set((!display.is_paused()).then(|| monitor.scope.get_value()));
    let shown = move || display.lanes.read().iter().filter(|lane| lane.visible).count().to_string();
    let mut chart = TraceChart::default();
    let span_s = move || f64::from(display.span_s.get());
    let probability = each_second(monitor, move || {
        let p = monitor.shown.latest.read().as_ref().and_then(|latest| latest.eyes_closed);
        p.map_or("cannot tell".into(), |p| format!("{p:.2}"))
    });
    view! {
        <section class="panel traces" style=("--lanes", shown)>
            <header>
                <h2>"Traces"</h2>
                <p class="legend">{move || display.is_paused().then_some("Charts paused; the engine keeps running.")}</p>
                <Segments
                    label="Signal"
                    options=&[(false, "Raw"), (true, "Filtered")]
                    value=display.filtered
                    on_pick=move |filtered| monitor.choices.change_preferences(|it| it.shows_filtered = filtered)
                />
                <Dropdown
                    label="Time span"
                    options=Vec::from(SPANS_S.map(|seconds| (seconds, format!("{seconds} s"))))
                    value=display.span_s
                    on_pick=move |seconds| monitor.choices.change_preferences(|it| it.span_s = seconds)
                />
                <button on:click=toggle_pause>{move || if display.is_paused() { "Resume" } else { "Pause" }}</button>
            </header>
            <Chart
                label="Traces"
                track=move || display.track()
                scrolls_with=Box::new(move || display.track_samples())
                draw=move |surface| {
                    display.with_scope(|scope| chart.draw(surface, scope, &display.lanes.read(), display.filtered.get(), span_s()))
                }
            />
            <header>
                <h2>"Eyes closed, by the model "<span class="figure">{probability}</span></h2>
                <LiveEyes />
            </header>
            <Chart
                label="Probability of closed eyes"
                period_ms=MODEL_PERIOD_MS
                track=move || display.track()
                draw=move |surface| display.with_scope(|scope| model::draw(surface, &monitor.drive.read().logbook, scope.end_s(), span_s()))
            />
        </section>
    }
}

#[component]
fn Spectra() -> impl IntoView {
    let (monitor, display) = (monitor(), expect_context::<Display>());
    let names = move || monitor.shown.numbered_channel_names();
    let colour = move || palette().of_channel(display.analysed.get());
    view! {
        <section class="panel spectra">
            <header>
                <h2>"Spectrum"</h2>
                <Dropdown
                    label="Channel"
                    options=Signal::derive(names)
                    value=display.analysed
                    on_pick=move |channel| display.analysed.set(channel)
                />
            </header>
            <Chart
                label="Spectrum"
                period_ms=SPECTRA_PERIOD_MS
                track=move || display.track()
                draw=move |surface| display.with_analysed(surface, |trace, filtered| spectrum::draw(surface, trace, filtered, colour()))
            />
            <header><h2>"Spectrogram"</h2></header>
            <Chart
                label="Spectrogram"
                period_ms=SPECTROGRAM_PERIOD_MS
                track=move || display.track()
                draw=move |surface| display.with_analysed(surface, |trace, filtered| spectrogram::draw(surface, trace, filtered))
            />
            <header><h2>"Band powers"</h2></header>
            <Chart
                label="Band powers"
                period_ms=SPECTRA_PERIOD_MS
                track=move || display.track()
                draw=move |surface| display.with_analysed(surface, |trace, filtered| bands::draw(surface, trace, filtered))
            />
        </section>
    }
}
