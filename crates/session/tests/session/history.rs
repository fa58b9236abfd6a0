//! The page's compact history says what `wakeful analyze` would.

use wakeful_detect::{Analysis, Listener, Policy};
use wakeful_session::{History, Session, Settings};

fn json(history: &History) -> String {
    history.json().map(|piece| piece.expect("a piece of JSON")).collect()
}

#[test]
fn its_json_is_that_of_the_analysis_through_pages_and_gaps() {
    let (mut history, mut analysis) = (History::default(), Analysis::default());
    assert_eq!(json(&history), serde_json::to_string(&analysis).expect("JSON"));

    let mut session = Session::demo(1, Settings::default(), 0.0).expect("a session");
    let mut policy = Policy::new(Listener::Nobody);
    for poll in 0..4000 {
        for mut decision in session.poll(f64::from(poll) / 8.0).expect("an update").decisions {
            decision.time_s += if poll > 3000 { 1000.0 } else { 0.0 };
            decision.kss = (poll % 7 == 0).then_some(4.5);
            history.add(&decision);
            analysis.add(&decision);
            for alert in policy.update(decision.findings) {
                history.add_alert(alert);
                analysis.alerts.push(alert);
            }
        }
    }
    assert!(analysis.events.len() > 100 && !analysis.alerts.is_empty());
    assert!(json(&history) == serde_json::to_string(&analysis).expect("JSON"));
    for start_s in [0.0, 299.9, 300.25, 800.0] {
        let times = analysis.eyes_closed.iter().map(|it| it.time_s).filter(|&s| s >= start_s);
        assert!(history.steps_from(start_s).map(|step| step.0).eq(times), "from {start_s}");
    }
}
