//! Whole sessions in virtual time.

mod board;
mod check;
mod disk;
mod guide;
mod history;
mod replay;
mod study;
