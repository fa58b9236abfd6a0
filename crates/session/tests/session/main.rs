//! Whole sessions in virtual time.

mod answers;
mod board;
mod check;
mod disk;
mod driving;
mod history;
mod joined;
mod key;
mod link_faults;
mod page;
mod preview;
mod random_drives;
mod repair;
mod replay;
mod sequence;
mod story;
mod study;
mod supervisor;
mod wired;
