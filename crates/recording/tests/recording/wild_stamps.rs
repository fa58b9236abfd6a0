//! A recording's length stays in proportion to its samples, whatever its time stamps say.

use wakeful_recording::{
    Annotation, Channel, ChannelInfo, Recording, edf,
    import::{Error, Options, Question},
};

use crate::opening::{open, try_open};

const EPOCH_S: f64 = 1.7e9;

fn table(heading: &str, rows: u32, stamp: impl Fn(u32) -> String) -> String {
    let rows: String = (0..rows).map(|row| format!("{},{row}\n", stamp(row))).collect();
    format!("{heading},O1\n{rows}")
}

fn answering(keeps_pauses: bool) -> Options {
    let mut options = Options::default();
    options.keeps_pauses = Some(keeps_pauses);
    options
}

#[test]
fn one_wild_time_at_the_start_the_middle_or_the_end_is_passed_over_and_named() {
    // Exact times, and times of arrival in bursts of ten.
    for burst in [1, 10] {
        for (wild_row, wild_s) in [0, 1, 700, 1498, 1499]
            .into_iter()
            .flat_map(|row| [0.0, EPOCH_S + 5e5, 1e30].map(|s| (row, s)))
        {
            let time_s = |row| {
                if row == wild_row {
                    wild_s
                } else {
                    EPOCH_S + f64::from(row / burst * burst) / 250.0
                }
            };
            let opened = open(table("timestamp", 1500, |row| format!("{:.3}", time_s(row))));
            let story = format!("{burst}, {wild_row}, {wild_s}: {:?}", opened.found);
            assert!(
                (opened.rate_hz() - 250.0).abs() < 3.0 && opened.samples[0].len() == 1500,
                "{story}"
            );
            assert!(
                opened.warns(&format!("line {}: a time stamp is far", wild_row + 2)),
                "{story}"
            );
            assert!(
                (opened.found.start.time.unwrap().unix_ms - 1_700_000_000_000).abs() < 5,
                "{story}"
            );
        }
    }
}

#[test]
fn a_wild_time_of_day_or_date_is_no_midnight() {
    for (date, wild) in [
        ("", "00:00:00.000"),
        ("2024-03-01 ", "1970-01-01 01:00:00.000"),
        ("2024-03-01 ", "2024-03-09 13:00:00.000"),
    ] {
        for wild_row in [0, 500] {
            let stamp = |row| format!("{date}13:00:{:02}.{:03}", row / 250, row % 250 * 4);
            let opened =
                open(table(
                    "time",
                    1000,
                    |row| if row == wild_row { wild.into() } else { stamp(row) },
                ));
            assert_eq!((opened.rate_hz(), opened.samples[0].len()), (250.0, 1000), "{wild}");
        }
    }
}

#[test]
fn a_clock_that_leaps_and_returns_loses_only_the_pause_within() {
    let time_s = |row| {
        f64::from(row) / 250.0
            + if row >= 410 { 2.0 } else { 0.0 }
            + if (400..420).contains(&row) { 2e5 } else { 0.0 }
    };
    let opened = open(table("time (s)", 1000, |row| format!("{:.3}", time_s(row))));
    assert_eq!(opened.lost(), (410..910).collect::<Vec<_>>());
    assert!(opened.warns("line 402"));
}

#[test]
fn an_openbci_file_that_begins_with_a_row_of_zeros_has_no_gap() {
    let row = |i: u64| {
        format!(
            "{}, {i}.5, {}, 12:00:{:02}.{:03}\n",
            i % 256,
            1_700_000_000_000 + i / 5 * 20,
            i / 250,
            i % 250 / 5 * 20
        )
    };
    let head = "%OpenBCI Raw EXG Data\n%Sample Rate = 250 Hz\nSample Index, EXG Channel 0, Timestamp, Timestamp (Formatted)\n";
    let opened = open(format!(
        "{head}0, 0.0, 0.0, 00:00:00.000\n{}",
        (0..2000).map(row).collect::<String>()
    ));
    assert_eq!(opened.samples[0].len(), 2001);
}

#[test]
fn a_wild_count_in_the_last_row_is_no_gap() {
    let text = table("# fs = 250\nindex", 1000, |row| {
        if row == 999 { 900_000_000 } else { row }.to_string()
    });
    assert_eq!(open(text).samples[0].len(), 1000);
}

#[test]
fn hours_between_seconds_of_signal_are_asked_about() {
    let text = table("time_ms", 2000, |row| (4 * row + row / 1000 * 7_200_000).to_string());
    let Err(Error::Ambiguous(Question::LongPause { place, hours })) =
        try_open(&text, &Options::default())
    else {
        panic!("no question");
    };
    assert_eq!((place.as_str(), hours.round()), ("line 1002", 2.0));
    assert_eq!(try_open(&text, &answering(true)).unwrap().lost().len(), 1_800_000);
    assert_eq!(
        try_open(&text, &answering(false)).unwrap().lost(),
        (1000..1250).collect::<Vec<_>>()
    );
}

/// Ten records of a discontinuous file at these onsets, with a mark half-way through the eighth.
fn discontinuous(onset_s: impl Fn(u32) -> u32) -> Vec<u8> {
    let channel = Channel::new(ChannelInfo::new("O1", 10.0, "uV"), vec![1.0; 100]);
    let room = Annotation::new(0.0, 0.0, &"x".repeat(60));
    let mut bytes =
        edf::write(&Recording::new(vec![channel], vec![room]), edf::Format::Edf).expect("a file");
    bytes[196] = b'D';
    bytes[88..109].copy_from_slice(b"Startdate 01-JAN-1985");
    let record_bytes = (bytes.len() - 768) / 10;
    for (record, bytes) in (0..).zip(bytes[768..].chunks_mut(record_bytes)) {
        let mark = format!("+{}.5\x14mark\x14", onset_s(record)).repeat((record == 7).into());
        let lists = format!("+{}\x14\x14\0{mark}", onset_s(record));
        bytes[20..].fill(0);
        bytes[20..][..lists.len()].copy_from_slice(lists.as_bytes());
    }
    bytes
}

#[test]
fn one_wild_data_record_is_passed_over_and_the_annotations_keep_their_samples() {
    for (wild_record, wild_s) in
        [0, 1, 4, 8, 9].into_iter().flat_map(|record| [0, 900_000].map(|s| (record, s)))
    {
        let opened =
            open(discontinuous(
                |record| if record == wild_record { wild_s } else { 200_000 + record },
            ));
        assert_eq!(
            (opened.samples[0].len(), &opened.found.annotations[..]),
            (100, &[Annotation::new(7.5, 0.0, "mark")][..])
        );
        assert_eq!(opened.found.start.time.unwrap().to_string(), "1985-01-03T07:33:20.000");
        assert!(opened.warns(&format!("data record {}: a time stamp", wild_record + 1)));
    }
}

#[test]
fn hours_between_data_records_are_asked_about() {
    let bytes = discontinuous(|record| record + record / 5 * 7200);
    assert!(
        try_open(&bytes, &Options::default())
            .err()
            .unwrap()
            .to_string()
            .starts_with("data record 6")
    );
    for (keeps, pause_s) in [(true, 7200.0), (false, 1.0)] {
        let found = try_open(&bytes, &answering(keeps)).unwrap().found;
        assert_eq!(
            (found.duration_s(), found.annotations[0].onset_s),
            (10.0 + pause_s, 7.5 + pause_s)
        );
    }
}
