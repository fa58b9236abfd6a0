use wakeful_dsp::Periodogram;
use wakeful_recording::label;
use wakeful_simulate::{RATE_HZ, Scenario, drive};

#[test]
fn the_seed_decides_the_drive() {
    assert_eq!(drive(1, Scenario::Demo, 5), drive(1, Scenario::Demo, 5));
    assert_ne!(drive(1, Scenario::Demo, 5).channels, drive(2, Scenario::Demo, 5).channels);
}

#[test]
fn open_and_closed_spans_cover_the_drive() {
    let recording = drive(3, Scenario::Demo, 200);
    let spans =
        recording.annotated(label::EYES_OPEN).chain(recording.annotated(label::EYES_CLOSED));
    assert!((spans.map(|span| span.duration_s).sum::<f64>() - 200.0).abs() < 1e-6);
}

#[test]
fn a_closure_lifts_the_vertical_eog_and_brings_alpha() {
    let recording = drive(4, Scenario::Demo, 70);
    let onset_s = recording.annotated(label::EYES_CLOSED).next().unwrap().onset_s;
    let around = |channel: usize| {
        let channel = &recording.channels[channel];
        [channel.between(onset_s - 4.0, onset_s), channel.between(onset_s + 1.0, onset_s + 5.0)]
    };
    let [open, closed] = around(0).map(|eog| eog.iter().sum::<f32>() / eog.len() as f32);
    assert!(closed > open + 150.0);

    let mut periodogram = Periodogram::new(256, 256, RATE_HZ);
    let [open, closed] = around(2).map(|eeg| periodogram.welch(eeg).unwrap().band_power(8.0, 13.0));
    assert!(closed > 4.0 * open);
}
