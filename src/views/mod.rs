//! What the user sees. Components take the [`Monitor`] from context, read it and send it requests.

mod board_card;
mod body;
mod buzzer;
mod channels;
mod check;
mod choice;
mod computer;
mod deferred;
mod details;
mod device_picker;
mod diagnostic;
mod driver_key;
mod driving;
mod drowsiness;
mod each_second;
mod electrodes;
mod eyes;
mod file_button;
mod filter_editor;
mod gamepad;
mod glyph;
mod help;
mod history;
mod hold_button;
mod keyboard;
mod lab;
mod language;
mod library;
mod link_health;
mod navigation;
mod notices;
mod offline;
mod parked;
mod port_picker;
mod progress;
mod quick_start;
mod rating;
mod resume;
mod session;
mod setup;
mod show;
mod signals;
mod silence;
mod sound_guide;
mod start;
mod state;
mod story;
mod study;
mod study_tools;
mod study_tools_link;
mod summary;
mod table;
mod theme;
mod toolbar;
mod unusual_settings;

use leptos::{ev, prelude::*};
use wakeful_detect::Cause;
use wakeful_session::{Activity, Origin, Strain};

use self::deferred::{LoadViews, ViewLoader};
pub use self::{deferred::DeferredViews, study_tools::mount_study_tools};
use self::{
    keyboard::move_focus_to, session::SessionScreen, start::StartScreen,
    study_tools_link::StudyToolsLink,
};
use crate::{
    address::{Address, take_demo_link},
    browser::offline::OfflineCopy,
    charts::{give_way, keep_clear_of_next_decision},
    state::monitor::Monitor,
};

/// Starts the page, with all its views in the one program.
pub fn mount_page() {
    mount_split_page(|| Box::pin(async { Some(DeferredViews::ALL) }));
}

/// Starts the page, which calls `load_views` when it first needs one of them.
pub fn mount_split_page(load_views: LoadViews) {
    console_error_panic_hook::set_once();
    if let Some(placeholder) = document().get_element_by_id("loading") {
        placeholder.remove();
    }
    leptos::mount::mount_to_body(move || view! { <App load_views /> });
}

#[component]
fn App(load_views: LoadViews) -> impl IntoView {
    let loader = ViewLoader::new(load_views);
    provide_context(loader);
    let monitor = Monitor::new();
    provide_context(monitor);
    provide_context(monitor.choices);
    provide_context(OfflineCopy::keep(move || {
        monitor.shown.activity.get_untracked() == Activity::Idle
    }));
    let in_session = Memo::new(move |_| {
        !matches!(monitor.shown.activity.get(), Activity::Idle | Activity::Starting)
    });
    let tools = StudyToolsLink::new(monitor, in_session);
    theme::follow_theme(monitor.choices);
    provide_context(language::LanguageFailure(crate::words::follow_language(monitor.choices)));
    provide_context(gamepad::Gamepads::listen(monitor.choices));
    Effect::new(move || give_way(monitor.shown.strain.get() >= Strain::Strained));
    Effect::new(move || {
        monitor.shown.latest.track();
        if tools.is_busy() {
            keep_clear_of_next_decision();
        }
    });
    if take_demo_link() {
        monitor.start_story();
    }
    // A browser opens a dropped file in place of the page, which would end a drive.
    window_event_listener(ev::dragover, |event| event.prevent_default());
    window_event_listener(ev::drop, |event| event.prevent_default());
    window_event_listener(ev::beforeunload, move |event| {
        let is_driving =
            untrack(|| monitor.shown.is_running() && monitor.shown.origin.get() == Origin::Board);
        // Nothing is monitored while the browser asks. If the page stays, the next update ends this.
        if is_driving && monitor.shown.status.get_untracked().sounding.is_none() {
            monitor.speaker.sound(Some(Cause::NoData));
        }
        let has_stake = is_driving || untrack(|| monitor.shown.is_paused());
        if has_stake
            || tools.is_busy()
            || monitor.drive.read_untracked().logbook.has_unsaved_ratings()
        {
            event.prevent_default();
        }
    });
    let is_story = Memo::new(move |_| monitor.shown.story.read().is_some());
    // The story would reach its alarm with nothing on screen to stop it.
    Effect::watch(
        move || loader.has_failed(),
        move |&has_failed, _, _| {
            if has_failed && is_story.get_untracked() {
                monitor.refuse("The demo could not be loaded. Check the connection.".into());
            }
        },
        false,
    );
    let address = Address::follow();
    // A session does not outlast its page, or its end.
    Effect::new(move || {
        let is_left = matches!(address.get(), Address::Session(_)) && !in_session.get();
        if is_left && matches!(Address::now(), Address::Session(_)) {
            Address::Start.replace();
        }
    });
    story::follow_address(monitor, address);
    let in_tools = Memo::new(move |_| address.read().is_study_tool());
    keyboard::drop_focus_after_pointer(move || !in_tools.get_untracked());
    let screen = Memo::new(move |_| {
        (in_session.get(), monitor.shown.activity.get() == Activity::Ended, in_tools.get())
    });
    Effect::watch(move || screen.get(), |_, _, _| move_focus_to("h1[tabindex]"), false);
    move || {
        if in_session.get() && is_story.get() {
            loader.view(|views| (views.story)())
        } else if in_session.get() {
            view! { <SessionScreen /> }.into_any()
        } else if in_tools.get() {
            tools.view().into_any()
        } else {
            view! { <StartScreen address /> }.into_any()
        }
    }
}
