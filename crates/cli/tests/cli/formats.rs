//! Other formats in and out, through the built program.

use std::fs;

use crate::folder::{Folder, public_data};
use serde_json::{Value, json};

#[test]
fn a_drive_gives_the_same_analysis_from_a_table_and_from_a_log() {
    let folder = Folder::with_a_drive();
    let expected = folder.json("analyze drive.edf");
    assert_eq!(expected["alerts"][0]["level"], "alarm");
    for name in ["drive.csv", "drive.wakeful"] {
        folder.succeeds(&format!("convert drive.edf {name}"));
        assert_eq!(folder.json(&format!("analyze {name}")), expected);
    }
    assert_eq!(folder.json("evaluate drive.wakeful"), folder.json("evaluate drive.edf"));
}

#[test]
fn each_doubt_names_the_flag_that_settles_it() {
    let folder = Folder::with_a_drive();
    let cases = [
        ("a,b\n1,5\n2,3\n", "--rate", " 250", 2),
        ("250\n1\n5\n2\n", "--first-is-rate", "", 3),
        ("time,a\n0,5\n4,3\n8,9\n", "--time-unit", " ms", 3),
        ("# fs=250\n51,5\n49,2\n", "--decimal comma", "", 2),
    ];
    for (text, flag, value, samples) in cases {
        fs::write(folder.path("in.txt"), text).unwrap();
        let refusal = folder.run("convert in.txt out.edf");
        assert!(String::from_utf8_lossy(&refusal.stderr).contains(flag), "{flag}");
        assert!(!refusal.status.success() && !folder.path("out.edf").exists());
        let channel = folder.json(&format!("info in.txt {flag}{value}"))["channels"][0].take();
        assert_eq!([&channel["rate_hz"], &channel["samples"]], [&json!(250.0), &json!(samples)]);
    }
    fs::write(folder.path("in.txt"), b"\xdd\xdd\xc3\n1\n").unwrap();
    assert_eq!(folder.json("info in.txt --rate 1 --encoding cp1251")["channels"][0]["name"], "ЭЭГ");
}

#[test]
#[ignore = "needs the public recordings"]
fn text_from_acquisition_programs_opens_whole_whatever_its_name() {
    let formats = public_data("formats");
    let folder = Folder::with_a_drive();
    let cases = [
        ("biosppy/eeg_ec.txt", "BioSPPy", 1, 125.0, 38_219),
        ("bitalino/SampleEEG.txt", "OpenSignals", 1, 1000.0, 68_850),
        ("brainflow/BrainFlow-RAW.csv", "BrainFlow", 7, 200.0, 2790),
        ("chords/ecg_sample.csv", "Chords", 6, 500.0, 18_325),
        ("labview/no_decimal_separator.lvm", "LabVIEW", 3, 4000.0, 4),
        ("labview/short.lvm", "LabVIEW", 2, 25_600.0, 10),
        ("muse-lsl/data_2017-09-13-15.30.01.csv", "muse-lsl", 5, 256.0, 30_732),
        (
            "openbci/OpenBCI-sampleData-1-blinks-jawClench-alpha.txt",
            "OpenBCI GUI",
            11,
            250.0,
            22_490,
        ),
        ("openbci/OpenBCI_GUI-v6-blinks-jawClench-alpha.txt", "OpenBCI GUI", 14, 250.0, 22_490),
        ("opensignals/signal_sample_single_hub_RAW_2018_7_4.txt", "OpenSignals", 3, 1000.0, 17_850),
    ];
    for (name, format, channels, rate_hz, samples) in cases {
        fs::copy(formats.join(name), folder.path("copy.edf")).unwrap();
        let rate = if format == "Chords" { " --rate 500" } else { "" };
        let (out, warnings) = folder.succeeds(&format!("info copy.edf --json{rate}"));
        let info: Value = serde_json::from_str(&out).unwrap();
        let all = info["channels"].as_array().unwrap();
        let found =
            json!([info["format"], all.len(), all[0]["rate_hz"], all[0]["samples"], warnings]);
        assert_eq!(found, json!([format, channels, rate_hz, samples, ""]), "{name}");
    }
}
