//! The last minute of the heart and the muscles.

use plotters::prelude::*;
use wakeful_detect::EventKind;
use wakeful_session::{BODY_SPAN_S, Logbook};

use super::{Drawn, Surface, palette, surface::Axis, time_axis::time_window};

pub fn draw_heart(surface: &Surface, log: &Logbook) -> Drawn {
    let window = time_window(log.time_s(), BODY_SPAN_S);
    let beats = log.events().rev().filter(|event| event.kind == EventKind::Beat);
    let beats_s: Vec<f64> =
        beats.map(|beat| beat.onset_s).take_while(|&s| s >= window.start).collect();
    let points: Vec<_> =
        beats_s.windows(2).map(|pair| (pair[0], 60.0 / (pair[0] - pair[1]))).collect();
    let top = points.iter().map(|point| point.1).fold(100.0, f64::max).min(240.0) + 10.0;
    let plot = surface.time_plot(
        &surface.area,
        Axis::time(window),
        Axis { range: 30.0..top, title: "beats a minute" },
    )?;
    surface.line(&plot, &points, surface.stroke(palette().red, 2.0))
}

pub fn draw_muscle(surface: &Surface, log: &Logbook, channel: usize, unit: &str) -> Drawn {
    let window = time_window(log.time_s(), BODY_SPAN_S);
    let reading = |muscles: &[wakeful_detect::Muscle]| {
        muscles.iter().copied().find(|it| it.channel == channel)
    };
    let points: Vec<_> = log
        .muscles
        .iter()
        .map(|(s, all)| (*s, reading(all).map_or(f64::NAN, |it| it.envelope.into())))
        .collect();
    let highest = points.iter().map(|point| point.1).fold(0.0, f64::max);
    let range = 0.0..if highest > 0.0 { 1.1 * highest } else { 1.0 };
    let plot = surface.time_plot(&surface.area, Axis::time(window), Axis { range, title: unit })?;
    for (time_s, _) in
        log.muscles.iter().filter(|(_, all)| reading(all).is_some_and(|it| it.is_contracted))
    {
        surface.shade(&plot, time_s - wakeful_detect::STEP_S..*time_s, palette().amber.mix(0.2))?;
    }
    surface.line(&plot, &points, surface.stroke(palette().of_channel(channel), 2.0))
}
