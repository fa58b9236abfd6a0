//! The vigilance test runs on the page, where frames are drawn and keys are stamped.

use leptos::{ev, prelude::*};
use wakeful_recording::log::MarkKind;
use wakeful_session::{Activity, Request};
use wakeful_study::pvt::{Length, Outcome, Pvt, Screen};

use crate::{
    browser::now_s,
    state::monitor::{Monitor, monitor},
    views::{
        deferred::ViewLoader,
        driver_key::InputBlocker,
        keyboard::{drop_focus, is_driver_key, is_plain},
        show::Show,
    },
    words::{text, words},
};

/// Frames further apart than this mean that the page was hidden or held up.
const STALL_S: f64 = 0.25;

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Off,
    Rating,
    Instructions,
    Running,
}

/// Takes a participant through a rating, the instructions and a psychomotor vigilance test.
#[derive(Clone, Copy)]
pub struct PvtRun {
    /// The latest test's summary.
    pub result: RwSignal<Option<String>>,
    monitor: Monitor,
    stage: RwSignal<Stage>,
    screen: RwSignal<Screen>,
    length: StoredValue<Length>,
    /// The test, and how many of its trials are in the recording.
    test: StoredValue<Option<(Pvt, usize)>>,
}

impl PvtRun {
    pub fn new() -> Self {
        let run = Self {
            result: RwSignal::default(),
            monitor: monitor(),
            stage: RwSignal::new(Stage::Off),
            screen: RwSignal::new(Screen::Blank),
            length: StoredValue::new(Length::TenMinutes),
            test: StoredValue::default(),
        };
        Effect::new(move || match run.stage.get() {
            Stage::Off => {}
            _ if run.monitor.shown.activity.get() != Activity::VigilanceTest => {
                untrack(|| run.end(false))
            }
            Stage::Rating if !run.monitor.drive.read().has_open_prompt() => {
                run.stage.set(Stage::Instructions)
            }
            _ => {}
        });
        let loader = expect_context::<ViewLoader>();
        Effect::new(move || {
            // Its screen is one of the views that load late.
            if let (Some(length), Some(_)) = (run.monitor.shown.wanted_pvt.get(), loader.loaded()) {
                untrack(|| run.begin(length));
            }
        });
        run
    }

    pub fn begin(self, length: Length) {
        drop_focus();
        self.length.set_value(length);
        self.monitor.send(Request::SetSpeed(1.0));
        self.monitor.act(|drive| drive.set_vigilance_test(true));
        self.stage.set(Stage::Rating);
    }

    pub fn is_shown(self) -> bool {
        matches!(self.stage.get(), Stage::Instructions | Stage::Running)
    }

    fn respond(self, at_s: f64, blocker: InputBlocker) {
        match self.stage.get_untracked() {
            Stage::Instructions => {
                let seed = (js_sys::Math::random() * 4e9) as u64;
                self.test.set_value(Some((Pvt::new(self.length.get_value(), seed, now_s()), 0)));
                self.stage.set(Stage::Running);
                self.frame(now_s(), blocker);
            }
            _ => self.test.write_value().iter_mut().for_each(|(test, _)| test.respond(at_s)),
        }
    }

    fn frame(self, previous_s: f64, blocker: InputBlocker) {
        let now_s = now_s();
        let advance = |(test, _): &mut (Pvt, usize)| {
            if untrack(|| blocker.is_active()) || now_s - previous_s > STALL_S {
                test.interrupt(now_s);
            }
            test.draw(now_s)
        };
        let Some(screen) = self.test.try_update_value(|test| test.as_mut().map(advance)).flatten()
        else {
            return;
        };
        self.screen.set(screen);
        self.record_trials();
        if screen == Screen::Finished {
            return self.end(true);
        }
        request_animation_frame(move || self.frame(now_s, blocker));
    }

    fn record_trials(self) {
        let mut test = self.test.write_value();
        let Some((test, recorded)) = test.as_mut() else { return };
        for trial in &test.trials()[std::mem::replace(recorded, test.trials().len())..] {
            let (text, value) = (trial.outcome.name().into(), trial.outcome.response_ms());
            self.monitor.send(Request::Mark {
                kind: MarkKind::PvtTrial,
                text,
                value,
                ago_s: now_s() - trial.onset_s,
            });
        }
    }

    pub fn end(self, is_whole: bool) {
        self.record_trials();
        let test = self.test.write_value().take();
        if let Some((test, _)) = test {
            let minutes = self.length.get_value().duration_s() / 60.0;
            let text = format!(
                "{minutes}-minute PVT{}: {}",
                if is_whole { "" } else { ", ended early" },
                test.summary()
            );
            self.monitor.mark(MarkKind::Note, text.clone());
            self.result.set(Some(text));
        }
        self.stage.set(Stage::Off);
        self.monitor.act(|drive| drive.set_vigilance_test(false));
    }
}

#[component]
pub fn PvtOverlay(run: PvtRun, blocker: InputBlocker) -> impl IntoView {
    let is_shown = move || run.is_shown();
    let respond = move |event: &web_sys::Event| {
        if untrack(|| is_shown() && !blocker.is_active()) {
            event.prevent_default();
            run.respond(event.time_stamp() / 1000.0, blocker);
        }
    };
    let keys = window_event_listener(ev::keydown, move |event| {
        if (is_driver_key(&event) && !event.repeat())
            || (event.code() == "Space" && is_plain(&event))
        {
            respond(&event);
        }
    });
    on_cleanup(move || keys.remove());
    let counter = move || match run.screen.get() {
        Screen::Counter(ms) | Screen::Feedback(Outcome::Response(ms) | Outcome::Lapse(ms)) => {
            format!("{ms:.0}")
        }
        Screen::Feedback(Outcome::FalseStart) => text("pvt-too-soon"),
        _ => String::new(),
    };
    view! {
        <Show when=is_shown>
            <section class="guide pvt" aria-label=words("pvt-label")>
                <div on:pointerdown=move |event| respond(&event)>
                    <Show
                        when=move || run.stage.get() == Stage::Running
                        fallback=|| view! { <p>{words("pvt-instructions")}</p> }
                    >
                        <b class:counting=move || matches!(run.screen.get(), Screen::Counter(_))>{counter}</b>
                    </Show>
                </div>
                <button on:click=move |_| run.end(false)>{words("end-test")}</button>
            </section>
        </Show>
    }
}
