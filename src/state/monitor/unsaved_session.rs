//! A protocol's recording that its participant has yet to save. It is remembered over a reload.

use gloo_timers::future::TimeoutFuture;
use serde::{Deserialize, Serialize};

use crate::{
    browser::{file_error::FileError, files, local_storage, storage::Folder},
    state::library::Metadata,
};

const KEY: &str = "wakeful.unsaved-session.v1";
/// The worker has 3 s to close the recording.
const CLOSING_TRIES: u32 = 50;
const CLOSING_POLL_MS: u32 = 100;

#[derive(Clone, Serialize, Deserialize)]
pub struct UnsavedSession {
    /// In the library.
    pub(super) name: String,
    pub(super) file_name: String,
}

impl UnsavedSession {
    /// `None` too if its recording has been deleted, or has left the browser in another way.
    pub async fn load() -> Option<Self> {
        let session: Self = serde_json::from_str(&local_storage::read(KEY)?).ok()?;
        let is_there = Folder::Recordings.names().await.ok()?.contains(&session.name);
        (is_there && !Metadata::load().was_exported(&session.name)).then_some(session)
    }

    pub(super) fn remember(&self) {
        if let Ok(json) = serde_json::to_string(self) {
            local_storage::write(KEY, &json);
        }
    }

    /// Returns the file's name.
    pub async fn download(self) -> Result<String, FileError> {
        for _ in 0..CLOSING_TRIES {
            if !Folder::Recordings.is_in_use(&self.name).await {
                let file = Folder::Recordings.file(&self.name).await?;
                files::download(&self.file_name, &file)?;
                let mut metadata = Metadata::load();
                metadata.note_exported([(self.name, file.size() as u64)]);
                metadata.save();
                return Ok(self.file_name);
            }
            TimeoutFuture::new(CLOSING_POLL_MS).await;
        }
        Err(FileError::InUse)
    }
}
