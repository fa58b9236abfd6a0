use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::{
    Annotation, Channel, ChannelInfo, Recording,
    log::{CLOSURE_CHECK, Start, Study},
    window,
};

/// All that is known of a recording but its samples.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Description {
    /// Such as `EDF+` or `OpenBCI GUI`, for people to read.
    pub format: String,
    /// In the order in which their samples are read.
    pub channels: Vec<ChannelInfo>,
    /// How many samples each channel has, gaps included.
    pub lengths: Vec<u64>,
    /// By onset.
    pub annotations: Vec<Annotation>,
    /// When the eyes were told to be closed, for each closure check that Wakeful has stored in a log
    /// or in an EDF or BDF export. In another program's file, an annotation of that name is none.
    pub closure_checks: Vec<Range<f64>>,
    /// What was wrong with the file, or assumed about it.
    pub warnings: Vec<String>,
    /// When it began, and whether it is simulated.
    pub start: Start,
    /// The participant, the condition and any notes, as far as the file has them.
    pub study: Study,
}

impl Description {
    /// That of the longest channel, gaps included.
    pub fn duration_s(&self) -> f64 {
        window::duration_s(&self.channels, &self.lengths)
    }

    /// The whole recording, from all the samples of each channel.
    pub(crate) fn with_samples(&self, samples: Vec<Vec<f32>>) -> Recording {
        let channels = self.channels.iter().cloned().zip(samples);
        Recording {
            person: self.person(),
            channels: channels.map(|(info, samples)| Channel::new(info, samples)).collect(),
            annotations: self.annotations.clone(),
        }
    }

    pub(crate) fn is_closure_check(&self, annotation: &Annotation) -> bool {
        annotation.text == CLOSURE_CHECK
            && self.closure_checks.iter().any(|check| check.start == annotation.onset_s)
    }

    pub(crate) fn person(&self) -> Option<String> {
        Some(self.study.participant.clone()).filter(|code| !code.is_empty())
    }
}
