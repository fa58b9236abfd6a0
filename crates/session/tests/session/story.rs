//! The demo's story, and the controls after it.

use wakeful_detect::{Cause, State};
use wakeful_session::{Controls, Origin, Request, Scene, Session, Settings};

use crate::joined::{Joined, Seen};

struct Visit {
    joined: Joined,
    now_s: f64,
    poll_s: f64,
    /// Each scene as it began: when, and how things stood.
    scenes: Vec<(Scene, f64, Seen)>,
    alerts: Vec<(Scene, Cause, f64)>,
}

impl Visit {
    fn new(poll_s: f64) -> Self {
        let session = Session::story(0.0).expect("a session");
        Self {
            joined: Joined::new(session, Origin::Demo, Settings::default()),
            now_s: 0.0,
            poll_s,
            scenes: Vec::new(),
            alerts: Vec::new(),
        }
    }

    /// Returns how long that took.
    fn until(&mut self, is_so: impl Fn(&Seen) -> bool) -> f64 {
        let began_s = self.now_s;
        loop {
            self.now_s += self.poll_s;
            assert!(self.now_s - began_s < 90.0, "{:?}", self.alerts);
            let update = self.joined.poll(self.now_s);
            let scene = update.story.expect("a story").scene;
            let alerts = self.joined.drive.logbook.history.alerts()[self.alerts.len()..].iter();
            self.alerts.extend(alerts.map(|it| (scene, it.cause, it.time_s)));
            if self.scenes.last().is_none_or(|last| last.0 != scene) {
                self.scenes.push((scene, self.now_s, update.clone()));
            }
            if is_so(&update) {
                return self.now_s - began_s;
            }
        }
    }

    fn until_state(&mut self, state: State) -> f64 {
        self.until(|update| update.status.state == state)
    }

    fn until_controls(&mut self) -> f64 {
        self.until(|update| update.story.is_some_and(|it| it.scene == Scene::HandsOn))
    }

    fn ask(&mut self, request: Request) -> &mut Self {
        self.joined.ask(request, self.now_s);
        self
    }

    fn with_controls() -> Self {
        let mut visit = Self::new(0.033);
        visit.ask(Request::SkipStory).until_controls();
        assert_eq!(visit.alerts, []);
        visit
    }
}

#[test]
fn it_goes_from_alert_to_the_alarm_in_about_a_minute_with_time_for_each_caption() {
    let mut visit = Visit::new(0.033);
    let length_s = visit.until_controls();
    let course: Vec<_> = visit.scenes.iter().map(|it| (it.0, it.1, it.2.status.state)).collect();
    assert!((50.0..68.0).contains(&length_s), "{course:?}");
    assert_eq!(course.len(), 11);
    assert!(course.windows(2).all(|pair| pair[1].1 - pair[0].1 > 2.5), "{course:?}");
    let heard: Vec<_> = visit.alerts.iter().map(|it| (it.0, it.1)).take(3).collect();
    assert_eq!(
        heard,
        [
            (Scene::Tiring, Cause::DrowsinessRising),
            (Scene::Warning, Cause::Drowsy),
            (Scene::Alarm, Cause::EyesClosed)
        ]
    );
    assert!(visit.alerts[3..].iter().all(|it| it.0 == Scene::Alarm), "{:?}", visit.alerts);
    let at = |scene: Scene| &visit.scenes.iter().find(|it| it.0 == scene).unwrap().2;
    let [rating] = visit.joined.drive.logbook.ratings[..] else { panic!("not one rating") };
    assert_eq!((rating.kss, rating.prompted_s), (Some(7), at(Scene::Rating).bookmark.signal_s));
    assert_eq!(at(Scene::Microsleep).status.sounding, None);
    assert!(at(Scene::Alarm).story.unwrap().lids > 0.9);
    assert_eq!(at(Scene::HandsOn).status.state, State::Awake);
}

#[test]
fn it_is_the_same_story_on_a_slow_computer() {
    let [quick, slow] = [0.033, 0.19].map(|poll_s| {
        let mut visit = Visit::new(poll_s);
        visit.until_controls();
        visit.alerts.iter().map(|it| (it.1, it.2)).collect::<Vec<_>>()
    });
    assert_eq!(quick, slow);
}

#[test]
fn each_control_gets_its_answer_from_the_engine() {
    let (mut visit, none) = (Visit::with_controls(), Controls::default());
    for (controls, state, within_s) in [
        (Controls { eyes_closed: true, ..none }, State::Alarm, 1.8),
        (Controls { link_down: true, ..none }, State::Fault, 0.3),
        (Controls { electrode_off: true, ..none }, State::Fault, 7.0),
        (Controls { sleepiness: 0.85, ..none }, State::Warning, 15.0),
    ] {
        let took_s = visit.ask(Request::Steer(controls)).until_state(state);
        assert!(took_s < within_s, "{controls:?}: {took_s} s");
        visit.ask(Request::Steer(none)).joined.acknowledge();
        visit.until_state(State::Awake);
    }
}

#[test]
fn an_electrode_that_was_off_for_long_is_checked_again() {
    let mut visit = Visit::with_controls();
    visit.ask(Request::Steer(Controls { electrode_off: true, ..Controls::default() }));
    let back_s = visit.scenes[1].2.decisions[0].time_s + 40.0;
    visit.until(|update| update.decisions.iter().any(|it| it.time_s > back_s));
    visit.ask(Request::Steer(Controls::default())).until_state(State::Unchecked);
    visit.until_state(State::Awake);
}
