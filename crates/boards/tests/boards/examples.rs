//! The frames and values that the vendors document, and each format's own rules.

use wakeful_boards::{FrameLayout, LayoutError, Protocol, sync_from_hex};

use crate::wire::{Board, decode};

fn hex(text: &str) -> Vec<u8> {
    text.split(' ').map(|byte| u8::from_str_radix(byte, 16).expect("a byte")).collect()
}

#[test]
fn chords_is_named_by_its_reply_and_sized_by_its_packets() {
    let packets = hex("C7 7C FF 02 00 03 FF 01 C7 7C 00 00 01 C7 7C 01");
    let heard = decode(&Protocol::Chords, &[b"UNO-R4\r\n", &packets[..]].concat());
    assert_eq!(heard.values(), [[512.0, 1023.0], [1.0, 51068.0]]);
    let description = &heard.descriptions[0];
    assert_eq!(
        (description.board.as_str(), description.nominal_rate_hz),
        ("Chords on UNO-R4", Some(500.0))
    );
    assert_eq!(decode(&Protocol::Chords, &packets).descriptions[0].nominal_rate_hz, None);
}

#[test]
fn cyton_samples_are_signed_24_bit_microvolts() {
    let samples = hex("A0 07 00 06 90 02 C0 01 FF FF FF 81 A1 01");
    let heard = decode(&Protocol::Cyton, &[&samples[..], &[0; 18], &[0xc3]].concat());
    for (value, counts) in heard.values()[0].iter().zip([1680.0, 180_225.0, -1.0, -8_281_855.0]) {
        assert!((value / counts / 0.022_351_7 - 1.0).abs() < 1e-5, "{value}");
    }
}

#[test]
fn the_reply_to_a_reset_shows_the_daisy_whose_first_packet_is_invalid() {
    let daisy = Board::of(Protocol::CytonDaisy);
    let banner = b"On Board ADS1299 Device ID: 0x3E\nOn Daisy ADS1299 Device ID: 0x3E\n$$$";
    let invalid = [&[0xa0, 0][..], &[9; 30], &[0xc0]].concat();
    let heard = decode(&Protocol::Cyton, &[banner, &invalid[..], &daisy.bytes(0..3)].concat());
    assert_eq!(heard.descriptions[0].nominal_rate_hz, Some(125.0));
    assert_eq!(heard.indices(&daisy), [Some(0), Some(1), Some(2)]);
}

#[test]
fn spikershield_frames_hold_seven_bits_a_byte() {
    let heard = decode(&Protocol::Spikershield, &hex("84 00 07 7F"));
    assert_eq!(heard.values(), [[512.0, 1023.0]]);
    assert_eq!(heard.descriptions[0].nominal_rate_hz, Some(5000.0));
}

#[test]
fn a_spikershield_message_in_the_middle_of_a_frame_costs_no_sample() {
    let board = Board::of(Protocol::Spikershield);
    let message = [&hex("FF FF 01 01 80 FF")[..], b"EVNT:3;", &hex("FF FF 01 01 81 FF")].concat();
    let mut bytes = [b"StartUp!\r\n", &board.bytes(0..20)[..]].concat();
    bytes.splice(51..51, message);
    let heard = decode(&Protocol::Spikershield, &bytes);
    assert_eq!(heard.indices(&board), (0..20).map(Some).collect::<Vec<_>>());
    assert_eq!(heard.remarks, ["Marker(\"3\")"]);
}

#[test]
fn thinkgear_gives_raw_samples_and_contact_and_skips_the_rest() {
    let other_rows = "AA AA 0A 55 80 02 11 11 02 C8 90 01 07 A4";
    let bytes = hex(&format!("AA AA 04 80 02 00 18 65 {other_rows} AA AA AA 04 80 02 FF F0 8E"));
    let heard = decode(&Protocol::Thinkgear, &bytes);
    let counts: Vec<f32> = heard.values().iter().map(|frame| (frame[0] / 0.2197).round()).collect();
    assert_eq!(counts, [24.0, -16.0]);
    assert_eq!(heard.remarks, ["Contact(false)"]);
}

#[test]
fn bitalino_frames_of_one_two_and_six_channels() {
    let cases: [(&str, &[f32]); 3] = [
        ("FC AA 58", &[703.0]),
        ("FF E3 06 F0", &[440.0, 1023.0]),
        ("FF F7 3F 80 02 04 10 1E", &[1.0, 2.0, 512.0, 1023.0, 31.0, 63.0]),
    ];
    for (frame, values) in cases {
        assert_eq!(decode(&Protocol::Bitalino, &hex(frame)).values(), [values]);
    }
}

#[test]
fn a_muse_electrode_that_misses_a_notification_leaves_the_others_whole() {
    let board = Board::of(Protocol::Muse);
    let mut bytes = board.bytes(0..3);
    bytes.drain(5 * 23..6 * 23);
    let frames = decode(&Protocol::Muse, &bytes).values();
    assert_eq!(frames.len(), 36);
    assert_eq!(frames[0][0], -1000.0);
    for (index, frame) in frames.iter().enumerate() {
        let missing: Vec<bool> = frame.iter().map(|value| value.is_nan()).collect();
        assert_eq!(missing, [false, (12..24).contains(&index), false, false]);
    }
}

#[test]
fn our_own_samples_wait_for_their_description_and_a_restart_is_no_loss() {
    let board = Board::of(Protocol::Wakeful);
    let heard = decode(&Protocol::Wakeful, &[board.bytes(20..40), board.bytes(0..2)].concat());
    assert_eq!(heard.descriptions.len(), 1);
    assert_eq!(heard.descriptions[0].columns, ["EOG V", "EOG H"]);
    assert_eq!(heard.indices(&board), (160..320).chain(0..16).map(Some).collect::<Vec<_>>());
    assert_eq!(heard.remarks, ["Restarted"]);
}

#[test]
fn a_described_frame_reads_the_protocentral_board() {
    let mut layout = FrameLayout::default();
    layout.sync = sync_from_hex("0x0A, 0xFA, 09 0002").unwrap();
    (layout.channels, layout.bits, layout.little_endian, layout.trailer_bytes) = (4, 16, true, 3);
    let frame = hex("0A FA 09 00 02 FE FF 00 01 0F 00 48 00 00 00 0B");
    assert_eq!(decode(&Protocol::Frame(layout), &frame).values(), [[-2.0, 256.0, 15.0, 72.0]]);
}

#[test]
fn an_impossible_frame_is_named_and_decodes_nothing() {
    for text in ["", "A", "G5", "é5", &"00".repeat(9)] {
        assert_eq!(sync_from_hex(text), Err(LayoutError::Sync));
    }
    let mut layout = FrameLayout::default();
    layout.bits = 0;
    assert_eq!(layout.check(), Err(LayoutError::Bits));
    assert!(decode(&Protocol::Frame(layout), &hex("A5 5A").repeat(50)).values().is_empty());
}

#[test]
fn an_npg_lite_count_over_4095_is_clipping_and_not_damage() {
    let records: Vec<u8> =
        (0..9).flat_map(|counter| [counter, 0x14, 0x29, 0x0f, 0xff, 0, 7]).collect();
    assert_eq!(decode(&Protocol::NpgLite, &records).values(), [[4095.0, 4095.0, 7.0]; 9]);
}

/// In counts, with `None` for a lost sample.
fn ganglion(packets: &[Vec<u8>]) -> Vec<Option<Vec<i32>>> {
    let counts =
        |frame: Vec<f32>| frame.iter().map(|uv| (uv / 0.001_869_95).round() as i32).collect();
    let frames = decode(&Protocol::Ganglion, &packets.concat()).frames;
    frames.into_iter().map(|frame| frame.map(counts)).collect()
}

/// The same four fields for both samples.
fn ganglion_packet(id: u8, bits: usize, fields: [i32; 4]) -> Vec<u8> {
    let field = |it: &i32| format!("{:032b}", it)[32 - bits..].to_string();
    let digits = format!("{:0<152}", fields.iter().chain(&fields).map(field).collect::<String>());
    let byte = |at: usize| u8::from_str_radix(&digits[8 * at..][..8], 2).expect("bits");
    [id].into_iter().chain((0..19).map(byte)).collect()
}

#[test]
fn ganglion_firmware_3_sends_the_top_bits_and_is_told_from_its_ids_wherever_they_begin() {
    for (first_id, bits) in [(100, 19), (0, 18)] {
        let packet =
            |number: u8| ganglion_packet(first_id + number % 100, bits, [2, -3, 1000, -4001]);
        let expected = [2, -3, 1000, -4001].map(|field| field << (24 - bits)).to_vec();
        assert_eq!(ganglion(&(60..110).map(packet).collect::<Vec<_>>()), vec![Some(expected); 100]);
    }
}

#[test]
fn ganglion_firmware_2_sends_differences_so_a_lost_packet_is_a_gap_until_the_next_whole_sample() {
    let whole = hex("00 00 03 E8 FF FC 18 00 00 00 01 00 00 00 00 00 00 00 00 00");
    for (first_id, bits) in [(101, 19), (1, 18)] {
        let differences = (0..100).map(|n| ganglion_packet(first_id + n, bits, [2, -3, 0, 10]));
        let turn: Vec<Vec<u8>> = [whole.clone()].into_iter().chain(differences).collect();
        let mut packets = [&turn[..], &turn, &turn].concat();
        packets.remove(101 + 40);
        let expected = (0..3 * 201).map(|index| {
            let n = index % 201;
            let counts = vec![1000 - 2 * n, -1000 + 3 * n, 0, 65_536 - 10 * n];
            (!(201 + 79..402).contains(&index)).then_some(counts)
        });
        assert_eq!(ganglion(&packets), expected.collect::<Vec<_>>(), "{bits} bits");
    }
}

#[test]
fn a_ganglion_message_among_the_packets_costs_no_sample() {
    let board = Board::of(Protocol::Ganglion);
    let bytes = [board.bytes(0..10), b"\xfe\x84\xcfaccel on".into(), board.bytes(10..20)].concat();
    assert_eq!(
        decode(&board.protocol, &bytes).indices(&board),
        (0..40).map(Some).collect::<Vec<_>>()
    );
}

#[test]
fn an_athena_gives_the_electrodes_of_eight_channels_and_passes_over_its_other_sensors() {
    // Counts of 16383, 16383, 0 and 0, then 0, 0, 16383 and 16383 on the auxiliary inputs.
    let sample = hex("FF FF FF 0F 00 00 00 00 00 00 F0 FF FF FF");
    let packet = |number: u8, tag: u8, bytes: usize| {
        let blocks =
            [&[0x12, number, 0, 0, 0], &sample.repeat(2)[..], &[tag], &vec![1; 4 + bytes]].concat();
        [vec![9 + blocks.len() as u8, number, 0, 0, 0, 0, 0, 0, 1], blocks].concat()
    };
    let others = [(0x34, 30), (0x36, 40), (0x53, 24), (0x88, 20), (0x88, 188), (0x98, 20)];
    let bytes: Vec<u8> =
        (0..).zip(others).flat_map(|(n, (tag, bytes))| packet(n, tag, bytes)).collect();
    let frames = decode(&Protocol::MuseAthena, &bytes).values();
    let rounded: Vec<Vec<f32>> =
        frames.iter().map(|it| it.iter().map(|uv| uv.round()).collect()).collect();
    assert_eq!(rounded, [[725.0, 725.0, -725.0, -725.0]; 12]);
}

#[test]
#[ignore = "needs the public recordings"]
fn a_real_athena_capture_decodes_whole_at_256_hz() {
    let folder = std::env::var("WAKEFUL_DATA").expect("the folder of public recordings");
    let text =
        std::fs::read_to_string(format!("{folder}/users/muse-athena-notifications.tsv")).unwrap();
    let digits: String = text.lines().filter_map(|line| line.rsplit('\t').next()).collect();
    let byte = |at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap();
    let bytes: Vec<u8> = (0..digits.len()).step_by(2).map(byte).collect();
    let heard = decode(&Protocol::MuseAthena, &bytes);
    // Its notifications came over 60.6 s.
    assert!((heard.frames.len() as f64 / 256.0 - 60.6).abs() < 0.15, "{}", heard.frames.len());
    assert_eq!((heard.values().len(), heard.descriptions.len()), (heard.frames.len(), 1));
    assert_eq!(heard.remarks.first().map(String::as_str), Some("Battery(88)"));
}
