//! Why the index is what it is, and the one setting that says how early it warns.

use leptos::prelude::*;
use wakeful_detect::{Factor, Sensitivity, Sign, index_thresholds};

use super::{choice::Dropdown, each_second::each_second};
use crate::{
    state::monitor::{Monitor, monitor},
    words::{text, text_with},
};

const SENSITIVITIES: [(Sensitivity, &str); 3] =
    [(Sensitivity::Low, "low"), (Sensitivity::Normal, "normal"), (Sensitivity::High, "high")];

fn factors(monitor: Monitor) -> Vec<Factor> {
    monitor.shown.latest.read().as_ref().map(|latest| latest.factors.clone()).unwrap_or_default()
}

/// Only a model that was trained on ratings gives one.
fn estimated_kss(monitor: Monitor) -> Option<f32> {
    monitor.shown.latest.read().as_ref()?.kss
}

/// The sign that adds most to the index, as a sentence.
pub fn main_reason(monitor: Monitor) -> String {
    if let Some(kss) = estimated_kss(monitor) {
        return text_with("detail-estimated-kss", &[("kss", &format!("{kss:.0}"))]);
    }
    let strongest =
        factors(monitor).into_iter().max_by(|a, b| a.contribution.total_cmp(&b.contribution));
    let sentence = |factor: Factor| text_with("detail-main-sign", &[("sign", &name(factor.sign))]);
    strongest.map(sentence).unwrap_or_default()
}

fn name(sign: Sign) -> String {
    text(match sign {
        Sign::Perclos => "sign-perclos",
        Sign::BlinkDuration => "sign-blink-duration",
        Sign::ReopeningSpeed => "sign-reopening",
        Sign::ClosingSpeed => "sign-closing",
        Sign::BlinkRate => "sign-blink-rate",
        Sign::SlowEyeMovements => "sign-slow-movements",
        _ => return sign.name().into(),
    })
}

fn amount(sign: Sign, value: f32) -> String {
    let digits = usize::from(!matches!(sign, Sign::BlinkDuration | Sign::BlinkRate));
    format!("{value:.digits$} {}", sign.unit())
}

#[component]
pub fn DrowsinessPanel() -> impl IntoView {
    let monitor = monitor();
    let sensitivity = Signal::derive(move || monitor.shown.settings.get().sensitivity);
    let index = each_second(monitor, move || {
        let index = monitor.shown.latest.read().as_ref().and_then(|latest| latest.drowsiness);
        index.map_or("cannot tell".into(), |index| format!("{index:.2}"))
    });
    let cells = |Factor { sign, value, baseline, contribution, .. }| {
        let when_alert = if baseline > 0.0 { amount(sign, baseline) } else { String::new() };
        (
            sign,
            [amount(sign, value), when_alert, format!("{contribution:.2}")],
            contribution >= 0.005,
        )
    };
    let rows =
        each_second(monitor, move || Vec::from_iter(factors(monitor).into_iter().map(cells)));
    let row = |(sign, [now, when_alert, adds], does_add): (Sign, [String; 3], bool)| {
        view! {
            <tr>
                <th scope="row">{sign.name()}</th>
                <td>{now}</td>
                <td>{when_alert}</td>
                <td class:adds=does_add>{adds}</td>
            </tr>
        }
    };
    let thresholds = move || {
        let [advisory, warning] = index_thresholds(sensitivity.get());
        let is_modelled =
            monitor.shown.latest.read().as_ref().is_some_and(|latest| latest.drowsy.is_some());
        let source = match estimated_kss(monitor) {
            Some(kss) => format!("It comes from your model, which estimates KSS {kss:.1}."),
            None if is_modelled => "It comes from your model, and is not a KSS estimate.".into(),
            None => "This is not a KSS estimate.".into(),
        };
        format!("Advisory at {advisory}, warning at {warning}. {source}")
    };
    view! {
        <section class="panel drowsiness" aria-label="Drowsiness">
            <header>
                <h2>"Drowsiness index "<span class="figure">{index}</span></h2>
                <Dropdown
                    label="Sensitivity"
                    options=Vec::from(SENSITIVITIES.map(|(level, text)| (level, text.to_string())))
                    value=sensitivity
                    on_pick=move |level| monitor.change_settings(|settings| settings.sensitivity = level)
                />
            </header>
            <table hidden=move || rows.read().is_empty()>
                <thead><tr>{["Sign", "Now", "When alert", "Adds"].map(|heading| view! { <th scope="col">{heading}</th> })}</tr></thead>
                <tbody>{move || rows.get().into_iter().map(row).collect_view()}</tbody>
            </table>
            <p class="legend">{thresholds}</p>
        </section>
    }
}
