//! Streaming filters, resampling and spectra. Everything here is causal, and no result depends
//! on how its input was chunked.

mod design;
mod extremes;
mod fft;
mod filter;
mod fir;
mod remez;
mod resample;
mod section;
mod spectrum;
mod statistics;
mod window;

pub use design::{Design, DesignError, Designed, LowPass};
pub use extremes::extremes;
pub use filter::Filter;
pub use fir::Fir;
pub use resample::Resampler;
pub use spectrum::{MeanSpectrum, Periodogram, Spectrum, decibels_from_power};
pub use statistics::{dot, median, pearson, spearman, upper_median};
pub use window::SlidingWindow;
