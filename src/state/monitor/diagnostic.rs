//! The diagnostic file, with which a user reports a board that is not understood.

use leptos::prelude::*;
use wakeful_boards::diagnostic::Capture;

use super::Monitor;
use crate::browser::{file_error::FileError, files};

impl Monitor {
    pub fn save_diagnostic(self) -> Result<(), FileError> {
        let problem = self
            .shown
            .link
            .with_untracked(|link| Some(link.as_ref()?.problem.as_ref()?.to_string()));
        let notes = [
            ("browser", &*window().navigator().user_agent().unwrap_or_default()),
            ("board", self.preferences.read_untracked().board_kind.label()),
            ("problem", problem.as_deref().unwrap_or("none")),
        ];
        files::download_text(
            "wakeful-diagnostic.txt",
            &self.board.capture.read_value().to_text(&notes),
        )
    }

    pub(super) fn begin_capture(self, rate_hz: Option<f64>) {
        let protocol = self.preferences.read_untracked().board_protocol();
        self.board.capture.set_value(Capture::new(protocol, rate_hz));
    }
}
