//! The Wakeful engine: samples in; signal quality, eye state, drowsiness and alerts out.
//!
//! It has no clock, file or browser call. Time is the sample index, an output uses no later
//! sample, and nothing depends on how the input was chunked.

mod alert;
mod analysis;
mod body;
mod channel;
mod classic;
mod convolution;
mod detector;
mod drowsiness;
mod engine;
mod estimate;
mod event;
mod eye_events;
mod eye_state;
mod front_end;
mod model;
mod needs;
mod options;
mod sight;

pub use alert::{Alert, Cause, Level, State, Status, index_thresholds};
pub use analysis::{Analysis, Analyzer, DrowsinessPoint, EyesClosedPoint, HeartPoint, analyze};
pub use body::{BeatDetector, Heart, Muscle};
pub use channel::{ChannelReport, Mains, Quality, RoleFilter};
pub use detector::Detector;
pub use drowsiness::{Factor, Sign, smooth_in_review};
pub use engine::{Calibration, Decision, Engine};
pub use estimate::{Design, Method};
pub use event::{Event, EventKind};
pub use model::{GroupFigures, Model, ModelCard, Split, Task, Validation};
pub use options::{Options, Sensitivity};

/// What `wakeful-learn` needs to train on exactly what the engine sees, and the benchmark to time it.
/// Not a stable interface.
#[doc(hidden)]
pub mod training {
    pub use crate::{convolution::Parameters, front_end::FrontEnd};

    pub mod classic {
        pub use crate::classic::{
            CLASSES, Class, DEPTH, Gauges, Levels, MEASURES, Rule, Threshold, Tree, WINDOW_S,
        };
    }

    pub mod drowsiness {
        pub use crate::estimate::{Inputs, Network, ROLES, reads};
    }

    pub mod eye_state {
        pub use crate::eye_state::{BINS, CONTEXT_STEPS, Features, Network, PLANES};
    }

    pub mod eye_events {
        pub use crate::eye_events::{
            CLASSES, CONTEXT_FRAMES, Class, FRAME_S, FRAMES_PER_STEP, HEADS, INPUT_SAMPLES,
            LABEL_LAG_S, LATENCY_S, Network, PLANES, SAMPLES_PER_FRAME, StreamingNetwork,
        };
    }
}

/// The engine decides once per step of this many seconds.
pub const STEP_S: f64 = 0.25;
/// Seconds of good signal, awake with open eyes, that calibrate the engine to a person.
pub const CALIBRATION_S: f64 = 45.0;
/// Slower channels cannot carry the rhythms that the model reads.
pub const MIN_RATE_HZ: f64 = 45.0;
pub const MAX_RATE_HZ: f64 = wakeful_recording::limits::MAX_RATE_HZ;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("there are no signal channels")]
    NoChannels,
    #[error("channel {channel:?}: {rate_hz} Hz is not a rate above 0 and up to {MAX_RATE_HZ} Hz")]
    Rate { channel: String, rate_hz: f64 },
    #[error("not a usable Wakeful model: {0}")]
    Model(String),
    #[error("{0}")]
    MissingChannel(String),
    #[error("a network failed: {0}")]
    Network(#[from] candle_core::Error),
}
