//! What the page holds for one drive, beside the [`Drive`](wakeful_session::Drive) itself. Both are
//! built afresh at each start.

use std::{cell::RefCell, rc::Rc};

use gloo_timers::callback::Interval;
use js_sys::Date;
use wakeful_session::Source;

use super::{drive_store::DriveStore, shown::Pace, unstored::UnstoredFile};
use crate::{
    browser::{link::Device, storage, worker_handle::WorkerHandle},
    messages::{Picked, Setup},
};

#[derive(Default)]
pub(super) struct Equipment {
    /// That of the drive's recording, if it has one.
    pub name: String,
    /// Local date and time, for the names of downloads.
    pub began: String,
    pub is_recorded: bool,
    /// It takes up a drive that broke off, so its set-up has been done.
    pub is_resumed: bool,
    /// It gives the drive its time between updates, and when there are none.
    pub timer: Option<Interval>,
    pub pace: Pace,

    pub worker: Option<WorkerHandle>,
    /// What another worker is started from. The detector and the models stay as they were.
    pub launch: Option<(Source, Setup)>,
    /// The file that is replayed, in case the worker has a question about it.
    pub replayed: Option<Picked>,
    /// The worker has old bytes to get through, which it is given time for when it is dismissed.
    pub is_behind: bool,
    /// No samples are on screen.
    pub is_calm: bool,

    /// The baud rate at which a serial port was last opened.
    pub baud: Option<u32>,
    pub is_link_lost: bool,
    /// Why the link could not be opened when the user asked for that.
    pub port_problem: Option<String>,
    /// What to open after a rest. Without one, the browser's chooser is shown.
    pub resting_device: Option<Device>,

    /// Only a board's drive is stored.
    pub store: Option<DriveStore>,
    pub unstored: Option<UnstoredFile>,
    /// It copies the recording to the user's folder, and outlasts the drive to copy its end.
    pub copier: Rc<RefCell<Option<WorkerHandle>>>,
}

impl Equipment {
    pub fn new(timer: Interval) -> Self {
        let now = Date::new_0();
        let (year, month, day) = (now.get_full_year(), now.get_month() + 1, now.get_date());
        let (hours, minutes, seconds) = (now.get_hours(), now.get_minutes(), now.get_seconds());
        Self {
            name: storage::new_name(),
            began: format!("{year}-{month:02}-{day:02}-{hours:02}{minutes:02}{seconds:02}"),
            timer: Some(timer),
            ..Self::default()
        }
    }

    pub fn board_config(&mut self) -> Option<&mut wakeful_session::BoardConfig> {
        match &mut self.launch {
            Some((Source::Board(config), _)) => Some(config),
            _ => None,
        }
    }
}
