//! Noise that has grown since the last blink may be all that a loose electrode gives, and now and
//! then one of its waves passes for a blink.

/// It has grown this many times, and beyond this share of a blink.
const GROWTH: f32 = 4.0;
const LEAST_NOISE: f32 = 0.035;
/// Three blinks within this time vouch for it.
const THREE_BLINKS_S: f64 = 20.0;

#[derive(Clone, Copy, Default)]
pub(super) struct LooseContact {
    /// In blinks: now, and when the lids were last seen to move.
    pub noise: f32,
    proven_noise: Option<f32>,
    /// The last two blinks in the grown noise.
    blinks_s: [Option<f64>; 2],
}

impl LooseContact {
    pub fn is_suspected(&self) -> bool {
        self.proven_noise.is_some_and(|proven| self.noise > (GROWTH * proven).max(LEAST_NOISE))
    }

    pub fn note_blink(&mut self, at_s: f64) {
        let [earliest_s, last_s] = self.blinks_s;
        if !self.is_suspected() || earliest_s.is_some_and(|it| at_s - it < THREE_BLINKS_S) {
            self.accept_noise();
        } else {
            self.blinks_s = [last_s, Some(at_s)];
        }
    }

    pub fn accept_noise(&mut self) {
        self.proven_noise = Some(self.noise);
        self.blinks_s = [None; 2];
    }
}
