//! Builds what a detector runs, from its row of the table and from the models.

use crate::{
    Detector, Error, Model, Task,
    channels::FrontEnd,
    detector::Row,
    evidence::{
        Detectors,
        alpha::{self, AlphaDetector},
        classic::ClassicDetector,
        lids::LidDetector,
    },
};

impl Detector {
    /// `given` holds the models that replace shipped ones.
    pub(crate) fn build(
        self,
        front_end: &FrontEnd,
        given: &dyn Fn(Task) -> Option<Model>,
    ) -> Result<Detectors, Error> {
        let Row { lids, classic, .. } = self.row();
        let model_for = |task| given(task).map_or_else(|| Model::shipped(task), Ok);
        let labeller = match lids {
            Some(labeller) => labeller(),
            None => model_for(Task::EyeEvents)?.lid_labeller()?,
        };
        let network = alpha::StreamingNetwork::new(&model_for(Task::EyeState)?.alpha_network()?)?;
        Ok(Detectors {
            lids: Box::new(LidDetector::new(front_end, labeller)),
            alpha: Box::new(AlphaDetector::new(front_end, network)),
            classic: match classic {
                Some((method, task)) => {
                    Some(Box::new(ClassicDetector::new(method, model_for(task)?.rule()?)))
                }
                None => None,
            },
        })
    }
}
