//! The recording under review. It is not kept locked, so that it can be exported meanwhile.

use std::{
    cell::{Cell, RefCell},
    io::{self, Read, Seek, SeekFrom},
    rc::Rc,
};

use wakeful_recording::{import, log};
use wakeful_study::{editing::Change, review::Review};

use super::global::Outcome;
use crate::{
    browser::{storage::Folder, streams::FileReader},
    messages::JobReply,
};

/// A locked file is read several times as fast, which is worth the lock from this size on.
const LARGE_BYTES: f64 = 20e6;

/// Lets the file behind an open log be exchanged. The log seeks before each read.
#[derive(Clone)]
struct SharedFile(Rc<RefCell<Box<dyn import::File>>>);

impl Read for SharedFile {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.0.borrow_mut().read(out)
    }
}

impl Seek for SharedFile {
    fn seek(&mut self, from: SeekFrom) -> io::Result<u64> {
        self.0.borrow_mut().seek(from)
    }
}

/// A recording that has been indexed once, and is then read and changed on request.
pub struct OpenReview {
    name: String,
    file: SharedFile,
    review: RefCell<Review>,
    /// The file's size when the review last agreed with it.
    known_bytes: Cell<f64>,
}

impl OpenReview {
    pub async fn open(name: String) -> Outcome<(Self, JobReply)> {
        let snapshot = Folder::Recordings.file(&name).await?;
        let known_bytes = snapshot.size();
        let is_large = known_bytes > LARGE_BYTES;
        let locked = if is_large { Folder::Recordings.wait_for(&name).await.ok() } else { None };
        let file: Box<dyn import::File> = match locked {
            Some(locked) => Box::new(locked),
            None => Box::new(FileReader::new(snapshot)),
        };
        let file = SharedFile(Rc::new(file.into()));
        let source = scan(&file)?;
        let mut description = source.description().clone();
        // A day has a hundred thousand, and each view brings those that it shows.
        description.annotations = Vec::new();
        let open = Self {
            name,
            file,
            review: Review::new(source).into(),
            known_bytes: known_bytes.into(),
        };
        open.reopen().await?;
        Ok((open, JobReply::Opened(description.into())))
    }

    pub async fn read<T>(&self, act: impl FnOnce(&mut Review) -> Outcome<T>) -> Outcome<T> {
        self.reopen().await?;
        act(&mut self.review.borrow_mut())
    }

    /// The change shows only once it is in the file.
    pub async fn change(&self, change: Change) -> Outcome<Vec<log::Mark>> {
        let mut end_of_log = Folder::Recordings.wait_for(&self.name).await?;
        // Under the lock, so that no other tab's edit comes between.
        self.reopen().await?;
        let edit = {
            let mut review = self.review.borrow_mut();
            let source = review.source();
            let contents = source.log().ok_or("it is not a Wakeful log")?;
            change.edit(contents, source.description().duration_s())?
        };
        log::append_edit(&mut end_of_log, &edit)?;
        self.known_bytes.set(end_of_log.seek(SeekFrom::End(0))? as f64);
        self.review.borrow_mut().source().apply(edit.clone());
        Ok(edit.added)
    }

    /// A file that is read without its lock cannot be read once it has changed.
    async fn reopen(&self) -> Outcome<()> {
        let snapshot = Folder::Recordings.file(&self.name).await?;
        let bytes = snapshot.size();
        *self.file.0.borrow_mut() = Box::new(FileReader::new(snapshot));
        // Another tab has added to it.
        if bytes != self.known_bytes.get() {
            self.review.replace(Review::new(scan(&self.file)?));
            self.known_bytes.set(bytes);
        }
        Ok(())
    }
}

fn scan(file: &SharedFile) -> Outcome<import::Source<'static>> {
    let mut options = import::Options::default();
    options.outlines = true;
    Ok(import::open(file.clone(), &options)?)
}
