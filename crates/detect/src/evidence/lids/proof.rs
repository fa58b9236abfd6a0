//! How long ago the eyes last proved to be open, and how long is too long for this person.

use std::collections::VecDeque;

use super::quantile;
use crate::rules::{STALE_AFTER_EDGE_S, STALE_AFTER_S, STALE_IN_LONG_PAUSES};

/// The person's long pause is this quantile of so many of the latest. With few, nothing is assumed.
const LONG_PAUSE: f32 = 0.9;
const PAUSES: usize = 40;
const FEWEST_PAUSES: usize = 12;
/// Proofs nearer together than this are one burst of blinks or saccades.
const BURST_S: f64 = 1.0;

#[derive(Clone, Default)]
pub(super) struct Proof {
    /// When the eyes were last shown to be open.
    latest_s: Option<f64>,
    /// When they could last have closed unseen.
    hidden_s: f64,
    /// When a rest or a long fault ended, in which no blink could have been seen.
    resumed_s: f64,
    /// When the lids probably fell, if no proof has come since.
    edge_s: Option<f64>,
    pauses_s: VecDeque<f32>,
    /// How long proof lasts for this person, once there are enough of those to say.
    limit_s: Option<f64>,
}

impl Proof {
    pub fn add(&mut self, at_s: f64) {
        let pause_s = self.latest_s.map(|latest_s| at_s - latest_s);
        if pause_s.is_some_and(|pause_s| pause_s < 0.0) {
            return;
        }
        self.latest_s = Some(at_s);
        self.edge_s.take_if(|edge_s| at_s > *edge_s);
        if let Some(pause_s) = pause_s.filter(|&pause_s| pause_s > BURST_S) {
            self.add_pause(pause_s);
        }
    }

    /// The eyes could have closed at this time, so no earlier proof holds.
    pub fn void(&mut self, at_s: f64) {
        self.hidden_s = self.hidden_s.max(at_s);
    }

    /// The lids probably fell at this time, so a new proof is needed soon.
    pub fn note_edge(&mut self, at_s: f64) {
        if self.latest_s.is_some_and(|latest_s| latest_s < at_s) {
            self.edge_s.get_or_insert(at_s);
        }
    }

    /// For reading the signal again from this time on.
    pub fn rewound(&self, to_s: f64) -> Self {
        Self {
            latest_s: self.latest_s.map(|at_s| at_s.min(to_s)),
            hidden_s: if self.is_void() { to_s } else { self.hidden_s.min(to_s - BURST_S) },
            resumed_s: self.resumed_s.min(to_s),
            edge_s: self.edge_s.filter(|&at_s| at_s < to_s),
            pauses_s: self.pauses_s.clone(),
            limit_s: self.limit_s,
        }
    }

    pub fn latest_s(&self) -> Option<f64> {
        self.latest_s
    }

    pub fn is_void(&self) -> bool {
        self.latest_s.is_none_or(|at_s| at_s <= self.hidden_s)
    }

    pub fn holds(&self, now_s: f64) -> bool {
        !self.is_void() && self.edge_s.is_none() && !self.is_stale(now_s)
    }

    pub fn is_stale(&self, now_s: f64) -> bool {
        let since_edge_s = self.edge_s.map_or(0.0, |at_s| now_s - at_s.max(self.resumed_s));
        self.awaited_s(now_s) >= self.limit_s.unwrap_or(STALE_AFTER_S.end)
            || since_edge_s >= STALE_AFTER_EDGE_S
    }

    pub fn await_from(&mut self, at_s: f64) {
        self.resumed_s = at_s;
    }

    /// For how long the next proof has been awaited. Before the first, none is.
    pub fn awaited_s(&self, now_s: f64) -> f64 {
        self.latest_s.map_or(0.0, |at_s| now_s - at_s.max(self.resumed_s))
    }

    fn add_pause(&mut self, pause_s: f64) {
        self.pauses_s.push_back(pause_s as f32);
        if self.pauses_s.len() > PAUSES {
            self.pauses_s.pop_front();
        }
        if self.pauses_s.len() >= FEWEST_PAUSES {
            let long_pause_s = f64::from(quantile(self.pauses_s.iter().copied(), LONG_PAUSE));
            let limit_s = STALE_IN_LONG_PAUSES * long_pause_s;
            self.limit_s = Some(limit_s.clamp(STALE_AFTER_S.start, STALE_AFTER_S.end));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stale_after_s(pause_s: f64) -> f64 {
        let mut proof = Proof::default();
        (-60..=0).for_each(|blink| proof.add(1000.0 + f64::from(blink) * pause_s));
        (0..100).map(f64::from).find(|after_s| proof.is_stale(1000.0 + after_s)).unwrap()
    }

    #[test]
    fn a_probable_edge_ends_the_proof_and_soon_asks_for_another() {
        let mut proof = Proof::default();
        proof.add(10.0);
        assert!(proof.holds(11.0));
        proof.note_edge(11.0);
        assert!(!proof.holds(11.0) && !proof.is_stale(15.9) && proof.is_stale(16.0));
        proof.add(17.0);
        assert!(proof.holds(25.0));
    }

    #[test]
    fn proof_goes_stale_sooner_for_someone_who_blinks_often_and_never_after_more_than_20_s() {
        assert_eq!([2.0, 4.0, 15.0].map(stale_after_s), [12.0, 16.0, 19.0]);
    }
}
