//! The closure check: what passes it, what fails it, and what follows from each.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use wakeful_detect::{
    Analysis, Cause, CheckFailure, CheckState, ClosureCue, Detector, Engine, Level, Options,
    Policy, State, analyze,
};
use wakeful_dsp::Filter;
use wakeful_recording::{Channel, ChannelInfo, Recording};
use wakeful_simulate::{Driver, RATE_HZ, Scenario};

use crate::story::Story;

const CUE_S: (f64, f64) = (10.0, 16.0);
const LATER_CLOSURE_S: f64 = 60.0;

fn unchecked() -> Story {
    Story::new("EOG V", 0.16, &Options::default())
}

fn cued() -> Options {
    let mut options = Options::default();
    options.cues.push(ClosureCue::new(CUE_S.0, CUE_S.1).expect("a cue"));
    options
}

/// An alert driver who obeys the cue, and closes their eyes once more. `picks` names the channels
/// that are kept, of vertical EOG, horizontal EOG and occipital EEG.
fn obedient(picks: &[(usize, &str)]) -> Recording {
    let mut driver = Driver::new(4, Scenario::Alert);
    let channel =
        |&(_, name): &(usize, &str)| Channel::new(ChannelInfo::new(name, RATE_HZ, ""), Vec::new());
    let mut channels: Vec<Channel> = picks.iter().map(channel).collect();
    for sample in 0..70 * RATE_HZ as u32 {
        if [CUE_S.0, LATER_CLOSURE_S].contains(&(f64::from(sample) / RATE_HZ)) {
            driver.close_eyes(6.0);
        }
        let frame = driver.next_frame();
        channels
            .iter_mut()
            .zip(picks)
            .for_each(|(it, &(source, _))| it.samples.push(frame[source]));
    }
    Recording::new(channels, Vec::new())
}

fn smoothed_noise(seed: u64, top_hz: f64) -> Vec<f32> {
    let (mut rng, mut filter) =
        (ChaCha8Rng::seed_from_u64(seed), Filter::low_pass(2, top_hz, RATE_HZ));
    (0..70 * RATE_HZ as u32).map(|_| filter.step(rng.random_range(0.0..1024.0)) as f32).collect()
}

fn alarms_s(analysis: &Analysis) -> Vec<f64> {
    let starts = analysis.alerts.iter().filter(|alert| alert.cause == Cause::EyesClosed);
    starts.map(|alert| alert.time_s).collect()
}

#[test]
fn without_a_check_the_state_is_unchecked_and_the_alarm_still_sounds() {
    let mut story = unchecked();
    assert_eq!(story.drives(50.0).state(), State::Unchecked);
    assert_eq!(story.moves(1.3, 0.25).holds(1.4).sounding(), Some(Level::Alarm));
}

#[test]
fn it_passes_with_no_blink_before_it_and_raises_no_alarm() {
    let mut story = unchecked();
    let check = story.holds(3.0).is_checked(1.2).analysis.check.clone().unwrap();
    assert_eq!((check.passed, check.channels), (true, vec!["EOG V".to_string()]));
    assert!((1.3..2.3).contains(&check.alarm_after_s.unwrap()), "{:?}", check.alarm_after_s);
    assert_eq!((story.drives(40.0).state(), story.alerts()), (State::Awake, Vec::new()));
}

#[test]
fn eyes_that_stay_open_fail_it_until_it_is_repeated() {
    let mut story = unchecked();
    story.drives(45.0).is_checked(0.0).drives(10.0);
    assert_eq!(story.status().check, CheckState::Failed(CheckFailure::OnlyBlinks));
    assert_eq!(
        (story.state(), story.analysis.eyes_closed.last().unwrap().p),
        (State::CannotTell, None)
    );
    assert_eq!(story.is_checked(1.2).state(), State::Awake);
}

#[test]
fn blinks_on_both_cues_do_not_pass_for_a_closure() {
    for high_pass_hz in [0.0, 0.5, 1.3] {
        let mut story = Story::new("Fp1", high_pass_hz, &Options::default());
        story.drives(20.0).engine.cue_closure(ClosureCue::new(21.5, 26.5).unwrap());
        let check = story.drives(15.0).analysis.check.clone().unwrap();
        assert!(!check.passed, "{high_pass_hz} Hz: {}", check.reason);
    }
}

#[test]
fn a_lost_signal_fails_it_with_that_reason() {
    let mut story = unchecked();
    story.lost_s = 10.5..17.0;
    let check = story.drives(10.0).is_checked(1.2).analysis.check.clone().unwrap();
    assert_eq!(check.failure, Some(CheckFailure::BadSignal));
}

#[test]
fn smoothed_random_numbers_fail_it_under_any_name_and_are_never_awake() {
    let names = ["EOG V", "Fp1", "O1", "A0"];
    for (seed, name) in (0..24).zip(names.iter().cycle()) {
        let mut engine = Engine::new(&[ChannelInfo::new(name, RATE_HZ, "")], &cued()).unwrap();
        engine.push(0, &smoothed_noise(seed, [1.0, 4.0, 15.0][seed as usize % 3]));
        while engine.step().unwrap().is_some() {
            assert_ne!(engine.findings().state, State::Awake, "{name}, seed {seed}");
        }
        assert!(matches!(engine.findings().check, CheckState::Failed(_)), "{name}, seed {seed}");
    }
}

#[test]
fn it_finds_the_lids_and_the_alpha_among_unnamed_channels() {
    for (picks, found, within_s) in
        [(&[(1, "A0"), (0, "A1")], "A1", 1.9), (&[(2, "A0"), (1, "A1")], "A0", 4.5)]
    {
        let mut recording = obedient(picks);
        let open_input = Channel::new(ChannelInfo::new("A2", RATE_HZ, ""), smoothed_noise(1, 30.0));
        recording.channels.push(open_input);
        let analysis = analyze(&recording, &cued()).unwrap();
        let channels = &analysis.check.as_ref().unwrap().channels;
        assert!(channels.iter().any(|it| it == found) && !channels.iter().any(|it| it == "A2"));
        let [alarm_s] = alarms_s(&analysis)[..] else { panic!("{:?}", analysis.alerts) };
        assert!((0.0..within_s).contains(&(alarm_s - LATER_CLOSURE_S)), "{found}: {alarm_s}");
    }
}

#[test]
fn without_it_unnamed_channels_are_guessed_from_the_blinks() {
    let analysis = analyze(&obedient(&[(2, "A0"), (0, "A1")]), &Options::default()).unwrap();
    let [watched] = analysis.watched[..] else { panic!("{:?}", analysis.watched) };
    assert_eq!((watched.channel, watched.lids, watched.is_guess), (1, true, true));
    assert_eq!(alarms_s(&analysis).len(), 2);
}

#[test]
fn a_column_that_a_device_computes_is_not_searched_for_the_lids() {
    let watched = |name| analyze(&obedient(&[(0, name)]), &Options::default()).unwrap().watched;
    assert_eq!((watched("A0").len(), watched("POW.O1.Alpha").len()), (1, 0));
}

#[test]
fn a_second_channel_takes_over_from_one_that_comes_off() {
    let mut recording = obedient(&[(0, "TP9"), (0, "TP10")]);
    recording.channels[0].samples[(30.0 * RATE_HZ) as usize..].fill(1000.0);
    let analysis = analyze(&recording, &cued()).unwrap();
    assert_eq!(analysis.check.as_ref().unwrap().channels, ["TP9", "TP10"]);
    assert!(analysis.alerts.iter().all(|alert| alert.level == Level::Alarm));
    assert_eq!(alarms_s(&analysis).len(), 1);
}

#[test]
fn a_knock_on_the_closing_edge_does_not_enlist_channels_that_miss_the_lids() {
    let mut recording = obedient(&[(0, "A0")]);
    let [from, to] = [CUE_S.0, CUE_S.0 + 1.0].map(|time_s| (time_s * RATE_HZ) as usize);
    let with_noise = |seed: u64, level: &dyn Fn(usize) -> f32| {
        let noise = smoothed_noise(seed, 30.0).into_iter().enumerate();
        noise.map(|(i, noise)| 0.02 * noise + level(i)).collect()
    };
    // No blink comes first to show the channels. The second jumps as the lids fall, and stays there.
    let lids = std::mem::take(&mut recording.channels[0].samples);
    recording.channels[0].samples = with_noise(1, &|i| lids[i.max(from)]);
    let knocked = with_noise(2, &|i| lids[i.clamp(from, to)]);
    recording.channels.push(Channel::new(ChannelInfo::new("A1", RATE_HZ, ""), knocked));
    let check = analyze(&recording, &cued()).unwrap().check.unwrap();
    assert!(check.reason.contains("the lids"), "{}", check.reason);
    assert_eq!(check.channels, ["A0"]);
}

#[test]
fn only_outputs_after_its_end_use_it() {
    let recording = obedient(&[(0, "EOG V"), (2, "O1")]);
    let [with, without] = [cued(), Options::default()].map(|it| analyze(&recording, &it).unwrap());
    let steps = (4.0 * CUE_S.1) as usize;
    assert_eq!(with.eyes_closed[..steps], without.eyes_closed[..steps]);
    assert_eq!(with.drowsiness[..steps], without.drowsiness[..steps]);
    // Nor does the cued closure count as drowsiness afterwards.
    assert!(with.drowsiness[200].score < without.drowsiness[200].score);
}

#[test]
fn every_detector_can_pass_it() {
    let recording = obedient(&[(0, "EOG V"), (2, "O1")]);
    for &detector in Detector::ALL {
        let mut options = cued();
        options.detector = detector;
        let analysis = analyze(&recording, &options).unwrap();
        assert!(analysis.check.as_ref().unwrap().passed, "{detector:?}");
        assert!(alarms_s(&analysis).iter().any(|&at_s| at_s > LATER_CLOSURE_S), "{detector:?}");
    }
}

/// The states and alerts from `from_s` on, with someone there to hear them.
fn watched_live(recording: &Recording, from_s: f64) -> (Vec<State>, Vec<Cause>) {
    let mut engine = Engine::new(&recording.channel_infos(), &cued()).expect("an engine");
    for (index, channel) in recording.channels.iter().enumerate() {
        engine.push(index, &channel.samples);
    }
    let (mut states, mut causes) = (Vec::new(), Vec::new());
    let mut policy = Policy::default();
    while let Some(decision) = engine.step().expect("a step") {
        causes.extend(policy.update(decision.findings).iter().map(|alert| alert.cause));
        if (from_s..LATER_CLOSURE_S).contains(&decision.time_s) {
            states.push(policy.status().state);
        }
    }
    states.dedup();
    (states, causes)
}

#[test]
fn with_alpha_alone_there_is_no_nudge_and_the_state_is_never_awake() {
    let (states, causes) = watched_live(&obedient(&[(2, "O1")]), 57.0);
    assert_eq!(states, [State::NoClosureSeen]);
    assert!(!causes.contains(&Cause::NoProof));
}

#[test]
fn beside_the_lids_missing_alpha_does_not_make_the_eyes_open() {
    let mut recording = obedient(&[(0, "EOG V"), (2, "O1")]);
    let first = (25.0 * RATE_HZ) as usize;
    let eog = &mut recording.channels[0].samples[first..];
    let level = eog[0];
    for (sample, noise) in eog.iter_mut().zip(smoothed_noise(1, 20.0).into_iter().skip(100)) {
        *sample = level + 0.03 * (noise - 512.0);
    }
    let (states, causes) = watched_live(&recording, 45.0);
    assert!(
        !states.contains(&State::Awake) && !states.contains(&State::NoClosureSeen),
        "{states:?}"
    );
    assert_eq!(causes[..2], [Cause::NoProof, Cause::NudgeUnanswered]);
}

#[test]
fn it_fails_where_no_blink_can_be_told_from_the_noise() {
    let mut story = Story::new("Fp1", 0.0, &Options::default());
    for _ in 0..30 {
        let (level, seconds) =
            (story.rng.random_range(-1.0..1.0), story.rng.random_range(0.5..0.9));
        story.moves(level, seconds);
    }
    let check = story.moves(0.0, 0.5).is_checked(1.3).analysis.check.clone().unwrap();
    assert_eq!(check.failure, Some(CheckFailure::Noise));
}

#[test]
fn a_cue_beyond_the_recording_is_reported_and_a_senseless_one_refused() {
    let mut options = Options::default();
    options.cues.push(ClosureCue::new(68.0, 75.0).unwrap());
    let check = analyze(&obedient(&[(0, "EOG V")]), &options).unwrap().check.unwrap();
    assert_eq!(check.failure, Some(CheckFailure::Interrupted));
    for (start_s, end_s) in
        [(5.0, 5.5), (9.0, 3.0), (-1.0, 4.0), (f64::NAN, 4.0), (0.0, f64::INFINITY)]
    {
        assert!(ClosureCue::new(start_s, end_s).is_err());
    }
}

#[test]
fn electrodes_that_were_off_for_long_need_it_again() {
    let mut story = Story::begin("EOG V", 0.16);
    story.send(&vec![4095.0; 40 * crate::story::RATE_HZ as usize]).drives(10.0);
    assert_eq!((story.state(), story.status().check), (State::Unchecked, CheckState::Outdated));
}

#[test]
fn alpha_on_the_forehead_raises_no_alarm_while_the_same_channel_shows_open_lids() {
    let mut story = Story::new("Fp1", 0.0, &Options::default());
    story.drives(10.0).engine.cue_closure(ClosureCue::new(11.0, 17.0).unwrap());
    story.holds(1.3).moves(1.1, 0.25).shows_alpha(5.7).moves(0.0, 0.25).holds(2.5).drives(30.0);
    assert!(story.analysis.watched[0].lids && story.analysis.watched[0].alpha);
    assert_eq!(story.holds(3.0).shows_alpha(6.0).holds(2.0).alerts(), []);
}

#[test]
fn alpha_alone_does_not_pass_it_on_a_channel_that_shows_blinks() {
    let mut story = Story::new("Fp1", 0.0, &Options::default());
    story.drives(20.0).engine.cue_closure(ClosureCue::new(21.0, 27.0).unwrap());
    let check = story.holds(1.3).shows_alpha(6.0).holds(2.5).analysis.check.clone().unwrap();
    assert!(!check.passed, "{}", check.reason);
}

/// [`obedient`]'s occipital EEG, with what `added` gives for each time and the EEG's deviation.
fn obedient_eeg_with(added: impl Fn(f64, f32) -> f32) -> Recording {
    let mut recording = obedient(&[(2, "O1")]);
    let samples = &mut recording.channels[0].samples;
    let mut band = Filter::high_pass(2, 2.0, RATE_HZ);
    let open: Vec<f64> = samples.iter().map(|&x| band.step(x.into())).collect();
    let open = &open[20 * RATE_HZ as usize..50 * RATE_HZ as usize];
    let deviation = (open.iter().map(|x| x * x).sum::<f64>() / open.len() as f64).sqrt() as f32;
    for (index, sample) in samples.iter_mut().enumerate() {
        *sample += added(index as f64 / RATE_HZ, deviation);
    }
    recording
}

#[test]
fn movement_that_drowns_the_alpha_fails_it_with_that_reason() {
    let noise = smoothed_noise(1, 12.0);
    let recording = obedient_eeg_with(|time_s, deviation| {
        let swing = (noise[(time_s * RATE_HZ) as usize] - 512.0) / 10.0;
        if (CUE_S.0..CUE_S.1 + 1.0).contains(&time_s) { swing * deviation } else { 0.0 }
    });
    let check = analyze(&recording, &cued()).unwrap().check.unwrap();
    assert_eq!(check.failure, Some(CheckFailure::Movement));
}

#[test]
fn hum_that_did_not_hide_the_cued_closure_is_no_fault_until_it_grows() {
    let blind_share = |growth: f32| {
        let recording = obedient_eeg_with(|time_s, deviation| {
            let size = deviation * if time_s < 30.0 { 26.0 } else { 26.0 * growth };
            size * (std::f64::consts::TAU * 50.0 * time_s).sin() as f32
        });
        let analysis = analyze(&recording, &cued()).unwrap();
        assert!(analysis.check.unwrap().passed);
        let later = &analysis.eyes_closed[4 * 35..4 * 58];
        later.iter().filter(|it| it.p.is_none()).count() as f64 / later.len() as f64
    };
    assert_eq!((blind_share(1.0), blind_share(3.0)), (0.0, 1.0));
}
