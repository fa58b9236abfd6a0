use super::{Cause::*, *};
use crate::{
    CheckState, STEP_S,
    findings::{Appraisal, Evidence},
};

#[derive(Default)]
struct Drive {
    appraisal: Appraisal,
    policy: Policy,
    /// `None` is a check that has passed.
    check: Option<CheckState>,
    time_s: f64,
    alerts: Vec<(f64, Cause)>,
}

impl Drive {
    fn pass(&mut self, seconds: f64, evidence: impl Fn(f64) -> Evidence) -> &mut Self {
        for step in 1..=(seconds / STEP_S) as u32 {
            self.time_s += STEP_S;
            let (time_s, check) = (self.time_s, self.check.unwrap_or(CheckState::Passed));
            let is_checking = check == CheckState::Running;
            self.appraisal.update(Evidence {
                time_s,
                is_checking,
                ..evidence(f64::from(step) * STEP_S)
            });
            let findings = self.appraisal.findings(check);
            self.alerts.extend(self.policy.update(findings).iter().map(|a| (a.time_s, a.cause)));
            self.policy.report(findings, None, time_s);
        }
        self
    }

    fn sees(&mut self, eyes: Eyes, index: f32, seconds: f64) -> &mut Self {
        let drowsiness = Some(index);
        self.pass(seconds, |_| Evidence {
            eyes,
            drowsiness,
            has_signal: true,
            ..Evidence::default()
        })
    }

    fn open(&mut self, seconds: f64) -> &mut Self {
        self.sees(Eyes::Open, 0.0, seconds)
    }

    fn closed(&mut self, seconds: f64) -> &mut Self {
        self.sees(Eyes::Closed { since_s: self.time_s }, 0.0, seconds)
    }

    fn bad_signal(&mut self, seconds: f64) -> &mut Self {
        self.pass(seconds, |_| Evidence::default())
    }

    fn no_data(&mut self, seconds: f64) -> &mut Self {
        self.pass(seconds, |gap_s| Evidence { gap_s, ..Evidence::default() })
    }

    fn acknowledge(&mut self) -> &mut Self {
        self.answer(Acknowledgement::Press)
    }

    fn answer(&mut self, how: Acknowledgement) -> &mut Self {
        self.policy.acknowledge(how);
        self
    }

    fn sleeps_on(&mut self, seconds: f64) -> &mut Self {
        self.sees(Eyes::Closed { since_s: 0.0 }, 0.0, seconds)
    }

    fn now(&self) -> (State, Option<Cause>) {
        (self.policy.status().state, self.policy.status().sounding)
    }
}

#[test]
fn a_drowsiness_model_without_an_answer_never_reads_as_awake() {
    let mut drive = Drive::default();
    let seen = Evidence { eyes: Eyes::Open, has_signal: true, ..Evidence::default() };
    let waiting = Evidence { is_model_undecided: true, ..seen };
    assert_eq!(drive.pass(10.0, |_| waiting).now(), (State::CannotTell, None));
}

#[test]
fn a_short_closure_sounds_the_alarm_until_the_eyes_open() {
    let mut drive = Drive::default();
    assert_eq!(drive.open(10.0).closed(2.0).now(), (State::Alarm, Some(EyesClosed)));
    assert_eq!(drive.open(0.25).now(), (State::Awake, None));
    assert_eq!(drive.alerts, [(10.25, EyesClosed)]);
}

#[test]
fn a_long_closure_escalates_and_then_needs_an_acknowledgement() {
    let mut drive = Drive::default();
    assert_eq!(drive.closed(20.0).open(30.0).now(), (State::Alarm, Some(EyesClosed6s)));
    assert_eq!(drive.alerts, [(0.25, EyesClosed), (3.0, EyesClosed3s), (6.0, EyesClosed6s)]);
    assert_eq!(drive.acknowledge().now(), (State::Awake, None));
}

#[test]
fn a_driver_who_acknowledges_and_sleeps_on_is_alarmed_again() {
    let mut drive = Drive::default();
    assert_eq!(drive.closed(2.0).acknowledge().now(), (State::Alarm, None));
    assert_eq!(drive.sleeps_on(5.0).alerts, [(0.25, EyesClosed), (7.0, EyesClosed3s)]);
}

#[test]
fn further_presses_silence_nothing_until_the_eyes_open() {
    let mut drive = Drive::default();
    drive.closed(2.0).acknowledge().sleeps_on(5.0);
    for _ in 0..20 {
        assert_eq!(drive.sleeps_on(1.0).acknowledge().now().1, Some(EyesClosed6s));
    }
    assert_eq!(drive.open(0.25).answer(Acknowledgement::Reflex).now(), (State::Awake, None));
}

#[test]
fn a_hold_ends_a_false_alarm_and_nudges_take_over_while_the_closure_stands() {
    let mut drive = Drive::default();
    drive.closed(2.0).acknowledge().sleeps_on(6.0).answer(Acknowledgement::Hold);
    assert_eq!(drive.sleeps_on(18.0).now(), (State::CannotTell, None));
    assert_eq!(drive.sleeps_on(1.0).now().1, Some(NoProof));
    assert_eq!(drive.answer(Acknowledgement::Reflex).sleeps_on(4.0).now().1, Some(NudgeUnanswered));
    assert_eq!(drive.open(1.0).closed(1.0).now().1, Some(EyesClosed));
}

#[test]
fn an_electrode_falling_off_does_not_clear_an_alarm_and_adds_nothing_to_its_length() {
    let mut drive = Drive::default();
    assert_eq!(drive.closed(2.0).bad_signal(30.0).now(), (State::Alarm, Some(NotSeenToOpen)));
    assert_eq!(drive.alerts, [(0.25, EyesClosed), (3.0, NotSeenToOpen), (7.0, NoUsableChannel)]);
    assert_eq!(drive.acknowledge().now().0, State::Fault);
}

#[test]
fn an_electrode_that_loosens_first_does_not_clear_it_either() {
    let mut drive = Drive::default();
    assert_eq!(drive.closed(2.0).open(1.5).bad_signal(0.25).now().1, Some(NotSeenToOpen));
    assert_eq!(Drive::default().closed(2.0).open(4.0).bad_signal(1.0).now().1, None);
}

#[test]
fn a_link_that_drops_after_the_eyes_have_opened_is_only_a_fault() {
    let mut drive = Drive::default();
    drive.closed(2.5).open(1.5).no_data(10.0);
    assert_eq!(drive.alerts, [(0.25, EyesClosed), (6.0, NoData)]);
}

#[test]
fn bad_signal_reads_cannot_tell_and_becomes_a_fault_after_five_seconds() {
    let mut drive = Drive::default();
    assert_eq!(drive.open(10.0).bad_signal(4.75).now(), (State::CannotTell, None));
    assert_eq!(drive.bad_signal(0.25).now(), (State::Fault, Some(NoUsableChannel)));
    assert_eq!(drive.open(2.0).now(), (State::Awake, None));
}

#[test]
fn glimpses_of_signal_do_not_hold_off_the_fault() {
    let mut drive = Drive::default();
    assert_eq!(drive.bad_signal(3.0).open(0.5).bad_signal(3.0).now().1, Some(NoUsableChannel));
}

#[test]
fn a_gap_is_one_fault_from_two_seconds_until_the_signal_is_back() {
    let mut drive = Drive::default();
    assert_eq!(
        drive.open(10.0).no_data(30.0).bad_signal(2.0).open(2.0).now(),
        (State::Awake, None)
    );
    assert_eq!(drive.alerts, [(12.0, NoData)]);
}

#[test]
fn an_acknowledged_fault_stays_on_screen_and_sounds_again() {
    let mut drive = Drive::default();
    assert_eq!(drive.bad_signal(6.0).acknowledge().bad_signal(59.0).now(), (State::Fault, None));
    assert_eq!(drive.bad_signal(1.0).now().1, Some(NoUsableChannel));
}

#[test]
fn an_advisory_is_not_repeated_within_minutes() {
    let mut drive = Drive::default();
    for _ in 0..4 {
        assert_eq!(drive.open(60.0).sees(Eyes::Open, 0.5, 60.0).now(), (State::Advisory, None));
    }
    assert_eq!(drive.alerts, [(60.25, DrowsinessRising), (420.25, DrowsinessRising)]);
}

#[test]
fn a_warning_sounds_until_acknowledged_and_returns_if_the_driver_stays_drowsy() {
    let mut drive = Drive::default();
    assert_eq!(drive.sees(Eyes::Open, 0.8, 10.0).open(10.0).now(), (State::Warning, Some(Drowsy)));
    assert_eq!(drive.acknowledge().sees(Eyes::Open, 0.8, 100.0).now(), (State::Warning, None));
    assert_eq!(drive.sees(Eyes::Open, 0.8, 20.0).now().1, Some(Drowsy));
}

#[test]
fn only_a_passed_check_earns_awake_and_the_alarm_sounds_without_one() {
    let failed = CheckState::Failed(crate::CheckFailure::NothingSeen);
    let unchecked = [CheckState::Unchecked, CheckState::Outdated].map(|it| (it, State::Unchecked));
    for (check, state) in unchecked.into_iter().chain([(failed, State::CannotTell)]) {
        let mut drive = Drive { check: Some(check), ..Drive::default() };
        assert_eq!(drive.open(10.0).now(), (state, None));
        assert_eq!(drive.closed(1.0).now(), (State::Alarm, Some(EyesClosed)));
    }
}

#[test]
fn a_cued_closure_starts_no_alarm_and_ends_none() {
    let mut drive = Drive { check: Some(CheckState::Running), ..Drive::default() };
    assert_eq!(drive.closed(8.0).now(), (State::Unchecked, None));
    let mut drive = Drive::default();
    drive.closed(1.0).check = Some(CheckState::Running);
    assert_eq!(drive.closed(1.0).now().1, Some(EyesClosed));
}
