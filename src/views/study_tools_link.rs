//! The page's end of the study tools: it loads them when first wanted, and does what they ask.

use leptos::{ev, prelude::*};
use wasm_bindgen::JsValue;

use crate::{
    address::Address,
    bridge::{self, Message},
    browser::script_named,
    state::monitor::Monitor,
};

#[derive(Clone, Copy, PartialEq)]
enum Loading {
    NotAsked,
    UnderWay,
    Failed,
    Done,
}

/// Whether the study tools have been loaded, and whether they are at work.
#[derive(Clone, Copy)]
pub struct StudyToolsLink {
    loading: RwSignal<Loading>,
    is_busy: StoredValue<bool>,
}

impl StudyToolsLink {
    pub fn new(monitor: Monitor, in_session: Memo<bool>) -> Self {
        let (loading, is_busy) = (RwSignal::new(Loading::NotAsked), StoredValue::new(false));
        bridge::listen(move |message| match message {
            Message::Ready => loading.set(Loading::Done),
            Message::Busy(is_so) => is_busy.set_value(is_so),
            Message::Replay { name, title } => {
                monitor.start_stored_file(name, title);
                Address::Start.visit();
            }
            Message::Choices(..) | Message::InSession(_) => {}
        });
        Effect::new(move || {
            if loading.get() == Loading::Done {
                monitor.choices.share();
                bridge::post(&Message::InSession(in_session.get()));
            }
        });
        Self { loading, is_busy }
    }

    pub fn is_busy(self) -> bool {
        self.is_busy.get_value()
    }

    /// Loads the tools if that is still to do, and says how it goes.
    pub fn view(self) -> impl IntoView {
        if self.loading.get_untracked() == Loading::NotAsked {
            self.loading.set(self.add_script().map_or(Loading::Failed, |()| Loading::UnderWay));
        }
        move || {
            let words = match self.loading.get() {
                Loading::Done => return None,
                Loading::NotAsked | Loading::UnderWay => "Loading the study tools…",
                Loading::Failed => {
                    "The study tools could not be loaded. Check the connection and reload."
                }
            };
            Some(view! {
                <main class="start">
                    <p class="notice" role="status">{words}<a href=Address::Start.href()>"Start screen"</a></p>
                </main>
            })
        }
    }

    fn add_script(self) -> Result<(), JsValue> {
        let script = document().create_element("script")?;
        script.set_attribute("src", &script_named("study_tools").ok_or(JsValue::NULL)?)?;
        let fail = move || {
            if self.loading.get_untracked() != Loading::Done {
                self.loading.set(Loading::Failed);
            }
        };
        // The element hears of a missing script, and the window of a missing module.
        let missing = wasm_bindgen::closure::Closure::once_into_js(fail);
        script.add_event_listener_with_callback("error", &missing.into())?;
        window_event_listener(ev::error, move |_| fail());
        document().body().ok_or(JsValue::NULL)?.append_with_node_1(&script)
    }
}
