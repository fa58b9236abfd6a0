//! The one large state: a colour, a word and a shape.

use leptos::prelude::*;
use wakeful_detect::{CALIBRATION_S, Cause, CheckState, Engine, State};
use wakeful_session::{Activity, Origin, Unwatched};

use super::{
    channels::{advice, channels_in_use},
    check::CheckButton,
    drowsiness::main_reason,
    glyph::{Glyph, Icon},
    help::Help,
    show::Show,
};
use crate::{
    state::monitor::{Monitor, monitor},
    words::{failure_message, text, text_with, words},
};

#[derive(Clone, PartialEq)]
struct Reading {
    /// Picks the colour and the word.
    key: &'static str,
    glyph: Glyph,
    detail: String,
}

fn reading(monitor: Monitor) -> Reading {
    let status = monitor.shown.status.get();
    let has_no_data = status.fault == Some(Cause::NoData)
        && monitor.shown.unwatched.get() != Some(Unwatched::Starting);
    let because = |id, why: String| text_with(id, &[("why", &why)]);
    let (key, glyph, detail) = match (status.state, monitor.shown.activity.get()) {
        (_, Activity::Ended) => ("ended", Glyph::Stopped, text("detail-ended")),
        (_, activity) if activity.is_paused() && status.sounding.is_none() => {
            ("paused", Glyph::Stopped, text("detail-paused"))
        }
        (State::Alarm, _) => ("alarm", Glyph::Octagon, alarm_detail(status.sounding)),
        (_, Activity::Crashed) => ("fault", Glyph::CrossedBox, text("detail-crashed")),
        (State::Fault, _) if has_no_data => ("fault", Glyph::CrossedBox, text("detail-no-data")),
        (State::Fault, _) => {
            ("fault", Glyph::CrossedBox, because("detail-fault", why_blind(monitor)))
        }
        (State::Warning, _) => {
            ("warning", Glyph::Triangle, because("detail-warning", main_reason(monitor)))
        }
        (State::Advisory, _) => {
            ("advisory", Glyph::HalfClosedEye, because("detail-advisory", main_reason(monitor)))
        }
        (State::Calibrating, _) => ("calibrating", Glyph::Target, calibration_detail(monitor)),
        (State::Awake, _) => ("awake", Glyph::OpenEye, channels_in_use(monitor)),
        (State::NoClosureSeen, _) => (
            "no-closure-seen",
            Glyph::Wave,
            format!("{} {}", text("detail-alpha-alone"), channels_in_use(monitor)),
        ),
        (State::Unchecked, _) => ("unchecked", Glyph::EmptyBox, why_unchecked(monitor)),
        (State::CannotTell, _) if status.sounding == Some(Cause::NoProof) => {
            ("cannot-tell", Glyph::Question, text("detail-nudge"))
        }
        (State::CannotTell, _) => ("cannot-tell", Glyph::Question, why_blind(monitor)),
    };
    // These states outrank "Unchecked", and must say why the check is offered again.
    let hides_outdated = matches!(key, "advisory" | "warning" | "cannot-tell" | "calibrating");
    let detail = match status.check {
        CheckState::Outdated if hides_outdated => format!("{detail} {}", text("detail-outdated")),
        _ => detail,
    };
    Reading { key, glyph, detail }
}

fn why_unchecked(monitor: Monitor) -> String {
    let why = match (monitor.shown.status.get().check, monitor.shown.origin.get()) {
        (CheckState::Running, Origin::Demo) => return text("detail-demo-check"),
        (CheckState::Running, _) => return text("detail-checking"),
        (CheckState::Outdated, _) => "detail-outdated",
        (_, Origin::File(_)) => "detail-file-unchecked",
        _ => "detail-unchecked",
    };
    format!("{} {}", text(why), channels_in_use(monitor))
}

/// The manual's section on why the eyes are not being watched, if they are not.
fn section_for(monitor: Monitor) -> Option<&'static str> {
    let status = monitor.shown.status.get();
    let is_blind = matches!(status.state, State::Fault | State::CannotTell);
    (is_blind && monitor.shown.is_running() && status.sounding.is_none()).then(|| {
        match (monitor.shown.unwatched.get(), status.check) {
            (Some(Unwatched::Lagging | Unwatched::Unresponsive | Unwatched::Restarting), _) => {
                "limits-and-safety.html#when-wakeful-itself-fails"
            }
            _ if status.fault == Some(Cause::NoData) || monitor.shown.latest.read().is_none() => {
                "troubleshooting.html#no-samples"
            }
            (_, CheckState::Failed(_)) => "troubleshooting.html#a-failed-closure-check",
            _ => "boards.html#signal-quality",
        }
    })
}

pub fn alarm_detail(sounding: Option<Cause>) -> String {
    text(match sounding {
        Some(Cause::EyesClosed3s) => "detail-closed-3s",
        Some(Cause::EyesClosed6s) => "detail-closed-6s",
        Some(Cause::NotSeenToOpen) => "detail-not-seen-to-open",
        Some(Cause::NudgeUnanswered) => "detail-unanswered",
        _ => "detail-closed",
    })
}

fn calibration_progress(monitor: Monitor) -> f32 {
    monitor.shown.latest.read().as_ref().map_or(0.0, |latest| latest.calibration.progress)
}

fn calibration_detail(monitor: Monitor) -> String {
    let left_s = (CALIBRATION_S * f64::from(1.0 - calibration_progress(monitor))).ceil();
    let lasting = |id| text_with(id, &[("seconds", &left_s.to_string())]);
    let check = match (monitor.shown.origin.get(), monitor.shown.status.get().check) {
        (Origin::File(_), _) => return lasting("detail-calibrating-file"),
        (Origin::Demo, _) => return lasting("detail-calibrating-demo"),
        (Origin::Board, CheckState::Outdated) => return lasting("detail-calibrating"),
        (Origin::Board, CheckState::Passed) => "detail-check-passed",
        (Origin::Board, _) => "detail-unchecked-so-far",
    };
    format!("{} {}", lasting("detail-calibrating"), text(check))
}

fn why_blind(monitor: Monitor) -> String {
    match monitor.shown.unwatched.get() {
        Some(Unwatched::Lagging) => return text("detail-lagging"),
        Some(Unwatched::Unresponsive) => return text("detail-unresponsive"),
        Some(Unwatched::Restarting) => return text("detail-restarting"),
        _ => {}
    }
    let (channels, latest) = (monitor.shown.channels.read(), monitor.shown.latest.read());
    let Some(latest) = latest.as_ref().filter(|_| !monitor.shown.is_paused()) else {
        return text("detail-awaiting-samples");
    };
    if let Some(need) = &latest.unmet_need {
        return text_with("detail-roles", &[("need", need)]);
    }
    if let CheckState::Failed(failure) = monitor.shown.status.get().check {
        return text_with("detail-check-failed", &[("why", &text(failure_message(failure)))]);
    }
    let is_read = |channel: usize| latest.watched.iter().any(|it| it.channel == channel);
    let mut watched = channels
        .iter()
        .zip(&latest.channels)
        .enumerate()
        .filter(|(channel, (info, _))| is_read(*channel) || Engine::watches(info))
        .map(|(_, it)| it)
        .peekable();
    if watched.peek().is_none() && !latest.calibration.awaits_blink {
        return text("detail-no-eye-channel");
    }
    if latest.calibration.awaits_blink && monitor.shown.origin.get() != Origin::Board {
        return text("detail-awaiting-blink");
    }
    if latest.calibration.awaits_blink {
        return text("detail-please-blink");
    }
    match watched.find(|(_, report)| !report.quality.is_usable()) {
        Some((channel, report)) => format!("{}: {}", channel.name, advice(report.quality)),
        None => text("detail-settling"),
    }
}

#[component]
pub fn StatePanel(#[prop(into)] offers_check: Signal<bool>) -> impl IntoView {
    let monitor = monitor();
    let reading = Memo::new(move |_| reading(monitor));
    let word = Memo::new(move |_| text(&format!("state-{}", reading.read().key)));
    let section = Memo::new(move |_| section_for(monitor));
    let sounding = move || monitor.shown.status.get().sounding.is_some();
    // A nudge is answered by a blink, so it neither fills the screen nor asks for a key.
    let is_loud = move || sounding() && monitor.shown.status.get().sounding != Some(Cause::NoProof);
    let needs_check = move || {
        let status = monitor.shown.status.get();
        let is_due = match status.check {
            CheckState::Passed | CheckState::Running => false,
            // The simulated driver's first check is on its way.
            CheckState::Unchecked if monitor.shown.origin.get() == Origin::Demo => {
                status.state == State::Unchecked
            }
            _ => status.state != State::Alarm && status.fault != Some(Cause::NoData),
        };
        is_due && offers_check.get() && monitor.shown.can_test.get() && !sounding()
    };
    // The tab's title is all that shows of a page behind another.
    Effect::new(move || document().set_title(&format!("{} · Wakeful", word.get())));
    on_cleanup(|| document().set_title("Wakeful"));
    view! {
        <section class="state" class:sounding=is_loud data-state=move || reading.read().key aria-label=words("state-label")>
            <Icon glyph=Signal::derive(move || reading.read().glyph) />
            <div class="words">
                <h2 aria-live="assertive">{word}</h2>
                <p>{move || reading.get().detail}</p>
            </div>
            <Show when=move || reading.read().key == "calibrating">
                <progress aria-label="Calibration" value=move || calibration_progress(monitor)></progress>
            </Show>
            {move || section.get().map(|to| view! { <Help to /> })}
            <Show when=needs_check><CheckButton /></Show>
            <Show when=is_loud>
                <p class="prompt">{move || text(if monitor.shown.is_insistent.get() { "state-hold" } else { "state-acknowledge" })}</p>
            </Show>
        </section>
    }
}
