//! A session and its drive, with no delay between them.

use std::ops::Deref;

use wakeful_detect::Status;
use wakeful_session::{
    Announcement, Button, Drive, Effect, EyeTest, Moment, Origin, Plan, Request, Session, Settings,
    Update,
};

/// An update, and what was shown and heard after it.
#[derive(Clone, Default)]
pub struct Seen {
    pub update: Update,
    pub status: Status,
}

impl Deref for Seen {
    type Target = Update;

    fn deref(&self) -> &Update {
        &self.update
    }
}

pub struct Joined {
    pub session: Session,
    pub drive: Drive,
    pub said: Vec<Announcement>,
    now: Moment,
}

impl Joined {
    pub fn new(session: Session, origin: Origin, settings: Settings) -> Self {
        let now = Moment::default();
        let mut drive = Drive::new(origin, settings, &Plan::default(), now);
        drive.greet_worker();
        Self { session, drive, said: Vec::new(), now }
    }

    pub fn ask(&mut self, request: Request, now_s: f64) {
        self.now = Moment { steady_s: now_s, calendar_s: now_s, is_speaking: false };
        if let Request::Bytes(bytes) = &request {
            self.drive.count_bytes(bytes, self.now);
        }
        self.session.handle(request, now_s).expect("a handled request");
    }

    pub fn poll(&mut self, now_s: f64) -> Seen {
        self.now = Moment { steady_s: now_s, calendar_s: now_s, is_speaking: false };
        let update = self.session.poll(now_s).expect("an update");
        self.act(|drive| drive.hear(&update));
        Seen { update, status: self.drive.verdict().status }
    }

    pub fn act(&mut self, tell: impl FnOnce(&mut Drive)) {
        self.drive.set_time(self.now);
        tell(&mut self.drive);
        for effect in self.drive.poll() {
            match effect {
                Effect::Send(request) => self.ask(request, self.now.steady_s),
                Effect::Say(announcement) => self.said.push(announcement),
                _ => {}
            }
        }
    }

    pub fn acknowledge(&mut self) {
        self.act(|drive| {
            drive.press(Button::Other);
            drive.release();
        });
    }

    /// As someone who is parked would.
    pub fn start_test(&mut self, test: EyeTest) {
        self.act(|drive| {
            drive.request_test(test);
            drive.has_told_to_park();
            drive.confirm_parked();
        });
    }
}
