//! The whole session: drowsiness index, closures, alerts and KSS ratings.

use plotters::{
    prelude::*,
    style::text_anchor::{HPos, VPos},
};
use wakeful_detect::{STEP_S, Sensitivity, index_thresholds, smooth_in_review};
use wakeful_session::Logbook;

use super::{
    Drawn, Surface,
    decimation::envelope,
    model::{draw_alerts, draw_closures},
    palette,
    surface::{Axis, Plot},
};

const MINUTE_S: f64 = 60.0;

pub fn draw(
    surface: &Surface,
    log: &Logbook,
    duration_s: Option<f64>,
    sensitivity: Sensitivity,
    in_review: bool,
) -> Drawn {
    let growing_s = (1.05 * log.time_s() / MINUTE_S).ceil().max(2.0) * MINUTE_S;
    let span_s = duration_s.unwrap_or(growing_s);
    let plot = surface.time_plot(
        &surface.area,
        Axis::time(0.0..span_s),
        Axis { range: -0.04..1.04, title: "index" },
    )?;
    draw_closures(surface, &plot, log)?;
    for (threshold, colour) in
        index_thresholds(sensitivity).into_iter().zip([palette().amber, palette().orange])
    {
        let ends = [(0.0, threshold.into()), (span_s, threshold.into())];
        surface.line(&plot, &ends, surface.stroke(colour.mix(0.35), 1.0))?;
    }
    draw_alerts(surface, &plot, log)?;
    let steps = || scores(log);
    let points = if in_review {
        let live: Vec<_> =
            steps().map(|(_, score)| Some(score).filter(|it| !it.is_nan())).collect();
        let scores = smooth_in_review(&live).into_iter().map(|it| it.map_or(f64::NAN, f64::from));
        envelope(&plot, steps().map(|(time, _)| time).zip(scores))
    } else {
        envelope(&plot, steps().map(|(time, score)| (time, score.into())))
    };
    surface.line(&plot, &points, surface.stroke(palette().amber, 2.0))?;
    log.ratings
        .iter()
        .try_for_each(|rating| draw_rating(surface, &plot, rating.prompted_s, rating.kss))
}

/// With a NaN amid any time that has no steps, or the line would run on through a sleep.
fn scores(log: &Logbook) -> impl Iterator<Item = (f64, f32)> {
    let mut before_s = 0.0;
    log.history.steps_from(0.0).flat_map(move |(time_s, [_, score])| {
        let gap_s = time_s - std::mem::replace(&mut before_s, time_s);
        let gap = (gap_s > STEP_S).then_some((time_s - gap_s / 2.0, f32::NAN));
        gap.into_iter().chain([(time_s, score)])
    })
}

/// A numbered disc, higher the sleepier; a missed prompt is an empty ring.
pub fn draw_rating(surface: &Surface, plot: &Plot, time: f64, kss: Option<u8>) -> Drawn {
    let height = 0.15 + 0.7 * f64::from(kss.unwrap_or(5).clamp(1, 9) - 1) / 8.0;
    let centre = plot.map_coordinate(&(time, height));
    let (style, ink, text) = match kss {
        Some(kss) => (palette().blue.filled(), palette().panel, kss.to_string()),
        None => (surface.stroke(palette().blue, 1.0), palette().blue, "–".into()),
    };
    surface.area.draw(&Circle::new(centre, surface.px(9.0), style))?;
    let middle = (centre.0, centre.1 + surface.px(1.0));
    Ok(surface.area.draw_text(&text, &surface.text(ink, HPos::Center, VPos::Center), middle)?)
}
