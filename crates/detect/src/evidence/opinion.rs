//! What every detector of the eyes is asked, and what it answers.

use serde::{Deserialize, Serialize};

use super::ClosureCue;
use crate::{Error, Event, channels::FrontEnd};

/// Open and closed each need evidence. Without any, the state is unknown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Eyes {
    /// There is evidence of neither.
    #[default]
    Unknown,
    /// There is fresh proof or, with alpha alone, none of that.
    Open,
    /// For longer than a blink.
    Closed {
        /// When they closed.
        since_s: f64,
    },
}

impl Eyes {
    /// `None` unless they are closed.
    pub fn closed_since_s(self) -> Option<f64> {
        if let Self::Closed { since_s } = self { Some(since_s) } else { None }
    }

    /// Whether they are known to be.
    pub fn are_closed(self) -> bool {
        self.closed_since_s().is_some()
    }
}

/// One blink's course, at half its height.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Blink {
    pub duration_s: f32,
    /// Peak speeds, in the blink's own height a second, so that gain cancels.
    pub closing_speed: f32,
    pub opening_speed: f32,
}

/// What shapes a blink on its way to the samples.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Amplifier {
    pub is_muse: bool,
    /// The rate at which its high-pass forgets a level.
    pub decay_per_s: f32,
}

/// A clear signal in which only a blink is lacking.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct BlinkWait {
    /// The last proof of open eyes is too old, so it is time to ask for one.
    pub is_stale: bool,
    /// The wait is so long that the electrodes may be missing the eyes.
    pub is_overdue: bool,
}

/// What one detector makes of one step.
#[derive(Default)]
pub(crate) struct Opinion {
    pub eyes: Eyes,
    /// `None` when it cannot tell.
    pub eyes_closed: Option<f32>,
    /// When a closure that has just been seen to end did so.
    pub reopened_s: Option<f64>,
    /// When the eyes last proved to be open. A lack of alpha never does.
    pub proven_s: Option<f64>,
    pub wait: Option<BlinkWait>,
    /// It knows this person's blinks well enough to vouch for open eyes without a check.
    pub knows_blinks: bool,
    /// All but sustained closures.
    pub events: Vec<Event>,
    pub blinks: Vec<Blink>,
    pub amplifier: Option<Amplifier>,
    /// The channels that it reads.
    pub channels: Vec<usize>,
    /// From 0 to 1.
    pub calibration_progress: f32,
    /// The gain, the polarity or the leads are no longer those that it had learnt.
    pub has_changed: bool,
}

/// How much of a cued closure showed, from the least telling to the most.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) enum Sighting {
    Nothing,
    OnlyBlinks,
    Faint,
    /// Blinks, if there are any, cannot be told from the noise.
    Noise,
    /// Movement or muscle drowned it.
    Movement,
    /// The alarm would have sounded at this time.
    Alarm(f64),
}

/// What one detector made of a cued closure.
pub(crate) struct CheckFinding {
    pub sighting: Sighting,
    /// The channels that it reads from now on.
    pub channels: Vec<usize>,
}

impl CheckFinding {
    pub fn alarm_s(&self) -> Option<f64> {
        if let Sighting::Alarm(at_s) = self.sighting { Some(at_s) } else { None }
    }
}

pub(crate) trait EyeDetector: Send {
    /// Reads the front end's latest step, which ends at `time_s`. `cue` is that of a running check.
    fn step(
        &mut self,
        time_s: f64,
        front_end: &FrontEnd,
        cue: Option<ClosureCue>,
    ) -> Result<Opinion, Error>;
    /// Adapts to the cued closure, which is over, if by that it would have raised the alarm.
    fn check(&mut self, time_s: f64, cue: ClosureCue) -> Result<CheckFinding, Error>;
    /// Learns the open eyes afresh. What a check has shown stands.
    fn recalibrate(&mut self);
    /// For a channel whose role has changed.
    fn restart_channel(&mut self, channel: usize, front_end: &FrontEnd);
    fn replace_channels(&mut self, front_end: &FrontEnd);
}

/// One of something for each detector that runs.
#[derive(Default)]
pub(crate) struct ByDetector<T> {
    pub lids: T,
    pub alpha: T,
    /// If there is one, it has the only say on whether the eyes are closed.
    pub classic: Option<T>,
}

pub(crate) type Detectors = ByDetector<Box<dyn EyeDetector>>;

impl Detectors {
    pub fn ask<T>(
        &mut self,
        mut question: impl FnMut(&mut dyn EyeDetector) -> Result<T, Error>,
    ) -> Result<ByDetector<T>, Error> {
        Ok(ByDetector {
            lids: question(self.lids.as_mut())?,
            alpha: question(self.alpha.as_mut())?,
            classic: self.classic.as_mut().map(|classic| question(classic.as_mut())).transpose()?,
        })
    }

    pub fn each(&mut self) -> impl Iterator<Item = &mut Box<dyn EyeDetector>> {
        [&mut self.lids, &mut self.alpha].into_iter().chain(&mut self.classic)
    }
}
