//! The cued test: blocks of open and closed eyes, against which the engine is scored. The two
//! resting EEG tests of sleepiness are such blocks too.

use serde::{Deserialize, Serialize};
use wakeful_detect::Decision;
use wakeful_dsp::{MeanSpectrum, Periodogram, Spectrum};
use wakeful_recording::{
    ChannelInfo, label,
    log::{Mark, MarkKind},
};

pub use crate::spectra::Spectra;
use crate::{
    Confusion,
    bands::{ALPHA, best_eeg, periodogram_for},
    resting::{RestingPowers, RestingTest},
};

/// People take this long to obey a cue, so it is not scored.
pub(crate) const REACTION_S: f64 = 2.0;
/// After the last block, for the eyes to open before alerts sound again.
const RELEASE_S: f64 = 5.0;
const TOP_HZ: f64 = 30.0;

/// The blocks of a cued test.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Design {
    /// The length of a block of open eyes.
    pub block_s: u16,
    /// Each is a block of open eyes, then one of closed.
    pub pairs: u8,
    /// Nobody is attached, so whatever tells the blocks apart is not the eyes.
    pub is_control: bool,
    /// The length of a block of closed eyes, if it is not `block_s`.
    #[serde(default)]
    pub closed_s: Option<u16>,
    /// The published test that these blocks are, if any.
    #[serde(default)]
    pub resting: Option<RestingTest>,
}

impl Design {
    /// Two minutes, in blocks of 15 s.
    pub const SHORT: Self =
        Self { block_s: 15, pairs: 4, is_control: false, closed_s: None, resting: None };
    /// Four minutes, in blocks of a minute.
    pub const LONG: Self = Self { block_s: 60, pairs: 2, ..Self::SHORT };
    /// The short test with nobody attached.
    pub const CONTROL: Self = Self { is_control: true, ..Self::SHORT };
    /// Two minutes open and five closed, as in Putilov and Donskaya (2014).
    pub const KDT: Self = Self {
        block_s: 120,
        pairs: 1,
        is_control: false,
        closed_s: Some(300),
        resting: Some(RestingTest::Kdt),
    };
    /// Twelve minutes of open and closed eyes in turn, as in Stampi and others (1995).
    pub const AAT: Self =
        Self { block_s: 120, pairs: 3, resting: Some(RestingTest::Aat), ..Self::SHORT };

    /// That of all blocks, without the wait for calibration.
    pub fn duration_s(self) -> f64 {
        f64::from(self.pairs) * self.pair_s()
    }

    /// The length of a block of closed eyes.
    pub fn closed_block_s(self) -> u16 {
        self.closed_s.unwrap_or(self.block_s)
    }

    fn pair_s(self) -> f64 {
        f64::from(self.block_s) + f64::from(self.closed_block_s())
    }
}

/// What a cued test is asking for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Stage {
    /// Closed eyes would spoil the calibration.
    AwaitingCalibration,
    /// The eyes are to be open.
    Open,
    /// The eyes are to be closed.
    Closed,
    /// The blocks are over, and the eyes have a few seconds to open before alerts sound again.
    Release,
}

/// The result of a cued test. It displays as one line, for the recording's notes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Outcome {
    /// The blocks that were run.
    pub design: Design,
    /// Of the engine's steps, with closed eyes as the thing to find.
    pub confusion: Confusion,
    /// Steps at which it could not tell, which the matrix leaves out.
    pub undecided: u32,
    /// `None` unless both states gave a spectrum.
    pub spectra: Option<Spectra>,
}

/// A test in progress. Give it every sample and every decision.
pub struct CuedTest {
    design: Design,
    start_s: Option<f64>,
    now_s: f64,
    confusion: Confusion,
    analysed: Option<(usize, ChannelInfo, Periodogram)>,
    /// Samples of the block in progress that are not yet in a segment, and its number.
    unused: (Vec<f32>, u32),
    averages: [MeanSpectrum; 2],
}

impl CuedTest {
    /// Spectra are of the best EEG channel, or else of the first channel.
    pub fn new(mut design: Design, channels: &[ChannelInfo]) -> Self {
        design.block_s = design.block_s.max(5);
        design.closed_s = design.closed_s.map(|seconds| seconds.max(5));
        let index = best_eeg(channels).unwrap_or(0);
        let analysed = channels
            .get(index)
            .and_then(|info| Some((index, info.clone(), periodogram_for(info)?)));
        Self {
            design,
            start_s: None,
            now_s: 0.0,
            confusion: Confusion::default(),
            analysed,
            unused: (Vec::new(), 0),
            averages: Default::default(),
        }
    }

    /// As it is run, with no block under 5 s.
    pub fn design(&self) -> Design {
        self.design
    }

    /// `None` once it is over.
    pub fn stage(&self) -> Option<Stage> {
        let Some(start_s) = self.start_s else { return Some(Stage::AwaitingCalibration) };
        match self.block_at(self.now_s) {
            Some((block, _)) => Some(if block % 2 == 0 { Stage::Open } else { Stage::Closed }),
            None => (self.now_s < start_s + self.design.duration_s() + RELEASE_S)
                .then_some(Stage::Release),
        }
    }

    /// Returns the mark of a block that has just ended.
    pub fn add_decision(&mut self, decision: &Decision) -> Option<Mark> {
        let (before, ended) = (self.stage(), self.block_so_far(decision.time_s));
        self.now_s = decision.time_s;
        if self.design.is_control || decision.calibration.progress >= 1.0 {
            self.start_s.get_or_insert(decision.time_s);
        }
        if let Some(block) = self.scored_block_at(self.now_s) {
            self.confusion.add(block % 2 == 1, decision.eyes_closed.map(|p| p >= 0.5));
        }
        ended.filter(|_| self.stage() != before)
    }

    /// `end_s` is the time just after the last of these samples.
    pub fn add_samples(&mut self, channels: &[Vec<f32>], end_s: f64) {
        let Some((index, info, _)) = &self.analysed else { return };
        let (samples, rate_hz) =
            (channels.get(*index).map_or(&[][..], Vec::as_slice), info.rate_hz);
        for (place, &sample) in samples.iter().enumerate() {
            if let Some(block) =
                self.scored_block_at(end_s - (samples.len() - place) as f64 / rate_hz)
            {
                self.add_sample(sample, block);
            }
        }
    }

    /// The block in progress as a cue that lasts until `end_s`.
    pub fn block_so_far(&self, end_s: f64) -> Option<Mark> {
        let (block, into_s) = self.block_at(self.now_s)?;
        let told = if block % 2 == 0 { label::EYES_OPEN } else { label::EYES_CLOSED };
        // A control's cues must not pass for anyone's eyes.
        let text = if self.design.is_control { format!("control: {told}") } else { told.into() };
        let onset_s = self.now_s - into_s;
        Some(Mark::new(MarkKind::Cue, onset_s, end_s - onset_s, &text, None))
    }

    /// Of the blocks so far.
    pub fn outcome(&self) -> Outcome {
        let [open, closed] = self.averages.each_ref().map(MeanSpectrum::get);
        let spectra =
            open.zip(closed).zip(self.analysed.as_ref()).map(|((open, closed), (_, info, _))| {
                let shown =
                    |spectrum: &Spectrum| spectrum.density()[spectrum.bins(0.0, TOP_HZ)].to_vec();
                Spectra {
                    channel: info.clone(),
                    bin_hz: open.bin_hz(),
                    open: shown(open),
                    closed: shown(closed),
                    alpha_ratio: Some(ALPHA.power(closed) / ALPHA.power(open))
                        .filter(|r| r.is_finite()),
                }
            });
        Outcome {
            design: self.design,
            confusion: self.confusion,
            undecided: self.confusion.cannot_tell,
            spectra,
        }
    }

    fn add_sample(&mut self, sample: f32, block: u32) {
        let Some((_, _, periodogram)) = &mut self.analysed else { return };
        if self.unused.1 != block {
            self.unused = (Vec::new(), block);
        }
        self.unused.0.push(sample);
        if self.unused.0.len() < periodogram.segment_len() {
            return;
        }
        if let Some(latest) = periodogram.latest(&self.unused.0) {
            self.averages[block as usize % 2].add(latest);
        }
        self.unused.0.drain(..self.unused.0.len() / 2);
    }

    /// Its number, and the time since its cue.
    fn block_at(&self, time_s: f64) -> Option<(u32, f64)> {
        let (since_s, block_s) = (time_s - self.start_s?, f64::from(self.design.block_s));
        (0.0..self.design.duration_s()).contains(&since_s).then(|| {
            let pair_s = self.design.pair_s();
            let (open, into_s) = (2 * (since_s / pair_s) as u32, since_s % pair_s);
            if into_s < block_s { (open, into_s) } else { (open + 1, into_s - block_s) }
        })
    }

    fn scored_block_at(&self, time_s: f64) -> Option<u32> {
        self.block_at(time_s).filter(|&(_, into_s)| into_s >= REACTION_S).map(|(block, _)| block)
    }
}

impl std::fmt::Display for Outcome {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if let Some(test) = self.design.resting {
            let (name, open_s, closed_s) =
                (test.name(), self.design.block_s, self.design.closed_block_s());
            write!(f, "{name}, {open_s} s open and {closed_s} s closed: ")?;
            return match self.spectra.as_ref().and_then(RestingPowers::from_spectra) {
                Some(powers) => powers.fmt(f),
                None => f.write_str("no EEG channel had a signal"),
            };
        }
        let figure =
            |value: Option<f64>| value.map_or("unknown".into(), |value| format!("{value:.2}"));
        write!(
            f,
            "{}, {} s blocks: sensitivity {}, specificity {}, alpha ratio {}, undecided steps {}",
            if self.design.is_control { "control with nobody attached" } else { "cued test" },
            self.design.block_s,
            figure(self.confusion.sensitivity()),
            figure(self.confusion.specificity()),
            figure(self.spectra.as_ref().and_then(|spectra| spectra.alpha_ratio)),
            self.undecided,
        )
    }
}
