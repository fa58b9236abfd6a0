//! Each channel's role, quality and place on the chart.

use leptos::prelude::*;
use wakeful_detect::{ChannelReport, Mains, Quality, WatchedChannel};
use wakeful_recording::Role;
use wakeful_session::Request;

use super::choice::{Dropdown, labelled};
use crate::{
    charts::{palette::css_of_channel, traces::TraceSettings},
    state::monitor::{Monitor, monitor},
    words::{text, text_with},
};

/// The ending of the names of its two messages.
fn quality_key(quality: Quality) -> &'static str {
    match quality {
        Quality::Good => "good",
        Quality::Hum => "hum",
        Quality::NoData => "no-data",
        Quality::Flat => "flat",
        Quality::Clipped => "clipped",
        Quality::MainsDominated => "mains",
        Quality::LeadOff => "lead-off",
        Quality::TooSlow => "too-slow",
        Quality::Repeating => "repeating",
        Quality::Starting => "starting",
    }
}

pub fn advice(quality: Quality) -> String {
    text(&format!("advice-{}", quality_key(quality)))
}

fn report(monitor: Monitor, channel: usize) -> Option<ChannelReport> {
    monitor.shown.latest.read().as_ref()?.channels.get(channel).copied()
}

pub fn quality(monitor: Monitor, channel: usize) -> Quality {
    report(monitor, channel).map_or(Quality::Starting, |report| report.quality)
}

fn watched(monitor: Monitor) -> Vec<WatchedChannel> {
    monitor.shown.latest.read().as_ref().map(|latest| latest.watched.clone()).unwrap_or_default()
}

fn signs(watched: WatchedChannel) -> String {
    let signs = text(match (watched.lids, watched.alpha) {
        (true, true) => "reading-both",
        (true, false) => "reading-lids",
        (false, _) => "reading-alpha",
    });
    if watched.lids && watched.is_guess {
        text_with("reading-guess", &[("signs", &signs)])
    } else {
        signs
    }
}

/// What the engine reads in this channel to tell whether the eyes are closed, if anything.
pub fn reading_of(monitor: Monitor, channel: usize) -> Option<String> {
    watched(monitor).into_iter().find(|it| it.channel == channel).map(signs)
}

/// The same of all channels, as a sentence. A wrong channel is the likeliest way to be trusted in
/// vain, so this stays in sight.
pub fn channels_in_use(monitor: Monitor) -> String {
    let channels = monitor.shown.channels.read();
    let mut groups: Vec<(String, Vec<&str>)> = Vec::new();
    for it in watched(monitor) {
        let Some(info) = channels.get(it.channel) else { continue };
        match groups.iter_mut().find(|group| group.0 == signs(it)) {
            Some((_, names)) => names.push(&info.name),
            None => groups.push((signs(it), vec![&info.name])),
        }
    }
    let parts: Vec<String> = groups
        .iter()
        .map(|(signs, names)| {
            text_with("reading-part", &[("channels", &names.join(", ")), ("signs", signs)])
        })
        .collect();
    if parts.is_empty() {
        String::new()
    } else {
        text_with("reading-all", &[("parts", &parts.join("; "))])
    }
}

#[component]
pub fn RolePicker(channel: usize, name: String) -> impl IntoView {
    let monitor = monitor();
    let role =
        move || monitor.shown.channels.read().get(channel).map_or(Role::Other, |info| info.role);
    view! {
        <fieldset disabled=move || !monitor.shown.is_running()>
            <Dropdown
                label=format!("Role of {name}")
                bare=true
                options=crate::notation::role_choices()
                value=Signal::derive(role)
                on_pick=move |role| monitor.send(Request::SetRole { channel, role })
            />
        </fieldset>
    }
}

#[component]
pub fn QualityBadge(channel: usize) -> impl IntoView {
    let monitor = monitor();
    let quality = Memo::new(move |_| quality(monitor, channel));
    view! {
        <span class="quality" class:usable=move || quality.get().is_usable() title=move || advice(quality.get())>
            {move || text(&format!("quality-{}", quality_key(quality.get())))}
        </span>
    }
}

#[component]
pub fn ChannelTable(lanes: RwSignal<Vec<TraceSettings>>) -> impl IntoView {
    let monitor = monitor();
    let notches = [
        (Mains::Auto, "automatic"),
        (Mains::Hz50, "50 Hz"),
        (Mains::Hz60, "60 Hz"),
        (Mains::Off, "off"),
    ];
    let headings = ["Show", "Role", "Quality", "Rate", "Notch", "Gain", "Offset"];
    view! {
        <section class="panel channels">
            <header>
                <h2>"Channels"</h2>
                <Dropdown
                    label="Mains notch"
                    options=labelled(notches)
                    value=Signal::derive(move || monitor.shown.settings.get().mains)
                    on_pick=move |mains| monitor.change_settings(|settings| settings.mains = mains)
                />
            </header>
            <div class="scroller">
                <table>
                    <thead><tr>{headings.map(|heading| view! { <th scope="col">{heading}</th> })}</tr></thead>
                    <tbody>
                        <For
                            each=move || monitor.shown.channels.get().into_iter().map(|info| info.name).enumerate()
                            key=Clone::clone
                            children=move |(channel, name)| view! { <ChannelRow channel name lanes /> }
                        />
                    </tbody>
                </table>
            </div>
        </section>
    }
}

#[component]
fn ChannelRow(channel: usize, name: String, lanes: RwSignal<Vec<TraceSettings>>) -> impl IntoView {
    let monitor = monitor();
    let info = move || monitor.shown.channels.read().get(channel).cloned();
    let lane = move || lanes.read().get(channel).copied();
    let adjust = move |change: &dyn Fn(&mut TraceSettings)| {
        lanes.write().get_mut(channel).map(change).unwrap_or(())
    };
    let slid = |event| event_target_value(&event).parse::<f64>().unwrap_or(0.0);
    let notch = move || {
        report(monitor, channel)
            .and_then(|r| r.notch_hz)
            .map_or("none".into(), |hz| format!("{hz:.0} Hz"))
    };
    view! {
        <tr>
            <th scope="row">
                <label style:accent-color=css_of_channel(channel)>
                    <input
                        type="checkbox"
                        prop:checked=move || lane().is_some_and(|lane| lane.visible)
                        on:change=move |event| adjust(&|lane| lane.visible = event_target_checked(&event))
                    />
                    {name.clone()}
                </label>
            </th>
            <td><RolePicker channel name=name.clone() /></td>
            <td><QualityBadge channel /></td>
            <td>{move || info().map(|info| format!("{} Hz", (info.rate_hz * 10.0).round() / 10.0))}</td>
            <td>{notch}</td>
            <td>
                <input
                    type="range" min="-3" max="5" step="0.5"
                    aria-label=format!("Gain of {name}")
                    prop:value=move || lane().map_or(0.0, |lane| lane.gain.log2())
                    on:input=move |event| { let gain = slid(event).exp2(); adjust(&|lane| lane.gain = gain) }
                />
            </td>
            <td>
                <input
                    type="range" min="-2" max="2" step="0.1"
                    aria-label=format!("Offset of {name}")
                    prop:value=move || lane().map_or(0.0, |lane| lane.offset)
                    on:input=move |event| { let offset = slid(event); adjust(&|lane| lane.offset = offset) }
                />
            </td>
        </tr>
    }
}
