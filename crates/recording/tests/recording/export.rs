//! Exports, read back by the importer. `crates/cli/tests/readers.py` has the independent readers.

use std::io::Cursor;

use crate::opening::{Opened, open};
use proptest::{prelude::*, test_runner::RngSeed};
use wakeful_recording::{
    Annotation, Channel, ChannelInfo, Recording, Role,
    export::{self, Format},
    import::{self, Options, Source},
};

fn wave(name: &str, rate_hz: f64, seconds: f64) -> Channel {
    let samples = (0..(rate_hz * seconds).ceil() as usize).map(|i| 50.0 * (i as f32 * 0.37).sin());
    Channel::new(ChannelInfo::new(name, rate_hz, "uV"), samples.collect())
}

fn written(source: &mut Source<'_>, format: Format) -> (Vec<u8>, Vec<String>) {
    let (mut file, mut shares) = (Cursor::new(Vec::new()), Vec::new());
    let warnings = export::write(source, format, &mut file, |share| shares.push(share));
    assert!(shares.is_sorted() && shares.last() == Some(&1.0), "{warnings:?} {shares:?}");
    (file.into_inner(), warnings.expect("an export"))
}

fn round_trip(recording: &Recording, format: Format) -> (Opened, Vec<String>) {
    let (file, warnings) = written(&mut Source::from_recording(recording), format);
    (open(file), warnings)
}

/// Infinite if the lengths or the gaps differ.
fn worst_error(a: &[f32], b: &[f32]) -> f32 {
    let error =
        |(a, b): (&f32, &f32)| if a.is_nan() != b.is_nan() { f32::INFINITY } else { (a - b).abs() };
    a.iter().zip(b).map(error).fold(if a.len() == b.len() { 0.0 } else { f32::INFINITY }, f32::max)
}

#[test]
fn mixed_rates_gaps_and_an_odd_length_come_back() {
    let mut channels = vec![wave("EEG O1", 250.0, 1300.4), wave("A0", 62.5, 1300.4)];
    channels[0].samples[..6000].fill(f32::NAN);
    channels[1].samples[..1500].fill(f32::NAN);
    channels[1].samples[7000] = f32::NAN;
    channels[1].info.role = Role::EogV;
    let recording = Recording::new(channels, vec![Annotation::new(30.125, 2.5, "müde 眠い")]);
    let formats = [
        (Format::Edf, 1e-3),
        (Format::Bdf, 1e-5),
        (Format::Csv, 0.0),
        (Format::Tsv, 0.0),
        (Format::Log, 0.0),
    ];
    for (format, tolerance) in formats {
        let (opened, _) = round_trip(&recording, format);
        for (index, channel) in recording.channels.iter().enumerate() {
            assert!(
                worst_error(&opened.samples[index], &channel.samples) <= tolerance,
                "{format:?}"
            );
            assert_eq!(opened.found.channels[index].rate_hz, channel.info.rate_hz);
        }
        assert_eq!(opened.found.warnings, Vec::<String>::new());
        if !matches!(format, Format::Csv | Format::Tsv) {
            assert_eq!(opened.found.channels, recording.channel_infos());
            assert_eq!(opened.found.annotations, recording.annotations);
        }
    }
}

#[test]
fn counts_are_exact_and_a_spike_is_kept_with_a_word_on_the_resolution() {
    let mut recording =
        Recording::new(vec![wave("a", 100.0, 20.0), wave("b", 100.0, 20.0)], vec![]);
    recording.channels[0].samples.iter_mut().for_each(|sample| *sample = sample.round());
    recording.channels[1].samples[0] = 1e7;
    let (opened, warnings) = round_trip(&recording, Format::Edf);
    assert_eq!(opened.samples[0], recording.channels[0].samples);
    assert!(worst_error(&opened.samples[1], &recording.channels[1].samples) < 1e7 / 65_535.0);
    assert!(warnings.len() == 1 && warnings[0].contains("\"b\": a few extreme samples"));
}

#[test]
fn rates_that_share_no_record_keep_every_sample_and_say_how_far_they_drift() {
    let ramp = |rate_hz: f64| {
        let seconds = (0..(rate_hz * 900.0) as usize).map(|i| (i as f64 / rate_hz) as f32);
        Channel::new(ChannelInfo::new(&rate_hz.to_string(), rate_hz, "s"), seconds.collect())
    };
    let rates = [49.731_7, 61.113_9, 83.577_1, 101.901_3, 57.333_7];
    let (opened, warnings) =
        round_trip(&Recording::new(rates.map(ramp).into(), vec![]), Format::Bdf);
    assert!(warnings.iter().any(|warning| warning.contains("moves the last sample by 0.0")));
    for ((info, samples), rate_hz) in opened.found.channels.iter().zip(&opened.samples).zip(rates) {
        let original = ramp(rate_hz).samples;
        assert!(worst_error(&samples[..original.len()], &original) < 1e-3);
        assert!((info.rate_hz / rate_hz - 1.0).abs() * 900.0 < 0.1);
    }
}

#[test]
fn a_log_whose_layout_changed_exports_whole() {
    let log = include_bytes!("../fixtures/version-1.wakeful");
    let original = open(log);
    for format in [Format::Bdf, Format::Log] {
        let mut source = import::open(Cursor::new(log), &Options::default()).unwrap();
        let copy = open(written(&mut source, format).0);
        assert_eq!(copy.found.channels, original.found.channels);
        for (ours, theirs) in copy.samples.iter().zip(&original.samples) {
            assert!(worst_error(&ours[..theirs.len()], theirs) < 1e-5);
        }
        assert!(original.found.annotations.iter().all(|it| copy.found.annotations.contains(it)));
        assert_eq!((&*copy.found.study.participant, copy.found.start.simulated), ("P01", true));
    }
}

#[test]
fn typed_text_stays_text() {
    let texts = ["=1+1", " @x", "-1", "a;\"b\",\tc", "+2\u{14}\0"];
    let names = ["=cmd|x", "EDF Annotations", "a very long label 1", "a very long label 2"];
    let annotations = texts.map(|text| Annotation::new(0.5, 0.0, text)).into();
    let recording = Recording::new(names.map(|name| wave(name, 10.0, 1.0)).into(), annotations);
    let text = |format| {
        String::from_utf8(written(&mut Source::from_recording(&recording), format).0).unwrap()
    };
    let events = text(Format::EventsCsv).replace("0.5,0,", "").replace(",annotation,,", "");
    assert_eq!(
        events.lines().skip(1).collect::<Vec<_>>(),
        ["'=1+1", "' @x", "-1", "\"a;\"\"b\"\", c\"", "'+2  "]
    );
    assert!(text(Format::Csv).starts_with("time [s],'=cmd|x [uV],"));
    assert_eq!(round_trip(&recording, Format::Csv).0.names(), names);

    let (opened, warnings) = round_trip(&recording, Format::Edf);
    assert_eq!(
        opened.names(),
        ["=cmd|x", "EDF Annotation#2", "a very long labe", "a very long la#2"]
    );
    assert_eq!((opened.found.annotations.len(), warnings.len()), (5, 3));
    assert_eq!(Format::Bids.file_name("../P 01: <b>眠い"), "wakeful-P-01-b-眠い.zip");
}

#[test]
fn a_name_picks_its_format() {
    for &format in Format::ALL {
        assert_eq!(Format::of_name(&format.file_name("").to_uppercase()), Some(format));
    }
    let picked = ["sub-1_events.tsv", "prevents.csv", "xedf"].map(Format::of_name);
    assert_eq!(picked, [Some(Format::EventsTsv), Some(Format::Csv), None]);
}

#[test]
fn a_sink_that_fills_up_is_an_error_in_every_format() {
    let recording = Recording::new(vec![wave("a", 100.0, 2.0)], vec![]);
    for &format in Format::ALL {
        let sink = Cursor::new([0; 20]);
        let result = export::write(&mut Source::from_recording(&recording), format, sink, |_| {});
        assert!(matches!(result, Err(export::Error::Write(_))), "{format:?}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 100, ..Default::default() })]

    #[test]
    fn any_rate_size_and_offset_survive_edf(
        rate_hz in 0.5..2000.0,
        seconds in 0.1..20.0,
        exponent in -12..12,
        offset in -500.0..500.0_f32,
    ) {
        let (mut channel, scale) = (wave("a", rate_hz, seconds), 10_f32.powi(exponent));
        channel.samples.iter_mut().for_each(|sample| *sample = (*sample + offset) * scale);
        let recording = Recording::new(vec![channel], vec![]);
        let (opened, warnings) = round_trip(&recording, Format::Edf);
        prop_assert!(warnings.is_empty() && (opened.rate_hz() - rate_hz).abs() * seconds < 0.01);
        prop_assert!(worst_error(&opened.samples[0], &recording.channels[0].samples) < 2e-3 * scale);
    }
}

#[test]
fn every_export_of_samples_is_read_back_even_with_the_most_channels() {
    let channels = (0..1024).map(|number| wave(&format!("EEG {number}"), 250.0, 0.1));
    let mut recording =
        Recording::new(channels.collect(), vec![Annotation::new(0.04, 0.02, "müde")]);
    recording.channels[3].samples[7] = f32::NAN;
    for &format in
        Format::ALL.iter().filter(|it| !matches!(it, Format::EventsCsv | Format::EventsTsv))
    {
        let (copy, _) = round_trip(&recording, format);
        assert_eq!(copy.found.channels, recording.channel_infos(), "{format:?}");
        for (ours, theirs) in copy.samples.iter().zip(&recording.channels) {
            assert!(worst_error(ours, &theirs.samples) < 0.01, "{format:?}");
        }
        if !matches!(format, Format::Csv | Format::Tsv) {
            assert_eq!(copy.found.annotations, recording.annotations, "{format:?}");
        }
    }
}

#[test]
fn a_mat_file_brings_back_mixed_rates_the_start_and_the_study() {
    let log = include_bytes!("../fixtures/version-1.wakeful");
    let mut source = import::open(Cursor::new(log), &Options::default()).unwrap();
    let (copy, original) = (open(written(&mut source, Format::Mat).0), open(log));
    assert_eq!(format!("{:?}", copy.samples), format!("{:?}", original.samples));
    let (ours, theirs) = (copy.found, original.found);
    assert_eq!(
        (ours.channels, ours.study, ours.start.time),
        (theirs.channels, theirs.study, theirs.start.time)
    );
}

#[test]
fn the_events_table_is_read_back_as_annotations_alone() {
    let texts = ["KSS 7", "=1+1", "a \"quote\", and\na line", "müde; 'sehr'"];
    let annotations = (0..).zip(texts).map(|(at, text)| Annotation::new(f64::from(at), 0.5, text));
    let recording = Recording::new(vec![wave("O1", 100.0, 5.0)], annotations.collect());
    let (file, _) = written(&mut Source::from_recording(&recording), Format::EventsCsv);
    let read = |file| import::open(Cursor::new(file), &Options::default());
    let found = read(file.clone()).unwrap().description().clone();
    assert_eq!((found.annotations, found.channels), (recording.annotations.clone(), Vec::new()));
    let (bids, _) = written(&mut Source::from_recording(&recording), Format::EventsTsv);
    assert_eq!(read(bids).unwrap().description().annotations[..2], recording.annotations[..2]);
    let error = read([&file[..], b"9,0,m\xfcde,,\n"].concat()).err().unwrap().to_string();
    assert!(error.starts_with("line 7: it is not UTF-8"), "{error}");
    let error = read([file, b"soon,0,x,,\n".into()].concat()).err().unwrap().to_string();
    assert!(error.starts_with("line 7: its onset is \"soon\""), "{error}");
}
