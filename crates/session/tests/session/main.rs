//! Whole sessions in virtual time.

mod board;
mod guide;
mod history;
mod replay;
mod study;
