//! What the user should read once.

use serde::{Deserialize, Serialize};

use crate::Incident;

/// It stays on screen until it is dismissed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Note {
    /// What Wakeful has made of a board or a file.
    Source(SourceNote),
    /// The computer kept the eyes from being watched.
    Incident(Incident),
    /// A break in the signal has ended the closure check.
    CheckCutShort,
    /// The board's battery has this many percent left.
    BoardBattery(u8),
    /// The buzzer unit that was used last time is not there.
    BuzzerMissing,
    /// With the browser's cause, as have the next two.
    DownloadFailed(String),
    /// The recording is not being copied to the user's folder.
    CopyFailed(String),
    /// A mark could not be added to the finished recording.
    MarkFailed(String),
}

/// It displays as the sentence that the recording keeps.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
pub enum SourceNote {
    /// What the reader of a replayed file has warned of.
    #[error("Note: {0}.")]
    FileWarning(String),
    /// The user has set the roles of just these channels before.
    #[error("The channels have the roles that you last gave them. Check them under Set-up.")]
    RolesRemembered,
    /// With the names of the channels.
    #[error(
        "The board does not say where its electrodes are, so Wakeful takes {} for EEG from the back \
         of the head, and also looks for blinks. The closure check finds what shows your eyes.",
        .0.join(", ")
    )]
    RolesAssumed(Vec<String>),
    /// With the new rate.
    #[error(
        "The board's columns or rate changed (now {0:.0} Hz), so Wakeful is calibrating again."
    )]
    ChannelsChanged(f64),
    /// The measured rate, and then the one that the user entered.
    #[error(
        "The board sends about {0:.0} samples a second, not the {1:.0} that you entered, so Wakeful \
         goes by what it measures."
    )]
    NotTheStatedRate(f64, f64),
    /// The measured rate, the nominal one, and the board's name.
    #[error(
        "The board sends about {0:.0} samples a second, not the {1:.0} that is usual for {2}, so \
         Wakeful goes by what it measures."
    )]
    NotTheNominalRate(f64, f64, String),
}
