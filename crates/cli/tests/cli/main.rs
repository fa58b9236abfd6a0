//! The built program, run as a user runs it.

mod contract;
mod decode;
mod folder;
mod formats;
mod methods;
mod serve;
