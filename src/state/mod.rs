//! What the page and the study tools hold. Views read it, and ask for a change by calling a method.

pub mod lab;
pub mod library;
pub mod monitor;
mod read_only;
