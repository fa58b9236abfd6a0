//! The page, its worker and a worn board, wired together in virtual time as `src/` does it.

use std::{collections::VecDeque, io::Cursor};

use wakeful_boards::Order;
use wakeful_detect::{Cause, Decision, Detector, Level, State};
use wakeful_recording::{
    StartTime,
    log::{Log, Mark, MarkKind, Start, Study},
};
use wakeful_session::{
    Announcement, Announcer, BoardConfig, CheckStage, CheckpointKeeper, DriveTally, LinkProblem,
    Plan, Repair, Request, Sequence, Session, Settings, Supervisor, Update, Verdict,
};
use wakeful_simulate::{Driver, RATE_HZ, Scenario};
use wakeful_study::Recorder;

use crate::disk::Disk;

pub const TICK_S: f64 = 1.0 / 32.0;
const FRAMES_PER_TICK: u64 = (RATE_HZ * TICK_S) as u64;
/// As `src/browser/worker_handle.rs` has it.
const HANG_NOTICED_S: f64 = 2.75;
const LOADING_S: f64 = 0.5;

/// What the board and its link are doing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Wire {
    Steady,
    Silent,
    Unplugged,
    Garbage,
    /// The electrodes are off.
    Flat,
    /// It holds its samples back for this long.
    Bursts(f64),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Processor {
    Quick,
    /// The worker gets through half of what it is sent.
    Slow,
    /// The present worker does nothing more.
    Hung,
}

pub struct Page {
    pub wire: Wire,
    pub processor: Processor,
    pub driver: Driver,
    pub now_s: f64,
    pub verdict: Verdict,
    pub latest: Update,
    /// When each decision reached the page.
    pub decisions: Vec<(f64, Decision)>,
    pub notes: Vec<String>,
    pub orders: Vec<Order>,
    pub repairs: Vec<Repair>,
    pub disk: Disk,
    pub tally: DriveTally,
    pub announced: Vec<Announcement>,
    pub sequence: Option<Sequence>,
    /// The index of the board's next sample, which its second column holds.
    pub sent: u64,
    /// The name of its first column.
    pub label: &'static str,
    pub is_open: bool,
    announcer: Announcer,
    config: BoardConfig,
    settings: Settings,
    supervisor: Supervisor,
    keeper: CheckpointKeeper,
    session: Option<Session>,
    queue: VecDeque<(f64, Request)>,
    session_s: f64,
    loaded_s: f64,
    heard_s: f64,
    slept_s: f64,
    held_back: Vec<u8>,
    burst_s: f64,
}

impl Page {
    pub fn new(seed: u64) -> Self {
        Self::with(seed, BoardConfig::default(), Detector::default())
    }

    pub fn with(seed: u64, config: BoardConfig, detector: Detector) -> Self {
        let mut settings = Settings::default();
        settings.detector = detector;
        let disk = Disk::default();
        let mut session = Session::board(config.clone(), settings, 0.0).expect("a session");
        let start = Start::new(StartTime::new(0, 0), "", true);
        let mut recorder = Recorder::new(disk.clone(), &start, &Study::default()).expect("a log");
        let drafts = disk.clone();
        recorder.keep_drafts(move |bytes| drafts.write_draft(bytes));
        session.record_with(Ok(recorder), &Plan::default());
        Self {
            wire: Wire::Steady,
            processor: Processor::Quick,
            driver: Driver::new(seed, Scenario::Alert),
            now_s: 0.0,
            verdict: Verdict::default(),
            latest: Update::default(),
            decisions: Vec::new(),
            notes: Vec::new(),
            orders: Vec::new(),
            repairs: Vec::new(),
            disk,
            tally: DriveTally::default(),
            announced: Vec::new(),
            sequence: None,
            announcer: Announcer::default(),
            sent: 0,
            label: "EOG V",
            config,
            settings,
            supervisor: Supervisor::new(true, 0.0),
            keeper: CheckpointKeeper::default(),
            session: Some(session),
            queue: VecDeque::new(),
            session_s: 0.0,
            loaded_s: 0.0,
            heard_s: 0.0,
            slept_s: 0.0,
            held_back: Vec::new(),
            burst_s: 0.0,
            is_open: true,
        }
    }

    /// Calibrated, with a closure check that has passed. Its alarms do not depend on the weights
    /// that are shipped.
    pub fn awake() -> Self {
        Self::awake_with(Detector::Velocity)
    }

    pub fn awake_with(detector: Detector) -> Self {
        let mut page = Self::with(1, BoardConfig::default(), detector);
        assert_eq!(page.run(5.0).ask(Request::StartCheck).run(55.0).state(), State::Awake);
        page
    }

    pub fn ask(&mut self, request: Request) -> &mut Self {
        self.queue.push_back((self.now_s, request));
        self
    }

    pub fn acknowledge(&mut self) -> &mut Self {
        self.supervisor.acknowledge(self.now_s);
        self.verdict = self.supervisor.poll(self.now_s);
        self.ask(Request::Acknowledge)
    }

    pub fn set(&mut self, wire: Wire) -> &mut Self {
        self.wire = wire;
        self
    }

    pub fn slow_to(&mut self, processor: Processor) -> &mut Self {
        self.processor = processor;
        self
    }

    /// From a steady gaze: these tests are not of the hardest closures.
    pub fn nod_off(&mut self, seconds: f64) -> &mut Self {
        self.driver.look(0.0, 0.0, 1.0);
        self.run(1.0).driver.close_eyes(seconds);
        self
    }

    /// With a blink every 4 s, and no held look that the velocity detector would take for a closure.
    pub fn gaze_ahead(&mut self, seconds: f64) -> &mut Self {
        for _ in 0..(seconds / 4.0) as u32 {
            self.driver.look(0.0, 0.0, 4.5);
            self.run(2.0).driver.close_eyes(0.3);
            self.run(2.0);
        }
        self.run(seconds % 4.0)
    }

    pub fn crash(&mut self) -> &mut Self {
        if self.session.take().is_none() {
            return self;
        }
        self.queue.clear();
        self.repairs.push(self.supervisor.lose_worker(self.now_s));
        match self.repairs.last() {
            Some(Repair::GiveUp) => {}
            Some(Repair::RestartAfresh) => {
                self.keeper.forget_signal();
                self.resume();
            }
            _ => self.resume(),
        }
        self.verdict = self.supervisor.poll(self.now_s);
        self
    }

    /// The tab dies, and after a time a new one resumes the drive from what was stored.
    pub fn reload(&mut self, away_s: f64) -> &mut Self {
        let (progress, signal) = (self.keeper.progress().clone(), self.keeper.set_up_signal());
        self.reload_from(away_s, CheckpointKeeper::from_storage(progress, &signal))
    }

    pub fn reload_from(&mut self, away_s: f64, keeper: CheckpointKeeper) -> &mut Self {
        self.let_board_run(away_s);
        self.now_s += away_s;
        (self.keeper, self.supervisor) = (keeper, Supervisor::new(true, self.now_s));
        self.queue.clear();
        self.resume();
        self.loaded_s = self.now_s;
        self
    }

    /// The drive is paused for so long, and then resumed.
    pub fn rest(&mut self, seconds: f64) -> &mut Self {
        self.session.take().map(Session::finish);
        let mut keeper = std::mem::take(&mut self.keeper);
        keeper.rest();
        self.announcer = Announcer::default();
        self.reload_from(seconds, keeper)
    }

    pub fn keeper(&self) -> &CheckpointKeeper {
        &self.keeper
    }

    /// No clock but the calendar counts it.
    pub fn sleep(&mut self, seconds: f64) -> &mut Self {
        self.let_board_run(seconds);
        self.slept_s += seconds;
        if let Some(session) = &mut self.session {
            session.wake(seconds, self.session_s).expect("a woken session");
        }
        self
    }

    pub fn run(&mut self, seconds: f64) -> &mut Self {
        (0..(seconds / TICK_S).round() as u32).for_each(|_| self.tick());
        self
    }

    /// Returns how long that took.
    pub fn run_until(&mut self, limit_s: f64, is_so: impl Fn(&Self) -> bool) -> f64 {
        let since_s = self.now_s;
        while !is_so(self) {
            assert!(self.now_s - since_s < limit_s, "not within {limit_s} s: {:?}", self.verdict);
            self.tick();
        }
        self.now_s - since_s
    }

    pub fn tick(&mut self) {
        self.now_s += TICK_S;
        self.read_board();
        if self.processor != Processor::Hung && self.now_s >= self.loaded_s {
            self.run_worker();
        } else if self.now_s - self.heard_s.max(self.loaded_s) >= HANG_NOTICED_S {
            self.crash();
        }
        self.verdict = self.supervisor.poll(self.now_s);
        let since_break_s = self.keeper.progress().since_break_s();
        let is_busy = self.latest.check_stage.is_some();
        self.announced.extend(self.announcer.follow(self.verdict, is_busy, since_break_s));
    }

    pub fn state(&self) -> State {
        self.verdict.status.state
    }

    pub fn sound(&self) -> Option<Level> {
        self.verdict.status.sounding.map(Cause::level)
    }

    pub fn problem(&self) -> Option<LinkProblem> {
        self.latest.link.clone()?.problem
    }

    pub fn log(&self) -> Log<Cursor<Vec<u8>>> {
        Log::open(Cursor::new(self.disk.contents())).expect("a log")
    }

    pub fn marks(&self, kind: MarkKind) -> Vec<Mark> {
        self.log().contents.marks.into_iter().filter(|mark| mark.kind == kind).collect()
    }

    /// Each stored sample's index by the board, and how far that is from its place in the log.
    pub fn stored(&self) -> Vec<(u64, i64)> {
        let column = self.log().read(0.0, f64::INFINITY).expect("samples").swap_remove(1);
        let stored = column.into_iter().zip(0..).filter(|(index, _)| !index.is_nan());
        stored.map(|(index, place): (f32, i64)| (index as u64, index as i64 - place)).collect()
    }

    fn calendar_s(&self) -> f64 {
        self.now_s + self.slept_s
    }

    fn let_board_run(&mut self, seconds: f64) {
        self.sent += (seconds * RATE_HZ) as u64;
        self.held_back.clear();
    }

    fn resume(&mut self) {
        let checkpoint = self.keeper.checkpoint();
        let bookmark = checkpoint.bookmark();
        let start = Start::new(bookmark.recording_start.unwrap_or(StartTime::new(0, 0)), "", true);
        self.disk.keep_draft();
        let recorder =
            Recorder::resume(self.disk.clone(), &start, &Study::default(), bookmark.signal_s);
        let mut session =
            Session::board(self.config.clone(), self.settings, self.now_s).expect("a session");
        session.set_calendar(self.calendar_s(), self.now_s);
        let recording = (Ok(recorder.expect("a log")), &Plan::default());
        self.session_s =
            session.resume_from(checkpoint, Some(recording)).expect("a resumed session");
        (self.session, self.loaded_s) = (Some(session), self.now_s + LOADING_S);
        if self.processor == Processor::Hung {
            self.processor = Processor::Quick;
        }
        if !self.is_open {
            self.ask(Request::LinkLost);
        }
    }

    fn read_board(&mut self) {
        for _ in 0..FRAMES_PER_TICK {
            let (eog, index) = (self.driver.next_frame()[0], self.sent);
            self.sent += 1;
            match self.wire {
                Wire::Silent | Wire::Unplugged => self.held_back.clear(),
                Wire::Garbage => self.held_back.extend(b"\xf8\x80\x00x\xe0"),
                Wire::Flat => {
                    self.held_back.extend(format!("{}:0,EMG:{index}\n", self.label).bytes())
                }
                Wire::Steady | Wire::Bursts(_) => {
                    self.held_back.extend(format!("{}:{eog:.1},EMG:{index}\n", self.label).bytes());
                }
            }
        }
        if self.wire == Wire::Unplugged && self.is_open {
            self.change_link(false);
        }
        let count = match self.wire {
            Wire::Bursts(pause_s) if self.now_s - self.burst_s < pause_s => return,
            // A read ends anywhere in a line.
            _ => self.held_back.len().saturating_sub((self.sent % 7) as usize),
        };
        self.burst_s = self.now_s;
        let bytes: Vec<u8> = self.held_back.drain(..count).collect();
        if self.is_open && !bytes.is_empty() {
            self.supervisor.count_bytes(bytes.len(), self.now_s);
            self.keeper.add_bytes(&bytes, self.calendar_s());
            self.ask(Request::Bytes(bytes));
        }
    }

    fn change_link(&mut self, is_open: bool) {
        self.is_open = is_open;
        self.keeper.break_link();
        self.ask(if is_open {
            Request::LinkOpened { guessed_baud: None }
        } else {
            Request::LinkLost
        });
    }

    fn run_worker(&mut self) {
        let calendar_s = self.calendar_s();
        let Some(session) = &mut self.session else { return };
        let has_bytes = self.queue.iter().any(|(_, it)| matches!(it, Request::Bytes(_)));
        let reach_s = match self.processor {
            Processor::Slow if has_bytes => self.session_s + TICK_S / 2.0,
            Processor::Slow => self.session_s + TICK_S,
            Processor::Quick | Processor::Hung => self.now_s,
        };
        session.set_calendar(calendar_s, self.now_s);
        while let Some((at_s, request)) = self.queue.pop_front_if(|(at_s, _)| *at_s <= reach_s) {
            self.session_s = self.session_s.max(at_s);
            session.handle(request, self.session_s).expect("a handled request");
        }
        self.session_s = reach_s;
        let update = session.poll(reach_s).expect("an update");
        self.hear(update);
    }

    fn hear(&mut self, update: Update) {
        self.heard_s = self.now_s;
        if let Some(incident) = self.supervisor.hear(&update, self.now_s) {
            self.ask(Request::Report(incident));
        }
        self.keeper.add_update(&update);
        self.tally.add(&update, self.verdict.unwatched.is_none());
        self.sequence.iter_mut().for_each(|sequence| sequence.follow(&update));
        if update.orders.iter().any(|order| matches!(order, Order::Reopen { .. })) {
            self.change_link(self.wire != Wire::Unplugged);
        }
        let is_closing = |update: &Update| update.check_stage == Some(CheckStage::Close);
        if is_closing(&update) && !is_closing(&self.latest) {
            self.driver.close_eyes(6.3);
        }
        self.orders.extend_from_slice(&update.orders);
        self.notes.extend_from_slice(&update.notes);
        self.decisions.extend(update.decisions.iter().map(|it| (self.now_s, it.clone())));
        self.latest = update;
    }
}
