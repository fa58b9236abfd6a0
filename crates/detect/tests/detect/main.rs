//! The engine, on made-up signals and simulated drivers.

mod body;
mod eeg;
mod eog_stories;
mod simulated_drives;
