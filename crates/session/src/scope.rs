//! The last minute of every channel, for drawing. Its filters are copies: nothing here reaches
//! the engine.

use wakeful_detect::RoleFilter;
use wakeful_dsp::{Design, DesignError, Designed, SlidingWindow};
use wakeful_recording::ChannelInfo;

use crate::{Layout, Preview, Update};

/// The longest time span, and the spectrogram's first window before it.
const HISTORY_S: f64 = 64.0;

/// The last minute of every channel, raw and filtered. Give it every update.
#[derive(Clone, Default)]
pub struct Scope {
    start_s: f64,
    traces: Vec<Trace>,
}

/// One channel of a [`Scope`].
#[derive(Clone)]
pub struct Trace {
    info: ChannelInfo,
    filter: RoleFilter,
    own_filter: Option<OwnFilter>,
    raw: SlidingWindow,
    filtered: SlidingWindow,
    end_s: f64,
    /// How many of the next update's samples it already has.
    previewed: usize,
}

/// What the user designed in place of the role's filter.
#[derive(Clone)]
struct OwnFilter {
    design: Design,
    filter: Designed,
    /// Subtracting the first sample spares a high-pass a step the size of the board's offset.
    offset: Option<f32>,
    held: f64,
    shown: SlidingWindow,
}

impl OwnFilter {
    fn push(&mut self, sample: f32) {
        if sample.is_finite() {
            let offset = if self.design.high_pass_hz.is_some() { sample } else { 0.0 };
            self.held = (sample - *self.offset.get_or_insert(offset)).into();
        }
        let filtered = self.filter.step(self.held) as f32;
        self.shown.push(if sample.is_finite() { filtered } else { f32::NAN });
    }
}

impl Scope {
    /// Filters the channel's whole history anew. `None` brings back the filter of its role.
    pub fn set_design(
        &mut self,
        channel: usize,
        design: Option<Design>,
    ) -> Result<(), DesignError> {
        let Some(trace) = self.traces.get_mut(channel) else { return Ok(()) };
        let build = |design: Design| {
            let (filter, shown) = (
                design.build(trace.info.rate_hz)?,
                SlidingWindow::new(trace.info.samples_before(HISTORY_S)),
            );
            let mut own = OwnFilter { design, filter, offset: None, held: 0.0, shown };
            trace.raw.samples().iter().for_each(|&sample| own.push(sample));
            Ok(own)
        };
        trace.own_filter = design.map(build).transpose()?;
        Ok(())
    }

    /// Takes an update's layout and samples, and follows the engine's mains notch.
    pub fn apply(&mut self, update: &Update) {
        if let Some(layout) = &update.layout {
            self.lay_out(layout);
        }
        if let Some(decision) = update.decisions.last() {
            for (trace, report) in self.traces.iter_mut().zip(&decision.channels) {
                trace.filter.set_notch(report.notch_hz);
            }
        }
        for (trace, samples) in self.traces.iter_mut().zip(&update.samples) {
            // A worker that has taken over may give the samples again in smaller updates.
            let known = trace.previewed.min(samples.len());
            trace.previewed -= known;
            trace.extend(&samples[known..]);
        }
    }

    /// Takes the samples that it does not have yet. Returns whether there were any.
    pub fn preview(&mut self, preview: &Preview) -> bool {
        let (channels, before_s) = (self.traces.len(), self.end_s());
        for (channel, trace) in self.traces.iter_mut().enumerate() {
            let samples = preview.samples(channel, channels, trace.previewed);
            trace.previewed += samples.len();
            trace.extend(&samples);
        }
        self.end_s() > before_s
    }

    /// One for each channel of the latest layout.
    pub fn traces(&self) -> &[Trace] {
        &self.traces
    }

    /// The time that every channel has reached.
    pub fn end_s(&self) -> f64 {
        self.traces.iter().map(Trace::end_s).reduce(f64::min).unwrap_or(0.0)
    }

    fn lay_out(&mut self, &Layout { ref channels, start_s }: &Layout) {
        if start_s != self.start_s || channels.len() != self.traces.len() {
            *self = Self {
                start_s,
                traces: channels.iter().map(|info| Trace::new(info, start_s)).collect(),
            };
        }
        for (trace, info) in
            self.traces.iter_mut().zip(channels).filter(|(t, info)| t.info != **info)
        {
            (trace.info, trace.filter) = (info.clone(), RoleFilter::new(info));
        }
    }
}

impl Trace {
    fn new(info: &ChannelInfo, start_s: f64) -> Self {
        let window = SlidingWindow::new(info.samples_before(HISTORY_S));
        Self {
            info: info.clone(),
            filter: RoleFilter::new(info),
            own_filter: None,
            raw: window.clone(),
            filtered: window,
            end_s: start_s,
            previewed: 0,
        }
    }

    fn extend(&mut self, samples: &[f32]) {
        self.filter.run(samples, |sample, filtered| {
            self.raw.push(sample);
            self.own_filter.iter_mut().for_each(|own| own.push(sample));
            self.filtered.push(if sample.is_finite() { filtered as f32 } else { f32::NAN });
        });
        self.end_s += samples.len() as f64 / self.info.rate_hz;
    }

    /// The channel, with its latest role.
    pub fn info(&self) -> &ChannelInfo {
        &self.info
    }

    /// Oldest first, ending at [`Self::end_s`]. Gaps are NaN.
    pub fn samples(&self, filtered: bool) -> &[f32] {
        let shown = self.own_filter.as_ref().map_or(&self.filtered, |own| &own.shown);
        if filtered { shown.samples() } else { self.raw.samples() }
    }

    /// What [`Scope::set_design`] put in place of the role's filter, if anything.
    pub fn own_filter(&self) -> Option<(Design, &Designed)> {
        self.own_filter.as_ref().map(|own| (own.design, &own.filter))
    }

    /// The signal's time just after the newest sample.
    pub fn end_s(&self) -> f64 {
        self.end_s
    }
}
