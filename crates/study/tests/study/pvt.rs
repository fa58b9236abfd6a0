use wakeful_study::pvt::{Length, Outcome, Pvt, Screen};

const FRAME_S: f64 = 1.0 / 64.0;

/// Someone who answers each stimulus after the next of these times. Also gives the intervals.
fn take(length: Length, times_ms: &[f64]) -> (Pvt, Vec<f64>, f64) {
    let (mut pvt, mut intervals_s) = (Pvt::new(length, 1, 0.0), Vec::new());
    let (mut now_s, mut answered_s) = (0.0, 0.0);
    loop {
        now_s += FRAME_S;
        match pvt.draw(now_s) {
            Screen::Finished => return (pvt, intervals_s, now_s),
            Screen::Counter(_) => {
                let time_ms = times_ms[intervals_s.len() % times_ms.len()];
                intervals_s.push(now_s - answered_s);
                now_s += time_ms / 1000.0;
                pvt.respond(now_s);
                answered_s = now_s;
            }
            _ => {}
        }
    }
}

#[test]
fn each_length_has_its_intervals_and_its_lapse() {
    for (length, shortest_s, longest_s, lapse_ms, total_s) in [
        (Length::TenMinutes, 2.0, 10.0, 500.0, 600.0),
        (Length::ThreeMinutes, 1.0, 4.0, 355.0, 180.0),
    ] {
        let (pvt, mut intervals_s, end_s) = take(length, &[lapse_ms - 1.0, lapse_ms + 1.0]);
        assert_eq!(pvt.summary().lapses, intervals_s.len() / 2);
        intervals_s.sort_by(f64::total_cmp);
        assert!((shortest_s..shortest_s + 0.5).contains(&intervals_s[0]));
        assert!((longest_s - 0.5..longest_s + FRAME_S).contains(intervals_s.last().unwrap()));
        assert!((total_s..total_s + 2.0).contains(&end_s));
    }
}

#[test]
fn a_guess_is_a_false_start_and_leaves_the_speed_alone() {
    let (pvt, intervals_s, _) = take(Length::ThreeMinutes, &[250.0, 99.0]);
    let summary = pvt.summary();
    assert_eq!(summary.false_starts, intervals_s.len() / 2);
    assert!(summary.to_string().ends_with("response speed 4.00/s, median 250 ms"), "{summary}");
}

#[test]
fn an_ignored_stimulus_is_a_lapse_and_an_interrupted_one_is_nothing() {
    let mut pvt = Pvt::new(Length::TenMinutes, 1, 0.0);
    pvt.respond(1.0);
    assert_eq!(pvt.draw(12.0), Screen::Counter(0.0));
    assert_eq!(pvt.draw(42.0), Screen::Feedback(Outcome::Lapse(30_000.0)));
    pvt.draw(53.0);
    pvt.interrupt(54.0);
    let summary = pvt.summary();
    assert_eq!(
        (summary.responses, summary.lapses, summary.false_starts, pvt.trials().len()),
        (1, 1, 1, 3)
    );
}
