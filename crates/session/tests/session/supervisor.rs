//! The promise: either the eyes are being watched, or in a stated time that is seen and heard.

use wakeful_detect::{CheckState, Detector, Level, State, Status};
use wakeful_recording::log::MarkKind;
use wakeful_session::{
    Activity, BoardConfig, Drive, IncidentKind, LinkProblem, Moment, Origin, Plan, Settings,
    Unwatched, Update,
};
use wakeful_simulate::RATE_HZ;

use crate::page::{Page, Processor, TICK_S, Wire};

const FAULT: Option<Level> = Some(Level::Fault);

fn started(origin: Origin) -> Drive {
    Drive::new(origin, Settings::default(), &Plan::default(), Moment::default())
}

fn at(steady_s: f64) -> Moment {
    Moment { steady_s, ..Moment::default() }
}

fn with_stated_rate() -> Page {
    let config = BoardConfig { rate_hz: Some(RATE_HZ), ..BoardConfig::default() };
    Page::with(1, config, Detector::default())
}

#[test]
fn bursts_with_short_pauses_are_monitored_and_lose_nothing() {
    for pause_s in [0.1, 0.3, 0.5, 0.75, 0.95] {
        let mut page = Page::with(1, BoardConfig::default(), Detector::Velocity);
        page.set(Wire::Bursts(pause_s));
        for _ in 0..(55.0 / TICK_S) as u32 {
            assert_eq!((page.run(TICK_S).sound(), page.problem()), (None, None), "{pause_s} s");
        }
        assert_eq!(page.state(), State::Unchecked, "{pause_s} s");
        let stored = page.stored();
        assert!(stored.iter().zip(stored[0].0..).all(|(it, index)| *it == (index, stored[0].1)));
        page.nod_off(5.0).run_until(2.0 + pause_s, |it| it.sound() == Some(Level::Alarm));
    }
}

#[test]
fn bursts_with_long_pauses_are_a_named_fault_that_lasts_until_they_end() {
    for pause_s in [1.1, 1.3, 1.8, 2.5, 4.0] {
        for (steady_s, mut page) in
            [(0.0, Page::new(1)), (10.0, Page::new(1)), (0.0, with_stated_rate())]
        {
            page.run(steady_s).set(Wire::Bursts(pause_s));
            page.run_until(4.0 * pause_s + 0.2, |it| it.problem() == Some(LinkProblem::Bursts));
            for _ in 0..200 {
                let seen = (page.run(0.1).state(), page.sound(), page.problem());
                assert_eq!(seen, (State::Fault, FAULT, Some(LinkProblem::Bursts)), "{pause_s} s");
            }
            page.set(Wire::Steady).run_until(20.0, |it| it.verdict.unwatched.is_none());
        }
    }
}

#[test]
fn a_start_that_gets_nowhere_sounds_after_twenty_seconds_whatever_the_worker_says() {
    for worker_reports in [false, true] {
        let mut drive = started(Origin::Board);
        let first = (0..100).map(|tick| f64::from(tick) / 4.0).find(|&now_s| {
            drive.set_time(at(now_s));
            if worker_reports {
                drive.hear(&Update { activity: Activity::Watching, ..Update::default() });
            }
            drive.verdict().status.sounding.is_some()
        });
        assert_eq!((first, drive.verdict().unwatched), (Some(20.0), Some(Unwatched::Starting)));
    }
}

#[test]
fn a_failed_check_reads_cannot_tell_and_does_not_stay_silent() {
    let mut page = Page::new(1);
    page.run(20.0).check();
    page.run_until(12.0, |it| it.verdict.status.check == CheckState::Running);
    page.driver.close_eyes(0.0);
    page.run_until(12.0, |it| matches!(it.verdict.status.check, CheckState::Failed(_)));
    page.run(10.0).run_until(60.5, |it| it.sound() == FAULT);
    assert_eq!(
        (page.state(), page.verdict.unwatched),
        (State::CannotTell, Some(Unwatched::Signal))
    );
    assert_eq!(page.acknowledge().run(59.0).sound(), None);
    assert_eq!(page.run(1.5).sound(), FAULT);
}

#[test]
fn an_acknowledgement_does_not_wait_for_a_lagging_worker() {
    let mut page = Page::awake();
    page.nod_off(20.0).run_until(2.0, |it| it.sound() == Some(Level::Alarm));
    page.slow_to(Processor::Slow).run(3.0);
    assert_eq!(page.acknowledge().sound(), None);
    assert_eq!(page.run(0.5).sound(), None);
    assert!(page.marks(MarkKind::Acknowledgement).is_empty(), "the worker has yet to hear of it");
    // The lag itself has not been heard of, so that sounds next.
    page.run_until(1.0, |it| it.sound() == FAULT);
}

#[test]
fn a_board_that_falls_silent_behind_a_backlog_leaves_no_pause_in_the_fault() {
    let mut page = Page::awake();
    page.slow_to(Processor::Slow).run(10.0).set(Wire::Silent);
    for _ in 0..200 {
        assert_eq!((page.run(0.1).state(), page.sound()), (State::Fault, FAULT));
    }
    assert_eq!(page.verdict.unwatched, Some(Unwatched::Link));
}

#[test]
fn lag_and_sleep_are_stored_as_marks_of_their_own_kinds() {
    let mut page = Page::new(1);
    page.run(10.0).slow_to(Processor::Slow).run(5.0).slow_to(Processor::Quick).run(5.0);
    let incidents = page.sleep(600.0).run(TICK_S).latest.incidents.clone();
    assert_eq!(incidents.iter().map(|it| it.kind).collect::<Vec<_>>(), [IncidentKind::Sleep]);
    page.run(1.0);
    let (lags, sleeps) =
        (page.marks(MarkKind::DetectionLagged), page.marks(MarkKind::ComputerSlept));
    assert!(lags.len() == 1 && (10.5..11.5).contains(&lags[0].onset_s), "{lags:?}");
    assert!(sleeps.len() == 1 && (sleeps[0].onset_s - 20.0).abs() < 0.2, "{sleeps:?}");
    assert_eq!(sleeps[0].duration_s, 600.0);
}

#[test]
fn a_stall_of_the_page_itself_is_not_blamed_on_the_worker() {
    let mut drive = started(Origin::File("a replay".into()));
    drive.hear(&Update { activity: Activity::Watching, ..Update::default() });
    drive.set_time(at(30.0));
    assert_eq!(drive.verdict().status, Status::default());
}

#[test]
fn repeated_crashes_stay_a_fault_that_sounds_again_every_minute() {
    let mut page = Page::new(1);
    page.run(10.0).crash().run(10.0).crash().run(10.0).crash();
    assert_eq!(page.drive.activity(), Activity::Crashed);
    for _ in 0..3 {
        assert_eq!((page.state(), page.sound()), (State::Fault, FAULT));
        assert_eq!((page.acknowledge().run(59.5).state(), page.sound()), (State::Fault, None));
        page.run(1.0);
    }
}

#[test]
fn crashes_that_are_far_apart_are_each_repaired() {
    let mut page = Page::new(1);
    (0..5).for_each(|_| assert_eq!(page.run(61.0).crash().drive.activity(), Activity::Watching));
}
