//! Axes and text in one style, measured in CSS pixels whatever the screen's density.

use std::{cell::RefCell, error::Error, ops::Range};

use leptos::prelude::document;
use plotters::{
    coord::{Shift, types::RangedCoordf64},
    prelude::*,
    style::text_anchor::{HPos, Pos, VPos},
};
use plotters_canvas::CanvasBackend;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

use super::palette::palette;
use crate::browser::optional::object;

/// The outcome of drawing. A failure is logged, and the next frame tries again.
pub type Drawn<T = ()> = Result<T, Box<dyn Error>>;
/// A part of a canvas, in pixels.
pub type Area = DrawingArea<CanvasBackend, Shift>;
/// The space inside two axes, in their units.
pub type Plot = DrawingArea<CanvasBackend, Coordinates>;
/// A rectangle of the canvas: its columns, and its rows.
pub type Pixels = (Range<i32>, Range<i32>);
type Coordinates = Cartesian2d<RangedCoordf64, RangedCoordf64>;

const NO_CONTEXT: &str = "the canvas has no 2D context";
const FONT: &str = "system-ui, sans-serif";
pub const X_AXIS_HEIGHT: f64 = 36.0;
pub const RIGHT_MARGIN: f64 = 14.0;
pub const Y_AXIS_WIDTH: f64 = 58.0;

/// A chart's canvas, for as long as its size stays the same.
pub struct Surface {
    pub area: Area,
    /// For what plotters would draw too slowly.
    pub context: CanvasRenderingContext2d,
    pub(super) scale: f64,
    /// What the chart has drawn once and keeps, and what that depends on.
    backdrop: RefCell<Option<(HtmlCanvasElement, String)>>,
}

/// What one side of a plot measures.
#[derive(Clone)]
pub struct Axis<'a> {
    pub range: Range<f64>,
    /// With its unit. An axis without a title has no labels either.
    pub title: &'a str,
}

impl Axis<'_> {
    /// Axes with the same key look the same.
    pub fn key(&self) -> String {
        format!("{} {} {} ", self.range.start, self.range.end, self.title)
    }
}

impl Surface {
    /// Gives the canvas a pixel for each of the screen's. `None` if CSS gives it no room.
    pub(super) fn fitted(
        canvas: HtmlCanvasElement,
        scale: f64,
        is_desynchronized: bool,
    ) -> Drawn<Option<Self>> {
        let device_pixels = |css_pixels: i32| (f64::from(css_pixels) * scale).round() as u32;
        let (width, height) =
            (device_pixels(canvas.client_width()), device_pixels(canvas.client_height()));
        if width == 0 || height == 0 {
            return Ok(None);
        }
        if (width, height) != (canvas.width(), canvas.height()) {
            canvas.set_width(width);
            canvas.set_height(height);
        }
        Self::new(canvas, scale, is_desynchronized).map(Some)
    }

    fn new(canvas: HtmlCanvasElement, scale: f64, is_desynchronized: bool) -> Drawn<Self> {
        let context = opaque_context_of(&canvas, is_desynchronized)?;
        let area = CanvasBackend::with_canvas_object(canvas).ok_or(NO_CONTEXT)?.into_drawing_area();
        Ok(Self { area, context, scale, backdrop: RefCell::default() })
    }

    /// Call before a drawing. A chart with a backdrop covers the last one itself, or builds on it.
    pub(super) fn clear(&self) -> Drawn {
        if self.backdrop.borrow().is_none() {
            self.area.fill(&palette().panel)?;
        }
        Ok(())
    }

    /// Lays down what `draw` draws, which it does again only when `key` has changed.
    fn backdrop(&self, key: String, draw: impl FnOnce(&Self) -> Drawn) -> Drawn {
        if !self.has_backdrop(&key) {
            self.make_backdrop(key, draw)?;
        }
        self.lay_backdrop(&self.area.get_pixel_range())
    }

    /// If so, the canvas also still holds the last drawing.
    pub fn has_backdrop(&self, key: &str) -> bool {
        self.backdrop.borrow().as_ref().is_some_and(|(_, drawn_for)| drawn_for == key)
    }

    pub fn make_backdrop(&self, key: String, draw: impl FnOnce(&Self) -> Drawn) -> Drawn {
        let (width, height) = self.area.dim_in_pixel();
        let canvas =
            self.backdrop.take().map_or_else(|| new_canvas(width, height), |it| Ok(it.0))?;
        let backdrop = Self::new(canvas.clone(), self.scale, false)?;
        backdrop.clear()?;
        draw(&backdrop)?;
        self.backdrop.replace(Some((canvas, key)));
        Ok(())
    }

    /// Covers these pixels with the same ones of the backdrop.
    pub fn lay_backdrop(&self, pixels: &Pixels) -> Drawn {
        self.copy_backdrop(pixels, &self.context)
    }

    fn copy_backdrop(&self, pixels: &Pixels, to: &CanvasRenderingContext2d) -> Drawn {
        copy(&self.backdrop.borrow().as_ref().ok_or("there is no backdrop")?.0, pixels, to, 0)
    }

    /// These parts of the backdrop on a clear sheet, which [`Self::overlay`] lays down in one go.
    pub fn cut_out(&self, parts: &[Pixels]) -> Drawn<HtmlCanvasElement> {
        let reach = |end: fn(&Pixels) -> i32| parts.iter().map(end).max().unwrap_or(1) as u32;
        let sheet = new_canvas(reach(|part| part.0.end), reach(|part| part.1.end))?;
        let context = context_of(&sheet)?;
        parts.iter().try_for_each(|part| self.copy_backdrop(part, &context))?;
        Ok(sheet)
    }

    pub fn overlay(&self, sheet: &HtmlCanvasElement) -> Drawn {
        Ok(self.context.draw_image_with_html_canvas_element(sheet, 0.0, 0.0).map_err(thrown)?)
    }

    /// Lays down what these pixels of `snapshot` show, moved to the left. What leaves them is lost,
    /// and their right edge stays as it was.
    pub fn scroll(&self, snapshot: &HtmlCanvasElement, (across, down): &Pixels, by: i32) -> Drawn {
        copy(snapshot, &(across.start + by..across.end, down.clone()), &self.context, -by)
    }

    /// A copy of the whole picture, made on `spare` if that is as large.
    pub fn snapshot(&self, spare: Option<HtmlCanvasElement>) -> Drawn<HtmlCanvasElement> {
        let (width, height) = self.area.dim_in_pixel();
        let spare = spare.filter(|it| (it.width(), it.height()) == (width, height));
        let copy = spare.map_or_else(|| new_canvas(width, height), Ok)?;
        let picture = self.context.canvas().ok_or(NO_CONTEXT)?;
        opaque_context_of(&copy, false)?
            .draw_image_with_html_canvas_element(&picture, 0.0, 0.0)
            .map_err(thrown)?;
        Ok(copy)
    }

    /// Whatever `draw` draws outside these pixels is cut off.
    pub fn clipped(&self, (across, down): &Pixels, draw: impl FnOnce() -> Drawn) -> Drawn {
        let [x, y, width, height] = rectangle(across, down);
        self.context.save();
        self.context.begin_path();
        self.context.rect(x, y, width, height);
        self.context.clip();
        let drawn = draw();
        self.context.restore();
        drawn
    }

    /// As [`Self::plot`] on the whole surface, with the grid and axes as its backdrop.
    pub fn steady_plot(&self, area: impl Fn(&Self) -> Area, x: Axis, y: Axis) -> Drawn<Plot> {
        self.backdrop(x.key() + &y.key(), |back| {
            back.plot(&area(back), x.clone(), y.clone()).map(drop)
        })?;
        self.space(&area(self), x, y)
    }

    /// As [`Self::steady_plot`] for a window of time that moves, whose grid is drawn anew each time.
    pub fn moving_plot(&self, window_s: Range<f64>, y: Axis) -> Drawn<Plot> {
        let (time, key) = (Axis::time(window_s), y.key());
        self.backdrop(key, |back| {
            back.plot_with_ticks(&back.area, time.clone(), y.clone(), 0).map(drop)
        })?;
        let plot = self.space(&self.area, time, y)?;
        self.time_grid(&plot, &plot.get_pixel_range());
        self.time_labels(&plot)?;
        Ok(plot)
    }

    pub fn px(&self, css_pixels: f64) -> i32 {
        (css_pixels * self.scale).round().max(1.0) as i32
    }

    pub fn stroke(&self, colour: impl Color, css_pixels: f64) -> ShapeStyle {
        colour.stroke_width(self.px(css_pixels) as u32)
    }

    pub fn text(&self, colour: RGBColor, across: HPos, down: VPos) -> TextStyle<'static> {
        self.font(colour).pos(Pos::new(across, down))
    }

    fn font(&self, colour: RGBColor) -> TextStyle<'static> {
        (FONT, 11.5 * self.scale).into_font().color(&colour)
    }

    /// Draws the grid and both axes in `area`, and returns the space inside them.
    pub fn plot(&self, area: &Area, x: Axis, y: Axis) -> Drawn<Plot> {
        self.plot_with_ticks(area, x, y, self.x_ticks())
    }

    /// How many fit along the x axis, at most.
    pub fn x_ticks(&self) -> usize {
        (self.area.dim_in_pixel().0 as i32 / self.px(55.0)).max(4) as usize
    }

    /// The space that [`Self::plot`] would return. Nothing is drawn.
    pub fn space(&self, area: &Area, x: Axis, y: Axis) -> Drawn<Plot> {
        Ok(self.chart(area, &x, &y)?.plotting_area().clone())
    }

    pub fn plot_with_ticks(&self, area: &Area, x: Axis, y: Axis, x_ticks: usize) -> Drawn<Plot> {
        let mut chart = self.chart(area, &x, &y)?;
        let height = chart.plotting_area().dim_in_pixel().1 as i32 + self.px(12.0);
        chart
            .configure_mesh()
            .x_labels(x_ticks)
            .y_labels((height / self.px(22.0)).clamp(3, 8) as usize)
            .x_label_formatter(&tick_label)
            .y_label_formatter(&tick_label)
            .x_desc(x.title)
            .y_desc(y.title)
            .max_light_lines(0)
            .bold_line_style(self.stroke(palette().grid, 1.0))
            .axis_style(self.stroke(palette().axis, 1.0))
            .set_all_tick_mark_size(self.px(3.0))
            .label_style(self.font(palette().muted))
            .axis_desc_style(self.font(palette().muted))
            .draw()?;
        Ok(chart.plotting_area().clone())
    }

    fn chart<'a>(
        &self,
        area: &'a Area,
        x: &Axis,
        y: &Axis,
    ) -> Drawn<ChartContext<'a, CanvasBackend, Coordinates>> {
        let x_axis_height = if x.title.is_empty() { 0 } else { self.px(X_AXIS_HEIGHT) };
        let (width, height) = area.dim_in_pixel();
        if (width as i32) < self.px(2.0 * Y_AXIS_WIDTH)
            || (height as i32) < x_axis_height + self.px(20.0)
        {
            return Err("there is no room for it".into());
        }
        Ok(ChartBuilder::on(area)
            .margin_top(self.px(8.0))
            .margin_bottom(if x.title.is_empty() { self.px(8.0) } else { 0 })
            .margin_right(self.px(RIGHT_MARGIN))
            .x_label_area_size(x_axis_height)
            .y_label_area_size(self.px(Y_AXIS_WIDTH))
            .build_cartesian_2d(x.range.clone(), y.range.clone())?)
    }

    /// Stands in for a chart that has nothing to show.
    pub fn say(&self, message: &str) -> Drawn {
        self.backdrop.take();
        self.area.fill(&palette().panel)?;
        let (width, height) = self.area.dim_in_pixel();
        let style = self.text(palette().muted, HPos::Center, VPos::Center);
        Ok(self.area.draw_text(message, &style, (width as i32 / 2, height as i32 / 2))?)
    }

    /// A line through `points`, broken wherever a value is NaN.
    pub fn line(&self, plot: &Plot, points: &[(f64, f64)], style: ShapeStyle) -> Drawn {
        let Range { start: low, end: high } = plot.get_y_range();
        for run in points.split(|(_, y)| y.is_nan()).filter(|run| run.len() > 1) {
            let inside: Vec<_> = run.iter().map(|&(x, y)| (x, y.clamp(low, high))).collect();
            plot.draw(&PathElement::new(inside, style))?;
        }
        Ok(())
    }

    /// One of several lines, with its number at the point that is `share` of the way along.
    pub fn series(&self, plot: &Plot, index: usize, points: &[(f64, f64)], share: f64) -> Drawn {
        let colour = palette().of_channel(index);
        self.line(plot, points, self.stroke(colour, 1.5))?;
        let from = (share * points.len() as f64) as usize;
        if let Some(point) = points.iter().skip(from).find(|(_, y)| y.is_finite()) {
            let centre = plot.map_coordinate(point);
            self.area.draw(&Circle::new(centre, self.px(8.0), colour.filled()))?;
            let style = self.text(palette().panel, HPos::Center, VPos::Center);
            self.area.draw_text(&(index + 1).to_string(), &style, centre)?;
        }
        Ok(())
    }

    /// Tints the plot's full height between two values of x.
    pub fn shade(&self, plot: &Plot, x: Range<f64>, colour: RGBAColor) -> Drawn {
        let (visible, y) = (plot.get_x_range(), plot.get_y_range());
        let (start, end) = (x.start.max(visible.start), x.end.min(visible.end));
        if start < end {
            plot.draw(&Rectangle::new([(start, y.end), (end, y.start)], colour.filled()))?;
        }
        Ok(())
    }
}

fn copy(
    from: &HtmlCanvasElement,
    (across, down): &Pixels,
    to: &CanvasRenderingContext2d,
    rightwards: i32,
) -> Drawn {
    let [x, y, width, height] = rectangle(across, down);
    let to_x = x + f64::from(rightwards);
    Ok(to
        .draw_image_with_html_canvas_element_and_sw_and_sh_and_dx_and_dy_and_dw_and_dh(
            from, x, y, width, height, to_x, y, width, height,
        )
        .map_err(thrown)?)
}

fn rectangle(across: &Range<i32>, down: &Range<i32>) -> [f64; 4] {
    [across.start, down.start, across.end - across.start, down.end - down.start].map(f64::from)
}

pub fn new_canvas(width: u32, height: u32) -> Drawn<HtmlCanvasElement> {
    let canvas: HtmlCanvasElement =
        document().create_element("canvas").map_err(thrown)?.unchecked_into();
    canvas.set_width(width);
    canvas.set_height(height);
    Ok(canvas)
}

pub fn context_of(canvas: &HtmlCanvasElement) -> Drawn<CanvasRenderingContext2d> {
    Ok(canvas.get_context("2d").map_err(thrown)?.ok_or(NO_CONTEXT)?.unchecked_into())
}

/// The browser need not blend such a canvas with what lies under it. It shows a desynchronized one
/// without laying out and compositing the page, which halves the cost of a frame.
fn opaque_context_of(
    canvas: &HtmlCanvasElement,
    is_desynchronized: bool,
) -> Drawn<CanvasRenderingContext2d> {
    let options = object(&[("alpha", false.into()), ("desynchronized", is_desynchronized.into())]);
    let context = canvas.get_context_with_context_options("2d", &options).map_err(thrown)?;
    Ok(context.ok_or(NO_CONTEXT)?.unchecked_into())
}

pub fn thrown(error: JsValue) -> String {
    format!("{error:?}")
}

pub fn tick_label(value: &f64) -> String {
    match value.abs() {
        size if size < 1e-12 => "0".into(),
        size if (1e-3..1e6).contains(&size) => ((value * 1e6).round() / 1e6).to_string(),
        _ => format!("{value:.1e}"),
    }
}
