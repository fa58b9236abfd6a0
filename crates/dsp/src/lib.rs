//! Streaming filters, resampling and spectra. Everything here is causal and works a sample at a
//! time, so no result depends on how its input was chunked.

mod design;
mod extremes;
mod filter;
mod fir;
mod remez;
mod resample;
mod spectrum;
mod statistics;
mod window;

pub use design::{Design, DesignError, Designed, LowPass};
pub use extremes::extremes;
pub use filter::Filter;
pub use fir::Fir;
pub use resample::Resampler;
pub use spectrum::{Periodogram, Spectrum, decibels_from_power};
pub use statistics::{pearson, spearman};
pub use window::SlidingWindow;
