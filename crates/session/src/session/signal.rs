//! What a session does with its feed: samples go to the recording, the engine and any test.

use wakeful_detect::{Cause, Decision, Engine, Level, State, Status};
use wakeful_recording::{ChannelInfo, Role, log::MarkKind};
use wakeful_study::cued::{CuedTest, Stage};

use super::Session;
use crate::{
    Error, Layout,
    feed::{Delivery, Feed},
};

impl Session {
    pub(super) fn take_in(&mut self, deliveries: Vec<Delivery>) -> Result<(), Error> {
        for delivery in deliveries {
            match delivery {
                Delivery::Channels(channels) => self.set_channels(channels)?,
                Delivery::Samples(samples) => self.take_samples(&samples)?,
                Delivery::Note(note) => {
                    self.add_mark(MarkKind::Note, &note, None, 0.0);
                    self.news.notes.push(note);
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
        self.accepts_blindness = false;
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
            None => self.engine = Some(Engine::new(&channels, &self.options)?),
        }
        (self.guide, self.accepts_blindness) = (None, false);
        self.stop_cued();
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
        self.cued.iter_mut().for_each(|test| test.add_samples(samples, self.signal_s));
        while let Some((decision, status)) = self.step()? {
            self.take_decision(decision, status);
        }
        self.cue_closure_if_due();
        self.run_guide(samples);
        Ok(())
    }

    fn is_cued(&self) -> bool {
        self.cued
            .as_ref()
            .and_then(CuedTest::stage)
            .is_some_and(|it| it != Stage::AwaitingCalibration)
    }

    fn step(&mut self) -> Result<Option<(Decision, Status)>, Error> {
        let (is_cued, is_control) = (self.is_cued(), self.is_control());
        let is_resting = self.cued.as_ref().is_some_and(|test| {
            test.design().resting.is_some()
                && matches!(test.stage(), Some(Stage::Closed | Stage::Release))
        });
        let Some(engine) = &mut self.engine else { return Ok(None) };
        let is_muted = self.settings.silent || is_cued;
        engine.set_cued(is_cued);
        engine.set_muted(is_muted);
        engine.set_unattended(is_muted || self.speed > 1.0);
        // In a vigilance test a nudge would spoil the trial, and the key has another meaning.
        engine.set_can_answer_nudges(!self.is_busy && !matches!(self.feed, Feed::Replay(_)));
        engine.set_mains(self.settings.mains);
        engine.set_sensitivity(self.settings.sensitivity);
        let Some(decision) = engine.step()? else { return Ok(None) };
        self.is_resting_soundly = is_resting && {
            let mut channels = engine.channels().into_iter().zip(&decision.channels);
            channels.any(|(info, report)| Engine::watches(&info) && report.quality.is_usable())
        };
        // A fault is what is expected with nobody attached, after minutes without a blink, and from
        // the gap of a rest.
        let is_blind = engine.status().sounding == Some(Cause::NoUsableChannel);
        let is_expected = is_blind && (self.accepts_blindness || self.is_resting_soundly);
        if std::mem::take(&mut self.has_just_rested) || is_control || is_expected {
            engine.acknowledge();
        }
        Ok(Some((decision, engine.status())))
    }

    fn take_decision(&mut self, decision: Decision, status: Status) {
        self.journal.write(|recorder| recorder.decision(&decision, status.state));
        let interval_s = Some(60.0 * f64::from(self.settings.rating_interval_min))
            .filter(|&s| self.speed <= 1.0 && s > 0.0);
        let is_testing =
            self.is_busy || self.check.is_some() || self.guide.is_some() || self.cued.is_some();
        let missed = self.prompter.update(
            decision.time_s,
            interval_s,
            is_testing || status.sounding.is_some(),
        );
        self.add_rating(missed);
        self.follow_check(&decision, status);
        self.run_cued(&decision);
        self.news.chimes |=
            !self.settings.silent && decision.alerts.iter().any(|it| it.level == Level::Advisory);
        self.news.decisions.push(decision);
    }

    fn run_cued(&mut self, decision: &Decision) {
        let Some(test) = &mut self.cued else { return };
        if let Some(cue) = test.add_decision(decision) {
            self.journal.write(|recorder| recorder.mark(&cue));
            if let (Feed::Demo(demo), Some(Stage::Closed), false) =
                (&mut self.feed, test.stage(), test.design().is_control)
            {
                demo.close_eyes(test.design().closed_block_s().into());
            }
        }
        if let Some(finished) = self.cued.take_if(|test| test.stage().is_none()) {
            let outcome = finished.outcome();
            self.add_mark(MarkKind::Note, &outcome.to_string(), None, 0.0);
            self.news.cued_outcome = Some(outcome);
        }
    }

    fn run_guide(&mut self, samples: &[Vec<f32>]) {
        let (Some(guide), Some(engine)) = (&mut self.guide, &mut self.engine) else { return };
        guide.add(samples, engine.status().state == State::Alarm);
        let Some(finished) = self.guide.take_if(|guide| guide.cue().is_none()) else { return };
        // Cued blinks and closures are no baseline for an alert driver.
        engine.recalibrate();
        self.add_mark(MarkKind::Note, "guided eye calibration ended", None, 0.0);
        let report = finished.report();
        if let (true, Some(vertical), Some(horizontal)) =
            (report.swapped, report.vertical, report.horizontal)
        {
            self.set_role(vertical.channel, Role::EogV);
            self.set_role(horizontal.channel, Role::EogH);
        }
        self.news.guide_report = Some(report);
    }
}
