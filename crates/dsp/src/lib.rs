//! Streaming filters, resampling and spectra. Everything here is causal, and no result depends
//! on how its input was chunked.
//!
//! A [`Filter`] or a [`Resampler`] takes one sample at a time, and a [`Periodogram`] gives a [`Spectrum`].
//!
//! ```
//! use wakeful_dsp::{Filter, Periodogram};
//!
//! // Alpha at 10 Hz under stronger mains hum, sampled at 250 Hz.
//! let wave = |hz: f64, i: u32| (std::f64::consts::TAU * hz * f64::from(i) / 250.0).sin();
//! let mut notch = Filter::notch(50.0, 2.0, 250.0);
//! let samples: Vec<f32> =
//!     (0..1000).map(|i| notch.step(wave(10.0, i) + 5.0 * wave(50.0, i)) as f32).collect();
//! let mut periodogram = Periodogram::new(250, 250, 250.0);
//! let spectrum = periodogram.latest(&samples).expect("a whole segment");
//! assert!(spectrum.band_power(8.0, 13.0) > 100.0 * spectrum.band_power(45.0, 55.0));
//! ```

#![warn(missing_docs)]

mod design;
#[doc(hidden)]
pub mod elementwise;
mod extremes;
mod fft;
mod filter;
mod fir;
mod pipeline;
mod remez;
mod resample;
mod section;
mod sorting;
mod spectrum;
mod statistics;
mod turn;
mod vectors;
mod window;
#[doc(hidden)]
pub mod winograd;

pub use design::{Design, DesignError, Designed, LowPass};
pub use extremes::extremes;
pub use filter::Filter;
pub use fir::Fir;
pub use resample::Resampler;
pub use sorting::sorted;
pub use spectrum::{MeanSpectrum, Periodogram, Spectrum, decibels_from_power};
pub use statistics::{dot, median, nth_smallest, pearson, spearman, upper_median};
pub use window::SlidingWindow;
