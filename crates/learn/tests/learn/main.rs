//! Training, the classic detectors, the drowsiness models, the comparison and the vigilance map,
//! on simulated drivers.

mod classic;
mod drowsiness;
mod training;
mod vigilance;

use wakeful_detect::{Decision, Engine, Model, Options};
use wakeful_learn::Labelled;
use wakeful_recording::Recording;

fn labelled(recordings: &[Recording]) -> Vec<Labelled<'_>> {
    let named = |(it, number)| Labelled::of_recording(&format!("file-{number}"), it);
    recordings.iter().zip(1..).map(named).collect()
}

fn with(model: &[u8]) -> Options {
    let mut options = Options::default();
    options.add_model(Model::from_bytes(model).expect("a model"));
    options
}

/// As another board would record it.
fn amplified(recording: &Recording) -> Recording {
    let mut recording = recording.clone();
    let samples = recording.channels.iter_mut().flat_map(|channel| &mut channel.samples);
    samples.for_each(|sample| *sample = 512.0 - 37.0 * *sample);
    recording
}

/// The engine after the whole recording at once, and its last decision.
fn live(recording: &Recording, options: &Options) -> (Engine, Decision) {
    let mut engine = Engine::new(&recording.channel_infos(), options).expect("an engine");
    for (index, channel) in recording.channels.iter().enumerate() {
        engine.push(index, &channel.samples);
    }
    let last = std::iter::from_fn(|| engine.step().expect("a step")).last();
    (engine, last.expect("a decision"))
}
