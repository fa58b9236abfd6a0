//! Reading and writing every file format.

mod edf;
mod export;
mod log;
mod opening;
mod tables;
mod timing;
