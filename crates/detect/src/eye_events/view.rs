use super::Lane;

pub const PLANES: usize = 6;
/// With these a small saccade stands well clear of zero.
const SPEED_GAIN: f32 = 25.0;
const LEVEL_GAIN: f32 = 3.0;
const UNDERSHOOT_GAIN: f32 = 4.0;
/// Two channels of one board have about the same noise; beyond this ratio their gains differ.
const SAME_GAIN_RATIO: f32 = 4.0;

/// The last seconds of the eye channels in blinks, upright: closing lids go up by about 1.
pub struct View {
    pub(super) vertical: Vec<f32>,
    vertical_levels: Vec<f32>,
    /// The same two for the horizontal channel.
    pub(super) horizontal: Option<[Vec<f32>; 2]>,
    undershoot: f32,
    pub(super) noise: f32,
    pub(super) blink_ago_s: Option<f64>,
    /// The latest step is held over a gap.
    pub(super) is_in_gap: bool,
    /// The vertical channel is frontal EEG.
    pub(crate) is_stand_in: bool,
}

impl View {
    /// `None` until a blink has given the scale.
    pub(crate) fn new(
        vertical: &Lane,
        horizontal: Option<&Lane>,
        is_stand_in: bool,
    ) -> Option<Self> {
        let blink = vertical.blink()?;
        let scaled = |lane: &Lane, unit: f32| {
            [lane.history(), lane.levels()]
                .map(|samples| samples.iter().map(|x| x / unit).collect())
        };
        let sideways = |lane: &Lane| {
            let ratio = lane.noise() / vertical.noise();
            let gain = ratio / ratio.clamp(1.0 / SAME_GAIN_RATIO, SAME_GAIN_RATIO);
            // Noise ratios waver, so only a gross difference is corrected.
            let gain = if (0.25..4.0).contains(&gain) { 1.0 } else { gain };
            gain.is_normal().then(|| scaled(lane, blink.height * gain))
        };
        let [history, levels] = scaled(vertical, blink.height);
        Some(Self {
            vertical: history,
            vertical_levels: levels,
            horizontal: horizontal.and_then(sideways),
            undershoot: blink.undershoot,
            noise: vertical.noise() / blink.height.abs(),
            is_in_gap: vertical.is_in_gap(),
            blink_ago_s: vertical.blink_ago_s(),
            is_stand_in,
        })
    }

    /// The median change of the vertical channel over this many samples.
    pub(super) fn usual_change(&self, samples: usize) -> f32 {
        let pairs = self.vertical.iter().zip(&self.vertical[samples..]).step_by(4);
        let mut changes: Vec<f32> = pairs.map(|(before, after)| (after - before).abs()).collect();
        wakeful_dsp::upper_median(&mut changes).unwrap_or(0.0)
    }

    /// The network's input for the last `samples`: speed and level of each channel, whether there
    /// is a horizontal one, and the blinks' undershoot, which tells how fast a closure will fade.
    pub fn planes(&self, samples: usize) -> [Vec<f32>; PLANES] {
        let constant = |value: f32| vec![value; samples];
        let [speed, level] = match &self.horizontal {
            Some([history, levels]) => speed_and_level(history, levels, samples),
            None => [constant(0.0), constant(0.0)],
        };
        let [vertical_speed, vertical_level] =
            speed_and_level(&self.vertical, &self.vertical_levels, samples);
        let has_horizontal = constant(self.horizontal.is_some().into());
        [
            vertical_speed,
            vertical_level,
            speed,
            level,
            has_horizontal,
            constant(UNDERSHOOT_GAIN * self.undershoot),
        ]
    }
}

fn speed_and_level(history: &[f32], levels: &[f32], samples: usize) -> [Vec<f32>; 2] {
    // Like a square root for large values, so that a knock is not overwhelming.
    let squashed = |x: f32| x.clamp(-60.0, 60.0) / (1.0 + x.abs().min(60.0)).sqrt();
    let start = history.len() - samples;
    let speeds =
        history[start - 1..].windows(2).map(|pair| squashed(SPEED_GAIN * (pair[1] - pair[0])));
    [speeds.collect(), levels[start..].iter().map(|level| squashed(LEVEL_GAIN * level)).collect()]
}
