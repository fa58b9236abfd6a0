//! A file in the browser's storage that follows a value, from the page.

use std::{cell::Cell, rc::Rc};

use leptos::task::spawn_local;

use super::{
    locks::LockGuard,
    storage::{Folder, Replaceable},
};

/// From its first write until it is dropped, others see the file as in use. A write that fails
/// leaves the old contents.
pub struct KeptFile(Rc<Shared>);

struct Shared {
    folder: Folder,
    name: String,
    lock: Cell<Option<LockGuard>>,
    /// Kept, since finding it takes as long as writing it.
    file: Cell<Option<Replaceable>>,
    /// The contents that wait for their turn.
    next: Cell<Option<Option<Vec<u8>>>>,
    is_writing: Cell<bool>,
}

impl KeptFile {
    pub fn new(folder: Folder, name: &str) -> Self {
        Self(Rc::new(Shared {
            folder,
            name: name.into(),
            lock: Cell::default(),
            file: Cell::default(),
            next: Cell::default(),
            is_writing: Cell::default(),
        }))
    }

    /// `None` removes the file. Of the contents that come during a write, only the last are written.
    pub fn set(&self, contents: Option<Vec<u8>>) {
        self.0.next.set(Some(contents));
        if !self.0.is_writing.replace(true) {
            let shared = Rc::clone(&self.0);
            spawn_local(async move {
                while let Some(contents) = shared.next.take() {
                    shared.write(contents).await;
                }
                shared.is_writing.set(false);
            });
        }
    }
}

impl Shared {
    async fn write(&self, contents: Option<Vec<u8>>) -> Option<()> {
        let (folder, name, known) = (self.folder, &self.name, self.file.take());
        let Some(contents) = contents else { return folder.remove(name).await.ok() };
        self.lock.set(match self.lock.take() {
            Some(lock) => Some(lock),
            None => folder.mark_in_use(name).await,
        });
        let file = match known {
            Some(file) => file,
            None => folder.replaceable(name).await.ok()?,
        };
        file.replace(&contents).await.ok()?;
        self.file.set(Some(file));
        Some(())
    }
}
