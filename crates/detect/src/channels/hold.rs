/// Samples that the beat detector takes at once, on the stack.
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

    /// Returns the part of `block` that the samples fill. They must fit.
    pub fn fill<'a>(&mut self, block: &'a mut [f64], samples: &[f32]) -> &'a mut [f64] {
        let block = &mut block[..samples.len()];
        // Without a gap no sample depends on the one before, and several are done at once.
        let is_whole = samples.iter().fold(true, |is_whole, sample| is_whole & sample.is_finite());
        let pairs = block.iter_mut().zip(samples);
        match self.offset.filter(|_| is_whole) {
            Some(offset) => pairs.for_each(|(slot, &sample)| *slot = f64::from(sample) - offset),
            None => pairs.for_each(|(slot, &sample)| *slot = self.step(sample)),
        }
        self.held = block.last().copied().unwrap_or(self.held);
        block
    }
}
