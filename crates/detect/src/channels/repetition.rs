//! A board or a link that is stuck can send its last buffer for ever. That has the spectrum of a
//! head, and may hold a blink.

use wakeful_dsp::SlidingWindow;

/// Nothing alive gives this much of its signal twice, to the last bit.
const REPEATED_S: f64 = 2.0;
const LONGEST_BUFFER_S: f64 = 10.0;

pub(super) struct Repetition {
    recent: SlidingWindow,
    repeated_len: usize,
}

impl Repetition {
    pub fn new(rate_hz: f64) -> Self {
        let recent =
            SlidingWindow::new(((LONGEST_BUFFER_S + REPEATED_S) * rate_hz).ceil() as usize);
        Self { recent, repeated_len: (REPEATED_S * rate_hz) as usize }
    }

    pub fn push(&mut self, sample: f32) {
        self.recent.push(sample);
    }

    /// Whether the latest samples have all come before, in the same order.
    pub fn is_repeating(&self) -> bool {
        let Some((_, earlier)) = self.recent.samples().split_last() else { return false };
        let latest = self.recent.latest(self.repeated_len);
        memchr::memmem::find(bytemuck::cast_slice(earlier), bytemuck::cast_slice(latest)).is_some()
    }
}
