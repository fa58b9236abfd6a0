//! Whole sessions in virtual time.

mod answers;
mod board;
mod check;
mod disk;
mod driving;
mod guide;
mod history;
mod link_faults;
mod page;
mod preview;
mod released_names;
mod repair;
mod replay;
mod sequence;
mod story;
mod study;
mod supervisor;
mod wired;
