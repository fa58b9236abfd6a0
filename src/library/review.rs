//! One recording under review. A worker holds it, and is asked for one view at a time.

use std::ops::Range;

use leptos::prelude::*;
use wakeful_recording::import::Description;
use wakeful_study::{bands::best_eeg, report::Report, review::View};

use super::spawn;
use crate::{
    browser::worker_handle::WorkerHandle,
    messages::{Command, Finding, Job},
    sorting::sorted,
};

const SHORTEST_SPAN_S: f64 = 1.0;
const CHANNELS_SHOWN_AT_FIRST: usize = 8;

#[derive(Clone, Copy)]
pub struct Reviewer {
    pub description: RwSignal<Option<Description>>,
    pub problem: RwSignal<Option<String>>,
    /// The share of the file that long stretches can show so far.
    pub outlined: RwSignal<f64>,
    pub span_s: RwSignal<Range<f64>>,
    pub channels: RwSignal<Vec<usize>>,
    pub analysed: RwSignal<usize>,
    pub view: RwSignal<Option<View>>,
    pub report: RwSignal<Option<Report>>,
    worker: StoredValue<Option<WorkerHandle>, LocalStorage>,
    /// While a view is being made: whether another is wanted after it.
    awaited: StoredValue<Option<bool>>,
}

impl Reviewer {
    /// It lasts as long as the view that makes it.
    pub fn open(name: String) -> Self {
        let reviewer = Self {
            description: RwSignal::default(),
            problem: RwSignal::default(),
            outlined: RwSignal::default(),
            span_s: RwSignal::new(0.0..SHORTEST_SPAN_S),
            channels: RwSignal::default(),
            analysed: RwSignal::default(),
            view: RwSignal::default(),
            report: RwSignal::default(),
            worker: StoredValue::new_local(None),
            awaited: StoredValue::default(),
        };
        reviewer.worker.set_value(spawn(Command::Archive(Job::Review { name }), move |finding| {
            reviewer.hear(finding)
        }));
        Effect::new(move || {
            reviewer.span_s.track();
            reviewer.channels.track();
            reviewer.analysed.track();
            reviewer.outlined.track();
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
            self.send(Job::View { span_s, channels, analysed: self.analysed.get() });
        }
    }

    fn send(self, job: Job) {
        if let Some(worker) = self.worker.read_value().as_ref() {
            worker.send(Command::Archive(job));
        }
    }

    fn hear(self, finding: Finding) {
        match finding {
            Finding::Opened(description) => {
                self.channels
                    .set((0..description.channels.len().min(CHANNELS_SHOWN_AT_FIRST)).collect());
                self.analysed.set(best_eeg(&description.channels).unwrap_or(0));
                self.description.set(Some(*description));
                self.show(0.0, f64::INFINITY);
            }
            Finding::Progress(share) => self.outlined.set(share),
            Finding::View(view) => {
                self.view.set(Some(*view));
                let wants_another = self.awaited.write_value().take() == Some(true);
                if wants_another {
                    untrack(|| self.ask_for_view());
                }
            }
            Finding::Report(report) => self.report.set(Some(*report)),
            Finding::Failed(cause) => {
                self.awaited.set_value(None);
                self.problem.set(Some(cause));
            }
            _ => {}
        }
    }
}
