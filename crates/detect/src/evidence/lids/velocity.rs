//! The plain detector that the network is measured against: lids go down when the trace rises fast
//! and far, and up when it falls again. It knows nothing but lids.

use super::{
    SAMPLES_PER_FRAME, highest,
    labels::{Class, FRAME_S, Frame, LABEL_LAG_S, LidLabeller},
    lowest,
    montage::LidStep,
    samples_in,
};
use crate::{Error, rules::ALARM_AFTER_S};

/// Half a blink's height within this time.
const EDGE_SAMPLES: usize = samples_in(0.25);
const EDGE_HEIGHT: f32 = 0.5;
const LAG_FRAMES: u32 = (LABEL_LAG_S / FRAME_S) as u32;
const ALARM_FRAMES: u32 = (ALARM_AFTER_S / FRAME_S) as u32;

#[derive(Default)]
pub(crate) struct VelocityThreshold {
    /// The latest samples, measured from the very latest.
    edge: [f32; EDGE_SAMPLES],
    /// One bit a frame, the latest lowest: whether the lids were down.
    down: u64,
}

impl VelocityThreshold {
    fn frame(&mut self, changes: &[f32]) -> Frame {
        for change in changes {
            self.edge = std::array::from_fn(|i| self.edge.get(i + 1).map_or(0.0, |x| x - change));
        }
        let (rise, fall) = (-lowest(&self.edge), highest(&self.edge));
        let is_down =
            if self.down & 1 == 1 { fall < 0.8 * EDGE_HEIGHT } else { rise > EDGE_HEIGHT };
        self.down = self.down << 1 | u64::from(is_down);

        let mut frame = Frame::default();
        frame.classes[Class::LidsDown as usize] = (self.down >> LAG_FRAMES & 1) as f32;
        frame.closed = (self.down.trailing_ones() >= LAG_FRAMES).into();
        frame.sustained =
            (ALARM_FRAMES..2 * ALARM_FRAMES).contains(&self.down.trailing_ones()).into();
        frame.reopened = (!is_down).into();
        frame
    }
}

impl LidLabeller for VelocityThreshold {
    fn restart(&mut self) -> Result<(), Error> {
        *self = Self::default();
        Ok(())
    }

    fn label(&mut self, steps: &[LidStep]) -> Result<Vec<Frame>, Error> {
        let frames = steps.iter().flat_map(|step| step.changes.chunks(SAMPLES_PER_FRAME));
        Ok(frames.map(|changes| self.frame(changes)).collect())
    }
}
