//! The Wakeful page and its workers: the only code that touches the browser.
#![cfg(target_arch = "wasm32")]

mod browser;
mod charts;
mod lab;
mod library;
mod messages;
mod monitor;
mod sorting;
mod views;
mod worker;

pub use views::mount_page;
pub use worker::{run_file_worker, run_worker};
