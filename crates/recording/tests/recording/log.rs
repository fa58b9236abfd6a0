use std::io::{self, Cursor, Read, Seek, SeekFrom, Write};

use proptest::{prelude::*, test_runner::RngSeed};
use wakeful_recording::{
    ChannelInfo, Role, StartTime,
    log::{self, Log, Mark, MarkKind, Output, Start, Study, Writer},
};

fn begin<W: Write>(sink: W) -> io::Result<Writer<W>> {
    let start = Start::new(StartTime::new(1_767_261_600_000, 60), "simulated ramps", true);
    let mut writer = Writer::new(sink, &start)?;
    writer.study(&Study::new("P01", "night", "müde 眠い"))?;
    writer.settings(0.0, r#"{"mains":"50"}"#)?;
    writer.model(0.0, r#"{"eye-state":"built-in"}"#)?;
    writer.layout(0.0, &["EEG O1", "A1"].map(|name| ChannelInfo::new(name, 100.0, "uV")))?;
    Ok(writer)
}

/// Each sample is its own index, so a sample at the wrong time shows.
fn record<W: Write>(writer: &mut Writer<W>, second: u16) -> io::Result<()> {
    let ramp: Vec<f32> = (0..100).map(|i| f32::from(second) * 100.0 + i as f32).collect();
    writer.samples(&[&ramp, &ramp])?;
    writer.flush()
}

fn ramps(seconds: u16) -> io::Result<Vec<u8>> {
    let mut writer = begin(Vec::new())?;
    (0..seconds).try_for_each(|second| record(&mut writer, second))?;
    writer.finish()
}

fn open(bytes: &[u8]) -> Log<Cursor<&[u8]>> {
    Log::open(Cursor::new(bytes)).expect("a log")
}

/// How many samples of the first channel are there; each must be at its time.
fn present(log: &mut Log<Cursor<&[u8]>>) -> usize {
    let samples = log.read(0.0, f64::INFINITY).expect("samples").into_iter().next();
    let kept = samples.into_iter().flatten().enumerate().filter(|(_, value)| !value.is_nan());
    kept.inspect(|&(index, value)| assert_eq!(value, index as f32)).count()
}

/// What `fixtures/version-1.wakeful` was written by.
fn story() -> io::Result<Vec<u8>> {
    let mut writer = begin(Vec::new())?;
    record(&mut writer, 0)?;
    writer.role(1.0, 1, Role::EogV)?;
    writer.gap(&[100, 100])?;
    record(&mut writer, 2)?;
    writer.layout(3.0, &[ChannelInfo::new("EEG O1", 62.5, "uV")])?;
    writer.samples(&[[1.5, f32::NAN, -2.5]])?;
    use MarkKind::*;
    let marks = [
        (Cue, "eyes closed", None),
        (EyeEvent, "blink", None),
        (Alert, "alarm", None),
        (Acknowledgement, "", None),
        (Kss, "", Some(7.0)),
        (Kss, "", None),
        (Marker, "lane 2", None),
        (PvtTrial, "lapse", Some(612.0)),
        (Note, "awake", None),
    ];
    for (index, (kind, text, value)) in marks.into_iter().enumerate() {
        writer.mark(&Mark::new(kind, index as f64 / 4.0, 0.5, text, value))?;
    }
    let quality = vec!["good".to_string(), "flat".into()];
    writer.output(&Output::new(0.25, None, None, "calibrating", quality.clone()))?;
    writer.output(&Output::new(0.5, Some(0.75), Some(0.25), "alert", quality))?;
    writer.finish()
}

#[test]
fn a_new_log_and_the_one_from_version_1_tell_the_whole_story() {
    for bytes in [&story().unwrap()[..], include_bytes!("../fixtures/version-1.wakeful")] {
        let mut log = open(bytes);
        assert_eq!(log.warnings, Vec::<String>::new());
        assert_eq!(present(&mut log), 200);
        let channels: Vec<_> = log.channels().iter().map(|c| (&*c.name, c.role)).collect();
        let eeg = Role::EegOccipital;
        assert_eq!(channels, [("EEG O1", eeg), ("A1", Role::EogV), ("EEG O1 #2", eeg)]);
        assert_eq!(log.lengths(), [300, 300, 191]);
        assert_eq!(format!("{:?}", log.read(3.0, 4.0).unwrap()[2]), "[1.5, NaN, -2.5]");

        let contents = &log.contents;
        assert_eq!(contents.start.time.unwrap().to_string(), "2026-01-01T11:00:00.000+01:00");
        assert!(contents.start.simulated);
        assert_eq!(contents.study, Study::new("P01", "night", "müde 眠い"));
        assert_eq!(contents.settings[0].json, r#"{"mains":"50"}"#);
        assert_eq!((contents.models.len(), contents.layouts.len()), (1, 3));
        let texts: Vec<_> = contents.marks.iter().map(|mark| mark.annotation().text).collect();
        assert_eq!(
            texts.join("|"),
            "eyes closed|detected: blink|alert raised: alarm|acknowledged|KSS 7|KSS missed|lane 2|\
             PVT 612 ms: lapse|note: awake"
        );
        let quality = vec!["good".into(), "flat".into()];
        let second = Output::new(0.5, Some(0.75), Some(0.25), "alert", quality);
        assert_eq!(contents.outputs(0.3, 1.0).collect::<Vec<_>>(), [second]);
        assert_eq!(contents.outputs(0.0, 1.0).next().unwrap().eyes_closed, None);
    }
}

#[test]
fn a_log_cut_at_any_byte_keeps_every_whole_second() {
    let (whole, ends) = (ramps(3).unwrap(), [1, 2, 3].map(|s| ramps(s).unwrap().len()));
    for cut in 10..=whole.len() {
        let mut log = open(&whole[..cut]);
        assert_eq!(present(&mut log), 100 * ends.iter().filter(|&&end| end <= cut).count());
        assert!(cut < ends[0] || log.warnings.is_empty() == ends.contains(&cut));
    }
}

#[test]
fn one_damaged_byte_costs_one_entry_at_most_and_is_reported() {
    let whole = ramps(3).unwrap();
    for at in 10..whole.len() {
        let mut bytes = whole.clone();
        bytes[at] ^= 0x10;
        let mut log = open(&bytes);
        assert!(present(&mut log) >= 200 && log.warnings.len() == 1, "byte {at}");
    }
}

fn entry(tag: u8, payload: &[u8]) -> Vec<u8> {
    let checked = [&[tag][..], &(payload.len() as u32).to_le_bytes(), payload].concat();
    [b"\xffW\xfe", &checked[..], &crc32fast::hash(&checked).to_le_bytes()].concat()
}

#[test]
fn later_entry_types_are_skipped_and_a_later_version_is_refused() {
    let mark = br#"{"kind":"new","onset_s":1,"duration_s":0,"text":"","more":1}"#;
    let mut bytes = [ramps(1).unwrap(), entry(200, b"anything"), entry(8, mark)].concat();
    assert!(open(&bytes).warnings.is_empty());
    assert_eq!(open(&bytes).contents.marks[0].kind, MarkKind::Unknown);
    bytes[8] = 2;
    assert!(Log::open(Cursor::new(bytes)).err().unwrap().to_string().contains("version 2"));
}

#[test]
fn hours_of_sleep_take_a_few_bytes() {
    let mut writer = begin(Vec::new()).unwrap();
    writer.samples(&vec![vec![f32::NAN; 1_800_000]; 2]).unwrap();
    let bytes = writer.finish().unwrap();
    assert!(bytes.len() < 1500);
    assert_eq!(open(&bytes).duration_s(), 5.0 * 3600.0);
}

#[test]
fn a_log_that_fills_its_disk_goes_on_in_a_fresh_file_at_the_right_time() {
    let (mut full, mut fresh) = (vec![0; ramps(1).unwrap().len() + 50], vec![0; 4000]);
    let mut writer = begin(&mut full[..]).unwrap();
    record(&mut writer, 0).unwrap();
    assert!(record(&mut writer, 1).is_err());
    writer.move_to(&mut fresh[..]).unwrap();
    record(&mut writer, 2).unwrap();
    let unused = writer.finish().unwrap().len();
    fresh.truncate(4000 - unused);
    let mut log = open(&fresh);
    assert_eq!((present(&mut log), log.duration_s(), log.warnings.len()), (100, 3.0, 0));
    assert_eq!((&*log.contents.study.participant, log.contents.settings.len()), ("P01", 1));
    assert_eq!(present(&mut open(&[full, fresh].concat())), 200);
}

/// Counts the bytes that are read.
struct Metered<'a>(Cursor<&'a [u8]>, &'a std::cell::Cell<usize>);

impl Read for Metered<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|count| self.1.set(self.1.get() + count))
    }
}

impl Seek for Metered<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.0.seek(to)
    }
}

#[test]
fn a_summary_and_a_scrub_read_little_of_a_long_log_that_was_cut_and_renamed() {
    let mut bytes = ramps(7200).unwrap();
    bytes.truncate(bytes.len() - 700);
    let mut study = Study::new("P02", "", "");
    study.title = "Second night".into();
    log::append_study(&mut bytes, &study).unwrap();
    let read = 0.into();
    let summary = log::summary(Metered(Cursor::new(&bytes), &read)).unwrap();
    assert_eq!((summary.duration_s, &summary.study, summary.channels.len()), (7199.0, &study, 2));
    assert!(read.get() < bytes.len() / 20);

    let mut log = Log::open(Metered(Cursor::new(&bytes), &read)).unwrap();
    read.set(0);
    assert_eq!(log.read(3600.5, 3600.52).unwrap()[1], [360_050.0, 360_051.0]);
    assert!(read.get() < 100_000);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn batches_of_any_size_come_back_exactly(
        batches in prop::collection::vec((0..6000_usize, any::<bool>(), any::<bool>()), 0..8),
    ) {
        let (mut writer, mut expected) = (begin(Vec::new()).unwrap(), Vec::new());
        for (count, lost, flush) in batches {
            let from = expected.len();
            expected.extend((from..from + count).map(|i| if lost { f32::NAN } else { i as f32 }));
            writer.samples(&[&expected[from..]; 2]).unwrap();
            if flush {
                writer.flush().unwrap();
            }
        }
        let bytes = writer.finish().unwrap();
        let mut log = open(&bytes);
        prop_assert_eq!(log.lengths(), [expected.len() as u64; 2]);
        prop_assert_eq!(present(&mut log), expected.iter().filter(|v| !v.is_nan()).count());
    }

    #[test]
    fn a_run_that_lies_about_its_place_cannot_make_the_log_endless(first: u64, count: u64) {
        let run = [&[0; 22][..], &first.to_le_bytes(), &count.to_le_bytes()].concat();
        let bytes = [ramps(1).unwrap(), entry(6, &run), entry(7, &run)].concat();
        let mut log = open(&bytes);
        prop_assert!(log.duration_s() <= wakeful_recording::limits::MAX_DURATION_S);
        prop_assert_eq!(log.read(0.5, 0.51).unwrap(), [[50.0]; 2]);
    }
}

/// A ramp of 100 a second, in segments of ten seconds.
fn with_layouts(layouts: &[(f64, &[&str])]) -> Vec<u8> {
    let mut writer = Writer::new(Vec::new(), &Start::default()).expect("a writer");
    for (start_s, &(rate_hz, names)) in (0..).step_by(10).map(f64::from).zip(layouts) {
        let channels: Vec<_> = names.iter().map(|it| ChannelInfo::new(it, rate_hz, "uV")).collect();
        let time_s = |index| start_s + f64::from(index) / rate_hz;
        let ramp: Vec<f32> =
            (0..(10.0 * rate_hz) as u32).map(|it| 100.0 * time_s(it) as f32).collect();
        writer.layout(start_s, &channels).expect("a layout");
        writer.samples(&vec![ramp; names.len()]).expect("samples");
    }
    writer.finish().expect("a log")
}

#[test]
fn a_change_of_rate_opens_as_one_channel_with_each_sample_at_its_time() {
    let names: &[&str] = &["vEOG", "O1"];
    let log = with_layouts(&[(256.0, names), (128.0, names), (256.0, names), (250.0, names)]);
    let opened = crate::opening::open(log);
    assert_eq!((opened.names(), opened.rate_hz()), (names.to_vec(), 256.0));
    assert!(opened.warns("from 256.0 to 128.0 Hz at 10.0 s"));
    assert_eq!(opened.found.lengths, [10_240; 2]);
    for (index, value) in opened.samples[1].iter().enumerate() {
        let error = value - index as f32 / 2.56;
        // The last sample of a slower segment is held to its end.
        assert!(error.abs() < if index % 2560 == 2559 { 0.4 } else { 0.001 }, "{index}: {value}");
    }
}

#[test]
fn a_channel_that_a_new_layout_drops_is_a_gap_to_the_end() {
    let opened =
        crate::opening::open(with_layouts(&[(100.0, &["A0", "vEOG"]), (100.0, &["vEOG"])]));
    assert_eq!(
        (opened.lost(), &opened.found.lengths[..]),
        ((1000..2000).collect(), &[2000; 2][..])
    );
}
