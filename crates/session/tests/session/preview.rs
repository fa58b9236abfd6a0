//! The charts' samples between two updates.

use std::ops::Range;

use wakeful_recording::Role;
use wakeful_session::{BoardConfig, EyeTest, Request, Scope, Session, Settings, Update};

const RATE_HZ: f64 = 250.0;

/// A text board whose two channels spell each frame's index.
struct Counting {
    session: Session,
    sent: u32,
}

impl Counting {
    /// With the update that brings the channels already in `scope`.
    fn shown_in(scope: &mut Scope) -> Self {
        let config = BoardConfig { rate_hz: Some(RATE_HZ), ..BoardConfig::default() };
        let session = Session::board(config, Settings::default(), 0.0).expect("a session");
        let mut board = Self { session, sent: 0 };
        while scope.end_s() < 5.0 {
            scope.apply(&board.send(10).update());
        }
        board
    }

    fn now_s(&self) -> f64 {
        f64::from(self.sent) / RATE_HZ
    }

    fn send(&mut self, frames: u32) -> &mut Self {
        let lines = (self.sent..self.sent + frames).map(|i| format!("{i},{}\n", 2 * i));
        let bytes = lines.collect::<String>().into_bytes();
        self.sent += frames;
        self.ask(Request::Bytes(bytes))
    }

    fn ask(&mut self, request: Request) -> &mut Self {
        self.session.handle(request, self.now_s()).expect("a handled request");
        self
    }

    fn update(&mut self) -> Update {
        self.session.poll(self.now_s()).expect("an update")
    }
}

fn assert_ends_with(scope: &Scope, indices: Range<u32>) {
    for (trace, factor) in scope.traces().iter().zip([1, 2]) {
        let expected: Vec<f32> = indices.clone().map(|i| (factor * i) as f32).collect();
        assert!(trace.samples(false).ends_with(&expected), "up to {}", indices.end);
    }
    assert_eq!(scope.traces().len(), 2);
}

#[test]
fn previews_show_each_sample_early_and_once() {
    let mut scope = Scope::default();
    let mut board = Counting::shown_in(&mut scope);
    let (first, mut without_previews) = (board.sent, scope.clone());
    for round in 1..100 {
        let preview = board.send(1 + round % 7).session.preview().expect("new samples");
        // Some are missed, and none may count twice.
        if round % 3 > 0 {
            assert_eq!([scope.preview(&preview), scope.preview(&preview)], [true, false]);
            assert_ends_with(&scope, first - 10..board.sent);
        }
        if round % 11 == 0 {
            let update = board.update();
            scope.apply(&update);
            without_previews.apply(&update);
            assert!(board.session.preview().is_none());
            assert_eq!(
                scope.traces()[1].samples(false),
                without_previews.traces()[1].samples(false)
            );
            assert!((scope.end_s() - without_previews.end_s()).abs() < 1e-9);
        }
    }
}

#[test]
fn samples_that_a_new_worker_gives_again_are_not_shown_twice() {
    let mut scope = Scope::default();
    let (mut old, mut new) =
        (Counting::shown_in(&mut scope), Counting::shown_in(&mut Scope::default()));
    let first = old.sent;
    scope.preview(&old.send(30).session.preview().expect("new samples"));
    for _ in 0..5 {
        scope.apply(&new.send(8).update());
    }
    assert_ends_with(&scope, first - 10..first + 40);
}

#[test]
fn a_decision_a_new_layout_or_a_cue_does_not_wait_behind_previews() {
    let mut board = Counting::shown_in(&mut Scope::default());
    while board.send(1).update().decisions.is_empty() {}
    assert!(board.send(10).session.has_only_samples());
    assert!(!board.send(60).session.has_only_samples());

    board.update();
    board.send(1).ask(Request::SetRole { channel: 1, role: Role::Emg });
    assert!(!board.session.has_only_samples() && board.session.preview().is_none());

    board.ask(Request::StartTest(EyeTest::ClosureCheck)).update();
    assert!(!board.send(1).session.has_only_samples());
}
