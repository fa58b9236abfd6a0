//! The promise: from Start to Stop, either the eyes are being watched, or within a stated time the
//! user sees why not and hears it.
//!
//! The engine and the session raise most faults themselves, and sooner. The supervisor does not
//! rely on that. It runs outside the worker, on the page's clock, and has the last word on what is
//! shown and heard.

use wakeful_detect::{
    ALARM_SNOOZE_S, Cause, FAULT_SNOOZE_S, Level, SIGNAL_RESTORED_S, State, Status,
};

use crate::{Backlog, Incident, IncidentKind, Strain, Update};

/// A worker reports at least three times a second.
const UNRESPONSIVE_S: f64 = 1.5;
/// A longer time between two calls is the page's own stall, behind which updates may be waiting.
const LONGEST_TICK_S: f64 = 1.0;
/// A verdict on bytes that are older than this is out of date.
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
#[non_exhaustive]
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
pub enum Repair {
    /// Start another from the checkpoint.
    Restart,
    /// The last one died before it had caught up, perhaps of what it was given. Start another on
    /// the same recording, but without the kept signal.
    RestartAfresh,
    /// Start no other. The fault stands until Stop.
    GiveUp,
}

/// What to show and sound now.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Verdict {
    /// The worker's own, with any fault or alarm that the supervisor adds.
    pub status: Status,
    /// `None` while the eyes are being watched.
    pub unwatched: Option<Unwatched>,
    /// How far the worker is behind, so that drawing can give way.
    pub strain: Strain,
}

#[derive(Clone, Copy, PartialEq)]
enum Worker {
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
pub struct Supervisor {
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
    /// An alarm that was sounding when its engine died. Only an acknowledgement ends it.
    orphaned_alarm: Option<Cause>,
    acknowledgements_sent: u32,
    /// What the latest acknowledgement silenced, and until when if the worker never gets to it.
    silenced: Option<(Level, f64)>,
    /// Why the eyes are unwatched, and since when that has been so.
    reason: (Option<Unwatched>, f64),
    /// The time for it has run out, or had for the reason before.
    is_overdue: bool,
    /// When the eyes were last watched steadily, or the engine last sounded that they are not.
    assured_s: f64,
    fault_acknowledged_s: Option<f64>,
}

/// The latest word of the present worker.
#[derive(Default)]
struct Report {
    status: Status,
    has_link_problem: bool,
    expects_blindness: bool,
    acknowledgements: u32,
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
            worker: Worker::Loading,
            deaths_s: Vec::new(),
            backlog: Backlog::default(),
            strain: Strain::None,
            sent_s: now_s,
            lagged_s: now_s,
            heard_s: now_s,
            silent_s: 0.0,
            report: Report::default(),
            orphaned_alarm: None,
            acknowledgements_sent: 0,
            silenced: None,
            reason: (is_live.then_some(Unwatched::Starting), now_s),
            is_overdue: false,
            assured_s: now_s,
            fault_acknowledged_s: None,
        }
    }

    /// So many of the board's bytes were passed to the worker.
    pub fn count_bytes(&mut self, bytes: usize, now_s: f64) {
        self.backlog.add(bytes, now_s);
        self.sent_s = now_s;
    }

    /// Takes each update. What it returns belongs in a [`Request::Report`](crate::Request::Report).
    pub fn hear(&mut self, update: &Update, now_s: f64) -> Option<Incident> {
        (self.now_s, self.heard_s, self.silent_s) = (now_s, now_s, 0.0);
        let report = &mut self.report;
        (report.status, report.acknowledgements) = (update.status, update.acknowledgements);
        report.has_link_problem = update.link.as_ref().is_some_and(|link| link.problem.is_some());
        report.expects_blindness = update.expects_blindness;
        if let Some(decision) = update.decisions.last() {
            report.decision = Some((now_s, decision.eyes_closed.is_some()));
            report.signal_s = decision.time_s;
        }
        // Whoever acknowledged a fault before the computer slept has forgotten it by now.
        if update.incidents.iter().any(|incident| incident.kind == IncidentKind::Sleep) {
            (self.fault_acknowledged_s, self.silenced) = (None, None);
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
        let sounding = self.poll(now_s).status.sounding;
        self.orphaned_alarm = sounding.filter(|cause| cause.level() == Level::Alarm);
        self.deaths_s.retain(|at_s| now_s - at_s < DEATHS_WITHIN_S);
        self.deaths_s.push(now_s);
        let signal_s = self.report.signal_s;
        self.report = Report { signal_s, ..Report::default() };
        (self.acknowledgements_sent, self.silenced) = (0, None);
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

    /// Silences what sounds, without waiting for the worker. Send that one
    /// [`Request::Acknowledge`](crate::Request::Acknowledge) for each call.
    pub fn acknowledge(&mut self, now_s: f64) {
        let level = self.poll(now_s).status.sounding.map(Cause::level);
        self.acknowledgements_sent += 1;
        self.orphaned_alarm = None;
        // A fault that an alarm has drowned out has not been heard.
        if level == Some(Level::Fault) {
            (self.fault_acknowledged_s, self.assured_s) = (Some(now_s), now_s);
        }
        let is_brief = matches!(level, Some(Level::Alarm | Level::Nudge));
        let snooze_s = if is_brief { ALARM_SNOOZE_S } else { FAULT_SNOOZE_S };
        self.silenced = level.map(|level| (level, now_s + snooze_s)).or(self.silenced);
    }

    /// Moves on to `now_s`.
    pub fn poll(&mut self, now_s: f64) -> Verdict {
        self.silent_s += (now_s - self.now_s).clamp(0.0, LONGEST_TICK_S);
        self.now_s = now_s;
        let unwatched = self.why_unwatched();
        self.follow(unwatched);

        let mut status = self.report.status;
        status.sounding = status.sounding.filter(|&cause| !self.is_silenced(cause));
        let level = status.sounding.map(Cause::level);
        if let Some(reason) = unwatched {
            if reason.is_of_worker() {
                status = status.out_of_date();
            } else if matches!(level, Some(Level::Alarm | Level::Fault)) {
                self.assured_s = now_s;
            }
            if level != Some(Level::Alarm) {
                self.raise_fault(reason, &mut status);
            }
        }
        if self.orphaned_alarm.is_some() && level != Some(Level::Alarm) {
            (status.state, status.sounding) = (State::Alarm, self.orphaned_alarm);
        }
        Verdict { status, unwatched, strain: self.strain }
    }

    fn why_unwatched(&self) -> Option<Unwatched> {
        let Report { status, has_link_problem, expects_blindness, decision, .. } = self.report;
        let is_recent = |at_s: f64| self.now_s - at_s < SIGNAL_RESTORED_S;
        // A drowsiness model that is filling its window cannot tell either, but alarms work.
        let tells_eyes = status.state != State::CannotTell
            || decision.is_some_and(|(at_s, tells)| tells && is_recent(at_s));
        Some(match self.worker {
            Worker::Stopped => Unwatched::Stopped,
            Worker::Restarting { .. } => Unwatched::Restarting,
            Worker::Running if self.silent_s >= UNRESPONSIVE_S => Unwatched::Unresponsive,
            _ if self.strain >= Strain::Lagging => Unwatched::Lagging,
            _ if !self.is_live => return None,
            _ if has_link_problem => Unwatched::Link,
            _ if decision.is_none() => Unwatched::Starting,
            _ if status.fault == Some(Cause::NoData) => Unwatched::Link,
            _ if status.fault.is_none() && tells_eyes => return None,
            _ if expects_blindness => return None,
            _ => Unwatched::Signal,
        })
    }

    fn follow(&mut self, unwatched: Option<Unwatched>) {
        let (before, since_s) = self.reason;
        if unwatched != before {
            // The death of the worker is news, even to someone who knows of another fault.
            let is_news = unwatched == Some(Unwatched::Stopped)
                || (unwatched.is_some_and(Unwatched::is_of_worker)
                    && !before.is_some_and(Unwatched::is_of_worker));
            // So is any fault that comes after the eyes were watched again, however briefly.
            if is_news || before.is_none() {
                self.fault_acknowledged_s = None;
            }
            // One fault that turns into another leaves no pause. Signal that is back gets its time.
            self.is_overdue &= !matches!(unwatched, None | Some(Unwatched::Signal));
            self.reason = (unwatched, self.now_s);
        } else if unwatched.is_none() && self.now_s - since_s >= SIGNAL_RESTORED_S {
            self.assured_s = self.now_s;
        }
    }

    fn is_silenced(&self, cause: Cause) -> bool {
        self.report.acknowledgements < self.acknowledgements_sent
            && self
                .silenced
                .is_some_and(|(level, until_s)| level == cause.level() && self.now_s < until_s)
    }

    fn raise_fault(&mut self, reason: Unwatched, status: &mut Status) {
        self.is_overdue |= self.now_s - self.reason.1 >= reason.patience_s()
            || self.now_s - self.assured_s >= LONGEST_UNWATCHED_S
            || self.strain == Strain::Failing;
        let is_due = self
            .fault_acknowledged_s
            .map_or(self.is_overdue, |at_s| self.now_s - at_s >= FAULT_SNOOZE_S);
        if !(self.is_overdue || is_due) {
            return;
        }
        let cause = match reason {
            Unwatched::Signal => Cause::NoUsableChannel,
            _ => Cause::NoData,
        };
        // "Cannot tell" has its cause and remedy on the screen already.
        if reason != Unwatched::Signal {
            status.state = State::Fault;
        }
        status.fault = Some(cause);
        if is_due {
            status.sounding = Some(cause);
        } else if reason.is_of_worker() {
            status.sounding = None;
        }
    }
}
