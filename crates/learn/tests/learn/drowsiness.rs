use std::sync::LazyLock;

use wakeful_detect::{Cause, Level, Model, Split, State, analyze};
use wakeful_learn::{
    Candidate, Comparing, DrowsinessTraining, Error, Method, Signals, Trained, compare, read_table,
    train_drowsiness,
};
use wakeful_recording::{Annotation, Recording, Role};
use wakeful_simulate::{Scenario, drive};

use crate::{amplified, labelled, live, with};

/// Three drivers, each alert in one recording and very sleepy in the next, and rated at its end.
static DRIVES: LazyLock<Vec<Recording>> = LazyLock::new(|| {
    let halves = |seed| {
        let whole = drive(seed, Scenario::Demo, 250);
        [(0.0, "KSS 2"), (200.0, "KSS 9")].map(|(start_s, rating)| {
            let mut half = whole.clone();
            for channel in &mut half.channels {
                channel.samples = channel.between(start_s, start_s + 48.0).to_vec();
            }
            half.annotations = vec![Annotation::new(47.0, 1.0, rating)];
            half
        })
    };
    (1..=3).flat_map(halves).collect()
});

static TRAINED: LazyLock<Trained> =
    LazyLock::new(|| trained(&DRIVES[..4], |_| ()).expect("enough data"));

fn trained(
    recordings: &[Recording],
    adjust: fn(&mut DrowsinessTraining),
) -> Result<Trained, Error> {
    let mut training = DrowsinessTraining::default();
    training.steps = 60;
    adjust(&mut training);
    let mut done = 0.0;
    let trained = train_drowsiness(&mut labelled(recordings), &training, &mut |share| {
        assert!((done - 1e-9..=1.0).contains(&share));
        done = share;
    });
    trained.inspect(|_| assert_eq!(done, 1.0))
}

#[test]
fn a_model_from_ratings_estimates_them_for_a_stranger_and_drives_the_warning() {
    let validation = &TRAINED.validation;
    assert!(validation.split == Split::Person && validation.auc.unwrap() > 0.9, "{validation:?}");
    assert!(validation.kss_error.unwrap() < validation.chance_kss_error.unwrap() / 2.0);
    let options = with(&TRAINED.model);
    let [alert, sleepy] = [&DRIVES[4], &DRIVES[5]].map(|it| analyze(it, &options).unwrap());
    assert!(alert.alerts.is_empty(), "{:?}", alert.alerts);
    assert!(sleepy.alerts.iter().any(|alert| alert.level == Level::Warning));
    assert!(sleepy.alerts.iter().all(|alert| alert.time_s > 10.0));
    let [low, high] = [alert, sleepy].map(|it| it.drowsiness.last().unwrap().kss.unwrap());
    assert!(low < 4.0 && high > 7.5, "{low}, {high}");
    assert!((live(&amplified(&DRIVES[5]), &options).1.kss.unwrap() - high).abs() < 0.01);
}

#[test]
fn a_missing_or_dead_channel_is_a_fault_though_the_eyes_can_be_seen() {
    let (options, mut missing, mut dead) =
        (with(&TRAINED.model), DRIVES[4].clone(), DRIVES[4].clone());
    missing.channels[1].info.role = Role::Other;
    assert!(analyze(&missing, &options).unwrap_err().to_string().contains("role eog-h"));
    dead.channels[1].samples[256 * 30..].fill(0.0);
    for (recording, is_missing) in [(missing, true), (dead, false)] {
        let (engine, decision) = live(&recording, &options);
        assert!(decision.eyes_closed.is_some() && decision.drowsiness.is_none());
        assert_eq!((decision.kss, decision.unmet_need.is_some()), (None, is_missing));
        let findings = engine.findings();
        assert_eq!((findings.state, findings.fault), (State::Fault, Some(Cause::NoUsableChannel)));
    }
}

#[test]
fn pca_pretraining_and_either_signal_alone_learn_too() {
    let settings: [fn(&mut DrowsinessTraining); 3] = [
        |it| (it.method, it.window_s, it.hop_s) = (Method::Pca, 20, 4),
        |it| (it.signals, it.pretrain) = (Signals::Eeg, true),
        |it| it.signals = Signals::Eog,
    ];
    for (adjust, roles) in settings.into_iter().zip([3, 1, 2]) {
        let trained = trained(&DRIVES, adjust).unwrap();
        assert!(trained.validation.auc.unwrap() > 0.8, "{roles}: {:?}", trained.validation);
        let model = Model::from_bytes(&trained.model).unwrap();
        assert_eq!(model.card().design.as_ref().unwrap().roles.len(), roles);
    }
}

#[test]
fn validation_never_learns_from_whom_it_scores() {
    let mut contrary = DRIVES[..4].to_vec();
    contrary[0].annotations[0].text = "KSS 9".into();
    contrary[1].annotations[0].text = "KSS 2".into();
    let trained = trained(&contrary, |_| ()).unwrap();
    assert!(trained.validation.auc.unwrap() < 0.1);
    assert!(trained.notes.iter().any(|note| note.contains("no better than chance")));
}

#[test]
fn one_person_is_split_by_recording_and_bare_labels_give_no_kss() {
    let mut recordings = DRIVES[..4].to_vec();
    for (recording, text) in recordings.iter_mut().zip(["alert", "drowsy"].iter().cycle()) {
        (recording.person, recording.annotations) = (None, vec![Annotation::new(0.0, 48.0, text)]);
    }
    let trained = trained(&recordings, |_| ()).unwrap();
    assert_eq!((trained.validation.split, trained.validation.folds), (Split::Recording, 4));
    let decision = live(&DRIVES[5], &with(&trained.model)).1;
    assert!(decision.kss.is_none() && decision.drowsy.unwrap() > 0.8);
}

#[test]
fn the_order_of_files_does_not_change_the_model() {
    let reversed: Vec<Recording> = DRIVES[..4].iter().rev().cloned().collect();
    assert!(trained(&reversed, |_| ()).unwrap().model == TRAINED.model);
}

#[test]
fn what_cannot_be_validated_is_refused_with_the_reason() {
    let cases: [(&[usize], &str); 3] = [
        (&[0, 2], "only one class: no usable signal is drowsy"),
        (&[0, 1], "must be left out of training to be scored, but then there is only one class"),
        (&[0, 1, 2, 3, 3], "begin with the same signal"),
    ];
    for (places, expected) in cases {
        let recordings: Vec<Recording> =
            places.iter().map(|&place| DRIVES[place].clone()).collect();
        let refusal = trained(&recordings, |_| ()).unwrap_err().to_string();
        assert!(refusal.contains(expected), "{refusal}");
    }
    let refusal = trained(&DRIVES, |it| it.method = Method::Pca).unwrap_err().to_string();
    assert!(refusal.starts_with("too little data"), "{refusal}");
}

#[test]
fn a_damaged_model_file_is_refused() {
    let error = |bytes: &[u8]| Model::from_bytes(bytes).err().expect("an error").to_string();
    let mut bytes = TRAINED.model.clone();
    assert!(error(&bytes[..bytes.len() - 1]).contains("not a whole safetensors file"));
    let place = bytes.len() - 4;
    bytes[place] ^= 1;
    assert!(error(&bytes).contains("damaged"));
}

#[test]
fn the_comparison_marks_or_retrains_for_people_whom_the_model_knows() {
    let candidates = [Candidate::model("own", TRAINED.model.clone())];
    for retrain in [false, true] {
        let mut comparing = Comparing::default();
        comparing.retrain = retrain;
        let comparison =
            compare(&mut labelled(&DRIVES), &candidates, &comparing, &|| 0.0, &mut |_| ());
        let row = comparison.unwrap().rows.remove(0);
        let marks: Vec<_> = row.people.iter().map(|it| (it.seen, it.retrained)).collect();
        assert_eq!(marks, [(!retrain, retrain), (!retrain, retrain), (false, false)]);
        assert_eq!(row.mean == row.people[2].figures, !retrain);
    }
}

#[test]
fn a_table_from_a_spreadsheet_is_read_and_a_bad_row_is_named() {
    let rows =
        read_table("\u{feff}Person;File;KSS\r\nÅsa;a b.edf;6,5\r\n;;\r\n".as_bytes()).unwrap();
    assert_eq!((rows.len(), rows[0].file.as_str(), rows[0].kss), (1, "a b.edf", Some(6.5)));
    let error = |text: &str| read_table(text.as_bytes()).unwrap_err().to_string();
    assert!(error("file,kss\na,3\nb,0\n").starts_with("line 3: a KSS rating is from 1 to 9"));
    assert_eq!(error("file\tkss\na\t3\na\t4\n"), "line 3: a is already on line 2");
}
