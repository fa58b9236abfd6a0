use wakeful_learn::{Error, Mapping, VigilanceMap, vigilance_map};
use wakeful_recording::{Recording, import::Source};
use wakeful_simulate::{Scenario, drive};

use crate::amplified;

fn mapped(recording: &Recording) -> Result<VigilanceMap, Error> {
    vigilance_map(&mut Source::from_recording(recording), &Mapping::default(), &mut |_| ())
}

#[test]
fn the_level_falls_as_theta_grows_and_a_gap_has_none() {
    let mut recording = drive(1, Scenario::FallingAsleep, 600);
    recording.channels.drain(..2);
    recording.channels[0].samples[256 * 295..256 * 325].fill(f32::NAN);
    let levels = |map: &VigilanceMap| map.epochs.iter().map(|it| it.level).collect::<Vec<_>>();
    let map = mapped(&recording).unwrap();
    let found = levels(&map);
    assert!(found[1] > found[29] && found[29].is_some() && found[15].is_none(), "{found:?}");
    assert!(map.correlations.iter().any(|it| it.with == "theta" && it.spearman < -0.7), "{map:?}");
    assert_eq!(levels(&mapped(&amplified(&recording)).unwrap()), found);
}

#[test]
fn too_little_eeg_or_none_is_refused() {
    let mut recording = drive(1, Scenario::Alert, 30);
    assert!(mapped(&recording).unwrap_err().to_string().starts_with("too little data"));
    recording.channels.truncate(2);
    assert!(mapped(&recording).unwrap_err().to_string().contains("needs EEG"));
}
