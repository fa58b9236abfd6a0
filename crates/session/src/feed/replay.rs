use wakeful_recording::import::{Error, Source};

use super::Delivery;
use crate::SourceNote;

/// The file is read this far ahead, so that it is not visited for every frame of the charts.
const READ_AHEAD_S: f64 = 5.0;

pub(crate) struct Replay {
    source: Source<'static>,
    position_s: f64,
    /// Each channel's samples from `position_s` to `read_s`.
    ahead: Vec<Vec<f32>>,
    read_s: f64,
}

impl Replay {
    pub fn new(source: Source<'static>, out: &mut Vec<Delivery>) -> Self {
        let found = source.description();
        out.extend(found.warnings.iter().cloned().map(SourceNote::FileWarning).map(Delivery::Note));
        out.push(Delivery::Channels(found.channels.clone()));
        let ahead = vec![Vec::new(); found.channels.len()];
        Self { source, position_s: 0.0, ahead, read_s: 0.0 }
    }

    pub fn play(&mut self, seconds: f64, out: &mut Vec<Delivery>) -> Result<(), Error> {
        let (start_s, end_s) = (self.position_s, self.position_s + seconds);
        if end_s > self.read_s {
            let more = self.source.read(self.read_s, end_s + READ_AHEAD_S)?;
            self.ahead.iter_mut().zip(more).for_each(|(ahead, more)| ahead.extend(more));
            self.read_s = end_s + READ_AHEAD_S;
        }
        self.position_s = end_s;
        let channels = self.source.description().channels.iter().zip(&mut self.ahead);
        let due = channels.map(|(info, ahead)| {
            let count = info.samples_before(end_s) - info.samples_before(start_s);
            ahead.drain(..count.min(ahead.len())).collect()
        });
        out.push(Delivery::Samples(due.collect()));
        Ok(())
    }

    pub fn duration_s(&self) -> f64 {
        self.source.description().duration_s()
    }

    pub fn has_ended(&self) -> bool {
        self.position_s >= self.duration_s()
    }
}
