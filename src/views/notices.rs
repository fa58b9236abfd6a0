//! Whatever stands between the user and a working monitor, each with its next step.

use leptos::prelude::*;
use wakeful_session::{
    Activity, IncidentKind, LinkProblem, Note, Origin, Request, Storage, Strain,
};

use super::{
    computer::ComputerNotices,
    device_picker::{BaudPicker, DevicePicker},
    help::Help,
    show::Show,
    silence::SilenceNotice,
};
use crate::{
    state::monitor::{BuzzerState, monitor},
    words::{duration, text, text_with, words},
};

fn sentence(note: &Note) -> String {
    let because = |id, cause: &str| text_with(id, &[("cause", cause)]);
    match note {
        Note::Source(note) => note.to_string(),
        Note::Incident(incident) => {
            let time = match incident.duration_s.max(1.0) {
                seconds @ ..120.0 => format!("{seconds:.0} s"),
                seconds => duration((seconds / 60.0).round() as u32),
            };
            let id = match incident.kind {
                IncidentKind::Sleep => "notice-slept",
                IncidentKind::Restart | IncidentKind::Lag => "notice-restarted",
                IncidentKind::Resumption | IncidentKind::Rest => "notice-gap",
            };
            text_with(id, &[("time", &time)])
        }
        Note::CheckCutShort => text("notice-cut-short"),
        Note::BoardBattery(percent) => {
            text_with("notice-board-battery", &[("percent", &percent.to_string())])
        }
        Note::BuzzerMissing => text("say-buzzer"),
        Note::DownloadFailed(cause) => because("notice-download", cause),
        Note::CopyFailed(cause) => because("notice-copy", cause),
        Note::MarkFailed(cause) => because("summary-mark-failed", cause),
    }
}

#[component]
pub fn Notices(#[prop(optional)] is_for_participant: bool) -> impl IntoView {
    let monitor = monitor();
    let link_problem = Memo::new(move |_| {
        let problem = monitor.shown.link.read().as_ref()?.problem.as_ref()?.to_string();
        Some(text_with("notice-link", &[("problem", &problem)]))
    });
    let is_disconnected = Memo::new(move |_| {
        monitor
            .shown
            .link
            .read()
            .as_ref()
            .is_some_and(|it| it.problem == Some(LinkProblem::Disconnected))
    });
    let doubtful = move || {
        monitor.shown.latest.read().as_ref().is_some_and(|latest| latest.calibration.doubtful)
    };
    let unstored = move || {
        let Storage::Failing(cause) = monitor.shown.storage.get() else { return None };
        let text = text_with("notice-unstored", &[("cause", &cause)]);
        Some(
            view! { <p class="notice serious" role="alert">{text}<Help to="troubleshooting.html#other-trouble" /></p> },
        )
    };
    let crash = move || {
        let is_crashed = monitor.shown.activity.get() == Activity::Crashed;
        let cause = is_crashed.then(|| monitor.drive.read_untracked().latest().crash.clone())??;
        let is_board = monitor.shown.origin.get() == Origin::Board;
        let id = if is_board { "notice-crash-board" } else { "notice-crash" };
        let text = text_with(id, &[("cause", &cause)]);
        Some(
            view! { <p class="notice serious" role="alert">{text}<Help to="limits-and-safety.html#when-wakeful-itself-fails" /></p> },
        )
    };
    let undo_silence = Callback::new(move |()| monitor.change_settings(|it| it.silent = false));
    let dismissible = move |note: Note| {
        view! {
            <div class="notice" role="status">
                <p>{sentence(&note)}</p>
                <button on:click=move |_| monitor.act(|drive| drive.dismiss_note(&note))>{words("dismiss")}</button>
            </div>
        }
    };
    view! {
        <div class="notices">
            {crash}
            {unstored}
            <Show when=move || monitor.shown.origin.get() == Origin::Board && monitor.shown.activity.get() != Activity::Ended && !monitor.shown.is_paused()><ComputerNotices /></Show>
            <SilenceNotice is_silent=move || monitor.shown.settings.get().silent on_undo=(!is_for_participant).then_some(undo_silence) />
            <Show when=move || monitor.speaker.is_blocked() && monitor.shown.is_running()>
                <div class="notice serious" role="alert">
                    <p>{words("notice-sound")}</p>
                    <button class="primary" on:click=move |_| monitor.speaker.test()>{words("notice-sound-on")}</button>
                </div>
            </Show>
            <Show when={move || monitor.shown.strain.get() >= Strain::Lagging}>
                <p class="notice serious" role="alert">
                    {words("notice-lag")}
                </p>
            </Show>
            <Show when=move || link_problem.read().is_some()>
                <div class="notice serious">
                    <p role="alert">{link_problem}</p>
                    <Show when=move || is_disconnected.get()>
                        <button class="primary large" on:click=move |_| monitor.choose_board_again()>{words("notice-choose-board")}</button>
                    </Show>
                    <div class="link-settings">
                    <BaudPicker />
                    <DevicePicker action="start-reconnect" on_device=move |device| monitor.reconnect(device) />
                    </div>
                    {move || monitor.shown.port_problem.get().map(|reason| view! { <p class="hint">{reason}</p> })}
                </div>
            </Show>
            <Show when=move || monitor.buzzer.state.get() == BuzzerState::Silent && monitor.shown.is_running()>
                <div class="notice serious" role="alert">
                    <p>{words("notice-buzzer")}</p>
                    <button on:click=move |_| monitor.buzzer.disconnect()>{words("go-on-without")}</button>
                </div>
            </Show>
            <Show when=move || doubtful() && monitor.shown.is_running() && !is_for_participant>
                <div class="notice serious" role="alert">
                    <p>{words("notice-doubtful")}</p>
                    <button on:click=move |_| monitor.send(Request::Recalibrate)>{words("notice-calibrate")}</button>
                </div>
            </Show>
            {(!is_for_participant).then_some(move || monitor.shown.notes.get().into_iter().map(dismissible).collect_view())}
        </div>
    }
}
