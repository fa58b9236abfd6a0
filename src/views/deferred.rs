//! Views that monitoring does without. A release keeps their code in a file of its own, which is
//! fetched when one of them is first shown.

use std::pin::Pin;

use leptos::{prelude::*, task::spawn_local};

use super::{
    driver_key::InputBlocker,
    history::TimelineChart,
    link_health::LinkHealth,
    signals::Signals,
    story::StoryScreen,
    study::{CuedOverlay, EndScreen, ParticipantStep, PvtOverlay, PvtRun, StudyTab},
};
use crate::{address::Tab, words::words};

/// Gives `None` if the file cannot be fetched.
pub type LoadViews = fn() -> Pin<Box<dyn Future<Output = Option<DeferredViews>>>>;

/// Whatever is reached only through these is left out of the first load.
#[derive(Clone, Copy)]
pub struct DeferredViews {
    pub(super) signals: fn() -> AnyView,
    pub(super) study: fn(RwSignal<Tab>, PvtRun) -> AnyView,
    pub(super) participant_step: fn() -> AnyView,
    pub(super) protocol_end: fn(RwSignal<Tab>) -> AnyView,
    /// Of the tests that only the views above can begin.
    pub(super) test_overlays: fn(PvtRun, InputBlocker) -> AnyView,
    pub(super) timeline: fn() -> AnyView,
    pub(super) story: fn() -> AnyView,
}

impl DeferredViews {
    pub const ALL: Self = Self {
        signals: || {
            view! { <div class="coverable" lang="en"><Signals /><LinkHealth /></div> }.into_any()
        },
        study: |tab, pvt| view! { <StudyTab tab pvt /> }.into_any(),
        participant_step: || view! { <ParticipantStep /> }.into_any(),
        protocol_end: |tab| {
            view! { <EndScreen on_leave=move || tab.set(Tab::Summary) /> }.into_any()
        },
        test_overlays: |run, blocker| {
            view! { <CuedOverlay /><PvtOverlay run blocker /> }.into_any()
        },
        timeline: || view! { <TimelineChart /> }.into_any(),
        story: || view! { <StoryScreen /> }.into_any(),
    };
}

#[derive(Clone, Copy)]
enum Loading {
    NotAsked,
    UnderWay,
    Failed,
    Done(DeferredViews),
}

/// Fetches the [`DeferredViews`] once, for the whole page.
#[derive(Clone, Copy)]
pub struct ViewLoader {
    load: LoadViews,
    loading: RwSignal<Loading>,
}

impl ViewLoader {
    pub fn new(load: LoadViews) -> Self {
        Self { load, loading: RwSignal::new(Loading::NotAsked) }
    }

    pub fn has_failed(self) -> bool {
        matches!(self.loading.get(), Loading::Failed)
    }

    /// The views, if some other part of the page has had them fetched.
    pub fn loaded(self) -> Option<DeferredViews> {
        if let Loading::Done(views) = self.loading.get() { Some(views) } else { None }
    }

    /// What `show` makes of the views, once they are there. Each call tries again after a failure.
    pub fn view(self, show: impl Fn(DeferredViews) -> AnyView + Send + 'static) -> AnyView {
        self.fetch();
        let view = move || match self.loading.get() {
            Loading::Done(views) => untrack(|| show(views)),
            Loading::NotAsked | Loading::UnderWay => {
                view! { <p class="empty">{words("view-loading")}</p> }.into_any()
            }
            Loading::Failed => view! {
                <div class="notice" role="alert">
                    <p>{words("view-not-loaded")}</p>
                    <button on:click=move |_| self.fetch()>{words("try-again")}</button>
                </div>
            }
            .into_any(),
        };
        view.into_any()
    }

    fn fetch(self) {
        if matches!(self.loading.get_untracked(), Loading::NotAsked | Loading::Failed) {
            self.loading.set(Loading::UnderWay);
            spawn_local(async move {
                self.loading.set((self.load)().await.map_or(Loading::Failed, Loading::Done));
            });
        }
    }
}
