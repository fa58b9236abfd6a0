//! Whatever stands between the user and a working monitor, each with its next step.

use leptos::prelude::*;
use wakeful_session::{LinkProblem, Request, Storage, Strain};

use super::{
    computer::ComputerNotices,
    device_picker::{BaudPicker, DevicePicker},
    help::Help,
    show::Show,
    silence::SilenceNotice,
};
use crate::{
    state::monitor::{BuzzerState, Origin, Phase, monitor},
    words::{text_with, words},
};

#[component]
pub fn Notices(#[prop(optional)] is_for_participant: bool) -> impl IntoView {
    let monitor = monitor();
    let link_problem = Memo::new(move |_| {
        let problem = monitor.board.report.read().as_ref()?.problem.as_ref()?.to_string();
        Some(text_with("notice-link", &[("problem", &problem)]))
    });
    let is_disconnected = Memo::new(move |_| {
        monitor
            .board
            .report
            .read()
            .as_ref()
            .is_some_and(|it| it.problem == Some(LinkProblem::Disconnected))
    });
    let doubtful = move || {
        monitor.readings.latest.read().as_ref().is_some_and(|latest| latest.calibration.doubtful)
    };
    let unstored = move || {
        let Storage::Failing(cause) = monitor.recording.storage.get() else { return None };
        let text = text_with("notice-unstored", &[("cause", &cause)]);
        Some(
            view! { <p class="notice serious" role="alert">{text}<Help to="troubleshooting.html#other-trouble" /></p> },
        )
    };
    let crash = move || {
        let Phase::Crashed(cause) = monitor.lifecycle.phase.get() else { return None };
        let is_board = monitor.lifecycle.origin.get() == Origin::Board;
        let id = if is_board { "notice-crash-board" } else { "notice-crash" };
        let text = text_with(id, &[("cause", &cause)]);
        Some(
            view! { <p class="notice serious" role="alert">{text}<Help to="limits-and-safety.html#when-wakeful-itself-fails" /></p> },
        )
    };
    let dismissible = move |note: String| {
        view! {
            <div class="notice" role="status">
                <p>{note.clone()}</p>
                <button on:click=move |_| monitor.notes.dismiss(&note)>{words("dismiss")}</button>
            </div>
        }
    };
    view! {
        <div class="notices">
            {crash}
            {unstored}
            <Show when=move || monitor.lifecycle.origin.get() == Origin::Board && !matches!(monitor.lifecycle.phase.get(), Phase::Ended | Phase::Paused)><ComputerNotices /></Show>
            <SilenceNotice is_fixed=is_for_participant />
            <Show when=move || monitor.speaker.is_blocked() && monitor.is_running()>
                <div class="notice serious" role="alert">
                    <p>{words("notice-sound")}</p>
                    <button class="primary" on:click=move |_| monitor.speaker.test()>{words("notice-sound-on")}</button>
                </div>
            </Show>
            <Show when={move || monitor.supervision.strain.get() >= Strain::Lagging}>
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
                    <BaudPicker />
                    <DevicePicker action="start-reconnect" on_device=move |device| monitor.reconnect(device) />
                    {move || monitor.board.port_problem.get().map(|reason| view! { <p class="hint">{reason}</p> })}
                </div>
            </Show>
            <Show when=move || monitor.buzzer.state.get() == BuzzerState::Silent && monitor.is_running()>
                <div class="notice serious" role="alert">
                    <p>{words("notice-buzzer")}</p>
                    <button on:click=move |_| monitor.buzzer.disconnect()>{words("go-on-without")}</button>
                </div>
            </Show>
            <Show when=move || doubtful() && monitor.is_running() && !is_for_participant>
                <div class="notice serious" role="alert">
                    <p>{words("notice-doubtful")}</p>
                    <button on:click=move |_| monitor.send(Request::Recalibrate)>{words("notice-calibrate")}</button>
                </div>
            </Show>
            {(!is_for_participant).then_some(move || monitor.notes.all().into_iter().map(dismissible).collect_view())}
        </div>
    }
}
