//! Time along the foot of a chart, written as the toolbar's clock writes it.

use std::ops::Range;

use plotters::style::text_anchor::{HPos, VPos};

use super::{
    Drawn, Surface, palette,
    surface::{Area, Axis, Pixels, Plot},
};
use crate::notation::clock;

/// Round on a clock.
const STEPS_S: [f64; 16] = [
    1.0, 2.0, 5.0, 10.0, 15.0, 30.0, 60.0, 120.0, 300.0, 600.0, 900.0, 1800.0, 3600.0, 7200.0,
    10_800.0, 21_600.0,
];

/// Room for the longest label.
const LEAST_TICK_GAP_PX: f64 = 56.0;
const LABELS_PX: f64 = 20.0;

impl Axis<'_> {
    pub fn time(range_s: Range<f64>) -> Self {
        Self { range: range_s, title: "time" }
    }
}

impl Surface {
    /// As [`Self::plot`], for an axis of seconds.
    pub fn time_plot(&self, area: &Area, time: Axis, y: Axis) -> Drawn<Plot> {
        let has_labels = !time.title.is_empty();
        let plot = self.plot_with_ticks(area, time, y, 0)?;
        self.time_grid(&plot, &plot.get_pixel_range());
        if has_labels {
            self.time_labels(&plot)?;
        }
        Ok(plot)
    }

    /// The lines of the grid that touch these pixels.
    pub fn time_grid(&self, plot: &Plot, (across, down): &Pixels) {
        let (width, height) = (self.px(1.0), (down.end - down.start).into());
        for (_, x) in self.time_ticks(plot).filter(|(_, x)| x + width > across.start) {
            self.context.set_fill_style_str(&palette::css_of(palette().grid));
            self.context.fill_rect(x.into(), down.start.into(), width.into(), height);
        }
    }

    pub fn time_labels(&self, plot: &Plot) -> Drawn {
        self.time_ticks(plot).try_for_each(|tick| self.time_label(plot, tick))
    }

    /// After the row of labels has scrolled with the plot, which has kept it up to `column`: draws
    /// again its two ends, where labels come and go.
    pub fn mend_time_labels(&self, plot: &Plot, column: i32) -> Drawn {
        let (row, reach) = (self.label_row(plot), self.px(LEAST_TICK_GAP_PX / 2.0));
        let ticks: Vec<_> = self.time_ticks(plot).collect();
        let new_from = ticks.partition_point(|(_, x)| x + reach <= column);
        // The scrolling may have left the rest of a label that has gone. One near that is wiped too.
        let rest_end = plot.get_pixel_range().0.start + reach;
        let cut = ticks.first().filter(|(_, x)| x - reach < rest_end);
        let old_end = cut.map_or(rest_end, |(_, x)| x + reach);
        let new_start = ticks.get(new_from).map_or(column, |(_, x)| column.min(x - reach));
        self.lay_backdrop(&(0..old_end, row.clone()))?;
        self.lay_backdrop(&(new_start..self.area.get_pixel_range().0.end, row))?;
        let ends = cut.into_iter().chain(ticks.iter().skip(new_from.max(cut.iter().len())));
        ends.copied().try_for_each(|tick| self.time_label(plot, tick))
    }

    /// The rows of pixels under a plot that hold its labels.
    pub fn label_row(&self, plot: &Plot) -> Range<i32> {
        let top = plot.get_pixel_range().1.end;
        top..top + self.px(LABELS_PX)
    }

    fn time_label(&self, plot: &Plot, (tick_s, x): (f64, i32)) -> Drawn {
        let style = self.text(palette().muted, HPos::Center, VPos::Top);
        let y = self.label_row(plot).start + self.px(6.0);
        Ok(self.area.draw_text(&clock(tick_s), &style, (x, y))?)
    }

    /// Each with its column of pixels.
    fn time_ticks(&self, plot: &Plot) -> impl Iterator<Item = (f64, i32)> {
        let (range_s, across) = (plot.get_x_range(), plot.get_pixel_range().0);
        let pixels_per_s = pixels_per_s(plot);
        let least_s = f64::from(self.px(LEAST_TICK_GAP_PX)) / pixels_per_s;
        let step_s = STEPS_S.into_iter().find(|&step_s| step_s >= least_s);
        let step_s = step_s.unwrap_or((least_s / 86_400.0).ceil() * 86_400.0);
        // Rounded apart, so that a tick moves by just as many pixels as a scrolling window does.
        let column = move |time_s: f64| (time_s * pixels_per_s + 0.25).floor() as i64;
        ((range_s.start / step_s).ceil() as u32..=(range_s.end / step_s) as u32).map(move |tick| {
            let tick_s = f64::from(tick) * step_s;
            (tick_s, across.start + (column(tick_s) - column(range_s.start)) as i32)
        })
    }
}

pub fn pixels_per_s(plot: &Plot) -> f64 {
    let range_s = plot.get_x_range();
    f64::from(plot.dim_in_pixel().0.max(1)) / (range_s.end - range_s.start)
}

/// The latest `span_s` seconds; the first ones fill the chart from the left.
pub fn time_window(end_s: f64, span_s: f64) -> Range<f64> {
    (end_s - span_s).max(0.0)..end_s.max(span_s)
}
