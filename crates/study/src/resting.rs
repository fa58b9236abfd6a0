//! The two resting EEG tests of sleepiness. Their cues are a [`Design`](crate::cued::Design).

use std::fmt;

use serde::{Deserialize, Serialize};
use wakeful_recording::Role;

use crate::{
    bands::{ALPHA, Band, THETA},
    spectra::Spectra,
};

/// A published test in which the person sits still, with open and then closed eyes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum RestingTest {
    /// The Karolinska Drowsiness Test.
    Kdt,
    /// The alpha attenuation test.
    Aat,
}

impl RestingTest {
    /// In full.
    pub fn name(self) -> &'static str {
        match self {
            Self::Kdt => "Karolinska Drowsiness Test",
            Self::Aat => "alpha attenuation test",
        }
    }
}

/// Mean powers in the square of the channel's unit, with open and then with closed eyes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RestingPowers {
    /// The name of the channel.
    pub channel: String,
    /// At 4 to 8 Hz.
    pub theta: [f64; 2],
    /// At 8 to 13 Hz.
    pub alpha: [f64; 2],
}

impl RestingPowers {
    /// `None` if the spectra are not of EEG, or it was flat.
    pub fn from_spectra(spectra: &Spectra) -> Option<Self> {
        let power = |band: Band| {
            [&spectra.open, &spectra.closed].map(|density| {
                let bins = (0..).map(|bin| f64::from(bin) * spectra.bin_hz).zip(density);
                let inside = bins.filter(|(hz, _)| (band.low_hz..band.high_hz).contains(hz));
                inside.map(|(_, &it)| f64::from(it) * spectra.bin_hz).sum::<f64>()
            })
        };
        let (theta, alpha) = (power(THETA), power(ALPHA));
        (Role::EEG.contains(&spectra.channel.role) && alpha[0].is_normal()).then(|| Self {
            channel: spectra.channel.name.clone(),
            theta,
            alpha,
        })
    }

    /// The alpha attenuation coefficient: closed over open. It falls as a person grows sleepy.
    pub fn attenuation(&self) -> f64 {
        self.alpha[1] / self.alpha[0]
    }
}

impl fmt::Display for RestingPowers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, alpha attenuation coefficient {:.2}", self.channel, self.attenuation())?;
        for (band, [open, closed]) in [("alpha", self.alpha), ("theta", self.theta)] {
            // In decibels, since a board's unit may be a volt or a count.
            let (open, closed) = (10.0 * open.log10(), 10.0 * closed.log10());
            write!(f, ", {band} {open:.1} dB open and {closed:.1} dB closed")?;
        }
        Ok(())
    }
}
