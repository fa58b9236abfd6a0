//! The browser's own file system for this page (OPFS), from the page or a worker.
//!
//! A file has one writer at a time, by the browser's lock, so two tabs cannot damage each other.
//! Whoever takes that lock also holds a Web Lock, which others can see without taking anything.

use gloo_timers::future::TimeoutFuture;
use js_sys::{AsyncIterator, Date, IteratorNext, Math, Promise, Reflect, Uint8Array};
use wakeful_recording::log::EXTENSION;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    File, FileSystemDirectoryHandle, FileSystemFileHandle, FileSystemGetDirectoryOptions,
    FileSystemGetFileOptions, FileSystemWritableFileStream, StorageManager,
};

use super::{
    file_error::FileError,
    locks::{self, LockGuard},
    optional::{navigator_part, property},
    streams::OpenFile,
};

const LETTING_GO_S: f64 = 0.2;
/// A worker that hangs keeps its lock for 2 s after it has been told to end.
const DYING_S: f64 = 15.0;
const RETRY_MS: u32 = 40;

/// One of Wakeful's folders in that file system.
#[derive(Clone, Copy)]
pub enum Folder {
    Recordings,
    /// An empty file of the same name marks an import or an export that has not finished.
    Unfinished,
    /// Files on their way in or out.
    Scratch,
    Models,
    /// What it takes to resume a drive whose page has died.
    Drives,
    /// What had yet to reach a recording.
    Unstored,
}

/// How much more the browser will store.
#[derive(Clone, Copy, PartialEq)]
pub struct Space {
    pub free_bytes: f64,
    /// The browser will not clear it to make room.
    pub is_persistent: bool,
}

/// What a promise of the file system gives.
pub async fn settled<T: JsCast>(promise: impl Into<JsValue>) -> Result<T, FileError> {
    let promise: Promise = promise.into().unchecked_into();
    JsFuture::from(promise).await.map(JsCast::unchecked_into).map_err(FileError::from)
}

fn manager() -> Result<StorageManager, FileError> {
    let manager =
        navigator_part("storage").filter(|manager| property(manager, "getDirectory").is_some());
    Ok(manager.ok_or(FileError::NoStorage)?.unchecked_into())
}

/// Only the page can ask. The browser may say no, which [`space`] shows.
pub async fn ask_to_persist() -> Option<()> {
    settled::<JsValue>(manager().ok()?.persist().ok()?).await.ok().map(drop)
}

pub async fn space() -> Option<Space> {
    let manager = manager().ok()?;
    let estimate: JsValue = settled(manager.estimate().ok()?).await.ok()?;
    let bytes = |name: &str| Reflect::get(&estimate, &name.into()).ok()?.as_f64();
    let is_persistent = settled::<JsValue>(manager.persisted().ok()?).await.ok()?.is_truthy();
    Some(Space { free_bytes: (bytes("quota")? - bytes("usage")?).max(0.0), is_persistent })
}

/// Unique, and in order of time.
pub fn new_name() -> String {
    format!("{:014}-{:08x}.{EXTENSION}", Date::now() as u64, (Math::random() * 4e9) as u32)
}

/// A model's title is kept in its name, so that its file stays as it came.
pub fn name_from_title(title: &str) -> String {
    let title: String = title.chars().take(60).collect();
    format!("{:014}-{}", Date::now() as u64, js_sys::encode_uri_component(&title))
}

pub fn title_from_name(name: &str) -> String {
    let title = name.split_once('-').map_or(name, |(_, title)| title);
    js_sys::decode_uri_component(title).map_or(title.into(), Into::into)
}

pub fn created_ms(name: &str) -> Option<f64> {
    name.split_once('-')?.0.parse().ok()
}

pub async fn names_in(folder: &FileSystemDirectoryHandle) -> Result<Vec<String>, FileError> {
    let keys: AsyncIterator = folder.keys().unchecked_into();
    let mut names = Vec::new();
    loop {
        let next: IteratorNext = settled(keys.next()?).await?;
        match next.value().as_string() {
            Some(name) if !next.done() => names.push(name),
            _ => return Ok(names),
        }
    }
}

impl Folder {
    pub async fn names(self) -> Result<Vec<String>, FileError> {
        names_in(&self.handle().await?).await
    }

    /// Without the browser's own files, for writes that are under way. A failure gives none.
    pub async fn whole_names(self) -> Vec<String> {
        let mut names = self.names().await.unwrap_or_default();
        names.retain(|name| !name.ends_with(".crswap"));
        names
    }

    /// As it is now; it cannot be read once it has changed.
    pub async fn file(self, name: &str) -> Result<File, FileError> {
        settled(self.entry(name, false).await?.get_file()).await
    }

    /// In a worker only. Writing goes on from the end of what is there.
    async fn append(self, name: &str) -> Result<OpenFile, FileError> {
        let (entry, lock) = (self.entry(name, false).await?, self.mark_in_use(name).await);
        OpenFile::new(settled(entry.create_sync_access_handle()).await?, lock)
    }

    /// Made if it is missing.
    pub async fn replaceable(self, name: &str) -> Result<Replaceable, FileError> {
        self.entry(name, true).await.map(Replaceable)
    }

    /// Shows others that the file is in use. It keeps nobody out.
    pub async fn mark_in_use(self, name: &str) -> Option<LockGuard> {
        locks::lock_shared(&[self.name(), name].join("/")).await
    }

    pub async fn is_in_use(self, name: &str) -> bool {
        locks::is_held(&[self.name(), name].join("/")).await
    }

    pub async fn create(self, name: &str) -> Result<OpenFile, FileError> {
        self.entry(name, true).await?;
        self.wait_for(name).await
    }

    /// As [`Self::append`], but allowing for a worker that is just letting go of the file.
    pub async fn wait_for(self, name: &str) -> Result<OpenFile, FileError> {
        self.append_within(name, LETTING_GO_S).await
    }

    /// The same, allowing for a worker that has died.
    pub async fn take_over(self, name: &str) -> Result<OpenFile, FileError> {
        self.append_within(name, DYING_S).await
    }

    async fn append_within(self, name: &str, patience_s: f64) -> Result<OpenFile, FileError> {
        let until_s = super::now_s() + patience_s;
        loop {
            let is_last_try = super::now_s() >= until_s;
            match self.append(name).await {
                Err(FileError::InUse) if !is_last_try => TimeoutFuture::new(RETRY_MS).await,
                outcome => return outcome,
            }
        }
    }

    pub async fn remove(self, name: &str) -> Result<(), FileError> {
        settled::<JsValue>(self.handle().await?.remove_entry(name)).await.map(drop)
    }

    async fn entry(self, name: &str, creates: bool) -> Result<FileSystemFileHandle, FileError> {
        let options = FileSystemGetFileOptions::new();
        options.set_create(creates);
        settled(self.handle().await?.get_file_handle_with_options(name, &options)).await
    }

    /// Named for Wakeful, since other pages may share the origin.
    fn name(self) -> &'static str {
        match self {
            Self::Recordings => "wakeful-recordings",
            Self::Unfinished => "wakeful-unfinished",
            Self::Models => "wakeful-models",
            Self::Scratch => "wakeful-scratch",
            Self::Drives => "wakeful-drives",
            Self::Unstored => "wakeful-unstored",
        }
    }

    async fn handle(self) -> Result<FileSystemDirectoryHandle, FileError> {
        let root: FileSystemDirectoryHandle = settled(manager()?.get_directory()).await?;
        let options = FileSystemGetDirectoryOptions::new();
        options.set_create(true);
        settled(root.get_directory_handle_with_options(self.name(), &options)).await
    }
}

/// A file that is written whole each time.
pub struct Replaceable(FileSystemFileHandle);

impl Replaceable {
    /// The file has its old contents until it has all of the new.
    pub async fn replace(&self, bytes: &[u8]) -> Result<(), FileError> {
        let stream: FileSystemWritableFileStream = settled(self.0.create_writable()).await?;
        let writing = stream.write_with_buffer_source(&Uint8Array::from(bytes));
        settled::<JsValue>(writing?).await?;
        settled::<JsValue>(stream.close()).await.map(drop)
    }
}
