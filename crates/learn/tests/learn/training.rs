use wakeful_detect::{Model, Options, Task};
use wakeful_learn::{Training, evaluate, train};
use wakeful_recording::Recording;
use wakeful_simulate::{Scenario, drive};

fn eeg(seed: u64, duration_s: u32) -> Recording {
    let mut recording = drive(seed, Scenario::Demo, duration_s);
    recording.channels.drain(..2);
    recording
}

fn trained(recordings: &[&Recording], seed: u64, steps: usize) -> Model {
    let mut training = Training::of(Task::EyeState);
    (training.seed, training.steps) = (seed, steps);
    train(recordings, training, |_| ()).expect("enough data")
}

fn with(model: Model) -> Options {
    let mut options = Options::default();
    options.models.push(model);
    options
}

#[test]
fn the_eye_event_network_learns_blinks_and_is_not_scored_on_its_own_people() {
    let mut training = Training::of(Task::EyeEvents);
    training.steps = 100;
    let (seen, mut unseen) = (drive(1, Scenario::Alert, 120), drive(2, Scenario::Alert, 120));
    unseen.channels.truncate(2);
    let mut losses = Vec::new();
    let options = with(train(&[&seen], training, |loss| losses.push(loss)).unwrap());
    assert!(losses[90..].iter().sum::<f32>() < 0.5 * losses[..10].iter().sum::<f32>());
    assert!(evaluate(&[unseen], &options, |_| ()).unwrap().eog[0].blink_f1 > 0.8);
    assert!(evaluate(&[seen], &options, |_| ()).unwrap_err().to_string().contains("simulated-1"));
}

#[test]
fn the_seed_decides_the_weights_and_the_order_of_files_does_not() {
    let (first, second) = (eeg(1, 70), eeg(2, 70));
    let bytes = |recordings: &[&Recording], seed| trained(recordings, seed, 2).to_bytes().unwrap();
    assert_eq!(bytes(&[&first, &second], 7), bytes(&[&second, &first], 7));
    let weights = |file: Vec<u8>| file[file.len() - 1000..].to_vec();
    assert_ne!(weights(bytes(&[&first, &second], 7)), weights(bytes(&[&first, &second], 8)));
}

#[test]
fn training_learns_something_that_holds_for_a_new_simulated_driver() {
    let options = with(trained(&[&eeg(1, 400), &eeg(2, 400)], 1, 60));
    let evaluation = evaluate(&[eeg(3, 500)], &options, |_| ()).unwrap();
    assert!(!evaluation.people[0].retrained);
    assert!(evaluation.eye_state_score.unwrap() > 0.7, "{evaluation:?}");
}

#[test]
fn nobody_is_scored_by_a_model_that_has_seen_them() {
    let recordings = [eeg(1, 400), eeg(2, 400)];
    let options = with(trained(&[&recordings[0]], 1, 1));
    let people = evaluate(&recordings, &options, |_| ()).unwrap().people;
    assert_eq!(people.iter().map(|person| person.retrained).collect::<Vec<_>>(), [true, false]);

    let refusal = evaluate(&recordings[..1], &options, |_| ()).unwrap_err().to_string();
    assert!(refusal.starts_with("simulated-1 must be left out"), "{refusal}");
}

#[test]
fn someone_whom_the_lid_network_has_seen_is_left_out_of_the_figures_for_closed_eyes() {
    let mut training = Training::of(Task::EyeEvents);
    training.steps = 1;
    let options = with(train(&[&drive(1, Scenario::Alert, 120)], training, |_| ()).unwrap());
    let people = evaluate(&[eeg(1, 400), eeg(2, 400)], &options, |_| ()).unwrap().people;
    assert_eq!(people.iter().map(|it| it.person.as_str()).collect::<Vec<_>>(), ["simulated-2"]);
}

#[test]
fn folds_trained_side_by_side_score_as_one_trained_alone() {
    let recordings = [eeg(1, 400), eeg(2, 400)];
    let figures = |model, recordings| {
        let rows = evaluate(recordings, &with(model), |_| ()).unwrap().comparison.rows;
        rows[0].people.iter().map(|person| person.figures.clone()).collect::<Vec<_>>()
    };
    let together = figures(trained(&recordings.each_ref(), 1, 2), &recordings);
    let alone = [0, 1].map(|i| figures(trained(&[&recordings[1 - i]], 1, 2), &recordings[i..=i]));
    assert_eq!(together, alone.concat());
}

#[test]
fn recordings_without_closed_eyes_are_refused_with_the_reason() {
    let refusal = train(&[&eeg(1, 40)], Training::of(Task::EyeState), |_| ()).err().unwrap();
    assert!(refusal.to_string().contains("'eyes closed'"));
}
