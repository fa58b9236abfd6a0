use wakeful_detect::{Analysis, Level, Options, State, analyze};
use wakeful_recording::edf;
use wakeful_session::{Origin, Request, Scope, Session, Settings, Source};
use wakeful_simulate::{Scenario, drive};

use crate::joined::Joined;

fn started(source: Source, origin: Origin) -> Joined {
    let session = Session::start(source, Settings::default(), 0.0).expect("a session");
    Joined::new(session, origin, Settings::default())
}

#[test]
fn a_fast_replay_gives_exactly_what_analyze_gives_and_shows_the_last_samples() {
    let file = edf::write(&drive(5, Scenario::Demo, 200), edf::Format::Bdf).unwrap();
    let recording = edf::read(&file).unwrap().recording;
    let (mut analysis, mut scope) = (Analysis::default(), Scope::default());
    let mut joined = started(Source::File(file), Origin::File(String::new()));
    joined.ask(Request::SetSpeed(16.0), 0.0);
    for poll in 1.. {
        let update = joined.poll(f64::from(poll) * 0.033).update;
        update.decisions.iter().for_each(|decision| analysis.add(decision));
        scope.apply(&update);
        if update.ended {
            analysis.events.extend(update.ongoing_events);
            break;
        }
    }
    analysis.alerts = joined.drive.logbook.history.alerts().into();
    assert!(!analysis.alerts.is_empty());
    assert_eq!(analysis, analyze(&recording, &Options::default()).unwrap());
    assert!((scope.end_s() - 200.0).abs() < 1e-6);
    assert!(recording.channels[2].samples.ends_with(scope.traces()[2].samples(false)));
}

#[test]
fn the_demo_is_awake_then_sounds_an_alarm_within_a_minute_and_nothing_before_the_eyes_close() {
    for seed in 1..=8 {
        let mut joined = started(Source::Demo { seed }, Origin::Demo);
        let minute: Vec<_> = (1..1750).map(|poll| joined.poll(f64::from(poll) * 0.033)).collect();
        assert!(minute.iter().any(|update| update.status.state == State::Awake), "seed {seed}");
        let first = joined.drive.logbook.history.alerts().first();
        assert!(
            first.is_some_and(|a| a.level == Level::Alarm && a.time_s > 50.0),
            "seed {seed}: {first:?}"
        );
    }
}
