//! How a new session picks up a board that an old one was reading.

use wakeful_boards::Timeline;
use wakeful_recording::ChannelInfo;

use super::Board;

impl Board {
    /// Takes bytes that the old session had already dealt with: the `preamble` in which the board
    /// described itself, and the `run_in` of the last seconds with their times.
    ///
    /// Returns whether the samples that come next follow on from the old session's last.
    pub fn resume(
        &mut self,
        channels: &[ChannelInfo],
        preamble: &[u8],
        run_in: &mut dyn Iterator<Item = (f64, &[u8])>,
        now_s: f64,
    ) -> bool {
        let mut dealt_with = Vec::new();
        self.intake.resumed = channels.into();
        self.conversation.receive(preamble, now_s, |it| self.intake.take(it, &mut dealt_with));
        self.conversation.bytes_lost(false, now_s);
        self.forget_frames();
        for (arrived_s, bytes) in run_in {
            self.receive(bytes, arrived_s, &mut dealt_with);
            self.is_running = true;
        }
        let is_joined = self.stream.is_some() && self.has_resumed_channels;
        if !is_joined {
            (self.stream, self.intake.resumed) = (None, channels.into());
            self.forget_frames();
        }
        if !self.is_running {
            self.conversation.opened(self.guessed_baud, now_s);
        }
        is_joined
    }

    /// The link's bytes are counted on from this, since the page matches them with its own count.
    pub fn count_from(&mut self, bytes: u64) {
        self.received.bytes = bytes;
        self.health.count_from(self.received);
    }

    fn forget_frames(&mut self) {
        let resumed_hz = self.intake.resumed_rate_hz();
        if let Some((description, timeline)) = &mut self.intake.source {
            let expected_hz = self.intake.pace.begin(description);
            *timeline = Timeline::new(description, resumed_hz.or(expected_hz));
        }
        (self.intake.waiting, self.intake.first_arrival) = (Some(Vec::new()), None);
    }
}
