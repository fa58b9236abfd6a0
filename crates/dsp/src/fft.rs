//! The power in each bin of a real signal's Fourier transform.

use std::sync::Arc;

use num_complex::Complex32;
use rustfft::{
    Fft, FftDirection, FftPlanner,
    algorithm::{
        BluesteinsAlgorithm, Radix4,
        butterflies::{Butterfly4, Butterfly8},
    },
};

use crate::turn::around_the_circle;

const CACHE_LINE_BYTES: usize = 64;
/// Values to spare in a buffer, so that it can begin on a cache line.
const SLACK: usize = CACHE_LINE_BYTES / size_of::<Complex32>();

/// An even length takes a complex transform of half of it, with the odd samples as imaginary parts.
#[derive(Clone)]
pub(crate) struct RealFft {
    fft: Arc<dyn Fft<f32>>,
    /// What joins the transforms of the even and the odd samples, for the lower half of the bins.
    /// Empty for an odd length.
    twiddles: Vec<Complex32>,
    /// With one more value than the transform has, since its first is its own mirror image.
    buffer: Vec<Complex32>,
    scratch: Vec<Complex32>,
}

impl RealFft {
    /// `len` is 2 or more.
    pub fn new(len: usize) -> Self {
        // The planner links every algorithm that rustfft has, and the page would have to download them.
        if cfg!(target_family = "wasm") {
            Self::compact(len)
        } else {
            Self::planned_by(|len| FftPlanner::new().plan_fft_forward(len), len)
        }
    }

    /// The browser's plan, on any computer.
    pub fn compact(len: usize) -> Self {
        Self::planned_by(compact_plan, len)
    }

    fn planned_by(plan: impl FnOnce(usize) -> Arc<dyn Fft<f32>>, len: usize) -> Self {
        let pairs = if len.is_multiple_of(2) { len / 2 } else { 0 };
        let fft = plan(len - pairs);
        let twiddles =
            around_the_circle(len).map(|it| Complex32::new(-it.im as f32, -it.re as f32));
        Self {
            twiddles: twiddles.take(pairs.div_ceil(2)).collect(),
            buffer: vec![Complex32::ZERO; fft.len() + 1 + SLACK],
            scratch: vec![Complex32::ZERO; fft.get_inplace_scratch_len() + SLACK],
            fft,
        }
    }

    /// How many samples it transforms.
    pub fn len(&self) -> usize {
        if self.twiddles.is_empty() { self.fft.len() } else { 2 * self.fft.len() }
    }

    /// Has `fill` write all [`Self::len`] samples, and sets `powers` to each bin's squared size plus
    /// its mirror image's. They run from zero to Nyquist, which alone have no mirror image.
    #[inline(always)]
    pub fn one_sided_powers(&mut self, fill: impl FnOnce(&mut [f32]), powers: &mut [f32]) {
        let len = self.len();
        let Self { fft, twiddles, buffer, scratch } = self;
        let (buffer, scratch) = (aligned(buffer), aligned(scratch));
        let values: &mut [f32] = bytemuck::cast_slice_mut(buffer);
        fill(&mut values[..len]);
        if twiddles.is_empty() {
            for index in (0..len).rev() {
                (values[2 * index], values[2 * index + 1]) = (values[index], 0.0);
            }
        }
        let last = fft.len();
        fft.process_with_scratch(&mut buffer[..last], scratch);
        if twiddles.is_empty() {
            powers.iter_mut().zip(buffer).for_each(|(power, bin)| *power = 2.0 * bin.norm_sqr());
            return powers[0] /= 2.0;
        }
        if last.is_multiple_of(2) {
            powers[last / 2] = 2.0 * buffer[last / 2].norm_sqr();
        }
        // A bin and its mirror image are made of the same two values.
        buffer[last] = buffer[0];
        let first_mirror = last + 1 - twiddles.len();
        let (low_powers, mirror_powers) = powers[..=last].split_at_mut(first_mirror);
        let (bins, mirrors) = buffer.split_at_mut(first_mirror);
        // With everything read forwards, the compiler works on several bins at once. So it does when it
        // reverses plain numbers, which also swaps each value's two parts.
        bytemuck::cast_slice_mut::<_, f32>(mirrors).reverse();
        let pairs = bins.iter().zip(&*mirrors).zip(&*twiddles);
        for ((power, mirror_power), ((bin, mirror), twiddle)) in
            low_powers.iter_mut().zip(&mut *mirror_powers).zip(pairs)
        {
            let conjugate = Complex32::new(mirror.im, -mirror.re);
            let (even, odd) = (bin + conjugate, twiddle * (bin - conjugate));
            *power = 0.5 * (even + odd).norm_sqr();
            *mirror_power = 0.5 * (even - odd).norm_sqr();
        }
        mirror_powers.reverse();
        powers[0] /= 2.0;
        powers[last] /= 2.0;
    }
}

/// Any length from two algorithms: radix 4 for powers of two, and Bluestein's on top for the rest.
fn compact_plan(len: usize) -> Arc<dyn Fft<f32>> {
    if len < 4 || !len.is_power_of_two() {
        let inner = compact_plan((2 * len).next_power_of_two().max(4));
        return Arc::new(BluesteinsAlgorithm::new(len, inner));
    }
    let base: Arc<dyn Fft<f32>> = if len.ilog2().is_multiple_of(2) {
        Arc::new(Butterfly4::new(FftDirection::Forward))
    } else {
        Arc::new(Butterfly8::new(FftDirection::Forward))
    };
    Arc::new(Radix4::new_with_base(len.ilog2() / 2 - 1, base))
}

/// Without its slack. A wide vector that lies across two cache lines takes two reads.
#[inline(always)]
fn aligned(buffer: &mut [Complex32]) -> &mut [Complex32] {
    let (start, len) = (buffer.as_ptr().align_offset(CACHE_LINE_BYTES), buffer.len() - SLACK);
    &mut buffer[start.min(SLACK)..][..len]
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use num_complex::Complex64;

    use super::*;

    #[test]
    fn the_native_and_the_browsers_plan_agree_with_the_definition() {
        for len in (2..70).chain([125, 256, 397, 500, 512, 1000, 1024]) {
            let samples: Vec<f32> = (0..len).map(|i| ((i * i + 3) % 17) as f32 - 7.5).collect();
            let exact = |bin: usize| {
                let turn = |i: usize| Complex64::cis(-TAU * (bin * i) as f64 / len as f64);
                (0..len).map(|i| f64::from(samples[i]) * turn(i)).sum::<Complex64>().norm()
            };
            for mut fft in [RealFft::new(len), RealFft::compact(len)] {
                let mut powers = vec![0.0; len / 2 + 1];
                fft.one_sided_powers(|input| input.copy_from_slice(&samples), &mut powers);
                for (bin, power) in powers.into_iter().enumerate() {
                    let sides = if bin == 0 || 2 * bin == len { 1.0 } else { 2.0 };
                    let error = f64::from(power / sides).sqrt() - exact(bin);
                    assert!(error.abs() < 1e-5 * len as f64, "bin {bin} of {len}: {error}");
                }
            }
        }
    }
}
