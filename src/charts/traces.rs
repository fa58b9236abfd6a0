//! The live traces. A frame lays down a recent snapshot, moved to the left, and draws only what is
//! newer. Moving the last frame itself would make the browser copy the whole canvas each time.

use std::ops::Range;

use wakeful_dsp::{Design, nth_smallest};
use wakeful_recording::ChannelInfo;
use wakeful_session::{Scope, Trace};
use web_sys::HtmlCanvasElement;

use super::{
    Drawn, Surface,
    decimation::draw_samples,
    lanes::{lane_areas, name_lane, name_plate, unit_of},
    palette,
    surface::{Axis, Pixels, Plot},
    time_axis::{pixels_per_s, time_window},
};

/// Of signal, between two snapshots. The scales are fitted before each.
const SNAPSHOT_S: f64 = 0.5;
/// Drawn again before a snapshot's end: its last column was not whole, and a line has a width.
const OVERLAP_PX: f64 = 4.0;

/// How the user wants one channel shown.
#[derive(Clone, Copy, PartialEq)]
pub struct TraceSettings {
    pub visible: bool,
    /// Times the scale that fits the last minute.
    pub gain: f64,
    /// Upwards, in halves of the lane's height.
    pub offset: f64,
}

/// What a chart of traces remembers from one frame to the next.
#[derive(Default)]
pub struct TraceChart {
    content: Content,
    /// One for each lane.
    scales: Vec<Range<f64>>,
    /// What the axes depend on: the scales, in words.
    axes_key: String,
    /// The lanes' names, which stay where they are.
    names: Option<HtmlCanvasElement>,
    snapshot: Option<HtmlCanvasElement>,
    /// Where the snapshot's window begins, and where its samples end.
    snapshot_s: Range<f64>,
    /// Fewer than this means that the scope has begun again.
    samples_held: usize,
}

/// All that the picture depends on, but for its scales and the time.
#[derive(Default, PartialEq)]
struct Content {
    lanes: Vec<Lane>,
    filtered: bool,
    span_s: f64,
}

#[derive(PartialEq)]
struct Lane {
    channel: usize,
    info: ChannelInfo,
    settings: TraceSettings,
    own_filter: Option<Design>,
}

impl TraceChart {
    pub fn draw(
        &mut self,
        surface: &Surface,
        scope: &Scope,
        settings: &[TraceSettings],
        filtered: bool,
        span_s: f64,
    ) -> Drawn {
        let content = Content { lanes: visible_lanes(scope, settings), filtered, span_s };
        let Some(first) = content.lanes.first() else {
            let is_waiting = settings.is_empty();
            return surface.say(if is_waiting {
                "No samples yet"
            } else {
                "Every channel is turned off"
            });
        };
        let samples_held = scope.traces()[first.channel].samples(false).len();
        let goes_on = content == self.content
            && samples_held >= self.samples_held
            && scope.end_s() >= self.snapshot_s.end;
        (self.content, self.samples_held) = (content, samples_held);
        let is_recent = goes_on && scope.end_s() < self.snapshot_s.end + SNAPSHOT_S;
        if !is_recent {
            self.fit_scales(scope);
        }

        let plots = self.plots(surface, scope.end_s())?;
        let scrolls = goes_on && surface.has_backdrop(&self.axes_key);
        let new_from = match self.snapshot.as_ref().filter(|_| scrolls) {
            Some(snapshot) => self.scroll(surface, snapshot, &plots)?,
            None => {
                surface.make_backdrop(self.axes_key.clone(), |back| self.draw_axes(back))?;
                self.names = Some(surface.cut_out(&self.name_plates(surface, &plots))?);
                surface.lay_backdrop(&surface.area.get_pixel_range())?;
                plots[0].get_pixel_range().0.start
            }
        };
        self.draw_from(surface, scope, &plots, new_from)?;
        if !(is_recent && scrolls) {
            self.snapshot = Some(surface.snapshot(self.snapshot.take())?);
            self.snapshot_s = plots[0].get_x_range().start..scope.end_s();
        }
        Ok(())
    }

    fn fit_scales(&mut self, scope: &Scope) {
        let Content { lanes, filtered, .. } = &self.content;
        let fit = |lane: &Lane| {
            value_range(scope.traces()[lane.channel].samples(*filtered), &lane.settings)
        };
        self.scales = lanes.iter().map(fit).collect();
        let key = |scale: &Range<f64>| Axis { range: scale.clone(), title: "" }.key();
        self.axes_key = self.scales.iter().map(key).collect();
    }

    /// The window begins on a whole pixel, so that a picture can be moved without blurring.
    fn plots(&self, surface: &Surface, end_s: f64) -> Drawn<Vec<Plot>> {
        let (areas, span_s) =
            (lane_areas(surface, &surface.area, self.scales.len()), self.content.span_s);
        let plot = |row: usize, window_s| {
            let value = Axis { range: self.scales[row].clone(), title: "" };
            surface.space(&areas[row], self.time_axis(row, window_s), value)
        };
        let pixels_per_s = pixels_per_s(&plot(0, 0.0..span_s)?);
        let start_s = (time_window(end_s, span_s).start * pixels_per_s).floor() / pixels_per_s;
        (0..areas.len()).map(|row| plot(row, start_s..start_s + span_s)).collect()
    }

    fn time_axis(&self, row: usize, window_s: Range<f64>) -> Axis<'static> {
        Axis { range: window_s, title: if row + 1 == self.scales.len() { "time" } else { "" } }
    }

    fn draw_axes(&self, surface: &Surface) -> Drawn {
        let areas = lane_areas(surface, &surface.area, self.scales.len());
        for (row, lane) in self.content.lanes.iter().enumerate() {
            let value = Axis { range: self.scales[row].clone(), title: &unit_of(&lane.info) };
            let plot =
                surface.plot_with_ticks(&areas[row], self.time_axis(row, 0.0..1.0), value, 0)?;
            name_lane(surface, &plot, &lane.info, palette().of_channel(lane.channel))?;
        }
        Ok(())
    }

    fn name_plates(&self, surface: &Surface, plots: &[Plot]) -> Vec<Pixels> {
        let plate = |(plot, lane): (&Plot, &Lane)| {
            let ((across, down), (width, height)) =
                (plot.get_pixel_range(), name_plate(surface, &lane.info));
            (across.start..across.start + width, down.start..down.start + height)
        };
        plots.iter().zip(&self.content.lanes).map(plate).collect()
    }

    /// Returns the first column that is now to be drawn.
    fn scroll(
        &self,
        surface: &Surface,
        snapshot: &HtmlCanvasElement,
        plots: &[Plot],
    ) -> Drawn<i32> {
        let start_s = plots[0].get_x_range().start;
        let (pixels, pixels_per_s) = (all_lanes(plots), pixels_per_s(&plots[0]));
        let longest_s =
            (self.content.lanes.iter()).map(|it| 1.0 / it.info.rate_hz).fold(0.0, f64::max);
        let kept_px = (self.snapshot_s.end - 2.0 * longest_s - start_s) * pixels_per_s;
        let kept_px = (kept_px as i32).saturating_sub(surface.px(OVERLAP_PX)).max(0);
        let by = ((start_s - self.snapshot_s.start) * pixels_per_s).round() as i32;
        if by > 0 && kept_px > 0 {
            let rows = pixels.1.start..surface.label_row(&plots[plots.len() - 1]).end;
            surface.scroll(snapshot, &(pixels.0.clone(), rows), by)?;
        }
        Ok(pixels.0.start + kept_px)
    }

    fn draw_from(&self, surface: &Surface, scope: &Scope, plots: &[Plot], column: i32) -> Drawn {
        let (across, down) = all_lanes(plots);
        let new = (column..across.end, down);
        surface.lay_backdrop(&new)?;
        surface.clipped(&new, || {
            for (plot, lane) in plots.iter().zip(&self.content.lanes) {
                surface.time_grid(plot, &(new.0.clone(), plot.get_pixel_range().1));
                let trace = &scope.traces()[lane.channel];
                let from_px = f64::from(column - across.start - surface.px(OVERLAP_PX));
                let samples = self
                    .samples_from(trace, plot.get_x_range().start + from_px / pixels_per_s(plot));
                let colour = palette().of_channel(lane.channel);
                draw_samples(surface, plot, samples, (trace.end_s(), lane.info.rate_hz), colour);
            }
            Ok(())
        })?;
        self.names.iter().try_for_each(|names| surface.overlay(names))?;
        surface.mend_time_labels(&plots[plots.len() - 1], column)
    }

    /// With the one before, from which the line comes.
    fn samples_from<'a>(&self, trace: &'a Trace, from_s: f64) -> &'a [f32] {
        let history = trace.samples(self.content.filtered);
        let count = ((trace.end_s() - from_s) * trace.info().rate_hz) as usize;
        &history[history.len().saturating_sub(count.saturating_add(2))..]
    }
}

fn visible_lanes(scope: &Scope, settings: &[TraceSettings]) -> Vec<Lane> {
    let lane = |(channel, (trace, &settings)): (usize, (&Trace, &TraceSettings))| {
        settings.visible.then(|| Lane {
            channel,
            info: trace.info().clone(),
            settings,
            own_filter: trace.own_filter().map(|(design, _)| design),
        })
    };
    scope.traces().iter().zip(settings).enumerate().filter_map(lane).collect()
}

/// From the top of the first plot to the foot of the last.
fn all_lanes(plots: &[Plot]) -> Pixels {
    let (across, first) = plots[0].get_pixel_range();
    (across, first.start..plots[plots.len() - 1].get_pixel_range().1.end)
}

/// Fits all but the wildest samples of the history, in round steps so that it rarely moves.
fn value_range(history: &[f32], settings: &TraceSettings) -> Range<f64> {
    let stride = history.len() / 2000 + 1;
    let mut values: Vec<f32> =
        history.iter().step_by(stride).copied().filter(|x| x.is_finite()).collect();
    let (last, wild) = (values.len().saturating_sub(1), values.len() / 500);
    let mut ranked = |rank| nth_smallest(&mut values, rank).map(f64::from);
    let Some((low, high)) = ranked(wild).zip(ranked(last - wild)) else { return -1.0..1.0 };
    let middle = (low + high) / 2.0;
    let half =
        if high > low { round_up(0.6 * (high - low)) } else { round_up(1.0 + 1e-3 * middle.abs()) };
    let centre =
        (middle / (half / 4.0)).round() * half / 4.0 - settings.offset * half / settings.gain;
    centre - half / settings.gain..centre + half / settings.gain
}

fn round_up(size: f64) -> f64 {
    let decade = 10_f64.powf(size.log10().floor());
    [1.0, 1.5, 2.0, 3.0, 5.0, 7.5]
        .map(|step| step * decade)
        .into_iter()
        .find(|&round| round >= size)
        .unwrap_or(10.0 * decade)
}
