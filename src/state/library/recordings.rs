//! The stored recordings, and the one job on them that is under way.

use std::collections::{BTreeSet, VecDeque};

use leptos::{prelude::*, task::spawn_local};
use wakeful_recording::{export::Format, import::Question, log::Study};
use wakeful_study::design::similar_code;

use super::{
    arrangement::{Arrangement, Group},
    backup,
    metadata::Metadata,
    task::Task,
};
use crate::{
    browser::{
        file_error::FileError,
        files,
        storage::{self, Folder, Space},
        worker_handle::{WorkerHandle, spawn_job},
    },
    choices::Choices,
    messages::{Command, Contents, Entry, Job, JobReply, Picked, Restored, Sharing},
    state::read_only::ReadOnly,
};

/// A warning or a failure of a job, which is shown until it is dismissed or new work begins.
#[derive(Clone, PartialEq)]
pub struct Remark {
    pub text: String,
    pub is_failure: bool,
}

/// The list of recordings and the queue of jobs on them, shared by context.
#[derive(Clone, Copy)]
pub struct Library {
    /// `None` until the first listing; an error is why there is none.
    pub entries: ReadOnly<Option<Result<Vec<Entry>, String>>>,
    pub space: ReadOnly<Option<Space>>,
    /// What is being done, and the share of it that is.
    pub activity: ReadOnly<Option<(String, f64)>>,
    pub remarks: ReadOnly<Vec<Remark>>,
    pub question: ReadOnly<Option<(Picked, Question)>, LocalStorage>,
    /// An import that waits for the roles of these channels.
    pub awaiting_roles: ReadOnly<Option<(Picked, Vec<String>)>, LocalStorage>,
    pub analyses_imports: ReadOnly<bool>,
    pub metadata: ReadOnly<Metadata>,
    pub arrangement: ReadOnly<Arrangement>,
    /// The names of the recordings that are ticked.
    pub selected: ReadOnly<BTreeSet<String>>,
    /// Counts the backups restored, after each of which forms are filled anew.
    pub restores: ReadOnly<u32>,
    choices: Choices,
    lister: StoredValue<Option<WorkerHandle>, LocalStorage>,
    /// The first is under way.
    tasks: StoredValue<VecDeque<Task>, LocalStorage>,
    worker: StoredValue<Option<WorkerHandle>, LocalStorage>,
}

pub fn library() -> Library {
    expect_context()
}

impl Library {
    pub fn new(choices: Choices) -> Self {
        Self {
            choices,
            metadata: ReadOnly::new(Metadata::load()),
            arrangement: ReadOnly::default(),
            selected: ReadOnly::default(),
            restores: ReadOnly::default(),
            entries: ReadOnly::default(),
            space: ReadOnly::default(),
            activity: ReadOnly::default(),
            remarks: ReadOnly::default(),
            question: ReadOnly::default(),
            awaiting_roles: ReadOnly::default(),
            analyses_imports: ReadOnly::new(true),
            lister: StoredValue::new_local(None),
            tasks: StoredValue::new_local(VecDeque::new()),
            worker: StoredValue::new_local(None),
        }
    }

    pub fn refresh(self) {
        let show = move |entries| {
            if self.entries.with_untracked(|shown| shown.as_ref() != Some(&entries)) {
                self.entries.set(Some(entries));
            }
            self.lister.set_value(None);
        };
        self.metadata.set_if_changed(Metadata::load());
        spawn_local(async move {
            self.space.set(storage::space().await);
            // A first visit has nothing to list, and need not load a worker to find that out.
            match Folder::Recordings.names().await {
                Ok(names) if names.is_empty() => return show(Ok(Vec::new())),
                Ok(_) => {}
                Err(cause) => return show(Err(cause.to_string())),
            }
            let lister = spawn_job(Command::Archive(Job::List), move |reply| match reply {
                JobReply::Listing(entries) => show(Ok(entries)),
                JobReply::Failed(cause) => show(Err(cause)),
                _ => {}
            });
            self.lister.set_value(lister);
        });
    }

    /// The last added first.
    pub fn all(self) -> Vec<Entry> {
        self.entries.get().and_then(Result::ok).unwrap_or_default()
    }

    pub fn arrange(self, change: impl FnOnce(&mut Arrangement)) {
        self.arrangement.update(change);
    }

    /// The list as it is arranged.
    pub fn groups(self) -> Vec<Group> {
        self.arrangement.read().groups(self.all(), &self.metadata.read())
    }

    /// The readable recordings in the list.
    pub fn shown(self) -> Vec<Entry> {
        let entries = self.groups().into_iter().flat_map(|group| group.entries);
        entries.filter(|entry| entry.summary().is_some()).collect()
    }

    pub fn tick(self, names: Vec<String>, is_ticked: bool) {
        let mut selected = self.selected.write();
        selected.retain(|name| !names.contains(name));
        if is_ticked {
            selected.extend(names);
        }
    }

    /// One that a search hides does not count, so that nothing is deleted unseen.
    pub fn ticked(self) -> Vec<Entry> {
        let selected = self.selected.read();
        self.shown().into_iter().filter(|entry| selected.contains(&entry.name)).collect()
    }

    /// What a data set or a table is made of: the ticked recordings, or else all that are shown.
    /// The first added comes first, which numbers the sessions of recordings without a date.
    pub fn chosen(self) -> Vec<Entry> {
        let mut entries =
            Some(self.ticked()).filter(|it| !it.is_empty()).unwrap_or_else(|| self.shown());
        entries.sort_by(|a, b| a.name.cmp(&b.name));
        entries
    }

    /// Says which of the recordings that are shown [`Self::chosen`] has to leave out.
    pub fn omissions(self) -> Vec<String> {
        if !self.ticked().is_empty() {
            return Vec::new();
        }
        let all = self.groups().into_iter().flat_map(|group| group.entries);
        all.filter(|entry| entry.summary().is_none())
            .map(|it| format!("{} is in use or unreadable, and is left out", it.title()))
            .collect()
    }

    /// Who and what each recording is of, the first added first.
    pub fn studies(self) -> Vec<Study> {
        self.all().iter().rev().filter_map(|entry| Some(entry.summary()?.study.clone())).collect()
    }

    /// The planned or earlier code that differs from this one only in case or spacing.
    pub fn similar_code(self, code: &str) -> Option<String> {
        let mut known = self.metadata.read().design.participants.clone();
        known.extend(self.studies().into_iter().map(|study| study.participant));
        similar_code(code, known.iter().map(String::as_str)).map(Into::into)
    }

    /// It starts from what is stored, which another tab may have changed.
    pub fn change_metadata(self, change: impl FnOnce(&mut Metadata)) {
        let mut metadata = Metadata::load();
        change(&mut metadata);
        metadata.save();
        self.metadata.set_if_changed(metadata);
    }

    pub fn export_data_set(self, entries: Vec<Entry>, sharing: Sharing) {
        self.add(Task::DataSet(entries, sharing));
        untrack(|| self.omissions()).iter().for_each(|it| self.remark(format!("{it}."), true));
    }

    pub fn back_up(self) {
        let (in_use, free): (Vec<_>, Vec<_>) =
            untrack(|| self.all()).into_iter().partition(|it| it.contents == Contents::InUse);
        self.add(Task::BackUp(free));
        for entry in in_use {
            let text = format!("{} is being written, and is not in the backup.", entry.title());
            self.remark(text, true);
        }
    }

    pub fn restore(self, picked: Picked) {
        spawn_local(async { storage::ask_to_persist().await.unwrap_or(()) });
        self.add(Task::Restore(picked));
    }

    pub fn set_analyses_imports(self, does: bool) {
        self.analyses_imports.set(does);
    }

    pub fn import(self, picked: Picked) {
        spawn_local(async { storage::ask_to_persist().await.unwrap_or(()) });
        self.add(Task::Import(picked));
    }

    pub fn export(self, entry: Entry, format: Format) {
        self.add(Task::Export(entry, format));
    }

    pub fn relabel(self, entry: Entry, before: Study, after: Study) {
        self.add(Task::Relabel(entry, [before, after].into()));
    }

    pub fn delete(self, entries: Vec<Entry>) {
        spawn_local(async move {
            for entry in entries {
                match Folder::Recordings.remove(&entry.name).await {
                    Ok(()) => self.change_metadata(|metadata| metadata.forget(&entry.name)),
                    Err(cause) => {
                        self.remark(format!("Cannot delete {}: {cause}.", entry.title()), true)
                    }
                }
                self.selected.write().remove(&entry.name);
            }
            self.refresh();
        });
    }

    pub fn remark(self, text: String, is_failure: bool) {
        let remark = Remark { text, is_failure };
        self.remarks.update(|remarks| {
            remarks.retain(|earlier| *earlier != remark);
            remarks.push(remark);
        });
    }

    pub fn dismiss(self, text: &str) {
        self.remarks.write().retain(|remark| remark.text != text);
    }

    /// Ends the task that is under way, finished or not, and begins the next.
    pub fn move_on(self) {
        self.worker.set_value(None);
        self.tasks.write_value().pop_front();
        self.refresh();
        self.begin();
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

    fn add(self, task: Task) {
        self.tasks.write_value().push_back(task);
        if self.tasks.read_value().len() == 1 {
            self.remarks.set(Vec::new());
            self.begin();
        }
    }

    fn begin(self) {
        let Some(task) = self.tasks.read_value().front().cloned() else {
            return self.activity.set(None);
        };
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
        self.activity.set(Some((format!("{} {}", task.verbs()[1], task.subject()), 0.0)));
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
