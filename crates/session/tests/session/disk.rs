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
}

impl Write for Disk {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.is_full.get() {
            return Err(io::Error::other("the disk is full"));
        }
        self.bytes.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
