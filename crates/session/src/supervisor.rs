//! The promise: from Start to Stop, either the eyes are being watched, or within a stated time the
//! user sees why not and hears it.
//!
//! The engine and the session raise most faults themselves, and sooner. The supervisor does not
//! rely on that. It runs on the page's clock, and reports what it finds to the policy.

use wakeful_detect::{Cause, Findings, SIGNAL_RESTORED_S, State};

use crate::{Backlog, Incident, IncidentKind, Strain, Update};

/// A worker reports at least three times a second.
const UNRESPONSIVE_S: f64 = 1.5;
/// A longer time between two calls is the page's own stall, behind which updates may be waiting.
const LONGEST_TICK_S: f64 = 1.0;
/// A word from the worker, or on bytes, that is older than this is out of date.
const STALE_S: f64 = 1.0;
/// A worker takes under this long to notice that its board is silent.
const NOTICING_S: f64 = 2.5;
/// Just over the minute that the engine waits for a first blink, and the fault that ends that wait.
const LONGEST_UNWATCHED_S: f64 = 70.0;
/// A worker that dies this often within this time will go on dying.
const MOST_DEATHS: usize = 3;
const DEATHS_WITHIN_S: f64 = 120.0;

/// Why the eyes are not being watched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unwatched {
    /// The engine has not yet had samples.
    Starting,
    /// The link gives no samples that can be used in time.
    Link,
    /// Samples come, but the engine cannot tell the eyes from them.
    Signal,
    /// The worker is over a second behind the board.
    Lagging,
    /// The worker has fallen silent.
    Unresponsive,
    /// The worker has died, and its successor has not yet caught up.
    Restarting,
    /// The worker has died for good.
    Stopped,
}

impl Unwatched {
    /// The fault sounds after this long at the latest.
    pub fn patience_s(self) -> f64 {
        match self {
            // Time to open a port, boot the board, try some baud rates and measure its rate.
            Self::Starting => 20.0,
            Self::Link => 5.0,
            Self::Signal => LONGEST_UNWATCHED_S,
            // Alarms still come, under 2 s late. A longer lag is a fault at once.
            Self::Lagging => 20.0,
            Self::Unresponsive => 0.75,
            Self::Restarting | Self::Stopped => 0.0,
        }
    }

    /// Whether the worker's own word is missing or late.
    pub(crate) fn is_of_worker(self) -> bool {
        matches!(self, Self::Lagging | Self::Unresponsive | Self::Restarting | Self::Stopped)
    }
}

/// What to do about a worker that has died.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Repair {
    /// Start another from the checkpoint.
    Restart,
    /// The last one died before it had caught up, perhaps of what it was given. Start another on
    /// the same recording, but without the kept signal.
    RestartAfresh,
    /// Start no other. The fault stands until Stop.
    GiveUp,
}

/// How the watch stands.
pub(crate) struct Watch {
    /// The worker's latest, without good news that is out of date.
    pub findings: Findings,
    /// `None` while the eyes are being watched.
    pub unwatched: Option<Unwatched>,
    pub fault: Option<Cause>,
    pub expects_blindness: bool,
    pub strain: Strain,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Worker {
    #[default]
    Loading,
    Running,
    /// With the time at which the last one was last heard, and the signal's time then.
    Restarting {
        heard_s: f64,
        signal_s: f64,
    },
    Stopped,
}

/// Tell it all that happens, and [`poll`](Self::poll) it then and several times a second.
#[derive(Default)]
pub(crate) struct Supervisor {
    is_live: bool,
    now_s: f64,
    worker: Worker,
    deaths_s: Vec<f64>,
    backlog: Backlog,
    strain: Strain,
    /// When the worker was last sent bytes, and when it last had old ones to get through.
    sent_s: f64,
    lagged_s: f64,
    /// When the worker last reported, and for how long since then the page has been running.
    heard_s: f64,
    silent_s: f64,
    report: Report,
    /// Why the eyes are unwatched, and since when that has been so.
    reason: (Option<Unwatched>, f64),
    /// The time for it has run out, or had for the reason before.
    is_overdue: bool,
    /// When the eyes were last watched steadily, or the driver last heard an alarm or a fault.
    assured_s: f64,
}

/// The latest word of the present worker.
#[derive(Default)]
struct Report {
    findings: Findings,
    has_link_problem: bool,
    expects_blindness: bool,
    /// When the latest decision was heard, and whether it could tell the eyes.
    decision: Option<(f64, bool)>,
    signal_s: f64,
}

impl Supervisor {
    /// Call at Start. A replay is not live: nobody is being watched, so only its worker is.
    pub fn new(is_live: bool, now_s: f64) -> Self {
        Self {
            is_live,
            now_s,
            sent_s: now_s,
            lagged_s: now_s,
            heard_s: now_s,
            reason: (is_live.then_some(Unwatched::Starting), now_s),
            assured_s: now_s,
            ..Self::default()
        }
    }

    /// So many of the board's bytes were passed to the worker.
    pub fn count_bytes(&mut self, bytes: usize, now_s: f64) {
        self.backlog.add(bytes, now_s);
        self.sent_s = now_s;
    }

    /// Takes each update. Returns a lag that begins, or a restart that is over.
    pub fn hear(&mut self, update: &Update, now_s: f64) -> Option<Incident> {
        (self.now_s, self.heard_s, self.silent_s) = (now_s, now_s, 0.0);
        let report = &mut self.report;
        report.findings = update.findings;
        report.has_link_problem = update.link.as_ref().is_some_and(|link| link.problem.is_some());
        report.expects_blindness = update.expects_blindness;
        if let Some(decision) = update.decisions.last() {
            report.decision = Some((now_s, decision.eyes_closed.is_some()));
            report.signal_s = decision.time_s;
        }
        let was_lagging = self.strain >= Strain::Lagging;
        if let Some(link) = &update.link {
            let strain = self.backlog.settle(link.bytes, now_s);
            if strain >= Strain::Lagging {
                self.lagged_s = now_s;
            }
            // A worker that has got through old bytes, and has had none since, is still behind the
            // times until it has noticed the silence.
            let is_behind = was_lagging
                && now_s - self.sent_s > STALE_S
                && now_s - self.lagged_s < NOTICING_S
                && link.problem.is_none();
            self.strain = if is_behind { self.strain.max(strain) } else { strain };
        }
        let is_lagging = self.strain >= Strain::Lagging;

        let (kind, onset_s, duration_s) = match self.worker {
            Worker::Restarting { heard_s, signal_s } => {
                let has_news = report.decision.is_some() || report.has_link_problem;
                (has_news && !is_lagging).then_some(())?;
                self.worker = Worker::Running;
                (IncidentKind::Restart, signal_s, now_s - heard_s)
            }
            Worker::Stopped => return None,
            Worker::Loading | Worker::Running => {
                self.worker = Worker::Running;
                (is_lagging && !was_lagging).then_some((IncidentKind::Lag, report.signal_s, 0.0))?
            }
        };
        Some(Incident { kind, onset_s, duration_s })
    }

    /// The worker has thrown, given up, or been silent for too long, and is heard no more.
    pub fn lose_worker(&mut self, now_s: f64) -> Repair {
        self.deaths_s.retain(|at_s| now_s - at_s < DEATHS_WITHIN_S);
        self.deaths_s.push(now_s);
        let signal_s = self.report.signal_s;
        self.report = Report { signal_s, ..Report::default() };
        match self.worker {
            _ if !self.is_live || self.deaths_s.len() >= MOST_DEATHS => {}
            Worker::Running => {
                self.worker = Worker::Restarting { heard_s: self.heard_s, signal_s };
                return Repair::Restart;
            }
            Worker::Restarting { .. } => return Repair::RestartAfresh,
            Worker::Loading | Worker::Stopped => {}
        }
        (self.worker, self.strain) = (Worker::Stopped, Strain::None);
        Repair::GiveUp
    }

    /// Moves on to `now_s`. `is_driver_called` while an alarm or a fault sounds.
    pub fn poll(&mut self, now_s: f64, is_driver_called: bool, accepts_blindness: bool) -> Watch {
        self.silent_s += (now_s - self.now_s).clamp(0.0, LONGEST_TICK_S);
        self.now_s = now_s;
        let expects_blindness = self.report.expects_blindness || accepts_blindness;
        let unwatched = self.why_unwatched(expects_blindness);
        self.follow(unwatched, is_driver_called);

        let mut findings = self.report.findings;
        if unwatched.is_some_and(Unwatched::is_of_worker)
            || (self.is_live && self.silent_s > STALE_S)
        {
            findings.state = findings.state.out_of_date();
        }
        let overdue = unwatched.filter(|_| self.is_overdue).map(|reason| match reason {
            Unwatched::Signal => Cause::NoUsableChannel,
            Unwatched::Starting | Unwatched::Link => Cause::NoData,
            _ => Cause::EngineLate,
        });
        Watch { findings, unwatched, fault: overdue, expects_blindness, strain: self.strain }
    }

    fn why_unwatched(&self, expects_blindness: bool) -> Option<Unwatched> {
        let Report { findings, has_link_problem, decision, .. } = self.report;
        let is_recent = |at_s: f64| self.now_s - at_s < SIGNAL_RESTORED_S;
        // A drowsiness model that is filling its window cannot tell either, but alarms work.
        let tells_eyes = findings.state != State::CannotTell
            || decision.is_some_and(|(at_s, tells)| tells && is_recent(at_s));
        Some(match self.worker {
            Worker::Stopped => Unwatched::Stopped,
            Worker::Restarting { .. } => Unwatched::Restarting,
            Worker::Running if self.silent_s >= UNRESPONSIVE_S => Unwatched::Unresponsive,
            _ if self.strain >= Strain::Lagging => Unwatched::Lagging,
            _ if !self.is_live => return None,
            _ if has_link_problem => Unwatched::Link,
            _ if decision.is_none() => Unwatched::Starting,
            _ if findings.fault == Some(Cause::NoData) => Unwatched::Link,
            _ if findings.fault.is_none() && tells_eyes => return None,
            _ if expects_blindness => return None,
            _ => Unwatched::Signal,
        })
    }

    fn follow(&mut self, unwatched: Option<Unwatched>, is_driver_called: bool) {
        if unwatched != self.reason.0 {
            // One fault that turns into another leaves no pause. Signal that is back gets its time.
            self.is_overdue &= !matches!(unwatched, None | Some(Unwatched::Signal));
            self.reason = (unwatched, self.now_s);
        }
        let lasted_s = self.now_s - self.reason.1;
        if is_driver_called || (unwatched.is_none() && lasted_s >= SIGNAL_RESTORED_S) {
            self.assured_s = self.now_s;
        }
        if let Some(reason) = unwatched {
            self.is_overdue |= lasted_s >= reason.patience_s()
                || self.now_s - self.assured_s >= LONGEST_UNWATCHED_S
                || self.strain == Strain::Failing;
        }
    }
}
