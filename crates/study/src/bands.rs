//! The EEG's bands, and where to look for them.

use std::ops::Range;

use wakeful_detect::MIN_RATE_HZ;
use wakeful_dsp::{Periodogram, Spectrum};
use wakeful_recording::{
    ChannelInfo, Role,
    import::{Error, Source},
};

use crate::spans::Spans;

pub(crate) const SEGMENT_S: f64 = 2.0;
const BLOCK_S: f64 = 30.0;

/// For each of the [`BANDS`], in the square of the channel's unit.
pub(crate) type BandPowers = [f64; 4];

/// A range of EEG frequencies.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Band {
    /// In lower case, such as `alpha`.
    pub name: &'static str,
    /// The lower edge, which belongs to the band.
    pub low_hz: f64,
    /// The upper edge, which belongs to the next.
    pub high_hz: f64,
}

/// The rhythm that rises at the back of the head when the eyes close.
pub const ALPHA: Band = Band { name: "alpha", low_hz: 8.0, high_hz: 13.0 };
/// The rhythm that rises with sleepiness.
pub const THETA: Band = Band { name: "theta", low_hz: 4.0, high_hz: 8.0 };
/// Delta, theta, alpha and beta, which cover 1 to 30 Hz.
pub const BANDS: [Band; 4] = [
    Band { name: "delta", low_hz: 1.0, high_hz: 4.0 },
    THETA,
    ALPHA,
    Band { name: "beta", low_hz: 13.0, high_hz: 30.0 },
];

impl Band {
    pub(crate) fn power(self, spectrum: &Spectrum) -> f64 {
        spectrum.band_power(self.low_hz, self.high_hz).into()
    }
}

/// Each band's percentage of them all; `None` for a flat signal.
pub fn band_shares(spectrum: &Spectrum) -> Option<[f64; 4]> {
    Some(shares(BANDS.map(|band| band.power(spectrum)))?.map(|share| 100.0 * share))
}

pub(crate) fn shares(powers: BandPowers) -> Option<[f64; 4]> {
    let total: f64 = powers.iter().sum();
    total.is_normal().then(|| powers.map(|power| power / total))
}

/// By Welch's method, for each of these channels. `None` for one that has no whole segment.
pub(crate) fn powers(
    source: &mut Source<'_>,
    channels: &[usize],
    window_s: &Range<f64>,
    left_out: &Spans,
) -> Result<Vec<Option<BandPowers>>, Error> {
    let found = source.description();
    let signal_s = window_s.start.max(0.0)..window_s.end.min(found.duration_s());
    let periodogram =
        |&channel: &usize| Some(periodogram_for(&found.channels[channel])?.reproducible());
    let mut periodograms: Vec<Option<Periodogram>> = channels.iter().map(periodogram).collect();
    let mut sums = vec![(BandPowers::default(), 0.0); channels.len()];
    for kept in left_out.rest_of(&signal_s).within(&signal_s).filter(|_| !channels.is_empty()) {
        let blocks = ((kept.end - kept.start) / BLOCK_S).ceil();
        let edge_s = |block: u32| kept.start + (kept.end - kept.start) * f64::from(block) / blocks;
        for block in 0..blocks as u32 {
            let read = source.read(edge_s(block), edge_s(block + 1))?;
            for ((&channel, periodogram), (sum, count)) in
                channels.iter().zip(&mut periodograms).zip(&mut sums)
            {
                let samples = &read[channel];
                let Some(spectrum) = periodogram.as_mut().and_then(|it| it.welch(samples)) else {
                    continue;
                };
                let weight = samples.iter().filter(|sample| sample.is_finite()).count() as f64;
                sum.iter_mut()
                    .zip(BANDS)
                    .for_each(|(sum, band)| *sum += weight * band.power(spectrum));
                *count += weight;
            }
        }
    }
    let mean = |(sum, count): (BandPowers, f64)| (count > 0.0).then(|| sum.map(|it| it / count));
    Ok(sums.into_iter().map(mean).collect())
}

/// Over 2 s. `None` for a channel too slow to have a spectrum worth showing.
pub fn periodogram_for(channel: &ChannelInfo) -> Option<Periodogram> {
    let (len, rate_hz) = (channel.samples_before(SEGMENT_S), channel.rate_hz);
    (rate_hz >= MIN_RATE_HZ).then(|| Periodogram::new(len, len.next_power_of_two(), rate_hz))
}

/// The channel that best shows alpha.
pub fn best_eeg(channels: &[ChannelInfo]) -> Option<usize> {
    let with = |role| channels.iter().position(|c| c.role == role && c.rate_hz >= MIN_RATE_HZ);
    Role::EEG.into_iter().find_map(with)
}
