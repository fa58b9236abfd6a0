//! What a driver is told in words, and when. Alerts are sounded elsewhere, and never wait for this.

use wakeful_detect::{Cause, CheckState, Level, State};

use crate::{Unwatched, Verdict};

/// A break is suggested after this much driving.
pub const BREAK_AFTER_S: f64 = 2.0 * 3600.0;
const BREAK_REMINDER_S: f64 = 15.0 * 60.0;

/// Something to say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Announcement {
    /// A fault: the board sends nothing that can be used.
    NoData,
    /// A fault: no channel shows the eyes.
    NoSignal,
    /// A fault: the closure check has failed.
    CheckFailed,
    /// A fault: the computer or the engine has fallen behind or stopped.
    ComputerFault,
    /// The check holds and the eyes can be told, for the first time.
    Watching,
    /// The same, after a fault.
    WatchingAgain,
    /// A fault is over, but calibration or the closure check is still to come.
    SignalBack,
    /// The warning has begun.
    Drowsy,
    /// The first nudge, whose tick has yet to be learnt.
    FirstNudge,
    /// It is time to rest.
    BreakDue,
}

/// Follows one stretch of a drive, from Start or the end of a rest.
#[derive(Default)]
pub struct Announcer {
    /// What was last said of the alert that sounds.
    alert: Option<Announcement>,
    has_watched: bool,
    has_nudged: bool,
    /// A fault has sounded, and its end has not been announced.
    had_fault: bool,
    next_break_s: f64,
}

impl Announcer {
    /// Call with each verdict. While a test or a prompt has the person's ear, good news waits.
    pub fn follow(
        &mut self,
        Verdict { status, unwatched, .. }: Verdict,
        is_busy: bool,
        since_break_s: f64,
    ) -> Option<Announcement> {
        let fault = match (unwatched, status.fault, status.check) {
            (Some(reason), ..) if reason.is_of_worker() => Announcement::ComputerFault,
            (Some(Unwatched::Starting | Unwatched::Link), ..) | (_, Some(Cause::NoData), _) => {
                Announcement::NoData
            }
            (.., CheckState::Failed(_)) => Announcement::CheckFailed,
            _ => Announcement::NoSignal,
        };
        let level = status.sounding.map(Cause::level);
        if level == Some(Level::Nudge) {
            return (!std::mem::replace(&mut self.has_nudged, true))
                .then_some(Announcement::FirstNudge);
        }
        let alert = match level {
            Some(Level::Fault) => Some(fault),
            Some(Level::Warning) => Some(Announcement::Drowsy),
            _ => None,
        };
        let before = std::mem::replace(&mut self.alert, alert);
        self.had_fault |= level == Some(Level::Fault);
        if level.is_some() {
            return alert.filter(|_| alert != before);
        }
        if status.fault.is_some() {
            // The tone may have drowned the words, so they come again once it is acknowledged.
            return before.filter(|&it| it != Announcement::Drowsy).map(|_| fault);
        }
        if is_busy || unwatched.is_some() {
            return None;
        }
        self.good_news(status.state, status.check).or_else(|| self.suggest_break(since_break_s))
    }

    fn good_news(&mut self, state: State, check: CheckState) -> Option<Announcement> {
        let is_watching = match state {
            State::Awake | State::NoClosureSeen | State::Advisory | State::Warning => {
                check == CheckState::Passed
            }
            State::Calibrating | State::Unchecked => false,
            State::CannotTell | State::Alarm | State::Fault => return None,
        };
        let news = match (is_watching, self.has_watched, std::mem::take(&mut self.had_fault)) {
            (true, false, _) => Announcement::Watching,
            (true, true, true) => Announcement::WatchingAgain,
            (false, _, true) => Announcement::SignalBack,
            _ => return None,
        };
        self.has_watched = is_watching;
        Some(news)
    }

    fn suggest_break(&mut self, since_break_s: f64) -> Option<Announcement> {
        (since_break_s >= self.next_break_s.max(BREAK_AFTER_S)).then(|| {
            self.next_break_s = since_break_s + BREAK_REMINDER_S;
            Announcement::BreakDue
        })
    }
}
