//! Whole simulated drives. These show that the parts fit together, not how well they do on people.

use wakeful_detect::{Analysis, Level, Options, Sensitivity, analyze};
use wakeful_dsp::Resampler;
use wakeful_recording::{Recording, label};
use wakeful_simulate::{RATE_HZ, Scenario, drive};

fn eog_only(seed: u64, scenario: Scenario, duration_s: u32, channels: usize) -> Recording {
    let mut recording = drive(seed, scenario, duration_s);
    recording.channels.truncate(channels);
    recording
}

fn analysed(recording: &Recording, sensitivity: Sensitivity) -> Analysis {
    let mut options = Options::default();
    options.sensitivity = sensitivity;
    analyze(recording, &options).expect("an analysis")
}

fn first_s(analysis: &Analysis, level: Level) -> f64 {
    analysis
        .alerts
        .iter()
        .find(|alert| alert.level == level)
        .map_or(f64::INFINITY, |alert| alert.time_s)
}

#[test]
fn the_advisory_and_then_the_warning_come_before_the_first_microsleep() {
    for (seed, channels) in [(1, 3), (2, 2), (3, 2), (4, 1), (5, 1)] {
        let recording = eog_only(seed, Scenario::FallingAsleep, 1000, channels);
        let microsleep_s = recording.annotated(label::EYES_CLOSED).next().unwrap().onset_s;
        let analysis = analysed(&recording, Sensitivity::Normal);
        let times_s = [
            150.0,
            first_s(&analysis, Level::Advisory),
            first_s(&analysis, Level::Warning),
            microsleep_s,
        ];
        assert!(times_s.is_sorted(), "seed {seed}: {times_s:?}");
    }
}

#[test]
fn an_alert_hour_has_no_warning_and_at_most_one_false_alarm() {
    for (seed, channels) in [(1, 3), (2, 2)] {
        let analysis =
            analysed(&eog_only(seed, Scenario::Alert, 3600, channels), Sensitivity::Normal);
        let levels: Vec<Level> = analysis.alerts.iter().map(|alert| alert.level).collect();
        assert!(matches!(levels[..], [] | [Level::Alarm]), "seed {seed}: {levels:?}");
    }
}

#[test]
fn a_higher_sensitivity_warns_sooner() {
    let recording = eog_only(2, Scenario::FallingAsleep, 900, 2);
    let levels = [Sensitivity::High, Sensitivity::Normal, Sensitivity::Low];
    let [high, normal, low] =
        levels.map(|level| first_s(&analysed(&recording, level), Level::Warning));
    assert!(high < normal && normal < low, "{high} {normal} {low}");
}

#[test]
fn swapped_leads_do_not_hide_a_closure() {
    let mut recording = eog_only(1, Scenario::Demo, 60, 2);
    let [vertical, horizontal] = &mut recording.channels[..] else { panic!("two channels") };
    std::mem::swap(&mut vertical.samples, &mut horizontal.samples);
    assert!(
        (51.0..51.7).contains(&first_s(&analysed(&recording, Sensitivity::Normal), Level::Alarm))
    );
}

#[test]
fn gain_polarity_offset_and_rate_leave_the_events_as_they_are() {
    let plain = eog_only(6, Scenario::Demo, 900, 2);
    let expected = analysed(&plain, Sensitivity::Normal).events;
    for (gain, offset, rate_hz) in
        [(0.01, 0.0, RATE_HZ), (-100.0, 5e4, RATE_HZ), (1.0, 0.0, 100.0), (1.0, 0.0, 512.0)]
    {
        let mut changed = plain.clone();
        for channel in &mut changed.channels {
            let mut resampler = Resampler::new(RATE_HZ, rate_hz).unwrap();
            // A recording has no lag, so the resampler's is taken out.
            let lag = (resampler.lag_s() * rate_hz).round() as usize;
            let mut samples = Vec::new();
            for &sample in &channel.samples {
                resampler.step(sample.into(), |y| samples.push(gain * y as f32 + offset));
            }
            (channel.samples, channel.info.rate_hz) = (samples.split_off(lag), rate_hz);
        }
        let events = analysed(&changed, Sensitivity::Normal).events;
        let kept = expected.iter().filter(|e| {
            events.iter().any(|o| o.kind == e.kind && (o.onset_s - e.onset_s).abs() < 0.3)
        });
        let share = kept.count() as f64 / expected.len().max(events.len()) as f64;
        assert!(share >= 0.98, "gain {gain} at {rate_hz} Hz keeps {share}");
    }
}
