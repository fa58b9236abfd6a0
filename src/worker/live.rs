//! A session, a clock and a timer. Unlike the page's timers, a worker's keep their pace in a hidden tab.

use std::{
    cell::{Cell, RefCell},
    io,
    pin::pin,
    rc::Rc,
};

use futures_util::future::{Either, select};
use gloo_timers::{callback::Interval, future::TimeoutFuture};
use wakeful_detect::{Model, STEP_S};
use wakeful_recording::{import, log::Start};
use wakeful_session::{
    Absence, ArrivalClock, Bookmark, Checkpoint, Error, Reply, Request, Session, Source,
    WakingClock,
};
use wakeful_study::Recorder;

use super::{
    global::{post, scope},
    models,
    recording_file::RecordingFile,
};
use crate::{
    browser::{now_s, start_time, storage::Folder, streams::FileReader},
    messages::{Picked, Recording, Setup},
};

/// The pace of the charts and of the no-data watchdog.
const POLL_MS: u32 = 32;
/// Enough for the watchdog alone.
const CALM_POLL_MS: u32 = 66;
/// A little longer than a step.
const DECISION_WAIT_MS: u32 = (1200.0 * STEP_S) as u32;
/// Monitoring does not wait longer for storage.
const STORAGE_MS: u32 = 5000;

/// A request and, for a board's bytes, when the page got them by the calendar.
type Input = (Request, Option<f64>);

/// The session that this worker runs, with its recording.
pub struct Live {
    timer: RefCell<Option<Interval>>,
    /// A board's bytes have led to a decision within [`DECISION_WAIT_MS`].
    is_flowing: Cell<bool>,
    frame_due_s: Cell<f64>,
    session: RefCell<Option<Session>>,
    clock: RefCell<WakingClock>,
    arrivals: RefCell<ArrivalClock>,
    /// What came before the session was ready for it; `None` once it is.
    early: RefCell<Option<Vec<Input>>>,
    is_calm: Cell<bool>,
    /// The session was refused at its start, so its recording is not worth keeping.
    is_unfit: Cell<bool>,
    /// With its name, if this worker began it.
    file: RefCell<Option<(RecordingFile, Option<String>)>>,
}

impl Live {
    pub fn new() -> Self {
        let clock = WakingClock::new(now_s(), calendar_s()).into();
        Self {
            timer: RefCell::default(),
            is_flowing: false.into(),
            frame_due_s: 0.0.into(),
            session: RefCell::default(),
            clock,
            arrivals: RefCell::default(),
            early: Some(Vec::new()).into(),
            is_calm: false.into(),
            is_unfit: false.into(),
            file: RefCell::default(),
        }
    }

    pub async fn start(
        self: Rc<Self>,
        source: Source,
        setup: Setup,
        recording: Option<Box<Recording>>,
        checkpoint: Option<Box<Checkpoint>>,
    ) {
        let models = match models::load_all(&setup.models).await {
            Ok(models) => models,
            Err(cause) => return self.fail(cause.to_string()),
        };
        let recorder = match (&recording, &checkpoint) {
            (Some(recording), Some(checkpoint)) => {
                Some(self.resumed_recorder(recording, checkpoint.bookmark()))
            }
            (Some(recording), None) => Some(
                match select(pin!(self.recorder(recording)), TimeoutFuture::new(STORAGE_MS)).await {
                    Either::Left((recorder, _)) => recorder,
                    Either::Right(_) => {
                        Err(io::Error::other("the browser's storage does not answer"))
                    }
                },
            ),
            (None, _) => None,
        };
        let (now_s, _) = self.read_clock();
        let session = match source {
            Source::Board(config) => Session::board(config, setup.settings, now_s),
            Source::Demo { seed } => Session::demo(seed, setup.settings, now_s),
            Source::Story => Session::story(now_s),
            _ => return self.fail("only a board or the demo can be started".into()),
        };
        let mut recording = recorder.zip(recording.as_ref().map(|it| &it.plan));
        let (mut checkpoint, calendar_s) = (checkpoint, calendar_s());
        self.begin(session, models, &mut |session| {
            session.set_calendar(calendar_s, now_s);
            session.use_blink_baseline(setup.blink_baseline);
            match (checkpoint.take(), recording.take()) {
                (Some(checkpoint), recording) => {
                    let reached_s = session.resume_from(*checkpoint, recording)?;
                    self.arrivals.replace(ArrivalClock::held_at(reached_s, self.read_busy_clock()));
                }
                (None, Some((recorder, plan))) => session.record_with(recorder, plan),
                (None, None) => {}
            }
            Ok(())
        });
    }

    pub async fn replay(self: Rc<Self>, Picked { file, options, .. }: Picked, setup: Setup) {
        match (models::load_all(&setup.models).await, import::open(FileReader::new(file), &options))
        {
            (Ok(models), Ok(source)) => {
                self.begin(
                    Session::replay(source, setup.settings, self.read_clock().0),
                    models,
                    &mut |_| Ok(()),
                );
            }
            (Err(cause), _) => self.fail(cause.to_string()),
            (_, Err(import::Error::Ambiguous(question))) => post(&Reply::Asks(question)),
            (_, Err(error)) => self.fail(error.to_string()),
        }
    }

    /// `arrived_calendar_s` is for a board's bytes.
    pub fn take(self: &Rc<Self>, request: Request, arrived_calendar_s: Option<f64>) {
        if let Some(early) = self.early.borrow_mut().as_mut() {
            return early.push((request, arrived_calendar_s));
        }
        let waited_s = arrived_calendar_s.map(|at_s| calendar_s() - at_s);
        self.with_session(waited_s, |session, now_s| {
            session.handle(request, now_s)?;
            match waited_s {
                Some(waited_s) => self.pass_on(session, now_s, waited_s),
                None => report(session, now_s),
            }
        });
    }

    pub fn set_calm(self: &Rc<Self>, is_calm: bool) {
        self.is_calm.set(is_calm);
        self.start_polling();
    }

    pub async fn finish(self: Rc<Self>) {
        let is_empty =
            self.session.take().is_some_and(|session| !session.finish()) || self.is_unfit.get();
        if let Some((file, new_name)) = self.file.take() {
            file.settle().await;
            if let Some(name) = new_name.filter(|_| is_empty) {
                // If it stays, it is only an empty entry in the library.
                let _ = Folder::Recordings.remove(&name).await;
            }
        }
        scope().close();
    }

    pub fn fail(&self, cause: String) {
        post(&Reply::Failed(cause));
        self.session.take().map(Session::finish);
    }

    async fn recorder(
        &self,
        Recording { name, source, is_simulated, study, .. }: &Recording,
    ) -> io::Result<Recorder> {
        let file = RecordingFile::create(name).await.map_err(io::Error::other)?;
        self.file.replace(Some((file.clone(), Some(name.clone()))));
        let start = Start::new(start_time(js_sys::Date::now()), source, *is_simulated);
        let mut recorder = Recorder::new(file.clone(), &start, study)?;
        recorder.keep_drafts(move |bytes| file.write_draft(bytes));
        Ok(recorder)
    }

    fn resumed_recorder(
        &self,
        Recording { name, source, is_simulated, study, .. }: &Recording,
        Bookmark { signal_s, arrived_s, recording_start, .. }: Bookmark,
    ) -> io::Result<Recorder> {
        let file = RecordingFile::take_over(name.clone());
        self.file.replace(Some((file.clone(), None)));
        let time = recording_start.unwrap_or_else(|| start_time(1000.0 * (arrived_s - signal_s)));
        let start = Start::new(time, source, *is_simulated);
        Recorder::resume(file, &start, study, signal_s)
    }

    fn begin(
        self: &Rc<Self>,
        session: Result<Session, Error>,
        models: Vec<Model>,
        prepare: &mut dyn FnMut(&mut Session) -> Result<(), Error>,
    ) {
        let prepared = session.and_then(|mut session| {
            session.use_models(models)?;
            prepare(&mut session).map(|()| session)
        });
        match prepared {
            Ok(session) => *self.session.borrow_mut() = Some(session),
            Err(error) => return self.give_up(error),
        }
        self.read_busy_clock();
        self.start_polling();
        for (request, arrived_calendar_s) in self.early.take().unwrap_or_default() {
            self.take(request, arrived_calendar_s);
        }
    }

    fn start_polling(self: &Rc<Self>) {
        let period_ms = if self.is_calm.get() { CALM_POLL_MS } else { POLL_MS };
        let live = Rc::clone(self);
        self.timer.replace(Some(Interval::new(period_ms, move || live.with_session(None, report))));
        self.is_flowing.set(false);
    }

    /// While a board's bytes lead to decisions, they set the pace, and the timer only watches for
    /// their end.
    fn expect_decision(self: &Rc<Self>) {
        let live = Rc::clone(self);
        self.timer.replace(Some(Interval::new(DECISION_WAIT_MS, move || {
            live.start_polling();
            live.with_session(None, report);
        })));
        self.is_flowing.set(true);
    }

    /// After a board's bytes. A decision may be an alarm, so it goes at once.
    fn pass_on(
        self: &Rc<Self>,
        session: &mut Session,
        now_s: f64,
        waited_s: f64,
    ) -> Result<(), Error> {
        // Bytes that have queued mean that the worker is behind, and has no time for the charts.
        let is_frame_due = self.is_flowing.get()
            && !self.is_calm.get()
            && now_s >= self.frame_due_s.get()
            && waited_s < STEP_S;
        if session.has_decisions() {
            self.expect_decision();
        } else if !is_frame_due {
            return Ok(());
        }
        // Bytes come at times of their own, so a frame that was late lets the next be early.
        let frame_s = f64::from(POLL_MS) / 1000.0;
        self.frame_due_s.set((self.frame_due_s.get() + frame_s).clamp(now_s, now_s + frame_s));
        if !session.has_only_samples() {
            return report(session, now_s);
        }
        session.preview().into_iter().for_each(|preview| post(&Reply::Preview(preview)));
        Ok(())
    }

    fn read_clock(&self) -> (f64, Option<Absence>) {
        self.clock.borrow_mut().read(now_s(), calendar_s())
    }

    /// Getting ready may have taken long, which was no sleep.
    fn read_busy_clock(&self) -> f64 {
        self.clock.borrow_mut().read_awake(now_s(), calendar_s())
    }

    /// `waited_s` is how long the bytes in hand have queued.
    fn with_session(
        &self,
        waited_s: Option<f64>,
        act: impl FnOnce(&mut Session, f64) -> Result<(), Error>,
    ) {
        let (awake_s, absence) = self.read_clock();
        let now_s = match waited_s {
            Some(waited_s) => self.arrivals.borrow_mut().arrival_s(awake_s, waited_s),
            None => self.arrivals.borrow_mut().read(awake_s),
        };
        let outcome = self.session.borrow_mut().as_mut().map(|session| {
            session.set_calendar(calendar_s(), awake_s);
            session.set_awaits_file(
                self.file.borrow().as_ref().is_some_and(|(file, _)| file.is_opening()),
            );
            absence.map_or(Ok(()), |absence| session.wake(absence, now_s))?;
            act(session, now_s)
        });
        if let Some(Err(error)) = outcome {
            self.give_up(error);
        }
    }

    fn give_up(&self, error: Error) {
        match error {
            Error::Engine(wakeful_detect::Error::MissingChannel(need)) => {
                post(&Reply::Unfit(need));
                self.is_unfit.set(true);
                self.session.take();
            }
            error => self.fail(error.to_string()),
        }
    }
}

fn calendar_s() -> f64 {
    js_sys::Date::now() / 1000.0
}

fn report(session: &mut Session, now_s: f64) -> Result<(), Error> {
    let update = session.poll(now_s)?;
    let has_decided = !update.decisions.is_empty();
    post(&Reply::Update(update.into()));
    if has_decided {
        session.store(now_s);
    }
    Ok(())
}
