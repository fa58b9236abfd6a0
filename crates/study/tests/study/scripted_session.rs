//! A session whose every blink, closure, rating and response is known, and each cell of its tables.

use std::{collections::BTreeMap, f64::consts::PI, io::Cursor};

use wakeful_recording::{
    ChannelInfo, StartTime,
    export::{self, Format},
    log::{ClockReading, Mark, MarkKind, Output, Start, Study, Writer},
    roster::{Member, Roster},
};
use wakeful_study::{
    report::report,
    tables::{Method, Table, Tables},
};

use crate::written_log::{RATE_HZ, event, open, sine};

const SECONDS: u32 = 400;
/// 2027-01-01, at noon in UTC.
const START_S: f64 = 1_798_804_800.0;
const BLINK_UV: f64 = 200.0;
const CLOSING_S: f64 = 0.1;
const OPENING_S: f64 = 0.2;
/// The last of them is in the span that is marked as bad.
const BLINKS_S: [f64; 8] = [4.0, 22.0, 26.0, 40.0, 64.0, 120.0, 210.0, 95.0];

fn marks() -> Vec<Mark> {
    use MarkKind::{Alert, Answer, Cue, DriveResumed, Kss, Marker, Note, PvtTrial};
    let at = |kind, onset_s, text| Mark::new(kind, onset_s, 0.0, text, None);
    let trial = |onset_s, text, ms| Mark::new(PvtTrial, onset_s, 0.0, text, ms);
    let mut marks = vec![
        Mark::new(Cue, 10.0, 6.0, "closure check", None),
        event("closure", 10.2, 6.2),
        Mark::new(Kss, 30.0, 1.0, "", Some(3.0)),
        Mark::new(Answer, 30.0, 1.0, "digit", None),
        event("closure", 51.0, 7.0),
        at(Alert, 52.0, "alarm, eyes closed"),
        at(Alert, 54.0, "alarm, eyes closed for 3 s"),
        at(Alert, 57.0, "alarm, eyes closed for 6 s"),
        event("artefact", 70.0, 10.0),
        Mark::new(Marker, 80.0, 20.0, "BAD_talking", None),
        event("closure", 85.0, 3.0),
        at(Alert, 86.0, "alarm, eyes closed"),
        event("rolling", 102.0, 3.5),
        at(Alert, 110.0, "nudge, no proof of open eyes"),
        at(Alert, 125.0, "warning, drowsy"),
        Mark::new(Kss, 130.0, 0.25, "", Some(8.0)),
        Mark::new(Kss, 130.5, 0.25, "", None),
        trial(135.0, "lapse", Some(900.0)),
        Mark::new(DriveResumed, 140.0, 5.0, "", None),
        trial(150.0, "response", Some(250.0)),
        trial(153.0, "lapse", Some(500.0)),
        trial(155.0, "false start", None),
        at(Note, 160.0, "3-minute PVT: responses 2"),
        trial(170.0, "response", Some(300.0)),
        at(Note, 175.0, "3-minute PVT, ended early: responses 1"),
        Mark::new(Cue, 200.0, 60.0, "eyes open", None),
        Mark::new(Cue, 260.0, 120.0, "eyes closed", None),
        // The participant sleeps on for 4 s beyond the time that the cue allows.
        event("closure", 260.3, 125.7),
        at(Note, 385.0, "Karolinska Drowsiness Test, 60 s open and 120 s closed: O1"),
        event("closure", 391.0, 3.0),
        at(Alert, 392.0, "alarm, eyes closed"),
    ];
    // The engine's times are coarse, and must not get into the measures.
    marks.extend(BLINKS_S.map(|onset_s| event("blink", onset_s + 0.0625, 0.1875)));
    marks
}

/// Upside down and with an offset, as a board may give it. Each stroke is half a cosine.
fn eog(time_s: f64) -> f32 {
    let lid = |onset_s: f64| match time_s - onset_s {
        into_s @ 0.0..CLOSING_S => 1.0 - (PI * into_s / CLOSING_S).cos(),
        into_s if (CLOSING_S..CLOSING_S + OPENING_S).contains(&into_s) => {
            1.0 + (PI * (into_s - CLOSING_S) / OPENING_S).cos()
        }
        _ => 0.0,
    };
    (5000.0 - BLINK_UV / 2.0 * BLINKS_S.into_iter().map(lid).sum::<f64>()) as f32
}

/// Theta has a power of 2. Alpha has 2, then 8 and 18 in the two closed minutes.
fn eeg(time_s: f64) -> f32 {
    let alpha = match time_s {
        260.0..320.0 => 4.0,
        320.0..380.0 => 6.0,
        _ => 2.0,
    };
    let artefact = if (70.0..100.0).contains(&time_s) { 100.0 } else { 0.0 };
    // A signal that repeats itself would be a fault.
    let trace = 0.02 * sine(17.0 + time_s / 100.0, time_s);
    alpha * sine(10.0, time_s) + 2.0 * sine(6.0, time_s) + artefact * sine(2.0, time_s) + trace
}

/// A second of the board's lasts `time_scale` seconds.
fn log(time_scale: f64) -> Vec<u8> {
    let write = || {
        let start = Start::new(StartTime::new(1000 * START_S as i64, 60), "", true);
        let mut writer = Writer::new(Vec::new(), &start)?;
        writer.study(&Study::new("P01", "rested", ""))?;
        writer.settings(0.0, r#"{"settings": {"mains": "50", "sensitivity": "low"}}"#)?;
        let models = r#"[{"task": "eye-events", "crc32": "0000abcd"}]"#;
        writer
            .model(0.0, &format!(r#"{{"wakeful": "9", "detector": "cnn", "models": {models}}}"#))?;
        writer.layout(0.0, &["EOG V", "O1"].map(|name| ChannelInfo::new(name, RATE_HZ, "uV")))?;
        let times_s = || (0..SECONDS * RATE_HZ as u32).map(|index| f64::from(index) / RATE_HZ);
        writer.samples(&[times_s().map(eog).collect::<Vec<_>>(), times_s().map(eeg).collect()])?;
        marks().iter().try_for_each(|mark| writer.mark(mark))?;
        for time_s in (0..4 * SECONDS).map(|step| f64::from(step) / 4.0) {
            // The eyes are still for too long here, on a signal that would show a blink.
            let eyes_closed = (!(106.0..120.0).contains(&time_s)).then_some(0.0);
            writer.output(&Output::new(
                time_s,
                eyes_closed,
                Some(0.25),
                "awake",
                vec!["good".into(); 2],
            ))?;
            if time_s % 10.0 == 0.0 {
                writer.clock(ClockReading { time_s, unix_s: START_S + time_scale * time_s })?;
            }
        }
        writer.finish()
    };
    write().expect("a log")
}

fn tables(file: &[u8]) -> Tables {
    let mut source = open(file);
    let roster = Roster::new(&[Member::new("", &source.description().study, None, 0.0)]);
    let baseline = Some("Rested".into());
    let mut tables = Tables::new(Method { epoch_s: Some(200.0), baseline, ..Method::default() });
    let warnings = tables.add("a", &mut source, &roster.places[0], |_| {});
    assert_eq!(warnings.expect("a recording"), [""; 0]);
    tables
}

/// Each line of `script` is a column's name and its cells, or one cell that every row has. A cell
/// may be a quotient, and `~` allows the 3% by which a measured signal differs from its formula.
fn assert_every_cell(table: &str, rows: usize, script: &[&str]) {
    let found: Vec<BTreeMap<String, String>> = csv::Reader::from_reader(table.as_bytes())
        .deserialize()
        .map(|row| row.expect("a row"))
        .collect();
    let shared = "participant: P01\n session: 1\n condition: rested\n simulated: 1\n recording: a";
    let lines = script.iter().chain([&shared]).flat_map(|lines| lines.lines());
    let expected: BTreeMap<&str, &str> =
        lines.filter_map(|line| line.trim().split_once(':')).collect();
    assert_eq!(found.len(), rows, "{table}");
    assert_eq!(Vec::from_iter(found[0].keys()), Vec::from_iter(expected.keys()));
    for (column, cells) in expected {
        for (row, cell) in found.iter().zip(cells.split('|').map(str::trim).cycle()) {
            let (dividend, divisor) = cell
                .trim_start_matches('~')
                .split_once('/')
                .unwrap_or((cell.trim_start_matches('~'), "1"));
            let is_right =
                match (row[column].parse::<f64>(), dividend.parse::<f64>(), divisor.parse::<f64>())
                {
                    (Ok(value), Ok(dividend), Ok(divisor)) => {
                        let wanted = dividend / divisor;
                        let allowed =
                            if cell.starts_with('~') { 0.03 * wanted.max(0.03) } else { 1e-6 };
                        (value - wanted).abs() <= allowed
                    }
                    _ => row[column] == cell,
                };
            assert!(is_right, "{column} is not {cell:?} in {row:?}");
        }
    }
}

const MADE_BY: &str = "
    eeg_channel: O1
    baseline: 1
    version: 9
    detector: cnn
    models: eye-events:0000abcd
    settings: mains=50 sensitivity=low";

/// Where there is a blink, and an EEG that was not left out.
const STEADY: &str = "
    drowsiness_index: 0.25
    blink_duration_s: ~0.15
    blink_amplitude: ~200
    blink_closing_avr_s: ~0.2/3.1416
    blink_opening_avr_s: ~0.4/3.1416
    delta_share: ~0
    theta_share: ~0.5
    alpha_share: ~0.5
    beta_share: ~0";

#[test]
fn each_rating_has_the_measures_of_its_window() {
    let script = "
        time_s: 30 | 130 | 130.5
        utc: 2027-01-01T12:00:30.000Z | 2027-01-01T12:02:10.000Z | 2027-01-01T12:02:10.500Z
        kss: 3 | 8 |
        missed: 0 | 0 | 1
        answer_s: 1 | 0.25 |
        answered_by: digit | |
        window_s: 30 | 100 | 0.5
        left_out_share: 8.5/30 | 0.3 | 0
        cannot_tell_share: 0 | 14/70 | 0
        perclos: 0 | 7/56 |
        closures: 0 | 1 |
        longest_closure_s: 0 | 7 |
        slow_eye_movement_share: 0 | 3.5/70 |
        blink_rate_per_min: 180/21.5 | 180/70 |
        alarms: 0 | 1 | 0
        nudges: 0 | 1 | 0
        warned: 0 | 1 |
        pvt_test: 2
        pvt_offset_s: 120 | 20 | 19.5
        pvt_responses: 2
        pvt_lapses: 1
        pvt_false_starts: 1
        pvt_median_ms: 375
        pvt_speed_per_s: 3";
    let twice = |line: &str| format!("{line} | {} |\n", line.split_once(':').map_or("", |it| it.1));
    let steady: String = STEADY.lines().skip(1).map(twice).collect();
    assert_every_cell(&tables(&log(1.0)).csv(Table::Ratings), 3, &[script, &steady, MADE_BY]);
}

#[test]
fn the_session_and_its_epochs_have_what_follows_the_last_rating() {
    let tables = tables(&log(1.0));
    let session = "
        time_s: 0
        utc: 2027-01-01T12:00:00.000Z
        window_s: 400
        left_out_share: 161/400
        cannot_tell_share: 14/239
        perclos: 14/225
        closures: 3
        longest_closure_s: 7
        slow_eye_movement_share: 3.5/239
        blink_rate_per_min: 420/239
        alarms: 2
        nudges: 1
        warned: 1";
    assert_every_cell(&tables.csv(Table::Sessions), 1, &[session, STEADY, MADE_BY]);
    let epochs = "
        time_s: 0 | 200
        utc: 2027-01-01T12:00:00.000Z | 2027-01-01T12:03:20.000Z
        window_s: 200
        left_out_share: 38.5/200 | 122.5/200
        cannot_tell_share: 14/161.5 | 0
        perclos: 7/147.5 | 7/77.5
        closures: 1 | 2
        longest_closure_s: 7 | 4
        slow_eye_movement_share: 3.5/161.5 | 0
        blink_rate_per_min: 360/161.5 | 60/77.5
        alarms: 1
        nudges: 1 | 0
        warned: 1 | 0
        delta_power_O1: ~0
        theta_power_O1: ~2
        alpha_power_O1: ~2
        beta_power_O1: ~0";
    // The blinks' own spectrum has no formula here, so the EOG's four columns are left out.
    let table = tables.csv(Table::Features);
    let place = table.split(',').position(|name| name == "delta_power_EOG V").unwrap();
    let without_eog = |line: &str| {
        let cells: Vec<&str> = line.split(',').collect();
        [&cells[..place], &cells[place + 4..]].concat().join(",") + "\n"
    };
    assert_every_cell(
        &table.lines().map(without_eog).collect::<String>(),
        2,
        &[epochs, STEADY, MADE_BY],
    );
}

#[test]
fn each_blink_is_measured_on_the_signal() {
    let table = tables(&log(1.0)).csv(Table::Blinks);
    let mut script = String::from(
        "duration_s: ~0.15
         amplitude: ~200
         closing_speed: ~3142
         opening_speed: ~1571
         closing_avr_s: ~0.2/3.1416
         opening_avr_s: ~0.4/3.1416
         channel: EOG V
         unit: uV",
    );
    let (mut onsets, mut times_utc) = (Vec::new(), Vec::new());
    for (line, onset_s) in table.lines().skip(1).zip(BLINKS_S) {
        let found_s = line.split(',').nth(3).unwrap();
        assert!(
            (found_s.parse::<f64>().unwrap() - onset_s - CLOSING_S / 2.0).abs() < 0.5 / RATE_HZ
        );
        onsets.push(found_s);
        times_utc.push(format!(
            "2027-01-01T12:{:02}:{:02}.050Z",
            onset_s as u32 / 60,
            onset_s as u32 % 60
        ));
    }
    script += &format!("\nonset_s: {}\nutc: {}", onsets.join("|"), times_utc.join("|"));
    assert_every_cell(&table, 7, &[&script]);
}

#[test]
fn a_vigilance_test_that_was_broken_off_is_a_test_of_its_own_and_says_so() {
    let script = "
        time_s: 135 | 150 | 153 | 155 | 170
        test: 1 | 2 | 2 | 2 | 3
        trial: 1 | 1 | 2 | 3 | 1
        outcome: lapse | response | lapse | false start | response
        response_ms: 900 | 250 | 500 | | 300
        complete: 0 | 1 | 1 | 1 | 0";
    let times =
        ["2:15", "2:30", "2:33", "2:35", "2:50"].map(|it| format!("2027-01-01T12:0{it}.000Z"));
    let utc = format!("utc: {}", times.join("|"));
    assert_every_cell(&tables(&log(1.0)).csv(Table::Pvt), 5, &[script, &utc]);
}

#[test]
fn an_eeg_test_is_tabled_by_minute_from_the_log_and_from_its_export() {
    let script = "
        time_s: 202 | 262 | 320
        utc: 2027-01-01T12:03:22.000Z | 2027-01-01T12:04:22.000Z | 2027-01-01T12:05:20.000Z
        test: 1
        kind: kdt
        block: 1 | 2 | 2
        eyes: open | closed | closed
        minute: 1 | 1 | 2
        window_s: 58 | 58 | 60
        left_out_share: 0
        eeg_channel: O1
        theta_power: ~2
        alpha_power: ~2 | ~8 | ~18";
    for file in [log(1.0), exported(&log(1.0), Format::Bdf)] {
        assert_every_cell(&tables(&file).csv(Table::EegTests), 3, &[script]);
    }
}

fn exported(log: &[u8], format: Format) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    export::write(&mut open(log), format, &mut file, |_| {}).expect("an export");
    file.into_inner()
}

#[test]
fn an_export_keeps_its_check_and_calls_no_cued_closure_a_finding() {
    let source = open(&exported(&log(1.0), Format::Edf));
    let found = source.description();
    assert_eq!(found.closure_checks, vec![10.0..16.0; 1]);
    let closures = found.annotations.iter().filter(|it| it.text == "detected: closure");
    assert_eq!(closures.map(|it| it.onset_s).collect::<Vec<_>>(), [51.0, 85.0, 382.0, 391.0]);
}

#[test]
fn a_clock_that_is_two_percent_fast_is_put_right_in_tables_and_exports() {
    let log = log(0.98);
    let table = tables(&log).csv(Table::Ratings);
    let row: Vec<&str> = table.lines().nth(2).unwrap().split(',').collect();
    assert!(row[3] == "127.4" && row.contains(&"2027-01-01T12:02:07.400Z"), "{row:?}");
    assert!((row[6].parse::<f64>().unwrap() - 180.0 / 70.0 / 0.98).abs() < 0.02, "{row:?}");

    let source = open(&exported(&log, Format::Bdf));
    let found = source.description();
    assert!((found.channels[0].rate_hz - RATE_HZ / 0.98).abs() < 1e-3, "{:?}", found.channels);
    let rating = found.annotations.iter().find(|it| it.text == "KSS 8").unwrap();
    assert_eq!(source.utc(rating.onset_s).unwrap(), "2027-01-01T12:02:07.400Z");
}

#[test]
fn the_recordings_report_counts_each_alarm_once_and_draws_a_closure_of_the_persons_own() {
    let report = report(&mut open(&log(1.0))).unwrap();
    assert_eq!(report.alarms_s, [52.0, 86.0, 392.0]);
    assert!(report.counts.contains(&("closure".into(), 4)), "{:?}", report.counts);
    assert_eq!(report.closure.unwrap().span_s, 51.0..58.0);
    assert!((report.blinks.unwrap().mean.duration_s - 0.15).abs() < 0.005);
}
