//! The figures of the group's report, and of one recording's.

use wakeful_recording::ChannelInfo;
use wakeful_study::{
    group::{Estimate, GroupReport, Means, Participant},
    report::{DrawnClosure, Measure, Report},
};

use crate::{Axis, Figure, Series};

/// Conditions are set this share of the axis apart, so that their error bars do not hide each other.
const DODGE: f64 = 0.008;

/// KSS over time, the index over time and the two within people, each with a name for its file.
pub fn of_group(report: &GroupReport) -> [(&'static str, Figure); 3] {
    let index = Axis::new("drowsiness index", 0.0..1.0);
    let mut figures = [
        (
            "kss-over-time",
            over_time(report, "KSS over time", Axis::new("KSS", 1.0..9.0), |it| it.kss),
        ),
        ("index-over-time", over_time(report, "Index over time", index, |it| it.index)),
        ("within-people", within_people(report)),
    ];
    for (_, figure) in &mut figures {
        figure.title = titled(&figure.title, report.simulated);
    }
    figures
}

/// One recording's measure against its ratings.
pub fn of_measure(measure: &Measure, is_simulated: bool) -> Figure {
    let highest = measure.pairs.iter().map(|pair| pair.1).fold(0.0, f64::max);
    let y = if measure.name.ends_with("index") {
        Axis::new("index", 0.0..1.0)
    } else {
        Axis::new("% of 1–30 Hz", 0.0..(highest / 10.0).ceil().max(1.0) * 10.0)
    };
    let title = titled(&measure.name, is_simulated);
    let mut figure = Figure::new(&title, Axis::new("KSS", 0.5..9.5), y);
    figure.series.push(Series::scatter("", measure.pairs.iter().copied()));
    figure.size = (290, 240);
    figure
}

/// The index over a recording, with its alarms and its ratings.
pub fn of_timeline(report: &Report, is_simulated: bool) -> Figure {
    let minutes = |time_s: f64| time_s / 60.0;
    let first_s = report.timeline.first().map_or(0.0, |point| point.0);
    let end_s = report.timeline.last().map_or(0.0, |point| point.0 + first_s);
    let x = Axis::new("minutes from the start", 0.0..minutes(end_s));
    let mut figure = Figure::new(
        &titled("Timeline", is_simulated),
        x,
        Axis::new("index, or KSS / 10", 0.0..1.0),
    );
    let index =
        report.timeline.iter().map(|&(time_s, index)| (minutes(time_s), index.unwrap_or(f64::NAN)));
    let ratings = report.ratings.iter().map(|rating| (minutes(rating.time_s), rating.kss / 10.0));
    let alarms = report.alarms_s.iter().map(|&time_s| (minutes(time_s), 1.0));
    figure.series = vec![
        Series::line("drowsiness index", index),
        Series::scatter("alarm", alarms),
        Series::scatter("KSS / 10", ratings),
    ];
    figure.series.retain(|series| series.points.iter().any(|point| point.1.is_finite()));
    figure
}

/// The signal around a closure, with a bar under the time that the engine took for it.
pub fn of_closure(closure: &DrawnClosure, is_simulated: bool) -> Figure {
    let title = titled("The longest closure", is_simulated);
    let mut figure = of_trace(&title, &closure.channel, closure.points.clone());
    let bar = [closure.span_s.start, closure.span_s.end]
        .map(|time_s| (time_s, figure.y.range.start.midpoint(lowest(&closure.points))));
    figure.series.push(Series::line("eyes closed", bar));
    figure
}

/// One channel over time.
pub fn of_trace(title: &str, channel: &ChannelInfo, points: Vec<(f64, f64)>) -> Figure {
    let start_s = points.first().map_or(0.0, |point| point.0);
    let end_s = points.last().map_or(0.0, |point| point.0);
    let low = lowest(&points);
    let high = points.iter().map(|point| point.1).fold(f64::NEG_INFINITY, f64::max);
    let margin = 0.1 * (high - low);
    let name = if channel.unit.is_empty() {
        channel.name.clone()
    } else {
        format!("{}, {}", channel.name, channel.unit)
    };
    let y = Axis::new(&name, low - margin..high + margin);
    let mut figure = Figure::new(title, Axis::new("seconds from the start", start_s..end_s), y);
    figure.series.push(Series::line("", points));
    figure
}

/// A figure leaves its report, and must still say that its data is simulated.
pub fn titled(title: &str, is_simulated: bool) -> String {
    format!("{title}{}", if is_simulated { " (simulated)" } else { "" })
}

fn lowest(points: &[(f64, f64)]) -> f64 {
    points.iter().map(|point| point.1).fold(f64::INFINITY, f64::min)
}

fn over_time(
    report: &GroupReport,
    title: &str,
    y: Axis,
    measure: fn(&Means) -> Option<Estimate>,
) -> Figure {
    let times =
        || report.conditions.iter().flat_map(|it| &it.over_time).map(|(minutes, _)| *minutes);
    let margin = report.time_step_min / 2.0;
    let start = times().reduce(f64::min).unwrap_or(0.0) - margin;
    let end = times().reduce(f64::max).unwrap_or(0.0) + margin;
    let mut figure = Figure::new(title, Axis::new("minutes from the start", start..end), y);
    let middle = (report.conditions.len() as f64 - 1.0) / 2.0;
    for (place, condition) in report.conditions.iter().enumerate() {
        let shift = (place as f64 - middle) * DODGE * (end - start);
        let known = || {
            condition.over_time.iter().filter_map(|(at, means)| Some((at + shift, measure(means)?)))
        };
        let mut series = Series::line(condition.title(), known().map(|(at, it)| (at, it.value)));
        series.intervals = known().filter_map(|(at, it)| Some((at, it.interval?))).collect();
        series.has_markers = true;
        figure.series.push(series);
    }
    figure
}

fn within_people(report: &GroupReport) -> Figure {
    let centred = |Participant { pairs, .. }: &Participant| {
        let count = pairs.len() as f64;
        let mean =
            pairs.iter().fold((0.0, 0.0), |sum, it| (sum.0 + it.0 / count, sum.1 + it.1 / count));
        pairs.iter().map(|pair| (pair.0 - mean.0, pair.1 - mean.1)).collect::<Vec<_>>()
    };
    let points: Vec<(f64, f64)> = report.participants.iter().flat_map(centred).collect();
    let across = 1.1 * points.iter().map(|it| it.0.abs()).fold(1.0, f64::max);
    let up = 1.1 * points.iter().map(|it| it.1.abs()).fold(0.1, f64::max);
    let x = Axis::new("KSS minus the person's mean", -across..across);
    let y = Axis::new("index minus the person's mean", -up..up);
    let mut figure = Figure::new("Index against KSS, within people", x, y);
    let name = report.correlation.map_or(String::new(), |it| format!("r = {it}"));
    figure.series.push(Series::scatter(&name, points));
    figure
}
