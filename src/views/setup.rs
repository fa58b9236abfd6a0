//! Getting a good signal: the closure check, electrodes, quality, and the guided eye calibration.
//! Monitoring runs throughout, so all of it can be skipped.

use leptos::prelude::*;
use wakeful_session::{Cue, GazeAxis, GuideReport, Request, is_eye_channel};

use super::{
    buzzer::BuzzerPanel,
    channels::{QualityBadge, RolePicker, advice, quality, reading_of},
    check::CheckPanel,
    electrodes::ElectrodeDiagram,
    help::Help,
    link_health::LinkHealth,
    show::Show,
};
use crate::{
    address::Tab,
    state::monitor::{Monitor, Origin, monitor},
    words::{text, text_with, words},
};

#[component]
pub fn Setup(tab: RwSignal<Tab>) -> impl IntoView {
    let monitor = monitor();
    let is_worn = !matches!(monitor.lifecycle.origin.get_untracked(), Origin::File(_));
    let can_guide =
        move || monitor.can_check() && monitor.readings.channels.read().iter().any(is_eye_channel);
    view! {
        <div class="setup">
            <Show when=move || is_worn><CheckPanel tab /></Show>
            <header>
                <h2>{words("electrodes-title")}</h2>
                <p>{words("electrodes-lead")}" "<Help to="boards.html#signal-quality" label="help-more" /></p>
            </header>
            <div class="cards">
                <For
                    each=move || monitor.readings.channels.get().into_iter().map(|info| info.name).enumerate()
                    key=Clone::clone
                    children=|(channel, name)| view! { <ChannelCard channel name /> }
                />
            </div>
            <Show when=can_guide><GuidePanel /></Show>
            <BaselinePanel />
            <LinkHealth />
            <BuzzerPanel />
        </div>
    }
}

#[component]
fn ChannelCard(channel: usize, name: String) -> impl IntoView {
    let monitor = monitor();
    let role =
        Memo::new(move |_| monitor.readings.channels.read().get(channel).map(|info| info.role));
    let remedy = Memo::new(move |_| advice(quality(monitor, channel)));
    let reading = Memo::new(move |_| reading_of(monitor, channel));
    view! {
        <section class="panel">
            <header><h3>{name.clone()}</h3><RolePicker channel name /></header>
            {move || role.get().map(|role| view! { <ElectrodeDiagram role /> })}
            <p class="remedy">
                <QualityBadge channel />": "{remedy}
                {move || reading.get().map(|signs| view! { <b>" "{text_with("reading-one", &[("signs", &signs)])}</b> })}
            </p>
        </section>
    }
}

/// Shown to a wearer whose blinks are being compared with those of an earlier day.
#[component]
fn BaselinePanel() -> impl IntoView {
    let (monitor, is_forgotten) = (monitor(), RwSignal::new(false));
    let is_board = monitor.lifecycle.origin.get_untracked() == Origin::Board;
    let forget = move |_| {
        monitor.forget_blink_baseline();
        is_forgotten.set(true);
    };
    (is_board && monitor.stored_blink_baseline().is_some()).then(|| {
        view! {
            <section class="panel extra">
                <h3>{words("baseline-title")}</h3>
                <p role="status">{move || text(if is_forgotten.get() { "baseline-forgotten" } else { "baseline-kept" })}</p>
                <button on:click=forget disabled=is_forgotten>{words("baseline-forget")}</button>
            </section>
        }
    })
}

#[component]
fn GuidePanel() -> impl IntoView {
    let monitor = monitor();
    let start = move |_| {
        monitor.set_speed(1);
        monitor.send(Request::StartGuide);
    };
    let findings = move || {
        let lines = monitor
            .eye_tests
            .guide_report
            .get()
            .map(|report| findings(monitor, report))
            .unwrap_or_default();
        lines.into_iter().map(|line| view! { <li>{line}</li> }).collect_view()
    };
    view! {
        <section class="panel extra gaze" lang="en">
            <h3>"Gaze (optional)"</h3>
            <p>
                "Keep your head still and follow the cues for 40 seconds. This finds the scale of your gaze, "
                "and puts swapped EOG channels right. A drive does not need it. "
                <Help to="using.html#the-eye-calibration" label="help-more" />
            </p>
            <button on:click=start>"Start the eye calibration"</button>
            <ul aria-label="Findings" role="status">{findings}</ul>
        </section>
    }
}

fn findings(monitor: Monitor, report: GuideReport) -> Vec<String> {
    let channels = monitor.readings.channels.read();
    let describe = |axis: Option<GazeAxis>, direction: &str| {
        let Some((axis, info)) = axis.and_then(|axis| Some((axis, channels.get(axis.channel)?)))
        else {
            return format!(
                "No channel followed your gaze {direction}. If one should, check its electrodes."
            );
        };
        let polarity =
            if axis.per_degree < 0.0 { "inverted, which is allowed for" } else { "upright" };
        let digits = (2.0 - axis.per_degree.abs().log10()).clamp(0.0, 9.0) as usize;
        format!(
            "{} follows your gaze {direction}: {:.digits$} {} a degree, {polarity}.",
            info.name,
            axis.per_degree.abs(),
            info.unit
        )
    };
    let closure = match (report.closure_seen, report.swapped) {
        (_, true) => {
            "The two channels were swapped. Their roles are now put right; do the closure check to test the alarm."
        }
        (true, _) => "Your closed eyes raised the alarm.",
        (false, _) => {
            "Your closed eyes did not raise the alarm. Do not rely on it: reseat the electrodes and try again."
        }
    };
    vec![
        describe(report.vertical, "up and down"),
        describe(report.horizontal, "sideways"),
        closure.into(),
    ]
}

/// Fills the screen, with a dot to look at.
#[component]
pub fn GuideOverlay() -> impl IntoView {
    let monitor = monitor();
    let place = |cue: Cue| {
        let percent =
            |degrees: f64| if degrees == 0.0 { 50.0 } else { 50.0 + 46.0 * degrees.signum() };
        let [up, right] = cue.direction();
        (format!("{}%", percent(right)), format!("{}%", percent(-up)))
    };
    move || {
        let cue = monitor.eye_tests.cue.get()?;
        let (left, top) = place(cue);
        Some(view! {
            <section class="guide" aria-label="Eye calibration">
                <i style:left=left style:top=top></i>
                <h2 role="status">{cue.words()}</h2>
                <button on:click=move |_| monitor.send(Request::StopGuide)>"Skip"</button>
            </section>
        })
    }
}
