//! What has happened in a session that the user should know of.

use leptos::prelude::*;

use crate::state::read_only::ReadOnly;

/// Sentences that stay on screen until they are dismissed.
#[derive(Clone, Copy, Default)]
pub struct Notes(ReadOnly<Vec<String>>);

impl Notes {
    /// The latest last. It is tracked.
    pub fn all(self) -> Vec<String> {
        self.0.get()
    }

    pub fn dismiss(self, note: &str) {
        self.0.write().retain(|other| other != note);
    }

    /// One that is there already moves to the end.
    pub(in crate::state::monitor) fn add(self, note: String) {
        self.0.update(|notes| {
            notes.retain(|earlier| *earlier != note);
            notes.push(note);
        });
    }

    pub(in crate::state::monitor) fn clear(self) {
        self.0.set(Vec::new());
    }
}
