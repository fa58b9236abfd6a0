//! What a driver is told, rests, and the summary.

use wakeful_detect::{Alert, Cause, CheckState, Detector, Level, Quality, State};
use wakeful_recording::log::{Mark, MarkKind, append_mark};
use wakeful_session::{Announcement, Drive, SetUpProblem};
use wakeful_study::alerts_without_escalations;

use crate::page::{Page, Wire};

#[test]
fn a_fault_is_explained_with_its_tone_and_after_it_and_so_is_its_end() {
    use Announcement::{NoData, NoSignal, WatchingAgain};
    let mut page = Page::awake();
    page.set(Wire::Silent).run(4.0).acknowledge().run(2.0).set(Wire::Steady).run(20.0);
    page.set(Wire::Flat).run(10.0);
    assert_eq!(page.said, [NoData, NoData, WatchingAgain, NoSignal]);
}

#[test]
fn nobody_is_told_that_they_are_watched_without_a_closure_check() {
    let mut page = Page::new(1);
    page.run(60.0).set(Wire::Silent).run(4.0).set(Wire::Steady).run(20.0);
    assert_eq!(page.said[1..], [Announcement::NoData, Announcement::SignalBack]);
}

#[test]
fn after_a_rest_no_fault_is_heard_or_shown_and_only_a_new_check_makes_it_awake() {
    let mut page = Page::awake();
    page.rest(120.0);
    for _ in 0..20 * 32 {
        page.tick();
        assert!(
            page.sound().is_none() && !matches!(page.state(), State::Awake | State::Fault),
            "{:?}",
            page.verdict
        );
    }
    assert_eq!(page.verdict.status.check, CheckState::Unchecked);
    assert_eq!(page.check().run(25.0).state(), State::Awake);
    page.nod_off(4.0).run_until(3.0, |page| page.sound() == Some(Level::Alarm));

    let rests = page.marks(MarkKind::Rest);
    assert!(rests.len() == 1 && (rests[0].duration_s - 120.0).abs() < 1.0, "{rests:?}");
    assert!(page.marks(MarkKind::DriveResumed).is_empty() && page.drive.notes().is_empty());
}

#[test]
fn a_drive_that_is_resumed_after_a_reload_raises_no_fault_while_its_board_boots() {
    let mut page = Page::awake();
    page.set(Wire::Silent).reload(30.0).run(2.5).set(Wire::Steady).run(20.0);
    let alerts = page.drive.logbook.history.alerts();
    assert!(alerts.iter().all(|alert| alert.level != Level::Fault), "{alerts:?}");
    assert_eq!(page.state(), State::Awake);
}

#[test]
fn in_a_vigilance_test_an_alarm_is_logged_and_wakes_nobody() {
    let mut page = Page::awake();
    let alarms = |page: &Page| page.marks(MarkKind::Alert).len();
    let before = alarms(page.act(|drive| drive.set_vigilance_test(true)));
    page.nod_off(2.5);
    for _ in 0..5 * 32 {
        page.tick();
        assert_eq!(page.sound(), None);
    }
    assert_eq!(alarms(&page), before + 1);
}

#[test]
fn a_log_notes_the_computers_time_and_finds_a_true_clock_true() {
    let mut page = Page::awake();
    let log = page.rest(100.0).run(70.0).log().contents;
    let lags_s = log.clock.iter().map(|reading| (reading.unix_s - reading.time_s).abs());
    assert!(log.clock.len() > 10 && lags_s.fold(0.0, f64::max) < 0.1, "{:?}", log.clock);
}

#[test]
fn a_rest_that_ends_without_electrodes_or_data_is_a_fault() {
    for (wire, within_s) in [(Wire::Flat, 12.0), (Wire::Silent, 21.0)] {
        let mut page = Page::awake();
        page.set(wire).rest(60.0).run_until(within_s, |page| page.sound() == Some(Level::Fault));
    }
}

#[test]
fn only_a_rest_of_a_quarter_of_an_hour_is_a_break() {
    let mut page = Page::awake();
    let short_s = page.rest(300.0).run(10.0).keeper().progress().since_break_s();
    assert!((short_s - 70.0).abs() < 1.5, "{short_s}");
    let long_s = page.rest(901.0).run(10.0).keeper().progress().since_break_s();
    assert!((long_s - 10.0).abs() < 1.5, "{long_s}");
    assert!((page.tally().length_s() - 80.0).abs() < 3.0, "{}", page.tally().length_s());
}

#[test]
fn the_summary_counts_only_what_was_watched_and_names_what_to_mend() {
    let mut page = Page::awake();
    page.run(40.0);
    let watched_s = page.tally().watched_share() * page.tally().length_s();
    assert!((75.0..83.0).contains(&watched_s), "{watched_s}");
    assert_eq!(page.tally().problems(), []);

    page.set(Wire::Flat).run(50.0).set(Wire::Silent).run(50.0).sleep(100.0).run(1.0);
    assert!((page.tally().watched_share() - watched_s / 301.0).abs() < 0.02);
    let problems = page.tally().problems();
    let is_flat = |it: &SetUpProblem| matches!(it, SetUpProblem::Channel { name, quality: Quality::Flat, .. } if name == "EOG V");
    assert!(problems.iter().any(is_flat), "{problems:?}");
    assert!(matches!(problems[..], [.., SetUpProblem::Link(0.15..0.2), SetUpProblem::Computer(1)]));
}

#[test]
fn a_rest_in_which_the_drive_ends_is_counted_and_recorded() {
    let mut page = Page::awake();
    page.act(Drive::pause).run(30.0).sleep(600.0).act(Drive::end);
    let (tally, rests) = (page.tally(), page.marks(MarkKind::Rest));
    assert!((tally.rested_s() - 630.0).abs() < 0.1 && (tally.length_s() - 60.0).abs() < 0.5);
    assert!(rests.len() == 1 && (rests[0].duration_s - tally.rested_s()).abs() < 1e-6, "{rests:?}");
}

#[test]
fn after_a_reload_the_summary_has_the_whole_drive() {
    let mut page = Page::awake_with(Detector::default());
    page.nod_off(2.5).run(12.0).reload(10.0).run(20.0).nod_off(2.5).run(12.0);
    let history = &page.drive.logbook.history;
    assert_eq!(history.alerts().iter().filter(|it| it.level == Level::Alarm).count(), 2);
    assert_eq!(history.steps_from(0.0).count(), page.log().contents.outputs(0.0, 1e9).len());
    assert!(history.events().any(|event| event.onset_s < 30.0));
    assert!((page.tally().length_s() - page.now_s).abs() < 0.6);
}

#[test]
fn a_drive_without_a_check_was_not_watched() {
    let mut page = Page::new(1);
    assert_eq!(page.run(30.0).tally().watched_share(), 0.0);
    assert_eq!(page.tally().problems(), [SetUpProblem::Unchecked(1.0)]);
}

#[test]
fn an_alarm_that_grows_is_listed_once() {
    use Cause::{EyesClosed, EyesClosed3s, EyesClosed6s};
    let alerts = [(1.0, EyesClosed), (3.0, EyesClosed3s), (6.0, EyesClosed6s), (7.0, EyesClosed)];
    let listed = alerts_without_escalations(&alerts.map(|(at_s, cause)| Alert::new(at_s, cause)));
    assert_eq!(listed, [Alert::new(1.0, EyesClosed6s), Alert::new(7.0, EyesClosed)]);
}

#[test]
fn a_mark_can_be_added_to_a_finished_recording() {
    let mut page = Page::new(1);
    let mark = Mark::new(MarkKind::Marker, 4.0, 0.0, "false alarm", None);
    append_mark(page.run(8.0).disk.clone(), &mark).expect("a mark");
    assert_eq!(page.marks(MarkKind::Marker), [mark]);
}
