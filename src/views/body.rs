//! Heart and muscles, for a board that has ECG or EMG.

use leptos::prelude::*;
use wakeful_recording::{ChannelInfo, Role};

use super::table::figure;
use crate::{
    charts::{Chart, body, lanes::unit_of},
    state::monitor::monitor,
};

const PERIOD_MS: f64 = 200.0;

#[component]
pub fn BodyPanels() -> impl IntoView {
    let monitor = monitor();
    let panels = move || {
        let channels = monitor.shown.channels.get();
        let heart = channels.iter().any(|info| info.role == Role::Ecg).then(HeartPanel);
        let muscles = channels.into_iter().enumerate().filter(|(_, info)| info.role == Role::Emg);
        (
            heart,
            muscles.map(|(channel, info)| view! { <MusclePanel channel info /> }).collect_view(),
        )
    };
    view! { <div class="body">{panels}</div> }
}

#[component]
fn HeartPanel() -> impl IntoView {
    let monitor = monitor();
    let figures = move || match monitor.shown.latest.read().as_ref().and_then(|latest| latest.heart)
    {
        Some(heart) => {
            let [rmssd, sdnn] =
                [heart.rmssd_ms, heart.sdnn_ms].map(|ms| figure(ms.map(f64::from), 0));
            format!("{:.0} a minute · RMSSD {rmssd} ms · SDNN {sdnn} ms", heart.rate_bpm)
        }
        None => "cannot tell".into(),
    };
    view! {
        <section class="panel" aria-label="Heart">
            <header><h2>"Heart "<span class="figure">{figures}</span></h2></header>
            <Chart
                label="Heart rate, beat by beat"
                period_ms=PERIOD_MS
                track=move || monitor.drive.track()
                draw=move |surface| body::draw_heart(surface, &monitor.drive.read().logbook)
            />
        </section>
    }
}

#[component]
fn MusclePanel(channel: usize, info: ChannelInfo) -> impl IntoView {
    let (monitor, unit) = (monitor(), unit_of(&info));
    let state = move || {
        let latest = monitor.shown.latest.read();
        let muscle = latest.iter().flat_map(|it| &it.muscles).find(|it| it.channel == channel);
        muscle.map_or("cannot tell", |it| if it.is_contracted { "contracted" } else { "at rest" })
    };
    view! {
        <section class="panel" aria-label=format!("Muscle {}", info.name)>
            <header><h2>{info.name.clone()}", envelope "<span class="figure">{state}</span></h2></header>
            <Chart
                label="EMG envelope and contractions"
                period_ms=PERIOD_MS
                track=move || monitor.drive.track()
                draw=move |surface| body::draw_muscle(surface, &monitor.drive.read().logbook, channel, &unit)
            />
        </section>
    }
}
