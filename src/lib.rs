//! The Wakeful page and its workers: the only code that touches the browser.
#![cfg(target_arch = "wasm32")]

mod address;
mod board_kind;
mod bridge;
mod browser;
mod charts;
mod choices;
mod messages;
mod notation;
mod preferences;
mod state;
mod views;
mod words;
mod worker;

pub use views::{DeferredViews, mount_page, mount_split_page, mount_study_tools};
pub use worker::{run_file_worker, run_worker};
