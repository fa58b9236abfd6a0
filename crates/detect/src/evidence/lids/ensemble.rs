//! The shipped detector: the general network, and a second opinion on plain EOG. The second
//! network knows only quick lids on slow amplifiers, and there it sees through more movement.

use super::{
    labels::{Class, Frame, LidLabeller},
    montage::LidStep,
    streaming::StreamingNetwork,
};
use crate::Error;

/// Where the first network all but rules a closure out, the second's answer is not used.
const RULED_OUT: f32 = 0.02;

pub(crate) struct Ensemble {
    general: StreamingNetwork,
    quick_eog: StreamingNetwork,
    /// Whether the second network has read every step since it was last restarted.
    is_up_to_date: bool,
}

impl Ensemble {
    pub fn new(general: StreamingNetwork, quick_eog: StreamingNetwork) -> Self {
        Self { general, quick_eog, is_up_to_date: false }
    }
}

impl LidLabeller for Ensemble {
    fn restart(&mut self) -> Result<(), Error> {
        self.is_up_to_date = false;
        self.general.restart()
    }

    fn label(&mut self, steps: &[LidStep]) -> Result<Vec<Frame>, Error> {
        let mut frames = self.general.label(steps)?;
        if !steps.iter().any(|step| step.is_plain_eog) {
            self.is_up_to_date = false;
            return Ok(frames);
        }
        if !std::mem::replace(&mut self.is_up_to_date, true) {
            self.quick_eog.restart()?;
        }
        for (frame, second) in frames.iter_mut().zip(self.quick_eog.label(steps)?) {
            if frame.sustained > RULED_OUT {
                frame.sustained_quickly = second.sustained_quickly;
            }
            for class in [Class::Yawn, Class::Saccade].map(|class| class as usize) {
                frame.classes[class] = frame.classes[class].max(second.classes[class]);
            }
        }
        Ok(frames)
    }
}
