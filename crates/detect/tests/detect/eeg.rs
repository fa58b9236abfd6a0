//! The whole engine with its shipped model, on the simulated driver's EEG.

use std::f32::consts::TAU;

use proptest::{prelude::*, test_runner::RngSeed};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use wakeful_detect::{
    Analysis, Cause, Decision, Engine, EventKind, Level, Mains, Options, Policy, Quality, State,
    analyze,
};
use wakeful_dsp::Resampler;
use wakeful_recording::{Channel, ChannelInfo, Recording};
use wakeful_simulate::{RATE_HZ, Scenario, drive};

/// When the simulated driver's eyes first close.
const CLOSURE_S: f64 = 50.0;

fn eeg(duration_s: u32) -> Vec<f32> {
    drive(3, Scenario::Demo, duration_s).channels.swap_remove(2).samples
}

fn at(time_s: f64) -> usize {
    (time_s * RATE_HZ) as usize
}

fn analysed(samples: Vec<f32>, rate_hz: f64) -> Analysis {
    let channel = Channel::new(ChannelInfo::new("O1", rate_hz, ""), samples);
    analyze(&Recording::new(vec![channel], Vec::new()), &Options::default()).expect("an analysis")
}

fn engine(names: &[&str], mains: Mains) -> Engine {
    let channels: Vec<_> = names.iter().map(|name| ChannelInfo::new(name, RATE_HZ, "")).collect();
    let mut options = Options::default();
    options.mains = mains;
    Engine::new(&channels, &options).expect("an engine")
}

fn run(engine: &mut Engine, channels: &[&[f32]]) -> Vec<Decision> {
    channels.iter().enumerate().for_each(|(index, samples)| engine.push(index, samples));
    std::iter::from_fn(|| engine.step().expect("a step")).collect()
}

fn assert_timely_alarm(analysis: &Analysis, case: &str) {
    let first = analysis.alerts.first().filter(|alert| alert.level == Level::Alarm);
    let is_timely = first.is_some_and(|alert| (CLOSURE_S..CLOSURE_S + 5.0).contains(&alert.time_s));
    assert!(is_timely, "{case}: {:?}", analysis.alerts);
}

fn hum(index: usize, hz: f32) -> f32 {
    (TAU * (hz * index as f32 / RATE_HZ as f32).fract()).sin()
}

#[test]
fn a_closure_is_alarmed_and_listed_with_about_its_true_span() {
    let recording = drive(3, Scenario::Demo, 70);
    let analysis = analysed(eeg(70), RATE_HZ);
    assert_timely_alarm(&analysis, "as simulated");
    let truth = recording.annotated("eyes closed").next().unwrap();
    let [event] = analysis.events[..] else { panic!("{:?}", analysis.events) };
    assert_eq!(event.kind, EventKind::Closure);
    assert!((event.onset_s - truth.onset_s).abs() < 1.5, "{event:?}");
    assert!((event.duration_s - truth.duration_s).abs() < 2.5, "{event:?} against {truth:?}");
    assert_eq!(analysis.eyes_closed.len(), 4 * 70);
}

#[test]
fn gain_offset_and_polarity_change_nothing() {
    let plain = analysed(eeg(60), RATE_HZ);
    for (gain, offset) in [(1e-6, 0.0), (-1.0, 512.0), (100.0, -3e5)] {
        let scaled = analysed(eeg(60).iter().map(|x| gain * x + offset).collect(), RATE_HZ);
        assert_eq!(scaled.alerts, plain.alerts);
        for (ours, theirs) in scaled.eyes_closed.iter().zip(&plain.eyes_closed) {
            assert!((ours.p.unwrap_or(9.0) - theirs.p.unwrap_or(9.0)).abs() < 1e-3, "gain {gain}");
        }
    }
}

#[test]
fn any_rate_from_50_hz_up_and_a_wrong_clock_give_the_alarm() {
    for rate_hz in [50.0, 100.0, 160.0, 197.3, 1000.0, 10_000.0] {
        let mut resampler = Resampler::new(RATE_HZ, rate_hz).unwrap();
        let mut samples = Vec::new();
        eeg(60).into_iter().for_each(|x| resampler.step(x.into(), |y| samples.push(y as f32)));
        assert_timely_alarm(&analysed(samples, rate_hz), &format!("{rate_hz} Hz"));
    }
    assert_timely_alarm(&analysed(eeg(60), 0.97 * RATE_HZ), "a clock 3% off");
}

#[test]
fn strong_mains_is_found_and_does_not_hide_a_closure() {
    for hz in [50.0, 60.0, 51.3] {
        let samples: Vec<f32> =
            eeg(60).iter().enumerate().map(|(i, x)| x + 90.0 * hum(i, hz)).collect();
        let report =
            |mains| run(&mut engine(&["O1"], mains), &[&samples[..at(10.0)]])[39].channels[0];
        assert_eq!(report(Mains::Auto).quality, Quality::Hum);
        assert!((report(Mains::Auto).notch_hz.unwrap() - f64::from(hz)).abs() < 0.1);
        assert!((report(Mains::Hz60).notch_hz.unwrap() - 60.0).abs() < 0.1);
        assert_eq!(report(Mains::Off).notch_hz, None);
        assert_timely_alarm(&analysed(samples, RATE_HZ), "under mains");
    }
}

type Damage = fn(usize, f32, &mut ChaCha8Rng) -> f32;

const DAMAGE: [(Quality, Damage); 7] = [
    (Quality::NoData, |_, _, _| f32::NAN),
    (Quality::Flat, |_, _, _| 1023.0),
    (Quality::Flat, |_, _, rng| f32::from(rng.random_bool(0.5))),
    (Quality::Clipped, |_, x, _| (20.0 * x).clamp(-100.0, 100.0)),
    (Quality::MainsDominated, |i, x, _| x + 5000.0 * hum(i, 50.0)),
    (Quality::LeadOff, |_, x, _| 0.01 * x),
    (Quality::LeadOff, |_, _, rng| rng.random_range(-25.0..25.0)),
];

fn damaged_from(time_s: f64, duration_s: u32, damage: Damage) -> Vec<f32> {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut samples = eeg(duration_s);
    samples.iter_mut().enumerate().skip(at(time_s)).for_each(|(i, x)| *x = damage(i, *x, &mut rng));
    samples
}

#[test]
fn bad_signal_is_named_reads_cannot_tell_and_raises_the_fault() {
    for (quality, damage) in DAMAGE {
        let mut engine = engine(&["O1"], Mains::Auto);
        let last = run(&mut engine, &[&damaged_from(48.0, 70, damage)]).pop().unwrap();
        assert_eq!((last.channels[0].quality, last.eyes_closed), (quality, None));
        assert_eq!(engine.findings().state, State::Fault, "{quality:?}");
    }
}

#[test]
fn an_input_that_was_never_connected_does_not_pass_for_a_driver() {
    let analysis = analysed(damaged_from(0.0, 90, DAMAGE[6].1), RATE_HZ);
    assert_eq!(analysis.alerts[0].cause, Cause::NoUsableChannel);
    assert!(analysis.calibration.progress < 1.0);
}

#[test]
fn losing_the_signal_does_not_clear_an_alarm() {
    let alarm_s = analysed(eeg(60), RATE_HZ).alerts[0].time_s;
    for (quality, damage) in DAMAGE {
        let (mut engine, mut policy) = (engine(&["O1"], Mains::Auto), Policy::default());
        for decision in run(&mut engine, &[&damaged_from(alarm_s + 0.1, 80, damage)]) {
            policy.update(decision.findings);
        }
        assert_eq!(policy.status().sounding.map(Cause::level), Some(Level::Alarm), "{quality:?}");
    }
}

#[test]
fn one_good_channel_is_enough() {
    let mut engine = engine(&["O1", "O2"], Mains::Auto);
    run(&mut engine, &[&damaged_from(20.0, 56, DAMAGE[1].1), &eeg(56)]);
    assert_eq!((engine.findings().state, engine.findings().fault), (State::Alarm, None));
}

#[test]
fn scattered_lost_samples_are_bridged() {
    let samples =
        damaged_from(0.0, 60, |_, x, rng| if rng.random_bool(0.03) { f32::NAN } else { x });
    assert_timely_alarm(&analysed(samples, RATE_HZ), "3% lost");
}

#[test]
fn calibration_counts_only_good_signal_and_can_be_redone() {
    let mut samples = eeg(49);
    samples[at(10.0)..at(20.0)].fill(0.0);
    let mut engine = engine(&["O1"], Mains::Auto);
    let progress = run(&mut engine, &[&samples]).pop().unwrap().calibration.progress;
    assert!((0.7..0.85).contains(&progress), "{progress}");
    run(&mut engine, &[&eeg(15)]);
    assert_eq!(engine.findings().state, State::Unchecked);
    engine.recalibrate();
    run(&mut engine, &[&eeg(2)]);
    assert_eq!(engine.findings().state, State::Calibrating);
}

#[test]
fn electrodes_fitted_after_the_start_are_calibrated_afresh() {
    let floating: Vec<f32> = eeg(10).iter().map(|x| 50.0 * x).collect();
    let mut engine = engine(&["O1"], Mains::Auto);
    run(&mut engine, &[&[&floating[..], &eeg(45)].concat()]);
    assert_eq!(engine.findings().state, State::Calibrating);
    run(&mut engine, &[&eeg(56)]);
    assert_eq!((engine.findings().state, engine.findings().fault), (State::Alarm, None));
}

#[test]
fn closed_eyes_are_seen_without_calibration_and_make_one_doubtful() {
    let closed = &eeg(60)[at(51.5)..at(56.0)];
    // Each at a gain of its own, or the signal would be one that repeats itself.
    let repeated = |times: u8| {
        (0..times)
            .flat_map(|time| closed.iter().map(move |x| x * (1.0 + 0.001 * f32::from(time))))
            .collect()
    };
    let short = analysed(repeated(3), RATE_HZ);
    assert_eq!(short.alerts[0].level, Level::Alarm);
    assert!(analysed(repeated(11), RATE_HZ).calibration.doubtful);
    assert!(!analysed(eeg(60), RATE_HZ).calibration.doubtful);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 12, ..Default::default() })]

    #[test]
    fn neither_chunking_nor_later_samples_change_a_decision(chunk in 1_usize..700, end_s in 5.0..56.0) {
        let samples = eeg(60);
        let whole = run(&mut engine(&["O1"], Mains::Auto), &[&samples]);
        let mut streaming = engine(&["O1"], Mains::Auto);
        let chunked: Vec<_> = samples[..at(end_s)].chunks(chunk).flat_map(|c| run(&mut streaming, &[c])).collect();
        prop_assert_eq!(&chunked[..], &whole[..at(end_s) / 64]);
    }

    #[test]
    fn wild_samples_during_calibration_do_not_spoil_the_alarm(
        wild in prop::collection::vec(prop::num::f32::ANY, 1000),
    ) {
        let analysis = analysed([eeg(5), wild, eeg(30), eeg(56)].concat(), RATE_HZ);
        prop_assert!(analysis.eyes_closed.iter().flat_map(|point| point.p).all(|p| (0.0..=1.0).contains(&p)));
        prop_assert!(analysis.alerts.iter().all(|alert| alert.level == Level::Fault || alert.time_s > 88.0), "{:?}", analysis.alerts);
        prop_assert!(analysis.alerts.iter().any(|alert| alert.level == Level::Alarm));
    }
}
