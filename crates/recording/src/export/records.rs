//! The length of an EDF data record. A rate is a whole number of samples over a duration of eight
//! characters, so a measured rate such as 249.731 Hz needs a duration that suits it.

use super::Error;
use crate::{cells::seconds, import::Description};

/// EDFlib, which many programs read with, refuses records over 10 MB.
const MAX_SAMPLES_IN_A_RECORD: f64 = 2e6;
/// An error in the rate that moves no sample by more than this share of a step is none.
const NEGLIGIBLE_DRIFT: f64 = 1e-3;
const MAX_CANDIDATES: usize = 5000;

pub(super) struct Plan {
    pub record_us: u64,
    pub records: u64,
    pub signals: Vec<SignalPlan>,
}

/// How one channel is written.
pub(super) struct SignalPlan {
    pub samples_per_record: u64,
    /// How far its last sample lies from its true time, because the rate had to be rounded.
    pub drift_s: f64,
}

impl Plan {
    pub fn new(description: &Description) -> Result<Self, Error> {
        let duration_s = description.duration_s().max(1.0);
        let mut rates: Vec<f64> = description.channels.iter().map(|info| info.rate_hz).collect();
        let longest_s = MAX_SAMPLES_IN_A_RECORD / rates.iter().sum::<f64>().abs();
        rates.sort_by(f64::total_cmp);
        rates.dedup();
        let drift = |hz: f64, record_s: f64| {
            ((hz * record_s).round().max(1.0) / record_s - hz).abs() * duration_s
        };
        let worst = |record_s: f64| rates.iter().map(|&hz| drift(hz, record_s)).fold(0.0, f64::max);

        let (slowest, fastest) = (*rates.first().unwrap_or(&1.0), *rates.last().unwrap_or(&1.0));
        let shortest_s = (longest_s / 2.0).min(1.0);
        let multiples = |hz: f64, up_to_s: f64| {
            let counts = ((hz * shortest_s).ceil() as u64..).take(MAX_CANDIDATES);
            counts.map(move |count| count as f64 / hz).take_while(move |&it| it <= up_to_s)
        };
        let candidates = ([1.0].into_iter().chain(multiples(slowest, 60_f64.max(1.0 / slowest))))
            .chain(multiples(fastest, 10.0))
            .map(to_eight_characters)
            .filter(|&record_s| record_s > 0.0 && record_s <= longest_s);
        // The first that will do, or else the best.
        let record_s = candidates.min_by(|&a, &b| {
            worst(a).max(NEGLIGIBLE_DRIFT).total_cmp(&worst(b).max(NEGLIGIBLE_DRIFT))
        });
        let record_s =
            record_s.ok_or_else(|| Error::Unfit("no EDF data record suits these rates".into()))?;

        let signal = |hz: f64| SignalPlan {
            samples_per_record: (hz * record_s).round().max(1.0) as u64,
            drift_s: drift(hz, record_s) / hz,
        };
        let signals: Vec<SignalPlan> =
            description.channels.iter().map(|info| signal(info.rate_hz)).collect();
        let records = signals
            .iter()
            .zip(&description.lengths)
            .map(|(signal, &length)| length.div_ceil(signal.samples_per_record));
        Ok(Self {
            record_us: (record_s * 1e6).round() as u64,
            records: records.fold(1, u64::max),
            signals,
        })
    }

    /// Readers compare these with the record's duration digit by digit.
    pub fn onset_text(&self, record: u64) -> String {
        seconds((record * self.record_us) as f64 / 1e6)
    }

    pub fn time_s(&self, signal: &SignalPlan, index: u64) -> f64 {
        index as f64 / signal.samples_per_record as f64 * self.record_us as f64 / 1e6
    }
}

fn to_eight_characters(record_s: f64) -> f64 {
    let scale = 10_f64.powi((6 - record_s.max(1.0).log10().floor() as i32).max(0));
    (record_s * scale).round() / scale
}
