//! A drive that outlives its worker, or its page.

use wakeful_boards::Protocol;
use wakeful_detect::{CheckState, Detector, Level, State};
use wakeful_recording::{Role, log::MarkKind};
use wakeful_session::{
    BoardConfig, CheckpointKeeper, Request, Session, Settings, Unwatched, Update, kss::AnswerMethod,
};
use wakeful_simulate::RATE_HZ;

use crate::page::{Page, Processor, TICK_S, Wire};

fn is_watching(page: &Page) -> bool {
    page.verdict.unwatched.is_none()
}

/// Every sample from the first to nearly the last is stored once, in its place.
fn assert_whole(page: &Page) {
    let stored = page.stored();
    let (first, shift) = stored[0];
    assert!(stored.iter().zip(first..).all(|(&sample, index)| sample == (index, shift)));
    assert!(first <= 1 && (page.sent - stored.len() as u64) < RATE_HZ as u64 / 2);
    assert_eq!((page.log().warnings, page.log().channels().len()), (Vec::new(), 2));
}

#[test]
fn after_a_crash_or_a_hang_the_same_drive_is_awake_again_within_five_seconds() {
    let deaths: [fn(&mut Page); 2] = [|it| _ = it.crash(), |it| it.processor = Processor::Hung];
    for (die, after_s) in deaths.into_iter().flat_map(|it| [0.0, 0.4, 500.1].map(|s| (it, s))) {
        let mut page = Page::awake();
        die(page.gaze_ahead(after_s));
        let sound_s = page.run_until(2.5, |it| it.sound() == Some(Level::Fault));
        let taken_s = sound_s + page.run_until(5.0 - sound_s, is_watching);
        assert_eq!((page.state(), page.sound()), (State::Awake, None), "after {after_s} s");

        page.run(10.0).nod_off(3.0).run_until(2.0, |it| it.sound() == Some(Level::Alarm));
        assert_whole(&page);
        let marks = page.marks(MarkKind::EngineRestarted);
        assert!(marks.len() == 1 && (marks[0].duration_s - taken_s).abs() < 0.1, "{marks:?}");
        assert!((marks[0].onset_s - 60.0 - after_s).abs() < 0.5 + 0.002 * after_s, "{marks:?}");
        assert!(page.decisions.is_sorted_by(|a, b| a.1.time_s < b.1.time_s));
    }
}

#[test]
fn a_restarted_engine_decides_just_as_the_old_one_would_have() {
    let decisions = |crashes: bool| {
        let mut page = Page::awake_with(Detector::default());
        if crashes {
            page.crash();
        }
        page.run(10.0).nod_off(3.0).run(20.0);
        page.decisions.into_iter().map(|(_, it)| it).collect::<Vec<_>>()
    };
    assert!(decisions(true) == decisions(false));
}

#[test]
fn late_in_a_drive_a_restarted_engine_still_raises_the_same_alarms() {
    let alarms_s = |die: fn(&mut Page)| {
        let mut page = Page::awake_with(Detector::default());
        die(page.run(500.0));
        (0..4).for_each(|_| _ = page.run(20.0).nod_off(2.5));
        let alerts = page.run(5.0).drive.logbook.history.alerts().iter();
        alerts.filter(|it| it.level == Level::Alarm).map(|it| it.time_s).collect::<Vec<_>>()
    };
    let undisturbed = alarms_s(|_| ());
    assert!(!undisturbed.is_empty());
    assert_eq!(alarms_s(|it| _ = it.crash()), undisturbed);
    assert_eq!(alarms_s(|it| _ = it.reload(0.0)), undisturbed);
}

#[test]
fn eyes_that_close_while_the_worker_hangs_raise_the_alarm_once_it_is_replaced() {
    let mut page = Page::awake();
    page.nod_off(8.0).slow_to(Processor::Hung);
    page.run_until(3.5, |it| it.sound() == Some(Level::Alarm));
}

#[test]
fn an_alarm_outlives_its_engine_until_it_is_acknowledged() {
    let mut page = Page::awake();
    page.nod_off(7.0).run(9.0).crash();
    for _ in 0..100 {
        assert_eq!(page.run(0.1).sound(), Some(Level::Alarm));
    }
    assert_eq!(page.acknowledge().run(1.0).sound(), None);
}

#[test]
fn a_check_that_no_longer_held_is_not_brought_back_and_the_roles_are() {
    let mut page = Page::awake();
    page.ask(Request::SetRole { channel: 0, role: Role::EegFrontal }).run(20.0);
    assert_eq!(page.crash().run(10.0).verdict.status.check, CheckState::Unchecked);
    assert_eq!(page.log().channels()[0].role, Role::EegFrontal);
}

#[test]
fn a_calibration_that_was_begun_again_goes_on_where_it_was() {
    let mut page = Page::awake();
    page.run(300.0).ask(Request::Recalibrate).run(20.0).crash().run(5.0);
    let progress = page.decisions.last().unwrap().1.calibration.progress;
    assert!((0.5..0.6).contains(&progress), "{progress}");
    assert_eq!(page.run(25.0).state(), State::Awake);
}

#[test]
fn a_worker_that_dies_of_its_checkpoint_is_followed_by_one_that_calibrates_again() {
    let mut page = Page::awake();
    page.crash().crash().run_until(15.0, is_watching);
    assert_eq!(
        (page.state(), page.verdict.status.check),
        (State::Calibrating, CheckState::Unchecked)
    );
    assert!(page.run(1.0).stored().iter().all(|&(_, shift)| shift.abs() < 25));
}

#[test]
fn a_link_that_was_down_at_the_crash_is_reopened_by_the_new_worker() {
    let mut page = Page::awake();
    page.set(Wire::Unplugged).run(5.0).crash().run(5.0);
    assert_eq!((page.sound(), page.verdict.unwatched), (Some(Level::Fault), Some(Unwatched::Link)));
    page.set(Wire::Steady).run_until(20.0, |it| it.state() == State::Awake);
    assert!(page.stored().iter().all(|&(_, shift)| shift.abs() < 25));
}

#[test]
fn an_open_prompt_and_the_rhythm_of_prompts_go_on() {
    let mut page = Page::awake();
    page.run(250.0)
        .crash()
        .run(5.0)
        .act(|it| it.give_final_rating(4, AnswerMethod::Screen))
        .run(100.0)
        .crash()
        .run(100.0);
    let ratings = page.marks(MarkKind::Kss);
    assert!(ratings.len() == 1 && ratings[0].value == Some(4.0), "{ratings:?}");
    assert!((ratings[0].onset_s - 300.0).abs() < 1.0 && !page.drive.is_asking_rating());
}

#[test]
fn a_new_page_resumes_with_the_calibration_the_check_and_the_recording() {
    let mut page = Page::awake();
    page.run(400.0).reload(30.0).run_until(15.0, |it| it.state() == State::Awake);
    page.run(5.0).nod_off(3.0).run_until(2.0, |it| it.sound() == Some(Level::Alarm));
    let stored = page.stored();
    assert!(stored.iter().all(|&(_, shift)| shift.abs() < 25));
    assert!((page.sent - stored.len() as u64) < (31.0 * RATE_HZ) as u64);
    let marks = page.marks(MarkKind::DriveResumed);
    assert!(marks.len() == 1 && (marks[0].duration_s - 30.0).abs() < 0.2, "{marks:?}");
    assert_eq!(page.log().contents.start.time.map(|it| it.unix_ms.abs() < 100), Some(true));

    page.run(10.0).crash().run_until(5.0, |it| it.state() == State::Awake);
}

#[test]
fn after_a_long_break_the_check_is_due_again() {
    let mut page = Page::awake();
    assert_eq!(page.reload(1800.0).run(15.0).state(), State::Unchecked);
}

#[test]
fn another_board_on_the_resumed_drive_earns_nothing_from_the_first() {
    let mut page = Page::awake();
    page.label = "Fp1";
    assert_eq!(page.reload(10.0).run(20.0).state(), State::Calibrating);
    assert_eq!(page.verdict.status.check, CheckState::Unchecked);
    assert!((page.log().duration_s() - 90.0).abs() < 1.0);
}

#[test]
fn damaged_stored_signal_costs_at_most_the_calibration() {
    for (cut, spoilt) in [(0, 0), (11, 9), (3000, 20), (40_000, 10_000), (100_000, 77_777)] {
        let mut page = Page::awake();
        let mut signal = page.keeper().set_up_signal();
        signal.truncate(cut);
        signal.iter_mut().skip(spoilt).step_by(97).for_each(|byte| *byte = 0xff);
        page.reload_from(10.0, &signal).run_until(30.0, is_watching);
    }
}

#[test]
fn a_tab_killed_while_the_rate_is_being_measured_keeps_its_samples() {
    for ticks in (16..160).step_by(5) {
        let mut page = Page::new(1);
        page.run(f64::from(ticks) * TICK_S);
        assert_whole(&page);
        let rate_hz = page.log().channels()[0].rate_hz;
        assert!((rate_hz / RATE_HZ - 1.0).abs() < 0.05, "{rate_hz} Hz after {ticks} ticks");
        let is_draft = page.marks(MarkKind::Note).iter().any(|it| it.text.contains("an estimate"));
        // The next flush puts the measured rate in the estimate's place.
        let measured_s = page.decisions.first().map(|(at_s, _)| page.now_s - at_s);
        assert!(measured_s.map_or(is_draft, |ago_s| ago_s < 0.5 || !is_draft), "{ticks} ticks");
    }
}

#[test]
fn a_tab_that_dies_while_a_hung_worker_is_being_replaced_loses_under_a_second() {
    for after_s in [0.4, 1.0, 2.5, 3.0, 3.5, 4.7, 5.0] {
        let mut page = Page::awake();
        page.slow_to(Processor::Hung).run(after_s).kill_tab().kill_tab();
        let stored = page.stored();
        let lost_s = (page.sent - stored.len() as u64) as f64 / RATE_HZ;
        assert!(lost_s < 0.9, "{lost_s} s lost, {after_s} s after the hang");
        assert!(stored.iter().all(|&(_, shift)| shift == stored[0].1), "{after_s} s");

        let resumed = page.reload(5.0).run(10.0).stored();
        assert!(stored.iter().all(|sample| resumed.binary_search(sample).is_ok()), "{after_s} s");
        let worst = resumed.iter().map(|(_, shift)| shift.abs()).max();
        assert!(worst < Some(25), "{worst:?} samples off, {after_s} s after the hang");
    }
}

#[test]
fn a_drive_that_died_in_its_first_seconds_is_resumed_after_them() {
    let mut page = Page::new(1);
    page.run(2.0).reload(10.0).run_until(15.0, is_watching);
    assert!((page.run(1.0).log().duration_s() - page.now_s).abs() < 0.6);
}

#[test]
fn a_running_board_is_not_sent_its_start_command_again_and_a_reopened_one_is() {
    let config = BoardConfig { protocol: Some(Protocol::NpgLite), ..BoardConfig::default() };
    let start = |now_s| Session::board(config.clone(), Settings::default(), now_s).unwrap();
    let mut keeper = CheckpointKeeper::default();
    let orders_of =
        |mut session: Session, ticks: std::ops::Range<u32>, keeper: &mut CheckpointKeeper| {
            let mut orders = 0;
            for tick in ticks {
                let record = |index: u32| [index as u8, 8, (index % 50) as u8, 8, 0, 8, 0];
                let bytes: Vec<u8> = (10 * tick..10 * tick + 10).flat_map(record).collect();
                let now_s = f64::from(tick) / 50.0;
                keeper.add_bytes(&bytes, now_s);
                session.handle(Request::Bytes(bytes), now_s).unwrap();
                let update = session.poll(now_s).unwrap();
                keeper.add_update(&update);
                orders += update.orders.len();
                assert_eq!(update.link.unwrap().lost, 0);
            }
            orders
        };
    let resumed = |keeper: &mut CheckpointKeeper, now_s| {
        let mut session = start(now_s);
        session.resume_from(keeper.checkpoint(), None).unwrap();
        session
    };
    assert_eq!(orders_of(start(0.0), 0..250, &mut keeper), 1);
    assert_eq!(orders_of(resumed(&mut keeper, 5.0), 250..500, &mut keeper), 0);
    let mut keeper =
        CheckpointKeeper::from_storage(keeper.progress().clone(), &keeper.set_up_signal());
    assert_eq!(orders_of(resumed(&mut keeper, 20.0), 1000..1250, &mut keeper), 1);
}

#[test]
fn the_demo_goes_on_from_where_its_worker_died_even_inside_its_check() {
    let decisions = |death: u32| {
        let (mut keeper, mut updates) = (CheckpointKeeper::default(), Vec::<Update>::new());
        let mut session = Session::demo(1, Settings::default(), 0.0).unwrap();
        for poll in 1..=8 * 60 {
            let now_s = f64::from(poll) / 8.0;
            updates.push(session.poll(now_s).unwrap());
            updates.last().into_iter().for_each(|update| keeper.add_update(update));
            if poll == death {
                session = Session::demo(1, Settings::default(), now_s).unwrap();
                session.resume_from(keeper.checkpoint(), None).unwrap();
            }
        }
        updates.into_iter().flat_map(|it| it.decisions).collect::<Vec<_>>()
    };
    let undisturbed = decisions(0);
    for death in [1, 8 * 9 + 1, 8 * 30] {
        assert!(decisions(death) == undisturbed, "poll {death}");
    }
}
