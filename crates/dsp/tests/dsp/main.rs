//! Filters and spectra, against SciPy and as streams.

mod designs;
mod scipy;
mod streams;
