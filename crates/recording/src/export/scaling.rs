//! From a channel's values to EDF's integers.

use super::survey::Survey;
use crate::edf::Format;

/// The user is told if spikes leave the bulk of a signal fewer steps than this.
const FEWEST_STEPS: f64 = 1024.0;

pub(super) struct Scaling {
    /// As the header has them.
    pub limits: [String; 2],
    /// Every value comes back as it was.
    pub is_exact: bool,
    low: f64,
    steps_per_unit: f64,
    digital: (i32, i32),
    /// The size of a step, if it is large for most of the signal.
    pub coarse_step: Option<f64>,
}

impl Scaling {
    /// `None` for values too large to state.
    pub fn new(survey: &Survey, format: Format) -> Option<Self> {
        let digital = format.digital_range();
        let steps = f64::from(digital.1 - digital.0);
        let (mut low, mut high) = (f64::from(survey.lowest), f64::from(survey.highest));
        if low > high {
            (low, high) = (0.0, 0.0);
        }
        // The lowest step is left to lost samples. Whole numbers get one step each.
        let is_counted =
            survey.is_whole && high - low < steps - 1.0 && low > 1.0 - 1e7 && low + steps < 1e8;
        let limits = if is_counted {
            [low.floor() - 1.0, low.floor() - 1.0 + steps].map(|limit| limit.to_string())
        } else {
            let span = if high > low { high - low } else { low.abs().max(1e-9) };
            [rounded(low - 2.0 * span / steps, f64::floor)?, rounded(low + span, f64::ceil)?]
        };
        let (low, high) = (limits[0].parse::<f64>().ok()?, limits[1].parse::<f64>().ok()?);
        let steps_per_unit = steps / (high - low);
        let is_coarse = |(bottom, top): (f64, f64)| {
            top > bottom && (top - bottom) * steps_per_unit < FEWEST_STEPS
        };
        let coarse_step =
            (!is_counted && survey.bulk().is_some_and(is_coarse)).then(|| steps_per_unit.recip());
        Some(Self { limits, is_exact: is_counted, low, steps_per_unit, digital, coarse_step })
    }

    pub fn digital(&self, sample: f32) -> i32 {
        let (lost, highest) = self.digital;
        if !sample.is_finite() {
            return lost;
        }
        let steps = ((f64::from(sample) - self.low) * self.steps_per_unit + 0.5) as i32;
        lost + steps.clamp(1, highest - lost)
    }
}

/// The nearest number in `direction` that fits the header's eight characters.
fn rounded(value: f64, direction: fn(f64) -> f64) -> Option<String> {
    let at = |exponent: i32| direction(value / 10_f64.powi(exponent)) + 0.0;
    let decimals = (0..=6)
        .rev()
        .map(|digits| format!("{:.*}", digits as usize, at(-digits) / 10_f64.powi(digits)));
    let scientific = (-50..40).map(|exponent| format!("{}E{exponent}", at(exponent)));
    let fits = |text: &String| text.len() <= 8;
    let is_ordinary = value == 0.0 || (1e-3..9e6).contains(&value.abs());
    if is_ordinary { decimals.into_iter().find(fits) } else { scientific.into_iter().find(fits) }
}
