//! Which rate the engine is told: the user's, the board's own, or the measured one.

use std::ops::Range;

use wakeful_boards::{Description, Timeline};
use wakeful_detect::MIN_RATE_HZ;

use crate::{LinkProblem, SourceNote, feed::Delivery};

/// Enough of each column to tell a clock from a signal.
pub(super) const FRAMES_TO_JUDGE: usize = 50;
const MAX_RATE_HZ: f64 = 20_000.0;
/// Measured over used. A rate further off moves alpha by most of a hertz.
const TOLERATED: Range<f64> = 0.93..1.07;
/// A rate that the user entered stands until the wire plainly contradicts it.
const TOLERATED_IF_STATED: Range<f64> = 0.8..1.25;
/// A rate that comes back measures a little differently. This near, it is the earlier one.
const RECOVERED: Range<f64> = 0.99..1.01;
const SLOWEST_FRAME_S: f64 = 1.0;

#[derive(Default)]
pub(super) struct Pace {
    pub problem: Option<LinkProblem>,
    pub measured_hz: Option<f64>,
    stated_hz: Option<f64>,
    /// The stated or nominal rate, until it is contradicted.
    expected_hz: Option<f64>,
    /// The first rate that the engine was told.
    first_hz: Option<f64>,
    /// The rate looked wrong once, and is being measured afresh.
    is_in_doubt: bool,
    /// When frames last came, and how many have since the pause before.
    spell: Option<(f64, usize)>,
}

impl Pace {
    pub fn new(stated_hz: Option<f64>) -> Self {
        Self { stated_hz, ..Self::default() }
    }

    /// Starts over for other columns, and returns the rate to expect.
    pub fn begin(&mut self, description: &Description) -> Option<f64> {
        let expected_hz = self.stated_hz.or(description.nominal_rate_hz);
        *self = Self { expected_hz, ..Self::new(self.stated_hz) };
        expected_hz
    }

    /// With a second between its lines, a board never gets as far as a measured rate.
    pub fn note_arrival(&mut self, frames: usize, now_s: f64) {
        let (last_s, mut earlier) = self.spell.unwrap_or((now_s, 0));
        if now_s - last_s > SLOWEST_FRAME_S {
            if earlier < FRAMES_TO_JUDGE && self.expected_hz.or(self.measured_hz).is_none() {
                self.problem = Some(LinkProblem::TooSlow);
            }
            earlier = 0;
        }
        self.spell = Some((now_s, earlier.saturating_add(frames)));
    }

    /// `None` while there is no telling. A rate out of range sets [`Self::problem`].
    pub fn rate_to_use(
        &mut self,
        description: &Description,
        timeline: &mut Timeline,
        in_use_hz: Option<f64>,
        out: &mut Vec<Delivery>,
    ) -> Option<f64> {
        self.first_hz = self.first_hz.or(in_use_hz);
        let believed_hz = in_use_hz.or(self.expected_hz);
        let Some(measured_hz) = timeline.measured_rate_hz() else { return believed_hz };
        self.measured_hz = Some(measured_hz);
        let tolerated = if self.stated_hz.is_some() { TOLERATED_IF_STATED } else { TOLERATED };
        let rate_hz = match believed_hz {
            Some(hz) if tolerated.contains(&(measured_hz / hz)) => hz,
            Some(_) if !self.is_in_doubt => {
                self.is_in_doubt = true;
                timeline.measure_afresh();
                return believed_hz;
            }
            _ => {
                out.extend(self.give_up_expected(description, measured_hz).map(Delivery::Note));
                self.first_hz
                    .filter(|hz| RECOVERED.contains(&(measured_hz / hz)))
                    .unwrap_or(measured_hz)
            }
        };
        self.is_in_doubt = false;
        self.problem = match rate_hz {
            ..MIN_RATE_HZ => Some(LinkProblem::TooSlow),
            ..=MAX_RATE_HZ => None,
            _ => Some(LinkProblem::TooFast),
        };
        if self.problem.is_some() {
            timeline.measure_afresh();
        }
        Some(rate_hz)
    }

    fn give_up_expected(
        &mut self,
        description: &Description,
        measured_hz: f64,
    ) -> Option<SourceNote> {
        let expected_hz = self.expected_hz.take()?;
        Some(match self.stated_hz.take() {
            Some(_) => SourceNote::NotTheStatedRate(measured_hz, expected_hz),
            None => {
                SourceNote::NotTheNominalRate(measured_hz, expected_hz, description.board.clone())
            }
        })
    }
}
