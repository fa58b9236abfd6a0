//! A stretch of a stored recording. The three charts share their time axis, pixel for pixel.

use std::ops::Range;

use plotters::{
    prelude::*,
    style::text_anchor::{HPos, VPos},
};
use wakeful_dsp::upper_median;
use wakeful_recording::{
    ChannelInfo,
    label::EYES_CLOSED,
    log::{CLOSURE_CHECK, Mark, MarkKind},
};
use wakeful_study::{
    editing::{is_closure, verdict},
    review::{Extent, View},
};

use super::{
    Drawn, Surface,
    lanes::{lane_areas, name_lane, unit_of},
    palette,
    spectrogram::{LEGEND_WIDTH, draw_columns},
    surface::{Area, Axis, Plot, RIGHT_MARGIN, Y_AXIS_WIDTH},
    timeline::draw_rating,
};

/// CSS pixels to the left and to the right of the time axis.
pub const MARGINS: [f64; 2] = [Y_AXIS_WIDTH, RIGHT_MARGIN + LEGEND_WIDTH];

/// What the reviewer has pointed at.
pub struct Highlights {
    pub cursor_s: Option<Range<f64>>,
    pub selected_s: Option<Range<f64>>,
}

fn time_axis(view: &View) -> Axis<'static> {
    Axis::time(view.span_s.clone())
}

fn area_of(surface: &Surface) -> Area {
    surface.area.margin(0, 0, 0, surface.px(LEGEND_WIDTH))
}

fn draw_extents(
    surface: &Surface,
    plot: &Plot,
    points: &[(f64, Extent)],
    style: ShapeStyle,
) -> Drawn {
    let ends = |&(time_s, extent): &(f64, Extent)| extent.map(|value| (time_s, value.into()));
    surface.line(plot, &points.iter().flat_map(ends).collect::<Vec<_>>(), style)
}

/// A closure that was judged wrong is grey.
fn shade_closures(surface: &Surface, plot: &Plot, view: &View) -> Drawn {
    view.marks.iter().filter(|mark| is_closure(mark)).try_for_each(|mark| {
        let is_wrong = verdict(&view.marks, mark) == Some(false);
        let colour = if is_wrong { palette().muted } else { palette().red };
        surface.shade(plot, mark.onset_s..mark.onset_s + mark.duration_s, colour.mix(0.2))
    })
}

fn draw_highlights(surface: &Surface, plot: &Plot, highlights: &Highlights) -> Drawn {
    let (times_s, height) = (plot.get_x_range(), plot.get_y_range());
    let spans =
        [(&highlights.selected_s, palette().text), (&highlights.cursor_s, palette().accent)];
    for (span_s, colour) in
        spans.into_iter().filter_map(|(span, colour)| Some((span.clone()?, colour)))
    {
        surface.shade(plot, span_s.clone(), colour.mix(0.1))?;
        for edge_s in [span_s.start, span_s.end].into_iter().filter(|it| times_s.contains(it)) {
            let line = [(edge_s, height.start), (edge_s, height.end)];
            surface.line(plot, &line, surface.stroke(colour, 1.0))?;
        }
    }
    Ok(())
}

/// `scale` is the height of a lane, in the channel's unit. Without one, the trace fills its lane.
fn lane_range(points: &[(f64, Extent)], scale: Option<f64>) -> Range<f64> {
    let extents = points.iter().flat_map(|(_, extent)| *extent);
    let mut values: Vec<f32> = extents.filter(|value| value.is_finite()).collect();
    if let Some(scale) = scale {
        let middle = f64::from(upper_median(&mut values).unwrap_or(0.0));
        // In steps, so that the axis stands still from page to page.
        let middle = (4.0 * middle / scale).round() * scale / 4.0;
        let half = (scale / 2.0).max(1e-6 * middle.abs());
        return middle - half..middle + half;
    }
    let [low, high] = [f32::min, f32::max]
        .map(|pick| f64::from(values.iter().copied().reduce(pick).unwrap_or(0.0)));
    let margin = if high > low { 0.05 * (high - low) } else { 1.0 + 1e-3 * high.abs() };
    low - margin..high + margin
}

pub fn draw_traces(
    surface: &Surface,
    view: &View,
    channels: &[ChannelInfo],
    scale: Option<f64>,
    highlights: &Highlights,
) -> Drawn {
    if view.traces.is_empty() {
        return surface.say("No channel is shown");
    }
    let areas = lane_areas(surface, &area_of(surface), view.traces.len());
    for (row, (area, (index, points))) in areas.iter().zip(&view.traces).enumerate() {
        let mut time = time_axis(view);
        time.title = if row + 1 == areas.len() { time.title } else { "" };
        let (info, colour) = (&channels[*index], palette().of_channel(*index));
        let values = Axis { range: lane_range(points, scale), title: &unit_of(info) };
        let plot = surface.time_plot(area, time, values)?;
        shade_closures(surface, &plot, view)?;
        draw_extents(surface, &plot, points, surface.stroke(colour, 1.0))?;
        draw_highlights(surface, &plot, highlights)?;
        name_lane(surface, &plot, info, colour)?;
    }
    Ok(())
}

pub fn draw_spectrogram(surface: &Surface, view: &View, channel: &ChannelInfo) -> Drawn {
    draw_columns(surface, &view.spectrogram, time_axis(view), channel)
}

/// The engine's opinion, and everything that was marked.
pub fn draw_findings(surface: &Surface, view: &View, highlights: &Highlights) -> Drawn {
    let time = time_axis(view);
    let plot = surface.time_plot(
        &area_of(surface),
        time,
        Axis { range: -0.14..1.24, title: "index, probability" },
    )?;
    shade_closures(surface, &plot, view)?;
    let is_told_to_close = |mark: &Mark| {
        mark.kind == MarkKind::Cue && [EYES_CLOSED, CLOSURE_CHECK].contains(&mark.text.as_str())
    };
    for cue in view.marks.iter().filter(|it| is_told_to_close(it)) {
        let [start, end] = [cue.onset_s, cue.onset_s + cue.duration_s]
            .map(|s| s.clamp(view.span_s.start, view.span_s.end));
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
        surface.stroke(palette().accent.mix(0.45), 1.0),
    )?;
    draw_extents(surface, &plot, &view.drowsiness, surface.stroke(palette().amber, 2.0))?;
    draw_highlights(surface, &plot, highlights)?;
    let mut free_from = i32::MIN;
    // A line each for a crowd of markers would hide the findings.
    let markers = view.marks.iter().filter(|mark| mark.kind == MarkKind::Marker).count() as i32;
    let is_crowded = markers * surface.px(30.0) > plot.dim_in_pixel().0 as i32;
    for mark in &view.marks {
        let [start, end] = [mark.onset_s, mark.onset_s + mark.duration_s]
            .map(|s| s.clamp(view.span_s.start, view.span_s.end));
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
                let level = wakeful_study::alert_from_mark(mark).map(|alert| alert.level);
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
