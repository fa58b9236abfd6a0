//! How closely the latest signal follows the person's own typical blink.

use wakeful_dsp::dot;

use super::{
    FRAMES_PER_STEP, SAMPLES_PER_FRAME, blinks::TypicalBlink, mean, pulse::BEFORE, samples_in,
};

/// A blink's rise and most of its fall, so that the answer comes before the blink is named.
const LEN: usize = BEFORE + samples_in(0.32);

#[derive(Clone, Copy, Default)]
pub(super) struct BlinkMatch {
    pub correlation: f32,
    /// In blinks.
    pub size: f32,
}

pub(super) struct MatchedFilter {
    /// In blinks, the oldest first.
    recent: [f32; LEN],
}

impl Default for MatchedFilter {
    fn default() -> Self {
        Self { recent: [0.0; LEN] }
    }
}

impl MatchedFilter {
    /// The best match within each frame of a step, whose samples are in blinks.
    pub fn step(
        &mut self,
        levels: &[f32],
        blink: Option<&TypicalBlink>,
    ) -> [BlinkMatch; FRAMES_PER_STEP] {
        let template = blink.map(|blink| detrended(&blink.shape[..LEN]));
        std::array::from_fn(|frame| {
            self.best_match(
                &levels[frame * SAMPLES_PER_FRAME..][..SAMPLES_PER_FRAME],
                template.as_ref(),
            )
        })
    }

    fn best_match(&mut self, levels: &[f32], template: Option<&[f32; LEN]>) -> BlinkMatch {
        let mut best = BlinkMatch::default();
        for &level in levels {
            self.recent.rotate_left(1);
            self.recent[LEN - 1] = level;
            let Some(template) = template else { continue };
            let recent = detrended(&self.recent);
            let (shared, power) = (dot(template, &recent), dot(template, template));
            let correlation = (shared / (power * dot(&recent, &recent)).sqrt()) as f32;
            if correlation > best.correlation {
                best = BlinkMatch { correlation, size: (shared / power) as f32 };
            }
        }
        best
    }
}

fn detrended(levels: &[f32]) -> [f32; LEN] {
    let ramp: [f32; LEN] = std::array::from_fn(|i| i as f32 - (LEN - 1) as f32 / 2.0);
    let (middle, slope) = (mean(levels), (dot(&ramp, levels) / dot(&ramp, &ramp)) as f32);
    std::array::from_fn(|i| levels[i] - middle - slope * ramp[i])
}
