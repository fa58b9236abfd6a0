//! Has the library's tasks done one after another, each by a worker of its own.

use gloo_timers::callback::Timeout;
use leptos::prelude::*;

use super::{backup, recordings::Library, task::Task};
use crate::{
    browser::{file_error::FileError, files, worker_handle::spawn_job},
    messages::{Command, Entry, Job, JobReply, Picked, Restored},
};

/// Between two tasks in a session. The browser is then copying the last one's file, and the two
/// together would delay an alarm.
const REST_MS: u32 = 1500;

impl Library {
    /// Ends the task that is under way, finished or not, and begins the next.
    pub fn move_on(self) {
        self.worker.set_value(None);
        self.rest.set_value(None);
        self.tasks.write_value().pop_front();
        if self.in_session.get_untracked() && !self.tasks.read_value().is_empty() {
            // The list is not on screen, so it can wait for the last task.
            self.show_next_task();
            self.rest.set_value(Some(Timeout::new(REST_MS, move || self.begin())));
        } else {
            self.refresh();
            self.begin();
        }
    }

    /// Takes the answer to the import's question; `None` gives the file up.
    pub fn answer(self, picked: Option<Picked>) {
        self.question.set(None);
        self.awaiting_roles.set(None);
        if let Some(picked) = picked {
            self.tasks.write_value().insert(1, Task::Import(picked));
        }
        self.move_on();
    }

    pub(super) fn add(self, task: Task) {
        self.tasks.write_value().push_back(task);
        if self.tasks.read_value().len() == 1 {
            self.remarks.set(Vec::new());
            self.begin();
        }
    }

    fn show_next_task(self) {
        let doing = |task: &Task| (format!("{} {}", task.verbs()[1], task.subject()), 0.0);
        self.activity.set(self.tasks.read_value().front().map(doing));
    }

    fn begin(self) {
        self.show_next_task();
        let Some(task) = self.tasks.read_value().front().cloned() else { return };
        let named = |entries: Vec<Entry>| entries.iter().map(Entry::named).collect();
        let job = match task.clone() {
            Task::Import(picked) => {
                let setup = self.choices.preferences.read_untracked().setup();
                Job::Import {
                    picked,
                    analysis: self.analyses_imports.get_untracked().then_some(setup),
                }
            }
            Task::Export(entry, format) => Job::Export { name: entry.name, format },
            Task::Relabel(entry, studies) => {
                let [before, after] = *studies;
                Job::Relabel { name: entry.name, before, after }
            }
            Task::DataSet(entries, sharing) => Job::DataSet { recordings: named(entries), sharing },
            Task::BackUp(entries) => {
                let manifest = backup::manifest(self.choices, self.metadata.get_untracked().design);
                Job::BackUp { recordings: named(entries), manifest }
            }
            Task::Restore(picked) => Job::Restore(picked),
        };
        self.worker
            .set_value(spawn_job(Command::Archive(job), move |reply| self.hear(&task, reply)));
    }

    fn hear(self, task: &Task, reply: JobReply) {
        let subject = task.subject();
        let outcome = match (reply, task) {
            (JobReply::Progress(share), _) => {
                return self
                    .activity
                    .update(|it| it.iter_mut().for_each(|(_, done)| *done = share));
            }
            (JobReply::Asks(question), Task::Import(picked)) => {
                self.activity.set(None);
                return self.question.set(Some((picked.clone(), question)));
            }
            (JobReply::AsksRoles(names), Task::Import(picked)) => {
                self.activity.set(None);
                return self.awaiting_roles.set(Some((picked.clone(), names)));
            }
            (JobReply::Holds(paths), Task::Import(archive)) => {
                for path in paths {
                    let mut picked = archive.clone();
                    picked.options.entry = Some(path);
                    self.tasks.write_value().push_back(Task::Import(picked));
                }
                Ok(Vec::new())
            }
            (JobReply::Exported(picked, warnings), _) => {
                self.download(task, &picked).map(|()| warnings).map_err(|error| error.to_string())
            }
            (JobReply::Restored(restored), _) => {
                self.take_restored(*restored);
                Ok(Vec::new())
            }
            (JobReply::Done(warnings), _) => Ok(warnings),
            (JobReply::Failed(cause), _) => Err(cause),
            _ => return,
        };
        match outcome {
            Ok(warnings) => warnings
                .iter()
                .for_each(|warning| self.remark(format!("{subject}: {warning}."), false)),
            Err(cause) => {
                self.remark(format!("Cannot {} {subject}: {cause}.", task.verbs()[0]), true)
            }
        }
        self.move_on();
    }

    fn take_restored(self, restored: Restored) {
        let Restored { manifest, added, updated, known, diverged, models, problems } = restored;
        let count = added.len();
        self.change_metadata(|metadata| {
            metadata.design.include(manifest.design.clone());
            metadata.note_exported(added);
        });
        self.remark(
            format!(
                "Restored. Recordings added: {count}; brought up to date: {updated}; already here: \
                 {known}. Models added: {models}. {}",
                backup::take_protocol(self.choices, &manifest)
            ),
            false,
        );
        if diverged > 0 {
            let text =
                format!("Changed both here and in the backup, and so kept twice: {diverged}.");
            self.remark(text, false);
        }
        for problem in problems {
            self.remark(format!("{problem}. It was not restored."), true);
        }
        *self.restores.write() += 1;
    }

    fn download(self, task: &Task, picked: &Picked) -> Result<(), FileError> {
        let Some((name, entries)) = task.download() else { return Ok(()) };
        files::download(&name, &picked.file)?;
        let size = |entry: &Entry| Some((entry.name.clone(), entry.summary()?.file_bytes));
        self.change_metadata(|metadata| metadata.note_exported(entries.iter().filter_map(size)));
        Ok(())
    }
}
