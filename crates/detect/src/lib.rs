//! The Wakeful engine: samples in; signal quality, eye state, drowsiness and alerts out.
//!
//! It has no clock, file or browser call. Time is the sample index, an output uses no later
//! sample, and nothing depends on how the input was chunked.
//!
//! A step goes one way through four folders, each of which reads only the ones before it:
//! `channels`, `evidence`, `eyes`, `drowsiness`. The [`Engine`] runs them and gives a [`Decision`].
//! A [`Policy`] makes alerts of its [`Findings`], and [`analyze`] does both for a whole recording.
//! A [`ClosureCue`] is a closure check, without which the state is never [`State::Awake`]. The
//! numbers behind every alert are in `rules.rs`.
//!
//! ```
//! use wakeful_detect::{ClosureCue, Level, Options, analyze};
//! use wakeful_simulate::{Scenario, drive};
//!
//! // The simulated driver's eyes close at 50 s. Here that is the check.
//! let mut options = Options::default();
//! options.cues.push(ClosureCue::new(49.5, 58.0)?);
//! let analysis = analyze(&drive(3, Scenario::Demo, 62), &options)?;
//! assert!(analysis.check.is_some_and(|check| check.passed));
//! assert!(analysis.alerts.iter().all(|alert| alert.level != Level::Alarm));
//! # Ok::<(), wakeful_detect::Error>(())
//! ```

#![warn(missing_docs)]

mod analysis;
mod channels;
mod convolution;
mod detector;
mod drowsiness;
mod engine;
mod error;
mod event;
mod evidence;
mod eyes;
mod findings;
mod loading;
mod model;
mod needs;
mod options;
mod policy;
mod rules;
mod task;
mod timing;

pub use analysis::{Analysis, Analyzer, DrowsinessPoint, EyesClosedPoint, HeartPoint, analyze};
pub use channels::{ChannelReport, Mains, Quality, RoleFilter};
pub use detector::Detector;
pub use drowsiness::{
    BlinkBaseline, Factor, Sign,
    estimate::{Design, InvalidDesign, Method},
    smooth_in_review,
};
pub use engine::{Calibration, Decision, Engine};
pub use error::Error;
pub use event::{Event, EventKind};
pub use evidence::body::{BeatDetector, Heart, Muscle};
pub use evidence::{ClosureCue, Eyes};
pub use eyes::{CheckFailure, CheckResult, CheckState, WatchedChannel};
pub use findings::{Drowsiness, Findings, State};
pub use model::{GroupFigures, Model, ModelCard, Split, Validation};
pub use options::Options;
pub use policy::{Acknowledgement, Alert, Cause, Level, Listener, Policy, Status};
pub use rules::{FAULT_SNOOZE_S, SIGNAL_RESTORED_S, Sensitivity, index_thresholds};
pub use task::Task;
pub use timing::{CALIBRATION_S, MAX_RATE_HZ, MIN_RATE_HZ, STEP_S};

/// What `wakeful-learn` needs to train on exactly what the engine sees, and the benchmark to time it.
/// Not a stable interface.
#[doc(hidden)]
pub mod training {
    pub use crate::{
        channels::FrontEnd, convolution::Parameters, evidence::PastCue, model::quantised,
    };

    pub mod classic {
        pub use crate::evidence::classic::{
            CLASSES, Class, ClassicMethod, DEPTH, LevelMeter, Levels, MEASURES, Rule, Threshold,
            Tree, WINDOW_S,
        };
    }

    pub mod drowsiness {
        pub use crate::drowsiness::estimate::{Inputs, Network, ROLES, reads};
    }

    pub mod eye_state {
        pub use crate::evidence::alpha::{
            AlphaFrontEnd, BINS, CONTEXT_STEPS, Features, Network, PLANES,
        };
    }

    pub mod eye_events {
        pub use crate::{
            evidence::lids::{
                Adaptation, CLASSES, CONTEXT_FRAMES, Class, FRAME_INPUTS, FRAME_S, FRAMES_PER_STEP,
                HEADS, LABEL_LAG_S, LATENCY_S, LidFrontEnd, LidStep, Network, Reading,
                StreamingNetwork, Visibility,
            },
            rules::ALARM_AFTER_S,
        };
    }
}
