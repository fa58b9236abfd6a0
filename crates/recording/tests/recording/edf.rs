use proptest::{prelude::*, test_runner::RngSeed};
use wakeful_recording::{
    Annotation, Channel, ChannelInfo, Recording, Role,
    edf::{self, Format},
};

const HEADER_BYTES: usize = 256 * 4;

fn three_seconds() -> Recording {
    let ramp = |count: u16| (0..count).map(|i| f32::from(i) * 0.5 - 40.0).collect();
    let mut recording = Recording::new(
        vec![
            Channel::new(ChannelInfo::new("EEG O1", 100.0, "uV"), ramp(300)),
            Channel::new(ChannelInfo::new("EOG V", 50.0, "mV"), ramp(150)),
        ],
        vec![Annotation::new(0.25, 1.5, "eyes closed"), Annotation::new(2.0, 0.0, "müde 眠い")],
    );
    recording.person = Some("p-01".into());
    recording
}

fn file() -> Vec<u8> {
    edf::write(&three_seconds(), Format::Edf).expect("a writable recording")
}

fn patched(mut bytes: Vec<u8>, offset: usize, text: &[u8]) -> Vec<u8> {
    bytes[offset..offset + text.len()].copy_from_slice(text);
    bytes
}

fn with_last_record_at(onset: &[u8; 2]) -> Vec<u8> {
    let bytes = patched(file(), 192, b"EDF+D");
    let offset = bytes.windows(4).position(|w| w == b"+2\x14\x14").expect("a time stamp");
    patched(bytes, offset, onset)
}

#[test]
fn mixed_rates_annotations_and_the_person_survive_both_formats() {
    for (format, tolerance) in [(Format::Edf, 2e-3), (Format::Bdf, 2e-5)] {
        let written = three_seconds();
        let import = edf::read(&edf::write(&written, format).unwrap()).unwrap();
        let read = import.recording;
        assert_eq!(import.warnings, Vec::<String>::new());
        assert_eq!((&read.person, &read.annotations), (&written.person, &written.annotations));
        assert_eq!(read.channel_infos(), written.channel_infos());
        assert_eq!(read.channels[0].info.role, Role::EegOccipital);
        for (ours, theirs) in read.channels.iter().zip(&written.channels) {
            assert_eq!(ours.samples.len(), theirs.samples.len());
            assert!(
                ours.samples.iter().zip(&theirs.samples).all(|(a, b)| (a - b).abs() < tolerance)
            );
        }
    }
}

#[test]
fn a_cut_file_gives_its_whole_records_and_a_warning() {
    let bytes = file();
    let import = edf::read(&bytes[..bytes.len() - 10]).unwrap();
    assert_eq!(import.recording.duration_s(), 2.0);
    assert!(import.warnings[0].contains("2 of its 3"));
}

#[test]
fn a_record_count_of_minus_one_means_all_that_is_there() {
    let import = edf::read(&patched(file(), 236, b"-1")).unwrap();
    assert_eq!(import.recording.duration_s(), 3.0);
}

#[test]
fn a_pause_in_a_discontinuous_file_is_a_gap_of_its_length() {
    let recording = edf::read(&with_last_record_at(b"+7")).unwrap().recording;
    let eeg = &recording.channels[0];
    assert_eq!(recording.duration_s(), 8.0);
    assert!(eeg.between(2.0, 7.0).iter().all(|sample| sample.is_nan()));
    assert!((eeg.between(7.0, 8.0)[0] - 60.0).abs() < 0.01);
}

#[test]
fn a_latin_1_micro_sign_is_read() {
    let bytes = patched(file(), 256 + 96 * 3, b"\xb5V");
    assert_eq!(edf::read(&bytes).unwrap().recording.channels[0].info.unit, "µV");
}

#[test]
fn damage_is_reported_with_its_place_and_cause() {
    let cases = [
        (Vec::new(), "empty"),
        (b"time,O1\n0,1\n".to_vec(), "not an EDF or BDF"),
        (file()[..300].to_vec(), "byte 300: the file ends inside its header"),
        (file()[..HEADER_BYTES + 5].to_vec(), "before its first whole data record"),
        (patched(file(), 252, b"9999"), "byte 252: the number of signals is \"9999\""),
        (patched(file(), 244, b"0"), "byte 244: the duration of a data record"),
        (patched(file(), 256 + 104 * 3, b"low"), "the physical minimum is \"low\""),
        (patched(file(), 256 + 128 * 3, b"-32768"), "different from the digital minimum"),
        (with_last_record_at(b"+1"), "data record 3: it starts at 1 s"),
    ];
    for (bytes, expected) in cases {
        let message = edf::read(&bytes).unwrap_err().to_string();
        assert!(message.contains(expected), "{message:?} lacks {expected:?}");
    }
}

#[test]
fn a_gap_is_not_written_as_if_it_were_signal() {
    let mut recording = three_seconds();
    recording.channels[1].samples[7] = f32::NAN;
    assert!(edf::write(&recording, Format::Edf).unwrap_err().to_string().contains("EOG V"));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 2000, ..Default::default() })]

    #[test]
    fn a_damaged_file_is_refused_or_has_usable_rates(
        edits in prop::collection::vec((0..HEADER_BYTES + 400, "[-+0-9.e \\x00\\x14]{1,6}"), 1..4),
    ) {
        let bytes = edits.iter().fold(patched(file(), 192, b"EDF+D"), |bytes, (offset, text)| {
            patched(bytes, *offset, text.as_bytes())
        });
        for channel in edf::read(&bytes).iter().flat_map(|import| &import.recording.channels) {
            prop_assert!(channel.info.rate_hz > 0.0 && channel.info.rate_hz <= edf::MAX_RATE_HZ);
        }
    }
}

#[test]
fn a_blank_signal_is_left_out_with_a_warning() {
    for value in [b"0       ", b"        "] {
        let blank = |bytes, field: usize| patched(bytes, 256 + field * 3, value);
        let import = edf::read(&[104, 112, 120, 128].into_iter().fold(file(), blank)).unwrap();
        assert_eq!(import.warnings, ["blank signals are left out: number 1"]);
        assert_eq!(import.recording.channel_infos(), three_seconds().channel_infos()[1..]);
        assert!((import.recording.channels[0].samples[149] - 34.5).abs() < 0.01);
    }
}

#[test]
fn a_start_date_in_another_order_keeps_its_year() {
    for date in ["05-MAR-2021", "2021-03-05 ", "05.03.2021 ", "5-3-21     "] {
        let bytes = patched(patched(file(), 98, date.as_bytes()), 168, b"05.03.2110.20.30");
        let start = crate::opening::open(bytes).found.start.time.unwrap();
        assert_eq!(start.to_string(), "2021-03-05T10:20:30.000", "{date}");
    }
}
