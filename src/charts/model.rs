//! The model's output under the traces, on the same time axis.

use plotters::{
    prelude::*,
    style::text_anchor::{HPos, VPos},
};
use wakeful_detect::{EventKind, STEP_S};
use wakeful_session::Logbook;

use super::{
    Drawn, Surface, palette,
    surface::{Axis, Plot},
    time_axis::time_window,
};

pub fn draw(surface: &Surface, log: &Logbook, end_s: f64, span_s: f64) -> Drawn {
    let window = time_window(end_s, span_s);
    let start_s = window.start;
    let plot = surface.moving_plot(window, Axis { range: -0.04..1.04, title: "probability" })?;
    draw_closures(surface, &plot, log)?;
    draw_movements(surface, &plot, log)?;
    let visible = log.history.steps_from(start_s - STEP_S).take_while(|step| step.0 <= end_s);
    let points: Vec<_> = visible.map(|(time_s, [p, _])| (time_s.max(start_s), p.into())).collect();
    surface.line(&plot, &points, surface.stroke(palette().accent, 2.0))?;
    draw_alerts(surface, &plot, log)
}

/// A ribbon along the top, with names where they fit.
fn draw_movements(surface: &Surface, plot: &Plot, log: &Logbook) -> Drawn {
    let window = plot.get_x_range();
    let mut named_from = i32::MAX;
    // Events are in the order of their ends, give or take the few seconds that naming one takes.
    for event in log.events().rev().take_while(|e| e.onset_s + e.duration_s > window.start - 5.0) {
        let (start_s, end_s) =
            (event.onset_s.max(window.start), (event.onset_s + event.duration_s).min(window.end));
        let colour = match event.kind {
            EventKind::Closure | EventKind::Beat | EventKind::Contraction => continue,
            _ if start_s >= end_s => continue,
            EventKind::Blink => palette().blue,
            EventKind::Saccade => palette().violet,
            EventKind::SlowEyeMovement => palette().amber,
            _ => palette().muted,
        };
        plot.draw(&Rectangle::new([(start_s, 1.04), (end_s, 0.94)], colour.filled()))?;
        let (left, top) = plot.map_coordinate(&(start_s, 0.9));
        if left + surface.px(52.0) < named_from.min(plot.get_pixel_range().0.end + surface.px(14.0))
        {
            surface.area.draw_text(
                event.name(),
                &surface.text(colour, HPos::Left, VPos::Top),
                (left, top),
            )?;
            named_from = left;
        }
    }
    Ok(())
}

pub(super) fn draw_closures(surface: &Surface, plot: &Plot, log: &Logbook) -> Drawn {
    for closure in log.events().filter(|event| event.kind == EventKind::Closure) {
        let span = closure.onset_s..closure.onset_s + closure.duration_s;
        surface.shade(plot, span, palette().red.mix(0.18))?;
    }
    Ok(())
}

/// A line for each alert, named to its left wherever there is room.
pub(super) fn draw_alerts(surface: &Surface, plot: &Plot, log: &Logbook) -> Drawn {
    let (x, y) = (plot.get_x_range(), plot.get_y_range());
    let mut previous_line = plot.get_pixel_range().0.start;
    for alert in log.history.alerts().iter().filter(|alert| x.contains(&alert.time_s)) {
        let (at, colour) = (alert.time_s, palette().of_level(alert.level));
        plot.draw(&PathElement::new([(at, y.start), (at, y.end)], surface.stroke(colour, 1.0)))?;
        let (line, middle) = plot.map_coordinate(&(at, (y.start + y.end) / 2.0));
        if line > previous_line + surface.px(60.0) {
            let style = surface.text(colour, HPos::Right, VPos::Center);
            surface.area.draw_text(alert.level.name(), &style, (line - surface.px(4.0), middle))?;
        }
        previous_line = line;
    }
    Ok(())
}
