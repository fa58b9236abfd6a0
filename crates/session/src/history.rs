//! All that the engine has said in a session, kept small enough for a night's drive.

use serde::Serialize;
use wakeful_detect::{
    Alert, Analysis, Calibration, CheckResult, Decision, Event, HeartPoint, STEP_S, WatchedChannel,
};

/// Memory is taken a page at a time: one growing list would leave its old copies behind as holes.
const PAGE_STEPS: usize = 1200;

/// All that the engine has said in a session, for the charts, the summary and the JSON export.
#[derive(Clone, Default)]
pub struct History {
    pages: Vec<Page>,
    alerts: Vec<Alert>,
    ending: Ending,
}

/// The fields of [`Analysis`] that follow its long lists.
#[derive(Clone, Default, Serialize)]
struct Ending {
    calibration: Calibration,
    watched: Vec<WatchedChannel>,
    #[serde(skip_serializing_if = "Option::is_none")]
    check: Option<CheckResult>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    checks: Vec<CheckResult>,
}

/// Steps that follow one another.
#[derive(Clone)]
struct Page {
    first_s: f64,
    /// The probability of closed eyes and the drowsiness score; NaN is "cannot tell".
    steps: Vec<[f32; 2]>,
    /// Only as far as the last step that has one.
    kss: Vec<f32>,
    events: Vec<Event>,
    heart: Vec<HeartPoint>,
}

impl History {
    /// Takes the engine's next step. Steps may be missing, but must come in order.
    pub fn add(&mut self, decision: &Decision) {
        page_for(&mut self.pages, decision.time_s).add(decision);
        self.ending.calibration = decision.calibration;
        if !decision.watched.is_empty() {
            self.ending.watched.clone_from(&decision.watched);
        }
        if let Some(result) = &decision.check {
            self.ending.check = Some(result.clone());
            self.ending.checks.push(result.clone());
        }
    }

    /// Puts these ahead of all that it has.
    pub(crate) fn prepend(
        &mut self,
        steps: &[(f64, [f32; 2])],
        events: Vec<Event>,
        mut alerts: Vec<Alert>,
    ) {
        let later = std::mem::take(&mut self.pages);
        let later_s = later.first().map_or(f64::INFINITY, |page| page.first_s);
        for &(time_s, values) in steps.iter().filter(|step| step.0 < later_s) {
            page_for(&mut self.pages, time_s).steps.push(values);
        }
        self.add_events(&events);
        self.pages.extend(later);
        alerts.append(&mut self.alerts);
        self.alerts = alerts;
    }

    /// Alerts must come in order.
    pub fn add_alert(&mut self, alert: Alert) {
        self.alerts.push(alert);
    }

    /// For events that were still going on at the end.
    pub fn add_events(&mut self, events: &[Event]) {
        self.pages.last_mut().into_iter().for_each(|page| page.events.extend(events));
    }

    /// That of the latest step, or zero.
    pub fn time_s(&self) -> f64 {
        self.pages.last().map_or(0.0, |page| page.time_s(page.steps.len() - 1))
    }

    /// In the order in which they were raised.
    pub fn alerts(&self) -> &[Alert] {
        &self.alerts
    }

    /// The last closure check that came to a result.
    pub fn check(&self) -> Option<&CheckResult> {
        self.ending.check.as_ref()
    }

    /// Blinks, closures and other events, in the order in which they were reported.
    pub fn events(&self) -> impl DoubleEndedIterator<Item = &Event> {
        self.pages.iter().flat_map(|page| &page.events)
    }

    /// Each step's time, probability of closed eyes and drowsiness score, NaN for "cannot tell".
    pub fn steps_from(&self, start_s: f64) -> impl Iterator<Item = (f64, [f32; 2])> {
        let first = self.pages.partition_point(|page| page.first_s <= start_s).saturating_sub(1);
        self.pages[first..].iter().flat_map(Page::steps).skip_while(move |step| step.0 < start_s)
    }

    /// The JSON of `wakeful analyze`, in pieces that each take a moment to make.
    pub fn json(&self) -> impl Iterator<Item = serde_json::Result<String>> {
        let end = serde_json::to_string(&self.ending).map(|json| json.replacen('{', "],", 1));
        let pages = || self.pages.iter();
        list(r#"{"eyes_closed":["#, pages().map(|page| page.analysis().eyes_closed))
            .chain(list(r#"],"drowsiness":["#, pages().map(|page| page.analysis().drowsiness)))
            .chain(list(r#"],"events":["#, pages().map(|page| page.events.clone())))
            .chain(list(r#"],"alerts":["#, [self.alerts.clone()].into_iter()))
            .chain(list(r#"],"heart":["#, pages().map(|page| page.heart.clone())))
            .chain([end])
    }
}

/// The page that a step at this time goes on.
fn page_for(pages: &mut Vec<Page>, time_s: f64) -> &mut Page {
    match pages.last_mut() {
        Some(page) if page.steps.len() < PAGE_STEPS && page.time_s(page.steps.len()) == time_s => {}
        full => {
            full.into_iter().for_each(Page::trim);
            pages.push(Page::new(time_s));
        }
    }
    let last = pages.len() - 1;
    &mut pages[last]
}

impl Page {
    fn new(first_s: f64) -> Self {
        let steps = Vec::with_capacity(PAGE_STEPS);
        Self { first_s, steps, kss: Vec::new(), events: Vec::new(), heart: Vec::new() }
    }

    fn add(&mut self, decision: &Decision) {
        if let Some(kss) = decision.kss {
            self.kss.resize(self.steps.len(), f32::NAN);
            self.kss.push(kss);
        }
        self.steps
            .push([decision.eyes_closed, decision.drowsiness].map(|it| it.unwrap_or(f32::NAN)));
        self.events.extend(&decision.events);
        self.heart.extend(HeartPoint::of(decision));
    }

    fn trim(&mut self) {
        self.kss.shrink_to_fit();
        self.events.shrink_to_fit();
        self.heart.shrink_to_fit();
    }

    fn time_s(&self, step: usize) -> f64 {
        self.first_s + step as f64 * STEP_S
    }

    fn steps(&self) -> impl Iterator<Item = (f64, [f32; 2])> {
        self.steps.iter().enumerate().map(|(step, &values)| (self.time_s(step), values))
    }

    fn analysis(&self) -> Analysis {
        let known = |value: f32| Some(value).filter(|value| !value.is_nan());
        let mut analysis = Analysis::default();
        for (step, (time_s, [p, score])) in self.steps().enumerate() {
            let kss = self.kss.get(step).copied().and_then(known);
            analysis.add_step(time_s, known(p), known(score), kss);
        }
        analysis
    }
}

/// `opening`, then the items of all the batches with commas between them.
fn list<T: Serialize>(
    opening: &str,
    batches: impl Iterator<Item = Vec<T>>,
) -> impl Iterator<Item = serde_json::Result<String>> {
    let items = batches.filter(|batch| !batch.is_empty()).enumerate().map(|(index, batch)| {
        let json = serde_json::to_string(&batch)?;
        Ok([if index == 0 { "" } else { "," }, &json[1..json.len() - 1]].concat())
    });
    [Ok(opening.into())].into_iter().chain(items)
}
