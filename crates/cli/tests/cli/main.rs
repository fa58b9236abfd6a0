//! The built program, run as a user runs it.

mod binary_formats;
mod contract;
mod decode;
mod folder;
mod formats;
mod methods;
mod samples;
mod serve;
