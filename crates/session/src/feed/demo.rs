use std::ops::Range;

use wakeful_boards::{Decoded, TextDecoder};
use wakeful_detect::{ClosureCue, Error, STEP_S};
use wakeful_recording::ChannelInfo;
use wakeful_simulate::{Driver, RATE_HZ, Scenario};

use super::Delivery;
use crate::{Controls, check::CLOSURE_S};

/// After the first few blinks.
const FIRST_CUE_S: f64 = 6.0;
/// A cued closure that began in this time would run into the scenario's own, at 50 s.
const CLASHING_S: Range<f64> = 41.0..50.0;
/// The story's driver.
const STORY_SEED: u64 = 1;
/// Where the amplifier's output sticks with an electrode off.
const RAIL_MICROVOLTS: f32 = -600.0;

/// The simulated driver, printed as a sketch would print it and read back by the boards' decoder.
pub(crate) struct Demo {
    driver: Driver,
    channels: Vec<ChannelInfo>,
    decoder: TextDecoder,
    frames_due: f64,
    frames: u64,
    /// The closure check that it obeys, or has last obeyed.
    check: Option<ClosureCue>,
    controls: Controls,
}

impl Demo {
    pub fn new(seed: u32, out: &mut Vec<Delivery>) -> Self {
        let driver = Driver::new(seed.into(), Scenario::Demo);
        Self::of_driver(driver.channels(), driver, out)
    }

    /// For the story, with the one channel of the cheapest board.
    pub fn steered(out: &mut Vec<Delivery>) -> Self {
        let driver = Driver::new(STORY_SEED, Scenario::Steered);
        Self::of_driver(driver.channels()[..1].into(), driver, out)
    }

    fn of_driver(channels: Vec<ChannelInfo>, driver: Driver, out: &mut Vec<Delivery>) -> Self {
        out.push(Delivery::Channels(channels.clone()));
        Self {
            driver,
            channels,
            decoder: TextDecoder::default(),
            frames_due: 0.0,
            frames: 0,
            check: None,
            controls: Controls::default(),
        }
    }

    /// Its time is fixed, so that the demo is the same at any speed.
    pub fn first_cue() -> Result<ClosureCue, Error> {
        Self::cue_at(FIRST_CUE_S)
    }

    pub fn cue_at(start_s: f64) -> Result<ClosureCue, Error> {
        ClosureCue::new(start_s, start_s + CLOSURE_S)
    }

    pub fn steer(&mut self, controls: Controls, out: &mut Vec<Delivery>) {
        if controls.link_down && !self.controls.link_down {
            out.push(Delivery::LinkLost);
        }
        self.driver.set_sleepiness(controls.sleepiness);
        self.driver.hold_eyes_closed(controls.eyes_closed);
        self.controls = controls;
    }

    /// As [`Driver::pose`].
    pub fn pose(&self) -> (f64, [f64; 2]) {
        self.driver.pose()
    }

    /// Playing this long ends with the last frame of one of the engine's steps.
    pub fn until_step_s(&self) -> f64 {
        let in_step = (STEP_S * RATE_HZ) as u64;
        // Half a frame more, so that rounding cannot leave it one short.
        ((in_step - self.frames % in_step) as f64 + 0.5 - self.frames_due) / RATE_HZ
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
        let (mut text, first) = (String::from("\n"), self.frames);
        while self.frames_due >= 1.0 {
            self.close_on_cue();
            self.frames_due -= 1.0;
            self.frames += 1;
            let mut frame = self.driver.next_frame();
            frame.truncate(self.channels.len());
            if self.controls.electrode_off {
                frame[0] = RAIL_MICROVOLTS;
            }
            let values: Vec<String> = frame.iter().map(|v| format!("{v:.2}")).collect();
            text += &values.join(",");
            text += "\r\n";
        }
        if self.controls.link_down {
            let gap = vec![f32::NAN; (self.frames - first) as usize];
            return out.push(Delivery::Samples(vec![gap; self.channels.len()]));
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
