//! Each column's name, unit, meaning and value.

use wakeful_recording::{ChannelInfo, export::cell};

use super::{Rows, Window, eeg_tests::TestMinute, trials::Test};
use crate::{
    MadeBy,
    bands::shares,
    blinks::{Blink, BlinkShape},
    findings::EyeMeasures,
    pvt::Outcome,
    resting::RestingTest,
};

/// A name, a unit and a description, and how a row's cell is written.
pub(super) type Column<Row> = (&'static str, &'static str, &'static str, fn(&Rows, &Row) -> String);

pub(super) struct Trial {
    pub test: usize,
    pub is_complete: Option<bool>,
    pub trial: usize,
    pub onset_s: f64,
    pub utc: Option<String>,
    pub outcome: Outcome,
}

const UTC: &str = "That time in UTC, by the recording computer's clock. Empty if the recording has no date with a time zone";

#[rustfmt::skip]
pub(super) const FIRST: &[Column<()>] = &[
    ("participant", "", "The participant code, or the recording's name if it has none", |r, ()| text(&r.place.participant)),
    ("session", "", "The participant's recordings, counted from 1 in the order in which they began. It is the number of the BIDS session", |r, ()| r.place.session.to_string()),
    ("condition", "", "The condition", |r, ()| text(&r.place.condition)),
];

#[rustfmt::skip]
pub(super) const LAST: &[Column<()>] = &[
    ("simulated", "0 or 1", "1 if the recording says that it is simulated", |r, ()| flag(Some(r.is_simulated))),
    ("recording", "", "The file's name, or its title in the library", |r, ()| text(&r.name)),
];

pub(super) const RATINGS: &[&[Column<Window>]] = &[PROMPT, EYES, ANSWER, DETAILS, PVT, FURTHER];
pub(super) const WINDOWS: &[&[Column<Window>]] = &[START, EYES, DETAILS, FURTHER];

#[rustfmt::skip]
const PROMPT: &[Column<Window>] = &[
    ("time_s", "s", "When the prompt appeared, from the start of the recording. The window is the 300 s before it, or less since the start or the last answered prompt", |_, w| number(Some(w.time_s))),
    ("kss", "1 to 9", "The rating on the Karolinska Sleepiness Scale. Empty for a missed prompt", |_, w| number(w.kss())),
];

#[rustfmt::skip]
const START: &[Column<Window>] = &[
    ("time_s", "s", "When the window begins, from the start of the recording", |_, w| number(Some(w.time_s))),
];

#[rustfmt::skip]
const EYES: &[Column<Window>] = &[
    ("perclos", "0 to 1", "The time in closures, without blinks, as a share of the time in which Wakeful could see the eyes", |_, w| eyes(w, |e| Some(e.perclos))),
    ("blink_rate_per_min", "1/min", "Blinks a minute of the time in which their channel had a usable signal. Empty if the recording shows no blinks at all", |_, w| eyes(w, |e| e.blink_rate_per_min)),
    ("blink_duration_s", "s", "The blinks' mean duration at half of their height", |_, w| eyes(w, |e| Some(e.mean_blink?.duration_s))),
    ("drowsiness_index", "0 to 1", "The mean drowsiness index. It is not a KSS estimate", |_, w| number(w.measures.index)),
    ("cannot_tell_share", "0 to 1", "Of the time that is not left out, the share in which Wakeful could not see the eyes. Above 0.5, the eye measures are empty", |_, w| number(Some(w.measures.cannot_tell_share))),
    ("window_s", "s", "The length of the window, with what is left out", |_, w| number(Some(w.measures.window_s.end - w.measures.window_s.start))),
];

#[rustfmt::skip]
const ANSWER: &[Column<Window>] = &[
    ("missed", "0 or 1", "1 if the prompt was skipped or not answered in time", |_, w| flag(Some(w.kss().is_none()))),
    ("answer_s", "s", "From the prompt to its answer. Empty if the recording does not say", |_, w| number(w.prompt.as_ref().and_then(|p| p.answer_s))),
    ("answered_by", "", "The way in which the rating was given. Empty if the recording does not say", |_, w| text(w.prompt.as_ref().map_or("", |p| &p.answered_by))),
];

#[rustfmt::skip]
const DETAILS: &[Column<Window>] = &[
    ("closures", "count", "Closures that were longer than a blink, and lie in the window in whole or in part", |_, w| eyes(w, |e| Some(e.closures as f64))),
    ("longest_closure_s", "s", "The longest closure, as far as it lies in the window", |_, w| eyes(w, |e| Some(e.longest_closure_s))),
    ("slow_eye_movement_share", "0 to 1", "The time in slow eye movements, as a share of the time in which that channel had a usable signal", |_, w| eyes(w, |e| e.slow_eye_movement_share)),
    ("warned", "0 or 1", "1 if a drowsiness warning stood in the window. Empty if there was neither a warning nor an index", |_, w| flag(w.measures.was_warned)),
    ("alarms", "count", "Alarms for closed eyes, or for an unanswered nudge. Each counts once, at its start", |_, w| w.measures.alarms.to_string()),
    ("eeg_channel", "", "The channel behind the bands' shares", |r, _| channel(r, r.eeg_channel, |c| &c.name)),
    ("delta_share", "0 to 1", "Power at 1-4 Hz as a share of 1-30 Hz", |r, w| share(r, w, 0)),
    ("theta_share", "0 to 1", "The same at 4-8 Hz", |r, w| share(r, w, 1)),
    ("alpha_share", "0 to 1", "The same at 8-13 Hz", |r, w| share(r, w, 2)),
    ("beta_share", "0 to 1", "The same at 13-30 Hz", |r, w| share(r, w, 3)),
];

#[rustfmt::skip]
const PVT: &[Column<Window>] = &[
    ("pvt_test", "", "The number of the recording's PVT that is nearest in time, as in the PVT table. One that was ended early or broken off does not count", |r, w| number(nearest(r, w).map(|(number, _)| number as f64))),
    ("pvt_offset_s", "s", "From the prompt to that test's first trial. Negative if the test came first", |r, w| of_test(r, w, |t| Some(t.start_s() - w.time_s))),
    ("pvt_responses", "count", "Its responses, lapses included", |r, w| of_test(r, w, |t| Some(t.summary.responses as f64))),
    ("pvt_lapses", "count", "Its lapses", |r, w| of_test(r, w, |t| Some(t.summary.lapses as f64))),
    ("pvt_false_starts", "count", "Its false starts", |r, w| of_test(r, w, |t| Some(t.summary.false_starts as f64))),
    ("pvt_median_ms", "ms", "Its median response time", |r, w| of_test(r, w, |t| t.summary.median_ms)),
    ("pvt_speed_per_s", "1/s", "Its mean of 1 / response time", |r, w| of_test(r, w, |t| t.summary.speed)),
];

#[rustfmt::skip]
const FURTHER: &[Column<Window>] = &[
    ("nudges", "count", "Times that Wakeful asked for a blink, or would have: the eyes had been still for too long, or had probably closed", |_, w| w.measures.nudges.to_string()),
    ("left_out_share", "0 to 1", "The share of the window that is in no measure: artefacts, spans annotated BAD_..., and closures that were asked for", |_, w| number(Some(w.measures.left_out_share))),
    ("blink_amplitude", "the channel's", "The blinks' mean height, as in the table of blinks", |_, w| significant(w.measures.eyes.as_ref().and_then(|e| Some(e.mean_blink?.amplitude)))),
    ("blink_closing_avr_s", "s", "Their mean amplitude-velocity ratio as they close", |_, w| eyes(w, |e| Some(e.mean_blink?.closing_ratio_s))),
    ("blink_opening_avr_s", "s", "The same as they open", |_, w| eyes(w, |e| Some(e.mean_blink?.opening_ratio_s))),
    ("utc", "", "time_s in UTC, by the recording computer's clock. Empty if the recording has no date with a time zone", |_, w| w.utc.clone().unwrap_or_default()),
    ("baseline", "0 or 1", "1 for the condition that the report compares the others with. Empty if none was planned", |r, _| flag(r.is_baseline)),
    ("version", "", "The version of Wakeful that found the events and gave the index", |r, _| made_by(r, 0)),
    ("detector", "", "Its detector", |r, _| made_by(r, 1)),
    ("models", "", "Its models, each with the CRC-32 of its weights", |r, _| made_by(r, 2)),
    ("settings", "", "Its settings", |r, _| made_by(r, 3)),
];

#[rustfmt::skip]
pub(super) const TRIALS: &[Column<Trial>] = &[
    ("time_s", "s", "When the counter appeared, or a key was pressed without one", |_, t| number(Some(t.onset_s))),
    ("test", "", "The recording's tests, counted from 1", |_, t| t.test.to_string()),
    ("trial", "", "The test's trials, counted from 1", |_, t| t.trial.to_string()),
    ("outcome", "", "One of: response, lapse, false start, interrupted", |_, t| t.outcome.name().into()),
    ("response_ms", "ms", "The response time. Empty for a false start or an interrupted trial", |_, t| number(t.outcome.response_ms())),
    ("complete", "0 or 1", "0 if the test was ended early or broken off. Empty if the recording does not say", |_, t| flag(t.is_complete)),
    ("utc", "", "time_s in UTC", |_, t| t.utc.clone().unwrap_or_default()),
];

#[rustfmt::skip]
pub(super) const BLINKS: &[Column<(Blink, Option<String>)>] = &[
    ("onset_s", "s", "When the blink reached half of its height, from the start of the recording", |_, b| number(Some(b.0.onset_s))),
    ("utc", "", UTC, |_, b| b.1.clone().unwrap_or_default()),
    ("duration_s", "s", "Its width at half of its height. Like all that follows, it is empty if the blink could not be measured", |_, b| of_blink(b, |s| s.duration_s)),
    ("amplitude", "the channel's", "Its height above the level just before it", |_, b| of_blink(b, |s| s.amplitude)),
    ("closing_speed", "the channel's/s", "The steepest slope as the lids close", |_, b| of_blink(b, |s| s.closing_speed)),
    ("opening_speed", "the channel's/s", "The steepest slope as they open", |_, b| of_blink(b, |s| s.opening_speed)),
    ("closing_avr_s", "s", "The amplitude-velocity ratio: amplitude / closing_speed. BLINKER gives it in hundredths of a second", |_, b| of_blink(b, |s| s.closing_ratio_s)),
    ("opening_avr_s", "s", "amplitude / opening_speed", |_, b| of_blink(b, |s| s.opening_ratio_s)),
    ("channel", "", "The channel on which it was measured", |r, _| channel(r, r.lid_channel, |c| &c.name)),
    ("unit", "", "That channel's unit, if it is known", |r, _| channel(r, r.lid_channel, |c| &c.unit)),
];

#[rustfmt::skip]
pub(super) const TEST_MINUTES: &[Column<TestMinute>] = &[
    ("time_s", "s", "When the minute begins. A block's first minute begins 2 s after its cue", |_, m| number(Some(m.window_s.start))),
    ("utc", "", UTC, |_, m| m.utc.clone().unwrap_or_default()),
    ("test", "", "The recording's EEG tests, counted from 1", |_, m| m.test.to_string()),
    ("kind", "", "kdt for the Karolinska Drowsiness Test, or aat for the alpha attenuation test", |_, m| if m.kind == RestingTest::Kdt { "kdt" } else { "aat" }.into()),
    ("block", "", "The test's blocks, counted from 1", |_, m| m.block.to_string()),
    ("eyes", "", "open or closed, as they were told to be", |_, m| if m.is_closed { "closed" } else { "open" }.into()),
    ("minute", "", "The block's minutes, counted from 1", |_, m| m.minute.to_string()),
    ("window_s", "s", "The time that the row covers", |_, m| number(Some(m.window_s.end - m.window_s.start))),
    ("left_out_share", "0 to 1", "The share of it in artefacts, or annotated BAD_...", |_, m| number(Some(m.left_out_share))),
    ("eeg_channel", "", "The channel behind the powers", |r, _| channel(r, r.eeg_channel, |c| &c.name)),
    ("theta_power", "the channel's, squared", "Power at 4-8 Hz", |_, m| significant(m.powers.map(|p| p[1]))),
    ("alpha_power", "the channel's, squared", "Power at 8-13 Hz", |_, m| significant(m.powers.map(|p| p[2]))),
];

pub(super) fn text(text: &str) -> String {
    cell(text, ',')
}

fn number(value: Option<f64>) -> String {
    let rounded = value.map(|value| (value * 1e6).round() / 1e6 + 0.0);
    rounded.filter(|value| value.is_finite()).map_or(String::new(), |value| value.to_string())
}

/// To six digits, for a value whose unit may be a volt or a count.
pub(super) fn significant(value: Option<f64>) -> String {
    let rounded = value.filter(|it| it.is_finite()).and_then(|it| format!("{it:.5e}").parse().ok());
    rounded.map_or(String::new(), |value: f64| value.to_string())
}

fn flag(is_so: Option<bool>) -> String {
    number(is_so.map(|is_so| u8::from(is_so).into()))
}

fn eyes(window: &Window, measure: fn(&EyeMeasures) -> Option<f64>) -> String {
    number(window.measures.eyes.as_ref().and_then(measure))
}

fn of_blink((blink, _): &(Blink, Option<String>), measure: fn(BlinkShape) -> f64) -> String {
    significant(blink.shape.map(measure))
}

fn channel(rows: &Rows, index: Option<usize>, field: fn(&ChannelInfo) -> &str) -> String {
    text(index.map_or("", |index| field(&rows.channels[index])))
}

fn share(rows: &Rows, window: &Window, band: usize) -> String {
    number(rows.eeg_channel.and_then(|channel| Some(shares(window.powers[channel]?)?[band])))
}

fn made_by(rows: &Rows, place: usize) -> String {
    text(&rows.made_by.as_ref().map(MadeBy::cells).unwrap_or_default()[place])
}

fn nearest<'a>(rows: &'a Rows, window: &Window) -> Option<(usize, &'a Test)> {
    let distance_s = |test: &Test| test.distance_s(window.time_s);
    let whole = (1..).zip(&rows.tests).filter(|(_, test)| test.is_complete != Some(false));
    whole.min_by(|a, b| distance_s(a.1).total_cmp(&distance_s(b.1)))
}

fn of_test(rows: &Rows, window: &Window, measure: impl Fn(&Test) -> Option<f64>) -> String {
    number(nearest(rows, window).and_then(|(_, test)| measure(test)))
}
