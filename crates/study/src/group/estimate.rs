//! A mean over people, with its 95% confidence interval.

use std::fmt;

use serde::{Deserialize, Serialize};
use statrs::distribution::{ContinuousCDF, Normal, StudentsT};

use super::mean;

const UPPER_QUANTILE: f64 = 0.975;
/// A correlation of exactly 1, which few ratings give by chance, has no finite Fisher's z.
const STRONGEST_CORRELATION: f64 = 0.999;

/// A mean over people, with its confidence interval. Each person counts once, however many ratings
/// they gave.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Estimate {
    /// The mean. That of correlations is taken through Fisher's z.
    pub value: f64,
    /// At 95%. `None` for one person.
    pub interval: Option<[f64; 2]>,
    /// How many gave a value.
    pub people: usize,
}

impl Estimate {
    /// Student's t interval over one value a person.
    pub(super) fn of_mean(values: &[f64]) -> Option<Self> {
        let (value, count) = (mean(values)?, values.len() as f64);
        let interval = StudentsT::new(0.0, 1.0, count - 1.0).ok().map(|t| {
            let variance =
                values.iter().map(|it| (it - value).powi(2)).sum::<f64>() / (count - 1.0);
            let half = t.inverse_cdf(UPPER_QUANTILE) * (variance / count).sqrt();
            [value - half, value + half]
        });
        Some(Self { value, interval, people: values.len() })
    }

    /// The same over Fisher's z of one correlation a person, transformed back.
    pub(super) fn of_correlations(values: &[f64]) -> Option<Self> {
        let z = |r: &f64| r.clamp(-STRONGEST_CORRELATION, STRONGEST_CORRELATION).atanh();
        Some(Self::of_mean(&values.iter().map(z).collect::<Vec<_>>())?.map(f64::tanh))
    }

    /// The same over one share a person. If all have the same share, the t interval would have no
    /// width, so Wilson's is given, with each person as one trial.
    pub(super) fn of_shares(values: &[f64]) -> Option<Self> {
        let mut estimate = Self::of_mean(values)?;
        if values.len() > 1 && values.iter().all(|&share| share == values[0]) {
            let (share, count) = (estimate.value, values.len() as f64);
            let weight = Normal::standard().inverse_cdf(UPPER_QUANTILE).powi(2) / count;
            let half = (weight * share * (1.0 - share) + weight * weight / 4.0).sqrt();
            let limit = |offset: f64| (share + weight / 2.0 + offset) / (1.0 + weight);
            estimate.interval = Some([limit(-half), limit(half)]);
        }
        Some(estimate.map(|share| share.clamp(0.0, 1.0)))
    }

    fn map(self, rising: impl Fn(f64) -> f64) -> Self {
        Self {
            value: rising(self.value),
            interval: self.interval.map(|it| it.map(&rising)),
            ..self
        }
    }
}

impl fmt::Display for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&two_decimals(self.value))?;
        self.interval.map_or(Ok(()), |it| write!(f, " ({})", it.map(two_decimals).join(" to ")))
    }
}

/// What rounds to zero has no sign.
pub(super) fn two_decimals(value: f64) -> String {
    format!("{value:.2}").replace("-0.00", "0.00")
}
