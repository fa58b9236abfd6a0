//! Model files of formats 1 and 2 go on monitoring. The fixtures are networks that were shipped in them.

use wakeful_detect::{Level, Model, Options, State, analyze};
use wakeful_simulate::{Scenario, drive};

use crate::story::Story;

fn with(format: u32, file: &[u8]) -> Options {
    let model = Model::from_bytes(file).expect("a model");
    assert_eq!((model.card().format, model.to_bytes().expect("a file")), (format, file.to_vec()));
    let mut options = Options::default();
    options.add_model(model);
    options
}

#[test]
fn an_eye_event_network_passes_the_check_and_sounds_and_ends_the_alarm() {
    for options in [
        with(1, include_bytes!("../fixtures/format-1-eye-events.safetensors")),
        with(2, include_bytes!("../fixtures/format-2-eye-events.safetensors")),
    ] {
        let mut story = Story::new("EOG V", 0.16, &options);
        assert!(story.drives(10.0).is_checked(1.1).analysis.check.as_ref().unwrap().passed);
        assert_eq!(story.drives(30.0).moves(1.1, 0.25).holds(1.4).sounding(), Some(Level::Alarm));
        assert_eq!(story.holds(1.0).sounding(), Some(Level::Alarm));
        assert_eq!(story.moves(0.0, 0.3).holds(0.5).sounding(), None);
        assert_eq!(story.drives(30.0).state(), State::Awake);
    }
}

#[test]
fn an_eye_state_network_sounds_the_alarm() {
    let mut recording = drive(3, Scenario::Demo, 60);
    recording.channels.drain(..2);
    for options in [
        with(1, include_bytes!("../fixtures/format-1-eye-state.safetensors")),
        with(2, include_bytes!("../fixtures/format-2-eye-state.safetensors")),
    ] {
        let first = analyze(&recording, &options).unwrap().alerts[0];
        assert!(first.level == Level::Alarm && (50.0..55.0).contains(&first.time_s), "{first:?}");
    }
}
