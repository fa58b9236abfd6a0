//! Moving through a recording, filtering it and changing its marks.

use wakeful_recording::{
    Annotation,
    import::Source,
    label,
    log::{Mark, MarkKind},
};
use wakeful_study::{
    editing::{Change, ChangeError, verdict},
    review::{Landmark, Review, TraceFilter},
};

use crate::written_log::{event, log, open, rating, sine};

fn make(source: &mut Source, change: Change) -> Result<(), ChangeError> {
    let edit = change.edit(source.log().expect("a log"), source.description().duration_s())?;
    source.apply(edit);
    Ok(())
}

#[test]
fn the_whole_outline_is_there_on_opening() {
    let sample = |time_s| match time_s {
        5000.0 => 50.0,
        1000.0..1100.0 => f32::NAN,
        _ => 1.0,
    };
    let mut review = Review::new(open(&log(6000, &[], sample, |_| None)));
    let points = review.view(0.0..6000.0, &[0], 9).unwrap().traces.remove(0).1;
    let times = |is_so: fn(f32) -> bool| -> Vec<f64> {
        points.iter().filter(|(_, [_, high])| is_so(*high)).map(|point| point.0).collect()
    };
    let (spikes, gaps) = (times(|high| high == 50.0), times(f32::is_nan));
    assert!(matches!(spikes[..], [at_s] if (at_s - 5000.0).abs() < 9.0), "{spikes:?}");
    assert!(
        gaps.len() >= 10 && gaps.iter().all(|at_s| (1000.0..1100.0).contains(at_s)),
        "{gaps:?}"
    );
    assert_eq!(review.outline_more().unwrap(), 1.0);
}

#[test]
fn filters_take_out_offset_and_hum_and_move_nothing() {
    let sample = |time_s| 5000.0 + sine(5.0, time_s) + 3.0 * sine(50.0, time_s);
    let mut review = Review::new(open(&log(30, &[], sample, |_| None)));
    let mut filter = TraceFilter::default();
    (filter.high_pass_hz, filter.low_pass_hz, filter.notch_hz) =
        (Some(0.5), Some(35.0), Some(50.0));
    review.set_filter(filter);
    let view = review.view(10.0..14.0, &[0], 0).unwrap();
    let errors = view.traces[0].1.iter().map(|&(time_s, [value, _])| value - sine(5.0, time_s));
    assert!(view.is_filtered && errors.len() == 800 && errors.map(f32::abs).all(|it| it < 0.02));
}

#[test]
fn a_jump_finds_the_next_of_its_kind() {
    let marks = [event("closure", 2.0, 1.0), event("blink", 4.0, 0.1), event("closure", 6.0, 1.0)];
    let review = Review::new(open(&log(10, &marks, |_| 0.0, |_| None)));
    let find = |time_s, forwards| Some(review.find(Landmark::Closure, time_s, forwards)?.onset_s);
    assert_eq!([find(2.0, true), find(6.0, false), find(6.0, true)], [Some(6.0), Some(2.0), None]);
    assert_eq!(review.find(Landmark::Rating, 0.0, true), None);
}

#[test]
fn a_judged_closure_becomes_a_label_for_training_until_it_is_undone() {
    let closure = event("closure", 2.0, 3.0);
    let mut source = open(&log(10, std::slice::from_ref(&closure), |_| 0.0, |_| None));
    let state = |source: &mut Source| {
        let recording = source.to_recording().unwrap();
        let labels =
            [label::EYES_CLOSED, label::EYES_OPEN].map(|it| recording.annotated(it).count());
        (verdict(&source.log().unwrap().marks, &closure), labels)
    };
    for (change, expected) in [
        (Change::Judge(closure.clone(), true), (Some(true), [1, 0])),
        (Change::Judge(closure.clone(), false), (Some(false), [0, 1])),
        (Change::Undo, (Some(true), [1, 0])),
        (Change::Undo, (None, [0, 0])),
    ] {
        make(&mut source, change).unwrap();
        assert_eq!(state(&mut source), expected);
    }
}

#[test]
fn a_change_that_makes_no_sense_is_refused_with_its_cause() {
    let (blink, kss) = (event("blink", 1.0, 0.1), rating(3.0, Some(4.0)));
    let mut source = open(&log(10, &[blink.clone(), kss.clone()], |_| 0.0, |_| None));
    for (change, error) in [
        (Change::Add(Annotation::new(1.0, 0.0, " ")), ChangeError::NoText),
        (Change::Add(Annotation::new(f64::NAN, 0.0, "a")), ChangeError::Outside(10.0)),
        (Change::Replace(kss.clone(), Annotation::new(9.0, 2.0, "a")), ChangeError::Outside(10.0)),
        (Change::Delete(blink), ChangeError::NotAnAnnotation),
        (Change::Judge(kss, true), ChangeError::NotADetection),
        (Change::Delete(rating(3.0, Some(5.0))), ChangeError::Gone),
        (Change::Undo, ChangeError::NothingToUndo),
    ] {
        assert_eq!(make(&mut source, change), Err(error));
    }
}

#[test]
fn a_moved_rating_keeps_how_it_was_given_and_a_faulty_one_gets_a_hint() {
    let answer = Mark::new(MarkKind::Answer, 10.0, 2.0, "digit", None);
    let mut source = open(&log(60, &[rating(10.0, Some(5.0)), answer], |_| 0.0, |_| None));
    let moved = Annotation::new(20.0, 2.0, "KSS 5");
    make(&mut source, Change::Replace(rating(10.0, Some(5.0)), moved)).unwrap();
    let marks = source.marks().into_iter().map(|mark| (mark.onset_s, mark.kind));
    assert_eq!(marks.collect::<Vec<_>>(), [(20.0, MarkKind::Kss), (20.0, MarkKind::Answer)]);
    for text in ["KSS 10", "KSS 6,5", "kss=0"] {
        let added = make(&mut source, Change::Add(Annotation::new(30.0, 0.0, text)));
        assert_eq!(added, Err(ChangeError::Rating));
    }
}
