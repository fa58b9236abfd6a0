//! One view of the eyes from both detectors. Either can see them close; the EOG is the quicker,
//! and the surer of when they open.

use crate::{
    Detector, Error, Event, EventKind, Options, STEP_S, Task,
    eye_events::{self, Blink, Findings, Tracker, VelocityThreshold},
    eye_state::{self, ClosureTracker, StreamingNetwork},
    front_end::Observation,
};

/// How long the EEG may lag the lids, either way.
const EEG_LAG_S: f64 = 2.5;
/// An eye channel that shows no blink for this long is not going to.
const FIRST_BLINK_S: f64 = 60.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Eyes {
    #[default]
    Unknown,
    Open,
    Closed {
        since_s: f64,
    },
}

pub(crate) struct Seen {
    pub eyes: Eyes,
    pub eyes_closed: Option<f32>,
    /// There is an answer, or a good eye channel that is only waiting for its first blink.
    pub has_signal: bool,
    pub awaits_blink: bool,
    /// The EOG detector is watching, so a lack of its events means something.
    pub sees_lids: bool,
    pub events: Vec<Event>,
    pub blinks: Vec<Blink>,
}

enum Labeller {
    Network(Box<eye_events::StreamingNetwork>),
    Velocity(VelocityThreshold),
}

pub(crate) struct Sight {
    /// A classic detector has taken over the EEG, so the network need not run.
    pub skips_alpha: bool,
    alpha: StreamingNetwork,
    alpha_closures: ClosureTracker,
    labeller: Labeller,
    lids: Tracker,
    closed_since_s: Option<f64>,
    /// After the detector that saw a closure goes blind, the other gets time to catch up.
    unknown_until_s: f64,
    blinkless_s: f64,
}

impl Sight {
    pub fn new(options: &Options) -> Result<Self, Error> {
        Ok(Self {
            skips_alpha: false,
            alpha: StreamingNetwork::new(
                &options.model_for(Task::EyeState)?.network(eye_state::Network::build)?,
            )?,
            alpha_closures: ClosureTracker::default(),
            labeller: match options.detector {
                Detector::Velocity => Labeller::Velocity(VelocityThreshold::default()),
                _ => Labeller::Network(Box::new(eye_events::StreamingNetwork::new(
                    &options.model_for(Task::EyeEvents)?.network(eye_events::Network::build)?,
                )?)),
            },
            lids: Tracker::new(options.detector != Detector::Velocity),
            closed_since_s: None,
            unknown_until_s: 0.0,
            blinkless_s: 0.0,
        })
    }

    pub fn lids_may_be_down(&self) -> bool {
        self.lids.lids_may_be_down()
    }

    pub fn ongoing_closure(&self, time_s: f64) -> Option<Event> {
        Some(Event::spanning(EventKind::Closure, self.closed_since_s?, time_s))
    }

    pub fn update(&mut self, time_s: f64, observation: &Observation) -> Result<Seen, Error> {
        let before = [self.lids.eyes(), self.alpha_closures.eyes()];
        let mut findings = self.watch_lids(time_s, observation)?;
        let alpha_p =
            self.alpha.step(observation.features.as_ref().filter(|_| !self.skips_alpha))?;
        let is_stand_in = observation.eye_view.as_ref().is_some_and(|view| view.is_stand_in);
        let is_backup = findings.eyes_closed.is_some() && !is_stand_in;
        let is_wary = is_backup || !observation.alpha_is_calibrated;
        let alpha_reopened_s =
            self.alpha_closures.update(time_s, alpha_p, observation.may_be_noise, is_wary);
        let after = [self.lids.eyes(), self.alpha_closures.eyes()];
        if before.iter().zip(after).any(|pair| matches!(pair, (Eyes::Closed { .. }, Eyes::Unknown)))
        {
            self.unknown_until_s = time_s + EEG_LAG_S;
        }

        let eyes = self.combine(time_s, after);
        if !matches!(eyes, Eyes::Closed { .. }) {
            let end_s = findings.reopened_s.or(alpha_reopened_s).unwrap_or(time_s);
            findings.events.extend(self.ongoing_closure(end_s));
            self.closed_since_s = None;
        }
        // Beside occipital EEG, a stand-in's word counts only once it is sure of a closure.
        let lids_count =
            !is_stand_in || alpha_p.is_none() || matches!(after[0], Eyes::Closed { .. });
        let eyes_closed =
            findings.eyes_closed.filter(|_| lids_count).into_iter().chain(alpha_p).reduce(f32::max);

        let awaits_blink = observation.has_eye_channel && observation.eye_view.is_none();
        self.blinkless_s = if observation.eye_view.is_some() {
            0.0
        } else {
            self.blinkless_s + STEP_S * f64::from(awaits_blink)
        };
        Ok(Seen {
            eyes,
            eyes_closed,
            has_signal: eyes_closed.is_some() || (awaits_blink && self.blinkless_s < FIRST_BLINK_S),
            awaits_blink: awaits_blink
                || (observation.has_eye_channel && findings.eyes_closed.is_none()),
            sees_lids: findings.eyes_closed.is_some(),
            events: findings.events,
            blinks: findings.blinks,
        })
    }

    fn watch_lids(&mut self, time_s: f64, observation: &Observation) -> Result<Findings, Error> {
        let Some(view) = &observation.eye_view else {
            self.lids.lose_sight();
            return Ok(Findings::default());
        };
        let frames = match &mut self.labeller {
            Labeller::Network(network) => network.label(view)?,
            Labeller::Velocity(threshold) => threshold.label(view),
        };
        let findings = self.lids.update(time_s, view, &frames);
        let is_lid_movement =
            |event: &Event| matches!(event.kind, EventKind::Blink | EventKind::Closure);
        if let Some(reopened_s) = findings.reopened_s {
            self.alpha_closures.overrule(reopened_s + EEG_LAG_S);
        } else if findings.events.iter().any(is_lid_movement) && !view.is_stand_in {
            self.alpha_closures.discard_evidence(time_s + EEG_LAG_S / 2.0);
        }
        Ok(findings)
    }

    fn combine(&mut self, time_s: f64, opinions: [Eyes; 2]) -> Eyes {
        let closed_since =
            |eyes| if let Eyes::Closed { since_s } = eyes { Some(since_s) } else { None };
        match opinions.into_iter().find_map(closed_since) {
            Some(since_s) => Eyes::Closed { since_s: *self.closed_since_s.get_or_insert(since_s) },
            None if opinions.contains(&Eyes::Open) && time_s >= self.unknown_until_s => Eyes::Open,
            None => Eyes::Unknown,
        }
    }
}
