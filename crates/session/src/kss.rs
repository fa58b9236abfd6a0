//! The Karolinska Sleepiness Scale (Åkerstedt and Gillberg, 1990), and when to ask for it.

use serde::{Deserialize, Serialize};
use wakeful_detect::STEP_S;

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
    pub question: String,
    pub instruction: String,
    pub levels: [String; 9],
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
pub const ANSWER_WITHIN_S: f64 = 45.0;

/// One prompt and what became of it. Times are those of the signal.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Rating {
    pub prompted_s: f64,
    /// When it was answered or given up on.
    pub closed_s: f64,
    /// `None` if it was missed.
    pub kss: Option<u8>,
}

impl Rating {
    pub fn missed(prompted_s: f64, closed_s: f64) -> Self {
        Self { prompted_s, closed_s, kss: None }
    }
}

pub fn csv_from_ratings(ratings: &[Rating]) -> String {
    let row = |&Rating { prompted_s, closed_s, kss }: &Rating| match kss {
        Some(kss) => format!("{prompted_s:.2},{closed_s:.2},{kss},answered\r\n"),
        None => format!("{prompted_s:.2},,,missed\r\n"),
    };
    ratings
        .iter()
        .map(row)
        .fold("prompted_s,answered_s,kss,status\r\n".into(), |csv, row| csv + &row)
}

#[derive(Default)]
pub(crate) struct Prompter {
    open: Option<Prompt>,
    /// Scheduled prompts keep their rhythm, whatever is asked on demand.
    last_scheduled_s: f64,
}

struct Prompt {
    prompted_s: f64,
    deadline_s: f64,
}

impl Prompter {
    /// For a session that carries on at `time_s`, in the rhythm that it had.
    pub fn resume(time_s: f64, interval_s: f64, prompted_s: Option<f64>) -> Self {
        let deadline_s = time_s + ANSWER_WITHIN_S;
        Self {
            open: prompted_s.map(|prompted_s| Prompt { prompted_s, deadline_s }),
            last_scheduled_s: if interval_s > 0.0 { time_s - time_s % interval_s } else { time_s },
        }
    }

    pub fn prompted_s(&self) -> Option<f64> {
        self.open.as_ref().map(|prompt| prompt.prompted_s)
    }

    pub fn ask(&mut self, time_s: f64) {
        self.open
            .get_or_insert(Prompt { prompted_s: time_s, deadline_s: time_s + ANSWER_WITHIN_S });
    }

    pub fn answer(&mut self, kss: u8, time_s: f64) -> Option<Rating> {
        let prompt = self.open.take_if(|_| (1..=9).contains(&kss))?;
        Some(Rating { prompted_s: prompt.prompted_s, closed_s: time_s, kss: Some(kss) })
    }

    pub fn skip(&mut self, time_s: f64) -> Option<Rating> {
        self.open.take().map(|prompt| Rating::missed(prompt.prompted_s, time_s))
    }

    /// Called once a step; returns a prompt that was missed. While the user is busy with an alert or
    /// a calibration, the prompts' clock stands still.
    pub fn update(
        &mut self,
        time_s: f64,
        interval_s: Option<f64>,
        is_busy: bool,
    ) -> Option<Rating> {
        if is_busy {
            self.open.iter_mut().for_each(|prompt| prompt.deadline_s += STEP_S);
            return None;
        }
        let missed = self.open.take_if(|prompt| time_s >= prompt.deadline_s);
        match interval_s {
            Some(interval_s) if time_s >= self.last_scheduled_s + interval_s => {
                self.last_scheduled_s = time_s - (time_s - self.last_scheduled_s) % interval_s;
                self.ask(time_s);
            }
            Some(_) => {}
            None => self.last_scheduled_s = time_s,
        }
        missed.map(|prompt| Rating::missed(prompt.prompted_s, time_s))
    }
}
