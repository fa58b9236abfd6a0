//! What the user and the link can ask of a session.

use wakeful_detect::Engine;
use wakeful_recording::log::MarkKind;

use super::Session;
use crate::{Error, Request, feed::Feed};

const MAX_SPEED: f64 = 256.0;
const LONGEST_BATCH_S: f64 = 0.25;

impl Session {
    /// Acts on a request, whose effects show in the next [`poll`](Self::poll). One that does not
    /// apply to this source is ignored.
    pub fn handle(&mut self, request: Request, now_s: f64) -> Result<(), Error> {
        let mut deliveries = Vec::new();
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
            (Request::SetSettings(settings), _) if self.script.is_none() => {
                self.settings.change_to(settings);
                self.journal.settings(self.signal_s, self.settings);
            }
            (Request::StartTest(test), Feed::Board(_) | Feed::Demo(_)) => self.start_test(test),
            (Request::StopTest, _) => self.stop_test(),
            (Request::SetStudy(study), _) => self.journal.write(|recorder| recorder.study(&study)),
            (Request::Mark { kind, text, value, ago_s }, feed) => {
                // Samples come in batches, so the newest is a little behind the present.
                let newest_s =
                    if let Feed::Board(board) = feed { board.delivered_s(now_s) } else { None };
                let ago_s =
                    ago_s - newest_s.map_or(0.0, |at_s| (now_s - at_s).clamp(0.0, LONGEST_BATCH_S));
                self.add_mark(kind, &text, value, ago_s)
            }
            (Request::Record(mark), _) => {
                self.journal.write(|recorder| recorder.mark(&mark));
                self.unreported_marks += 1;
            }
            _ => {}
        }
        self.take_in(deliveries)?;
        self.notice_sleep(now_s)
    }
}
