//! The command-line contract, through the built program.

use std::fs;

use crate::folder::{Folder, public_data};
use serde_json::{Value, json};
use wakeful_recording::{
    edf,
    log::{CLOSURE_CHECK, Mark, MarkKind, Start, Writer},
};

fn keys(value: &Value) -> Vec<&str> {
    value.as_object().expect("an object").keys().map(String::as_str).collect()
}

#[test]
fn info_lists_channels_and_annotations() {
    let folder = Folder::with_a_drive();
    let info = folder.json("info drive.edf --role eog~h=emg");
    let expected = json!({"name": "EEG O1", "role": "eeg-occipital", "rate_hz": 256.0, "unit": "uV", "samples": 17920});
    assert_eq!(info["channels"][2], expected);
    assert_eq!(info["channels"][1]["role"], "emg");
    assert_eq!(keys(&info["annotations"][0]), ["duration_s", "onset_s", "text"]);
    assert_eq!(info["annotations"][0]["text"], "eyes open");
    assert!(folder.succeeds("info drive.edf").0.contains("eeg-occipital"));
}

#[test]
fn analyze_uses_the_check_that_a_log_has_stored_unless_it_is_given_a_cue() {
    let folder = Folder::with_a_drive();
    let drive = edf::read(&fs::read(folder.path("drive.edf")).unwrap()).unwrap().recording;
    let file = fs::File::create(folder.path("checked.wakeful")).unwrap();
    let mut log = Writer::new(file, &Start::default()).unwrap();
    log.layout(0.0, &drive.channel_infos()).unwrap();
    log.samples(&drive.channels.into_iter().map(|it| it.samples).collect::<Vec<_>>()).unwrap();
    log.mark(&Mark::new(MarkKind::Cue, 49.5, 8.5, CLOSURE_CHECK, None)).unwrap();
    log.flush().unwrap();

    let check = |line: &str| folder.json(line)["check"].clone();
    assert_eq!(check("analyze checked.wakeful"), check("analyze drive.edf --cue 49.5:58"));
    assert_eq!(check("analyze checked.wakeful")["passed"], true);
    assert_eq!(check("analyze checked.wakeful --cue 20:26")["passed"], false);
    folder.succeeds("convert checked.wakeful checked.edf");
    assert_eq!(check("analyze checked.edf")["passed"], true);

    // Another program's annotation is no check, even once it has been through an export.
    let mut foreign = edf::read(&fs::read(folder.path("drive.edf")).unwrap()).unwrap().recording;
    foreign.annotations = vec![wakeful_recording::Annotation::new(49.5, 8.5, CLOSURE_CHECK)];
    fs::write(folder.path("foreign.edf"), edf::write(&foreign, edf::Format::Edf).unwrap()).unwrap();
    folder.succeeds("convert foreign.edf again.edf");
    assert_eq!(
        [check("analyze foreign.edf"), check("analyze again.edf")],
        [Value::Null, Value::Null]
    );
}

#[test]
fn analyze_has_the_promised_shape() {
    let folder = Folder::with_a_drive();
    let analysis = folder.json("analyze drive.edf --detector cnn");
    assert_eq!(analysis["eyes_closed"][0], json!({"time_s": 0.25, "p": null}));
    assert_eq!(keys(&analysis["drowsiness"][200]), ["score", "time_s"]);
    assert_eq!(keys(&analysis["events"][0]), ["duration_s", "kind", "onset_s"]);
    assert_eq!(keys(&analysis["alerts"][0]), ["cause", "level", "time_s"]);
    assert_eq!(
        [&analysis["events"][0]["kind"], &analysis["alerts"][0]["level"]],
        ["blink", "alarm"]
    );
    assert_ne!(folder.json("analyze drive.edf --review")["drowsiness"], analysis["drowsiness"]);
    assert!(folder.succeeds("analyze drive.edf").0.contains("alarm     eyes closed"));
}

#[test]
fn a_cue_is_a_closure_check() {
    let folder = Folder::with_a_drive();
    assert!(folder.json("analyze drive.edf").get("check").is_none());
    let passed = folder.json("analyze drive.edf --cue 49.5:57.5");
    assert_eq!((&passed["check"]["passed"], &passed["alerts"]), (&json!(true), &json!([])));
    assert_eq!(passed["check"]["channels"], json!(["EOG V", "EEG O1"]));

    let failed = folder.json("analyze drive.edf --cue 20:26");
    assert_eq!(
        (&failed["check"]["passed"], &failed["check"]["channels"]),
        (&json!(false), &json!([]))
    );
    assert!(failed["eyes_closed"].as_array().unwrap()[4 * 29..].iter().all(|it| it["p"].is_null()));
    let reason = failed["check"]["reason"].as_str().unwrap();
    assert!(folder.succeeds("analyze drive.edf --cue 20:26").1.contains(reason));
    let repeated = folder.json("analyze drive.edf --cue 49.5:57.5 --cue 20:26");
    assert_eq!(repeated["check"]["passed"], true);
}

#[test]
fn annotations_never_influence_the_result() {
    let folder = Folder::with_a_drive();
    let mut file = fs::read(folder.path("drive.edf")).unwrap();
    let at = file.windows(11).position(|text| text == b"eyes closed").unwrap();
    file[at..at + 11].copy_from_slice(b"eyes open  ");
    fs::write(folder.path("relabelled.edf"), file).unwrap();
    assert_eq!(folder.json("analyze relabelled.edf"), folder.json("analyze drive.edf"));
}

#[test]
fn a_file_with_nothing_to_watch_is_a_fault_and_names_the_flag() {
    let roles = "--role EEG~O1=other --role EOG~V=other --role EOG~H=other";
    let (out, err) = Folder::with_a_drive().succeeds(&format!("analyze drive.edf {roles}"));
    assert!(out.contains("fault") && err.contains("--role LABEL=eog-v"));
}

#[test]
fn simulate_follows_its_seed_and_its_extension() {
    let folder = Folder::with_a_drive();
    let simulated = |name: &str, seed: u32| {
        folder.succeeds(&format!("simulate {name} --seed {seed} --duration 70 --scenario demo"));
        fs::read(folder.path(name)).unwrap()
    };
    assert_eq!(simulated("a.edf", 1), fs::read(folder.path("drive.edf")).unwrap());
    assert_ne!(simulated("a.edf", 1), simulated("a.edf", 2));
    assert!(simulated("a.BDF", 1).starts_with(b"\xffBIOSEMI"));
}

#[test]
fn a_trained_model_is_used_by_analyze_and_evaluate() {
    let folder = Folder::with_a_drive();
    folder.succeeds("simulate other.edf --seed 2 --duration 400 --scenario demo");
    folder.succeeds("train eye-state drive.edf --out model --steps 2");
    let probabilities = |line| folder.json(line)["eyes_closed"].take();
    assert_ne!(
        probabilities("analyze drive.edf --model model"),
        probabilities("analyze drive.edf")
    );
    assert_eq!(
        folder.json("evaluate other.edf --model model")["people"][0]["person"],
        "simulated-2"
    );
}

#[test]
fn a_failure_is_one_line_that_names_the_file_and_the_cause() {
    let folder = Folder::with_a_drive();
    fs::write(folder.path("cut.edf"), &fs::read(folder.path("drive.edf")).unwrap()[..700]).unwrap();
    let cases = [
        ("info absent.edf", "absent.edf: "),
        ("analyze cut.edf --json", "cut.edf: byte 700: the file ends inside its header"),
        ("analyze drive.edf --model cut.edf", "cut.edf: not a usable Wakeful model"),
        (
            "analyze drive.edf --detector magic",
            "expected one of `cnn`, `velocity`, `alpha-envelope`",
        ),
        ("info drive.edf --role Cz=eeg", "drive.edf: --role: no channel is labelled \"Cz\""),
        ("info drive.edf --role Cz=brain", "'brain' is not a role"),
        ("analyze drive.edf --cue 20", "write it as START:END"),
        ("analyze drive.edf --cue 20:10", "cannot run from 20 s to 10 s"),
        ("analyze drive.edf --cue 5:15 --cue 10:20", "before another ends at 15 s"),
        ("info drive.edf --rate nan", "a rate is a number"),
        ("simulate out.wav", "out.wav: the name must end in .edf or .bdf"),
        ("simulate nowhere/out.edf", "nowhere/out.edf: cannot write in its folder"),
        ("evaluate drive.edf --role EOG~V=other", "nothing to score"),
        ("convert drive.edf out.wav", "out.wav: the name must end in .edf, .bdf"),
        ("convert drive.edf ./drive.edf", "this would replace the original"),
        ("convert cut.edf out.csv", "cut.edf: byte 700"),
        ("info", "<FILE>"),
    ];
    for (line, expected) in cases {
        let output = folder.run(line);
        let error = String::from_utf8_lossy(&output.stderr);
        assert!(!output.status.success() && output.stdout.is_empty(), "{line}");
        assert!(error.contains(expected) && error.lines().count() == 1, "{line}: {error}");
    }
}

#[test]
#[ignore = "needs the public recordings"]
fn files_from_other_programs_open() {
    let formats = public_data("formats");
    let folder = Folder::with_a_drive();
    let info = |name: &str| {
        fs::copy(formats.join(name), folder.path("copy")).unwrap();
        folder.json("info copy")
    };
    let hypnogram = info("edf-edfio/SC4001EC-Hypnogram.edf");
    assert_eq!(
        hypnogram["annotations"][1],
        json!({"onset_s": 30630.0, "duration_s": 120.0, "text": "Sleep stage 1"})
    );
    let mixed = info("edf-pyedflib/test_generator.bdf");
    let rates: Vec<&Value> =
        mixed["channels"].as_array().unwrap().iter().map(|c| &c["rate_hz"]).collect();
    assert_eq!(rates, [1000.0, 800.0, 500.0, 975.0, 999.0]);
}

#[test]
#[ignore = "needs the public recordings"]
fn real_blinks_and_spliced_closures_are_found() {
    let eog = public_data("eog");
    let folder = Folder::with_a_drive();
    for name in ["blinks.edf", "spliced-closures.edf", "spliced-closures-ac.edf"] {
        fs::copy(eog.join(name), folder.path(name)).unwrap();
        let figures = folder.json(&format!("evaluate {name}"))["eog"][0].take();
        let figure = |name: &str| figures[name].as_f64().unwrap();
        assert!(figure("blink_f1") >= 0.92 && figure("false_alarms") <= 1.0, "{figures}");
        assert!(figure("closures_alarmed") >= 0.95 * figure("closures"), "{figures}");
    }
}

#[test]
#[ignore = "needs the public recordings"]
fn the_lids_are_found_in_files_whose_channels_do_not_name_them() {
    let (formats, folder) = (public_data("formats"), Folder::with_a_drive());
    let analysed = |name: &str| {
        fs::copy(formats.join(name), folder.path("copy")).unwrap();
        assert!(folder.succeeds("analyze copy").1.contains("is a guess from the blinks"), "{name}");
        folder.json("analyze copy")
    };
    let count = |list: &Value, is_counted: &dyn Fn(&Value) -> bool| {
        list.as_array().unwrap().iter().filter(|it| is_counted(it)).count()
    };
    let openbci = analysed("openbci/OpenBCI_GUI-v6-blinks-jawClench-alpha.txt");
    // The lids close at 18 s and open at 76 s, with alpha in between.
    assert_eq!(count(&openbci["alerts"], &|it| it["cause"] == "eyes_closed_6s"), 1);
    assert_eq!(count(&openbci["events"], &|it| it["duration_s"].as_f64() > Some(55.0)), 1);
    assert_eq!(count(&openbci["events"], &|it| it["yawn"] == true), 0);
    let muse = analysed("muse-lsl/data_2017-09-13-15.30.01.csv");
    // It has three blinks, the first at 55 s.
    assert_eq!(count(&muse["events"], &|it| it["kind"] == "blink"), 3);
    assert_eq!(count(&muse["alerts"], &|it| it["time_s"].as_f64() > Some(56.0)), 0);
}

/// These wearers blink so often that two blinks fall on the cues, which looks like two edges.
#[test]
#[ignore = "needs the public recordings"]
fn muse_wearers_who_keep_their_eyes_open_fail_the_closure_check() {
    let (muse, folder) = (public_data("muse"), Folder::holding(&[]));
    for person in [16, 47, 58] {
        fs::copy(muse.join(format!("muse{person}-run1.edf")), folder.path("open.edf")).unwrap();
        for cue in ["8:14", "22:28", "38:44"] {
            let check = folder.json(&format!("analyze open.edf --cue {cue}"))["check"].take();
            assert_eq!(check["passed"], false, "{person} at {cue}: {check}");
        }
    }
}

/// Guards the pipeline against the weights it ships with. The model has seen this person, so this
/// is no measure of accuracy.
#[test]
#[ignore = "needs the public recordings"]
fn every_cued_closure_of_a_real_recording_is_alarmed() {
    let eye_state = public_data("eye-state");
    let folder = Folder::with_a_drive();
    fs::copy(eye_state.join("udc-5.edf"), folder.path("real.edf")).unwrap();
    let (info, analysis) = (folder.json("info real.edf"), folder.json("analyze real.edf"));
    let closures: Vec<_> = info["annotations"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|a| a["text"] == "eyes closed")
        .collect();
    assert_eq!(closures.len(), 5);
    for closure in closures {
        let delay_s = |alert: &Value| {
            alert["time_s"].as_f64().unwrap() - closure["onset_s"].as_f64().unwrap()
        };
        let mut alerts = analysis["alerts"].as_array().unwrap().iter();
        assert!(
            alerts.any(|alert| alert["level"] == "alarm" && (0.0..5.0).contains(&delay_s(alert)))
        );
    }
}

#[test]
#[ignore = "needs the public recordings"]
fn real_heartbeats_are_found() {
    let ecg = public_data("ecg");
    let folder = Folder::with_a_drive();
    for (name, least_f1) in [("mitdb-100.edf", 0.998), ("mitdb-108.edf", 0.99)] {
        fs::copy(ecg.join(name), folder.path(name)).unwrap();
        let figures = folder.json(&format!("evaluate {name}"));
        assert!(figures["beat_f1"].as_f64() >= Some(least_f1), "{}", figures["ecg"]);
    }
}
