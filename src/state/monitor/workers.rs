//! Starts a drive's worker, sends it requests, and takes its replies.

use leptos::prelude::*;
use wakeful_dsp::{Design, DesignError};
use wakeful_session::{Activity, Drive, Origin, Reply, Request, Settings, Source, Update};

use super::{Monitor, drive_store::DriveStore, unstored::UnstoredFile};
use crate::{
    browser::worker_handle::WorkerHandle,
    messages::{PageCommand, Setup},
    words::text_with,
};

impl Monitor {
    pub fn send(self, request: Request) {
        self.command(PageCommand::Session(request));
    }

    /// Only a real drive's are remembered, so that trying the demo changes none.
    pub fn change_settings(self, change: impl Fn(&mut Settings)) {
        let mut settings = self.shown.settings.get_untracked();
        change(&mut settings);
        if self.shown.origin.get_untracked() == Origin::Board {
            self.choices.change_preferences(|preferences| change(&mut preferences.session));
        }
        self.act(|drive| drive.set_settings(settings));
    }

    /// Spares the processor while no samples are on screen.
    pub fn set_calm(self, is_calm: bool) {
        self.equipment.write_value().is_calm = is_calm;
        self.command(PageCommand::SetCalm(is_calm));
    }

    /// Gives one channel's charts a filter of their own. The worker never hears of it.
    pub fn set_display_filter(
        self,
        channel: usize,
        design: Option<Design>,
    ) -> Result<(), DesignError> {
        let outcome = self.scope.write_value().set_design(channel, design);
        self.updated.notify();
        outcome
    }

    /// Starts the first worker of a board or the demo.
    pub(super) fn launch(self, source: Source) {
        let is_board = matches!(source, Source::Board(_));
        if let Source::Board(config) = &source {
            self.drive.write_untracked().keeper.board = config.clone();
        }
        let preferences = self.preferences.get_untracked();
        let blink_baseline = self.stored_blink_baseline().filter(|_| is_board);
        let mut equipment = self.equipment.write_value();
        equipment.is_recorded =
            if is_board { preferences.records_boards } else { preferences.records_demo };
        equipment.store = is_board.then(|| DriveStore::new(&equipment.name));
        equipment.unstored = equipment.is_recorded.then(|| UnstoredFile::new(&equipment.name));
        equipment.launch = Some((source, Setup { blink_baseline, ..preferences.setup() }));
        let (is_resumed, is_recorded) = (equipment.is_resumed, equipment.is_recorded);
        drop(equipment);
        if is_recorded && !preferences.plan.steps.is_empty() {
            self.as_unsaved().remember();
        }
        self.start_worker(is_resumed);
        self.copy_to_folder();
    }

    /// Ends the worker that has failed, and has another carry on with the same link and recording.
    pub(super) fn replace_worker(self) {
        self.equipment.write_value().worker = None;
        self.start_worker(true);
        if self.equipment.read_value().is_link_lost {
            self.send(Request::LinkLost);
        }
    }

    pub(super) fn start_worker(self, resumes: bool) {
        let (launch, is_calm) = self.equipment.with_value(|it| (it.launch.clone(), it.is_calm));
        let Some((source, mut setup)) = launch else { return };
        setup.settings = self.shown.settings.get_untracked();
        let checkpoint = resumes.then(|| self.drive.write_untracked().keeper.checkpoint().into());
        self.spawn_worker(PageCommand::Start(source, setup, self.plan_recording(), checkpoint));
        if is_calm {
            self.set_calm(true);
        }
    }

    pub(super) fn spawn_worker(self, first: PageCommand) {
        match WorkerHandle::spawn(first, move |reply| self.receive(reply)) {
            Ok(worker) => {
                self.equipment.write_value().worker = Some(worker);
                self.act(Drive::greet_worker);
            }
            Err(error) => self.lose_worker(&error.to_string()),
        }
    }

    pub(super) fn command(self, command: PageCommand) {
        if let Some(worker) = &self.equipment.read_value().worker {
            worker.send(command);
        }
    }

    fn receive(self, reply: Reply) {
        match reply {
            Reply::Ready => {}
            Reply::Update(update) => self.apply(*update),
            Reply::Preview(preview) => {
                if self.scope.write_value().preview(&preview) {
                    self.samples_arrived.notify();
                }
            }
            Reply::Asks(question) => {
                let picked = self.equipment.write_value().replayed.take();
                self.return_to_start();
                self.start.question.set(picked.map(|picked| (picked, question)));
            }
            Reply::Unfit(need) => {
                self.refuse(untrack(|| text_with("start-unfit", &[("need", &need)])))
            }
            Reply::Failed(cause) => self.lose_worker(&cause),
        }
    }

    fn apply(self, mut update: Update) {
        self.follow_board(&mut update);
        self.act(|drive| drive.hear(&update));
        self.store_if_due(&update);
        self.remember_blink_baseline(&update);
        if update.decisions.iter().any(|it| it.check.as_ref().is_some_and(|check| check.passed)) {
            self.remember_set_up();
        }
        self.scope.update_value(|scope| scope.apply(&update));
        if !update.decisions.is_empty() || update.samples.iter().all(Vec::is_empty) {
            self.updated.notify();
        }
        self.samples_arrived.notify();
    }

    fn lose_worker(self, cause: &str) {
        match (self.shown.activity.get_untracked(), self.shown.origin.get_untracked()) {
            (Activity::Starting, Origin::File(name)) => {
                self.refuse(format!("Cannot replay {name}: {cause}."))
            }
            (Activity::Starting | Activity::Resuming, _) => {
                self.refuse(format!("Wakeful could not start: {cause}."));
            }
            _ if self.shown.story.read_untracked().is_some() => {
                self.refuse(format!("The demo has stopped, because {cause}."));
            }
            _ => self.act(|drive| drive.lose_worker(cause)),
        }
    }
}
