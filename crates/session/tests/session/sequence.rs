//! A simulated participant goes through protocols.

use wakeful_detect::{CheckFailure, Level};
use wakeful_recording::log::MarkKind;
use wakeful_session::{
    BoardConfig, Drive, EyeTest, Place, Plan, Request, Session, Settings, Step, StepKind,
    StepStage, kss::AnswerMethod,
};
use wakeful_study::resting::RestingPowers;

use crate::page::{Page, Wire};

fn following(steps: Vec<Step>) -> Page {
    let mut plan = Plan::default();
    plan.steps = steps;
    Page::following(1, BoardConfig::default(), Settings::default(), plan)
}

fn place(page: &Page) -> Place {
    page.drive.place().expect("a protocol")
}

fn proceed(page: &mut Page) {
    page.act(Drive::proceed).act(Drive::has_told_to_park).act(Drive::confirm_parked);
}

/// The participant does as told for this long, or until the protocol ends or a step fails.
fn take_part(page: &mut Page, seconds: f64) -> StepStage {
    let until_s = page.now_s + seconds;
    while page.now_s < until_s {
        if place(page).stage == StepStage::Ready {
            proceed(page);
        }
        if page.drive.wanted_pvt().is_some() {
            page.act(|drive| drive.set_vigilance_test(true));
            page.act(|drive| drive.give_final_rating(5, AnswerMethod::Screen));
            page.act(|drive| drive.set_vigilance_test(false));
        }
        page.act(|drive| drive.give_final_rating(3, AnswerMethod::Screen)).tick();
        if matches!(place(page).stage, StepStage::Failed(_)) {
            break;
        }
    }
    place(page).stage
}

fn block(minutes: u16, kss_every_min: u16) -> Step {
    let mut step = Step::new(StepKind::Block);
    (step.minutes, step.kss_every_min) = (Some(minutes), Some(kss_every_min));
    step
}

fn notes(page: &Page) -> Vec<String> {
    page.marks(MarkKind::Note).into_iter().map(|mark| mark.text).collect()
}

#[test]
fn the_usual_protocol_runs_itself_and_the_practice_is_no_rating() {
    let mut steps = Step::usual_sequence();
    steps[4] = block(2, 1);
    let mut page = following(steps);
    assert_eq!(take_part(&mut page, 150.0), StepStage::Finished);

    let mut notes = notes(&page);
    assert!(notes.remove(4).starts_with("Closure check passed"), "{notes:?}");
    let expected = [
        "step 1 begun: instructions",
        "step 2 begun: practice-rating",
        "practice rating",
        "step 3 begun: closure-check",
        "step 4 begun: pvt",
        "step 5 begun: block",
        "step 6 begun: pvt",
        "protocol finished",
    ];
    assert_eq!(notes, expected);
    let began_s = page.marks(MarkKind::Note)[6].onset_s;
    let asked_s = page.marks(MarkKind::Kss).into_iter().map(|it| (it.onset_s - began_s).round());
    // The second PVT takes the rating at the block's end for its own.
    assert_eq!(asked_s.collect::<Vec<_>>(), [0.0, 60.0, 120.0]);
}

#[test]
fn a_step_that_closes_the_eyes_begins_only_for_someone_who_is_parked() {
    let mut page = following(vec![Step::new(StepKind::ClosureCheck)]);
    page.gaze_ahead(12.0).press(1).until_told();
    assert_eq!(place(&page).stage, StepStage::Ready);
    assert_eq!(place(page.press(2).run(1.5)).stage, StepStage::Running);
}

#[test]
fn a_failed_check_is_tried_again_and_may_be_skipped_after_two_tries() {
    let mut page = following(vec![Step::new(StepKind::ClosureCheck)]);
    page.set(Wire::Flat);
    for may_skip in [false, true] {
        assert!(matches!(take_part(&mut page, 40.0), StepStage::Failed(_)));
        assert_eq!(place(&page).may_skip, may_skip);
        proceed(page.act(Drive::skip_step));
    }
    assert_eq!(take_part(&mut page, 1.0), StepStage::Finished);
    assert!(notes(&page).contains(&"step 1 skipped: closure-check".into()));
}

#[test]
fn a_worker_that_dies_costs_a_test_but_not_a_block() {
    let mut page = following(vec![block(1, 1), Step::new(StepKind::Aat)]);
    take_part(&mut page, 30.0);
    assert_eq!(take_part(page.crash(), 45.0), StepStage::Running);
    assert_eq!((place(&page).index, page.marks(MarkKind::Kss).len()), (1, 1));
    assert_eq!(take_part(page.crash(), 5.0), StepStage::Failed(CheckFailure::Interrupted));
}

#[test]
fn five_minutes_of_cued_closure_sound_nothing() {
    let mut page = following([StepKind::ClosureCheck, StepKind::Kdt].map(Step::new).into());
    take_part(&mut page, 30.0);
    while take_part(&mut page, 0.25) == StepStage::Running {
        assert_eq!(page.sound(), None::<Level>, "at {} s: {:?}", page.now_s, page.verdict);
    }
    let cues = page.run(1.0).marks(MarkKind::Cue);
    let cues: Vec<_> = cues[1..].iter().map(|it| (it.text.as_str(), it.duration_s)).collect();
    assert_eq!(cues, [("eyes open", 120.0), ("eyes closed", 300.0)]);
    assert_eq!(place(&page).stage, StepStage::Finished);
    assert!(notes(&page).iter().any(|it| it.ends_with("closed: no EEG channel had a signal")));
}

#[test]
fn the_alpha_attenuation_test_finds_the_simulated_alpha() {
    let mut step = Step::new(StepKind::Aat);
    (step.open_s, step.closed_s) = (Some(10), Some(8));
    let mut session = Session::demo(1, Settings::default(), 0.0).expect("a session");
    session.handle(Request::StartTest(EyeTest::Cued(step.design())), 0.0).expect("a test");
    let mut updates = (1..1500).map(|tenth| session.poll(f64::from(tenth) / 10.0));
    let outcome = updates.find_map(|it| it.expect("an update").cued_outcome).expect("an outcome");
    let powers = outcome.spectra.as_ref().and_then(RestingPowers::from_spectra).expect("EEG");
    assert!(powers.attenuation() > 1.5, "{outcome}");
    let words = "alpha attenuation test, 10 s open and 8 s closed: EEG O1, alpha attenuation coeff";
    assert!(outcome.to_string().starts_with(words), "{outcome}");
}

#[test]
fn no_mutation_of_a_protocol_file_panics_and_what_loads_is_written_back_the_same() {
    use rand::{Rng, SeedableRng, seq::IndexedRandom};
    use wakeful_session::{Plan, Settings};

    let mut plan = Plan::default();
    plan.steps = StepKind::ALL.iter().copied().map(Step::new).collect();
    plan.steps.iter_mut().for_each(|step| (step.minutes, step.open_s) = (Some(10), Some(60)));
    let sound = plan.to_short_json(Settings::default()).unwrap();
    let pieces = ["", "0", "65535", "-1", "1e99", "null", "\"", ";", "=", "İ", "[", "}", ","];
    let (mut rng, mut loaded) = (rand_chacha::ChaCha8Rng::seed_from_u64(1), 0);
    for _ in 0..5000 {
        let (mut text, at) = (sound.clone(), rng.random_range(0..sound.len() - 2));
        text.replace_range(at..at + rng.random_range(0..3), pieces.choose(&mut rng).unwrap());
        let Ok((plan, settings)) = Plan::from_json(&text) else { continue };
        assert!(plan.steps.iter().all(|step| step.duration_s() > 0.0), "{text}");
        let written = plan.to_json(settings).unwrap();
        assert_eq!(Plan::from_json(&written).ok(), Some((plan, settings)), "{text}");
        loaded += 1;
    }
    assert!((200..4000).contains(&loaded), "{loaded}");
}
