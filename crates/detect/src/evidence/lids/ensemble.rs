//! The shipped detector: the general network, and a second opinion on plain EOG. The second
//! network knows only quick lids on slow amplifiers, and there it sees through more movement.

use super::{
    FRAMES_PER_STEP,
    labels::{Class, Frame, LidLabeller},
    montage::LidStep,
    streaming::StreamingNetwork,
};
use crate::Error;

pub(crate) struct Ensemble {
    pub general: StreamingNetwork,
    pub quick_eog: StreamingNetwork,
}

impl LidLabeller for Ensemble {
    fn restart(&mut self) -> Result<(), Error> {
        self.general.restart()?;
        self.quick_eog.restart()
    }

    fn label(&mut self, steps: &[LidStep]) -> Result<Vec<Frame>, Error> {
        let (mut frames, seconds) = (self.general.label(steps)?, self.quick_eog.label(steps)?);
        for (index, (frame, second)) in frames.iter_mut().zip(seconds).enumerate() {
            if steps[index / FRAMES_PER_STEP].is_plain_eog {
                const YAWN: usize = Class::Yawn as usize;
                frame.sustained_quickly = second.sustained_quickly;
                frame.classes[YAWN] = frame.classes[YAWN].max(second.classes[YAWN]);
            }
        }
        Ok(frames)
    }
}
