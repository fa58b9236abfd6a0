//! A drive in the browser's storage, so that it can be taken up again after its page has died.
//!
//! It is two files: a small one that is rewritten every second, and the signal of the set-up. Stop
//! removes both. A drive that a living page holds is not offered to any other.

use std::{cell::Cell, rc::Rc};

use js_sys::{Date, JSON};
use leptos::task::spawn_local;
use serde::{Deserialize, Serialize};
use wakeful_recording::{StartTime, log::Study};
use wakeful_session::Progress;

use crate::browser::{
    files,
    locks::LockGuard,
    now_s,
    storage::{Folder, Replaceable},
};

const SIGNAL_ENDING: &str = ".signal";
const PROGRESS_EVERY_S: f64 = 1.0;
/// The set-up's signal grows all through calibration, and can be a megabyte or two.
const SIGNAL_EVERY_S: f64 = 5.0;
/// Longer than a break, and shorter than a night.
const OFFERED_FOR_S: f64 = 2.0 * 3600.0;

/// What a new page needs, besides the set-up's signal.
#[derive(Clone, Serialize, Deserialize)]
pub struct StoredDrive {
    pub(super) name: String,
    pub(super) is_recorded: bool,
    /// As JSON. The user may have changed the present ones since.
    pub(super) preferences: String,
    pub(super) study: Study,
    pub(super) rate_hz: Option<f64>,
    pub(super) ble_id: Option<String>,
    pub(super) has_buzzer: bool,
    pub(super) progress: Progress,
    /// The index of the protocol's step.
    #[serde(default)]
    pub(super) step: usize,
}

impl StoredDrive {
    /// How long ago it broke off.
    pub fn age_s(&self) -> f64 {
        Date::now() / 1000.0 - self.progress.calendar_s()
    }
}

/// Writes one drive's files, one write at a time.
pub(super) struct DriveStore {
    shared: Rc<Shared>,
    /// When the progress was last written, and the recording's start that it held.
    progress: (f64, Option<StartTime>),
    /// When the signal was last written, and its version.
    signal: (f64, f64),
}

#[derive(Default)]
struct Shared {
    name: String,
    lock: Cell<Option<LockGuard>>,
    /// Kept, since finding it takes as long as writing it.
    progress_file: Cell<Option<Replaceable>>,
    is_writing: Cell<bool>,
    is_ended: Cell<bool>,
}

impl DriveStore {
    pub fn new(name: &str) -> Self {
        let shared = Rc::new(Shared { name: name.into(), ..Shared::default() });
        Self { shared, progress: (f64::NEG_INFINITY, None), signal: (f64::NEG_INFINITY, 0.0) }
    }

    /// The drive was ended on purpose. Merely dropping the store leaves it to be resumed.
    pub fn end(self) {
        self.shared.is_ended.set(true);
        if !self.shared.is_writing.get() {
            spawn_local(async move { remove(&self.shared.name).await });
        }
    }

    pub fn is_writing(&self) -> bool {
        self.shared.is_writing.get()
    }

    /// Whether the progress is to be written now. If so, it counts as written.
    pub fn take_progress_turn(&mut self, recording_start: Option<StartTime>) -> bool {
        let (now_s, (written_s, written_start)) = (now_s(), self.progress);
        let is_due = now_s - written_s >= PROGRESS_EVERY_S || written_start != recording_start;
        let is_turn = is_due && !self.is_writing();
        if is_turn {
            self.progress = (now_s, recording_start);
        }
        is_turn
    }

    /// The same for this version of the set-up's signal.
    pub fn take_signal_turn(&mut self, version: f64) -> bool {
        let (now_s, (written_s, written_version)) = (now_s(), self.signal);
        let is_turn = version != written_version && now_s - written_s >= SIGNAL_EVERY_S;
        if is_turn {
            self.signal = (now_s, version);
        }
        is_turn
    }

    /// A failure means only that the drive cannot be resumed. The recording reports full storage.
    pub fn write(&self, json: String, signal: Option<Vec<u8>>) {
        let shared = Rc::clone(&self.shared);
        shared.is_writing.set(true);
        spawn_local(async move {
            let (name, held) = (&shared.name, shared.lock.take());
            shared.lock.set(if held.is_some() {
                held
            } else {
                Folder::Drives.mark_in_use(name).await
            });
            let file = shared.progress_file.take();
            shared.progress_file.set(replace(name, file, json.as_bytes()).await);
            if let Some(signal) = signal {
                replace(&signal_name(name), None, &signal).await;
            }
            shared.is_writing.set(false);
            if shared.is_ended.get() {
                remove(name).await;
            }
        });
    }
}

/// Returns the file if that went well. After a failure it is to be found anew.
async fn replace(name: &str, known: Option<Replaceable>, bytes: &[u8]) -> Option<Replaceable> {
    let file = match known {
        Some(file) => file,
        None => Folder::Drives.replaceable(name).await.ok()?,
    };
    file.replace(bytes).await.ok().map(|()| file)
}

/// The latest drive that broke off. Those that cannot be resumed are cleared away.
pub(super) async fn latest() -> Option<StoredDrive> {
    let mut latest = None::<StoredDrive>;
    for name in Folder::Drives.names().await.unwrap_or_default() {
        let name = name.trim_end_matches(SIGNAL_ENDING);
        // A dot more is the browser's own file, for a write that is under way.
        if name.matches('.').count() > 1 || Folder::Drives.is_in_use(name).await {
            continue;
        }
        match read(name).await {
            Some(drive) if latest.as_ref().is_some_and(|it| it.name > drive.name) => {}
            Some(drive) => latest = Some(drive),
            None => remove(name).await,
        }
    }
    latest
}

/// The set-up's signal. It is empty if none was stored, or it cannot be read.
pub(super) async fn read_signal(name: &str) -> Vec<u8> {
    match Folder::Drives.file(&signal_name(name)).await {
        Ok(file) => files::read_bytes(&file).await.unwrap_or_default(),
        Err(_) => Vec::new(),
    }
}

/// `None` if it is damaged or too old, or its recording has been deleted.
async fn read(name: &str) -> Option<StoredDrive> {
    let json = files::read_text(&Folder::Drives.file(name).await.ok()?).await.ok()?;
    let drive: StoredDrive = serde_wasm_bindgen::from_value(JSON::parse(&json).ok()?).ok()?;
    let has_recording = !drive.is_recorded || Folder::Recordings.file(name).await.is_ok();
    (has_recording && drive.name == name && drive.age_s() < OFFERED_FOR_S).then_some(drive)
}

pub(super) async fn remove(name: &str) {
    // What stays is cleared away by a later visit.
    let _ = Folder::Drives.remove(name).await;
    let _ = Folder::Drives.remove(&signal_name(name)).await;
}

fn signal_name(name: &str) -> String {
    [name, SIGNAL_ENDING].concat()
}
