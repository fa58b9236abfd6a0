mod requests;
mod resuming;
mod resumption;
mod signal;
mod sleep;
mod storytelling;
mod task;

use std::{
    collections::HashMap,
    io::{self, Cursor},
};

use wakeful_detect::{BlinkBaseline, Cause, ClosureCue, Engine, Model, Options, State};
use wakeful_recording::{
    Role, import,
    log::{Mark, MarkKind},
};
use wakeful_study::Recorder;

use self::{resumption::Resumption, task::Task};
use crate::{
    BoardConfig, Bookmark, Error, Incident, Plan, Preview, Settings, Source, Update,
    feed::{Board, Delivery, Demo, Feed, Replay},
    journal::{Journal, LATEST_FLUSH_S, SOONEST_FLUSH_S},
};

/// Give it requests and the time; take updates from it.
pub struct Session {
    feed: Feed,
    /// `None` until a board's channels and rate are known.
    engine: Option<Engine>,
    layout_start_s: f64,
    /// The time just after the newest sample, which is up to a step ahead of the engine.
    signal_s: f64,
    /// The rate of the channel by which that is counted.
    first_rate_hz: f64,
    /// What the user chose, by channel name; it outlives a change of rate.
    chosen_roles: HashMap<String, Role>,
    settings: Settings,
    options: Options,
    speed: f64,
    script: Option<crate::story::Script>,
    task: Task,
    /// As of the latest step.
    expects_blindness: bool,
    journal: Journal,
    /// The drive's marks that have been written, and not yet reported as stored.
    unreported_marks: usize,
    awaits_file: bool,
    /// When it was started, until a board's first samples have come.
    awaiting_since_s: Option<f64>,
    /// Until the first samples of a session that carries on another.
    resumption: Option<Resumption>,
    /// How much signal is stored as a draft, and when the last of it came.
    drafted_s: Option<(f64, f64)>,
    now_s: f64,
    /// The calendar's time when `now_s` was zero.
    epoch_s: f64,
    news: Update,
}

impl Session {
    /// `now_s` is any steady clock, here and below.
    pub fn start(source: Source, settings: Settings, now_s: f64) -> Result<Self, Error> {
        match source {
            Source::Board(config) => Self::board(config, settings, now_s),
            Source::Demo { seed } => Self::demo(seed, settings, now_s),
            Source::Story => Self::story(now_s),
            Source::File(bytes) => {
                let source = import::open(Cursor::new(bytes), &import::Options::default())?;
                Self::replay(source, settings, now_s)
            }
        }
    }

    /// A program that calls only this and [`Self::demo`] links no file reader.
    pub fn board(config: BoardConfig, settings: Settings, now_s: f64) -> Result<Self, Error> {
        let feed = Feed::Board(Board::new(config, now_s).into());
        Self::of_feed(feed, Vec::new(), Vec::new(), settings, now_s)
    }

    /// The simulated driver does a closure check of its own, with no cue to be heard.
    pub fn demo(seed: u32, settings: Settings, now_s: f64) -> Result<Self, Error> {
        let mut deliveries = Vec::new();
        Self::of_demo(Demo::new(seed, &mut deliveries), deliveries, settings, now_s)
    }

    /// The closure checks that a log has stored are judged again.
    pub fn replay(
        source: import::Source<'static>,
        settings: Settings,
        now_s: f64,
    ) -> Result<Self, Error> {
        let mut deliveries = Vec::new();
        let cues = wakeful_study::stored_cues(&source);
        let feed = Feed::Replay(Replay::new(source, &mut deliveries).into());
        Self::of_feed(feed, deliveries, cues, settings, now_s)
    }

    /// Each replaces the shipped model of its task. Call before anything else.
    pub fn use_models(&mut self, models: Vec<Model>) -> Result<(), Error> {
        if models.is_empty() && self.options.models.is_empty() {
            return Ok(());
        }
        self.options.models = models;
        if let Some(engine) = &mut self.engine {
            *engine = Engine::new(&engine.channels(), &self.options)?;
            if let Feed::Demo(_) = self.feed {
                self.options.check(&engine.channels())?;
            }
        }
        Ok(())
    }

    /// The wearer's most alert blinks on earlier days. Call before the first request or poll.
    pub fn use_blink_baseline(&mut self, baseline: Option<BlinkBaseline>) {
        self.options.blink_baseline = baseline;
        if let Some(engine) = &mut self.engine {
            engine.set_blink_baseline(baseline);
        }
    }

    /// Records the session. Call before the first request or poll. An error, the reason why there is
    /// no recorder, is reported for as long as the session lasts.
    pub fn record_with(&mut self, recorder: io::Result<Recorder>, plan: &Plan) {
        self.journal = Journal::new(recorder, plan, self.settings, self.signal_s);
        self.journal.write(|recorder| {
            recorder.models(self.signal_s, &self.options);
            self.engine.iter().for_each(|engine| recorder.layout(0.0, &engine.channels()));
        });
        if let Some(baseline) = self.options.blink_baseline {
            self.add_mark(MarkKind::Note, &format!("stored blink baseline: {baseline}"), None, 0.0);
        }
    }

    /// Says whether the recorder's sink holds what it is given in memory, for now.
    pub fn set_awaits_file(&mut self, awaits_file: bool) {
        self.awaits_file = awaits_file;
    }

    /// Ties the session's clock to the calendar, in seconds since 1970, by which a later session
    /// finds its place. Call it often, since the two drift apart.
    pub fn set_calendar(&mut self, calendar_s: f64, now_s: f64) {
        self.epoch_s = calendar_s - now_s;
    }

    /// Whether the engine has decided something that the page has not heard.
    pub fn has_decisions(&self) -> bool {
        !self.news.decisions.is_empty()
    }

    /// Whether the next update can wait for the engine's next decision: nothing has happened but
    /// that samples have come, and no test is running whose cues must be on time.
    pub fn has_only_samples(&self) -> bool {
        let Update { layout, decisions, notes, markers, orders, .. } = &self.news;
        let count = decisions.len() + notes.len() + markers.len() + orders.len();
        count == 0 && layout.is_none() && matches!(self.task, Task::Watching)
    }

    /// The samples since the last update, if there are any and their channels are as it said.
    pub fn preview(&self) -> Option<Preview> {
        Preview::of(&self.news.samples).filter(|_| self.news.layout.is_none())
    }

    /// Moves on to `now_s`. Call it several times a second: it is also the no-data watchdog.
    pub fn poll(&mut self, now_s: f64) -> Result<Update, Error> {
        let mut deliveries = Vec::new();
        self.notice_sleep(now_s)?;
        if self.script.is_some() {
            self.play_story(now_s)?;
        } else {
            self.feed.advance(now_s, now_s - self.now_s, self.speed, &mut deliveries)?;
        }
        self.now_s = now_s;
        self.take_in(deliveries)?;

        let mut update = std::mem::take(&mut self.news);
        match &mut self.feed {
            Feed::Board(board) => {
                update.link = Some(board.report(now_s));
                update.preamble = board.take_preamble().map(Into::into);
            }
            Feed::Replay(replay) => {
                (update.duration_s, update.ended) = (Some(replay.duration_s()), replay.has_ended())
            }
            Feed::Demo(_) => {}
        }
        if let Some(engine) = &self.engine {
            update.findings = engine.findings();
            update.ongoing_events = engine.ongoing_events();
        } else if update.link.as_ref().is_some_and(|link| link.problem.is_some()) {
            update.findings.state = State::Fault;
            update.findings.fault = Some(Cause::NoData);
        }
        if matches!(&self.feed, Feed::Board(board) if board.is_behind(now_s)) {
            update.findings.state = update.findings.state.out_of_date();
        }
        if self.unreported_marks > 0 && !self.awaits_file {
            self.flush();
            update.stored_marks = std::mem::take(&mut self.unreported_marks);
        } else if update.decisions.is_empty() || !update.findings.eyes.are_closed() {
            // An alarm does not wait for the disk.
            self.flush_after(LATEST_FLUSH_S, now_s);
        }
        update.bookmark = self.bookmark();
        if matches!(self.feed, Feed::Board(_)) && update.bookmark.is_flowing {
            self.journal.note_clock(update.bookmark.signal_s, update.bookmark.arrived_s);
        }
        update.story = self.story_report();
        update.activity = self.task.activity();
        update.speed = self.speed;
        update.expects_blindness = self.expects_blindness;
        update.storage = self.journal.storage();
        update.awaits_file = self.awaits_file;
        Ok(update)
    }

    /// Writes to the recording, which [`Self::poll`] would do soon. Just after a decision has been
    /// passed on, a slow disk is furthest from holding up the next.
    pub fn store(&mut self, now_s: f64) {
        self.flush_after(SOONEST_FLUSH_S, now_s);
    }

    /// Writes what is still open into the recording. Returns whether that holds any signal.
    pub fn finish(mut self) -> bool {
        self.stop_test();
        self.journal.write(|recorder| {
            self.engine.iter().flat_map(Engine::ongoing_events).for_each(|it| recorder.event(&it));
        });
        self.flush();
        self.journal.has_signal()
    }

    fn of_demo(
        mut demo: Demo,
        first: Vec<Delivery>,
        settings: Settings,
        now_s: f64,
    ) -> Result<Self, Error> {
        let cue = Demo::first_cue()?;
        demo.obey(cue);
        Self::of_feed(Feed::Demo(demo.into()), first, vec![cue], settings, now_s)
    }

    fn of_feed(
        feed: Feed,
        first: Vec<Delivery>,
        cues: Vec<ClosureCue>,
        settings: Settings,
        now_s: f64,
    ) -> Result<Self, Error> {
        let mut options = Options::default();
        (options.detector, options.cues) = (settings.detector, cues);
        let mut session = Self {
            feed,
            options,
            engine: None,
            layout_start_s: 0.0,
            signal_s: 0.0,
            first_rate_hz: 1.0,
            chosen_roles: HashMap::new(),
            settings,
            speed: 1.0,
            script: None,
            task: Task::Watching,
            expects_blindness: false,
            journal: Journal::default(),
            unreported_marks: 0,
            awaits_file: false,
            awaiting_since_s: Some(now_s),
            resumption: None,
            drafted_s: None,
            now_s,
            epoch_s: 0.0,
            news: Update::default(),
        };
        session.take_in(first)?;
        Ok(session)
    }

    fn time_s(&self) -> f64 {
        self.engine.as_ref().map_or(0.0, Engine::time_s)
    }

    fn bookmark(&self) -> Bookmark {
        let (signal_s, arrived_s, is_flowing) = match (&self.feed, &self.resumption) {
            (_, Some(resumption)) => return Bookmark { is_flowing: false, ..resumption.bookmark },
            (Feed::Board(board), _) => match board.delivered_s(self.now_s) {
                Some(arrived_s) => (self.signal_s, arrived_s, board.is_flowing(self.now_s)),
                None => self.drafted_s.map_or((0.0, self.now_s, false), |it| (it.0, it.1, false)),
            },
            _ => (self.signal_s, self.now_s, true),
        };
        let (arrived_s, recording_start) = (self.epoch_s + arrived_s, self.journal.start_time());
        Bookmark { signal_s, arrived_s, is_flowing, recording_start }
    }

    fn flush_after(&mut self, interval_s: f64, now_s: f64) {
        if self.journal.takes_flush(interval_s, now_s) {
            self.flush();
        }
    }

    /// Samples whose rate is still being measured are stored too, as a draft.
    fn flush(&mut self) {
        let (Feed::Board(board), Some(since_s)) = (&self.feed, self.awaiting_since_s) else {
            return self.journal.write(Recorder::flush);
        };
        let draft = board.draft(self.now_s);
        let drafted_s = draft.as_ref().map(|draft| (draft.duration_s, board.arrived_s()));
        let is_first = self.drafted_s.is_none();
        self.drafted_s = drafted_s.or(self.drafted_s);
        self.journal.write(|recorder| {
            if let (Some((duration_s, arrived_s)), true) = (drafted_s, is_first) {
                recorder.delay_start(arrived_s - duration_s - since_s);
            }
            recorder.flush();
            draft.iter().for_each(|draft| recorder.draft(&draft.channels, &draft.samples));
        });
    }

    fn add_incident(&mut self, incident: Incident) {
        self.journal.write(|recorder| recorder.mark(&incident.mark()));
        // The page counts it from the next update on, so by then it must be stored.
        self.journal.write(Recorder::flush);
        self.news.incidents.push(incident);
    }

    fn add_mark(&mut self, kind: MarkKind, text: &str, value: Option<f64>, ago_s: f64) {
        let onset_s = (self.signal_s - ago_s).max(0.0);
        self.journal.write(|recorder| recorder.mark(&Mark::new(kind, onset_s, 0.0, text, value)));
        if kind == MarkKind::Marker {
            self.news.markers.push((onset_s, text.into()));
        }
    }
}
