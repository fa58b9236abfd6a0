//! Finding, starting and keeping a board, in virtual time.

use wakeful_boards::{
    Conversation, Order, Protocol,
    buzzer::{Mirror, Sound},
    simulated,
};

use crate::wire::{Board, Heard};

const TICK_S: f64 = 0.05;

/// A serial port with a board at the far end.
struct Port {
    board: Board,
    true_baud: u32,
    /// The command that starts it, if it waits for one.
    start: Option<&'static [u8]>,
    answers: Vec<(&'static [u8], &'static [u8])>,
    baud: u32,
    is_unplugged: bool,
    conversation: Conversation,
    now_s: f64,
    sent: u64,
    written: Vec<Vec<u8>>,
    reopened_s: Vec<f64>,
    heard: Heard,
}

impl Port {
    fn new(protocol: Protocol, true_baud: u32, is_chosen: bool) -> Self {
        let baud =
            if is_chosen { protocol.bauds().first().copied().unwrap_or(true_baud) } else { 9600 };
        Self {
            conversation: Conversation::new(is_chosen.then(|| protocol.clone()), Some(baud), 0.0),
            board: Board::of(protocol),
            true_baud,
            start: None,
            answers: Vec::new(),
            baud,
            is_unplugged: false,
            now_s: 0.0,
            sent: 0,
            written: Vec::new(),
            reopened_s: Vec::new(),
            heard: Heard::default(),
        }
    }

    fn run(&mut self, seconds: f64) -> &mut Self {
        for _ in 0..(seconds / TICK_S) as u32 {
            self.now_s += TICK_S;
            let mut bytes = match self.conversation.poll(self.now_s) {
                Some(Order::Write(command)) => self.answer(command),
                Some(Order::Reopen { baud }) => self.reopen(baud),
                _ => Vec::new(),
            };
            if self.start.is_none() && self.conversation.is_open() {
                let packets = (TICK_S * self.board.rate_hz) as u64 / self.board.frames_per_packet;
                bytes.extend(self.board.bytes(self.sent..self.sent + packets));
                self.sent += packets;
            }
            if self.baud != self.true_baud {
                bytes
                    .iter_mut()
                    .for_each(|byte| *byte = [0, 0x80, 0xf8, 0x78, 0xe0][usize::from(*byte) % 5]);
            }
            self.conversation.receive(&bytes, self.now_s, |output| self.heard.take(output));
        }
        self
    }

    fn answer(&mut self, command: Vec<u8>) -> Vec<u8> {
        let is_understood = |known: &[u8]| self.baud == self.true_baud && known == command;
        self.start.take_if(|start| is_understood(start));
        let answer = self.answers.iter().find(|(known, _)| is_understood(known));
        self.written.push(command);
        answer.map(|(_, answer)| answer.to_vec()).unwrap_or_default()
    }

    fn reopen(&mut self, baud: Option<u32>) -> Vec<u8> {
        self.reopened_s.push(self.now_s);
        self.baud = baud.unwrap_or(self.baud);
        if self.is_unplugged {
            self.conversation.lost(self.now_s);
        } else {
            self.conversation.opened(Some(self.baud), self.now_s);
        }
        Vec::new()
    }

    fn is_flowing(&mut self) -> bool {
        self.heard.frames.clear();
        self.run(0.5f64.max(100.0 / self.board.rate_hz));
        self.heard.indices(&self.board).iter().flatten().count() > 50
    }
}

#[test]
fn a_board_that_streams_unasked_is_found_at_its_baud_rate_without_being_sent_a_byte() {
    use Protocol::*;
    let boards = [
        (Text, 9600),
        (Text, 38_400),
        (Wakeful, 115_200),
        (Thinkgear, 57_600),
        (Spikershield, 230_400),
        (Chords, 230_400),
    ];
    for (protocol, baud) in boards {
        let mut port = Port::new(protocol.clone(), baud, false);
        assert!(port.run(6.0).is_flowing(), "{protocol:?}");
        assert_eq!((port.conversation.protocol(), port.baud), (&protocol, baud));
        assert_eq!((port.heard.descriptions.len(), port.written.len()), (1, 0), "{protocol:?}");
    }
}

#[test]
fn an_unknown_or_silent_board_is_never_sent_anything() {
    let mut unknown = Port::new(simulated::ads1298(true), 460_800, false);
    let mut silent = Port::new(Protocol::Chords, 9600, false);
    silent.start = Some(b"START\n");
    assert!(unknown.run(40.0).written.is_empty() && unknown.heard.frames.is_empty());
    assert!(silent.run(40.0).written.is_empty() && silent.reopened_s.is_empty());
}

#[test]
fn each_chosen_board_gets_its_documented_commands() {
    let cases: [(Protocol, &[&'static [u8]]); 7] = [
        (Protocol::Chords, &[b"WHORU\n", b"START\n"]),
        (Protocol::Cyton, &[b"s", b"v", b"b"]),
        (Protocol::NpgLite, &[b"START"]),
        (Protocol::Ganglion, &[b"b"]),
        (Protocol::BitalinoBle, &[&[0], &[0x83], &[0x3d]]),
        (Protocol::Bitalino, &[&[0], &[7], &[0xc3], &[0x3d]]),
        (
            Protocol::Muse,
            &[&[2, b'h', 10], &[4, b'p', b'2', b'1', 10], &[2, b's', 10], &[2, 0x64, 10]],
        ),
    ];
    for (protocol, commands) in cases {
        let mut port =
            Port::new(protocol.clone(), protocol.bauds().first().copied().unwrap_or(1), true);
        port.start = commands.last().copied();
        assert!(port.run(20.0).is_flowing(), "{protocol:?}");
        assert_eq!(port.written, commands);
    }
}

#[test]
fn every_board_that_can_be_chosen_starts_at_each_of_its_baud_rates() {
    let mut ids = Vec::new();
    for protocol in Protocol::all() {
        assert_eq!(protocol.name().parse::<Protocol>().unwrap(), protocol);
        let Some(product) = protocol.product() else { continue };
        assert!(!ids.contains(&product.id) && protocol.is_ble() == protocol.bauds().is_empty());
        ids.push(product.id);
        for &baud in if protocol.is_ble() { &[1] } else { protocol.bauds() } {
            let mut port = Port::new(protocol.clone(), baud, true);
            port.start = port.board.start_command;
            port.run(15.0).heard.frames.clear();
            port.run(2.0);
            let indices = port.heard.indices(&port.board);
            assert!(indices.len() > 100 && indices.iter().all(Option::is_some), "{protocol:?}");
        }
    }
}

#[test]
fn a_spikerbox_pro_is_started_and_a_shield_shows_only_the_two_channels_that_it_was_asked_for() {
    let mut pro = Port::new(Protocol::Spikershield, 230_400, true);
    pro.start = Some(b"start:;\n");
    assert!(pro.run(5.0).is_flowing());
    assert_eq!(pro.written, [&b"start:;\n"[..], b"c:2;\n"]);

    let (mut conversation, mut heard) =
        (Conversation::new(Some(Protocol::Spikershield), None, 0.0), Heard::default());
    // Opening the port again resets the shield to one channel.
    for opened_s in [0.0, 5.0] {
        conversation.opened(None, opened_s);
        let mut frame: &[u8] = &[0x84, 0];
        for now_s in (0..100).map(|tick| opened_s + f64::from(tick) * TICK_S) {
            conversation.receive(&frame.repeat(250), now_s, |output| heard.take(output));
            if conversation.poll(now_s) == Some(Order::Write(b"c:2;\n".into())) {
                frame = &[0x84, 0, 7, 0x7f];
            }
        }
    }
    assert_eq!((heard.descriptions.len(), &heard.values()[0][..]), (1, &[512.0, 1023.0][..]));
}

#[test]
fn a_heart_and_brain_spikerbox_is_found_without_being_chosen() {
    assert!(Port::new(Protocol::Spikershield, 222_222, false).run(12.0).is_flowing());
}

#[test]
fn a_mindwave_dongle_is_told_to_connect_and_a_bluetooth_headset_is_sent_nothing() {
    let mut dongle = Port::new(Protocol::Thinkgear, 115_200, true);
    dongle.start = Some(&[0xc2]);
    assert!(dongle.run(10.0).is_flowing());
    let mut headset = Port::new(Protocol::Thinkgear, 57_600, true);
    assert!(headset.run(10.0).is_flowing() && headset.written.is_empty());
}

#[test]
fn a_chords_uno_is_tried_at_both_baud_rates() {
    let mut port = Port::new(Protocol::Chords, 115_200, true);
    port.start = Some(b"START\n");
    port.answers = vec![(b"WHORU\n", b"UNO-CLONE\r\n")];
    assert!(port.run(8.0).is_flowing());
    assert_eq!(port.heard.descriptions[0].board, "Chords on UNO-CLONE");
}

#[test]
fn a_lost_link_is_retried_with_back_off_and_the_board_is_started_again() {
    let mut port = Port::new(Protocol::Cyton, 115_200, true);
    port.answers = vec![(b"v", b"$$$")];
    port.run(3.0).conversation.lost(3.0);
    port.is_unplugged = true;
    port.start = Some(b"b");
    let waits: Vec<f64> =
        port.run(20.0).reopened_s.windows(2).map(|w| (2.0 * (w[1] - w[0])).round() / 2.0).collect();
    assert_eq!(waits, [0.5, 1.0, 2.0, 4.0, 4.0, 4.0, 4.0]);
    port.is_unplugged = false;
    assert!(port.run(5.0).is_flowing());
}

#[test]
fn a_link_that_goes_quiet_without_closing_is_reopened() {
    let mut port = Port::new(Protocol::Wakeful, 9600, false);
    port.run(3.0).start = Some(b"nothing starts it");
    assert!(port.run(5.0).reopened_s.is_empty());
    assert_eq!(port.run(9.0).reopened_s.len(), 2);
}

#[test]
fn another_sketch_on_the_same_port_is_recognised() {
    let mut port = Port::new(Protocol::Wakeful, 9600, false);
    for protocol in [Protocol::Text, Protocol::Thinkgear] {
        port.run(2.0).board = Board::of(protocol);
        assert!(port.run(4.0).is_flowing());
    }
}

#[test]
fn the_buzzer_hears_changes_at_once_and_is_missed_when_it_stops_answering() {
    let write = |line: &[u8]| Some(Order::Write(line.into()));
    let mut mirror = Mirror::default();
    assert_eq!(mirror.poll(Sound::Quiet, 0.0), write(b"!quiet\n"));
    assert_eq!((mirror.poll(Sound::Quiet, 0.1), mirror.is_answering(0.1)), (None, None));
    assert_eq!(mirror.poll(Sound::Alarm, 0.11), write(b"!alarm\n"));
    b"wwakeful-buzzer 1\n".chunks(3).for_each(|piece| mirror.hear(piece));
    assert_eq!(mirror.poll(Sound::Alarm, 0.4), write(b"!alarm\n"));
    assert_eq!((mirror.is_answering(2.3), mirror.is_answering(2.5)), (Some(true), Some(false)));
    assert_eq!(mirror.poll(Sound::Alarm, 6.5), Some(Order::Reopen { baud: None }));
    mirror.opened();
    assert_eq!(mirror.is_answering(6.6), Some(false));
    mirror.hear(b"wakeful-buzzer 1\n");
    assert_eq!(mirror.is_answering(6.7), Some(true));
}

#[test]
fn the_buzzer_is_told_of_a_nudge_once_and_then_gets_its_usual_heartbeat() {
    let mut mirror = Mirror::default();
    let lines = [0.0, 0.3, 0.6].map(|now_s| mirror.poll(Sound::Nudge, now_s));
    assert_eq!(
        lines,
        ["!nudge\n", "!quiet\n", "!quiet\n"].map(|line| Some(Order::Write(line.into())))
    );
}
