//! Tables of text, as people and programs write them.

use crate::opening::{at_rate, open, try_open};
use proptest::{prelude::*, test_runner::RngSeed};
use wakeful_recording::{
    Annotation, Role,
    import::{CodePage, Error, Options, Question, TimeUnit},
};

const CLEAN: &str =
    "time,EEG O1 (µV),EOG V,marker\n0.000,1.5,-20,\n0.004,1234.25,,müde\n0.008,-0.5,7,\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn question(text: &str, options: &Options) -> Option<Question> {
    match try_open(text, options) {
        Err(Error::Ambiguous(question)) => Some(question),
        _ => None,
    }
}

#[test]
fn a_table_reads_the_same_however_it_was_saved() {
    let german = CLEAN.replace(',', ";").replace('.', ",");
    let quoted = CLEAN.replace(',', "\",\"").replace('\n', "\"\n\"");
    let forms: [Vec<u8>; 16] = [
        CLEAN.into(),
        format!("\u{feff}{}", CLEAN.replace('\n', "\r\n")).into(),
        CLEAN.replace('\n', "\r").trim_end().into(),
        utf16(&format!("\u{feff}{}", CLEAN.replace(',', "\t")), u16::to_le_bytes),
        utf16(CLEAN, u16::to_be_bytes),
        CLEAN.chars().map(|c| c as u8).collect(),
        german.clone().into(),
        german.replace("1234", "1.234").into(),
        format!("sep=;\nMessung 3;;;\n2024;;;\n;;;\n{german};;;\n\n").into(),
        CLEAN.replace('\n', "\n\n").into(),
        CLEAN.replace(',', " , ").replace("-20", "−20").into(),
        CLEAN.replace("1234.25", "\"1,234.25\"").replace(",,", ",NaN,").into(),
        format!("\"{}", quoted.trim_end_matches('"').replace("EOG V", "EOG\nV")).into(),
        CLEAN.replace("time", "TIME").replace("marker", "Marker").replace("µV", "ΜV").into(),
        CLEAN.replace(" (µV)", "").replacen('\n', "\ns,µV,-,-\n", 1).into(),
        format!("# {}", CLEAN.replace(",,", ",#DIV/0!,")).into(),
    ];
    for form in forms {
        let (opened, text) = (open(&form), String::from_utf8_lossy(&form));
        assert_eq!((opened.names(), opened.rate_hz()), (vec!["EEG O1", "EOG V"], 250.0), "{text}");
        assert_eq!(
            format!("{:?}", opened.samples),
            "[[1.5, 1234.25, -0.5], [-20.0, NaN, 7.0]]",
            "{text}"
        );
        assert_eq!(opened.found.channels[0].unit, "µV", "{text}");
        assert_eq!(opened.found.annotations, [Annotation::new(0.004, 0.0, "müde")], "{text}");
    }
}

#[test]
fn a_code_page_is_assumed_aloud_or_can_be_given() {
    let file = b"\xc0\n1\n2\n";
    let mut options = at_rate(100.0);
    assert!(try_open(file, &options).unwrap().warns("Windows-1252"));
    options.code_page = Some(CodePage::new(|_| "А".into()));
    let opened = try_open(file, &options).unwrap();
    assert_eq!((opened.names(), opened.found.warnings.len()), (vec!["А"], 0));
}

#[test]
fn what_is_ambiguous_is_asked_and_each_answer_is_followed() {
    let mut options = Options::default();
    assert_eq!(question("a,b\n1,5\n2,3\n", &options), Some(Question::Rate));

    let lone = "250\n512\n498\n";
    assert_eq!(question(lone, &options), Some(Question::FirstNumber { line: 1, first: 250.0 }));
    assert!(try_open(lone, &at_rate(250.0)).unwrap().warns("is taken for a sample"));
    options.first_is_rate = true;
    let opened = try_open(lone, &options).unwrap();
    assert_eq!((opened.rate_hz(), opened.samples), (250.0, vec![vec![512.0, 498.0]]));

    let (timed, mut options) = ("time,O1\n0,5\n4,3\n8,9\n", Options::default());
    assert_eq!(
        question(timed, &options),
        Some(Question::TimeUnit { column: "time".into(), step: 4.0 })
    );
    assert_eq!(try_open(timed, &at_rate(250.0)).unwrap().samples, [[5.0, 3.0, 9.0]]);
    options.time_unit = Some(TimeUnit::Milliseconds);
    assert_eq!(try_open(timed, &options).unwrap().rate_hz(), 250.0);

    let (pairs, mut options) = ("51,5\n49,2\n50,7\n", at_rate(100.0));
    assert_eq!(
        question(pairs, &options),
        Some(Question::DecimalComma { line: 1, example: "51,5".into() })
    );
    options.decimal_comma = Some(true);
    assert_eq!(try_open(pairs, &options).unwrap().samples, [[51.5, 49.2, 50.7]]);
    options.decimal_comma = Some(false);
    assert_eq!(try_open(pairs, &options).unwrap().samples[1], [5.0, 2.0, 7.0]);
}

#[test]
fn a_serial_monitor_log_opens_with_or_without_stamps_and_labels() {
    let rows: [fn(usize, usize) -> String; 4] = [
        |a, b| format!("{a},{b}"),
        |a, b| format!("{a} {b}"),
        |a, b| format!("EEG O1:{a},EOG:{b}"),
        |a, b| format!("A0 = {a} mV\tA1 = {b} mV"),
    ];
    let values = |i: usize| (500 + i * 37 % 101, 300 + i * 53 % 97);
    for (row, is_stamped) in rows.into_iter().flat_map(|row| [(row, true), (row, false)]) {
        let mut lines: Vec<String> = (0..2500).map(values).map(|(a, b)| row(a, b)).collect();
        lines.insert(0, "Starting at 115200 baud...".into());
        lines.insert(900, "Leads off!".into());
        // Lines arrive eight at a time, across midnight.
        let stamp = |i: usize| {
            let ms = (86_395_000 + i / 8 * 32) % 86_400_000;
            format!(
                "{:02}:{:02}:{:02}.{:03} -> ",
                ms / 3_600_000,
                ms / 60_000 % 60,
                ms / 1000 % 60,
                ms % 1000
            )
        };
        let line = |(i, line)| {
            if is_stamped { format!("{}{line}\n", stamp(i)) } else { format!("{line}\n") }
        };
        let text: String = lines.iter().enumerate().map(line).collect();
        let opened =
            if is_stamped { open(&text) } else { try_open(&text, &at_rate(250.0)).unwrap() };
        assert_eq!((opened.rate_hz(), opened.samples.len()), (250.0, 2), "{}", &text[..200]);
        assert!(opened.samples[1].iter().copied().eq((0..2500).map(|i| values(i).1 as f32)));
        assert!(opened.warns("line 901: a line of text"));
    }
}

#[test]
fn a_bad_row_is_a_gap_that_is_reported_and_keeps_its_time() {
    let opened = try_open("O1,O2\nERR,1\n2.5,3\n4x,5\n6,78,9\n1.5\n7,8", &at_rate(100.0)).unwrap();
    assert_eq!((opened.names(), opened.lost()), (vec!["O1", "O2"], vec![0, 2, 3]));
    assert!(opened.warns("line 2: a row has unreadable") && opened.warns("(4 in all)"));
    assert_eq!(try_open("O1,O2\n,\n1,2\n,\n3,4\n,\n", &at_rate(100.0)).unwrap().lost(), [1]);
    assert_eq!(try_open("O1\nnan\n1\n\"\"\n2\n", &at_rate(100.0)).unwrap().lost(), [0, 2]);
}

#[test]
fn unnamed_times_and_counters_are_not_signals_but_a_named_ramp_is() {
    let rows: String =
        (0..50).map(|i| format!("{},{},{}\n", i % 16, 1000 + 4 * i, i * 7 % 5)).collect();
    let opened = try_open(&rows, &at_rate(250.0)).unwrap();
    assert_eq!((opened.names(), opened.found.warnings.len()), (vec!["value 1"], 2));
    assert_eq!(try_open(format!("ch1,T3,O1\n{rows}"), &at_rate(250.0)).unwrap().names().len(), 3);
}

#[test]
fn what_acquisition_programs_state_is_used() {
    let opened = open(concat!(
        "# OpenSignals Text File Format\n",
        r#"# {"x": {"sensor": ["EOG"], "column": ["nSeq", "O1", "A1"], "sampling rate": 100}}"#,
        "\n# EndOfHeader\n0\t1\t500\t\n1\t1\t510\t\n2\t0\t505\t\n",
    ));
    assert_eq!((opened.names(), opened.found.channels[0].role), (vec!["A1"], Role::EogV));
    assert_eq!(opened.found.annotations, [Annotation::new(0.02, 0.0, "O1 0")]);

    let opened =
        open("# Simple Text Format\n# Sampling Rate (Hz):= 62,50\n# Labels:= ECG\n1,05\n2,5\n");
    assert_eq!((opened.names(), opened.rate_hz(), opened.samples[0][0]), (vec!["ECG"], 62.5, 1.05));

    let segment = "Samples\t2\t\nY_Unit_Label\tVolts\t\nX0\t0\t\nDelta_X\t2,0E-3\t\nX_Value\tEEG\tComment\n\t0,5\n\t0,25\n";
    let opened = open(format!("LabVIEW Measurement\t\nWriter_Version\t2\n{segment}\n{segment}"));
    assert_eq!((opened.rate_hz(), opened.samples), (500.0, vec![vec![0.5, 0.25, 0.5, 0.25]]));
}

#[test]
fn what_is_no_recording_or_beyond_a_limit_is_refused_with_its_cause() {
    let cases: [(Vec<u8>, &str); 12] = [
        ("Hello world\nthis is 1 text\nabout 2 things\n".into(), "not a table"),
        ("".into(), "empty"),
        ("time,O1\n".into(), "no rows of numbers"),
        ("{\n\"a\": 1,\n\"b\": 2\n}".into(), "JSON"),
        (b"PK\x03\x04...".into(), "save it as CSV"),
        ((0..=255).cycle().take(9000).collect(), "not text"),
        (format!("1\n{}", "2".repeat(2 << 20)).into(), "line 2: it is longer than the limit"),
        (format!("{}\n", "1.5,".repeat(1030)).repeat(2).into(), "more than 1024 signals"),
        ("# fs = 2000000\n1\n2\n".into(), "up to 100000 Hz"),
        ("t_s,O1\n0,1\n300000,2\n600000,1\n900000,2\n".into(), "limit of a week"),
        ("t_s,O1\n0.03,1\n0.02,2\n0.01,1\n".into(), "run backwards"),
        ("O1,O2\n1.5,2.5 V\n2.5,3.5 V\n".into(), "line 2: \"2.5 V\" in \"O2\" is not a number"),
    ];
    for (bytes, expected) in cases {
        let message = try_open(bytes, &at_rate(100.0)).err().unwrap().to_string();
        assert!(message.contains(expected), "{message:?} lacks {expected:?}");
    }
}

fn scraps() -> impl Strategy<Value = String> {
    let known = [
        "time",
        "counter",
        "marker",
        "12:00:01.5 -> ",
        "%OpenBCI",
        "# Simple Text Format",
        "x_value",
        "LabVIEW Measurement\n",
        "Delta_X",
        "1e308",
        "-1e308",
        "1700000000",
        "a:",
        "\"",
        " @ 1 Hz",
        "2024-01-01 ",
        "µ",
        "nan",
        "fs=",
    ];
    let scrap = prop_oneof![
        2 => prop::sample::select(known.to_vec()).prop_map(String::from),
        6 => "[-0-9.]{1,3}[,\n]",
        2 => "[,;\t \n:#]",
    ];
    prop::collection::vec(scrap, 0..40).prop_map(|scraps| scraps.concat())
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 5000, ..Default::default() })]

    #[test]
    fn any_text_is_refused_or_gives_the_samples_that_it_promised(text in scraps(), first_is_rate: bool) {
        let mut options = at_rate(1.0);
        options.first_is_rate = first_is_rate && text.len() % 2 == 0;
        if let Ok(mut source) = wakeful_recording::import::open(std::io::Cursor::new(&text), &options) {
            let found = source.description().clone();
            let expected = |(info, &length): (&wakeful_recording::ChannelInfo, &u64)| info.samples_before(2.0).min(length as usize);
            let lengths = source.read(0.0, 2.0).unwrap().iter().map(Vec::len).collect::<Vec<_>>();
            prop_assert_eq!(lengths, found.channels.iter().zip(&found.lengths).map(expected).collect::<Vec<_>>());
        }
    }
}
