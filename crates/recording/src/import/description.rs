use std::io::{Read, Seek};

use serde::{Deserialize, Serialize};

use crate::{
    Annotation, ChannelInfo,
    log::{Joined, Mark, Start, Study},
    window,
};

/// All that is known of a recording but its samples.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Description {
    /// Such as `EDF+` or `OpenBCI GUI`, for people to read.
    pub format: String,
    pub channels: Vec<ChannelInfo>,
    /// How many samples each channel has, gaps included.
    pub lengths: Vec<u64>,
    /// By onset.
    pub annotations: Vec<Annotation>,
    /// What was wrong with the file, or assumed about it.
    pub warnings: Vec<String>,
    pub start: Start,
    pub study: Study,
}

impl Description {
    pub fn duration_s(&self) -> f64 {
        window::duration_s(&self.channels, &self.lengths)
    }

    pub(super) fn of_log(log: &Joined<impl Read + Seek>) -> Self {
        Self {
            format: "Wakeful log".into(),
            channels: log.channels.clone(),
            lengths: log.lengths.clone(),
            annotations: log.contents().marks.iter().map(Mark::annotation).collect(),
            warnings: log.warnings.clone(),
            start: log.contents().start.clone(),
            study: log.contents().study.clone(),
        }
    }

    pub(crate) fn person(&self) -> Option<String> {
        Some(self.study.participant.clone()).filter(|code| !code.is_empty())
    }
}
