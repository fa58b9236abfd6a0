//! A drive in the browser's storage, so that it can be taken up again after its page has died.
//!
//! It is two files: a small one that is rewritten every second, and the signal of the set-up. Stop
//! removes both. A drive that a living page holds is not offered to any other.

use js_sys::{Date, JSON};
use serde::{Deserialize, Serialize};
use wakeful_recording::{StartTime, log::Study};
use wakeful_session::{CheckpointKeeper, DriveTally, Progress};

use crate::browser::{files, kept_file::KeptFile, now_s, storage::Folder};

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
    #[serde(default)]
    pub(super) tally: DriveTally,
}

impl StoredDrive {
    /// How long ago it broke off.
    pub fn age_s(&self) -> f64 {
        Date::now() / 1000.0 - self.progress.calendar_s()
    }
}

/// Writes one drive's files. A failure means only that the drive cannot be resumed; the recording
/// reports full storage.
pub(super) struct DriveStore {
    progress_file: KeptFile,
    signal_file: KeptFile,
    /// When the progress was last written, and the recording's start that it held.
    progress: Option<(f64, Option<StartTime>)>,
    /// When the signal was last written, and its version.
    signal: (f64, f64),
}

impl DriveStore {
    pub fn new(name: &str) -> Self {
        Self {
            progress_file: KeptFile::new(Folder::Drives, name),
            signal_file: KeptFile::new(Folder::Drives, &signal_name(name)),
            progress: None,
            signal: (f64::NEG_INFINITY, 0.0),
        }
    }

    /// The drive was ended on purpose. Merely dropping the store leaves it to be resumed, and so
    /// does an attempt to resume it that came to nothing.
    pub fn end(self) {
        if self.progress.is_some() {
            self.progress_file.set(None);
            self.signal_file.set(None);
        }
    }

    pub fn is_due(&self, recording_start: Option<StartTime>) -> bool {
        self.progress.is_none_or(|(written_s, written_start)| {
            now_s() - written_s >= PROGRESS_EVERY_S || written_start != recording_start
        })
    }

    pub fn write(&mut self, drive: &StoredDrive, keeper: &CheckpointKeeper) {
        let json =
            serde_wasm_bindgen::to_value(drive).ok().and_then(|it| JSON::stringify(&it).ok());
        let Some(json) = json.map(String::from) else { return };
        self.progress_file.set(Some(json.into_bytes()));
        self.progress = Some((now_s(), drive.progress.recording_start()));
        let (version, (written_s, written_version)) = (keeper.set_up_version(), self.signal);
        // Someone who asks for no recording leaves no signal on the disk.
        if drive.is_recorded && version != written_version && now_s() - written_s >= SIGNAL_EVERY_S
        {
            self.signal_file.set(Some(keeper.set_up_signal()));
            self.signal = (now_s(), version);
        }
    }
}

/// The latest drive that broke off. Those that cannot be resumed are cleared away.
pub(super) async fn latest() -> Option<StoredDrive> {
    let mut latest = None::<StoredDrive>;
    for name in Folder::Drives.whole_names().await {
        let name = name.trim_end_matches(SIGNAL_ENDING);
        if Folder::Drives.is_in_use(name).await {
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
