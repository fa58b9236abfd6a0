//! What the library knows beyond its files: the study's design, and what has been exported.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use wakeful_study::design::Design;

use crate::{browser::local_storage, messages::Entry};

const KEY: &str = "wakeful.study.v1";

/// The library's own data. It is kept in local storage, which all tabs share.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Metadata {
    pub design: Design,
    /// By a recording's name, its size when its samples last left the browser.
    exported: BTreeMap<String, u64>,
}

/// Whether a recording's samples would outlast the browser's storage.
#[derive(Clone, Copy, PartialEq)]
pub enum ExportState {
    Never,
    ChangedSince,
    UpToDate,
}

impl Metadata {
    pub fn load() -> Self {
        local_storage::read(KEY)
            .and_then(|json| serde_json::from_str(&json).ok())
            .unwrap_or_default()
    }

    /// If the browser refuses, recordings only show as never exported, which is the safe side.
    pub fn save(&self) {
        if let Ok(json) = serde_json::to_string(self) {
            local_storage::write(KEY, &json);
        }
    }

    /// Takes names of recordings, with their sizes.
    pub fn note_exported(&mut self, recordings: impl IntoIterator<Item = (String, u64)>) {
        self.exported.extend(recordings);
    }

    pub fn was_exported(&self, name: &str) -> bool {
        self.exported.contains_key(name)
    }

    pub fn forget(&mut self, name: &str) {
        self.exported.remove(name);
    }

    /// `None` for a recording that cannot be read just now.
    pub fn export_state(&self, entry: &Entry) -> Option<ExportState> {
        let size = entry.summary()?.file_bytes;
        Some(match self.exported.get(&entry.name) {
            None => ExportState::Never,
            Some(&exported) if exported < size => ExportState::ChangedSince,
            Some(_) => ExportState::UpToDate,
        })
    }
}
