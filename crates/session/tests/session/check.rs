//! The closure check on a recorded board, worn by a simulated driver who does as told.

use std::io::Cursor;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use wakeful_detect::{Analysis, Cause, CheckState, Detector, Level, State};
use wakeful_recording::{
    Role,
    export::{self, Format},
    import,
    log::{MarkKind, Start, Study},
};
use wakeful_session::{
    Absence, Activity, Announcement, BoardConfig, CheckStage, Drive, EyeTest, Note, Origin, Plan,
    Request, Session, Settings, Source,
};
use wakeful_simulate::{Driver, RATE_HZ, Scenario};
use wakeful_study::{Recorder, report::report};

use crate::{
    disk::Disk,
    joined::{Joined, Seen},
};

const POLL_S: f64 = 1.0 / 32.0;

/// Prints the simulator's vertical EOG, horizontal EOG and occipital EEG as a board would.
type Line = Box<dyn FnMut(&[f32]) -> String>;

struct Wearer {
    joined: Joined,
    driver: Driver,
    line: Line,
    disk: Disk,
    now_s: f64,
    updates: Vec<Seen>,
}

impl Wearer {
    fn new(line: impl FnMut(&[f32]) -> String + 'static) -> Self {
        Self::with_settings(Settings::default(), line)
    }

    /// Its board has been sending for 2 s.
    fn with_settings(settings: Settings, line: impl FnMut(&[f32]) -> String + 'static) -> Self {
        let (mut config, disk) = (BoardConfig::default(), Disk::default());
        config.rate_hz = Some(RATE_HZ);
        let mut session = Session::board(config, settings, 0.0).expect("a session");
        let recorder = Recorder::new(disk.clone(), &Start::default(), &Study::default());
        session.record_with(Ok(recorder.expect("a recorder")), &Plan::default());
        let (driver, line) = (Driver::new(1, Scenario::Alert), Box::new(line));
        let mut drive = Self {
            joined: Joined::new(session, Origin::Board, settings),
            driver,
            line,
            disk,
            now_s: 0.0,
            updates: Vec::new(),
        };
        drive.run(2.0);
        drive
    }

    fn with_eog() -> Self {
        Self::new(|frame| format!("EOG V:{}\n", frame[0]))
    }

    fn ask(&mut self, request: Request) -> &mut Self {
        self.joined.ask(request, self.now_s);
        self
    }

    fn act(&mut self, tell: impl FnOnce(&mut Drive)) -> &mut Self {
        self.joined.act(tell);
        self
    }

    fn start_check(&mut self) -> &mut Self {
        self.joined.start_test(EyeTest::ClosureCheck);
        self
    }

    fn run(&mut self, seconds: f64) -> &mut Self {
        for _ in 0..(seconds / POLL_S) as u32 {
            self.now_s += POLL_S;
            let text: String = (0..8).map(|_| (self.line)(&self.driver.next_frame())).collect();
            self.ask(Request::Bytes(text.into()));
            let update = self.joined.poll(self.now_s);
            let before = self.updates.last().and_then(|it| it.activity.check_stage());
            match update.activity.check_stage().filter(|&stage| Some(stage) != before) {
                Some(CheckStage::Close) => self.driver.close_eyes(6.3),
                None if before == Some(CheckStage::Close)
                    && update.activity.check_stage().is_none() =>
                {
                    self.driver.close_eyes(0.0);
                }
                _ => {}
            }
            self.updates.push(update);
        }
        self
    }

    fn check(&mut self) -> &mut Self {
        self.start_check().run(20.0)
    }

    fn check_until(&mut self, stage: CheckStage) -> &mut Self {
        self.start_check();
        let is_reached = (0..80)
            .any(|_| self.run(0.25).latest().activity.check_stage().is_some_and(|it| it == stage));
        assert!(is_reached, "{stage:?} never came");
        self
    }

    /// From a steady gaze: these tests are of the session, and not of the hardest closures.
    fn nod_off(&mut self, seconds: f64) -> &mut Self {
        self.driver.look(0.0, 0.0, 1.0);
        self.run(1.0).driver.close_eyes(seconds);
        self
    }

    fn latest(&self) -> &Seen {
        self.updates.last().expect("an update")
    }

    fn stages(&self) -> Vec<CheckStage> {
        let mut stages: Vec<_> =
            self.updates.iter().filter_map(|it| it.activity.check_stage()).collect();
        stages.dedup();
        stages
    }

    fn was_ever(&self, state: State) -> bool {
        self.updates.iter().any(|update| update.status.state == state)
    }

    fn analysis(&self) -> Analysis {
        analysis_of(&self.updates, &self.joined)
    }

    fn log(&self) -> import::Source<'static> {
        let file = Cursor::new(self.disk.bytes.borrow().clone());
        import::open(file, &import::Options::default()).expect("a log")
    }
}

fn analysis_of(updates: &[Seen], joined: &Joined) -> Analysis {
    let mut analysis = Analysis::default();
    updates.iter().flat_map(|it| &it.decisions).for_each(|decision| analysis.add(decision));
    analysis.alerts = joined.drive.logbook.history.alerts().into();
    analysis
}

fn replayed(file: Vec<u8>) -> Analysis {
    let session = Session::start(Source::File(file), Settings::default(), 0.0).expect("a session");
    let mut joined = Joined::new(session, Origin::File(String::new()), Settings::default());
    joined.ask(Request::SetSpeed(16.0), 0.0);
    let mut updates: Vec<Seen> = Vec::new();
    while joined.drive.activity() != Activity::Ended {
        updates.push(joined.poll(updates.len() as f64 / 10.0));
    }
    analysis_of(&updates, &joined)
}

#[test]
fn a_check_takes_under_20_s_ends_with_a_sample_that_is_no_alert_and_earns_awake() {
    use CheckStage::{Announcement, Blink, Close, Open, Sample};
    let mut drive = Wearer::with_eog();
    assert_eq!(drive.check().latest().activity.check_stage(), None);
    assert_eq!(drive.stages(), [Blink, Close, Open, Announcement, Sample]);
    assert_eq!(drive.run(35.0).latest().status.state, State::Awake);
    assert!(drive.updates.iter().all(|update| update.status.sounding.is_none()));
    assert_eq!(drive.analysis().alerts, []);
    assert_eq!(drive.nod_off(3.0).run(2.5).latest().status.sounding, Some(Cause::EyesClosed));
}

#[test]
fn a_skipped_check_leaves_it_unchecked_with_working_alarms_and_stores_no_cue() {
    let mut drive = Wearer::with_eog();
    drive.check_until(CheckStage::Close).act(Drive::stop_test).run(50.0);
    assert_eq!(drive.latest().status.state, State::Unchecked);
    assert!(!drive.was_ever(State::Awake) && drive.log().description().closure_checks.is_empty());
    assert_eq!(drive.nod_off(3.0).run(2.5).latest().status.sounding, Some(Cause::EyesClosed));
    let states = report(&mut drive.log()).unwrap().states;
    assert!(states.iter().any(|(name, _)| name == "unchecked"), "{states:?}");
}

#[test]
fn unnamed_columns_need_no_role() {
    let mut drive = Wearer::new(|frame| format!("{},{}\n", frame[1], frame[0]));
    let before = drive.run(20.0).analysis().watched;
    assert!(before.iter().any(|it| it.channel == 1 && it.lids && it.is_guess), "{before:?}");
    let after = drive.check().run(20.0).analysis().watched;
    assert!(after.iter().any(|it| it.channel == 1 && it.lids && !it.is_guess), "{after:?}");
    assert_eq!(drive.latest().status.state, State::Awake);
}

#[test]
fn smoothed_random_numbers_fail_and_are_never_awake_and_a_later_check_can_pass() {
    let (mut rng, mut level) = (ChaCha8Rng::seed_from_u64(1), 0.0);
    let mut drive = Wearer::new(move |_| {
        level = 0.9 * level + rng.random_range(-20.0..20.0);
        format!("{level:.1}\n")
    });
    let status = drive.check().run(50.0).latest().status;
    assert!(matches!(status.check, CheckState::Failed(_)), "{status:?}");
    assert!(!drive.was_ever(State::Awake) && !drive.stages().contains(&CheckStage::Sample));

    drive.line = Box::new(|frame| format!("{}\n", frame[0]));
    assert_eq!(drive.run(20.0).check().latest().status.check, CheckState::Passed);
}

#[test]
fn without_a_usable_signal_it_still_ends_and_the_fault_sounds_meanwhile() {
    let mut drive = Wearer::new(|_| "EOG V:512\n".into());
    let status = drive.check_until(CheckStage::Close).latest().status;
    assert_eq!(status.sounding, Some(Cause::NoUsableChannel));
    let latest = drive.run(9.0).latest();
    assert!(
        latest.activity.check_stage().is_none()
            && matches!(latest.status.check, CheckState::Failed(_))
    );
}

#[test]
fn a_lost_link_sleep_or_new_columns_cut_it_short_and_it_can_be_done_again() {
    let breaks: [fn(&mut Wearer); 3] = [
        |drive| {
            drive.ask(Request::LinkLost).ask(Request::LinkOpened { guessed_baud: None });
        },
        |drive| {
            drive.joined.session.wake(Absence::Sleep(600.0), drive.now_s).expect("a woken session")
        },
        |drive| drive.line = Box::new(|frame| format!("EOG V:{},O1:{}\n", frame[0], frame[2])),
    ];
    for (case, interrupt) in breaks.into_iter().enumerate() {
        let mut drive = Wearer::with_eog();
        interrupt(drive.check_until(CheckStage::Close));
        let latest = drive.run(4.0).latest();
        assert_eq!(
            (latest.activity.check_stage(), latest.status.check),
            (None, CheckState::Unchecked)
        );
        assert!(drive.joined.drive.notes().contains(&Note::CheckCutShort));
        assert_eq!(drive.run(10.0).check().latest().status.check, CheckState::Passed, "{case}");
        assert_eq!(drive.log().description().closure_checks.len(), 1);
    }
}

#[test]
fn a_real_alarm_takes_the_place_of_the_sample() {
    // The alarm must come within these 3 s whichever weights are shipped.
    let settings = Settings { detector: Detector::Velocity, ..Settings::default() };
    let mut drive = Wearer::with_settings(settings, |frame| format!("EOG V:{}\n", frame[0]));
    let latest = drive.check_until(CheckStage::Announcement).nod_off(5.0).run(2.0).latest();
    assert_eq!(
        (latest.activity.check_stage(), latest.status.sounding),
        (None, Some(Cause::EyesClosed))
    );
    assert!(!drive.stages().contains(&CheckStage::Sample));
}

#[test]
fn a_silent_protocol_plays_no_sample() {
    let (mut drive, mut settings) = (Wearer::with_eog(), Settings::default());
    settings.silent = true;
    assert_eq!(
        drive.act(|it| it.set_settings(settings)).check().latest().activity.check_stage(),
        None
    );
    assert_eq!(drive.stages()[3..], [CheckStage::PassedSilently]);
}

#[test]
fn a_rating_that_falls_due_waits_for_its_end() {
    let (mut drive, mut settings) = (Wearer::with_eog(), Settings::default());
    settings.rating_interval_min = 1;
    drive.act(|it| it.set_settings(settings)).run(50.0).start_check();
    drive.run(0.5).act(Drive::ask_rating);
    while drive.latest().activity != Activity::Watching {
        assert!(!drive.joined.drive.is_asking_rating());
        drive.run(0.25);
    }
    assert!(drive.joined.drive.is_asking_rating() && drive.now_s > 65.0);
}

#[test]
fn an_outdated_check_is_offered_again_once() {
    let mut drive = Wearer::with_eog();
    drive.check().ask(Request::SetRole { channel: 0, role: Role::EegFrontal }).run(10.0);
    drive.check_until(CheckStage::Close).act(Drive::stop_test).run(5.0);
    assert_eq!(drive.latest().status.check, CheckState::Outdated);
    assert_eq!(
        drive.joined.said.iter().filter(|&&it| it == Announcement::CheckOutdated).count(),
        1
    );
}

#[test]
fn a_replay_of_the_log_agrees_with_the_drive_and_an_export_keeps_its_check() {
    let mut drive = Wearer::with_eog();
    drive.check().run(35.0).nod_off(2.5).run(10.0).joined.session.store(f64::INFINITY);
    let live = drive.analysis();
    assert!(live.check.as_ref().is_some_and(|check| check.passed));
    assert_eq!(live.alerts.iter().map(|it| it.level).collect::<Vec<_>>(), [Level::Alarm]);
    assert!(replayed(drive.disk.bytes.borrow().clone()) == live);

    let notes = report(&mut drive.log()).unwrap().notes;
    assert!(notes.iter().any(|it| it.text.starts_with("Closure check passed on EOG V.")));
    let mut edf = Cursor::new(Vec::new());
    export::write(&mut drive.log(), Format::Edf, &mut edf, |_| ()).unwrap();
    assert_eq!(replayed(edf.into_inner()).check, live.check);
}

#[test]
fn a_marker_with_the_same_text_is_no_check() {
    let mut drive = Wearer::with_eog();
    let text = "closure check".into();
    drive.ask(Request::Mark { kind: MarkKind::Marker, text, value: None, ago_s: 0.0 }).run(1.0);
    assert_eq!(drive.log().description().annotations.last().unwrap().text, "closure check");
    assert_eq!(drive.log().description().closure_checks, []);
}

#[test]
fn the_simulated_driver_passes_whenever_asked() {
    for asked_s in [1.0, 20.0, 36.0, 42.0] {
        let mut session = Session::demo(1, Settings::default(), 0.0).expect("a session");
        let mut stages = Vec::new();
        for poll in 0..((asked_s + 20.0) * 8.0) as u32 {
            let now_s = f64::from(poll) / 8.0;
            if now_s == asked_s {
                session.handle(Request::StartTest(EyeTest::ClosureCheck), now_s).expect("a check");
            }
            stages.extend(session.poll(now_s).expect("an update").activity.check_stage());
        }
        assert!(stages.contains(&CheckStage::Announcement), "asked at {asked_s} s");
    }
}
