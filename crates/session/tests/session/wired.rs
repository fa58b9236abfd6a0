//! A recorded session with a simulated board at the far end of its link, in virtual time.

use std::io::Cursor;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use wakeful_boards::{
    Order,
    diagnostic::{Capture, Event},
    simulated::Board,
};
use wakeful_detect::Cause;
use wakeful_recording::{
    import,
    log::{Start, Study},
};
use wakeful_session::{Absence, BoardConfig, Plan, Request, Session, Settings};
use wakeful_study::Recorder;

use crate::disk::Disk;

const TICK_S: f64 = 0.011;
const TICKS_IN_A_POLL: u32 = 3;
const LONGEST_BURST_S: f64 = 0.04;

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Link {
    Working,
    /// Bytes vanish, and nothing says so.
    Silent,
    Unplugged,
}

pub struct Wired {
    pub board: Board,
    pub link: Link,
    /// The board's rate over its nominal one.
    pub pace: f64,
    /// The packet at which its counter, and the index that it spells, last began again.
    pub restarted_at: u64,
    pub rng: ChaCha8Rng,
    pub disk: Disk,
    pub capture: Capture,
    pub now_s: f64,
    /// Packets that have left the board.
    pub sent: u64,
    /// Frames that reached the computer.
    pub arrived: u64,
    /// The first channel as the page got it.
    pub shown: Vec<f32>,
    pub is_fault_sounding: bool,
    /// The log's size after each write, and how many frames the page had got by then.
    pub writes: Vec<(usize, usize)>,
    session: Session,
    is_open: bool,
    is_started: bool,
    made: f64,
    burst_s: f64,
    ticks: u32,
}

impl Wired {
    pub fn new(board: Board, seed: u64) -> Self {
        let config =
            BoardConfig { protocol: Some(board.protocol.clone()), ..BoardConfig::default() };
        let mut session = Session::board(config, Settings::default(), 0.0).expect("a session");
        let disk = Disk::default();
        let recorder = Recorder::new(disk.clone(), &Start::default(), &Study::default());
        session.record_with(recorder, &Plan::default());
        let mut wired = Self {
            capture: Capture::new(Some(board.protocol.clone()), None),
            board,
            link: Link::Working,
            pace: 1.0,
            restarted_at: 0,
            rng: ChaCha8Rng::seed_from_u64(seed),
            disk,
            now_s: 0.0,
            arrived: 0,
            shown: Vec::new(),
            is_fault_sounding: false,
            writes: Vec::new(),
            session,
            is_open: false,
            is_started: false,
            made: 0.0,
            sent: 0,
            burst_s: 0.0,
            ticks: 0,
        };
        wired.capture.add(0.0, Event::Opened(None));
        wired.power_up();
        wired
    }

    pub fn run(&mut self, seconds: f64) {
        let until_s = self.now_s + seconds;
        while self.now_s < until_s {
            self.tick();
        }
    }

    pub fn put_clock_forward(&mut self, seconds: f64) {
        self.session.wake(Absence::CalendarJump(seconds), self.now_s).expect("a woken session");
    }

    /// The computer sleeps, and only its calendar counts that. The board runs on.
    pub fn sleep(&mut self, seconds: f64) {
        self.made += seconds * self.board.rate_hz / self.board.frames_per_packet as f64;
        self.sent = self.made as u64;
        self.put_clock_forward(seconds);
    }

    pub fn restart_counter(&mut self) {
        self.restarted_at = self.sent;
    }

    pub fn tick(&mut self) {
        (self.now_s, self.ticks) = (self.now_s + TICK_S, self.ticks + 1);
        self.made += TICK_S * self.pace * self.board.rate_hz / self.board.frames_per_packet as f64;
        if self.link == Link::Unplugged && std::mem::take(&mut self.is_open) {
            self.tell(Event::Lost, Request::LinkLost);
        }
        if !(self.link == Link::Working && self.is_open && self.is_started) {
            self.sent = self.made as u64;
        } else if self.now_s >= self.burst_s && self.made as u64 > self.sent {
            let first = std::mem::replace(&mut self.sent, self.made as u64);
            self.arrived += (self.sent - first) * self.board.frames_per_packet;
            self.receive(
                self.board.bytes(first - self.restarted_at..self.sent - self.restarted_at),
            );
            self.burst_s = self.now_s + self.rng.random_range(0.0..LONGEST_BURST_S);
        }
        if self.ticks.is_multiple_of(TICKS_IN_A_POLL) {
            self.poll();
        }
    }

    /// Ends the session, and gives its log.
    pub fn finish(self) -> Vec<u8> {
        self.session.finish();
        self.disk.bytes.take()
    }

    fn poll(&mut self) {
        let update = self.session.poll(self.now_s).expect("an update");
        self.shown.extend(update.samples.first().into_iter().flatten());
        self.is_fault_sounding = update.findings.fault == Some(Cause::NoData);
        let size = self.disk.bytes.borrow().len();
        if self.writes.last().is_none_or(|last| last.0 < size) {
            self.writes.push((size, self.shown.len()));
        }
        for order in update.orders {
            match order {
                Order::Write(command) if self.link == Link::Working => {
                    self.is_started |= self.board.start_command == Some(&command);
                }
                Order::Reopen { .. } if self.link == Link::Unplugged => {
                    self.tell(Event::Lost, Request::LinkLost);
                }
                Order::Reopen { .. } => {
                    self.tell(Event::Opened(None), Request::LinkOpened { guessed_baud: None });
                    self.power_up();
                }
                _ => {}
            }
        }
    }

    fn power_up(&mut self) {
        (self.is_open, self.is_started) = (true, self.board.start_command.is_none());
    }

    fn receive(&mut self, bytes: Vec<u8>) {
        self.tell(Event::Received(bytes.clone()), Request::Bytes(bytes));
    }

    fn tell(&mut self, event: Event, request: Request) {
        self.capture.add(self.now_s, event);
        self.session.handle(request, self.now_s).expect("a handled request");
    }
}

/// For each frame of a log, the index that it spells, or `None` in a gap.
pub fn indices_in(log: &[u8], board: &Board) -> Vec<Option<u64>> {
    let mut source = import::open(Cursor::new(log), &Default::default()).expect("a log");
    let channels = source.read(0.0, f64::INFINITY).expect("its samples");
    let index = |at: usize| {
        let frame: Vec<f32> = channels.iter().map(|samples| samples[at]).collect();
        (!frame[0].is_nan()).then(|| board.index(&frame).expect("a frame that was sent"))
    };
    (0..channels.first().map_or(0, Vec::len)).map(index).collect()
}
