//! Filters and spectra, against SciPy and as streams; and the loops of the networks' layers.

mod designs;
mod layers;
mod scipy;
mod streams;
