//! The stored models, and the one experiment that is under way. It goes on through a session.

use leptos::{prelude::*, task::spawn_local};
use wakeful_detect::Task;

use super::read_only::ReadOnly;
use crate::{
    browser::{
        file_error::FileError,
        files,
        storage::{Folder, title_from_name},
        worker_handle::{WorkerHandle, spawn_job},
    },
    choices::Choices,
    messages::{Command, Experiment, JobReply, LabResult, ModelEntry},
};

/// The study tools' state of models and training, shared by context.
#[derive(Clone, Copy)]
pub struct Lab {
    pub models: ReadOnly<Vec<ModelEntry>>,
    /// What is being done, and the share of it that is.
    pub activity: ReadOnly<Option<(String, f64)>>,
    pub problem: ReadOnly<Option<String>>,
    pub result: ReadOnly<Option<LabResult>>,
    choices: Choices,
    lister: StoredValue<Option<WorkerHandle>, LocalStorage>,
    worker: StoredValue<Option<WorkerHandle>, LocalStorage>,
}

pub fn lab() -> Lab {
    expect_context()
}

fn model_file_name(name: &str) -> String {
    format!("{}.safetensors", title_from_name(name).replace(|c: char| !c.is_alphanumeric(), "-"))
}

impl Lab {
    pub fn new(choices: Choices) -> Self {
        Self {
            models: ReadOnly::default(),
            activity: ReadOnly::default(),
            problem: ReadOnly::default(),
            result: ReadOnly::default(),
            choices,
            lister: StoredValue::new_local(None),
            worker: StoredValue::new_local(None),
        }
    }

    pub fn refresh(self) {
        // One that is in use and has gone stays listed, so that it can be unticked.
        let show = move |mut entries: Vec<ModelEntry>| {
            for name in self.choices.preferences.get_untracked().models {
                if entries.iter().all(|entry| entry.name != name) {
                    entries.push(ModelEntry { name, card: Err("it is no longer stored".into()) });
                }
            }
            self.models.set(entries);
            self.lister.set_value(None);
        };
        spawn_local(async move {
            if Folder::Models.names().await.unwrap_or_default().is_empty() {
                return show(Vec::new());
            }
            self.lister.set_value(spawn_job(Command::Lab(Experiment::ListModels), move |reply| {
                match reply {
                    JobReply::Models(entries) => show(entries),
                    JobReply::Failed(cause) => self.problem.set(Some(cause)),
                    _ => {}
                }
            }));
        });
    }

    pub fn run(self, doing: &'static str, experiment: Experiment) {
        self.problem.set(None);
        self.result.set(None);
        self.activity.set(Some((doing.into(), 0.0)));
        self.worker.set_value(spawn_job(Command::Lab(experiment), move |reply| {
            match reply {
                JobReply::Progress(share) => return self.activity.set(Some((doing.into(), share))),
                JobReply::Result(result) => self.result.set(Some(*result)),
                JobReply::Failed(cause) => self.problem.set(Some(cause)),
                _ => {}
            }
            self.cancel();
            self.refresh();
        }));
    }

    pub fn cancel(self) {
        self.worker.set_value(None);
        self.activity.set(None);
    }

    /// It takes the place of any other of its task, and a tuned detector becomes the detector.
    pub fn set_in_use(self, name: &str, is_used: bool) {
        let task_of = |name: &str| -> Option<Task> {
            let models = self.models.read_untracked();
            Some(models.iter().find(|entry| entry.name == name)?.card.as_ref().ok()?.0)
        };
        let task = task_of(name).filter(|_| is_used);
        self.choices.change_preferences(|it| {
            it.models.retain(|other| other != name && (task.is_none() || task_of(other) != task));
            it.models.extend(task.map(|_| name.into()));
            it.session.detector = task.and_then(Task::detector).unwrap_or(it.session.detector);
        });
    }

    pub fn save(self, name: String) {
        spawn_local(async move {
            let file = Folder::Models.file(&name).await;
            self.show_outcome(
                file.and_then(|file| files::download(&model_file_name(&name), &file)),
            );
        });
    }

    /// For a model that may not have been stored.
    pub fn save_bytes(self, name: &str, bytes: &[u8]) {
        self.show_outcome(files::download_bytes(&model_file_name(name), bytes));
    }

    pub fn delete(self, name: String) {
        self.set_in_use(&name, false);
        spawn_local(async move {
            self.show_outcome(Folder::Models.remove(&name).await);
            self.refresh();
        });
    }

    fn show_outcome(self, outcome: Result<(), FileError>) {
        self.problem.set(outcome.err().map(|error| error.to_string()));
    }
}
