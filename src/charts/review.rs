//! A stretch of a stored recording. The three charts share their time axis, pixel for pixel.

use plotters::{
    prelude::*,
    style::text_anchor::{HPos, VPos},
};
use wakeful_detect::Level;
use wakeful_recording::{
    ChannelInfo,
    label::EYES_CLOSED,
    log::{CLOSURE_CHECK, Mark, MarkKind},
};
use wakeful_study::review::{Extent, View};

use super::{
    Drawn, Surface, palette,
    spectrogram::{LEGEND_WIDTH, draw_columns},
    surface::{Area, Axis, Plot, RIGHT_MARGIN, Y_AXIS_WIDTH},
    timeline::draw_rating,
    traces::{lane_areas, name_lane, unit_of},
};

/// CSS pixels to the left and to the right of the time axis.
pub const MARGINS: [f64; 2] = [Y_AXIS_WIDTH, RIGHT_MARGIN + LEGEND_WIDTH];

/// The axis, and the seconds in its unit.
fn time_axis(view: &View) -> (Axis<'static>, f64) {
    let (unit_s, title) = match view.span_s.end - view.span_s.start {
        ..600.0 => (1.0, "time, s"),
        ..14_400.0 => (60.0, "time, min"),
        _ => (3600.0, "time, h"),
    };
    (Axis { range: view.span_s.start / unit_s..view.span_s.end / unit_s, title }, unit_s)
}

fn area_of(surface: &Surface) -> Area {
    surface.area.margin(0, 0, 0, surface.px(LEGEND_WIDTH))
}

fn draw_extents(
    surface: &Surface,
    plot: &Plot,
    points: &[(f64, Extent)],
    unit_s: f64,
    style: ShapeStyle,
) -> Drawn {
    let ends =
        |&(time_s, extent): &(f64, Extent)| extent.map(|value| (time_s / unit_s, value.into()));
    surface.line(plot, &points.iter().flat_map(ends).collect::<Vec<_>>(), style)
}

fn shade_closures(surface: &Surface, plot: &Plot, view: &View, unit_s: f64) -> Drawn {
    let is_closure = |mark: &&Mark| mark.kind == MarkKind::EyeEvent && mark.text == "closure";
    view.marks.iter().filter(is_closure).try_for_each(|mark| {
        let span = mark.onset_s / unit_s..(mark.onset_s + mark.duration_s) / unit_s;
        surface.shade(plot, span, palette().red.mix(0.2))
    })
}

pub fn draw_traces(surface: &Surface, view: &View, channels: &[ChannelInfo]) -> Drawn {
    if view.traces.is_empty() {
        return surface.say("No channel is shown");
    }
    let areas = lane_areas(surface, &area_of(surface), view.traces.len());
    for (row, (area, (index, points))) in areas.iter().zip(&view.traces).enumerate() {
        let (mut time, unit_s) = time_axis(view);
        time.title = if row + 1 == areas.len() { time.title } else { "" };
        let values =
            || points.iter().flat_map(|(_, extent)| *extent).filter(|value| value.is_finite());
        let [low, high] =
            [f32::min, f32::max].map(|pick| f64::from(values().reduce(pick).unwrap_or(0.0)));
        let margin = if high > low { 0.05 * (high - low) } else { 1.0 + 1e-3 * high.abs() };
        let (info, colour) = (&channels[*index], palette().of_channel(*index));
        let plot = surface.plot(
            area,
            time,
            Axis { range: low - margin..high + margin, title: &unit_of(info) },
        )?;
        shade_closures(surface, &plot, view, unit_s)?;
        draw_extents(surface, &plot, points, unit_s, surface.stroke(colour, 1.0))?;
        name_lane(surface, &plot, info, colour)?;
    }
    Ok(())
}

pub fn draw_spectrogram(surface: &Surface, view: &View, channel: &ChannelInfo) -> Drawn {
    draw_columns(surface, &view.spectrogram, time_axis(view).0, channel)
}

/// The engine's opinion, and everything that was marked.
pub fn draw_findings(surface: &Surface, view: &View) -> Drawn {
    let (time, unit_s) = time_axis(view);
    let plot = surface.plot(
        &area_of(surface),
        time,
        Axis { range: -0.14..1.24, title: "index, probability" },
    )?;
    shade_closures(surface, &plot, view, unit_s)?;
    let is_told_to_close = |mark: &Mark| {
        mark.kind == MarkKind::Cue && [EYES_CLOSED, CLOSURE_CHECK].contains(&mark.text.as_str())
    };
    for cue in view.marks.iter().filter(|it| is_told_to_close(it)) {
        let [start, end] = [cue.onset_s, cue.onset_s + cue.duration_s]
            .map(|s| s.clamp(view.span_s.start, view.span_s.end) / unit_s);
        surface.line(
            &plot,
            &[(start, 1.03), (end, 1.03)],
            surface.stroke(palette().violet, 4.0),
        )?;
    }
    draw_extents(
        surface,
        &plot,
        &view.eyes_closed,
        unit_s,
        surface.stroke(palette().accent.mix(0.45), 1.0),
    )?;
    draw_extents(surface, &plot, &view.drowsiness, unit_s, surface.stroke(palette().amber, 2.0))?;
    let mut free_from = i32::MIN;
    // A line each for a crowd of markers would hide the findings.
    let markers = view.marks.iter().filter(|mark| mark.kind == MarkKind::Marker).count() as i32;
    let is_crowded = markers * surface.px(30.0) > plot.dim_in_pixel().0 as i32;
    for mark in &view.marks {
        let [start, end] = [mark.onset_s, mark.onset_s + mark.duration_s]
            .map(|s| s.clamp(view.span_s.start, view.span_s.end) / unit_s);
        let (colour, text) = match mark.kind {
            MarkKind::Kss => {
                draw_rating(surface, &plot, start, mark.value.map(|kss| kss as u8))?;
                continue;
            }
            MarkKind::EyeEvent | MarkKind::PvtTrial => {
                let colour = if mark.text == "blink" { palette().text } else { palette().axis };
                plot.draw(&Rectangle::new(
                    [(start, -0.05), (end, -0.12)],
                    surface.stroke(colour, 1.0),
                ))?;
                continue;
            }
            MarkKind::Alert => {
                let levels = [Level::Advisory, Level::Warning, Level::Alarm, Level::Fault];
                let level = levels.into_iter().find(|level| mark.text.starts_with(level.name()));
                level.map_or((palette().muted, "alert"), |level| {
                    (palette().of_level(level), level.name())
                })
            }
            MarkKind::Marker if is_crowded => {
                surface.line(
                    &plot,
                    &[(start, 1.14), (start, 1.22)],
                    surface.stroke(palette().muted, 1.0),
                )?;
                continue;
            }
            MarkKind::Cue | MarkKind::Marker => (palette().muted, mark.text.as_str()),
            _ => continue,
        };
        surface.line(&plot, &[(start, 0.0), (start, 1.22)], surface.stroke(colour, 1.0))?;
        let (x, y) = plot.map_coordinate(&(start, 1.22));
        if x >= free_from {
            let text: String = text.chars().take(20).collect();
            surface.area.draw_text(
                &text,
                &surface.text(colour, HPos::Left, VPos::Top),
                (x + surface.px(3.0), y),
            )?;
            free_from = x + surface.px(10.0 + 6.5 * text.chars().count() as f64);
        }
    }
    Ok(())
}
