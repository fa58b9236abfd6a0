//! The page's side of a worker, including noticing that it has died.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use futures_channel::oneshot;
use gloo_timers::callback::Timeout;
use serde::{Serialize, de::DeserializeOwned};
use wakeful_session::Reply;
use wasm_bindgen::prelude::*;
use web_sys::{ErrorEvent, Event, MessageEvent, Worker};

use super::{name_and_message, script_named, watchdog::Watchdog};
use crate::messages::{Command, CopyReply, DriveJob, DriveJobReply, JobReply, PageCommand, Picked};

/// A monitoring worker reports at least three times a second.
const RUNNING_SILENCE_MS: u32 = 2250;
const LOADING_MS: u32 = 60_000;
/// Time to close a recording, and before that to store the samples that are still in its queue.
const CLOSING_MS: u32 = 3000;
const CATCHING_UP_MS: u32 = 600_000;

/// How a worker has failed without being able to say so. In words, each is the end of a sentence.
#[derive(Debug, thiserror::Error)]
pub enum WorkerError {
    #[error("the page does not name its workers")]
    Unnamed,
    /// The browser would not start it, for this reason.
    #[error("{0}")]
    Refused(String),
    #[error("the worker could not be loaded; reload the page")]
    NotLoaded,
    #[error("the worker stopped responding")]
    Silent,
    #[error("the worker crashed ({0})")]
    Crashed(String),
    #[error("the worker could not be reached ({0})")]
    OutOfReach(String),
    #[error("the worker's reply was unreadable ({0})")]
    Unreadable(serde_wasm_bindgen::Error),
}

/// What a worker sends back.
pub trait Message: DeserializeOwned + 'static {
    fn failure(cause: String) -> Self;

    /// Whether the worker is to be taken for dead unless another soon follows.
    fn is_heartbeat(&self) -> bool {
        false
    }
}

impl Message for Reply {
    fn failure(cause: String) -> Self {
        Self::Failed(cause)
    }

    fn is_heartbeat(&self) -> bool {
        matches!(self, Self::Update(_))
    }
}

impl Message for JobReply {
    fn failure(cause: String) -> Self {
        Self::Failed(cause)
    }
}

impl Message for CopyReply {
    fn failure(cause: String) -> Self {
        Self::Failed(cause)
    }
}

impl Message for DriveJobReply {
    fn failure(cause: String) -> Self {
        Self::Failed(cause)
    }
}

/// A running worker. Dropping it ends the worker.
pub struct WorkerHandle {
    shared: Rc<Shared>,
    _on_message: Closure<dyn Fn(MessageEvent)>,
    _on_error: Closure<dyn Fn(Event)>,
}

/// A command as JavaScript takes it.
type Encoded = Result<JsValue, serde_wasm_bindgen::Error>;

struct Shared {
    worker: Worker,
    fail: Box<dyn Fn(WorkerError)>,
    /// Commands that wait for it to load; `None` once it has.
    early: RefCell<Option<Vec<Encoded>>>,
    is_dismissed: Cell<bool>,
}

impl WorkerHandle {
    /// Starts the worker that `first` is for. A crash or a hang reaches `on_message` as a failure.
    pub fn spawn<M: Message>(
        first: Command<Picked, impl Serialize, impl Serialize>,
        on_message: impl Fn(M) + Clone + 'static,
    ) -> Result<Self, WorkerError> {
        let is_monitor = matches!(first, Command::Start(..));
        let script = script_named(if is_monitor { "worker" } else { "file_worker" });
        let script = script.ok_or(WorkerError::Unnamed)?;
        let fail = on_message.clone();
        let shared = Rc::new(Shared {
            worker: Worker::new(&script)
                .map_err(|error| WorkerError::Refused(name_and_message(&error).1))?,
            fail: Box::new(move |error| fail(M::failure(error.to_string()))),
            early: RefCell::new(Some(vec![serde_wasm_bindgen::to_value(&first)])),
            is_dismissed: Cell::new(false),
        });

        let state = Rc::clone(&shared);
        let watchdog = Watchdog::new(move || (state.fail)(WorkerError::Silent));
        watchdog.expect_within(LOADING_MS);

        let state = Rc::clone(&shared);
        let on_message = Closure::<dyn Fn(MessageEvent)>::new(move |event: MessageEvent| {
            // Its first word is that it has loaded. Opening a large file may then take any time.
            if let Some(early) = state.early.take() {
                if !is_monitor {
                    watchdog.stand_down();
                }
                return early.into_iter().for_each(|command| state.send(command));
            }
            let message = serde_wasm_bindgen::from_value(event.data())
                .unwrap_or_else(|error| M::failure(WorkerError::Unreadable(error).to_string()));
            if message.is_heartbeat() {
                watchdog.expect_within(RUNNING_SILENCE_MS);
            }
            on_message(message);
        });
        let state = Rc::clone(&shared);
        let on_error = Closure::<dyn Fn(Event)>::new(move |event: Event| {
            (state.fail)(match event.dyn_ref::<ErrorEvent>() {
                Some(error) => WorkerError::Crashed(error.message()),
                None => WorkerError::NotLoaded,
            });
        });
        shared.worker.set_onmessage(Some(on_message.as_ref().unchecked_ref()));
        shared.worker.set_onerror(Some(on_error.as_ref().unchecked_ref()));
        Ok(Self { shared, _on_message: on_message, _on_error: on_error })
    }

    pub fn send(&self, command: Command<Picked, impl Serialize, impl Serialize>) {
        self.shared.send(serde_wasm_bindgen::to_value(&command));
    }

    /// Hears no more of it, and ends it once it has had time to close its recording.
    pub fn dismiss(self, is_behind: bool) {
        self.send(PageCommand::Finish);
        self.shared.is_dismissed.set(true);
        let worker = self.shared.worker.clone();
        let patience_ms = if is_behind { CATCHING_UP_MS } else { CLOSING_MS };
        Timeout::new(patience_ms, move || worker.terminate()).forget();
    }
}

/// A worker of its own for one job. A failure to start it is told like any other.
pub fn spawn_job(
    command: Command,
    hear: impl Fn(JobReply) + Clone + 'static,
) -> Option<WorkerHandle> {
    match WorkerHandle::spawn(command, hear.clone()) {
        Ok(worker) => Some(worker),
        Err(cause) => {
            leptos::task::spawn_local(async move { hear(JobReply::Failed(cause.to_string())) });
            None
        }
    }
}

/// Runs it in a worker of its own.
pub async fn run_drive_job(job: DriveJob) -> DriveJobReply {
    let (sender, receiver) = oneshot::channel();
    let sender = Rc::new(Cell::new(Some(sender)));
    let hear = move |reply| drop(sender.take().map(|sender| sender.send(reply)));
    match WorkerHandle::spawn(PageCommand::ForDrive(job), hear) {
        Ok(_worker) => {
            receiver.await.unwrap_or_else(|error| DriveJobReply::Failed(error.to_string()))
        }
        Err(error) => DriveJobReply::Failed(error.to_string()),
    }
}

impl Shared {
    fn send(self: &Rc<Self>, command: Encoded) {
        if let Some(early) = self.early.borrow_mut().as_mut() {
            return early.push(command);
        }
        let message = command.map_err(JsValue::from);
        if let Err(error) = message.and_then(|message| self.worker.post_message(&message)) {
            let cause = WorkerError::OutOfReach(name_and_message(&error).1);
            // Deferred, because the answer to a failure is to drop the handle.
            let shared = Rc::clone(self);
            wasm_bindgen_futures::spawn_local(async move { (shared.fail)(cause) });
        }
    }
}

impl Drop for WorkerHandle {
    fn drop(&mut self) {
        let Shared { worker, is_dismissed, .. } = &*self.shared;
        worker.set_onmessage(None);
        worker.set_onerror(None);
        if !is_dismissed.get() {
            worker.terminate();
        }
    }
}
