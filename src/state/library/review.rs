//! One recording under review. A worker holds it, and is asked for one view at a time.

use std::ops::Range;

use leptos::prelude::*;
use wakeful_dsp::sorted;
use wakeful_recording::{import::Description, log::Mark};
use wakeful_study::{
    bands::best_eeg,
    editing::{Change, is_editable},
    report::Report,
    review::{Landmark, TraceFilter, View},
};

use crate::{
    browser::worker_handle::{WorkerHandle, spawn_job},
    messages::{Command, Job, JobReply},
    state::read_only::ReadOnly,
};

const SHORTEST_SPAN_S: f64 = 1.0;
const CHANNELS_SHOWN_AT_FIRST: usize = 8;
/// Shown around a mark that is jumped to.
const CLOSE_UP_S: f64 = 20.0;
/// A jump from a stretch up to this long keeps its length.
const LONGEST_PAGE_S: f64 = 120.0;
/// The heights that a trace's lane can stand for, in the channel's unit.
pub const SCALES: [f64; 11] = [1.0, 2.0, 5.0, 20.0, 50.0, 100.0, 200.0, 500.0, 1e3, 5e3, 2e4];
const USUAL_SCALE: f64 = 200.0;

/// What is shown and selected in review, and the way to the worker that has the recording.
#[derive(Clone, Copy)]
pub struct Reviewer {
    pub description: ReadOnly<Option<Description>>,
    pub problem: ReadOnly<Option<String>>,
    pub span_s: ReadOnly<Range<f64>>,
    pub channels: ReadOnly<Vec<usize>>,
    pub analysed: ReadOnly<usize>,
    pub filter: ReadOnly<TraceFilter>,
    /// One of [`SCALES`]; `None` fits each trace to its lane.
    pub scale: ReadOnly<Option<f64>>,
    /// Where a new annotation would go.
    pub cursor_s: ReadOnly<Option<Range<f64>>>,
    pub selected: ReadOnly<Option<Mark>>,
    /// What came of the last jump or change, if it came to nothing.
    pub refusal: ReadOnly<Option<String>>,
    pub view: ReadOnly<Option<View>>,
    pub report: ReadOnly<Option<Report>>,
    worker: StoredValue<Option<WorkerHandle>, LocalStorage>,
    /// While a view is being made: whether another is wanted after it.
    awaited: StoredValue<Option<bool>>,
}

impl Reviewer {
    /// It lasts as long as the view that makes it.
    pub fn open(name: String) -> Self {
        let reviewer = Self {
            description: ReadOnly::default(),
            problem: ReadOnly::default(),
            span_s: ReadOnly::new(0.0..SHORTEST_SPAN_S),
            channels: ReadOnly::default(),
            analysed: ReadOnly::default(),
            filter: ReadOnly::default(),
            scale: ReadOnly::default(),
            cursor_s: ReadOnly::default(),
            selected: ReadOnly::default(),
            refusal: ReadOnly::default(),
            view: ReadOnly::default(),
            report: ReadOnly::default(),
            worker: StoredValue::new_local(None),
            awaited: StoredValue::default(),
        };
        reviewer
            .worker
            .set_value(spawn_job(Command::Archive(Job::Review { name }), move |reply| {
                reviewer.hear(reply)
            }));
        Effect::new(move || {
            reviewer.span_s.track();
            reviewer.channels.track();
            reviewer.analysed.track();
            reviewer.filter.track();
            untrack(|| reviewer.ask_for_view());
        });
        reviewer
    }

    pub fn duration_s(self) -> f64 {
        self.description.read().as_ref().map_or(0.0, Description::duration_s).max(SHORTEST_SPAN_S)
    }

    /// Shows as much as there is of `length_s` from `start_s`.
    pub fn show(self, start_s: f64, length_s: f64) {
        let duration_s = untrack(|| self.duration_s());
        let length_s = length_s.max(SHORTEST_SPAN_S).min(duration_s);
        let start_s = start_s.max(0.0).min(duration_s - length_s);
        self.span_s.set(start_s..start_s + length_s);
    }

    /// The time at `share` of the way across stays where it is.
    pub fn zoom(self, factor: f64, share: f64) {
        let Range { start, end } = self.span_s.get_untracked();
        let length_s = ((end - start) * factor).max(SHORTEST_SPAN_S);
        self.show(start + share * (end - start - length_s), length_s);
    }

    /// By this share of the width.
    pub fn pan(self, share: f64) {
        let Range { start, end } = self.span_s.get_untracked();
        self.show(start + share * (end - start), end - start);
    }

    pub fn show_channel(self, channel: usize, is_shown: bool) {
        let mut channels = self.channels.write();
        channels.retain(|&other| other != channel);
        channels.extend(is_shown.then_some(channel));
    }

    pub fn analyse(self, channel: usize) {
        self.analysed.set(channel);
    }

    pub fn change_filter(self, change: impl FnOnce(&mut TraceFilter)) {
        self.filter.update(change);
    }

    pub fn set_scale(self, scale: Option<f64>) {
        self.scale.set(scale);
    }

    /// Goes one step through [`SCALES`].
    pub fn magnify(self, is_larger: bool) {
        let next = |now: f64| {
            let mut scales = SCALES.into_iter();
            if is_larger { scales.rfind(|&it| it < now) } else { scales.find(|&it| it > now) }
                .unwrap_or(now)
        };
        self.scale.update(|scale| *scale = Some(scale.map_or(USUAL_SCALE, next)));
    }

    /// From the selected mark if that is on screen, and else from the edge of the screen.
    pub fn jump(self, landmark: Landmark, is_forwards: bool) {
        let Range { start, end } = self.span_s.get_untracked();
        let selected_s = self.selected.get_untracked().map(|mark| mark.onset_s);
        let edge_s = if is_forwards { start.next_down() } else { end.next_up() };
        let time_s = selected_s.filter(|it| (start..=end).contains(it)).unwrap_or(edge_s);
        self.send(Job::Find { landmark, time_s, is_forwards });
    }

    /// Selects a mark, and shows it close up.
    pub fn go_to(self, mark: Mark) {
        let now_s = self.span_s.with_untracked(|span| span.end - span.start);
        let length_s = if now_s <= LONGEST_PAGE_S { now_s } else { CLOSE_UP_S };
        self.show(mark.onset_s - length_s / 2.0, length_s);
        self.select(Some(mark));
    }

    pub fn select(self, mark: Option<Mark>) {
        if mark.is_some() {
            self.cursor_s.set(None);
        }
        self.refusal.set(None);
        self.selected.set(mark);
    }

    pub fn place_cursor(self, span_s: Option<Range<f64>>) {
        self.cursor_s.set(span_s);
    }

    /// It is appended to the log at once.
    pub fn change(self, change: Change) {
        self.refusal.set(None);
        self.send(Job::Change(change));
    }

    pub fn refuse(self, reason: &str) {
        self.refusal.set(Some(reason.into()));
    }

    pub fn ask_for_report(self) {
        self.send(Job::Report);
    }

    fn ask_for_view(self) {
        if self.description.read().is_none() {
            return;
        }
        let is_busy = self.awaited.get_value().is_some();
        self.awaited.set_value(Some(is_busy));
        if !is_busy {
            let (span_s, channels) = (self.span_s.get(), sorted(self.channels.get(), usize::lt));
            self.send(Job::View {
                span_s,
                channels,
                analysed: self.analysed.get(),
                filter: self.filter.get(),
            });
        }
    }

    fn send(self, job: Job) {
        if let Some(worker) = self.worker.read_value().as_ref() {
            worker.send(<Command>::Archive(job));
        }
    }

    fn hear(self, reply: JobReply) {
        match reply {
            JobReply::Opened(description) => {
                self.channels
                    .set((0..description.channels.len().min(CHANNELS_SHOWN_AT_FIRST)).collect());
                self.analysed.set(best_eeg(&description.channels).unwrap_or(0));
                self.description.set(Some(*description));
                self.show(0.0, f64::INFINITY);
            }
            JobReply::View(view) => {
                self.view.set(Some(*view));
                self.problem.set(None);
                let wants_another = self.awaited.write_value().take() == Some(true);
                if wants_another {
                    untrack(|| self.ask_for_view());
                }
            }
            JobReply::Found(Some(mark)) => self.go_to(mark),
            JobReply::Found(None) => self.refuse("There is none further that way."),
            JobReply::Changed(Ok(added)) => {
                // A detection stays selected when it is judged.
                if self.selected.read_untracked().as_ref().is_none_or(is_editable) {
                    self.selected.set(added.into_iter().next().filter(is_editable));
                }
                self.cursor_s.set(None);
                self.report.set(None);
                untrack(|| self.ask_for_view());
            }
            JobReply::Changed(Err(cause)) => {
                self.refuse(&format!("Nothing was changed: {cause}."));
            }
            JobReply::Report(report) => self.report.set(Some(*report)),
            JobReply::Failed(cause) => {
                self.awaited.set_value(None);
                self.problem.set(Some(cause));
            }
            _ => {}
        }
    }
}
