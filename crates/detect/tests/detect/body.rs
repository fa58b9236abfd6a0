//! Simulated ECG and EMG through the engine.

use std::f64::consts::TAU;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use wakeful_detect::{Analysis, EventKind, Options, analyze};
use wakeful_recording::{Channel, ChannelInfo, Recording};

fn analysed(label: &str, rate_hz: f64, mut signal: impl FnMut(f64, f64) -> f64) -> Analysis {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let sample = |i| signal(i as f64 / rate_hz, rng.random_range(-1.0..1.0)) as f32;
    let samples = (0..(90.0 * rate_hz) as usize).map(sample).collect();
    let channel = Channel::new(ChannelInfo::new(label, rate_hz, "uV"), samples);
    analyze(&Recording::new(vec![channel], Vec::new()), &Options::default()).expect("an analysis")
}

fn spans(analysis: &Analysis, kind: EventKind) -> Vec<(f64, f64)> {
    analysis
        .events
        .iter()
        .filter(|it| it.kind == kind)
        .map(|it| (it.onset_s, it.duration_s))
        .collect()
}

/// Intervals of 0.78 and 0.82 s in turn.
fn beat_s(index: usize) -> f64 {
    0.5 + 0.8 * index as f64 - 0.02 * (index % 2) as f64
}

fn ecg(time_s: f64) -> f64 {
    let bump = |at_s: f64, width_s: f64| (-((time_s - at_s) / width_s).powi(2)).exp();
    let near = ((time_s / 0.8) as usize).saturating_sub(2);
    let waves = (near..near + 4)
        .map(beat_s)
        .map(|r| bump(r, 0.014) - 0.2 * bump(r + 0.03, 0.012) + 0.5 * bump(r + 0.26, 0.06));
    waves.sum::<f64>() + 0.5 * (TAU * 0.3 * time_s).sin()
}

#[test]
fn beats_rate_and_variability_are_right_whatever_the_gain_and_rate() {
    for (gain, rate_hz) in [(1.0, 360.0), (-300.0, 125.0), (1e-3, 1000.0)] {
        let mains = |time_s: f64| 0.1 * (TAU * 50.0 * time_s).sin();
        let analysis =
            analysed("ECG", rate_hz, |s, noise| gain * (ecg(s) + mains(s) + 0.02 * noise + 2.0));
        let beats = spans(&analysis, EventKind::Beat);
        assert_eq!(beats.len(), 112);
        assert!(
            beats.iter().enumerate().all(|(i, beat)| (beat.0 - beat_s(i)).abs() < 0.02),
            "{beats:?}"
        );
        let heart = analysis.heart.last().unwrap().heart;
        assert!((heart.rate_bpm - 75.0).abs() < 2.5, "{heart:?}");
        assert!(
            (heart.rmssd_ms.unwrap() - 40.0).abs() < 2.0
                && (heart.sdnn_ms.unwrap() - 20.0).abs() < 1.0,
            "{heart:?}"
        );
    }
}

#[test]
fn beats_are_found_again_after_the_signal_shrinks_and_after_a_gap() {
    let signal = |s: f64, noise: f64| match s {
        60.0..65.0 => f64::NAN,
        _ => (ecg(s) + 0.01 * noise) * if s < 30.0 { 20.0 } else { 1.0 },
    };
    let analysis = analysed("ECG", 250.0, signal);
    let between = |from_s, to_s| {
        spans(&analysis, EventKind::Beat).iter().filter(|b| (from_s..to_s).contains(&b.0)).count()
    };
    assert_eq!((between(40.0, 56.0), between(60.5, 64.5), between(72.0, 88.0)), (20, 0, 20));
    assert!(analysis.heart.iter().all(|point| !(61.0..66.0).contains(&point.time_s)));
}

#[test]
fn noise_has_no_heart_rate() {
    assert_eq!(analysed("ECG", 250.0, |_, noise| noise).heart, []);
}

#[test]
fn contractions_are_timed_and_a_long_one_is_not_taken_for_rest() {
    let bursts = [(10.0, 0.5), (20.0, 2.0), (30.0, 45.0)];
    let level = |s: f64| {
        if bursts.iter().any(|&(at, long)| (at..at + long).contains(&s)) { 80.0 } else { 8.0 }
    };
    let analysis =
        analysed("EMG", 500.0, |s, noise| 512.0 + level(s) * noise + 300.0 * (TAU * s).sin());
    let found = spans(&analysis, EventKind::Contraction);
    let is_near =
        |(a, b): (&(f64, f64), (f64, f64))| (a.0 - b.0).abs() < 0.05 && (a.1 - b.1).abs() < 0.2;
    assert!(found.len() == 3 && found.iter().zip(bursts).all(is_near), "{found:?}");
}
