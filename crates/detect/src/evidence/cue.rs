//! The cue of a closure check.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::{
    Error, STEP_S,
    rules::{CUE_LAG_S, CUE_LENGTHS_S},
};

/// The opening edge takes this long to pass through the filters and be measured.
const OPENING_S: f64 = 0.5;

/// A closure check: the eyes are told to close at one time and to open at another.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct ClosureCue {
    start_s: f64,
    end_s: f64,
}

impl ClosureCue {
    /// Both times are on the engine's clock. The eyes may lag each by 1.5 s.
    pub fn new(start_s: f64, end_s: f64) -> Result<Self, Error> {
        let is_valid = start_s >= 0.0 && CUE_LENGTHS_S.contains(&(end_s - start_s));
        if is_valid {
            Ok(Self { start_s, end_s })
        } else {
            Err(Error::ClosureCue { start_s, end_s })
        }
    }

    /// When the eyes are told to close.
    pub fn start_s(self) -> f64 {
        self.start_s
    }

    /// When they are told to open.
    pub fn end_s(self) -> f64 {
        self.end_s
    }

    /// The result comes with the first step at or after this time.
    pub fn result_s(self) -> f64 {
        self.end_s + CUE_LAG_S + OPENING_S
    }

    #[doc(hidden)]
    pub fn seen_at(self, time_s: f64) -> PastCue {
        PastCue { start_ago_s: time_s - self.start_s, end_ago_s: time_s - self.end_s }
    }

    /// Whether a closure that began then could be the one that was asked for.
    pub(super) fn is_answered_at(self, since_s: f64) -> bool {
        (self.start_s - 0.5..self.start_s + CUE_LAG_S + 1.0).contains(&since_s)
    }
}

/// A closure that was asked for and is over, seen from the present.
#[derive(Clone, Copy, Debug)]
pub struct PastCue {
    /// When the eyes were told to close, and to open.
    pub start_ago_s: f64,
    /// How long ago the eyes were told to open.
    pub end_ago_s: f64,
}

impl PastCue {
    /// The steps from the cue's start to the present.
    pub fn steps(self) -> usize {
        (self.start_ago_s / STEP_S).ceil() as usize
    }

    /// The places, among the latest `len` values at `rate_hz`, from one age to a lesser one.
    pub(super) fn span(len: usize, rate_hz: f64, from_ago_s: f64, to_ago_s: f64) -> Range<usize> {
        let place = |ago_s: f64| len.saturating_sub((ago_s * rate_hz).round() as usize);
        place(from_ago_s).min(place(to_ago_s))..place(to_ago_s)
    }
}
