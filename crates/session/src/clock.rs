//! Notices that the computer has slept.
//!
//! A browser's steady clock runs on through sleep on some systems and stops on others, so the
//! calendar clock is read beside it.

/// A browser that is frozen for this long has monitored no more than one that slept.
const SLEEP_S: f64 = 5.0;

/// Time that has passed unseen, in seconds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Absence {
    /// The steady clock has counted it.
    Sleep(f64),
    /// Only the calendar has, which may have been put forward.
    CalendarJump(f64),
}

/// A clock that counts only the time awake. Read it several times a second.
pub struct WakingClock {
    steady_s: f64,
    calendar_s: f64,
    awake_s: f64,
}

impl WakingClock {
    /// It starts at zero.
    pub fn new(steady_s: f64, calendar_s: f64) -> Self {
        Self { steady_s, calendar_s, awake_s: 0.0 }
    }

    /// The time awake, for a caller who knows that it has been busy since the last reading.
    pub fn read_awake(&mut self, steady_s: f64, calendar_s: f64) -> f64 {
        *self = Self { steady_s, calendar_s, awake_s: self.awake_s + steady_s - self.steady_s };
        self.awake_s
    }

    /// The time awake, and any absence since the last reading.
    pub fn read(&mut self, steady_s: f64, calendar_s: f64) -> (f64, Option<Absence>) {
        let elapsed_s = steady_s - std::mem::replace(&mut self.steady_s, steady_s);
        let away_s =
            elapsed_s.max(calendar_s - std::mem::replace(&mut self.calendar_s, calendar_s));
        if elapsed_s >= SLEEP_S {
            return (self.awake_s, Some(Absence::Sleep(away_s)));
        }
        self.awake_s += elapsed_s;
        (self.awake_s, (away_s >= SLEEP_S).then_some(Absence::CalendarJump(away_s - elapsed_s)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sleep_is_seen_whether_or_not_the_steady_clock_stops() {
        let mut clock = WakingClock::new(10.0, 1000.0);
        assert_eq!(clock.read(11.0, 1001.0), (1.0, None));
        assert_eq!(clock.read(11.0, 1601.0), (1.0, Some(Absence::CalendarJump(600.0))));
        assert_eq!(clock.read(71.0, 1661.0), (1.0, Some(Absence::Sleep(60.0))));
        assert_eq!(clock.read(72.0, 1662.0), (2.0, None));
    }

    #[test]
    fn a_calendar_that_is_set_back_changes_nothing() {
        assert_eq!(WakingClock::new(0.0, 5000.0).read(0.5, 1400.0), (0.5, None));
    }
}
