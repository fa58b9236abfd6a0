//! What the user and the link can ask of a session.

use wakeful_detect::{Cause, Engine};
use wakeful_recording::{Role, log::MarkKind};
use wakeful_study::cued::CuedTest;

use super::Session;
use crate::{Error, Request, feed::Feed, guide::Guide};

const MAX_SPEED: f64 = 256.0;

impl Session {
    /// Acts on a request, whose effects show in the next [`poll`](Self::poll). One that does not
    /// apply to this source is ignored.
    pub fn handle(&mut self, request: Request, now_s: f64) -> Result<(), Error> {
        let mut deliveries = Vec::new();
        let time_s = self.signal_s;
        match (request, &mut self.feed) {
            (Request::Bytes(bytes), Feed::Board(board)) => {
                board.receive(&bytes, now_s, &mut deliveries)
            }
            (Request::LinkOpened { guessed_baud }, Feed::Board(board)) => {
                board.link_opened(guessed_baud, now_s, &mut deliveries);
            }
            (Request::LinkLost, Feed::Board(board)) => board.link_lost(now_s, &mut deliveries),
            (Request::FramingError, Feed::Board(board)) => board.bytes_lost(true, now_s),
            (Request::BytesLost, Feed::Board(board)) => board.bytes_lost(false, now_s),
            (Request::SetSpeed(speed), Feed::Replay(_) | Feed::Demo(_)) if speed >= 1.0 => {
                self.speed = speed.min(MAX_SPEED);
            }
            (Request::Acknowledge, _) => self.acknowledge(now_s),
            (Request::Recalibrate, _) => {
                self.engine.iter_mut().for_each(Engine::recalibrate);
                self.add_mark(MarkKind::Note, "recalibrated", None, 0.0);
            }
            (Request::ForgetBlinkBaseline, _) => {
                self.use_blink_baseline(None);
                self.add_mark(MarkKind::Note, "stored blink baseline forgotten", None, 0.0);
            }
            (Request::SetRole { channel, role }, _) => self.set_role(channel, role),
            (Request::Steer(controls), _) => {
                self.script.iter_mut().for_each(|script| script.set_controls(controls));
            }
            (Request::SkipStory, _) => self.script.iter_mut().for_each(|script| script.skip()),
            (Request::SetSettings(mut settings), _) if self.script.is_none() => {
                settings.detector = self.settings.detector;
                self.settings = settings;
                self.journal.settings(time_s, settings);
            }
            (Request::StartGuide, Feed::Board(_) | Feed::Demo(_)) => {
                self.stop_check();
                self.guide = self.engine.as_ref().and_then(|engine| Guide::new(engine.channels()));
                self.speed = 1.0;
            }
            (Request::StopGuide, _) => self.guide = None,
            (Request::StartCheck, Feed::Board(_) | Feed::Demo(_)) => self.start_check(),
            (Request::StopCheck, _) if self.check.is_some() => self.stop_check(),
            (Request::AskRating, _) if self.check.is_none() => self.prompter.ask(time_s, false),
            (Request::AskPracticeRating, _) if self.check.is_none() => {
                self.prompter.ask(time_s, true)
            }
            (Request::ProposeRating(answer), _) => self.prompter.propose(answer, time_s),
            (Request::ConfirmRating, _) => {
                let rating = self.prompter.confirm(time_s);
                self.add_rating(rating);
            }
            (Request::Rate(kss), _) => {
                let rating = self.prompter.answer(kss, time_s);
                self.add_rating(rating);
            }
            (Request::SkipRating, _) => {
                let rating = self.prompter.skip(time_s);
                self.add_rating(rating);
            }
            (Request::SetStudy(study), _) => self.journal.write(|recorder| recorder.study(&study)),
            (Request::Mark { kind, text, value, ago_s }, _) => {
                self.add_mark(kind, &text, value, ago_s)
            }
            (Request::SetBusy(is_busy), _) => self.is_busy = is_busy,
            (Request::StartCued(design), Feed::Board(_) | Feed::Demo(_)) => {
                if self.check.is_some() {
                    self.stop_check();
                }
                self.stop_cued();
                self.cued =
                    self.engine.as_ref().map(|engine| CuedTest::new(design, &engine.channels()));
            }
            (Request::StopCued, _) => self.stop_cued(),
            (Request::Report(incident), _) => self.add_incident(incident),
            _ => {}
        }
        self.take_in(deliveries)
    }

    fn acknowledge(&mut self, now_s: f64) {
        self.acknowledgements += 1;
        let Some(engine) = &mut self.engine else {
            self.link_acknowledged_s = Some(now_s);
            return;
        };
        let sounding = engine.status().sounding;
        engine.acknowledge();
        let channels = engine.channels();
        self.accepts_blindness |= sounding == Some(Cause::NoUsableChannel)
            && channels.iter().all(|it| matches!(it.role, Role::Ecg | Role::Emg | Role::Other))
            && channels.iter().any(|it| it.role != Role::Other);
        if let Some(cause) = sounding {
            self.add_mark(MarkKind::Acknowledgement, cause.level().name(), None, 0.0);
        }
    }
}
