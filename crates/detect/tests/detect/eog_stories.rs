//! Stories of a driver, through the whole engine. The traces are drawn here from straight and
//! half-cosine pieces, and not by the simulator that the network was trained on.

use std::f64::consts::{PI, TAU};

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use wakeful_detect::{Analysis, Cause, Engine, EventKind, Level, Options, State};
use wakeful_recording::ChannelInfo;

const RATE_HZ: f64 = 512.0;
/// Every story begins after this much ordinary blinking.
const START_S: f64 = 50.0;

/// A 12-bit, inverted board with one vertical channel.
struct Story {
    engine: Engine,
    analysis: Analysis,
    rng: ChaCha8Rng,
    /// In blinks.
    level: f64,
    high_pass_hz: f64,
    charge: f64,
    gain: f64,
    now_s: f64,
    /// When the link loses what is sent.
    lost_s: std::ops::Range<f64>,
}

impl Story {
    fn begin(label: &str, high_pass_hz: f64) -> Self {
        let engine =
            Engine::new(&[ChannelInfo::new(label, RATE_HZ, "counts")], &Options::default());
        let mut story = Self {
            engine: engine.expect("an engine"),
            analysis: Analysis::default(),
            rng: ChaCha8Rng::seed_from_u64(1),
            level: 0.0,
            high_pass_hz,
            charge: 0.0,
            gain: 1.0,
            now_s: 0.0,
            lost_s: 0.0..0.0,
        };
        story.drives(START_S);
        story
    }

    /// The same story on a DC-coupled and an AC-coupled board.
    fn on_both_boards() -> [Self; 2] {
        [0.0, 0.16].map(|high_pass_hz| Self::begin("EOG V", high_pass_hz))
    }

    fn send(&mut self, samples: &[f32]) -> &mut Self {
        self.engine.push(0, samples);
        while let Some(decision) = self.engine.step().expect("a step") {
            self.analysis.add(&decision);
        }
        self
    }

    fn moves(&mut self, to: f64, seconds: f64) -> &mut Self {
        let (from, count) = (std::mem::replace(&mut self.level, to), (seconds * RATE_HZ).round());
        let sample = |i| {
            let level = from + (to - from) * (0.5 - 0.5 * (PI * f64::from(i) / count).cos());
            self.charge += TAU * self.high_pass_hz / RATE_HZ * (level - self.charge);
            self.now_s += 1.0 / RATE_HZ;
            let signal = self.rng.random_range(-12.0..12.0) - 400.0 * (level - self.charge);
            let count = (2048.0 + self.gain * signal).round() as f32;
            if self.lost_s.contains(&self.now_s) { f32::NAN } else { count }
        };
        let samples: Vec<f32> = (0..count as u32).map(sample).collect();
        self.send(&samples)
    }

    fn holds(&mut self, seconds: f64) -> &mut Self {
        self.moves(self.level, seconds)
    }

    /// With a blink every 5 s.
    fn drives(&mut self, seconds: f64) -> &mut Self {
        for _ in 0..(seconds / 5.0) as u32 {
            self.holds(2.0).moves(1.0, 0.1).moves(0.0, 0.2).holds(2.7);
        }
        self
    }

    fn drives_drowsily(&mut self, seconds: f64) -> &mut Self {
        for _ in 0..(seconds / 2.5) as u32 {
            self.holds(1.8).moves(1.0, 0.2).holds(0.1).moves(0.0, 0.4);
        }
        self
    }

    fn alerts(&self) -> Vec<Cause> {
        self.analysis.alerts.iter().map(|alert| alert.cause).collect()
    }

    fn count(&self, kind: EventKind) -> usize {
        self.analysis.events.iter().filter(|event| event.kind == kind).count()
    }

    fn sounding(&self) -> Option<Level> {
        self.engine.status().sounding.map(Cause::level)
    }
}

#[test]
fn ordinary_blinks_are_counted_and_raise_nothing() {
    for story in Story::on_both_boards() {
        assert_eq!((story.count(EventKind::Blink), story.alerts()), (10, Vec::new()));
        assert_eq!(story.engine.status().state, State::Awake);
    }
}

#[test]
fn a_two_second_closure_sounds_the_alarm_in_time_and_opening_ends_it() {
    let [dc, ac] = Story::on_both_boards();
    for mut story in [dc, ac, Story::begin("Fp1", 0.16)] {
        assert_eq!(story.moves(1.1, 0.25).holds(0.7).sounding(), None);
        assert_eq!(story.holds(0.65).sounding(), Some(Level::Alarm));
        assert_eq!(story.holds(0.4).moves(0.0, 0.3).holds(0.5).sounding(), None);
        assert_eq!(story.drives(10.0).alerts(), [Cause::EyesClosed]);
        let closure =
            story.analysis.events.iter().find(|event| event.kind == EventKind::Closure).unwrap();
        assert!(
            (closure.onset_s - START_S).abs() < 0.3 && (closure.duration_s - 2.05).abs() < 0.3,
            "{closure:?}"
        );
    }
}

#[test]
fn a_long_closure_is_followed_through_a_high_pass() {
    for mut story in Story::on_both_boards() {
        story.moves(1.1, 0.25).holds(20.0);
        assert!(story.analysis.eyes_closed.last().unwrap().p.unwrap() > 0.5);
        assert_eq!(
            story.alerts()[..3],
            [Cause::EyesClosed, Cause::EyesClosed3s, Cause::EyesClosed6s]
        );
        assert_eq!(story.moves(0.0, 0.3).drives(5.0).sounding(), Some(Level::Alarm));
        assert_eq!(story.count(EventKind::Closure), 1);
    }
}

#[test]
fn a_closure_of_under_a_second_does_not() {
    for mut story in Story::on_both_boards() {
        assert_eq!(story.moves(1.0, 0.15).holds(0.55).moves(0.0, 0.25).drives(5.0).alerts(), []);
    }
}

#[test]
fn a_glance_at_the_dashboard_and_back_does_not() {
    for mut story in Story::on_both_boards() {
        for (depth, seconds) in [(-0.4, 0.6), (-0.7, 1.5), (-0.9, 2.5)] {
            story.moves(depth, 0.09).holds(seconds).moves(0.0, 0.09).drives(5.0);
        }
        assert_eq!((story.alerts(), story.count(EventKind::Saccade)), (Vec::new(), 6));
    }
}

#[test]
fn a_look_up_at_the_mirror_does_not() {
    for mut story in Story::on_both_boards() {
        assert_eq!(story.moves(0.55, 0.07).holds(2.0).moves(0.0, 0.07).drives(5.0).alerts(), []);
    }
}

#[test]
fn a_yawn_does_not_and_is_counted() {
    for mut story in Story::on_both_boards() {
        for size in [1.2, -1.2] {
            story.moves(size, 2.0).holds(1.0).moves(0.0, 1.8).drives(10.0);
        }
        assert_eq!((story.alerts(), story.count(EventKind::Closure)), (Vec::new(), 0));
        assert!(story.analysis.events.iter().any(|event| event.yawn));
    }
}

#[test]
fn an_electrode_falling_off_during_an_alarm_leaves_it_sounding() {
    for rail in [0.0, 4095.0] {
        let mut story = Story::begin("EOG V", 0.16);
        story.moves(1.1, 0.25).holds(1.5).send(&vec![rail; 10 * RATE_HZ as usize]);
        assert_eq!(story.sounding(), Some(Level::Alarm), "at {rail}");
        story.engine.acknowledge();
        assert_eq!(story.engine.status().state, State::Fault);
    }
}

#[test]
fn a_gap_in_the_data_is_a_fault_and_the_jump_after_it_is_no_closure() {
    let mut story = Story::begin("EOG V", 0.0);
    assert_eq!(story.send(&vec![f32::NAN; 3 * RATE_HZ as usize]).sounding(), Some(Level::Fault));
    story.level = 1.2;
    assert_eq!(story.holds(8.0).sounding(), None);
    assert_eq!(story.alerts(), [Cause::NoData]);
}

#[test]
fn a_channel_that_stops_seeing_the_eyes_becomes_a_fault() {
    let mut story = Story::begin("EOG V", 0.16);
    assert_eq!(story.holds(70.0).alerts(), [Cause::NoUsableChannel]);
    assert_eq!(story.drives(10.0).engine.status().state, State::Awake);
}

#[test]
fn a_drowsy_driver_who_acknowledges_and_stays_drowsy_is_warned_again() {
    let mut story = Story::begin("EOG V", 0.16);
    assert_eq!(story.drives_drowsily(120.0).alerts(), [Cause::DrowsinessRising, Cause::Drowsy]);
    story.engine.acknowledge();
    assert_eq!(story.drives_drowsily(100.0).sounding(), None);
    assert_eq!(story.engine.status().state, State::Warning);
    assert_eq!(story.drives_drowsily(25.0).sounding(), Some(Level::Warning));
    story.engine.acknowledge();
    assert_eq!(story.drives(150.0).engine.status().state, State::Awake);
}

#[test]
fn a_short_gap_anywhere_near_its_start_does_not_hide_a_closure() {
    for (from_s, length_s) in
        [(-0.5, 0.2), (-0.3, 0.8), (0.1, 0.2), (0.5, 0.1), (0.5, 1.0), (1.5, 1.5)]
    {
        for mut story in Story::on_both_boards() {
            story.lost_s = START_S + 1.0 + from_s..START_S + 1.0 + from_s + length_s;
            story.holds(1.0).moves(1.0, 0.2).holds(4.5);
            assert_eq!(
                story.sounding(),
                Some(Level::Alarm),
                "{from_s} s for {length_s} s, {} Hz",
                story.high_pass_hz
            );
            assert_eq!(story.moves(0.0, 0.3).holds(0.8).sounding(), None);
        }
    }
}

#[test]
fn a_closure_is_still_seen_after_the_gain_or_the_polarity_changes() {
    for gain in [0.25, -1.0] {
        let mut story = Story::begin("EOG V", 0.16);
        story.gain = gain;
        story.drives(30.0).engine.acknowledge();
        assert_eq!(story.drives(10.0).sounding(), None);
        assert_eq!(story.moves(1.0, 0.2).holds(1.5).sounding(), Some(Level::Alarm), "{gain}");
    }
}

#[test]
fn drifting_noise_is_never_taken_for_waking_eyes() {
    let mut story = Story::begin("EOG V", 0.0);
    story.engine.recalibrate();
    let mut drift = 0.0;
    for second in 0..300 {
        let next = |_| {
            drift = 0.99 * drift + story.rng.random_range(-20.0..20.0);
            2048.0 + drift
        };
        let samples: Vec<f32> = (0..RATE_HZ as usize).map(next).collect();
        let state = story.send(&samples).engine.status().state;
        assert!(
            state != State::Awake && (second < 70 || state == State::Fault),
            "{state:?} at {second} s"
        );
    }
}

#[test]
fn a_fault_behind_an_alarm_sounds_once_the_alarm_is_acknowledged() {
    let mut story = Story::begin("EOG V", 0.0);
    story
        .moves(1.0, 0.2)
        .holds(2.0)
        .send(&vec![f32::NAN; 5 * RATE_HZ as usize])
        .engine
        .acknowledge();
    assert_eq!(story.sounding(), Some(Level::Fault));
    story.engine.acknowledge();
    assert_eq!(story.sounding(), None);
}
