//! Drowsiness as a random walk seen through noise: a Kalman filter live, and a Rauch-Tung-Striebel
//! smoother in review.

/// Variances a step. Their ratio lets the index follow a change in about 15 s.
const WALK: f32 = 2.8e-6;
const NOISE: f32 = 0.01;
/// The estimate's variance once it has settled, which is where a session starts: known to be alert.
const SETTLED: f32 = 1.66e-4;

#[derive(Clone, Copy)]
pub(crate) struct Kalman {
    level: f32,
    variance: f32,
}

impl Default for Kalman {
    fn default() -> Self {
        Self { level: 0.0, variance: SETTLED }
    }
}

impl Kalman {
    /// Assumes nothing of the start: at first it gives the mean of what it has seen.
    pub fn uninformed() -> Self {
        Self { level: 0.0, variance: 1e3 * NOISE }
    }

    pub fn update(&mut self, observed: Option<f32>) -> Option<f32> {
        self.variance += WALK;
        let surprise = observed? - self.level;
        let gain = self.variance / (self.variance + NOISE);
        self.level += gain * surprise;
        self.variance *= 1.0 - gain;
        Some(self.level)
    }
}

/// Revises each live value in the light of those after it, which removes the filter's lag.
pub fn smooth_in_review(live: &[Option<f32>]) -> Vec<Option<f32>> {
    // The variances depend only on which steps had a value, so they can be retraced.
    let mut filter = Kalman::default();
    let states: Vec<Kalman> = (live.iter())
        .map(|&level| {
            filter.update(level);
            filter.level = level.unwrap_or(filter.level);
            filter
        })
        .collect();
    let mut later = filter.level;
    let mut smoothed: Vec<Option<f32>> = (states.iter().zip(live).rev())
        .map(|(state, live)| {
            later = state.level + state.variance / (state.variance + WALK) * (later - state.level);
            live.and(Some(later))
        })
        .collect();
    smoothed.reverse();
    smoothed
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_filter_lags_a_step_and_the_smoother_centres_it() {
        let mut filter = Kalman::default();
        let observed = (0..2000).map(|step| (step != 10).then_some(f32::from(step >= 1000)));
        let live: Vec<_> = observed.map(|value| filter.update(value)).collect();
        let half_way = |levels: &[Option<f32>]| {
            levels.iter().position(|level| level.is_some_and(|l| l > 0.5)).unwrap()
        };
        assert!((1035..1050).contains(&half_way(&live)));
        let reviewed = smooth_in_review(&live);
        assert!(half_way(&reviewed).abs_diff(1000) <= 1);
        assert_eq!(reviewed[10], None);
    }
}
