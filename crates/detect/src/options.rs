use wakeful_recording::ChannelInfo;

use crate::{
    BlinkBaseline, ClosureCue, Detector, Error, Mains, Model, Sensitivity, Task, needs::unmet_need,
};

/// How an engine is set up.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// Which mains frequency to notch.
    pub mains: Mains,
    /// What watches the eyes.
    pub detector: Detector,
    /// How early drowsiness is warned of.
    pub sensitivity: Sensitivity,
    /// Each replaces the shipped model of its task. One for drowsiness replaces the index.
    pub models: Vec<Model>,
    /// Closure checks that are known beforehand, as in a recording.
    pub cues: Vec<ClosureCue>,
    /// The wearer's most alert blinks on earlier days.
    pub blink_baseline: Option<BlinkBaseline>,
}

impl Options {
    /// The last of [`Self::models`] for this task, or else the shipped one.
    pub fn model_for(&self, task: Task) -> Result<Model, Error> {
        self.given(task).cloned().map_or_else(|| Model::shipped(task), Ok)
    }

    /// A model that tunes a classic detector also selects it.
    pub fn add_model(&mut self, model: Model) {
        self.detector = model.card().task.detector().unwrap_or(self.detector);
        self.models.push(model);
    }

    /// The models that an engine with these options runs, the one for EEG eye state first.
    pub fn models_in_use(&self) -> Result<Vec<Model>, Error> {
        let tasks = [
            self.detector.tuned_by().or(Some(Task::EyeState)),
            self.detector.runs_lid_network().then_some(Task::EyeEvents),
            self.given(Task::Drowsiness).and(Some(Task::Drowsiness)),
        ];
        tasks.into_iter().flatten().map(|task| self.model_for(task)).collect()
    }

    /// Fails if the detector or the drowsiness model needs a channel that is not among these.
    pub fn check(&self, channels: &[ChannelInfo]) -> Result<(), Error> {
        let design = self.given(Task::Drowsiness).and_then(|model| model.card().design.as_ref());
        let need = unmet_need(self.detector, design, channels.iter());
        need.map_or(Ok(()), |need| Err(Error::MissingChannel(need)))
    }

    pub(crate) fn given(&self, task: Task) -> Option<&Model> {
        self.models.iter().rfind(|model| model.card().task == task)
    }
}
