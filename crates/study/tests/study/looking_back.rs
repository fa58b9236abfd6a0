//! A simulated drive is taken in, reviewed and reported on.

use std::{
    cell::RefCell,
    io::{self, Cursor, Write},
    rc::Rc,
};

use wakeful_detect::{Options, analyze};
use wakeful_recording::{
    Annotation, Channel, ChannelInfo, Recording,
    import::{self, Source},
    log::MarkKind,
};
use wakeful_simulate::{Scenario, drive};
use wakeful_study::{alerts_without_escalations, report::report, review::Review, take_in};

#[derive(Clone, Default)]
struct Disk(Rc<RefCell<Vec<u8>>>);

impl Write for Disk {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn in_library(recording: &Recording, options: Option<&Options>) -> Source<'static> {
    let disk = Disk::default();
    take_in(&mut Source::from_recording(recording), disk.clone(), options, |_| {}).expect("a log");
    import::open(Cursor::new(disk.0.take()), &import::Options::default()).expect("a source")
}

#[test]
fn the_report_scores_the_engine_against_the_ratings() {
    let mut recording = drive(2, Scenario::FallingAsleep, 1000);
    recording
        .channels
        .iter_mut()
        .for_each(|channel| channel.samples[256 * 100..256 * 130].fill(f32::NAN));
    let ratings = [
        (90.0, "KSS 2"),
        (128.0, "KSS 9"),
        (250.0, "KSS 7"),
        (420.0, "kss5"),
        (990.0, "KSS 9"),
        (995.0, "KSS 12"),
    ];
    recording.annotations = ratings.map(|(time_s, text)| Annotation::new(time_s, 0.0, text)).into();
    let report = report(&mut in_library(&recording, Some(&Options::default()))).unwrap();

    assert_eq!(report.states.iter().map(|(_, seconds)| seconds).sum::<f64>(), 1000.0);
    let lost_s = report.quality[0].1.iter().find(|(name, _)| name == "no_data").unwrap().1;
    assert!((30.0..31.5).contains(&lost_s), "{lost_s}");
    let warned: Vec<_> = report.ratings.iter().map(|rating| rating.was_warned).collect();
    assert_eq!(warned, [Some(false), None, Some(false), Some(false), Some(true)]);
    assert_eq!(
        (report.warnings.sensitivity(), report.warnings.specificity()),
        (Some(0.5), Some(1.0))
    );
    assert!(report.measures[0].correlation.unwrap().spearman > 0.5);
    let shares: f64 = report.ratings[0].values[1..].iter().flatten().sum();
    assert!((shares - 100.0).abs() < 1e-6);

    let alerts =
        alerts_without_escalations(&analyze(&recording, &Options::default()).unwrap().alerts).len();
    let counted =
        report.counts.iter().filter(|(name, _)| name.contains(',')).map(|(_, count)| count);
    assert_eq!(counted.sum::<usize>(), alerts);
}

#[test]
fn a_spike_a_gap_and_a_rhythm_show_at_their_times_at_any_zoom() {
    let wave = |i: usize| (std::f64::consts::TAU * 10.0 * i as f64 / 200.0).sin() as f32;
    let mut samples: Vec<f32> = (0..200 * 12_000).map(wave).collect();
    samples[200 * 9000] = 50.0;
    samples[200 * 3000..200 * 3100].fill(f32::NAN);
    let markers = (0..1000).map(|i| Annotation::new(f64::from(i), 0.0, "tick")).collect();
    let recording =
        Recording::new(vec![Channel::new(ChannelInfo::new("Oz", 200.0, "uV"), samples)], markers);
    let mut review = Review::new(in_library(&recording, None));
    while review.outline_more().unwrap() < 1.0 {}

    for (span_s, within_s) in [(0.0..1e9, 12.0), (8000.0..9500.0, 1.0), (8999.0..9001.0, 1e-9)] {
        let view = review.view(span_s, &[0, 7], 0).unwrap();
        let [(_, points)] = &view.traces[..] else { panic!("one trace") };
        let spikes: Vec<f64> =
            points.iter().filter(|(_, [_, high])| *high == 50.0).map(|p| p.0).collect();
        assert!(
            points.len() <= 1200 && spikes.len() == 1 && (spikes[0] - 9000.0).abs() < within_s,
            "{spikes:?}"
        );
    }
    let whole = review.view(0.0..12_000.0, &[0], 0).unwrap();
    assert!(whole.is_thinned && whole.marks.iter().all(|mark| mark.kind == MarkKind::Marker));
    assert!(whole.spectrogram[50].is_empty());
    let column = &whole.spectrogram[10];
    let peak = (0..column.len()).max_by(|&a, &b| column[a].total_cmp(&column[b])).unwrap();
    assert!((30.0 * peak as f64 / column.len() as f64 - 10.0).abs() < 0.4);
    assert!(review.view(f64::NAN..-1.0, &[0], 3).is_ok());
}
