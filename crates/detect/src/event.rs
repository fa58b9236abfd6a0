use serde::{Deserialize, Serialize};

/// What an [`Event`] was.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum EventKind {
    /// The lids went down and came up at once.
    Blink,
    /// The lids stayed down for longer than a blink.
    Closure,
    /// A quick shift of the gaze.
    Saccade,
    /// A rolling of the eyes, as at the onset of sleep.
    SlowEyeMovement,
    /// A movement that is not the eyes', or a stretch in which no channel was usable.
    Artefact,
    /// An R wave in the ECG.
    Beat,
    /// A burst of EMG.
    Contraction,
}

/// Something that the eyes, the heart or a muscle did.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Event {
    /// What it was.
    pub kind: EventKind,
    /// When it began, which is before the engine knew of it.
    pub onset_s: f64,
    /// How long it lasted.
    pub duration_s: f64,
    /// This artefact has the shape of a yawn.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub yawn: bool,
}

impl Event {
    /// A word for people to read.
    pub fn name(&self) -> &'static str {
        match self.kind {
            EventKind::Blink => "blink",
            EventKind::Closure => "closure",
            EventKind::Saccade => "saccade",
            EventKind::SlowEyeMovement => "rolling",
            EventKind::Artefact if self.yawn => "yawn",
            EventKind::Artefact => "artefact",
            EventKind::Beat => "beat",
            EventKind::Contraction => "contraction",
        }
    }

    /// The event that has this [`name`](Self::name), as a log stores it.
    pub fn named(name: &str, onset_s: f64, duration_s: f64) -> Option<Self> {
        use EventKind::{Artefact, Beat, Blink, Closure, Contraction, Saccade, SlowEyeMovement};
        [Blink, Closure, Saccade, SlowEyeMovement, Artefact, Beat, Contraction]
            .into_iter()
            .map(|kind| Self { kind, onset_s, duration_s, yawn: name == "yawn" })
            .find(|event| event.name() == name)
    }

    pub(crate) fn spanning(kind: EventKind, onset_s: f64, end_s: f64) -> Self {
        Self { kind, onset_s, duration_s: end_s - onset_s, yawn: false }
    }

    pub(crate) fn yawn(onset_s: f64, end_s: f64) -> Self {
        Self { yawn: true, ..Self::spanning(EventKind::Artefact, onset_s, end_s) }
    }
}
