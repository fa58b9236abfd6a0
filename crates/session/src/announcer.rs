//! What a driver is told unasked, and when.

use wakeful_detect::{Cause, CheckState, Level, State, Status};

use crate::{Announcement, Verdict};

/// A break is suggested after this much driving.
pub const BREAK_AFTER_S: f64 = 2.0 * 3600.0;
const BREAK_REMINDER_S: f64 = 15.0 * 60.0;
/// In percent. The first is to leave time to find a place to stop.
const LOW_BATTERY: [u8; 2] = [15, 5];

/// What bears on an announcement, beside the verdict.
#[derive(Clone, Copy, Default)]
pub(crate) struct Occasion {
    /// Something else has the person's ear, so all but the words of an alert wait.
    pub is_busy: bool,
    pub was_just_alerted: bool,
    /// Breaks and checks are a protocol's business, and under a silent one "watching" is no promise.
    pub is_in_study: bool,
    pub may_offer_check: bool,
    pub since_break_s: f64,
    pub battery: Option<u8>,
}

/// Follows one stretch of a drive, from Start or the end of a rest.
#[derive(Default)]
pub(crate) struct Announcer {
    /// The stretch carries on a drive, so the car may be on the road.
    may_be_moving: bool,
    /// What was last said of the alert that sounds.
    alert: Option<Announcement>,
    has_watched: bool,
    has_nudged: bool,
    has_explained_hold: bool,
    /// A fault has sounded, and its end has not been announced.
    had_fault: bool,
    has_offered_check: bool,
    /// A check has passed, and the driver has not been told that it has lapsed.
    had_check: bool,
    battery_warnings: usize,
    next_break_s: f64,
}

impl Announcer {
    pub fn after_gap() -> Self {
        Self { may_be_moving: true, ..Self::default() }
    }

    /// Call with each verdict.
    pub fn follow(&mut self, verdict: Verdict, occasion: Occasion) -> Option<Announcement> {
        let status = verdict.status;
        self.had_check |= status.check == CheckState::Passed;
        self.has_offered_check |= status.check != CheckState::Unchecked;
        self.has_explained_hold &= verdict.is_insistent;
        if let Some(words) = self.explain_alert(status) {
            return Some(words);
        }
        if status.sounding.is_some() {
            return None;
        }
        if verdict.is_insistent && !occasion.was_just_alerted {
            return first_time(&mut self.has_explained_hold, Announcement::StillClosed);
        }
        if occasion.is_busy || status.state == State::Alarm {
            return None;
        }
        // A fault does not hold it back, since the battery may be the cause.
        if let Some(words) = self.warn_of_battery(occasion.battery) {
            return Some(words);
        }
        if status.fault.is_some() {
            return None;
        }
        if let Some(words) = self.of_check(status, occasion) {
            return Some(words);
        }
        if verdict.unwatched.is_some() {
            return None;
        }
        let news = self.good_news(status);
        if occasion.is_in_study {
            return news.filter(|&news| news == Announcement::SignalBack);
        }
        news.or_else(|| self.suggest_break(occasion.since_break_s))
    }

    fn explain_alert(&mut self, status: Status) -> Option<Announcement> {
        let fault = status.fault.map(|cause| match (cause, status.check) {
            (Cause::EngineLate, _) => Announcement::ComputerFault,
            (Cause::NoData, _) => Announcement::NoData,
            (_, CheckState::Failed(_)) => Announcement::FailedCheckFault,
            _ => Announcement::NoSignal,
        });
        let level = status.sounding.map(Cause::level);
        let alert = match level {
            Some(Level::Nudge) => {
                return first_time(&mut self.has_nudged, Announcement::FirstNudge);
            }
            Some(Level::Fault) => fault,
            Some(Level::Warning) => Some(Announcement::Drowsy),
            Some(Level::Advisory | Level::Alarm) | None => None,
        };
        let before = std::mem::replace(&mut self.alert, alert);
        self.had_fault |= level == Some(Level::Fault);
        if level.is_some() {
            return alert.filter(|_| alert != before);
        }
        // The tone may have drowned the words, so they come again once it is acknowledged.
        before.filter(|&words| words != Announcement::Drowsy).and(fault)
    }

    fn of_check(&mut self, status: Status, occasion: Occasion) -> Option<Announcement> {
        let is_outdated =
            self.had_check && matches!(status.check, CheckState::Outdated | CheckState::Unchecked);
        let words = if !occasion.may_offer_check {
            return None;
        } else if is_outdated && !occasion.is_in_study {
            self.had_check = false;
            Announcement::CheckOutdated
        } else {
            let words =
                Announcement::CheckDue { may_be_moving: self.may_be_moving || self.had_fault };
            first_time(&mut self.has_offered_check, words)?
        };
        // Either says that the signal is back, and the next passed check is news again.
        self.had_fault = false;
        self.has_watched = false;
        Some(words)
    }

    fn good_news(&mut self, Status { state, check, .. }: Status) -> Option<Announcement> {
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

    fn warn_of_battery(&mut self, percent: Option<u8>) -> Option<Announcement> {
        let percent = percent?;
        let due = LOW_BATTERY.iter().filter(|&&low| percent <= low).count();
        (due > self.battery_warnings).then(|| {
            self.battery_warnings = due;
            Announcement::BoardBattery(percent)
        })
    }

    fn suggest_break(&mut self, since_break_s: f64) -> Option<Announcement> {
        (since_break_s >= self.next_break_s.max(BREAK_AFTER_S)).then(|| {
            self.next_break_s = since_break_s + BREAK_REMINDER_S;
            Announcement::BreakDue
        })
    }
}

fn first_time(has_said: &mut bool, words: Announcement) -> Option<Announcement> {
    (!std::mem::replace(has_said, true)).then_some(words)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_boards_battery_is_warned_of_twice_even_in_a_fault() {
        let status =
            Status { state: State::Fault, fault: Some(Cause::NoData), ..Status::default() };
        let mut announcer = Announcer::default();
        let said = [16, 15, 14, 16, 15, 5, 4].into_iter().filter_map(|percent| {
            let occasion = Occasion { battery: Some(percent), ..Occasion::default() };
            announcer.follow(Verdict { status, ..Verdict::default() }, occasion)
        });
        assert_eq!(said.collect::<Vec<_>>(), [15, 5].map(Announcement::BoardBattery));
    }

    #[test]
    fn a_break_is_suggested_after_two_hours_but_never_over_an_alarm() {
        let awake = Status { state: State::Awake, check: CheckState::Passed, ..Status::default() };
        let alarm = Status { state: State::Alarm, sounding: Some(Cause::EyesClosed), ..awake };
        let mut announcer = Announcer::default();
        let mut follow = |status, since_break_s| {
            let occasion = Occasion { since_break_s, ..Occasion::default() };
            announcer.follow(Verdict { status, ..Verdict::default() }, occasion)
        };
        assert_eq!(follow(awake, 0.0), Some(Announcement::Watching));
        assert_eq!(follow(awake, BREAK_AFTER_S - 1.0), None);
        assert_eq!(follow(alarm, BREAK_AFTER_S), None);
        let said = [1.0, 899.0, 901.0].map(|late_s| follow(awake, BREAK_AFTER_S + late_s));
        assert_eq!(said, [Some(Announcement::BreakDue), None, Some(Announcement::BreakDue)]);
    }
}
