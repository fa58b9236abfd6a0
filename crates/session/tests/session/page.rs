//! The page, its worker and a worn board, wired together in virtual time as `src/` does it.

use std::{collections::VecDeque, io::Cursor};

use wakeful_boards::Order;
use wakeful_detect::{Cause, Decision, Detector, Level, State};
use wakeful_recording::{
    StartTime,
    log::{Log, Mark, MarkKind, Start, Study},
};
use wakeful_session::{
    Absence, Activity, Announcement, BoardConfig, Button, CheckpointKeeper, Drive, DriveTally,
    Effect, EyeTest, LinkProblem, Moment, Origin, Plan, Request, Session, Settings, Update,
    Verdict, salvage,
};
use wakeful_simulate::{Driver, RATE_HZ, Scenario};
use wakeful_study::{Recorder, cued::Design};

use crate::disk::Disk;

pub const TICK_S: f64 = 1.0 / 32.0;
const FRAMES_PER_TICK: u64 = (RATE_HZ * TICK_S) as u64;
/// As `src/browser/worker_handle.rs` has it.
const HANG_NOTICED_S: f64 = 2.75;
const LOADING_S: f64 = 0.5;
/// A worker that hangs keeps the recording locked for this long after it has been ended.
const LOCKED_S: f64 = 2.0;
const SPEAKING_S: f64 = 3.0;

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
    /// It gets through a tenth.
    Crawling,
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
    pub orders: Vec<Order>,
    /// How many workers have died.
    pub deaths: usize,
    pub disk: Disk,
    pub drive: Drive,
    pub said: Vec<Announcement>,
    pub has_voice: bool,
    pub obeys_cues: bool,
    /// When the words that one must be parked were last said to their end.
    pub told_s: Option<f64>,
    /// The index of the board's next sample, which its second column holds.
    pub sent: u64,
    /// The name of its first column.
    pub label: &'static str,
    pub is_open: bool,
    /// What is being said, and until when.
    speech: Option<(Announcement, f64)>,
    config: BoardConfig,
    settings: Settings,
    plan: Plan,
    /// What a new worker has written while the recording is still locked, and until when it is.
    held: Option<(Disk, f64)>,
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
        let settings = Settings { detector, ..Settings::default() };
        Self::following(seed, config, settings, Plan::default())
    }

    pub fn following(seed: u64, config: BoardConfig, settings: Settings, plan: Plan) -> Self {
        let disk = Disk::default();
        let mut session = Session::board(config.clone(), settings, 0.0).expect("a session");
        let start = Start::new(StartTime::new(0, 0), "", true);
        let mut recorder = Recorder::new(disk.clone(), &start, &Study::default()).expect("a log");
        let drafts = disk.clone();
        recorder.keep_drafts(move |bytes| drafts.write_draft(bytes));
        session.record_with(Ok(recorder), &plan);
        let mut drive = Drive::new(Origin::Board, settings, &plan, Moment::default());
        drive.greet_worker();
        Self {
            wire: Wire::Steady,
            processor: Processor::Quick,
            driver: Driver::new(seed, Scenario::Alert),
            now_s: 0.0,
            verdict: Verdict::default(),
            latest: Update::default(),
            decisions: Vec::new(),
            orders: Vec::new(),
            deaths: 0,
            disk,
            drive,
            said: Vec::new(),
            has_voice: true,
            obeys_cues: true,
            told_s: None,
            speech: None,
            plan,
            held: None,
            sent: 0,
            label: "EOG V",
            config,
            settings,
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
        assert_eq!(page.run(5.0).check().run(55.0).state(), State::Awake);
        page.said.clear();
        page
    }

    pub fn ask(&mut self, request: Request) -> &mut Self {
        self.queue.push_back((self.now_s, request));
        self
    }

    /// Tells the drive something, and does as it says.
    pub fn act(&mut self, tell: impl FnOnce(&mut Drive)) -> &mut Self {
        self.drive.set_time(self.moment());
        tell(&mut self.drive);
        for effect in self.drive.poll() {
            match effect {
                Effect::Send(request) => _ = self.ask(request),
                Effect::Say(announcement) => self.say(announcement),
                Effect::Hush => self.speech = None,
                Effect::ReplaceWorker => self.start_worker(),
                Effect::Suspend | Effect::End => self.dismiss_worker(),
                Effect::Reopen if self.wire == Wire::Unplugged => {
                    self.act(Drive::stay_paused);
                }
                Effect::Reopen => {
                    self.is_open = true;
                    self.start_worker();
                }
                Effect::ReadLength => {
                    let recorded_s = self.log().duration_s();
                    self.drive.logbook.tally.end_at(recorded_s);
                }
                Effect::Salvage(unstored) => {
                    self.dismiss_worker();
                    self.salvage(&unstored);
                }
            }
        }
        self.verdict = self.drive.verdict();
        if self.sound() == Some(Level::Alarm) {
            self.speech = None;
        }
        self
    }

    /// With a key that means nothing else.
    pub fn acknowledge(&mut self) -> &mut Self {
        self.act(|drive| drive.press(Button::Other)).act(Drive::release)
    }

    /// Two a second.
    pub fn press(&mut self, times: u32) -> &mut Self {
        for _ in 0..times {
            self.hold(0.125);
        }
        self
    }

    pub fn hold(&mut self, seconds: f64) -> &mut Self {
        self.act(|drive| drive.press(Button::Key)).run(seconds).act(Drive::release).run(0.375)
    }

    /// Asks for the closure check, with no wait for the words.
    pub fn check(&mut self) -> &mut Self {
        self.act(|drive| drive.request_test(EyeTest::ClosureCheck));
        self.act(Drive::has_told_to_park).act(Drive::confirm_parked)
    }

    /// Until the driver has next been told that they must be parked.
    pub fn until_told(&mut self) -> &mut Self {
        let before = self.told_s;
        self.run_until(20.0, |page| page.told_s != before);
        self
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
        self.deaths += 1;
        self.held = None;
        self.act(|drive| drive.lose_worker("it crashed"))
    }

    /// The tab dies, and after a time a new one resumes the drive from what was stored.
    pub fn reload(&mut self, away_s: f64) -> &mut Self {
        let signal = self.keeper().set_up_signal();
        self.reload_from(away_s, &signal)
    }

    pub fn reload_from(&mut self, away_s: f64, signal: &[u8]) -> &mut Self {
        let keeper = CheckpointKeeper::from_storage(self.keeper().progress().clone(), signal);
        let (tally, step) = (self.tally().clone(), self.drive.place().map_or(0, |it| it.index));
        self.kill_tab().let_board_run(away_s);
        self.now_s += away_s;
        self.drive = Drive::new(Origin::Board, self.settings, &self.plan, self.moment());
        self.drive.take_up(keeper, tally, step);
        self.drive.logbook.prepend(self.log().contents.into());
        self.start_worker();
        self.loaded_s = self.now_s;
        self
    }

    /// The tab dies, and the next start screen deals with what it has left.
    pub fn kill_tab(&mut self) -> &mut Self {
        self.session = None;
        self.held = None;
        self.speech = None;
        self.queue.clear();
        if let Some(unstored) = self.drive.unstored(self.calendar_s()) {
            self.salvage(&unstored);
        }
        self
    }

    /// The drive is paused for so long, and then resumed.
    pub fn rest(&mut self, seconds: f64) -> &mut Self {
        self.act(Drive::pause).let_board_run(seconds);
        self.now_s += seconds;
        self.act(Drive::resume)
    }

    pub fn keeper(&self) -> &CheckpointKeeper {
        &self.drive.keeper
    }

    pub fn tally(&self) -> &DriveTally {
        &self.drive.logbook.tally
    }

    /// No clock but the calendar counts it.
    pub fn sleep(&mut self, seconds: f64) -> &mut Self {
        self.let_board_run(seconds);
        self.slept_s += seconds;
        if let Some(session) = &mut self.session {
            session.wake(Absence::CalendarJump(seconds), self.session_s).expect("a woken session");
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
        if let Some((held, _)) = self.held.take_if(|(_, until_s)| self.now_s >= *until_s) {
            held.move_to(&self.disk);
        }
        if self.processor != Processor::Hung && self.now_s >= self.loaded_s {
            self.run_worker();
        } else if self.now_s - self.heard_s.max(self.loaded_s) >= HANG_NOTICED_S {
            self.crash();
        }
        let said = self.speech.take_if(|(_, until_s)| self.now_s >= *until_s);
        if said.is_some_and(|(announcement, _)| announcement.asks_if_parked()) {
            self.told_s = Some(self.now_s);
            self.act(Drive::has_told_to_park);
        }
        self.act(|_| {});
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

    fn moment(&self) -> Moment {
        Moment {
            steady_s: self.now_s,
            calendar_s: self.calendar_s(),
            is_speaking: self.speech.is_some(),
        }
    }

    fn say(&mut self, announcement: Announcement) {
        self.said.push(announcement);
        if self.has_voice && !matches!(announcement, Announcement::Pip | Announcement::RatingSaved)
        {
            self.speech = Some((announcement, self.now_s + SPEAKING_S));
        }
        if announcement == Announcement::CloseEyes && self.obeys_cues {
            let is_check = self.drive.activity().check_stage().is_some();
            self.driver.close_eyes(if is_check {
                6.3
            } else {
                Design::KDT.closed_block_s().into()
            });
        }
    }

    fn salvage(&mut self, unstored: &[u8]) {
        self.disk.keep_draft();
        salvage(unstored, &self.log().contents, self.disk.clone()).expect("a salvage");
    }

    fn dismiss_worker(&mut self) {
        let (session, held) = (self.session.take(), self.held.take());
        if let Some(mut session) = session.filter(|_| self.processor != Processor::Hung) {
            for (at_s, request) in self.queue.drain(..) {
                self.session_s = self.session_s.max(at_s);
                session.handle(request, self.session_s).expect("a handled request");
            }
            session.finish();
            held.iter().for_each(|(held, _)| held.move_to(&self.disk));
        }
        self.queue.clear();
    }

    fn let_board_run(&mut self, seconds: f64) {
        self.sent += (seconds * RATE_HZ) as u64;
        self.held_back.clear();
    }

    fn start_worker(&mut self) {
        let checkpoint = self.drive.keeper.checkpoint();
        let bookmark = checkpoint.bookmark();
        let start = Start::new(bookmark.recording_start.unwrap_or(StartTime::new(0, 0)), "", true);
        self.disk.keep_draft();
        self.held =
            (self.processor == Processor::Hung).then(|| (Disk::default(), self.now_s + LOCKED_S));
        let sink = self.held.as_ref().map_or(&self.disk, |(held, _)| held).clone();
        let recorder = Recorder::resume(sink, &start, &Study::default(), bookmark.signal_s);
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
        self.heard_s = self.now_s;
        self.act(Drive::greet_worker);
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
        if self.session.is_none() {
            return self.held_back.clear();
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
        if self.is_open && !bytes.is_empty() && self.drive.activity() != Activity::Resuming {
            self.drive.count_bytes(&bytes, self.moment());
            self.ask(Request::Bytes(bytes));
        }
    }

    fn change_link(&mut self, is_open: bool) {
        self.is_open = is_open;
        self.drive.keeper.break_link();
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
            Processor::Crawling => self.session_s + TICK_S / 10.0,
            Processor::Slow => self.session_s + TICK_S,
            Processor::Quick | Processor::Hung => self.now_s,
        };
        session.set_calendar(calendar_s, self.now_s);
        session.set_awaits_file(self.held.is_some());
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
        self.act(|drive| drive.hear(&update));
        if update.orders.iter().any(|order| matches!(order, Order::Reopen { .. })) {
            self.change_link(self.wire != Wire::Unplugged);
        }
        self.orders.extend_from_slice(&update.orders);
        self.decisions.extend(update.decisions.iter().map(|it| (self.now_s, it.clone())));
        self.latest = update;
    }
}
