//! A session's time when its bytes have had to queue.
//!
//! Timed as they are dealt with, the bytes of a worker that falls behind would look like a board that
//! has slowed down.

/// Bytes that waited longer than this have others behind them.
const QUEUED_S: f64 = 0.01;
/// Those are dealt with within this time, or they do not exist.
const QUEUE_PATIENCE_S: f64 = 0.25;

/// Runs behind the real clock by as much as the latest bytes waited, and never backwards.
#[derive(Default)]
pub struct ArrivalClock {
    latest_s: f64,
    behind_s: f64,
    held_until_s: f64,
}

impl ArrivalClock {
    /// For a session that has reached `session_s`, and whose next bytes may be in the queue.
    pub fn held_at(session_s: f64, now_s: f64) -> Self {
        Self { latest_s: session_s, behind_s: 0.0, held_until_s: now_s + QUEUE_PATIENCE_S }
    }

    /// When bytes that have waited for `waited_s` arrived.
    pub fn arrival_s(&mut self, now_s: f64, waited_s: f64) -> f64 {
        self.latest_s = self.latest_s.max(now_s - waited_s.max(0.0));
        self.behind_s = now_s - self.latest_s;
        self.held_until_s = if waited_s > QUEUED_S { now_s + QUEUE_PATIENCE_S } else { now_s };
        self.latest_s
    }

    /// The time for anything else. It does not run ahead of bytes that are still in the queue.
    pub fn read(&mut self, now_s: f64) -> f64 {
        if now_s >= self.held_until_s {
            self.latest_s = self.latest_s.max(now_s - self.behind_s);
        }
        self.latest_s
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_worker_that_falls_behind_sees_the_true_arrivals_and_then_the_silence() {
        let mut clock = ArrivalClock::default();
        for packet in 1..=100 {
            let (arrived_s, now_s) = (0.04 * f64::from(packet), 0.06 * f64::from(packet));
            assert!((clock.arrival_s(now_s, now_s - arrived_s) - arrived_s).abs() < 1e-9);
            clock.read(now_s + 0.06);
        }
        assert!((clock.read(8.0) - 6.0).abs() < 1e-9);
    }

    #[test]
    fn a_wait_that_spans_a_change_of_the_calendar_does_not_stop_it() {
        let mut clock = ArrivalClock::default();
        clock.read(10.0);
        assert_eq!([clock.arrival_s(10.5, 3600.0), clock.read(12.5)], [10.0, 12.0]);
        assert_eq!(clock.arrival_s(13.0, -3600.0), 13.0);
    }
}
