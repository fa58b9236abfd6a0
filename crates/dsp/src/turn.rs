use std::{f64::consts::TAU, iter::successors};

use num_complex::Complex64;

/// The points that divide the unit circle into `steps`, from 1 and anticlockwise. Each is turned on
/// from the last, which is several times quicker than a sine, and far more exact than an `f32`.
pub(crate) fn around_the_circle(steps: usize) -> impl Iterator<Item = Complex64> {
    let step = Complex64::cis(TAU / steps as f64);
    successors(Some(Complex64::ONE), move |point| Some(point * step)).take(steps)
}
