//! The ratings table and the PVT table.

use std::collections::BTreeMap;

use wakeful_recording::{
    log::{Mark, MarkKind, Study},
    roster::{Member, Roster},
};
use wakeful_study::{
    group::GroupReport,
    tables::{Method, Table, Tables, read_observations},
};

use crate::written_log::{event, log, open, rating, sine};

fn rows(table: &str) -> Vec<BTreeMap<String, String>> {
    csv::Reader::from_reader(table.as_bytes())
        .deserialize()
        .map(|row| row.expect("a row"))
        .collect()
}

fn cells(table: &str, columns: &str) -> Vec<String> {
    let chosen = |row: &BTreeMap<String, String>| {
        columns.split(' ').map(|name| row[name].as_str()).collect::<Vec<_>>().join("|")
    };
    rows(table).iter().map(chosen).collect()
}

fn tables() -> Tables {
    let trial = |onset_s, text, ms| Mark::new(MarkKind::PvtTrial, onset_s, 0.0, text, ms);
    let marks = [
        event("blink", 30.0, 0.2),
        event("blink", 40.0, 0.4),
        event("closure", 50.0, 6.0),
        event("closure", 60.0, 9.0),
        Mark::new(MarkKind::Verdict, 60.0, 9.0, "closure", Some(0.0)),
        event("closure", 98.0, 4.0),
        rating(100.0, Some(3.0)),
        Mark::new(MarkKind::Marker, 100.0, 2.0, "answer: key", None),
        trial(110.0, "response", Some(250.0)),
        trial(115.0, "false start", None),
        trial(120.0, "lapse", Some(1000.0)),
        rating(200.0, None),
        trial(480.0, "response", Some(400.0)),
        rating(500.0, Some(8.0)),
    ];
    let index = |time_s| (20.0..250.0).contains(&time_s).then_some(0.25);
    let mut source = open(&log(510, &marks, |time_s| sine(10.0, time_s), index));
    let roster = Roster::new(&[Member::new("", &Study::new("=Zoë,1", "rested", ""), None, 0.0)]);
    let mut tables = Tables::new(Method::default());
    let warnings = tables.add("a", &mut source, &roster.places[0], |_| {});
    assert_eq!(warnings.expect("a recording"), [""; 0]);
    tables
}

#[test]
fn each_prompt_has_the_measures_of_the_time_before_it() {
    let table = tables().csv(Table::Ratings);
    let prompts =
        cells(&table, "time_s kss missed window_s cannot_tell_share answer_s answered_by");
    assert_eq!(prompts, ["100|3|0|100|0.2|2|key", "200||1|100|0||", "500|8|0|300|0.833333|2|"]);
    // 6 s and 2 s closed of the 80 s that could be told; the closure judged wrong does not count.
    let eyes = cells(&table, "perclos closures blink_rate_per_min drowsiness_index");
    assert_eq!(eyes, ["0.1|2|1.5|0.25", "0.02|1|0|0.25", "|||"]);
    let tests = cells(&table, "pvt_test pvt_offset_s pvt_lapses pvt_false_starts pvt_speed_per_s");
    assert_eq!(tests, ["1|10|1|1|2.5", "1|-90|1|1|2.5", "2|-20|0|0|2.5"]);
    assert!(rows(&table)[0]["alpha_share"].parse::<f64>().unwrap() > 0.99);
}

#[test]
fn each_trial_has_a_row_and_each_column_a_description() {
    let tables = tables();
    let trials = cells(&tables.csv(Table::Pvt), "test trial outcome response_ms");
    assert_eq!(
        trials,
        ["1|1|response|250", "1|2|false start|", "1|3|lapse|1000", "2|1|response|400"]
    );
    let described = cells(&tables.columns_csv(&Table::ALL), "table column");
    for table in Table::ALL {
        let csv = tables.csv(table);
        let mut heading = csv.trim_start_matches('\u{feff}').lines().next().unwrap().split(',');
        assert!(heading.all(|column| described.contains(&format!("{}|{column}", table.name()))));
    }
}

#[test]
fn the_table_is_read_back_and_a_bad_cell_is_named() {
    let (tables, table) = (tables(), tables().csv(Table::Ratings));
    assert_eq!(rows(&table)[0]["participant"], "'=Zoë,1");
    assert_eq!(read_observations(table.as_bytes()).unwrap(), tables.observations());
    let error = read_observations(table.replace(",500,8,", ",500,80,").as_bytes()).unwrap_err();
    assert_eq!(error.to_string(), "line 4: kss is \"80\", and should be from 1 to 9");
}

#[test]
fn a_rating_that_spans_its_recording_has_the_measures_of_that_span() {
    let marks = [Mark::new(MarkKind::Kss, 0.0, 100.0, "", Some(7.0)), event("closure", 50.0, 5.0)];
    let mut source = open(&log(100, &marks, |time_s| sine(10.0, time_s), |_| Some(0.5)));
    let roster = Roster::new(&[Member::new("a", &Study::default(), None, 0.0)]);
    let mut tables = Tables::new(Method::default());
    tables.add("a", &mut source, &roster.places[0], |_| {}).unwrap();
    let table = tables.csv(Table::Ratings);
    assert_eq!(cells(&table, "window_s perclos drowsiness_index answer_s"), ["100|0.05|0.5|"]);
}

/// Each session is a condition, and its ratings. A `w` after one is a warning before it.
fn report_of(baseline: &str, sessions: &[(&str, &str)]) -> GroupReport {
    let mut table =
        "participant,session,condition,baseline,time_s,kss,warned,drowsiness_index\n".to_owned();
    for (session, (condition, ratings)) in sessions.iter().enumerate() {
        let is_baseline = u8::from(*condition == baseline);
        for (time_s, rating) in ratings.split(' ').enumerate() {
            let (kss, warned) = (&rating[..1], u8::from(rating.ends_with('w')));
            table += &format!("P01,{session},{condition},{is_baseline},{time_s},{kss},{warned},\n");
        }
    }
    GroupReport::new(&read_observations(table.as_bytes()).expect("a table"))
}

#[test]
fn the_baseline_is_the_planned_condition_and_never_the_lack_of_one() {
    let sessions = [("", "5"), ("tired", "7"), ("deprived", "8"), ("rested", "3")];
    let order = |baseline| -> Vec<String> {
        report_of(baseline, &sessions).conditions.into_iter().map(|it| it.name).collect()
    };
    assert_eq!(order("rested"), ["rested", "deprived", "tired", ""]);
    assert_eq!(order("unplanned"), ["tired", "deprived", "rested", ""]);
}

#[test]
fn a_warning_is_due_at_eight_and_allowed_at_seven_once_in_each_episode() {
    let sessions = [("a", "5 7 8w 9 9 6w 5 7 7 5 7w 4 4w 4w 3 8"), ("a", "8w 8")];
    let episodes = report_of("a", &sessions).participants[0].episodes;
    assert_eq!((episodes.warned, episodes.missed, episodes.false_warnings), (3, 1, 1));
}
