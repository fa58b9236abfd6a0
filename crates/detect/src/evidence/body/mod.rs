//! What ECG and EMG channels show. None of it reaches the alerts.

mod beats;
mod heart;
mod muscle;

use wakeful_recording::{ChannelInfo, Role};

pub use self::{beats::BeatDetector, heart::Heart, muscle::Muscle};
use self::{heart::HeartWatch, muscle::MuscleWatch};
use crate::{Event, Quality, channels::FrontEnd};

#[derive(Default)]
pub(crate) struct Findings {
    pub heart: Option<Heart>,
    pub muscles: Vec<Muscle>,
    pub events: Vec<Event>,
}

enum Watch {
    Heart(Box<HeartWatch>),
    Muscle(MuscleWatch),
}

impl Watch {
    fn new(channel: &ChannelInfo) -> Option<Self> {
        match channel.role {
            Role::Ecg => Some(Self::Heart(HeartWatch::new(channel.rate_hz)?.into())),
            Role::Emg => Some(Self::Muscle(MuscleWatch::new(channel.rate_hz))),
            _ => None,
        }
    }
}

/// Follows every ECG and EMG channel.
pub(crate) struct Body {
    watches: Vec<Option<Watch>>,
}

impl Body {
    pub fn new(front_end: &FrontEnd) -> Self {
        Self { watches: front_end.channels().map(Watch::new).collect() }
    }

    pub fn restart_channel(&mut self, channel: usize, front_end: &FrontEnd) {
        self.watches[channel] = front_end.channels().nth(channel).and_then(Watch::new);
    }

    /// Several ECG leads see one heart, so only the first is heard.
    pub fn step(&mut self, time_s: f64, front_end: &FrontEnd) -> Findings {
        let (mut findings, mut has_heart) = (Findings::default(), false);
        for (channel, (watch, trace)) in self.watches.iter_mut().zip(front_end.traces()).enumerate()
        {
            let is_judged = trace.qualities.by_role != Quality::TooSlow;
            match watch {
                Some(Watch::Heart(heart)) => {
                    trace.raw.iter().filter(|_| is_judged).for_each(|&sample| heart.push(sample));
                    let (reading, beats) = heart.end_step(time_s, trace.qualities.by_role);
                    if !std::mem::replace(&mut has_heart, true) {
                        findings.heart = reading;
                        findings.events.extend(beats);
                    }
                }
                Some(Watch::Muscle(muscle)) => {
                    trace.filtered.iter().for_each(|&sample| muscle.push(sample.into()));
                    let events = &mut findings.events;
                    findings.muscles.extend(muscle.end_step(
                        channel,
                        time_s,
                        trace.qualities.by_role,
                        events,
                    ));
                }
                None => {}
            }
        }
        findings
    }
}
