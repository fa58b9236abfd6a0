//! Several recordings as one data set, one table and one report.

use std::fs;

use wakeful_recording::{
    Annotation, ChannelInfo, StartTime, edf,
    log::{Output, Start, Writer},
};
use wakeful_simulate::{Scenario, drive};

use crate::folder::Folder;

/// Two simulated sessions of one person, as EDF files from elsewhere.
fn two_sessions() -> Folder {
    let session = |seed, condition: &str| {
        let mut recording = drive(seed, Scenario::Alert, 125);
        recording.person = Some("P01".into());
        recording.annotations = vec![
            Annotation::new(0.0, 0.0, &format!("condition: {condition}")),
            Annotation::new(100.0, 0.0, "KSS 7"),
            Annotation::new(120.0, 0.0, "KSS missed"),
        ];
        edf::write(&recording, edf::Format::Edf).expect("an EDF file")
    };
    Folder::holding(&[("a.edf", &session(1, "rested")), ("b.edf", &session(2, "tired"))])
}

#[test]
fn imported_files_and_their_data_set_give_the_same_prompts() {
    let folder = two_sessions();
    folder.succeeds("convert a.edf b.edf study.zip");
    for input in ["a.edf b.edf", "study.zip"] {
        folder.succeeds(&format!("ratings {input} --out table.csv"));
        let table = fs::read_to_string(folder.path("table.csv")).unwrap();
        let rows: Vec<Vec<&str>> = table.lines().map(|line| line.split(',').collect()).collect();
        let prompts: Vec<String> = rows.iter().map(|row| row[..5].join(" ")).collect();
        let expected = [
            "participant session condition time_s kss",
            "P01 1 rested 100 7",
            "P01 1 rested 120 ",
            "P01 2 tired 100 7",
            "P01 2 tired 120 ",
        ];
        assert_eq!(prompts, expected);
        assert_eq!(rows[0][6], "blink_rate_per_min");
        assert!((5.0..40.0).contains(&rows[1][6].parse::<f64>().unwrap()), "{table}");
    }
    assert!(folder.path("table.pvt.csv").exists() && folder.path("table.columns.csv").exists());
    let (report, _) = folder.succeeds("report table.csv --figures figures");
    assert!(report.contains("answered: 2; missed: 2") && report.contains("tired minus rested"));
    assert!(
        fs::read_to_string(folder.path("figures/kss-over-time.svg")).unwrap().contains("tired")
    );
    let entry = "sub-P01/ses-02/eeg/sub-P01_ses-02_task-tired_eeg.bdf";
    assert_eq!(folder.json(&format!("info study.zip --entry {entry}"))["condition"], "tired");
}

#[test]
fn a_study_that_cannot_be_done_names_the_cause_and_writes_nothing() {
    let folder = two_sessions();
    fs::write(folder.path("in.csv"), "time [s],O1\n0,1\n0.01,2\n0.02,3\n").unwrap();
    for (line, cause) in [
        ("convert a.edf b.edf out.edf", "ends in .zip"),
        ("convert a.edf ./a.edf out.zip", "given twice"),
        ("convert a.edf none.edf out.zip", "none.edf"),
        ("ratings a.edf --out out.xlsx", "must end in .csv"),
        ("ratings in.csv --out in.csv", "would replace the original"),
        ("report in.csv", "no KSS prompt"),
    ] {
        let output = folder.run(line);
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(!output.status.success() && said.contains(cause), "{line}: {said}");
    }
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 3);
}

#[test]
fn a_log_counts_once_and_an_option_of_the_engine_analyses_it_again() {
    let folder = Folder::holding(&[]);
    let (mut log, start) = (Vec::new(), Start::new(StartTime::new(1_798_804_800_000, 0), "", true));
    let mut writer = Writer::new(&mut log, &start).unwrap();
    writer.layout(0.0, &[ChannelInfo::new("EOG V", 100.0, "")]).unwrap();
    writer.samples(&[vec![0.0; 6000]]).unwrap();
    writer.model(0.0, r#"{"wakeful": "0", "detector": "cnn", "models": []}"#).unwrap();
    writer.output(&Output::new(0.25, None, None, "awake", Vec::new())).unwrap();
    writer.finish().unwrap();
    for name in ["a.wakeful", "copy.wakeful"] {
        fs::write(folder.path(name), &log).unwrap();
    }
    let made_by = |options: &str| {
        let line = format!("features a.wakeful copy.wakeful --epoch 20 --out t.csv{options}");
        assert!(folder.succeeds(&line).1.contains("copy.wakeful is the same recording"));
        assert_eq!(fs::read_to_string(folder.path("t.csv")).unwrap().lines().count(), 4);
        let facts = fs::read(folder.path("t.made_by.json")).unwrap();
        let facts: serde_json::Value = serde_json::from_slice(&facts).unwrap();
        (facts["made_by"]["version"] == "0", facts["made_by"]["detector"].clone())
    };
    assert_eq!(made_by(""), (true, "cnn".into()));
    assert_eq!(made_by(" --reanalyse"), (false, "cnn".into()));
    assert_eq!(made_by(" --detector velocity"), (false, "velocity".into()));
}

#[test]
fn a_result_in_json_says_what_made_it() {
    let made_by = &Folder::with_a_drive().json("analyze drive.edf --mains 50")["made_by"];
    assert_eq!(made_by["settings"], serde_json::json!({ "mains": "50", "sensitivity": "normal" }));
    assert_eq!(made_by["version"], env!("CARGO_PKG_VERSION"));
    assert!(made_by["detector"] == "cnn" && made_by["models"].as_array().unwrap().len() == 2);
}
