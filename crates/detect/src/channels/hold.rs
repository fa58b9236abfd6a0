/// Samples that a filter takes at once, on the stack.
pub(crate) const BLOCK: usize = 128;

/// Readies raw samples for a high-pass.
#[derive(Clone, Debug, Default)]
pub(crate) struct Hold {
    /// Subtracting the first sample spares the high-pass a step the size of the board's offset.
    offset: Option<f64>,
    held: f64,
}

impl Hold {
    /// A lost sample (NaN) is bridged with the one before it.
    #[inline]
    pub fn step(&mut self, sample: f32) -> f64 {
        if sample.is_finite() {
            let sample = f64::from(sample);
            self.held = sample - *self.offset.get_or_insert(sample);
        }
        self.held
    }

    /// Returns the part of `block` that the samples fill.
    pub fn fill<'a>(&mut self, block: &'a mut [f64; BLOCK], samples: &[f32]) -> &'a mut [f64] {
        block.iter_mut().zip(samples).for_each(|(slot, &sample)| *slot = self.step(sample));
        &mut block[..samples.len().min(BLOCK)]
    }
}
