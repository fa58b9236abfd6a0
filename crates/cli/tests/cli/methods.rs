//! Training on ratings and stages, tuning, the comparison and the vigilance map, from files.

use std::fs;

use crate::folder::{Folder, public_data};

/// An EDF+ file of annotations alone, laid out as Sleep-EDF's are, that starts when `like` does.
fn hypnogram(like: &[u8], stages: &[(u32, u32, &str)]) -> Vec<u8> {
    let list = |(onset_s, duration_s, stage): &(u32, u32, &str)| {
        format!("+{onset_s}\x15{duration_s}\x14Sleep stage {stage}\x14\0")
    };
    let fields = [
        ("512", 8),
        ("EDF+C", 44),
        ("1", 8),
        ("0", 8),
        ("1", 4),
        ("EDF Annotations", 104),
        ("0", 8),
        ("1", 8),
        ("-32768", 8),
        ("32767", 88),
        ("100", 40),
    ];
    let header: String = fields.iter().map(|(text, width)| format!("{text:width$}")).collect();
    let lists = format!("+0\x14\x14\0{}", stages.iter().map(list).collect::<String>());
    [&like[..184], header.as_bytes(), format!("{lists:\0<200}").as_bytes()].concat()
}

#[test]
fn hypnograms_pair_by_name_and_a_table_gives_people_and_ratings() {
    let folder = Folder::with_a_drive();
    for night in 1..=2 {
        folder.succeeds(&format!(
            "simulate SC{night}E0-PSG.edf --seed {night}0 --duration 240 --scenario demo"
        ));
        let signals = fs::read(folder.path(&format!("SC{night}E0-PSG.edf"))).unwrap();
        let stages = hypnogram(&signals, &[(0, 45, "W"), (45, 135, "?"), (180, 60, "1")]);
        fs::write(folder.path(&format!("SC{night}EC-Hypnogram.edf")), stages).unwrap();
    }
    let nights = "SC2EC-Hypnogram.edf SC1E0-PSG.edf SC2E0-PSG.edf SC1EC-Hypnogram.edf";
    let card = folder.json(&format!("train drowsiness {nights} --out stages --steps 40"));
    assert!(card["validation"]["auc"].as_f64().unwrap() > 0.9, "{card}");
    assert!(folder.succeeds("model stages").0.contains("(chance 0.500)"));
    let refusal = folder.run(&format!("train drowsiness {nights} SC1EC-Hypnogram.edf --out no"));
    assert!(String::from_utf8_lossy(&refusal.stderr).contains("whose hypnogram it is"));

    folder.succeeds("simulate alert.edf --seed 2 --duration 70 --scenario alert");
    let table =
        "file,person,kss\ndrive.edf,a,2\nSC1E0-PSG.edf,a,8\nalert.edf,b,3\nSC2E0-PSG.edf,b,9\n";
    fs::write(folder.path("kss.csv"), table).unwrap();
    let card = folder.json("train drowsiness kss.csv --signals eog --out rated --steps 40");
    assert_eq!(card["people"], serde_json::json!(["a", "b"]));
    assert!(folder.json("analyze drive.edf --model rated")["drowsiness"][99]["kss"].is_f64());
    let refusal = folder.run("analyze drive.edf --model rated --role EOG~H=other");
    assert!(
        String::from_utf8_lossy(&refusal.stderr).contains("drive.edf: the drowsiness model needs")
    );
}

#[test]
#[ignore = "needs the public recordings"]
fn real_drivers_are_told_apart_leaving_each_out() {
    let drivers = public_data("driver-fatigue");
    let files = drivers.display().to_string().replace(' ', "~");
    let card =
        Folder::with_a_drive().json(&format!("train drowsiness {files} --out model --folds 5"));
    assert!(card["validation"]["auc"].as_f64().unwrap() > 0.7, "{card}");
}

#[test]
#[ignore = "needs the public recordings"]
fn every_classic_detector_finds_real_closures_in_people_it_was_not_tuned_to() {
    let cued = public_data("eye-state");
    let folder = Folder::with_a_drive();
    for name in ["udc-2.edf", "udc-3.edf"] {
        fs::copy(cued.join(name), folder.path(name)).unwrap();
    }
    let detectors = "alpha-envelope,alpha-spectrum,decision-tree,narrow-band";
    let line = format!("evaluate udc-2.edf udc-3.edf --detector {detectors} --plot roc.svg");
    let rows = folder.json(&line)["comparison"]["rows"].take();
    for row in (0..4).map(|index| &rows[index]) {
        assert!(row["mean"]["auc"].as_f64().unwrap() > 0.85, "{}", row["mean"]);
        assert_eq!(row["people"][0]["retrained"], true);
    }
    assert!(fs::read_to_string(folder.path("roc.svg")).unwrap().contains("narrow-band (0."));
}

#[test]
#[ignore = "needs the public recordings"]
fn the_vigilance_level_falls_with_real_sleep_stages() {
    let nights = public_data("sleep-onset");
    let folder = Folder::with_a_drive();
    fs::copy(nights.join("dreams-4.edf"), folder.path("night.edf")).unwrap();
    let stage = folder.json("vigilance night.edf")["correlations"][4].take();
    assert!(
        stage["with"] == "sleep stage" && stage["spearman"].as_f64().unwrap() < -0.6,
        "{stage}"
    );
}
