//! Times at which the computer or a rest, and not the board, kept the eyes from being watched.

use serde::{Deserialize, Serialize};
use wakeful_recording::log::{Mark, MarkKind};

/// What went wrong with the computer or the page.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum IncidentKind {
    /// The computer slept, or its clock was put forward and the board has no counter to show that.
    Sleep,
    /// Detection has begun to run over a second behind the board.
    Lag,
    /// The worker died, and another took over.
    Restart,
    /// The page was closed or crashed, and the drive was taken up again.
    Resumption,
    /// The driver paused the drive.
    Rest,
}

/// It is stored as a mark of its own kind.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Incident {
    /// Decides the mark's kind.
    pub kind: IncidentKind,
    /// In the signal's time.
    pub onset_s: f64,
    /// Zero for a lag, which is reported as it begins.
    pub duration_s: f64,
}

impl Incident {
    pub(crate) fn mark(self) -> Mark {
        let kind = match self.kind {
            IncidentKind::Sleep => MarkKind::ComputerSlept,
            IncidentKind::Lag => MarkKind::DetectionLagged,
            IncidentKind::Restart => MarkKind::EngineRestarted,
            IncidentKind::Resumption => MarkKind::DriveResumed,
            IncidentKind::Rest => MarkKind::Rest,
        };
        Mark::new(kind, self.onset_s, self.duration_s, "", None)
    }
}
