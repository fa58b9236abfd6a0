//! Getting a good signal: the closure check, electrodes and quality.
//! Monitoring runs throughout, so all of it can be skipped.

use leptos::prelude::*;
use wakeful_session::Origin;

use super::{
    buzzer::BuzzerPanel,
    channels::{QualityBadge, RolePicker, advice, quality, reading_of},
    check::CheckPanel,
    electrodes::ElectrodeDiagram,
    gamepad::GamepadChoice,
    help::Help,
    link_health::LinkHealth,
    show::Show,
};
use crate::{
    address::Tab,
    state::monitor::monitor,
    words::{text, text_with, words},
};

#[component]
pub fn Setup(tab: RwSignal<Tab>) -> impl IntoView {
    let monitor = monitor();
    let is_worn = !matches!(monitor.shown.origin.get_untracked(), Origin::File(_));
    view! {
        <div class="setup">
            <Show when=move || is_worn><CheckPanel tab /></Show>
            <header>
                <h2>{words("electrodes-title")}</h2>
                <p>{words("electrodes-lead")}" "<Help to="boards.html#signal-quality" label="help-more" /></p>
            </header>
            <div class="cards">
                <For
                    each=move || monitor.shown.channels.get().into_iter().map(|info| info.name).enumerate()
                    key=Clone::clone
                    children=|(channel, name)| view! { <ChannelCard channel name /> }
                />
            </div>
            <GamepadChoice />
            <BaselinePanel />
            <LinkHealth />
            <BuzzerPanel />
        </div>
    }
}

#[component]
fn ChannelCard(channel: usize, name: String) -> impl IntoView {
    let monitor = monitor();
    let role = Memo::new(move |_| monitor.shown.channels.read().get(channel).map(|info| info.role));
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
    let is_board = monitor.shown.origin.get_untracked() == Origin::Board;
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
