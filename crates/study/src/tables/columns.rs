//! Each column's name, unit, meaning and value, and the tables as CSV.

use wakeful_recording::export::cell;

use super::{Prompt, Rows, Tables, trials::Test};
use crate::pvt::Outcome;

/// A name, a unit and a description, and how a row's cell is written.
type Column<Cell> = (&'static str, &'static str, &'static str, Cell);
type OfRecording = fn(&Rows) -> String;
type OfPrompt = fn(&Rows, &Prompt) -> String;
type OfTrial = fn(&TrialRow) -> String;

struct TrialRow {
    test: usize,
    trial: usize,
    onset_s: f64,
    outcome: Outcome,
}

#[rustfmt::skip]
const FIRST: [Column<OfRecording>; 3] = [
    ("participant", "", "The participant code, or the recording's name if it has none", |r| text(&r.place.participant)),
    ("session", "", "The participant's recordings, counted from 1 in the order in which they began. It is the number of the BIDS session", |r| r.place.session.to_string()),
    ("condition", "", "The condition", |r| text(&r.place.condition)),
];

#[rustfmt::skip]
const LAST: [Column<OfRecording>; 2] = [
    ("simulated", "0 or 1", "1 if the recording says that it is simulated", |r| flag(Some(r.is_simulated))),
    ("recording", "", "The file's name, or its title in the library", |r| text(&r.name)),
];

#[rustfmt::skip]
const RATINGS: &[Column<OfPrompt>] = &[
    ("time_s", "s", "When the prompt appeared, from the start of the recording", |_, p| number(Some(p.span_s.end))),
    ("kss", "1 to 9", "The rating on the Karolinska Sleepiness Scale. Empty for a missed prompt", |_, p| number(p.kss)),
    ("perclos", "0 to 1", "The time in closures, without blinks, as a share of the time that could be told", |_, p| number(p.eyes.perclos)),
    ("blink_rate_per_min", "1/min", "Blinks a minute of the time that could be told. Empty if the recording shows no blinks at all", |_, p| number(p.eyes.blink_rate_per_min)),
    ("blink_duration_s", "s", "The mean duration of the blinks", |_, p| number(p.eyes.blink_duration_s)),
    ("drowsiness_index", "0 to 1", "The mean drowsiness index. It is not a KSS estimate", |_, p| number(p.index)),
    ("cannot_tell_share", "0 to 1", "The share of the window in which the eyes could not be told. Above 0.5, the eye measures are empty", |_, p| number(Some(p.eyes.cannot_tell_share))),
    ("window_s", "s", "The time before the prompt that the measures cover: 300 s, or less since the start or the last answered prompt", |_, p| number(Some(p.span_s.end - p.span_s.start))),
    ("missed", "0 or 1", "1 if the prompt was skipped or not answered in time", |_, p| flag(Some(p.kss.is_none()))),
    ("answer_s", "s", "From the prompt to its answer. Empty if the recording does not say", |_, p| number(p.kss.and(Some(p.shown_s)).filter(|&s| s > 0.0))),
    ("answered_by", "", "The way in which the rating was given. Empty if the recording does not say", |_, p| text(p.answered_by.as_deref().unwrap_or(""))),
    ("closures", "count", "Closures that were longer than a blink", |_, p| number(p.eyes.closures)),
    ("longest_closure_s", "s", "The longest closure, as far as it lies in the window", |_, p| number(p.eyes.longest_closure_s)),
    ("slow_eye_movement_share", "0 to 1", "The time in slow eye movements, as a share of the time that could be told", |_, p| number(p.eyes.slow_eye_movement_share)),
    ("warned", "0 or 1", "1 if a drowsiness warning stood in the window. Empty if there was neither a warning nor an index", |_, p| flag(p.was_warned)),
    ("alarms", "count", "Alarms for closed eyes, or for an unanswered nudge. One that goes on to 3 s and to 6 s counts at each stage", |_, p| p.alarms.to_string()),
    ("eeg_channel", "", "The channel behind the band powers", |r, _| text(r.eeg_channel.as_deref().unwrap_or(""))),
    ("delta_share", "0 to 1", "Power at 1-4 Hz as a share of 1-30 Hz, with no artefacts removed", |_, p| band(p, 0)),
    ("theta_share", "0 to 1", "The same at 4-8 Hz", |_, p| band(p, 1)),
    ("alpha_share", "0 to 1", "The same at 8-13 Hz", |_, p| band(p, 2)),
    ("beta_share", "0 to 1", "The same at 13-30 Hz", |_, p| band(p, 3)),
    ("pvt_test", "", "The number of the recording's PVT that is nearest in time, as in the PVT table", |r, p| number(nearest(r, p).map(|(number, _)| number as f64))),
    ("pvt_offset_s", "s", "From the prompt to that test's first trial. Negative if the test came first", |r, p| of_test(r, p, |t| Some(t.start_s() - p.span_s.end))),
    ("pvt_responses", "count", "Its responses, lapses included", |r, p| of_test(r, p, |t| Some(t.summary.responses as f64))),
    ("pvt_lapses", "count", "Its lapses", |r, p| of_test(r, p, |t| Some(t.summary.lapses as f64))),
    ("pvt_false_starts", "count", "Its false starts", |r, p| of_test(r, p, |t| Some(t.summary.false_starts as f64))),
    ("pvt_median_ms", "ms", "Its median response time", |r, p| of_test(r, p, |t| t.summary.median_ms)),
    ("pvt_speed_per_s", "1/s", "Its mean of 1 / response time", |r, p| of_test(r, p, |t| t.summary.speed)),
    ("nudges", "count", "Times that Wakeful asked for a blink, or would have: the eyes had been still for too long, or had probably closed", |_, p| p.nudges.to_string()),
];

#[rustfmt::skip]
const TRIALS: &[Column<OfTrial>] = &[
    ("time_s", "s", "When the counter appeared, or a key was pressed without one", |t| number(Some(t.onset_s))),
    ("test", "", "The recording's tests, counted from 1", |t| t.test.to_string()),
    ("trial", "", "The test's trials, counted from 1", |t| t.trial.to_string()),
    ("outcome", "", "One of: response, lapse, false start, interrupted", |t| t.outcome.name().into()),
    ("response_ms", "ms", "The response time. Empty for a false start or an interrupted trial", |t| number(t.outcome.response_ms())),
];

impl Tables {
    /// A row for each KSS prompt. A value that is not known is an empty cell.
    pub fn ratings_csv(&self) -> String {
        let row = |(rows, prompt)| line(rows, RATINGS.iter().map(|column| column.3(rows, prompt)));
        table(heading(RATINGS), self.prompts().map(row))
    }

    /// A row for each PVT trial.
    pub fn pvt_csv(&self) -> String {
        let mut lines = Vec::new();
        for rows in &self.recordings {
            for (test, Test { trials, .. }) in (1..).zip(&rows.tests) {
                for (trial, &(onset_s, outcome)) in (1..).zip(trials) {
                    let row = TrialRow { test, trial, onset_s, outcome };
                    lines.push(line(rows, TRIALS.iter().map(|column| column.3(&row))));
                }
            }
        }
        table(heading(TRIALS), lines.into_iter())
    }

    /// A row for each column of the two tables, with its unit and its meaning.
    pub fn columns_csv() -> String {
        let ratings = described(RATINGS).map(|column| ("ratings", column));
        let all = ratings.chain(described(TRIALS).map(|column| ("pvt", column)));
        let row =
            |(table, column): (&str, [&str; 3])| format!("{table},{}", column.map(text).join(","));
        table("table,column,unit,description".into(), all.map(row))
    }
}

fn described<Cell>(own: &'static [Column<Cell>]) -> impl Iterator<Item = [&'static str; 3]> {
    fn words<Cell>(&(name, unit, description, _): &Column<Cell>) -> [&'static str; 3] {
        [name, unit, description]
    }
    FIRST.iter().map(words).chain(own.iter().map(words)).chain(LAST.iter().map(words))
}

fn heading<Cell>(own: &'static [Column<Cell>]) -> String {
    described(own).map(|[name, ..]| name).collect::<Vec<_>>().join(",")
}

fn line(rows: &Rows, own: impl Iterator<Item = String>) -> String {
    let of_recording = |column: &Column<OfRecording>| column.3(rows);
    let cells = FIRST.iter().map(of_recording).chain(own).chain(LAST.iter().map(of_recording));
    cells.collect::<Vec<_>>().join(",")
}

fn table(heading: String, lines: impl Iterator<Item = String>) -> String {
    let text: String = [heading].into_iter().chain(lines).map(|line| line + "\n").collect();
    // Excel reads UTF-8 only after a byte-order mark, which plain ASCII is better without.
    if text.is_ascii() { text } else { format!("\u{feff}{text}") }
}

fn text(text: &str) -> String {
    cell(text, ',')
}

fn number(value: Option<f64>) -> String {
    let rounded = value.map(|value| (value * 1e6).round() / 1e6 + 0.0);
    rounded.filter(|value| value.is_finite()).map_or(String::new(), |value| value.to_string())
}

fn flag(is_so: Option<bool>) -> String {
    number(is_so.map(|is_so| u8::from(is_so).into()))
}

fn band(prompt: &Prompt, index: usize) -> String {
    number(prompt.bands.map(|percentages| percentages[index] / 100.0))
}

fn nearest<'a>(rows: &'a Rows, prompt: &Prompt) -> Option<(usize, &'a Test)> {
    let distance_s = |test: &Test| test.distance_s(prompt.span_s.end);
    (1..).zip(&rows.tests).min_by(|a, b| distance_s(a.1).total_cmp(&distance_s(b.1)))
}

fn of_test(rows: &Rows, prompt: &Prompt, measure: impl Fn(&Test) -> Option<f64>) -> String {
    number(nearest(rows, prompt).and_then(|(_, test)| measure(test)))
}
