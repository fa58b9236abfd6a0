//! What a driver does, and what the engine makes of it.

use rand::Rng;
use wakeful_detect::{Cause, CheckState, EventKind, Level, State};

use crate::story::{RATE_HZ, START_S, Story};

#[test]
fn ordinary_blinks_are_counted_and_raise_nothing() {
    for story in Story::on_both_boards() {
        assert_eq!((story.count(EventKind::Blink), story.alerts()), (8, Vec::new()));
        assert_eq!(story.status().state, State::Awake);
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
fn before_a_check_a_spell_of_held_looks_raises_nothing_and_hides_no_closure() {
    let mut story = Story::new("EOG V", 0.0, &Default::default());
    story.drives(50.0);
    for depth in [0.55, 0.6, 0.7, 0.8, 0.9, 1.0, 1.0, 1.1] {
        story.moves(-depth, 0.2).holds(2.0).moves(0.0, 0.2).drives(5.0);
    }
    assert_eq!(story.alerts(), []);
    assert_eq!(story.moves(1.3, 0.25).holds(1.4).sounding(), Some(Level::Alarm));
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
fn lids_that_creep_shut_sound_the_alarm() {
    for closing_s in [1.5, 2.0, 2.5] {
        for mut story in Story::on_both_boards() {
            story.moves(1.2, closing_s).holds(2.5 - closing_s / 2.0);
            assert_eq!(
                story.sounding(),
                Some(Level::Alarm),
                "{closing_s} s, {} Hz",
                story.high_pass_hz
            );
        }
    }
}

#[test]
fn a_closure_is_alarmed_in_time_behind_a_fast_high_pass() {
    for high_pass_hz in [0.5, 1.3] {
        let mut story = Story::begin("Fp1", high_pass_hz);
        assert_eq!(
            story.moves(1.1, 0.25).holds(1.35).sounding(),
            Some(Level::Alarm),
            "{high_pass_hz} Hz"
        );
        assert_eq!(story.holds(1.0).moves(0.0, 0.3).holds(0.6).state(), State::Awake);
    }
}

/// One that pulls the trace upwards looks like creeping lids, and may be alarmed.
#[test]
fn a_yawn_that_pulls_the_trace_down_does_not_and_is_counted() {
    for mut story in Story::on_both_boards() {
        for _ in 0..2 {
            story.moves(-1.2, 2.0).holds(1.0).moves(0.0, 1.8).drives(10.0);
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
        story.acknowledge();
        assert_eq!(story.status().state, State::Fault);
    }
}

#[test]
fn a_gap_in_the_data_is_a_fault_and_the_jump_after_it_is_no_closure() {
    let mut story = Story::begin("EOG V", 0.0);
    assert_eq!(story.send(&vec![f32::NAN; 3 * RATE_HZ as usize]).sounding(), Some(Level::Fault));
    story.level = 1.2;
    assert_eq!((story.holds(8.0).sounding(), story.state()), (None, State::CannotTell));
    assert_eq!(story.alerts(), [Cause::NoData]);
}

#[test]
fn a_channel_that_stops_seeing_the_eyes_becomes_a_fault() {
    let mut story = Story::begin("EOG V", 0.16);
    assert_eq!(
        story.holds(70.0).alerts(),
        [Cause::NoProof, Cause::NudgeUnanswered, Cause::NoUsableChannel]
    );
    story.acknowledge();
    assert_eq!(story.drives(10.0).status().state, State::Awake);
}

#[test]
fn a_drowsy_driver_who_acknowledges_and_stays_drowsy_is_warned_again() {
    let mut story = Story::begin("EOG V", 0.16);
    assert_eq!(story.drives_drowsily(120.0).alerts(), [Cause::DrowsinessRising, Cause::Drowsy]);
    story.acknowledge();
    assert_eq!(story.drives_drowsily(100.0).sounding(), None);
    assert_eq!(story.status().state, State::Warning);
    assert_eq!(story.drives_drowsily(25.0).sounding(), Some(Level::Warning));
    story.acknowledge();
    assert_eq!(story.drives(150.0).status().state, State::Awake);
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
        story.drives(30.0).acknowledge();
        assert_eq!(story.drives(10.0).sounding(), None);
        assert_eq!((story.state(), story.status().check), (State::Unchecked, CheckState::Outdated));
        assert_eq!(story.moves(1.0, 0.2).holds(1.5).sounding(), Some(Level::Alarm), "{gain}");
    }
}

#[test]
fn small_pulses_the_other_way_as_in_reading_do_not_undo_the_check() {
    let mut story = Story::begin("Fp1", 0.0);
    for _ in 0..30 {
        story.holds(1.2).moves(-0.25, 0.1).moves(0.0, 0.2);
    }
    assert_eq!(story.holds(1.0).status().check, CheckState::Passed);
    assert_eq!(story.moves(1.1, 0.25).holds(1.35).sounding(), Some(Level::Alarm));
}

#[test]
fn a_run_of_forced_blinks_does_not_undo_the_check() {
    let mut story = Story::begin("Fp1", 0.0);
    for height in [[1.0; 24].as_slice(), &[2.4; 8]].concat() {
        // A background that stays as it is shows that the gain does.
        for _ in 0..9 {
            story.moves(0.03, 0.15).moves(0.0, 0.15);
        }
        story.moves(height, 0.1).moves(0.0, 0.2);
    }
    assert_eq!(story.holds(1.0).status().check, CheckState::Passed);
    assert_eq!(story.moves(1.1, 0.25).holds(1.35).sounding(), Some(Level::Alarm));
}

#[test]
fn blinks_that_shrink_as_an_electrode_slips_undo_the_check() {
    let mut story = Story::begin("Fp1", 0.0);
    for _ in 0..18 {
        story.holds(2.7).moves(0.3, 0.1).moves(0.0, 0.2);
    }
    assert_eq!(story.holds(1.0).status().check, CheckState::Outdated);
    story.acknowledge();
    assert_eq!(story.moves(0.4, 0.25).holds(1.35).sounding(), Some(Level::Alarm));
}

#[test]
fn long_blinks_and_held_looks_do_not_keep_a_closure_from_its_alarm() {
    for mut story in Story::on_both_boards() {
        for _ in 0..5 {
            story.moves(1.0, 0.2).holds(0.45).moves(0.0, 0.3).holds(3.0);
            story.moves(0.6, 0.12).holds(1.5).moves(0.0, 0.12).holds(3.0);
        }
        assert!(!story.alerts().contains(&Cause::EyesClosed));
        assert_eq!(story.moves(1.1, 0.25).holds(1.35).sounding(), Some(Level::Alarm));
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
        // An unanswered nudge's alarm would hide the fault.
        story.send(&samples).acknowledge();
        let state = story.state();
        assert!(
            state != State::Awake && (second < 70 || state == State::Fault),
            "{state:?} at {second} s"
        );
    }
}

#[test]
fn a_fault_behind_an_alarm_sounds_once_the_alarm_is_acknowledged() {
    let mut story = Story::begin("EOG V", 0.0);
    story.moves(1.0, 0.2).holds(2.0).send(&vec![f32::NAN; 5 * RATE_HZ as usize]).acknowledge();
    assert_eq!(story.sounding(), Some(Level::Fault));
    story.acknowledge();
    assert_eq!(story.sounding(), None);
}
