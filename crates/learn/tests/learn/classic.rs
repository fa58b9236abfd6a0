use wakeful_detect::{Cause, Detector, EventKind, Level, Options, Split, State, analyze};
use wakeful_learn::{Candidate, Comparing, Comparison, Tuning, compare, tune};
use wakeful_recording::{Annotation, Channel, Recording, Role};
use wakeful_simulate::{Driver, Scenario, drive};

use crate::{amplified, labelled, live, with};

/// Occipital EEG, with the eyes closed for 15 s at 60, 90 and 120 s.
fn cued(seed: u64) -> Recording {
    let mut driver = Driver::new(seed, Scenario::Alert);
    let mut eeg = Channel::new(driver.channels().remove(2), Vec::new());
    let mut cues = Vec::new();
    for block in 0..10 {
        let is_closed = block >= 4 && block % 2 == 0;
        if is_closed {
            driver.close_eyes(15.0);
        }
        let text = if is_closed { "eyes closed" } else { "eyes open" };
        cues.push(Annotation::new(15.0 * f64::from(block), 15.0, text));
        eeg.samples.extend((0..eeg.info.samples_before(15.0)).map(|_| driver.next_frame()[2]));
    }
    let mut recording = Recording::new(vec![eeg], cues);
    recording.person = Some(format!("simulated-{seed}"));
    recording
}

fn classics() -> impl Iterator<Item = Options> {
    Detector::ALL.iter().filter(|it| it.tuned_by().is_some()).map(|&detector| {
        let mut options = Options::default();
        options.detector = detector;
        options
    })
}

fn compared(recordings: &[Recording], candidates: &[Candidate], retrain: bool) -> Comparison {
    let mut comparing = Comparing::default();
    comparing.retrain = retrain;
    let ticks = std::cell::Cell::new(0.0);
    let clock_s = || ticks.replace(ticks.get() + 0.5);
    compare(&mut labelled(recordings), candidates, &comparing, &clock_s, &mut |_| ()).expect("rows")
}

fn total_s(spans: &[(f64, f64)]) -> f64 {
    spans.iter().map(|(from_s, to_s)| to_s - from_s).sum()
}

#[test]
fn each_alarms_at_every_closure_whatever_the_gain_and_the_chunks() {
    let recording = cued(1);
    for options in classics() {
        let (name, analysis) = (options.detector.name(), analyze(&recording, &options).unwrap());
        let closures = analysis.events.iter().filter(|event| event.kind == EventKind::Closure);
        let mut spans: Vec<_> =
            closures.map(|it| (it.onset_s, it.onset_s + it.duration_s)).collect();
        for onset_s in [60.0, 90.0, 120.0] {
            let mut alarms = analysis.alerts.iter().filter(|alert| alert.level == Level::Alarm);
            assert!(alarms.any(|alert| (onset_s..onset_s + 5.0).contains(&alert.time_s)), "{name}");

            let end_s = onset_s + 15.0;
            let found: Vec<_> = spans
                .extract_if(.., |&mut (from_s, to_s)| from_s < end_s && to_s > onset_s)
                .collect();
            let (from_s, to_s) = (found[0].0, found[found.len() - 1].1);
            assert!((from_s - onset_s).abs() <= 1.0, "{name}: {found:?}");
            // Alpha stays in a detector's window for a while after the eyes open.
            assert!((0.0..=2.0).contains(&(to_s - end_s)), "{name}: {found:?}");
            assert!(to_s - from_s - total_s(&found) <= 1.0, "{name}: {found:?}");
        }
        // The spectrum's built-in threshold takes two stretches of this driver's open eyes for
        // closures, of 3.25 and 2 s.
        let allowed_s = if options.detector == Detector::AlphaSpectrum { 5.5 } else { 0.0 };
        assert!(total_s(&spans) <= allowed_s, "{name}, with open eyes: {spans:?}");
        assert_eq!(analyze(&amplified(&recording), &options).unwrap().alerts, analysis.alerts);
        let last = analysis.eyes_closed.last().unwrap();
        assert_eq!(live(&recording, &options).1.eyes_closed, last.p, "{name}");
    }
}

#[test]
fn a_calibration_with_closed_eyes_is_doubted() {
    let mut recording = cued(1);
    let options = classics().next().unwrap();
    assert!(!analyze(&recording, &options).unwrap().calibration.doubtful);
    let samples = &mut recording.channels[0].samples;
    *samples = samples[256 * 62..256 * 74].repeat(5);
    assert!(analyze(&recording, &options).unwrap().calibration.doubtful);
}

#[test]
fn without_occipital_eeg_each_says_so_and_faults_even_beside_a_good_eog() {
    let mut recording = drive(1, Scenario::Alert, 20);
    recording.channels[2].info.role = Role::Other;
    for options in classics() {
        assert!(analyze(&recording, &options).unwrap_err().to_string().contains("eeg-occipital"));
        let (engine, decision) = live(&recording, &options);
        assert!(decision.eyes_closed.is_none() && decision.unmet_need.is_some());
        let findings = engine.findings();
        assert_eq!((findings.state, findings.fault), (State::Fault, Some(Cause::NoUsableChannel)));
    }
}

#[test]
fn a_tuned_detector_is_a_file_that_is_scored_only_on_other_recordings() {
    let mut recordings = [cued(1), cued(2)];
    recordings[1].person = recordings[0].person.clone();
    for Options { detector, .. } in classics() {
        let tuned =
            tune(&mut labelled(&recordings[..1]), &Tuning::of(detector), &mut |_| ()).unwrap();
        assert!(tuned.validation.split == Split::Time && tuned.validation.auc.unwrap() > 0.9);
        assert_eq!(with(&tuned.model).detector, detector);
        let row =
            compared(&recordings, &[Candidate::model("own", tuned.model)], true).rows.remove(0);
        assert_eq!(row.people.iter().map(|it| it.seen).collect::<Vec<_>>(), [false, true]);
        assert_eq!(row.mean, row.people[0].figures);
    }
}

#[test]
fn all_that_were_fitted_to_a_recording_share_one_note() {
    let recordings = [cued(1), cued(2)];
    let tuning = Tuning::of(Detector::AlphaSpectrum);
    let model = tune(&mut labelled(&recordings[..1]), &tuning, &mut |_| ()).unwrap().model;
    let candidates = ["a", "b", "c"].map(|name| Candidate::model(name, model.clone()));
    assert_eq!(
        compared(&recordings, &candidates, false).notes,
        ["a, b and c were fitted to what is marked as seen, which the means leave out"]
    );
}

#[test]
fn cues_that_the_signal_does_not_follow_are_refused() {
    let mut recording = drive(1, Scenario::Alert, 150);
    recording.annotations = cued(1).annotations;
    let tuning = Tuning::of(Detector::NarrowBand);
    let refusal = tune(&mut labelled(&[recording]), &tuning, &mut |_| ()).unwrap_err().to_string();
    assert!(refusal.contains("cannot tell these closed eyes from open ones"), "{refusal}");
}

#[test]
fn the_tree_learns_blinks_as_a_third_class() {
    let mut recording = cued(1);
    let mut tuning = Tuning::of(Detector::DecisionTree);
    tuning.blinks = true;
    let tuned =
        |it: &Recording| tune(&mut labelled(std::slice::from_ref(it)), &tuning, &mut |_| ());
    assert!(tuned(&recording).unwrap_err().to_string().contains("'blink'"));
    let onsets_s = [48, 53, 79, 84, 109, 114, 139, 144];
    for onset_s in onsets_s {
        recording.annotations.push(Annotation::new(onset_s as f64, 0.3, "blink"));
        let samples = &mut recording.channels[0].samples[256 * onset_s..][..80];
        (0..80).for_each(|i| samples[i] += 90.0 * (i as f32 / 25.5).sin());
    }
    let events = analyze(&recording, &with(&tuned(&recording).unwrap().model)).unwrap().events;
    for onset_s in onsets_s {
        let mut blinks = events.iter().filter(|event| event.kind == EventKind::Blink);
        assert!(
            blinks.any(|it| (it.onset_s - onset_s as f64).abs() < 0.6),
            "{onset_s}: {events:?}"
        );
    }
}

#[test]
fn the_comparison_counts_what_the_engine_did() {
    let candidates = [Detector::Cnn, Detector::AlphaSpectrum].map(Candidate::detector);
    let comparison = compared(&[cued(1), cued(2)], &candidates, false);
    assert_eq!(comparison.rows.len(), 2);
    for row in &comparison.rows {
        let (mean, counts) = (&row.mean, row.mean.confusion);
        assert_eq!(counts.hits + counts.misses, 2 * 3 * 13 * 4);
        assert!(mean.auc.unwrap() > 0.9 && (0.5..5.0).contains(&mean.delay_s.unwrap()), "{mean:?}");
        assert_eq!((mean.alarmed_share, row.roc.last()), (Some(1.0), Some(&[1.0, 1.0])));
        // Three blocks of half a second each, over 600 decisions.
        assert!((row.microseconds_per_decision - 2500.0).abs() < 1e-6);
    }
    let json = serde_json::to_string(&comparison).unwrap();
    assert_eq!(serde_json::from_str::<Comparison>(&json).unwrap().rows[1].name, "alpha-spectrum");
}
