//! `wakeful decode`, as a user runs it.

use std::{fs, process::Command};

use wakeful_boards::{
    Protocol,
    diagnostic::{Capture, Event},
    simulated::Board,
};

/// The table, or the error.
fn decode(bytes: &[u8], options: &str) -> Result<String, String> {
    let folder = tempfile::tempdir().expect("a folder");
    fs::write(folder.path().join("in.bin"), bytes).expect("a capture");
    let output = Command::new(env!("CARGO_BIN_EXE_wakeful"))
        .current_dir(&folder)
        .args(["decode", "in.bin", "out.csv"])
        .args(options.split_whitespace())
        .output()
        .expect("a run");
    let table = fs::read_to_string(folder.path().join("out.csv"));
    assert_eq!(table.is_ok(), output.status.success());
    table.map_err(|_| String::from_utf8_lossy(&output.stderr).into())
}

#[test]
fn a_lost_packet_is_an_empty_row_at_its_time() {
    let packets = [1, 2, 4, 5].map(|counter| [0xc7, 0x7c, counter, 1, counter, 1]).concat();
    let table = decode(&[b"UNO-R3\r\n", &packets[..]].concat(), "--protocol chords").unwrap();
    let rows =
        ["time_s,A0", "0.000000,257", "0.004000,258", "0.008000,", "0.012000,260", "0.016000,261"];
    assert_eq!(table.lines().collect::<Vec<_>>(), rows);
}

#[test]
fn a_described_frame_is_scaled() {
    let options = "--protocol frame --sync A5 --channels 1 --bits 16 --little-endian --scale 0.5";
    let table = decode(&[0xa5, 0xfd, 0xff], options).unwrap();
    assert_eq!(table, "sample,value 1 (uV)\r\n0,-1.5\r\n");
}

#[test]
fn a_label_stays_text_in_a_spreadsheet() {
    let table = decode("@A\"1:5\n".repeat(10).as_bytes(), "--protocol text").unwrap();
    assert_eq!(table.lines().next(), Some("sample,\"'@A\"\"1\""));
}

#[test]
fn each_mistake_is_one_line_that_names_it() {
    let mistakes = [
        ("--protocol cyton", "in.bin: its 5 bytes hold no cyton frame"),
        ("", "give --protocol, one of text"),
        ("--protocol cytron", "use one of text, wakeful"),
        ("--protocol frame", "--sync is needed"),
        ("--protocol frame --sync A5 --bits 12", "16 or 24 bits"),
        ("--protocol muse --channels 3", "go with --protocol frame"),
    ];
    for (options, cause) in mistakes {
        let error = decode(b"hello", options).unwrap_err();
        assert!(error.contains(cause) && error.lines().count() == 1, "{error}");
    }
}

#[test]
fn a_diagnostic_file_needs_no_protocol_and_has_the_gap_that_only_its_times_show() {
    let board = Board::of(Protocol::Thinkgear);
    let mut capture = Capture::new(Some(Protocol::Thinkgear), None);
    for tick in (0..100).chain(164..200) {
        capture.add(tick as f64 / 32.0, Event::Received(board.bytes(16 * tick..16 * (tick + 1))));
    }
    let text = capture.to_text(&[("browser", "Chromium")]);
    let table = decode(format!("\u{feff}{}", text.replace('\n', "\r\n")).as_bytes(), "").unwrap();
    let values: Vec<Option<f32>> =
        table.lines().skip(1).map(|row| row.split_once(',').unwrap().1.parse().ok()).collect();
    assert_eq!(values.len(), 3200);
    for (index, value) in (0..).zip(values) {
        let expected = Some(index).filter(|index| !(1600..=2624).contains(index));
        assert_eq!(value.and_then(|it| board.index(&[it])), expected);
    }

    let error = decode(text.as_bytes(), "--protocol cyton").unwrap_err();
    assert!(error.contains("browser: Chromium") && error.contains("17408 bytes"), "{error}");
    let error = decode(text.replacen("received aa", "received a", 1).as_bytes(), "").unwrap_err();
    assert!(error.contains("in.bin: line 6"), "{error}");
}
