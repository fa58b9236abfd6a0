use wakeful_detect::{Analysis, Level, Options, State, analyze};
use wakeful_recording::edf;
use wakeful_session::{Request, Scope, Session, Settings, Source, Update};
use wakeful_simulate::{Scenario, drive};

fn updates(source: Source, speed: f64) -> impl Iterator<Item = Update> {
    let mut session = Session::start(source, Settings::default(), 0.0).expect("a session");
    session.handle(Request::SetSpeed(speed), 0.0).expect("a new speed");
    (1..).map(move |poll| session.poll(f64::from(poll) * 0.033).expect("an update"))
}

#[test]
fn a_fast_replay_gives_exactly_what_analyze_gives_and_shows_the_last_samples() {
    let file = edf::write(&drive(5, Scenario::Demo, 200), edf::Format::Bdf).unwrap();
    let recording = edf::read(&file).unwrap().recording;
    let (mut analysis, mut scope) = (Analysis::default(), Scope::default());
    for update in updates(Source::File(file), 16.0) {
        update.decisions.iter().for_each(|decision| analysis.add(decision));
        scope.apply(&update);
        if update.ended {
            analysis.events.extend(update.ongoing_events);
            break;
        }
    }
    assert!(!analysis.alerts.is_empty());
    assert_eq!(analysis, analyze(&recording, &Options::default()).unwrap());
    assert!((scope.end_s() - 200.0).abs() < 1e-6);
    assert!(recording.channels[2].samples.ends_with(scope.traces()[2].samples(false)));
}

#[test]
fn the_demo_is_awake_then_sounds_an_alarm_within_a_minute_and_nothing_before_the_eyes_close() {
    for seed in 1..=8 {
        let minute: Vec<_> =
            updates(Source::Demo { seed }, 1.0).take((58.0 / 0.033) as usize).collect();
        assert!(minute.iter().any(|update| update.status.state == State::Awake), "seed {seed}");
        let first = minute
            .into_iter()
            .flat_map(|update| update.decisions)
            .flat_map(|decision| decision.alerts)
            .next();
        assert!(
            first.is_some_and(|a| a.level == Level::Alarm && a.time_s > 50.0),
            "seed {seed}: {first:?}"
        );
    }
}
