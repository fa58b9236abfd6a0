//! A recording in figures: states, signal quality, and the engine's opinion against KSS ratings.

use std::{collections::BTreeMap, ops::Range};

use serde::{Deserialize, Serialize};
use wakeful_detect::{Level, STEP_S};
use wakeful_recording::{
    ChannelInfo,
    import::{Error, Source},
    log::{CUED_CLOSURE, Contents, Mark, MarkKind},
};

pub use crate::prompts::{LONGEST_PROMPT_S, RATED_S};
use crate::{
    BlinkShape, Confusion, Correlation, MadeBy,
    bands::{self, BANDS, best_eeg},
    findings::{Findings, SHORTEST_WINDOW_S},
    mark_from_alert,
    prompts::prompts,
};

/// The timeline has at most this many points, each of 10 s or more.
const TIMELINE_POINTS: f64 = 240.0;
/// The closure is drawn with this much on each side, and for no longer than this.
const CLOSURE_MARGIN_S: f64 = 2.0;
const LONGEST_DRAWN_S: f64 = 20.0;
const MOST_DRAWN_POINTS: usize = 2000;

/// A rating from this level on counts as drowsy: "Sleepy, but no effort to keep awake".
pub const DROWSY_KSS: f64 = 7.0;

/// One recording in figures, as [`report`] works them out.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    /// Seconds in each state, by its name.
    pub states: Vec<(String, f64)>,
    /// For each channel's name, seconds of each quality.
    pub quality: Vec<(String, Vec<(String, f64)>)>,
    /// How many of each alert and eye event there were.
    pub counts: Vec<(String, usize)>,
    /// The prompts that were answered, in order.
    pub ratings: Vec<Rated>,
    /// How many prompts got no answer.
    pub missed_ratings: usize,
    /// The channel behind the band powers.
    pub eeg: Option<String>,
    /// The drowsiness index, then each band.
    pub measures: Vec<Measure>,
    /// A rating of [`DROWSY_KSS`] or more is the thing to find, and a warning finds it.
    pub warnings: Confusion,
    /// Test results and remarks.
    pub notes: Vec<Mark>,
    /// `None` if the engine has not been run.
    pub made_by: Option<MadeBy>,
    /// Times with the mean index around them, if there is one.
    pub timeline: Vec<(f64, Option<f64>)>,
    /// When each alarm began.
    pub alarms_s: Vec<f64>,
    /// `None` if no blink could be measured.
    pub blinks: Option<Blinks>,
    /// The longest, if there was any and a channel shows the lids.
    pub closure: Option<DrawnClosure>,
}

/// The blinks of a whole recording.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Blinks {
    /// Where they were measured.
    pub channel: ChannelInfo,
    /// Of the time in which the eyes could be seen.
    pub rate_per_min: f64,
    /// The mean of each measure.
    pub mean: BlinkShape,
}

/// A closure as it was recorded.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DrawnClosure {
    /// The one that shows the lids.
    pub channel: ChannelInfo,
    /// When the engine took the eyes to be closed.
    pub span_s: Range<f64>,
    /// Times and samples, from a little before it to a little after.
    pub points: Vec<(f64, f64)>,
}

/// One rating, and the [`RATED_S`] before it or the time since the one before.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Rated {
    /// When the prompt appeared.
    pub time_s: f64,
    /// From 1 to 9.
    pub kss: f64,
    /// The mean index, then each band's percentage.
    pub values: [Option<f64>; 5],
    /// `None` if the engine could not tell for most of the time, and gave no warning.
    pub was_warned: Option<bool>,
}

/// How one measure goes with the ratings.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Measure {
    /// `drowsiness index`, or a band's name.
    pub name: String,
    /// KSS and the measure, for each rating that has one.
    pub pairs: Vec<(f64, f64)>,
    /// `None` for fewer than three pairs, or if either side never varies.
    pub correlation: Option<Correlation>,
}

/// Only a log has the engine's opinion; any other source gives an empty report.
pub fn report(source: &mut Source<'_>) -> Result<Report, Error> {
    let Some(log) = source.log().cloned() else { return Ok(Report::default()) };
    let findings = Findings::new(source, log)?;
    let log = &findings.log;
    let of_kind = |kind| log.marks.iter().filter(move |mark| mark.kind == kind);
    let alerts: Vec<Mark> = findings.alerts.iter().copied().map(mark_from_alert).collect();
    let events = of_kind(MarkKind::EyeEvent).filter(|mark| mark.text != CUED_CLOSURE);
    let alarms = findings.alerts.iter().filter(|alert| alert.level == Level::Alarm);
    let found = source.description().clone();
    let eeg = best_eeg(&found.channels);
    let mut report = Report {
        counts: counts(alerts.iter().chain(events)),
        missed_ratings: of_kind(MarkKind::Kss).filter(|mark| mark.value.is_none()).count(),
        eeg: eeg.map(|channel| found.channels[channel].name.clone()),
        notes: log.marks.iter().filter_map(as_note).collect(),
        made_by: MadeBy::of_log(log),
        timeline: timeline(&findings, found.duration_s()),
        alarms_s: alarms.map(|alarm| alarm.time_s).collect(),
        blinks: blinks(&findings, source),
        closure: longest_closure(&findings, source)?,
        ..Report::default()
    };
    tally_steps(log, &mut report);
    for prompt in prompts(&log.marks) {
        let Some(kss) = prompt.kss else { continue };
        let measures = findings.measure(prompt.window_s.clone(), SHORTEST_WINDOW_S);
        let kept_s = findings.left_out.rest_of(&prompt.window_s).seconds_in(&prompt.window_s);
        let channel = Vec::from_iter(eeg.filter(|_| kept_s >= SHORTEST_WINDOW_S));
        let powers = bands::powers(source, &channel, &prompt.window_s, &findings.left_out)?;
        let mut values = [measures.index, None, None, None, None];
        if let Some(shares) = powers.into_iter().flatten().find_map(bands::shares) {
            values[1..].copy_from_slice(&shares.map(|share| Some(100.0 * share)));
        }
        let was_warned = measures.was_warned;
        report.ratings.push(Rated { time_s: prompt.time_s, kss, values, was_warned });
    }
    let names = ["drowsiness index"].into_iter().chain(BANDS.map(|band| band.name));
    for (place, name) in names.enumerate() {
        let pairs: Vec<_> =
            report.ratings.iter().filter_map(|r| Some((r.kss, r.values[place]?))).collect();
        report.measures.push(Measure {
            name: name.into(),
            correlation: Correlation::of(&pairs),
            pairs,
        });
    }
    for rating in &report.ratings {
        report.warnings.add(rating.kss >= DROWSY_KSS, rating.was_warned);
    }
    Ok(report)
}

fn timeline(findings: &Findings, duration_s: f64) -> Vec<(f64, Option<f64>)> {
    let step_s = (duration_s / TIMELINE_POINTS).max(SHORTEST_WINDOW_S);
    let point = |step: u32| {
        let window_s = f64::from(step) * step_s..duration_s.min(f64::from(step + 1) * step_s);
        (window_s.start.midpoint(window_s.end), findings.measure(window_s, STEP_S).index)
    };
    (0..(duration_s / step_s).ceil() as u32).map(point).collect()
}

fn blinks(findings: &Findings, source: &Source<'_>) -> Option<Blinks> {
    let found = source.description();
    let eyes = findings.measure(0.0..found.duration_s(), SHORTEST_WINDOW_S).eyes?;
    let channel = found.channels[findings.lid_channel?].clone();
    Some(Blinks { channel, rate_per_min: eyes.blink_rate_per_min?, mean: eyes.mean_blink? })
}

fn longest_closure(
    findings: &Findings,
    source: &mut Source<'_>,
) -> Result<Option<DrawnClosure>, Error> {
    let length_s = |span_s: &Range<f64>| span_s.end - span_s.start;
    let clean = findings.closures_s.iter().filter(|it| findings.left_out.seconds_in(it) == 0.0);
    let longest = clean.max_by(|a, b| length_s(a).total_cmp(&length_s(b)));
    let Some((span_s, index)) = longest.cloned().zip(findings.lid_channel) else { return Ok(None) };
    let channel = source.description().channels[index].clone();
    let start_s = (span_s.start - CLOSURE_MARGIN_S).max(0.0);
    let end_s = span_s.end.min(span_s.start + LONGEST_DRAWN_S) + CLOSURE_MARGIN_S;
    let samples = source.read(start_s, end_s)?.swap_remove(index);
    let stride = samples.len().div_ceil(MOST_DRAWN_POINTS).max(1);
    let times_s = (channel.samples_before(start_s)..).map(|it| it as f64 / channel.rate_hz);
    let points = times_s.zip(samples.into_iter().map(f64::from)).step_by(stride).collect();
    Ok(Some(DrawnClosure { channel, span_s, points }))
}

fn counts<'a>(marks: impl Iterator<Item = &'a Mark>) -> Vec<(String, usize)> {
    let mut counts = BTreeMap::new();
    marks.for_each(|mark| *counts.entry((mark.kind.name(), mark.text.as_str())).or_default() += 1);
    counts.into_iter().map(|((_, text), count)| (text.into(), count)).collect()
}

/// A note, or a time at which the computer failed, put into words.
fn as_note(mark: &Mark) -> Option<Mark> {
    let mut note = mark.clone();
    let seconds = mark.duration_s;
    note.text = match mark.kind {
        MarkKind::Note => return Some(note),
        MarkKind::ComputerSlept => format!("The computer slept for {seconds:.0} s."),
        MarkKind::DetectionLagged => "Detection lagged by over 1 s.".into(),
        MarkKind::EngineRestarted => format!("The engine was restarted after {seconds:.1} s."),
        MarkKind::DriveResumed => format!("The drive was resumed after {seconds:.0} s."),
        _ => return None,
    };
    Some(note)
}

fn tally_steps(log: &Contents, report: &mut Report) {
    fn entry<'a, T: Default>(list: &'a mut Vec<(String, T)>, name: &str) -> &'a mut T {
        let index = list.iter().position(|(other, _)| other == name).unwrap_or_else(|| {
            list.push((name.into(), T::default()));
            list.len() - 1
        });
        &mut list[index].1
    }
    let (mut layouts, mut channels) = (log.layouts.iter().peekable(), &[][..]);
    for output in log.outputs(0.0, f64::INFINITY) {
        while let Some(layout) = layouts.next_if(|layout| layout.start_s < output.time_s) {
            channels = &layout.channels;
        }
        *entry(&mut report.states, &output.state) += STEP_S;
        for (channel, quality) in channels.iter().zip(&output.quality) {
            *entry(entry(&mut report.quality, &channel.name), quality) += STEP_S;
        }
    }
}
