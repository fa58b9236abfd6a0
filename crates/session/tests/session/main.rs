//! Whole sessions in virtual time.

mod board;
mod check;
mod disk;
mod guide;
mod history;
mod link_faults;
mod replay;
mod study;
mod wired;
