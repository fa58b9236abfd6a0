//! The built program, run as a user runs it.

mod binary_formats;
mod contract;
mod decode;
mod folder;
mod formats;
mod fuzz;
mod methods;
mod mutate;
mod samples;
mod serve;
mod study;
mod udp;
