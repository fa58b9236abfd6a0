//! What the one key does, and above all what it does not.

use wakeful_detect::{Cause, CheckState, Detector, Level, State};
use wakeful_session::{Activity, Announcement, Drive, EyeTest, ParkedQuestion};

use crate::page::{Page, Processor, Wire};

fn was_cued(page: &Page) -> bool {
    page.said.contains(&Announcement::CloseEyes)
}

fn paused() -> Page {
    let mut page = Page::awake();
    page.hold(2.0).press(2).run(30.0).said.clear();
    assert_eq!(page.drive.activity(), Activity::Resting);
    page
}

#[test]
fn one_press_resumes_unchecked_and_says_so_and_only_two_more_start_the_check() {
    let mut page = paused();
    page.press(1).gaze_ahead(40.0);
    assert_eq!(page.said, [Announcement::CheckDue { may_be_moving: true }]);
    assert_eq!(page.state(), State::Unchecked);

    // The offer has lapsed, so these only bring it back, and the next come before its end.
    page.press(2).run(1.5).press(2).until_told();
    assert!(!was_cued(page.gaze_ahead(4.0)));
    assert_eq!(page.press(2).run(25.0).state(), State::Awake);
}

#[test]
fn no_other_count_starts_it() {
    for presses in [1, 3, 4, 12] {
        let mut page = paused();
        page.press(1).until_told().press(presses).gaze_ahead(24.0);
        assert!(!was_cued(&page), "{presses}");
    }
}

#[test]
fn a_board_that_speaks_late_brings_an_offer_and_no_cue() {
    for mut page in [Page::new(1), paused()] {
        page.set(Wire::Silent).press(1).run(70.0).act(|it| it.request_test(EyeTest::ClosureCheck));
        page.press(2).run(2.0).press(2).set(Wire::Steady).gaze_ahead(60.0);
        assert!(
            page.said.contains(&Announcement::CheckDue { may_be_moving: true }),
            "{:?}",
            page.said
        );
        assert!(!was_cued(&page));
    }
}

#[test]
fn without_a_voice_only_the_screen_can_answer() {
    let mut page = Page::new(1);
    page.has_voice = false;
    page.gaze_ahead(12.0).press(2).run(2.0).press(2).gaze_ahead(16.0);
    assert!(!was_cued(&page));
    page.act(|drive| drive.request_test(EyeTest::ClosureCheck)).act(Drive::confirm_parked);
    assert_eq!(page.drive.parked_question(), Some(ParkedQuestion::Telling));
    assert!(was_cued(page.run(1.5).act(Drive::confirm_parked).run(12.0)));
}

#[test]
fn a_request_that_a_slow_worker_holds_up_has_lapsed() {
    let mut page = paused();
    page.press(1).until_told().press(2).run(1.3).slow_to(Processor::Crawling).run(25.0);
    assert!(!was_cued(page.slow_to(Processor::Quick).run(20.0)), "{:?}", page.said);
    assert_ne!(page.verdict.status.check, CheckState::Passed);
}

#[test]
fn a_press_ends_a_check_and_the_eyes_are_told_to_open() {
    let mut page = paused();
    page.press(1).until_told().press(2).run_until(15.0, was_cued);
    page.run(1.0).press(1).run(0.5);
    assert_eq!(
        (page.drive.activity(), page.said.last()),
        (Activity::Watching, Some(&Announcement::OpenEyes))
    );
}

#[test]
fn after_a_failed_check_a_hold_and_three_presses_end_the_drive() {
    let mut page = paused();
    page.obeys_cues = false;
    page.press(1).until_told().press(2);
    page.run_until(25.0, |it| matches!(it.verdict.status.check, CheckState::Failed(_)));
    assert_eq!(page.hold(2.0).press(3).run(1.5).drive.activity(), Activity::Ended);
}

#[test]
fn when_the_check_is_out_of_date_the_voice_says_to_park_and_the_key_checks_again() {
    let mut page = Page::awake_with(Detector::default());
    page.set(Wire::Flat).run(36.0).acknowledge().set(Wire::Steady).gaze_ahead(20.0);
    assert_eq!(page.said.last(), Some(&Announcement::CheckOutdated));
    assert_eq!(page.press(1).until_told().press(2).run(25.0).state(), State::Awake);
    assert_eq!(page.said.last(), Some(&Announcement::Watching));
}

#[test]
fn neither_a_sleeping_hand_nor_a_startled_one_ends_the_drive() {
    let mut page = Page::awake();
    page.press(3).gaze_ahead(4.0).act(|drive| drive.press(wakeful_session::Button::Key)).run(2.0);
    page.nod_off(2.5).run_until(3.0, |it| it.sound() == Some(Level::Alarm));
    page.run_until(4.0, |it| it.sound().is_none());
    page.act(Drive::release).press(3).run(2.0);
    assert_eq!(page.drive.activity(), Activity::Watching);
}

#[test]
fn a_hand_that_presses_every_second_silences_the_alarm_only_once() {
    let mut page = Page::awake();
    page.nod_off(40.0).run_until(3.0, |it| it.sound() == Some(Level::Alarm));
    let heard: Vec<bool> =
        (0..30).map(|_| page.press(1).run(0.5).sound() == Some(Level::Alarm)).collect();
    assert!(heard[5..].iter().all(|&is_heard| is_heard), "{heard:?}");
    assert!(page.said.contains(&Announcement::StillClosed));

    assert_ne!(page.run(1.5).hold(2.0).run(5.0).sound(), Some(Level::Alarm));
}

#[test]
fn a_link_that_drops_just_after_a_closure_is_a_fault_with_its_cause() {
    let mut page = Page::awake_with(Detector::default());
    page.nod_off(2.5).run(4.0).set(Wire::Unplugged).run(10.0);
    let causes: Vec<Cause> =
        page.drive.logbook.history.alerts().iter().map(|it| it.cause).collect();
    assert_eq!(causes, [Cause::EyesClosed, Cause::NoData]);
    assert_eq!((page.sound(), page.said.last()), (Some(Level::Fault), Some(&Announcement::NoData)));
}
