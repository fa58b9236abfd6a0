//! Open eyes need fresh proof. Without it comes the nudge, and then the alarm.

use rand::Rng;
use wakeful_detect::{Cause, Level, Listener, Options, Quality, State};

use crate::story::{RATE_HZ, Story};

/// Holds still until the nudge, and gives the seconds that it took.
fn stares_until_nudged(story: &mut Story) -> f64 {
    let start_s = story.now_s;
    while story.holds(0.25).sounding().is_none() {
        assert!(story.now_s - start_s < 30.0);
    }
    assert_eq!((story.sounding(), story.state()), (Some(Level::Nudge), State::CannotTell));
    story.now_s - start_s
}

#[test]
fn a_closure_that_leaves_no_edge_gets_the_nudge_within_20_s_and_the_alarm_4_s_later() {
    for (label, high_pass_hz) in [("EOG V", 0.0), ("Fp1", 0.16), ("Fp1", 1.3)] {
        let mut story = Story::begin(label, high_pass_hz);
        story.moves(1.0, 0.1).moves(0.0, 0.2);
        assert!(stares_until_nudged(&mut story) <= 20.0);
        assert_eq!(story.holds(3.75).sounding(), Some(Level::Nudge));
        assert_eq!(story.holds(0.25).alerts(), [Cause::NoProof, Cause::NudgeUnanswered]);
        assert_eq!(story.holds(30.0).state(), State::Alarm);
    }
}

#[test]
fn a_blink_or_a_glance_answers_the_nudge() {
    let mut story = Story::begin("EOG V", 0.16);
    stares_until_nudged(&mut story);
    assert_eq!(story.holds(2.0).moves(1.0, 0.1).moves(0.0, 0.2).holds(5.0).state(), State::Awake);
    stares_until_nudged(&mut story);
    assert_eq!(
        story.holds(1.0).moves(-0.4, 0.06).holds(0.6).moves(0.0, 0.06).holds(5.0).state(),
        State::Awake
    );
    assert_eq!(story.alerts(), [Cause::NoProof; 2]);
}

#[test]
fn a_key_press_answers_it_for_a_while_and_proves_nothing_of_the_eyes() {
    let mut story = Story::begin("EOG V", 0.16);
    stares_until_nudged(&mut story);
    story.acknowledge();
    assert_eq!((story.holds(10.0).sounding(), story.state()), (None, State::CannotTell));
    assert!(stares_until_nudged(&mut story) <= 10.0);
}

#[test]
fn a_ripple_neither_answers_it_nor_ends_a_closure() {
    let ripples = |story: &mut Story, count: usize| {
        let level = story.level;
        for _ in 0..count {
            story.moves(level + 0.12, 0.12).moves(level, 0.2).holds(1.2);
        }
    };
    let mut story = Story::begin("Fp1", 1.3);
    stares_until_nudged(&mut story);
    ripples(&mut story, 3);
    assert_eq!(story.sounding(), Some(Level::Alarm));

    let mut story = Story::begin("Fp1", 1.3);
    ripples(story.moves(1.2, 0.25).holds(2.0), 20);
    assert!(story.analysis.eyes_closed.last().unwrap().p.unwrap() > 0.5);
}

#[test]
fn where_nobody_can_answer_it_is_listed_once_and_is_no_alarm() {
    for listener in [Listener::Onlooker, Listener::Nobody, Listener::Undisturbed] {
        let mut story = Story::begin("EOG V", 0.16);
        story.policy.listener = listener;
        assert_eq!((story.holds(50.0).alerts(), story.sounding()), (vec![Cause::NoProof], None));
    }
}

#[test]
fn a_nudge_that_nobody_heard_is_given_again_before_any_alarm() {
    let mut story = Story::begin("EOG V", 0.16);
    story.policy.listener = Listener::Undisturbed;
    story.holds(30.0).policy.listener = Listener::Wearer;
    assert_eq!(stares_until_nudged(&mut story), 0.25);
}

#[test]
fn eyes_that_a_test_has_told_to_close_are_not_nudged() {
    let mut story = Story::begin("EOG V", 0.16);
    story.engine.set_cued(true);
    assert_eq!(story.holds(40.0).alerts(), []);
}

#[test]
fn each_closure_in_a_run_of_three_sounds_the_alarm() {
    for high_pass_hz in [0.0, 1.3] {
        let mut story = Story::begin("Fp1", high_pass_hz);
        for pause_s in [0.5, 1.2, 0.8] {
            story.holds(pause_s).moves(1.1, 0.25).holds(1.4);
            assert_eq!(
                story.sounding(),
                Some(Level::Alarm),
                "{high_pass_hz} Hz, after {pause_s} s"
            );
            story.holds(0.6).moves(0.0, 0.3);
        }
    }
}

#[test]
fn a_board_that_repeats_a_buffer_with_a_blink_in_it_is_a_fault() {
    for buffer_s in [1.0, 2.0, 8.0] {
        let mut story = Story::begin("EOG V", 0.0);
        let sample = |i: u32| {
            let blink = (-((f64::from(i) / RATE_HZ - 0.5) / 0.08).powi(2)).exp();
            (2048.0 + story.rng.random_range(-12.0..12.0) - 400.0 * blink).round() as f32
        };
        let buffer: Vec<f32> = (0..(buffer_s * RATE_HZ) as u32).map(sample).collect();
        story.send(&buffer.repeat((16.0 / buffer_s) as usize));
        assert_eq!(story.sounding(), Some(Level::Fault), "{buffer_s} s");
        story.engine.push(0, &buffer);
        assert_eq!(story.engine.step().unwrap().unwrap().channels[0].quality, Quality::Repeating);
    }
}

#[test]
fn a_driver_who_sets_off_with_slow_blinks_is_told() {
    let mut story = Story::new("EOG V", 0.16, &Options::default());
    assert!(story.drives_drowsily(90.0).alerts().contains(&Cause::DrowsinessRising));
}

#[test]
fn blinks_are_held_against_the_wearers_own_most_alert_ones() {
    let drive = |slowness: f64, stored| {
        let mut options = Options::default();
        options.blink_baseline = stored;
        let mut story = Story::new("EOG V", 0.16, &options);
        story.is_checked(1.1);
        for _ in 0..30 {
            story.holds(2.5).moves(1.0, 0.06 * slowness).moves(0.0, 0.12 * slowness);
        }
        (story.blink_baseline.expect("a baseline"), story.alerts())
    };
    let (rested, _) = drive(1.0, None);
    let (tired, alerts) = drive(1.75, None);
    assert_eq!((alerts, drive(1.0, Some(rested)).1), (vec![], vec![]));
    assert_eq!(drive(1.75, Some(rested)).1.first(), Some(&Cause::DrowsinessRising));
    assert_eq!([rested.most_alert(tired), tired.most_alert(rested)], [rested; 2]);
}
