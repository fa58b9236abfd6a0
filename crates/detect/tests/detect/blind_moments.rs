//! The eyes close for good around a moment in which the signal is spoilt. They must never read as
//! open, and something must sound.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use wakeful_detect::{EventKind, Level, Options, State};

use crate::story::{RATE_HZ, START_S, Story};

const CLOSES_S: f64 = START_S + 2.0;

fn rail(count: f32, seconds: f64) -> Vec<f32> {
    vec![count; (seconds * RATE_HZ) as usize]
}

/// `close` ends with the eyes closed, within 5 s of [`CLOSES_S`].
fn never_reads_as_open(close: impl Fn(&mut Story)) {
    for high_pass_hz in [0.0, 0.16, 1.3] {
        let mut story = Story::begin("EOG V", high_pass_hz);
        close(story.holds(1.0));
        for _ in 0..160 {
            assert_ne!(story.holds(0.25).state(), State::Awake, "{high_pass_hz} Hz");
        }
        let mut later = story.analysis.eyes_closed.iter().filter(|it| it.time_s > CLOSES_S + 3.0);
        assert!(later.all(|point| point.p.is_none_or(|p| p >= 0.5)), "{high_pass_hz} Hz");
        let mut alerts = story.analysis.alerts.iter();
        let first = alerts.find(|alert| alert.level != Level::Nudge).expect("a loud sound");
        assert!(
            matches!(first.level, Level::Alarm | Level::Fault) && first.time_s < CLOSES_S + 20.0
        );
        assert!(story.sounding().is_some(), "{high_pass_hz} Hz");
    }
}

#[test]
fn clipped_as_they_close() {
    for count in [0.0, 4095.0] {
        never_reads_as_open(|story| {
            story.holds(0.9).send(&rail(count, 0.5)).level = 1.2;
            story.holds(1.0);
        });
    }
}

#[test]
fn lost_as_they_close() {
    for (from_s, length_s) in [(-1.0, 3.0), (-0.1, 0.5)] {
        never_reads_as_open(|story| {
            story.lost_s = CLOSES_S + from_s..CLOSES_S + from_s + length_s;
            story.holds(1.0).moves(1.2, 0.25).holds(2.0);
        });
    }
}

/// The spoilt moment begins at several places within a step.
fn never_ends_the_alarm(spoilt: &[f32]) {
    for hold_s in [1.75, 1.83, 1.91] {
        never_reads_as_open(|story| {
            story.holds(1.0).moves(1.2, 0.25).holds(hold_s);
            for moment in spoilt.chunks(32) {
                assert_eq!(story.send(moment).sounding(), Some(Level::Alarm), "after {hold_s} s");
            }
            for _ in 0..8 {
                assert_eq!(story.holds(0.25).sounding(), Some(Level::Alarm), "after {hold_s} s");
            }
        });
    }
}

#[test]
fn clipped_during_the_alarm() {
    never_ends_the_alarm(&rail(4095.0, 0.5));
}

#[test]
fn lost_during_the_alarm() {
    never_ends_the_alarm(&rail(f32::NAN, 3.0));
}

#[test]
fn a_blink_afterwards_shows_that_they_are_open() {
    let mut story = Story::begin("EOG V", 0.16);
    assert_eq!(story.send(&rail(4095.0, 0.5)).holds(3.0).state(), State::CannotTell);
    assert_eq!((story.drives(5.0).state(), story.alerts()), (State::Awake, Vec::new()));
}

/// A board may send its sample counter as one more column.
#[test]
fn the_bridges_over_gaps_in_a_ramp_are_taken_for_neither_blinks_nor_closures() {
    for seed in 0..60 {
        let mut story = Story::new("A1", 0.0, &Options::default());
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let mut ramp = (0..512).cycle().map(|count| count as f32);
        let mut next = |seconds: f64| ramp.by_ref().take((seconds * RATE_HZ) as usize).collect();
        let first: Vec<f32> = next(rng.random_range(3.0..8.0));
        story.send(&first);
        for _ in 0..15 {
            let lost = next(rng.random_range(0.03..0.6));
            story.send(&vec![f32::NAN; lost.len()]).send(&next(rng.random_range(0.05..1.2)));
        }
        assert_eq!(story.count(EventKind::Blink), 0, "seed {seed}");
        assert!(story.analysis.alerts.iter().all(|it| it.level != Level::Alarm), "seed {seed}");
    }
}
