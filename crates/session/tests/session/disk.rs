//! A disk in memory, which can be read while it is written and can fill up.

use std::{
    cell::{Cell, RefCell},
    io::{self, Write},
    rc::Rc,
};

#[derive(Clone, Default)]
pub struct Disk {
    pub bytes: Rc<RefCell<Vec<u8>>>,
    pub is_full: Rc<Cell<bool>>,
    /// What follows `bytes` until anything else is written.
    draft: Rc<RefCell<Vec<u8>>>,
    /// Where it passes all that is written to it.
    successor: Rc<RefCell<Option<Disk>>>,
}

impl Disk {
    pub fn write_draft(&self, bytes: &[u8]) -> io::Result<()> {
        self.draft.replace(bytes.into());
        Ok(())
    }

    /// To whoever opens the file next, a draft is part of it.
    pub fn keep_draft(&self) {
        self.bytes.borrow_mut().extend(self.draft.take());
    }

    /// As a file that has been opened at last takes over from memory.
    pub fn move_to(&self, other: &Self) {
        other.bytes.borrow_mut().extend(self.bytes.take());
        self.successor.replace(Some(other.clone()));
    }

    pub fn contents(&self) -> Vec<u8> {
        [&self.bytes.borrow()[..], &self.draft.borrow()].concat()
    }
}

impl Write for Disk {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Some(successor) = &mut *self.successor.borrow_mut() {
            return successor.write(bytes);
        }
        if self.is_full.get() {
            return Err(io::Error::other("the disk is full"));
        }
        self.draft.take();
        self.bytes.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
