//! The study tools' program: the protocol, the models, the library and what opens from them.

use leptos::prelude::*;

use super::{
    glyph::{Glyph, Icon},
    keyboard::move_focus_to,
    lab::{LabScreen, ModelsPanel},
    library::{BackupPanel, DesignPanel, LibraryPanel, ResultsScreen, ReviewOf},
    silence::StoredSilenceNotice,
    study::StudyPanel,
    theme::{ThemeButton, follow_theme},
};
use crate::{
    address::Address,
    bridge::{self, Message},
    choices::Choices,
    state::{
        lab::Lab,
        library::{Copies, Library},
    },
};

/// Starts the study tools in a document where [`mount_page`](super::mount_page) has run.
pub fn mount_study_tools() {
    console_error_panic_hook::set_once();
    leptos::mount::mount_to_body(StudyTools);
}

#[component]
fn StudyTools() -> impl IntoView {
    let choices = Choices::load();
    // Nothing is shown until the page has answered that the screen is free.
    let in_session = RwSignal::new(true);
    let (library, lab) = (Library::new(choices, in_session.into()), Lab::new(choices));
    provide_context(choices);
    provide_context(library);
    provide_context(lab);
    provide_context(Copies::new(library));
    Effect::watch(move || library.restores.get(), move |_, _, _| lab.refresh(), false);
    follow_theme(choices);
    bridge::listen(move |message| {
        if let Message::InSession(is_so) = message {
            in_session.set(is_so);
        }
    });
    let is_busy =
        Memo::new(move |_| library.activity.read().is_some() || lab.activity.read().is_some());
    Effect::new(move || bridge::post(&Message::Busy(is_busy.get())));
    bridge::post(&Message::Ready);

    let address = Address::follow();
    let shown = Memo::new(move |_| Some(address.get()).filter(|_| !in_session.get()));
    Effect::new(move || {
        if shown.get().is_some_and(|address| address.is_study_tool()) {
            move_focus_to("h1[tabindex]");
        }
    });
    move || match shown.get()? {
        Address::Study => Some(view! { <StudyScreen /> }.into_any()),
        Address::Review(name) => Some(view! { <ReviewOf name /> }.into_any()),
        Address::Training => Some(view! { <LabScreen /> }.into_any()),
        Address::Results => Some(view! { <ResultsScreen /> }.into_any()),
        _ => None,
    }
}

#[component]
fn StudyScreen() -> impl IntoView {
    let library: Library = expect_context();
    view! {
        <main class="start study-tools" lang="en">
            <header>
                <h1 tabindex="-1">"Study tools"</h1>
                <div class="corner">
                    <super::help::Help to="study.html" label="help-manual" />
                    <a class="button" href=Address::Start.href()><Icon glyph=Glyph::OpenEye />"Start screen"</a>
                    <ThemeButton />
                </div>
            </header>
            <StoredSilenceNotice />
            <div class="below">
                // A restored backup may bring another protocol, for which the fields are filled anew.
                <For each=move || [library.restores.get()] key=|count| *count children=|_| view! { <StudyPanel /> } />
                <ModelsPanel /><DesignPanel /><LibraryPanel /><BackupPanel />
            </div>
        </main>
    }
}
