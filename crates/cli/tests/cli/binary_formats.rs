//! WAV, BrainVision, XDF and archives. `readers.py` compares real files with pyxdf, MNE and SciPy.

use std::io::Cursor;

use serde_json::json;
use wakeful_recording::import;

use crate::{
    folder::Folder,
    samples::{VHDR, VMRK, WAV_EVENTS, frames, gzip, wav, xdf, zip},
};

fn last_row(folder: &Folder, name: &str) -> String {
    folder.succeeds(&format!("convert {name} {name}.csv"));
    let table = std::fs::read_to_string(folder.path(&format!("{name}.csv"))).expect("a table");
    table.lines().last().expect("a row").into()
}

fn failure(files: &[(&str, &[u8])]) -> String {
    let output = Folder::holding(files).run(&format!("info {}", files[0].0));
    assert!(!output.status.success());
    String::from_utf8_lossy(&output.stderr).into()
}

#[test]
fn a_spike_recorder_wav_has_its_markers_beside_it_or_in_one_zip_with_it() {
    let (wav, events) = (wav(), ("rec-events.txt", WAV_EVENTS));
    let folder = Folder::holding(&[
        ("rec.wav", &wav),
        events,
        ("rec.byb", &zip(&[("rec.wav", &wav), events])),
    ]);
    for name in ["rec.wav", "rec.byb"] {
        let marker = json!([{"onset_s": 0.0125, "duration_s": 0.0, "text": "5"}]);
        assert_eq!(folder.json(&format!("info {name}"))["annotations"], marker);
        assert_eq!(last_row(&folder, name), "0.019900000,199,-199");
    }
    let cut = Folder::holding(&[("cut.wav", &wav[..56 + 402])]);
    let (_, warnings) = cut.succeeds("info cut.wav");
    assert!(warnings.contains("not finished") && warnings.contains("-events.txt"), "{warnings}");
    assert_eq!(last_row(&cut, "cut.wav"), "0.009900000,99,-99");
}

#[test]
fn brainvision_opens_by_its_header_when_renamed_zipped_or_stored_by_channel() {
    let (frames, by_channel) = (frames(), VHDR.replace("MULTIPLEXED", "VECTORIZED"));
    let files = [
        ("a/rec.vhdr", VHDR.as_bytes()),
        ("a/rec.eeg", &frames),
        ("a/rec.vmrk", VMRK.as_bytes()),
        ("__MACOSX/a/._rec.vhdr", b"x"),
    ];
    let channels: Vec<u8> = [0, 2]
        .iter()
        .flat_map(|&at| frames.chunks(4).flat_map(move |it| it[at..at + 2].to_vec()))
        .collect();
    let folder = Folder::holding(&[
        ("rec.zip", &zip(&files)),
        ("new.vhdr", by_channel.as_bytes()),
        ("new.eeg", &channels),
        ("new.vmrk", VMRK.as_bytes()),
    ]);
    for name in ["rec.zip", "new.vhdr"] {
        let info = folder.json(&format!("info {name}"));
        assert_eq!(
            (&info["channels"][0]["unit"], &info["channels"][1]["name"]),
            (&json!("uV"), &json!("EOG, V"))
        );
        let markers = json!([
            {"onset_s": 0.1, "duration_s": 0.0, "text": "Stimulus/S  4"},
            {"onset_s": 0.2, "duration_s": 0.1, "text": "eyes closed"},
        ]);
        assert_eq!(info["annotations"], markers);
        assert_eq!(last_row(&folder, name), "0.796000,99.5,-398");
    }
    assert!(
        failure(&[("rec.vhdr", VHDR.as_bytes())]).contains("\"rec.eeg\", which is not beside it")
    );
    assert!(
        failure(&[("rec.eeg", &frames), ("rec.vhdr", VHDR.as_bytes())]).contains("open rec.vhdr")
    );
}

#[test]
fn a_header_is_given_no_file_from_another_folder() {
    let (header, mut asked) = (VHDR.replace("rec.eeg", "../other/rec.eeg"), Vec::new());
    let mut beside = |name: &str| {
        asked.push(name.to_string());
        Ok(None)
    };
    assert!(
        import::open_beside(Cursor::new(header), "a.vhdr", &mut beside, &Default::default())
            .is_err()
    );
    assert_eq!(asked, ["rec.eeg", "a.eeg"]);
}

#[test]
fn xdf_streams_and_markers_share_one_clock_and_a_pause_is_a_gap() {
    let mut source = import::open(Cursor::new(xdf()), &Default::default()).unwrap();
    let found = source.description().clone();
    let channels: Vec<_> =
        found.channels.iter().map(|it| (&*it.name, it.rate_hz, &*it.unit)).collect();
    assert_eq!(
        (channels, &found.lengths[..]),
        (vec![("O1", 100.0, "uV"), ("vEOG", 50.0, "uV")], &[600, 300][..])
    );
    assert!(
        found.annotations[0].text == "KSS 7" && (found.annotations[0].onset_s - 4.5).abs() < 1e-6
    );
    let [early, late] =
        [(0.0, 2.5), (2.5, 6.0)].map(|(from_s, to_s)| source.read(from_s, to_s).unwrap());
    for (channel, present) in [[0.0..3.0, 4.0..6.0], [1.0..5.0, 0.0..0.0]].iter().enumerate() {
        for (index, value) in early[channel].iter().chain(&late[channel]).enumerate() {
            let time_s = index as f32 / found.channels[channel].rate_hz as f32;
            let is_there = present.iter().any(|span| span.contains(&time_s));
            assert!(
                if is_there { (value - time_s).abs() < 1e-4 } else { value.is_nan() },
                "{channel} at {time_s}"
            );
        }
    }
    let whole = xdf();
    let cut = import::open(Cursor::new(&whole[..whole.len() - 9]), &Default::default()).unwrap();
    assert!(cut.description().warnings[0].contains("cut short"));
}

#[test]
fn a_packed_table_opens_and_an_archive_that_is_no_one_recording_says_why() {
    let table = b"time_ms,O1\n0,1\n4,2\n8,3\n";
    let nested = zip(&[("README.txt", b"hello"), ("a.csv.gz", &gzip(table))]);
    let folder = Folder::holding(&[("a.gz", &gzip(table)), ("a.zip", &nested)]);
    assert_eq!([last_row(&folder, "a.gz"), last_row(&folder, "a.zip")], ["0.008000,3"; 2]);
    let cases = [
        (
            zip(&[("a.csv", table), ("b.csv", table)]),
            "several files, such as \"a.csv\" and \"b.csv\"",
        ),
        (zip(&[("[Content_Types].xml", b"<Types/>")]), "save it as CSV"),
        (gzip(&nested), "packed several times"),
        (gzip(table)[..20].to_vec(), "unpacking stopped"),
    ];
    for (bytes, expected) in cases {
        let message = failure(&[("in", &bytes)]);
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_long_pause_names_the_flag_that_answers_it() {
    let rows: String = (0..2000)
        .map(|row| format!("{},{}\n", 4 * row + row / 1000 * 7_200_000, row % 7))
        .collect();
    let text = format!("time_ms,O1\n{rows}");
    assert!(failure(&[("in.csv", text.as_bytes())]).contains("--pauses keep or --pauses close"));
    let info = Folder::holding(&[("in.csv", text.as_bytes())]).json("info in.csv --pauses close");
    assert_eq!(info["channels"][0]["samples"], 2250);
}
