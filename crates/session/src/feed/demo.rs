use std::ops::Range;

use wakeful_boards::{Decoded, TextDecoder};
use wakeful_detect::{ClosureCue, Error};
use wakeful_recording::ChannelInfo;
use wakeful_simulate::{Driver, RATE_HZ, Scenario};

use super::Delivery;
use crate::{Cue, check::CLOSURE_S};

/// After the first few blinks.
const FIRST_CUE_S: f64 = 6.0;
/// A cued closure that began in this time would run into the scenario's own, at 50 s.
const CLASHING_S: Range<f64> = 41.0..50.0;

/// The simulated driver, printed as a sketch would print it and read back by the boards' decoder.
pub(crate) struct Demo {
    driver: Driver,
    channels: Vec<ChannelInfo>,
    decoder: TextDecoder,
    frames_due: f64,
    frames: u64,
    cue: Option<Cue>,
    /// The closure check that it obeys, or has last obeyed.
    check: Option<ClosureCue>,
}

impl Demo {
    pub fn new(seed: u32, out: &mut Vec<Delivery>) -> Self {
        let driver = Driver::new(seed.into(), Scenario::Demo);
        let channels = driver.channels();
        out.push(Delivery::Channels(channels.clone()));
        let decoder = TextDecoder::default();
        Self { driver, channels, decoder, frames_due: 0.0, frames: 0, cue: None, check: None }
    }

    /// Its time is fixed, so that the demo is the same at any speed.
    pub fn first_cue() -> Result<ClosureCue, Error> {
        ClosureCue::new(FIRST_CUE_S, FIRST_CUE_S + CLOSURE_S)
    }

    /// The eyes will close when the cue starts.
    pub fn obey(&mut self, cue: ClosureCue) {
        self.check = Some(cue);
    }

    /// The eyes open, if they are closed for the cue.
    pub fn drop_cue(&mut self) {
        let time_s = self.frames as f64 / RATE_HZ;
        if self.check.take().is_some_and(|cue| (cue.start_s()..cue.end_s()).contains(&time_s)) {
            self.driver.close_eyes(0.0);
        }
    }

    /// The simulated driver does as the guided calibration says.
    pub fn follow(&mut self, cue: Option<Cue>) {
        if let Some(cue) = cue.filter(|&cue| self.cue != Some(cue)) {
            let [up, right] = cue.direction();
            self.driver.look(up, right, 5.0);
            match cue {
                Cue::Blink => self.driver.close_eyes(0.1),
                Cue::Close => self.driver.close_eyes(3.0),
                _ => {}
            }
        }
        self.cue = cue;
    }

    pub fn close_eyes(&mut self, seconds: f64) {
        self.driver.close_eyes(seconds);
    }

    /// Passes over the first `seconds`, which an earlier session has played.
    pub fn skip(&mut self, seconds: f64) {
        while self.frames < (seconds * RATE_HZ).round() as u64 {
            self.close_on_cue();
            self.frames += 1;
            self.driver.next_frame();
        }
    }

    pub fn play(&mut self, seconds: f64, out: &mut Vec<Delivery>) {
        self.frames_due += seconds * RATE_HZ;
        // Every stride ends a line, so this only tells the decoder that the first one is whole.
        let mut text = String::from("\n");
        while self.frames_due >= 1.0 {
            self.close_on_cue();
            self.frames_due -= 1.0;
            self.frames += 1;
            let values: Vec<String> =
                self.driver.next_frame().iter().map(|v| format!("{v:.2}")).collect();
            text += &values.join(",");
            text += "\r\n";
        }
        let mut samples = vec![Vec::new(); self.channels.len()];
        self.decoder.push(text.as_bytes(), |decoded| {
            if let Decoded::Frame(values) = decoded {
                samples.iter_mut().zip(values).for_each(|(channel, &value)| channel.push(value));
            }
        });
        out.push(Delivery::Samples(samples));
    }

    fn close_on_cue(&mut self) {
        let is_due = |cue: &ClosureCue| (cue.start_s() * RATE_HZ) as u64 == self.frames;
        let Some(cue) = self.check.filter(is_due) else { return };
        if CLASHING_S.contains(&cue.start_s()) {
            // Looking anywhere on command calls the scenario's closure off.
            self.driver.look(0.0, 0.0, 0.0);
        }
        self.driver.close_eyes(cue.end_s() - cue.start_s());
    }
}
