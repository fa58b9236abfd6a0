//! The steps of a protocol that runs itself.

use serde::{Deserialize, Serialize};
use wakeful_study::{cued::Design, pvt::Length};

use crate::{PlanError, kss::ANSWER_WITHIN_S};

const LONGEST_BLOCK_MIN: u16 = 24 * 60;
const EYES_S: std::ops::RangeInclusive<u16> = 5..=1800;
/// What a closure check takes, with its announcement and the sample of the alarm.
const CHECK_S: f64 = 20.0;

/// What a step does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum StepKind {
    /// Shows its text until a key is pressed.
    Instructions,
    /// A KSS prompt whose answer is no part of the data.
    PracticeRating,
    /// The eyes close on cue, which shows that the set-up can see them.
    ClosureCheck,
    /// One KSS prompt.
    Rating,
    /// A timed stretch of the study's own task, with KSS prompts.
    Block,
    /// A KSS prompt, then the psychomotor vigilance test.
    Pvt,
    /// The Karolinska Drowsiness Test.
    Kdt,
    /// The alpha attenuation test.
    Aat,
}

impl StepKind {
    /// Whether the participant is told to close their eyes in it.
    pub fn closes_eyes(self) -> bool {
        matches!(self, Self::ClosureCheck | Self::Kdt | Self::Aat)
    }

    /// In the order of the editor's menu.
    pub const ALL: &[Self] = &[
        Self::Instructions,
        Self::PracticeRating,
        Self::ClosureCheck,
        Self::Rating,
        Self::Block,
        Self::Pvt,
        Self::Kdt,
        Self::Aat,
    ];

    /// As in a protocol file and in the recording.
    pub fn name(self) -> &'static str {
        match self {
            Self::Instructions => "instructions",
            Self::PracticeRating => "practice-rating",
            Self::ClosureCheck => "closure-check",
            Self::Rating => "rating",
            Self::Block => "block",
            Self::Pvt => "pvt",
            Self::Kdt => "kdt",
            Self::Aat => "aat",
        }
    }
}

/// One step. A number that is left out takes its default, and one that the kind does not use is
/// ignored.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Step {
    /// Decides which of the numbers apply.
    #[serde(rename = "step")]
    pub kind: StepKind,
    /// The study's own words, shown in place of Wakeful's.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub text: String,
    /// Of a block or a PVT.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub minutes: Option<u16>,
    /// Within a block. Zero asks for none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub kss_every_min: Option<u16>,
    /// Of each stretch with open eyes in an EEG test.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub open_s: Option<u16>,
    /// Of each with closed eyes.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub closed_s: Option<u16>,
}

impl Step {
    /// With Wakeful's words and the default lengths.
    pub fn new(kind: StepKind) -> Self {
        let (minutes, kss_every_min, open_s, closed_s) = (None, None, None, None);
        Self { kind, text: String::new(), minutes, kss_every_min, open_s, closed_s }
    }

    /// A common design: one block, with a PVT before and after it.
    pub fn usual_sequence() -> Vec<Self> {
        use StepKind::{Block, ClosureCheck, Instructions, PracticeRating, Pvt};
        [Instructions, PracticeRating, ClosureCheck, Pvt, Block, Pvt].map(Self::new).into()
    }

    /// The length of a block.
    pub fn block_min(&self) -> u16 {
        self.minutes.unwrap_or(30)
    }

    /// The time between a block's KSS prompts.
    pub fn kss_interval_min(&self) -> u16 {
        self.kss_every_min.unwrap_or(5)
    }

    /// The length of a PVT.
    pub fn pvt_length(&self) -> Length {
        if self.minutes == Some(3) { Length::ThreeMinutes } else { Length::TenMinutes }
    }

    /// The cues of an EEG test.
    pub fn design(&self) -> Design {
        let mut design = if self.kind == StepKind::Kdt { Design::KDT } else { Design::AAT };
        design.closed_s = self.closed_s.or(design.closed_s);
        design.block_s = self.open_s.unwrap_or(design.block_s);
        design
    }

    /// Roughly, since some steps wait for the participant.
    pub fn duration_s(&self) -> f64 {
        match self.kind {
            StepKind::Instructions | StepKind::PracticeRating | StepKind::Rating => {
                ANSWER_WITHIN_S / 2.0
            }
            StepKind::ClosureCheck => CHECK_S,
            StepKind::Block => 60.0 * f64::from(self.block_min()),
            StepKind::Pvt => self.pvt_length().duration_s(),
            StepKind::Kdt | StepKind::Aat => self.design().duration_s(),
        }
    }

    /// Whether its numbers are in range. `number` counts from 1, and goes into the error.
    pub fn check(&self, number: usize) -> Result<(), PlanError> {
        let mut eyes_s = self.open_s.iter().chain(&self.closed_s);
        match self.kind {
            StepKind::Block if !(1..=LONGEST_BLOCK_MIN).contains(&self.block_min()) => {
                Err(PlanError::BlockLength(number))
            }
            StepKind::Pvt if !matches!(self.minutes, None | Some(3 | 10)) => {
                Err(PlanError::PvtLength(number))
            }
            StepKind::Kdt | StepKind::Aat if eyes_s.any(|it| !EYES_S.contains(it)) => {
                Err(PlanError::CueLength(number))
            }
            _ => Ok(()),
        }
    }
}
