//! The file that a session records into.

use std::{
    cell::RefCell,
    io::{self, Write},
    rc::Rc,
};

use gloo_timers::future::TimeoutFuture;
use wasm_bindgen_futures::spawn_local;

use crate::browser::{file_error::FileError, storage::Folder, streams::OpenFile};

const POLL_MS: u32 = 40;

/// A writer for the recorder, which can be used before its file has been opened.
#[derive(Clone)]
pub struct RecordingFile(Rc<RefCell<State>>);

enum State {
    /// With what is to be written once it is open.
    Opening(Vec<u8>),
    Open {
        file: OpenFile,
        has_draft: bool,
    },
    Failed(FileError),
}

impl RecordingFile {
    pub async fn create(name: &str) -> Result<Self, FileError> {
        let file = Folder::Recordings.create(name).await?;
        Ok(Self(Rc::new(State::Open { file, has_draft: false }.into())))
    }

    /// It takes writes at once, so that monitoring need not wait for a dead worker to let go.
    pub fn take_over(name: String) -> Self {
        let this = Self(Rc::new(State::Opening(Vec::new()).into()));
        let state = Rc::clone(&this.0);
        spawn_local(async move {
            let opened = match Folder::Recordings.create(&name).await {
                Err(FileError::InUse) => Folder::Recordings.take_over(&name).await,
                outcome => outcome,
            };
            let next =
                opened.map_or_else(State::Failed, |file| State::Open { file, has_draft: false });
            if let State::Opening(waiting) = state.replace(next) {
                // A full disk refuses the next write too, which reports it.
                let _ = Self(state).write_all(&waiting);
            }
        });
        this
    }

    /// Whether what is written is only held in memory so far.
    pub fn is_opening(&self) -> bool {
        matches!(*self.0.borrow(), State::Opening(_))
    }

    /// Waits until nothing that was written is still in memory.
    pub async fn settle(self) {
        while self.is_opening() {
            TimeoutFuture::new(POLL_MS).await;
        }
    }

    /// Puts these bytes after the end of the log, until anything else is written.
    pub fn write_draft(&self, bytes: &[u8]) -> io::Result<()> {
        let State::Open { file, has_draft } = &mut *self.0.borrow_mut() else { return Ok(()) };
        *has_draft = true;
        file.replace_rest(bytes)
    }
}

impl Write for RecordingFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &mut *self.0.borrow_mut() {
            State::Opening(waiting) => waiting.write(bytes),
            State::Open { file, has_draft } => {
                let written = file.write(bytes)?;
                if std::mem::take(has_draft) {
                    file.replace_rest(&[])?;
                }
                Ok(written)
            }
            State::Failed(cause) => Err(io::Error::other(cause.to_string())),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match &mut *self.0.borrow_mut() {
            State::Opening(_) => Ok(()),
            State::Open { file, .. } => file.flush(),
            State::Failed(cause) => Err(io::Error::other(cause.to_string())),
        }
    }
}
