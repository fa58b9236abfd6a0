//! Training and evaluation. Both run the engine's own front end, so a model is trained on, and
//! scored by, exactly what happens live.

mod beat_score;
mod compare;
mod drowsiness;
mod eog_score;
mod evaluate;
mod eye_events;
mod eye_state;
mod labelled;
mod muon;
mod optimise;
mod parallel;
mod progress;
mod random;
mod score;
mod tally;
mod train;
mod tune;
mod validate;
mod vigilance;

pub use beat_score::BeatFigures;
pub use compare::{Candidate, Comparing, Comparison, Figures, PersonRow, Row, Target, compare};
pub use drowsiness::{DrowsinessTraining, Signals, train_drowsiness};
pub use eog_score::EogFigures;
pub use evaluate::{Evaluation, PersonFigures, Progress, evaluate};
pub use labelled::{Labelled, TableRow, attach_hypnograms, is_table, read_table};
pub use score::{AwakeFigures, CuedFigures};
pub use tally::Confusion;
pub use train::{Training, train};
pub use tune::{Tuning, tune};
pub use validate::Trained;
pub use vigilance::{Correlation, Epoch, Mapping, VIGILANCE_BANDS, VigilanceMap, vigilance_map};
pub use wakeful_detect::{GroupFigures, Method, Split, Validation};

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("training needs {0}, and these recordings have none")]
    MissingData(&'static str),
    #[error("{people} must be left out of training to be scored, but then {source}")]
    Fold { people: String, source: Box<Error> },
    #[error(
        "nothing to score: that needs occipital EEG with 'eyes open' and 'eyes closed' annotations \
         after its first minute, or 30 minutes of it annotated 'awake', EOG with 'blink' annotations, \
         or labels of drowsiness"
    )]
    NothingToScore,
    #[error("the eye-event model was trained on {0}, so it cannot be scored on them")]
    Seen(String),
    /// The data or the settings cannot give an honest result.
    #[error("{0}")]
    Refused(String),
    #[error("{name}: {problem}")]
    File { name: String, problem: String },
    #[error("line {line}: {problem}")]
    Table { line: u64, problem: String },
    #[error(transparent)]
    Read(#[from] wakeful_recording::import::Error),
    #[error(transparent)]
    Engine(#[from] wakeful_detect::Error),
    #[error("training failed: {0}")]
    Network(#[from] candle_core::Error),
}
