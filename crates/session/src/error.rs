/// Why a session cannot start, or go on. A failing link or disk is reported in an
/// [`Update`](crate::Update) instead.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The file that is replayed cannot be read.
    #[error(transparent)]
    File(#[from] wakeful_recording::import::Error),
    /// The engine refused the channels or a model, or a network failed.
    #[error(transparent)]
    Engine(#[from] wakeful_detect::Error),
}
