//! A board on a simulated link, in virtual time.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use wakeful_boards::Order;
use wakeful_detect::{Analysis, Cause, Level, State};
use wakeful_recording::{ChannelInfo, Role};
use wakeful_session::{
    Absence, BoardConfig, Drive, LinkProblem, Note, Origin, Request, Session, Settings, Source,
    SourceNote,
    kss::{self, AnswerMethod},
};
use wakeful_simulate::{Driver, RATE_HZ, Scenario};

use crate::joined::{Joined, Seen};

const POLL_S: f64 = 0.05;

struct Bench {
    joined: Joined,
    driver: Driver,
    rng: ChaCha8Rng,
    now_s: f64,
    latest: Seen,
    analysis: Analysis,
    channels: Vec<ChannelInfo>,
    notes: Vec<Note>,
    orders: Vec<Order>,
}

impl Bench {
    fn new() -> Self {
        Self::with_stated_rate(None)
    }

    fn with_stated_rate(rate_hz: Option<f64>) -> Self {
        let config = BoardConfig { rate_hz, ..BoardConfig::default() };
        let session =
            Session::start(Source::Board(config), Settings::default(), 0.0).expect("a session");
        Self {
            joined: Joined::new(session, Origin::Board, Settings::default()),
            driver: Driver::new(1, Scenario::Demo),
            rng: ChaCha8Rng::seed_from_u64(1),
            now_s: 0.0,
            latest: Seen::default(),
            analysis: Analysis::default(),
            channels: Vec::new(),
            notes: Vec::new(),
            orders: Vec::new(),
        }
    }

    fn request(&mut self, request: Request) -> &mut Self {
        self.joined.ask(request, self.now_s);
        self.latest = self.joined.poll(self.now_s);
        self.latest.decisions.iter().for_each(|decision| self.analysis.add(decision));
        self.analysis.alerts = self.joined.drive.logbook.history.alerts().into();
        self.orders.extend(self.latest.orders.clone());
        self.notes.extend(self.latest.notes.clone());
        if let Some(layout) = &self.latest.layout {
            self.channels.clone_from(&layout.channels);
        }
        self
    }

    /// Sends `line(eeg)` at `rate_hz`, in bursts that end anywhere in a line.
    fn send(
        &mut self,
        seconds: f64,
        rate_hz: f64,
        mut line: impl FnMut(i32) -> Vec<u8>,
    ) -> &mut Self {
        let (mut held, mut due) = (Vec::new(), 0.0);
        for polls_left in (0..(seconds / POLL_S).round() as u32).rev() {
            self.now_s += POLL_S;
            due += POLL_S * rate_hz;
            while due >= 1.0 {
                due -= 1.0;
                held.extend(line(512 + (2.0 * self.driver.next_frame()[2]) as i32));
            }
            let sent = match self.rng.random_bool(0.6) {
                _ if polls_left == 0 => held.len(),
                true => held.len().saturating_sub(self.rng.random_range(0..4)),
                false => 0,
            };
            self.request(Request::Bytes(held.drain(..sent).collect()));
        }
        self
    }

    fn act(&mut self, tell: impl FnOnce(&mut Drive)) -> &mut Self {
        self.joined.act(tell);
        self
    }

    fn acknowledge(&mut self) -> &mut Self {
        self.joined.acknowledge();
        self
    }

    fn has_note(&self, is_it: fn(&SourceNote) -> bool) -> bool {
        self.notes.iter().any(|note| matches!(note, Note::Source(note) if is_it(note)))
    }

    fn stock_sketch(&mut self, seconds: f64) -> &mut Self {
        self.send(seconds, RATE_HZ, |eeg| format!("{eeg}\r\n").into())
    }

    fn silence(&mut self, seconds: f64) -> &mut Self {
        self.send(seconds, 0.0, |_| Vec::new())
    }

    fn problem(&self) -> Option<LinkProblem> {
        self.latest.link.clone()?.problem
    }

    fn time_s(&self) -> f64 {
        self.analysis.eyes_closed.last().map_or(0.0, |point| point.time_s)
    }
}

#[test]
fn the_stock_sketch_reaches_an_alarm_with_no_settings() {
    let mut bench = Bench::new();
    bench.silence(2.0).stock_sketch(56.0);
    assert!((bench.channels[0].rate_hz / RATE_HZ - 1.0).abs() < 0.01);
    assert_eq!(bench.notes, [Note::Source(SourceNote::RolesAssumed(vec!["value 1".into()]))]);
    let alert = bench.analysis.alerts[0];
    assert!(alert.level == Level::Alarm && (50.0..55.0).contains(&alert.time_s), "{alert:?}");
}

#[test]
fn clocks_and_constants_are_not_taken_for_eeg() {
    let mut count = 0;
    let mut bench = Bench::new();
    bench.send(5.0, RATE_HZ, |eeg| {
        count += 1;
        format!("{} {} {eeg} 1023\n", 4 * count, count % 256).into()
    });
    let roles: Vec<Role> = bench.channels.iter().map(|channel| channel.role).collect();
    assert_eq!(roles, [Role::Other, Role::Other, Role::EegOccipital, Role::Other]);
}

#[test]
fn what_a_sketch_computes_is_not_taken_for_eeg() {
    let mut bench = Bench::new();
    bench.send(5.0, RATE_HZ, |eeg| format!("raw:{eeg},alpha:{eeg}\n").into());
    let roles: Vec<Role> = bench.channels.iter().map(|channel| channel.role).collect();
    assert_eq!(roles, [Role::EegOccipital, Role::Other]);
}

#[test]
fn a_labelled_channel_is_never_assumed_to_be_something_else() {
    let mut bench = Bench::new();
    // The column that has no role is first given 10 s to show a blink.
    bench.send(20.0, RATE_HZ, |eeg| format!("ECG:{eeg},A1:{eeg}\n").into());
    assert_eq!(bench.latest.status.sounding, Some(Cause::NoUsableChannel));
    bench.request(Request::SetRole { channel: 1, role: Role::EegOccipital });
    bench.send(6.0, RATE_HZ, |eeg| format!("ECG:{eeg},A1:{eeg}\n").into());
    assert_eq!(bench.latest.status.state, State::Calibrating);
}

#[test]
fn a_silence_is_a_fault_within_two_seconds_and_a_gap_of_its_length() {
    let mut bench = Bench::new();
    let status = bench.stock_sketch(10.0).silence(1.8).latest.status;
    assert_eq!((status.state, status.sounding), (State::CannotTell, None));
    assert_eq!(bench.silence(0.2).latest.status.sounding, Some(Cause::NoData));
    assert_eq!(bench.silence(0.3).problem(), Some(LinkProblem::Stopped));
    assert_eq!(bench.silence(7.7).stock_sketch(10.0).latest.status.state, State::Calibrating);
    assert!((bench.time_s() - 30.0).abs() < 0.7, "{}", bench.time_s());
    assert_eq!((bench.analysis.alerts.len(), bench.notes.len()), (1, 1));
}

#[test]
fn each_kind_of_bad_input_is_named_and_sounds_the_fault_at_the_start_or_later() {
    let cases: [(&[u8], f64, LinkProblem); 7] = [
        (b"\xf8\x80\x00x\xe0\n", 200.0, LinkProblem::WrongBaud),
        (b"512,", 200.0, LinkProblem::EndlessLine),
        (b"nan\r\n", 200.0, LinkProblem::NotANumber),
        (b"1,2\n1,2,3\n", 100.0, LinkProblem::IrregularLines),
        (b"ADS1115 not found!\n", 1.0, LinkProblem::NoNumbers("ADS1115 not found!".into())),
        (b"512\n", 10.0, LinkProblem::TooSlow),
        (b"512\n", 30_000.0, LinkProblem::TooFast),
    ];
    for (line, rate_hz, problem) in cases {
        for good_s in [0.0, 6.0] {
            let mut bench = Bench::new();
            bench.stock_sketch(good_s).send(15.0, rate_hz, |_| line.into());
            assert_eq!(bench.problem(), Some(problem.clone()), "after {good_s} s");
            assert_eq!(bench.latest.status.sounding.map(Cause::level), Some(Level::Fault));
            bench.request(Request::LinkOpened { guessed_baud: None }).stock_sketch(35.0);
            assert_eq!((bench.problem(), bench.latest.status.fault), (None, None), "{problem:?}");
        }
    }
}

#[test]
fn a_very_slow_sketch_is_told_so() {
    let mut bench = Bench::new();
    for _ in 0..5 {
        bench.send(6.0, 0.9, |_| b"512\n".into());
        assert_eq!(bench.problem(), Some(LinkProblem::TooSlow));
    }
}

#[test]
fn a_port_that_never_speaks_sounds_again_after_it_is_acknowledged() {
    let mut bench = Bench::new();
    assert_eq!(bench.silence(3.0).latest.status.state, State::CannotTell);
    assert_eq!(bench.silence(1.5).problem(), Some(LinkProblem::Silent));
    assert_eq!(bench.acknowledge().silence(30.0).latest.status.sounding, None);
    assert_eq!(bench.silence(31.0).latest.status.sounding, Some(Cause::NoData));
}

#[test]
fn a_lasting_change_of_rate_is_followed_and_announced() {
    let mut bench = Bench::new();
    bench.stock_sketch(10.0).send(30.0, 190.0, |eeg| format!("{eeg}\r\n").into());
    assert!((bench.channels[0].rate_hz - 190.0).abs() < 4.0);
    assert!(bench.has_note(|it| matches!(it, SourceNote::ChannelsChanged(_))));
}

#[test]
fn a_stated_rate_is_used_unless_it_is_plainly_wrong() {
    for (stated_hz, expected_hz) in [(250.0, 250.0), (500.0, RATE_HZ), (100.0, RATE_HZ)] {
        let mut bench = Bench::with_stated_rate(Some(stated_hz));
        bench.stock_sketch(20.0);
        assert!((bench.channels[0].rate_hz - expected_hz).abs() < 3.0, "{stated_hz}");
        assert_eq!(
            bench.has_note(|it| matches!(it, SourceNote::NotTheStatedRate(..))),
            stated_hz != 250.0
        );
    }
}

#[test]
fn ratings_are_asked_every_five_minutes_and_on_demand_and_a_silent_one_is_missed() {
    let mut bench = Bench::new();
    bench.stock_sketch(10.0).act(Drive::ask_rating).stock_sketch(3.0);
    for kss in [10, 7, 2] {
        bench.act(|drive| drive.give_final_rating(kss, AnswerMethod::Screen));
    }
    while bench.time_s() < 450.0 {
        bench.stock_sketch(2.0).acknowledge();
    }
    let ratings = &bench.joined.drive.logbook.ratings;
    let [answered, missed] = ratings[..] else { panic!("{ratings:?}") };
    assert!((answered.closed_s - answered.prompted_s - 3.0).abs() < 0.5);
    assert!((300.0..302.0).contains(&missed.prompted_s));
    let csv = kss::csv_from_ratings(ratings);
    let rows: Vec<&str> = csv.lines().collect();
    assert!(rows[1].ends_with(",7,answered") && rows[2].ends_with(",,,missed"), "{csv}");
}

#[test]
fn a_prompt_does_not_expire_while_an_alert_sounds() {
    let mut bench = Bench::new();
    bench.stock_sketch(10.0).act(Drive::ask_rating).silence(100.0);
    assert!(bench.acknowledge().silence(3.0).joined.drive.is_asking_rating());
}

#[test]
fn a_dropped_link_is_a_fault_at_once_and_is_reopened_into_the_same_recording() {
    let mut bench = Bench::new();
    bench.stock_sketch(10.0).request(Request::LinkLost);
    assert_eq!(bench.latest.status.sounding, Some(Cause::NoData));
    assert_eq!(bench.silence(0.3).problem(), Some(LinkProblem::Disconnected));
    assert_eq!(bench.orders, [Order::Reopen { baud: None }]);
    bench.silence(0.4).request(Request::LinkOpened { guessed_baud: None }).stock_sketch(9.3);
    assert_eq!((bench.problem(), bench.latest.status.state), (None, State::Calibrating));
    assert_eq!(bench.analysis.alerts.len(), 1);
    let lost_s = bench.latest.link.as_ref().unwrap().lost as f64 / RATE_HZ;
    assert!((lost_s - 0.7).abs() < 0.1 && (bench.time_s() - 20.0).abs() < 0.3, "{lost_s}");
}

#[test]
fn a_headset_off_the_skin_is_a_fault_though_it_goes_on_sending() {
    let packet = |row: &[u8]| {
        let sum = row.iter().fold(0, |sum: u8, &byte| sum.wrapping_add(byte));
        [&[0xaa, 0xaa, row.len() as u8], row, &[!sum]].concat()
    };
    let sample = |eeg: i32| packet(&[0x80, 2, (eeg >> 8) as u8, eeg as u8]);
    let mut bench = Bench::new();
    bench.send(2.0, 512.0, sample).request(Request::Bytes(packet(&[2, 200])));
    assert_eq!(bench.send(2.5, 512.0, sample).problem(), Some(LinkProblem::NoContact));
    assert_eq!(bench.latest.status.sounding, Some(Cause::NoData));
    assert_eq!(bench.channels[0].role, Role::EegFrontal);
}

#[test]
fn a_board_for_the_heart_alone_says_once_that_it_sees_no_eyes_but_a_lost_link_still_sounds() {
    let (mut bench, ecg) = (Bench::new(), |value| format!("ECG:{value}\n").into());
    assert_eq!(bench.send(10.0, RATE_HZ, ecg).latest.status.sounding, Some(Cause::NoUsableChannel));
    let status = bench.acknowledge().send(70.0, RATE_HZ, ecg).latest.status;
    assert_eq!((status.state, status.sounding), (State::Fault, None));
    assert_eq!(bench.silence(2.5).latest.status.sounding, Some(Cause::NoData));
}

#[test]
fn a_night_asleep_is_a_gap_after_which_monitoring_resumes_with_its_calibration() {
    const NIGHT_S: f64 = 8.0 * 3600.0;
    let mut bench = Bench::new();
    assert_eq!(bench.stock_sketch(49.0).latest.status.state, State::Unchecked);
    bench.joined.session.wake(Absence::Sleep(NIGHT_S), bench.now_s).expect("a woken session");
    assert_eq!(bench.silence(0.1).latest.status.sounding, Some(Cause::NoData));
    assert!(
        matches!(bench.joined.drive.notes(), [_, Note::Incident(it)] if it.duration_s == NIGHT_S)
    );

    bench.driver = Driver::new(1, Scenario::Demo);
    let status = bench.stock_sketch(10.0).latest.status;
    assert_eq!((status.state, status.sounding), (State::Unchecked, None));
    assert!((bench.time_s() - NIGHT_S - 59.1).abs() < 0.7, "{}", bench.time_s());
    bench.stock_sketch(46.0);
    let levels: Vec<Level> = bench.analysis.alerts.iter().map(|alert| alert.level).collect();
    assert_eq!(levels[..2], [Level::Fault, Level::Alarm]);
}

#[test]
fn what_a_buffer_kept_through_a_freeze_is_not_added_to_its_gap() {
    let mut bench = Bench::new();
    bench.stock_sketch(10.0);
    bench.joined.session.wake(Absence::Sleep(20.0), bench.now_s).expect("a woken session");
    bench.send(POLL_S, 20.0 * RATE_HZ / POLL_S, |eeg| format!("{eeg}\r\n").into());
    bench.stock_sketch(30.0);
    assert!((bench.time_s() - 60.0).abs() < 0.7, "{}", bench.time_s());
    assert!(!bench.has_note(|it| matches!(it, SourceNote::ChannelsChanged(_))));
}
