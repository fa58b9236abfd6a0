//! The Karolinska Sleepiness Scale (Åkerstedt and Gillberg, 1990), and the ratings that are given on it.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};
use wakeful_recording::log::{Mark, MarkKind};

/// From extremely alert to fighting sleep.
pub const SCALE: RangeInclusive<u8> = 1..=9;

/// The wording of levels 1 to 9.
pub const LEVELS: [&str; 9] = [
    "Extremely alert",
    "Very alert",
    "Alert",
    "Rather alert",
    "Neither alert nor sleepy",
    "Some signs of sleepiness",
    "Sleepy, but no effort to keep awake",
    "Sleepy, some effort to keep awake",
    "Very sleepy, great effort to keep awake, fighting sleep",
];

/// What the prompt says, for translation.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Wording {
    /// The heading of the prompt.
    pub question: String,
    /// How to answer.
    pub instruction: String,
    /// The words for 1 to 9.
    pub levels: [String; 9],
    /// The label of the button that declines to answer.
    pub skip: String,
    /// What the participant screen says between prompts.
    pub waiting: String,
}

impl Default for Wording {
    fn default() -> Self {
        Self {
            question: "How sleepy have you felt in the last few minutes?".into(),
            instruction: "Karolinska Sleepiness Scale. Press 1 to 9, or tap.".into(),
            levels: LEVELS.map(Into::into),
            skip: "Skip".into(),
            waiting: "The session is running. Please carry on.".into(),
        }
    }
}

/// Long enough to wait for a quiet stretch of road, and shorter than any interval.
pub(crate) const ANSWER_WITHIN_S: f64 = 45.0;

/// How a rating was given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AnswerMethod {
    /// A key from 1 to 9.
    Digit,
    /// Counted presses of one key, or of a clicker.
    Presses,
    /// Counted presses of a button on a gamepad or a wheel.
    Gamepad,
    /// A spoken number.
    Voice,
    /// A button on the screen.
    Screen,
}

impl AnswerMethod {
    /// As the recording has it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Digit => "digit",
            Self::Presses => "presses",
            Self::Gamepad => "gamepad",
            Self::Voice => "voice",
            Self::Screen => "screen",
        }
    }
}

/// One prompt and what became of it. Times are those of the signal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rating {
    /// When the prompt appeared. The rating is of the minutes before this.
    pub prompted_s: f64,
    /// When it was answered or given up on.
    pub closed_s: f64,
    /// `None` if it was missed.
    pub kss: Option<u8>,
    /// `None` if it was missed, or has been read from a recording.
    pub method: Option<AnswerMethod>,
    /// It only showed the person how to answer, and is no part of the data.
    pub is_practice: bool,
}

impl Rating {
    /// A prompt that got no answer.
    pub fn missed(prompted_s: f64, closed_s: f64) -> Self {
        Self { prompted_s, closed_s, kss: None, method: None, is_practice: false }
    }

    /// As the recording has it.
    pub(crate) fn marks(self) -> Vec<Mark> {
        let taken_s = (self.closed_s - self.prompted_s).max(0.0);
        let mark = |kind, text: &str, value| Mark::new(kind, self.prompted_s, taken_s, text, value);
        let kss = self.kss.map(f64::from);
        if self.is_practice {
            return vec![mark(MarkKind::Note, "practice rating", kss)];
        }
        let answer = self.method.map(|method| mark(MarkKind::Answer, method.name(), None));
        [mark(MarkKind::Kss, "", kss)].into_iter().chain(answer).collect()
    }
}

pub(crate) fn ratings_from_marks(marks: &[Mark]) -> impl Iterator<Item = Rating> {
    marks.iter().filter(|mark| mark.kind == MarkKind::Kss).map(|mark| Rating {
        kss: mark.value.map(|kss| kss.round() as u8).filter(|kss| SCALE.contains(kss)),
        ..Rating::missed(mark.onset_s, mark.onset_s + mark.duration_s)
    })
}

/// A table with a heading, and a row for each prompt, answered or missed.
pub fn csv_from_ratings(ratings: &[Rating]) -> String {
    let row = |&Rating { prompted_s, closed_s, kss, .. }: &Rating| match kss {
        Some(kss) => format!("{prompted_s:.2},{closed_s:.2},{kss},answered\r\n"),
        None => format!("{prompted_s:.2},,,missed\r\n"),
    };
    ratings
        .iter()
        .map(row)
        .fold("prompted_s,answered_s,kss,status\r\n".into(), |csv, row| csv + &row)
}

/// The rating in what a speech recogniser heard, given the words for 1 to 9. Talk that has more than
/// three words or two different numbers is taken for conversation.
pub fn kss_from_speech(transcript: &str, numbers: &[String]) -> Option<u8> {
    let transcript = transcript.to_lowercase();
    let words = || transcript.split(|it: char| !it.is_alphanumeric()).filter(|it| !it.is_empty());
    let value = |word: &str| {
        let named = (1..).zip(numbers).find(|(_, name)| name.to_lowercase() == word);
        named.map(|(kss, _)| kss).or_else(|| word.parse::<u8>().ok())
    };
    let mut values = words().filter_map(value);
    let first = values.next().filter(|kss| SCALE.contains(kss))?;
    (words().count() <= 3 && values.all(|other| other == first)).then_some(first)
}
