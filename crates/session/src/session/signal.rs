//! What a session does with its feed: samples go to the recording, the engine and any test.

use wakeful_detect::{Decision, Engine};
use wakeful_recording::{ChannelInfo, Role, log::MarkKind};

use super::{Session, task::Task};
use crate::{
    Error, Layout, Note,
    feed::{Delivery, Feed},
};

impl Session {
    pub(super) fn take_in(&mut self, deliveries: Vec<Delivery>) -> Result<(), Error> {
        for delivery in deliveries {
            match delivery {
                Delivery::Channels(channels) => self.set_channels(channels)?,
                Delivery::Samples(samples) => self.take_samples(&samples)?,
                Delivery::Note(note) => {
                    self.add_mark(MarkKind::Note, &note.to_string(), None, 0.0);
                    self.news.notes.push(Note::Source(note));
                }
                Delivery::Marker(text) => self.add_mark(MarkKind::Marker, &text, None, 0.0),
                Delivery::LinkLost => {
                    self.interrupt_check();
                    self.engine.iter_mut().for_each(Engine::lose_link);
                }
                Delivery::Order(order) => self.news.orders.push(order),
            }
        }
        Ok(())
    }

    pub(super) fn set_role(&mut self, channel: usize, role: Role) {
        let Some(engine) = &mut self.engine else { return };
        engine.set_role(channel, role);
        let channels = engine.channels();
        let Some(info) = channels.get(channel) else { return };
        self.chosen_roles.insert(info.name.clone(), role);
        self.journal.write(|recorder| recorder.role(self.signal_s, channel, role));
        self.news.layout = Some(Layout { channels, start_s: self.layout_start_s });
    }

    pub(super) fn apply_chosen_roles(&self, channels: &mut [ChannelInfo]) {
        for channel in channels {
            channel.role = self.chosen_roles.get(&channel.name).copied().unwrap_or(channel.role);
        }
    }

    fn set_channels(&mut self, mut channels: Vec<ChannelInfo>) -> Result<(), Error> {
        if let (Some(_), Feed::Board(board)) = (&self.resumption, &self.feed) {
            return self.rejoin(channels, Some(board.began_s()));
        }
        self.apply_chosen_roles(&mut channels);
        self.interrupt_check();
        match &mut self.engine {
            Some(engine) => engine.replace_channels(&channels)?,
            None => {
                // A file's roles can be put right as it plays, with nobody relying on it meanwhile.
                if !matches!(self.feed, Feed::Replay(_)) {
                    self.options.check(&channels)?;
                }
                self.engine = Some(Engine::new(&channels, &self.options)?);
            }
        }
        self.stop_test();
        (self.layout_start_s, self.signal_s) = (self.time_s(), self.time_s());
        self.first_rate_hz = channels[0].rate_hz;
        self.journal.write(|recorder| recorder.layout(self.layout_start_s, &channels));
        self.news.samples.clear();
        self.news.layout = Some(Layout { channels, start_s: self.layout_start_s });
        Ok(())
    }

    fn take_samples(&mut self, samples: &[Vec<f32>]) -> Result<(), Error> {
        let Some(engine) = &mut self.engine else { return Ok(()) };
        self.journal.write(|recorder| recorder.samples(samples));
        self.signal_s += samples.first().map_or(0, Vec::len) as f64 / self.first_rate_hz;
        if let (Some(since_s), Feed::Board(board)) = (self.awaiting_since_s.take(), &self.feed) {
            let delay_s = board.arrived_s() - self.signal_s - since_s;
            self.journal.write(|recorder| recorder.delay_start(delay_s));
        }
        self.news.samples.resize(samples.len(), Vec::new());
        for (channel, samples) in samples.iter().enumerate() {
            engine.push(channel, samples);
            self.news.samples[channel].extend(samples);
        }
        if let Task::CuedTest(test) = &mut self.task {
            test.add_samples(samples, self.signal_s);
        }
        while let Some(decision) = self.step()? {
            self.journal.write(|recorder| recorder.decision(&decision));
            self.follow_test(&decision);
            self.expects_blindness = self.expects_blindness(&decision);
            self.news.decisions.push(decision);
        }
        self.cue_closure_if_due();
        Ok(())
    }

    fn step(&mut self) -> Result<Option<Decision>, Error> {
        let Some(engine) = &mut self.engine else { return Ok(None) };
        engine.set_cued(self.task.is_cued());
        engine.set_mains(self.settings.mains);
        engine.set_sensitivity(self.settings.sensitivity);
        Ok(engine.step()?)
    }
}
