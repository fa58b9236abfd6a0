//! A recorded study session with the simulated driver, on a disk that can fill up.

use std::io::Cursor;

use wakeful_detect::{Cause, Level};
use wakeful_recording::{
    Role, StartTime,
    log::{Log, Mark, MarkKind, Start, Study},
};
use wakeful_session::{
    Activity, Announcement, BoardConfig, Drive, EyeTest, Origin, Plan, Request, Session, Settings,
    Source, Storage, kss::AnswerMethod,
};
use wakeful_study::{Recorder, cued::Design};

use crate::{
    disk::Disk,
    joined::{Joined, Seen},
};

const POLL_S: f64 = 1.0 / 32.0;

struct Lab {
    joined: Joined,
    disk: Disk,
    now_s: f64,
}

impl Lab {
    fn new(silent: bool) -> Self {
        let (mut settings, disk) = (Settings::default(), Disk::default());
        settings.silent = silent;
        let mut session =
            Session::start(Source::Demo { seed: 1 }, settings, 0.0).expect("a session");
        let recorder = Recorder::new(disk.clone(), &Start::default(), &Study::new("P1", "", ""));
        session.record_with(Ok(recorder.expect("a recorder")), &Plan::default());
        Self { joined: Joined::new(session, Origin::Demo, settings), disk, now_s: 0.0 }
    }

    fn ask(&mut self, request: Request) -> &mut Self {
        self.joined.ask(request, self.now_s);
        self
    }

    fn run(&mut self, seconds: f64) -> Vec<Seen> {
        let poll = |_| {
            self.now_s += POLL_S;
            self.joined.poll(self.now_s)
        };
        (0..(seconds / POLL_S) as u32).map(poll).collect()
    }

    /// As it would be found if the power went now.
    fn log(&self) -> Log<Cursor<Vec<u8>>> {
        Log::open(Cursor::new(self.disk.bytes.borrow().clone())).expect("a log")
    }

    fn marks(&self, kind: MarkKind) -> Vec<Mark> {
        self.log().contents.marks.into_iter().filter(|mark| mark.kind == kind).collect()
    }
}

#[test]
fn everything_is_on_disk_within_half_a_second() {
    let mut lab = Lab::new(false);
    let mut updates = lab.run(10.125);
    lab.ask(Request::Mark { kind: MarkKind::Marker, text: "bend".into(), value: None, ago_s: 0.0 });
    lab.joined.act(Drive::ask_rating);
    lab.joined.act(|drive| drive.give_final_rating(4, AnswerMethod::Screen));
    lab.ask(Request::SetRole { channel: 1, role: Role::Other });
    updates.extend(lab.run(42.0));
    lab.joined.acknowledge();
    updates.extend(lab.run(0.5));

    let mut log = lab.log();
    let shown: Vec<f32> = updates.iter().flat_map(|update| update.samples[2].clone()).collect();
    assert!(
        log.duration_s() > lab.now_s - 0.5 && shown.starts_with(&log.read(0.0, 99.0).unwrap()[2])
    );
    assert_eq!(
        (log.channels()[1].role, log.contents.study.participant.as_str()),
        (Role::Other, "P1")
    );
    assert_eq!(Plan::from_json(&log.contents.settings[0].json).unwrap(), Default::default());
    assert!(log.contents.models[0].json.contains("eye-events"));
    assert_eq!(lab.marks(MarkKind::Marker)[0].onset_s, 10.125);
    assert_eq!(lab.marks(MarkKind::Kss)[0].value, Some(4.0));
    assert_eq!(lab.marks(MarkKind::Alert)[0].text, "alarm, eyes closed");
    assert_eq!(lab.marks(MarkKind::Acknowledgement)[0].text, "alarm");
    assert!(!lab.marks(MarkKind::EyeEvent).is_empty());
}

#[test]
fn a_full_disk_is_reported_and_the_alarm_still_sounds_and_the_recording_resumes_in_its_place() {
    let mut lab = Lab::new(false);
    assert_eq!(lab.run(40.0).pop().unwrap().storage, Storage::Recording);
    lab.disk.is_full.set(true);
    let latest = lab.run(12.0).pop().unwrap();
    assert_eq!(latest.storage, Storage::Failing("the disk is full".into()));
    assert_eq!(latest.status.sounding, Some(Cause::EyesClosed));
    lab.disk.is_full.set(false);
    assert_eq!(lab.run(8.0).pop().unwrap().storage, Storage::Recording);
    let samples = &lab.log().read(0.0, 60.0).unwrap()[0];
    let lost_s = samples.iter().filter(|sample| sample.is_nan()).count() as f64 / 256.0;
    assert!((lost_s - 12.0).abs() < 0.3 && samples.len() > 59 * 256, "{lost_s}");
}

#[test]
fn silent_alerts_are_logged_and_a_fault_still_sounds() {
    let mut lab = Lab::new(true);
    assert!(lab.run(300.0).iter().all(|update| update.status.sounding.is_none()));
    assert!(!lab.joined.said.contains(&Announcement::Tiring));
    for level in [Level::Advisory, Level::Warning, Level::Alarm] {
        assert!(lab.marks(MarkKind::Alert).iter().any(|mark| mark.text.starts_with(level.name())));
    }
    for channel in 0..3 {
        lab.ask(Request::SetRole { channel, role: Role::Other });
    }
    assert_eq!(lab.run(6.0).pop().unwrap().status.sounding, Some(Cause::NoUsableChannel));
}

#[test]
fn the_cued_test_waits_for_calibration_sounds_no_alarm_and_scores_the_engine() {
    let mut lab = Lab::new(false);
    let updates = lab.ask(Request::StartTest(EyeTest::Cued(Design::SHORT))).run(180.0);
    let during = updates.iter().filter(|update| matches!(update.activity, Activity::CuedTest(_)));
    assert!(
        during.clone().count() > 32 * 165 && during.clone().all(|it| it.status.sounding.is_none())
    );
    let outcome = updates.iter().find_map(|update| update.cued_outcome.clone()).unwrap();
    let matrix = outcome.confusion;
    let steps = matrix.hits + matrix.misses + matrix.false_alarms + matrix.correct_rejections;
    assert_eq!(steps + outcome.undecided, 8 * 13 * 4);
    assert!(matrix.sensitivity() > Some(0.8) && matrix.specificity() > Some(0.7), "{outcome}");
    assert!(outcome.spectra.as_ref().unwrap().alpha_ratio > Some(2.0), "{outcome}");

    let mut cues = lab.marks(MarkKind::Cue);
    assert_eq!(cues.remove(0).text, "closure check");
    assert!(cues[0].onset_s >= 45.0 && cues.iter().all(|cue| cue.duration_s == 15.0));
    assert_eq!(
        cues.iter().map(|cue| cue.text.as_str()).collect::<Vec<_>>(),
        ["eyes open", "eyes closed"].repeat(4)
    );
}

#[test]
fn a_control_begins_at_once_and_its_cues_are_no_labels() {
    let mut lab = Lab::new(false);
    lab.ask(Request::StartTest(EyeTest::Cued(Design::CONTROL))).run(20.0);
    lab.ask(Request::StopTest).run(1.0);
    let cues: Vec<_> =
        lab.marks(MarkKind::Cue).into_iter().map(|cue| (cue.text, cue.duration_s)).collect();
    let expected =
        [("control: eyes open", 15.0), ("closure check", 6.0), ("control: eyes closed", 4.75)];
    assert_eq!(cues, expected.map(|(text, duration_s)| (text.into(), duration_s)));
}

#[test]
fn a_recording_starts_when_its_first_sample_came_and_not_when_the_port_opened() {
    let mut lab = Lab::new(false);
    lab.disk = Disk::default();
    lab.joined.session =
        Session::start(Source::Board(BoardConfig::default()), Settings::default(), 0.0).unwrap();
    let start = Start::new(StartTime::new(1_000_000, 0), "", false);
    lab.joined.session.record_with(
        Ok(Recorder::new(lab.disk.clone(), &start, &Study::default()).unwrap()),
        &Plan::default(),
    );
    lab.run(10.0);
    for poll in 0..200 {
        lab.ask(Request::Bytes(format!("\nO1:{}", poll % 7).repeat(8).into())).run(POLL_S);
    }
    let late_ms = lab.log().contents.start.time.unwrap().unix_ms - 1_000_000;
    assert!((9900..10_100).contains(&late_ms), "{late_ms}");
}
