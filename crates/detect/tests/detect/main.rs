//! The engine, on made-up signals and simulated drivers.

mod blind_moments;
mod body;
mod closure_check;
mod eeg;
mod eog_stories;
mod proof;
mod released_models;
mod simulated_drives;
mod story;
