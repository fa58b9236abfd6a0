use leptos::prelude::*;
use wakeful_session::LinkReport;

use super::{diagnostic::SaveDiagnostic, each_second::moment, show::Show};
use crate::{browser::now_s, state::monitor::monitor};

/// The counts are shown each second of signal, or after this long if there is none.
const STALE_S: f64 = 1.2;

/// What has come down the link, so that a missing trace is never a mystery.
#[component]
pub fn LinkHealth() -> impl IntoView {
    let monitor = monitor();
    let report = RwSignal::new(monitor.shown.link.get_untracked());
    let mut shown_s = now_s();
    let moment = moment(monitor);
    Effect::new(move |before| {
        monitor.updated.track();
        let now = moment.get();
        if before != Some(now) || now_s() - shown_s >= STALE_S {
            shown_s = now_s();
            report.set(monitor.shown.link.get_untracked());
        }
        now
    });
    let figure = move |name: &'static str, value: fn(&LinkReport) -> String| {
        let text = Memo::new(move |_| report.read().as_ref().map(value));
        view! { <div><dt>{name}</dt><dd>{text}</dd></div> }
    };
    let baud = move || {
        monitor.shown.baud.get().map(|baud| view! { <div><dt>"Baud"</dt><dd>{baud}</dd></div> })
    };
    let has_link = Memo::new(move |_| report.read().is_some());
    view! {
        <Show when=move || has_link.get()>
            <section class="panel extra" aria-label="Link">
                <h3>"Link"</h3>
                <dl>
                    {figure("Board", |link| link.board.clone().unwrap_or("not recognised yet".into()))}
                    {baud}
                    {figure("Measured", |link| link.measured_rate_hz.map_or("not yet".into(), |hz| format!("{hz:.1} Hz")))}
                    {figure("Nominal", |link| link.nominal_rate_hz.map_or("not stated".into(), |hz| format!("{hz:.0} Hz")))}
                    {figure("Bytes", |link| link.bytes.to_string())}
                    {figure("Decoded", |link| link.frames.to_string())}
                    {figure("Rejected", |link| link.rejected.to_string())}
                    {figure("Lost", |link| link.lost.to_string())}
                </dl>
                <SaveDiagnostic />
            </section>
        </Show>
    }
}
