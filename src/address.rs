//! Each screen's address. It stands after the `#`, so that any static host can serve it.

use leptos::{ev, prelude::*};
use wasm_bindgen::JsValue;

/// A screen of the page, which a link or the Back button can lead to.
#[derive(Clone, PartialEq)]
pub enum Address {
    Start,
    Demo,
    Study,
    /// With the name of a file in the library.
    Review(String),
    Training,
    /// The tables and the report of the recordings that are chosen in the library.
    Results,
    Session(Tab),
    /// The start screen, with the offer of this protocol file.
    Protocol(String),
}

/// A view of a session.
#[derive(Clone, Copy, PartialEq)]
pub enum Tab {
    Setup,
    Drive,
    /// In the place of [`Self::Drive`] once the session has ended.
    Summary,
    Signals,
    Study,
    Participant,
}

const TABS: [(Tab, &str); 6] = [
    (Tab::Setup, "set-up"),
    (Tab::Drive, "drive"),
    (Tab::Summary, "summary"),
    (Tab::Signals, "signals"),
    (Tab::Study, "study"),
    (Tab::Participant, "participant"),
];

impl Address {
    /// What is no screen's address leads to the start.
    fn parse(hash: &str) -> Self {
        match hash.split('/').skip(1).collect::<Vec<_>>()[..] {
            ["demo"] => Self::Demo,
            ["study"] => Self::Study,
            ["study", "training"] => Self::Training,
            ["study", "results"] => Self::Results,
            ["study", "review", name] => {
                js_sys::decode_uri_component(name).map_or(Self::Study, |it| Self::Review(it.into()))
            }
            ["session", name] => {
                TABS.iter().find(|it| it.1 == name).map_or(Self::Start, |it| Self::Session(it.0))
            }
            // A link that was cut off amid an escape is passed on as it is, to be refused.
            ["protocol", file] => {
                Self::Protocol(js_sys::decode_uri_component(file).map_or(file.into(), Into::into))
            }
            _ => Self::Start,
        }
    }

    pub fn href(&self) -> String {
        match self {
            Self::Start => "#/".into(),
            Self::Demo => "#/demo".into(),
            Self::Study => "#/study".into(),
            Self::Training => "#/study/training".into(),
            Self::Results => "#/study/results".into(),
            Self::Review(name) => format!("#/study/review/{}", js_sys::encode_uri_component(name)),
            Self::Session(tab) => {
                format!("#/session/{}", TABS.iter().find(|it| it.0 == *tab).map_or("", |it| it.1))
            }
            Self::Protocol(file) => format!("#/protocol/{}", js_sys::encode_uri_component(file)),
        }
    }

    /// Whether the study tools, which are a program of their own, show this screen.
    pub fn is_study_tool(&self) -> bool {
        matches!(self, Self::Study | Self::Review(_) | Self::Training | Self::Results)
    }

    /// As a click on a link to it would.
    pub fn visit(&self) {
        let _ = window().location().set_hash(&self.href());
    }

    /// The same, but in the place of the present one, so that Back does not return to that.
    pub fn replace(&self) {
        let _ = window().location().replace(&self.href());
    }

    /// The address that the browser shows.
    pub fn now() -> Self {
        Self::parse(&window().location().hash().unwrap_or_default())
    }

    /// The address that the browser shows, from now on.
    pub fn follow() -> Memo<Self> {
        let read = || window().location().hash().unwrap_or_default();
        let hash = RwSignal::new(read());
        window_event_listener(ev::hashchange, move |_| hash.set(read()));
        Memo::new(move |_| Self::parse(&hash.read()))
    }
}

/// Whether the address has this word after its `?`.
pub fn has_flag(name: &str) -> bool {
    let query = window().location().search().unwrap_or_default();
    query.split(['?', '&']).any(|part| part.split('=').next() == Some(name))
}

/// Whether the address ends in `?demo`. That is taken off, or a reload on a later drive would put
/// the simulated driver in the real one's place.
pub fn take_demo_link() -> bool {
    let location = window().location();
    let is_demo = has_flag("demo");
    if let (true, Ok(history), Ok(path)) = (is_demo, window().history(), location.pathname()) {
        let _ = history.replace_state_with_url(&JsValue::NULL, "", Some(&path));
    }
    is_demo
}
