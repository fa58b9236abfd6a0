//! Whatever stands between the user and a working monitor, each with its next step.

use leptos::prelude::*;
use wakeful_session::{LinkProblem, Request, Storage, Strain};

use super::{
    computer::ComputerNotices,
    device_picker::{BaudPicker, DevicePicker},
    show::Show,
    study::SilenceNotice,
};
use crate::monitor::{BuzzerState, Origin, Phase, monitor};

#[component]
pub fn Notices(#[prop(optional)] is_for_participant: bool) -> impl IntoView {
    let monitor = monitor();
    let link_problem =
        Memo::new(move |_| Some(monitor.link.read().as_ref()?.problem.as_ref()?.to_string()));
    let is_disconnected = Memo::new(move |_| {
        monitor.link.read().as_ref().is_some_and(|it| it.problem == Some(LinkProblem::Disconnected))
    });
    let doubtful =
        move || monitor.latest.read().as_ref().is_some_and(|latest| latest.calibration.doubtful);
    let unstored = move || {
        let Storage::Failing(cause) = monitor.storage.get() else { return None };
        let text = format!(
            "This session is not being recorded, because {cause}. Monitoring goes on. Recordings can \
             be exported and deleted in another tab; download the ratings before you leave this one."
        );
        Some(view! { <p class="notice serious" role="alert">{text}</p> })
    };
    let crash = move || {
        let Phase::Crashed(cause) = monitor.phase.get() else { return None };
        let next = match monitor.origin.get() {
            Origin::Board => "press New session, where the drive can be resumed",
            Origin::Demo | Origin::File(_) => "start a new session",
        };
        let text = format!(
            "Monitoring has stopped, because {cause}. Download what you need, then {next}."
        );
        Some(view! { <p class="notice serious" role="alert">{text}</p> })
    };
    let dismissible = move |note: String| {
        view! {
            <div class="notice" role="status">
                <p>{note.clone()}</p>
                <button on:click=move |_| monitor.notes.write().retain(|other| *other != note)>"Dismiss"</button>
            </div>
        }
    };
    view! {
        <div class="notices">
            {crash}
            {unstored}
            <Show when=move || monitor.origin.get() == Origin::Board && monitor.phase.get() != Phase::Ended><ComputerNotices /></Show>
            <SilenceNotice is_fixed=is_for_participant />
            <Show when=move || monitor.speaker.blocked.get() && monitor.is_running()>
                <div class="notice serious" role="alert">
                    <p>"Sound cannot play, so you would not hear an alarm. Turn it on; if that does not help, allow sound for this page and check the output device."</p>
                    <button class="primary" on:click=move |_| monitor.speaker.test()>"Turn sound on"</button>
                </div>
            </Show>
            <Show when={move || monitor.strain.get() >= Strain::Lagging}>
                <p class="notice serious" role="alert">
                    "Detection lags, so an alarm would come late. Close other programs and tabs, turn off power saving, or use fewer channels."
                </p>
            </Show>
            <Show when=move || link_problem.read().is_some()>
                <div class="notice serious">
                    <p role="alert">{link_problem}</p>
                    <Show when=move || is_disconnected.get()>
                        <button class="primary large" on:click=move |_| monitor.choose_board_again()>"Choose the board again"</button>
                    </Show>
                    <BaudPicker />
                    <DevicePicker action="Reconnect" on_device=move |device| monitor.reconnect(device) />
                    {move || monitor.port_problem.get().map(|reason| view! { <p class="hint">{reason}</p> })}
                </div>
            </Show>
            <Show when=move || monitor.buzzer.state.get() == BuzzerState::Silent && monitor.is_running()>
                <div class="notice serious" role="alert">
                    <p>"The buzzer unit is not answering, so alerts sound only from this computer. Check its power; Wakeful keeps trying."</p>
                    <button on:click=move |_| monitor.buzzer.disconnect()>"Go on without it"</button>
                </div>
            </Show>
            <Show when=move || doubtful() && monitor.is_running() && !is_for_participant>
                <div class="notice serious" role="alert">
                    <p>"The eyes seemed closed during calibration, so closures may be missed. Calibrate again with them open."</p>
                    <button on:click=move |_| monitor.send(Request::Recalibrate)>"Calibrate again"</button>
                </div>
            </Show>
            {(!is_for_participant).then_some(move || monitor.notes.get().into_iter().map(dismissible).collect_view())}
        </div>
    }
}
