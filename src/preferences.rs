//! The user's settings, which are kept in the browser between visits.

use leptos::prelude::window;
use serde::{Deserialize, Serialize};
use wakeful_boards::{FrameLayout, Protocol};
use wakeful_recording::Role;
use wakeful_session::{Language, Plan, Settings, from_json_leniently};

use crate::{
    board_kind::BoardKind,
    browser::{gamepad::GamepadButton, local_storage},
    messages::Setup,
};

const KEY: &str = "wakeful.preferences.v1";

/// The page's colours. Night comes first, whatever the system's setting: a bright screen ruins a
/// driver's night vision.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Theme {
    Night,
    Day,
}

/// What the other preferences do not say of the last board that passed a closure check.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct LastSetUp {
    #[serde(rename = "kit")]
    pub board_kind: BoardKind,
    pub rate_hz: Option<f64>,
    pub ble_id: Option<String>,
    pub has_buzzer: bool,
}

/// What is remembered between visits. A field that is missing or unreadable takes its default.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    #[serde(rename = "kit")]
    pub board_kind: BoardKind,
    /// What the user's own sketch sends; `None` leaves it to be recognised.
    pub protocol: Option<Protocol>,
    /// Kept apart, so that it outlasts a try of another protocol.
    pub frame: FrameLayout,
    /// A BLE module's service UUID, as typed.
    pub service: String,
    /// The [`Port::id`](crate::browser::serial::Port::id) that was opened last.
    pub port: String,
    pub buzzer_port: String,
    /// The one chosen, or else the last that worked.
    pub baud: u32,
    pub finds_baud: bool,
    /// The channels of the last board whose roles were changed.
    pub roles: Vec<(String, Role)>,
    pub session: Settings,
    /// The stored models that are in use, by name.
    pub models: Vec<String>,
    pub plan: Plan,
    pub records_boards: bool,
    pub records_demo: bool,
    pub theme: Theme,
    /// How the traces are shown.
    pub span_s: u32,
    pub shows_filtered: bool,
    /// `None` until one is chosen.
    pub language: Option<Language>,
    pub answers_by_voice: bool,
    /// Until one is chosen, no button of a gamepad is the driver's key.
    pub gamepad_button: Option<GamepadButton>,
    pub last_set_up: Option<LastSetUp>,
}

impl Default for Preferences {
    fn default() -> Self {
        Self {
            board_kind: BoardKind::default(),
            protocol: None,
            frame: FrameLayout::default(),
            service: String::new(),
            port: String::new(),
            buzzer_port: String::new(),
            // That of the stock Arduino examples, and of an HC-05 from the factory.
            baud: 9600,
            finds_baud: true,
            roles: Vec::new(),
            session: Settings::default(),
            models: Vec::new(),
            plan: Plan::default(),
            records_boards: true,
            records_demo: false,
            theme: Theme::Night,
            span_s: 10,
            shows_filtered: true,
            language: None,
            answers_by_voice: false,
            gamepad_button: None,
            last_set_up: None,
        }
    }
}

impl Preferences {
    pub fn setup(&self) -> Setup {
        Setup { settings: self.session, models: self.models.clone(), blink_baseline: None }
    }

    /// The protocol's, or else the one chosen here, or else the browser's.
    pub fn language(&self) -> Language {
        let of_browser = || Language::from_tag(&window().navigator().language()?);
        self.plan.language.or(self.language).or_else(of_browser).unwrap_or_default()
    }

    pub fn board_protocol(&self) -> Option<Protocol> {
        self.board_kind.protocol().or(match &self.protocol {
            Some(Protocol::Frame(_)) => Some(Protocol::Frame(self.frame.clone())),
            other => other.clone(),
        })
    }

    /// The baud rate to open a port at.
    pub fn first_baud(&self) -> u32 {
        let usual = self.board_protocol().map_or(&[][..], |protocol| protocol.bauds());
        let is_unlikely = self.finds_baud && !usual.contains(&self.baud);
        usual.first().copied().filter(|_| is_unlikely).unwrap_or(self.baud)
    }

    pub fn load() -> Self {
        Self::from_json(&local_storage::read(KEY).unwrap_or_default())
    }

    /// A browser that refuses storage just starts from the defaults next time.
    pub fn save(&self) {
        local_storage::write(KEY, &self.to_json());
    }

    pub fn from_json(json: &str) -> Self {
        from_json_leniently(json)
    }

    /// Only a map whose keys are not text could fail, and there is none.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }
}
